import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../failure.js';
import { decode } from '../io/encoding.js';
import { git, GitError, gitFields } from '../io/git.js';
import { repositoryOf } from '../io/paths.js';
import { isFile } from '../project/disk.js';
import { remembered } from '../collections/remembered.js';
import { SourceError } from '../syntax/source-error.js';

function commitOf(repository: string, ref: string): string {
  try {
    return git(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`])
      .toString()
      .trim();
  } catch (error) {
    if ((error as GitError).message) throw error;
    throw new UsageError(`--base ${ref}: git has no such commit. In a shallow clone, fetch it first.`);
  }
}

/** A commit with its submodules, and how the work tree differs from it. All paths are absolute. */
export class Base {
  readonly commit: string;
  /** The commit's files that have changed, each with its path now. One that is gone has none. */
  readonly changed = new Map<string, string | undefined>();
  readonly added: string[] = [];
  /** The repository, and the submodules that were compared. */
  readonly repositories = new Set<string>();
  /** The submodules that could not be compared, each with the cause. */
  readonly unread = new Map<string, string>();
  /** Where git keeps each file of the commit. */
  readonly files = new Map<string, { readonly repository: string; readonly hash: string }>();

  /** Throws a `UsageError` where there is no such commit, or git fails. */
  constructor(cwd: string, ref: string) {
    const repository = repositoryOf(cwd);
    if (!repository) throw new UsageError(`prove takes the old tests from git, and ${cwd} is in no repository.`);
    try {
      this.commit = commitOf(repository, ref);
      this.compare(repository, this.commit);
    } catch (error) {
      throw error instanceof GitError ? new UsageError(`git cannot compare with ${ref}: ${error.message}`) : error;
    }
  }

  /** A file's text at the commit; undefined where it was not there. Throws a `SourceError` where it cannot be had. */
  readonly read = remembered((path: string): string | undefined => {
    const file = this.files.get(path);
    try {
      return file && decode(git(file.repository, ['cat-file', 'blob', file.hash])).text;
    } catch (error) {
      throw error instanceof GitError ? new SourceError(`git cannot give its old text (${error.message})`) : error;
    }
  });

  private compare(repository: string, commit: string): void {
    const list = (command: string, ...words: string[]): string[] => gitFields(repository, [command, '-z', ...words]);
    for (const name of list('ls-files', '--others', '--exclude-standard')) this.added.push(join(repository, name));
    const fields = list(
      'diff',
      '--name-status',
      '--find-renames',
      '--no-relative',
      '--ignore-submodules=dirty',
      commit,
      '--',
    );
    for (let at = 0; at < fields.length;) {
      const [kind] = fields[at++] ?? '';
      const nextPath = (): string => join(repository, fields[at++] ?? '');
      const path = nextPath();
      const now = kind === 'R' ? nextPath() : kind === 'D' ? undefined : path;
      if (kind !== 'A') this.changed.set(path, now);
      if (now !== undefined && (kind === 'A' || kind === 'R')) this.added.push(now);
    }
    for (const entry of list('ls-tree', '-r', commit)) {
      const [, type, hash = ''] = entry.split(/\s/, 3);
      const path = join(repository, entry.slice(entry.indexOf('\t') + 1));
      if (type === 'commit') this.enter(path, hash);
      else this.files.set(path, { repository, hash });
    }
    // git does not look at a file that is marked as `assume-unchanged` or `skip-worktree`.
    for (const entry of list('ls-files', '-v').filter((one) => /^[a-zS]/.test(one))) {
      const path = join(repository, entry.slice(2));
      const hashNow = (): string => git(repository, ['hash-object', '--', path]).toString().trim();
      if (isFile(path) && this.files.has(path) && hashNow() !== this.files.get(path)?.hash)
        this.changed.set(path, path);
    }
    this.repositories.add(repository);
  }

  private enter(submodule: string, commit: string): void {
    const folder = this.changed.get(submodule) ?? submodule;
    if (folder !== submodule || !existsSync(join(folder, '.git'))) {
      if (this.changed.has(submodule))
        this.unread.set(submodule, 'This submodule has changed, and is not checked out here.');
      return;
    }
    try {
      this.compare(submodule, commit);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      this.unread.set(submodule, `git cannot compare this submodule with its commit ${commit} (${error.message}).`);
    }
  }
}
