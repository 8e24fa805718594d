import { spawnSync } from 'node:child_process';

/** git is not installed, or has refused. The message is its own first line. */
export class GitError extends Error {}

/** What a git command that changes nothing prints. Throws a `GitError` where it fails. */
export function git(folder: string, words: readonly string[]): Buffer {
  const { stdout, stderr, status, error } = spawnSync(
    'git',
    ['--no-optional-locks', '--literal-pathspecs', '-c', 'core.fsmonitor=false', ...words],
    { cwd: folder, maxBuffer: Infinity },
  );
  if (status === 0) return stdout;
  throw new GitError(error?.message ?? stderr.toString().trim().split('\n')[0]);
}

/** The same for a command with `-z`. */
export const gitFields = (folder: string, words: readonly string[]): string[] =>
  git(folder, words).toString().split('\0').filter(Boolean);
