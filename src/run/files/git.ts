import { dirname } from 'node:path';
import { gitFields } from '../../io/git.js';
import { portablePath, realPathOf, repositoryOf } from '../../io/paths.js';
import { UsageError } from '../../failure.js';

interface WorkTree {
  readonly tracked: ReadonlySet<string>;
  readonly dirty: ReadonlySet<string>;
}

function git(repository: string, words: readonly string[]): string[] {
  try {
    return gitFields(repository, [...words, '-z']).map((field) => field.normalize());
  } catch (error) {
    const { message } = error as Error;
    throw new UsageError(`Cannot ask git for uncommitted work (${message}). Pass --force to go on without it.`);
  }
}

function readWorkTree(repository: string): WorkTree {
  const status = git(repository, [
    'status',
    '--porcelain',
    '--no-renames',
    '--untracked-files=no',
    '--ignore-submodules',
  ]);
  return { tracked: new Set(git(repository, ['ls-files'])), dirty: new Set(status.map((line) => line.slice(3))) };
}

function refuse(paths: readonly string[], cwd: string, one: string, several: string): void {
  if (paths.length === 0) return;
  const names = paths.slice(0, 3).map((path) => portablePath(cwd, path));
  const more = paths.length > names.length ? ` and ${paths.length - names.length} more` : '';
  throw new UsageError(
    `${names.join(', ')}${more} ${paths.length > 1 ? several : one}. Commit first, or pass --force.`,
  );
}

/** Throws a `UsageError` unless git could give each of these files back as it is now. */
export function requireCommitted(paths: readonly string[], cwd: string): void {
  const trees = new Map<string, WorkTree>();
  const outside: string[] = [];
  const uncommitted: string[] = [];
  for (const path of paths) {
    const real = realPathOf(path);
    const repository = repositoryOf(dirname(real));
    if (!repository) {
      outside.push(path);
      continue;
    }
    const tree = trees.get(repository) ?? readWorkTree(repository);
    trees.set(repository, tree);
    const name = portablePath(repository, real).normalize();
    if (!tree.tracked.has(name) || tree.dirty.has(name)) uncommitted.push(path);
  }
  refuse(outside, cwd, 'is not in a git repository', 'are not in a git repository');
  refuse(uncommitted, cwd, 'has uncommitted work', 'have uncommitted work');
}
