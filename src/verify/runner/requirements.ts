import { groupBy } from '../../collections/groups.js';
import { installCommand, testingLibraryPackages } from '../../packages/install-command.js';
import { packageManagerOf, usesPlugAndPlay } from '../../packages/package-manager.js';
import type { Environment } from '../../project/environment.js';
import { declaredRange, installedAt } from '../../project/manifest.js';
import { UsageError } from '../../failure.js';
import { isEnzymeLoadError } from '../baseline.js';
import { errorText } from './error-text.js';
import type { FileRun } from './file-run.js';
import type { Trial } from '../trial.js';

/** Throws a `UsageError`, with the command that installs them, where converted tests could not import these. */
export function requirePackages(environment: Environment, packages: readonly string[]): void {
  const { root } = environment;
  const has = usesPlugAndPlay(root) ? declaredRange : installedAt;
  const missing = packages.filter((name) => !has(root, name));
  if (missing.length === 0) return;
  const wanted = missing.includes('@testing-library/react') ? testingLibraryPackages : missing;
  const command = installCommand(environment, wanted) ?? `${packageManagerOf(root)} install`;
  throw new UsageError(`Running converted tests needs ${missing.join(' and ')}. In ${root}, run: ${command}`);
}

/** The same for all that these files import in their present forms. */
export function requirePackagesOf(trials: readonly Trial[]): void {
  for (const [environment, own] of groupBy(trials, ({ file }) => file.environment))
    requirePackages(environment, [...new Set(own.flatMap(({ attempt }) => attempt.conversion.packages))]);
}

/** Throws a `UsageError` where no file ran, or where none loaded for one and the same reason, such as a set-up file. */
export function requireWorkingSetup(
  runs: readonly (FileRun | undefined)[],
  environment: Environment,
  runner: string,
): void {
  const { runRoot, setupFiles } = environment;
  const ran = runs.filter((run) => run !== undefined);
  if (ran.length === 0) {
    throw new UsageError(`${runner} runs none of the chosen files in ${runRoot}. Pass a --test-command that does.`);
  }
  if (ran.some((run) => run.tests.length > 0 || run.error === undefined || isEnzymeLoadError(run))) return;
  const causes = new Set(ran.map(({ error = '' }) => errorText(error, runRoot).split('\n')[0]));
  const isInSetup = ran.every(({ error = '' }) => setupFiles.some((path) => error.includes(path)));
  if (isInSetup || (causes.size === 1 && ran.length > 1)) {
    throw new UsageError(`${runner} loads no test file: ${[...causes][0]}. Put that right, or pass --test-command.`);
  }
}
