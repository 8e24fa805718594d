import { describeFailure, UsageError, type Failure } from '../failure.js';
import { groupBy } from '../collections/groups.js';
import type { Decoded } from '../io/encoding.js';
import type { Change } from '../io/write.js';
import type { FileConversion } from '../model/conversion.js';
import type { Doubt, Verdict } from '../model/verdict.js';
import type { Progress } from '../progress.js';
import { runnerCommand, type RunnerCommand } from './runner/command.js';
import type { Engine, InputFile } from './engine.js';
import type { Handover } from './handover.js';
import type { Judge } from './judges/judge.js';
import { defaultJudges } from './judges/panel.js';
import { Lab } from './runner/lab.js';
import type { Trial } from './trial.js';
import { PackageRun, type TestFile } from './package-run.js';
import { requirePackages } from './runner/requirements.js';
import { tapCommand, type TapCommand } from './unjudged/command.js';
import { checkUnjudged } from './unjudged/index.js';

export type { Engine, InputFile, OpenFile } from './engine.js';
export { clearLeftovers } from './runner/journal.js';

export interface VerifyOptions<FileOptions> {
  readonly engine: Engine<FileOptions>;
  readonly file: FileOptions;
  /** What a test that passes is held to. */
  readonly judges?: readonly Judge[];
  /** In place of the command that the package's scripts show. */
  readonly testCommand?: string;
  readonly onProgress?: (progress: Progress) => void;
  /** Also find out what someone needs to finish each test that is not plain. */
  readonly handsOver?: boolean;
  /** Gets a file as soon as its result stands, while no test runs. It may write the file. */
  readonly onSettled?: (file: Verified) => void;
}

/** A conversion that has run as it stands. Its inline snapshots are filled in. */
export interface Verified {
  readonly path: string;
  readonly original: Decoded;
  readonly conversion: FileConversion;
  /** By test index. A test that passes and is still on Enzyme has none. */
  readonly verdicts: ReadonlyMap<number, Verdict>;
  /** By test index: what a reviewer should know about a test that passed. */
  readonly doubts?: ReadonlyMap<number, readonly Doubt[]>;
  readonly handovers?: readonly Handover[];
  /** By test index: how many tests the runner counts for a table or a loop. */
  readonly cases?: ReadonlyMap<number, number>;
  /** To be made in place of those of `planSnapshotChanges`: they also hold the snapshots that were recorded. */
  readonly snapshotChanges: readonly Change[];
}

type FileResult = Verified | { readonly path: string; readonly failure: Failure };

export interface VerifyResult {
  /** One for each file, in their order. */
  readonly files: readonly FileResult[];
  readonly verification: 'full' | 'no-baseline';
  readonly notices: readonly string[];
}

/** A file that has Enzyme tests to run, or else its result: a helper module is converted from its source. */
async function open<Options>(
  file: InputFile,
  { engine, file: options }: VerifyOptions<Options>,
): Promise<TestFile | FileResult> {
  const { path, original, environment } = file;
  try {
    const opened = engine.open({ path, text: original.text }, environment, options);
    const { sites, tests } = opened.plan;
    const conversion = sites.length > 0 && tests.length > 0 ? undefined : await opened.convert();
    if (!conversion || conversion.tests.length > 0) return { ...file, opened };
    return { path, original, conversion, verdicts: new Map(), snapshotChanges: [] };
  } catch (error) {
    return { path, failure: describeFailure(error) };
  }
}

function resultOf(trial: Trial): FileResult {
  const { file, attempt, failure } = trial;
  const { path, original } = file;
  if (failure) return { path, failure };
  const verdicts = trial.verdicts();
  const isUnrecorded = file.hasNoJudge === true || [...verdicts.values()].includes('unverified');
  const snapshotsToRecord = isUnrecorded ? attempt.conversion.snapshotsToRecord : 0;
  const conversion = { ...attempt.conversion, snapshotsToRecord };
  return {
    path,
    original,
    conversion,
    verdicts,
    doubts: trial.doubts(),
    cases: trial.baseline.cases(),
    snapshotChanges: attempt.snapshotChanges(),
  };
}

function packageResult(
  trials: readonly Trial[],
  files: readonly FileResult[],
  notices: readonly string[],
): VerifyResult {
  const isUnchecked = files.some((file) => 'verdicts' in file && [...file.verdicts.values()].includes('unverified'));
  const unchecked =
    'Some converted tests could not be run: their files, or the set-up, still import an Enzyme that does not load. ' +
    'Pass --split to move the leftovers out, and take Enzyme out of the set-up.';
  const lacksBaseline = trials.some((trial) => trial.lacksBaseline);
  return {
    files,
    verification: lacksBaseline ? 'no-baseline' : 'full',
    notices: [...notices, ...(lacksBaseline && isUnchecked ? [unchecked] : [])],
  };
}

async function verifyPackage<Options>(
  command: RunnerCommand | TapCommand,
  testFiles: readonly TestFile[],
  { onProgress, onSettled, handsOver, judges = defaultJudges }: VerifyOptions<Options>,
): Promise<VerifyResult> {
  if (!('adapter' in command)) {
    const { trials, notices } = await checkUnjudged(command, testFiles, onProgress);
    return packageResult(trials, trials.map(resultOf), notices);
  }
  const files: FileResult[] = [];
  const settled = (trial: Trial, handovers?: readonly Handover[]): void => {
    const result = { ...resultOf(trial), ...(handovers && { handovers }) };
    files.push(result);
    if ('conversion' in result) onSettled?.(result);
  };
  return Lab.use(command, onProgress, async (lab) => {
    const run = new PackageRun(lab, { judges, handsOver, onSettled: settled, onProgress });
    const trials = await run.verify(testFiles);
    return packageResult(trials, [...files, ...run.failed], run.notices);
  });
}

/**
 * Converts files from what their tests do, and keeps only what holds when it is run. Changes none of the user's files.
 * Throws a `UsageError` where the tests cannot be run at all.
 */
export async function verifyFiles<Options>(
  inputs: readonly InputFile[],
  options: VerifyOptions<Options>,
): Promise<VerifyResult> {
  const { testCommand, onProgress } = options;
  const files = new Map<string, FileResult>();
  const testFiles: TestFile[] = [];
  for (const [done, input] of inputs.entries()) {
    onProgress?.({ phase: 'Reading', done, total: inputs.length });
    const result = await open(input, options);
    if ('opened' in result) testFiles.push(result);
    else files.set(result.path, result);
  }

  // Whatever is missing in any package stops the run before the first test.
  const environments = new Set(testFiles.map(({ environment }) => environment));
  const commands = new Map(
    [...environments].map((one) => [one.runRoot, tapCommand(one, testCommand) ?? runnerCommand(one, testCommand)]),
  );
  if (options.handsOver && [...commands.values()].some((command) => !('adapter' in command)))
    throw new UsageError('--tasks needs Jest, Vitest, or Mocha 7.1 or later, since prove accepts the answers.');
  for (const environment of environments) requirePackages(environment, ['@testing-library/react']);

  const byRunRoot = groupBy(testFiles, ({ environment }) => environment.runRoot);
  const results: VerifyResult[] = [];
  for (const [runRoot, command] of commands)
    results.push(await verifyPackage(command, byRunRoot.get(runRoot) ?? [], options));
  for (const file of results.flatMap((result) => result.files)) files.set(file.path, file);
  return {
    files: inputs.flatMap(({ path }) => files.get(path) ?? []),
    verification: results.some(({ verification }) => verification === 'no-baseline') ? 'no-baseline' : 'full',
    notices: results.flatMap(({ notices }) => notices),
  };
}
