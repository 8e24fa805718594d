import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { UsageError } from '../failure.js';
import { decode } from '../io/encoding.js';
import { portablePath, repositoryOf } from '../io/paths.js';
import { remembered } from '../remembered.js';

function git(repository: string, words: readonly string[]): Buffer | undefined {
  const options = { cwd: repository, maxBuffer: Infinity };
  const { stdout, status, error } = spawnSync(
    'git',
    ['--no-optional-locks', '-c', 'core.fsmonitor=false', ...words],
    options,
  );
  if (error) throw new UsageError(`prove needs git: ${error.message}`);
  return status === 0 ? stdout : undefined;
}

const fieldsOf = (output: Buffer | undefined): string[] => output?.toString().split('\0').filter(Boolean) ?? [];

/** A commit, and how the work tree differs from it. All paths are absolute. */
export class Base {
  readonly commit: string;
  /** The commit's files that have changed, each with its path now. One that is gone has none. */
  readonly changed = new Map<string, string | undefined>();
  readonly added: string[];
  private readonly repository: string;

  /** Throws a `UsageError` where there is no such commit. */
  constructor(cwd: string, ref: string) {
    const repository = repositoryOf(cwd);
    if (!repository) throw new UsageError(`prove takes the old tests from git, and ${cwd} is in no repository.`);
    this.repository = repository;
    const commit = git(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
    if (!commit) throw new UsageError(`--base ${ref}: git has no such commit. In a shallow clone, fetch it first.`);
    this.commit = commit.toString().trim();

    const untracked = fieldsOf(git(repository, ['ls-files', '-z', '--others', '--exclude-standard']));
    this.added = untracked.map((name) => join(repository, name));
    const fields = fieldsOf(
      git(repository, ['diff', '-z', '--name-status', '--find-renames', '--no-relative', this.commit, '--']),
    );
    for (let at = 0; at < fields.length;) {
      const [kind] = fields[at++] ?? '';
      const nextPath = (): string => join(repository, fields[at++] ?? '');
      const path = nextPath();
      const now = kind === 'R' ? nextPath() : kind === 'D' ? undefined : path;
      if (kind !== 'A') this.changed.set(path, now);
      if (now !== undefined && (kind === 'A' || kind === 'R')) this.added.push(now);
    }
  }

  /** A file's text at the commit. Undefined where it was not there, or is no text. */
  readonly read = remembered((path: string): string | undefined => {
    const bytes = git(this.repository, ['cat-file', 'blob', `${this.commit}:${portablePath(this.repository, path)}`]);
    try {
      return bytes && decode(bytes).text;
    } catch {
      return undefined;
    }
  });
}
