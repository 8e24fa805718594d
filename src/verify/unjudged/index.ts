// Without the probe there is no recording and no judge. Tests take the forms that are safe from source, and the
// project's own command shows which of them have to be revised or go back to Enzyme.
import { UsageError } from '../../failure.js';
import { portablePath } from '../../io/paths.js';
import type { Progress } from '../../progress.js';
import { snapPathOf } from '../../snapshots/snap-file.js';
import { Baseline } from '../baseline.js';
import { Check, type Member } from '../check.js';
import { complete, type Steps } from '../runner/experiment.js';
import { Trial } from '../trial.js';
import type { TestFile } from '../package-run.js';
import { requirePackagesOf } from '../runner/requirements.js';
import { Supervisor } from '../runner/supervisor.js';
import type { TapCommand } from './command.js';
import { Suite } from './suite.js';
import { snapshotsAt } from '../attempt.js';

export interface Unjudged {
  readonly trials: readonly Trial[];
  readonly notices: readonly string[];
}

// eslint-disable-next-line require-yield -- It asks for no run.
async function* noJudge(): Steps<boolean> {
  return false;
}

async function checkIn(suite: Suite, files: readonly TestFile[], cwd: string): Promise<Unjudged> {
  const runs = await suite.run(
    files.map(({ path, original: { text } }) => ({
      phase: 'Running the old tests',
      path,
      drafts: [{ path, text, snapshots: undefined }],
      support: [],
    })),
  );
  const others = runs.get(cwd) ?? { tests: [] };
  if (others.error !== undefined) {
    const fix = 'Pass a --test-command that prints TAP or writes JUnit XML.';
    throw new UsageError(`No test results were found. ${others.error.replace(/[.: ]*$/, '')}. ${fix}`);
  }
  if (!files.some(({ path }) => runs.has(path))) {
    const fix =
      'If it runs them from a build, pass a --test-command that builds first, such as "npm run build && npm test".';
    throw new UsageError(`The test command runs none of the chosen files in ${cwd}. ${fix}`);
  }
  const trials: Trial[] = [];
  for (const file of files) {
    const run = runs.get(file.path) ?? { tests: [], error: 'The test command does not run this file.' };
    const snapshots = snapshotsAt(snapPathOf(file.path));
    trials.push(await Trial.open({ ...file, run, snapshots, readEvidence: () => undefined, hasNoJudge: true }));
  }
  requirePackagesOf(trials);
  const members: Member[] = [
    ...trials.map((trial) => ({ path: trial.file.path, trial, baseline: trial.baseline })),
    { path: cwd, baseline: new Baseline(others) },
  ];
  await complete(new Check(members, cwd, noJudge).steps(), (experiments) => suite.run(experiments));
  const unrun = files.filter(({ path }) => !runs.has(path)).map(({ path }) => portablePath(cwd, path));
  return {
    trials,
    notices: unrun.map((path) => `The test command does not run ${path}, so its tests stay on Enzyme.`),
  };
}

/** Throws a `UsageError` where the command gives no results for these files. */
export function checkUnjudged(
  command: TapCommand,
  files: readonly TestFile[],
  report?: (progress: Progress) => void,
): Promise<Unjudged> {
  const paths = files.map(({ path }) => path);
  return Supervisor.use(command.cwd, (supervisor, journal) =>
    checkIn(new Suite(command, paths, { journal, supervisor, report }), files, command.cwd),
  );
}
