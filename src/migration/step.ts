import spawn from 'cross-spawn';
import type { StdioOptions } from 'node:child_process';
import { portablePath, repositoryOf } from '../io/paths.js';
import { checkChange, writeChanges, type Change } from '../io/write.js';
import { SourceError } from '../syntax/source-error.js';
import type { EnvironmentOverrides } from '../project/environment.js';
import { editsOf, type FileEdit } from '../run/changes.js';
import { UsageError } from '../failure.js';
import { requireCommitted } from '../run/files/git.js';
import type { ProjectOptions } from '../run/options.js';

export type StepOptions = Pick<ProjectOptions, 'cwd' | 'config' | 'dryRun' | 'force'> & EnvironmentOverrides;

/** A run of the project's package manager. */
export interface PackageCommand {
  readonly folder: string;
  readonly words: readonly string[];
}

/** What `setup` or `finish` did, or in a dry run would do. Paths are relative to `cwd`, with forward slashes. */
export interface StepResult {
  /** Without the changes to package.json and the lockfile that the commands make. */
  readonly edits: readonly FileEdit[];
  readonly commands: readonly PackageCommand[];
  /** What is left for the user to do. */
  readonly notices: readonly string[];
}

function asUsageError(work: () => void): void {
  try {
    work();
  } catch (error) {
    throw error instanceof SourceError ? new UsageError(`Nothing was changed: ${error.message}.`) : error;
  }
}

/** Throws a `UsageError` where the changes cannot be made, or would replace work that git does not hold. */
export function checkChanges(changes: readonly Change[], root: string, cwd: string, options: StepOptions): void {
  asUsageError(() => changes.forEach((change) => checkChange(change, repositoryOf(root) ?? root)));
  if (options.dryRun || options.force) return;
  requireCommitted(
    changes.flatMap(({ path, original }) => (original ? path : [])),
    cwd,
  );
}

export function makeChanges(changes: readonly Change[], root: string): void {
  asUsageError(() => writeChanges(changes, repositoryOf(root) ?? root));
}

/**
 * Runs the package manager, whose output goes to standard error, and gives the command that passed. Throws a
 * `UsageError` where none does. Projects with Enzyme often have peers that conflict, and are installed with a flag.
 */
export function runCommand({ folder, words }: PackageCommand): PackageCommand {
  const [program = '', ...args] = words;
  const mayRetry = program === 'npm' && !words.includes('--legacy-peer-deps');
  const stdio: StdioOptions = ['inherit', 2, mayRetry ? 'pipe' : 2];
  const { status, error, stderr } = spawn.sync(program, args, { cwd: folder, stdio, maxBuffer: Infinity });
  if (status !== 0 && stderr?.includes('ERESOLVE'))
    return runCommand({ folder, words: [...words, '--legacy-peer-deps'] });
  if (stderr) process.stderr.write(stderr);
  if (status === 0) return { folder, words };
  const cause = error ? `could not be started (${error.message})` : 'failed';
  throw new UsageError(`"${words.join(' ')}" ${cause}. Get it to pass in ${folder}, then run this command again.`);
}

export function resultOf(
  changes: readonly Change[],
  commands: readonly PackageCommand[],
  notices: readonly string[],
  cwd: string,
): StepResult {
  return {
    edits: editsOf(changes, cwd),
    commands: commands.map(({ folder, words }) => ({ folder: portablePath(cwd, folder) || '.', words })),
    notices,
  };
}
