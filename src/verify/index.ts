import { planRecording, type SourceFile } from '../convert/index.js';
import type { RecordingPlan, Verification } from '../evidence/evidence.js';
import { groupBy } from '../groups.js';
import { realPathOf, repositoryOf } from '../io/paths.js';
import type { Change } from '../io/write.js';
import type { FileConversion } from '../model.js';
import type { Environment } from '../project/environment.js';
import type { Verdict } from '../report.js';
import { convertOne } from '../run/convert-one.js';
import { describeFailure } from '../failure.js';
import { withinLimits } from '../run/limits.js';
import type { FileOptions, Progress } from '../run/options.js';
import type { Candidate, Converted, Failed } from '../run/visit.js';
import { Launcher } from './launcher.js';
import { runnerCommand, type RunnerCommand } from './command.js';
import { Guard } from './guard.js';
import { Journal } from './journal.js';
import { PackageSession, type Subject } from './package-session.js';
import { requirePackages } from './requirements.js';
import type { Trial } from './trial.js';

export { clearLeftovers } from './journal.js';

export interface VerifyOptions {
  readonly file: FileOptions;
  /** In place of the command that the package's scripts show. */
  readonly testCommand?: string;
  readonly onProgress?: (progress: Progress) => void;
}

/** A conversion that has run as it stands. Its inline snapshots are filled in. */
export interface Verified extends Converted {
  /** By test index. A test that passes and is still on Enzyme has none. */
  readonly verdicts: ReadonlyMap<number, Verdict>;
  /** To be made in place of those of `planSnapshotChanges`: they also hold the snapshots that were recorded. */
  readonly snapshotChanges: readonly Change[];
}

export interface VerifyResult {
  /** One for each candidate, in their order. */
  readonly files: readonly (Verified | Failed)[];
  readonly verification: 'full' | 'no-baseline';
  readonly notices: readonly string[];
}

/** The two things that verification asks of the conversion. */
export interface Engine {
  plan(file: SourceFile, environment: Environment): RecordingPlan;
  convert(
    file: SourceFile,
    environment: Environment,
    options: FileOptions,
    verification?: Verification,
  ): Promise<FileConversion>;
}

const ownEngine: Engine = {
  plan: (file, environment) => withinLimits(file, () => planRecording(file, environment)),
  convert: convertOne,
};

/** A file that has Enzyme tests to run, or else its result: a helper module is converted from its source. */
async function triage(
  candidate: Candidate,
  options: FileOptions,
  engine: Engine,
): Promise<Subject | Verified | Failed> {
  const { path, original, environment } = candidate;
  const file = { path, text: original.text };
  const convert = (verification?: Verification): Promise<FileConversion> =>
    engine.convert(file, environment, options, verification);
  try {
    const plan = engine.plan(file, environment);
    const conversion = plan.sites.length > 0 && plan.tests.length > 0 ? undefined : await convert();
    if (!conversion || conversion.tests.length > 0) return { candidate, plan, convert };
    return { path, original, conversion, verdicts: new Map(), snapshotChanges: [] };
  } catch (error) {
    return { path, failure: describeFailure(error) };
  }
}

function resultOf(trial: Trial): Verified | Failed {
  const { candidate, attempt, failure } = trial;
  const { path, original } = candidate;
  if (failure) return { path, failure };
  const verdicts = trial.verdicts();
  const snapshotsToRecord = [...verdicts.values()].includes('unverified') ? attempt.conversion.snapshotsToRecord : 0;
  const conversion = { ...attempt.conversion, snapshotsToRecord };
  return { path, original, conversion, verdicts, snapshotChanges: attempt.snapshotChanges() };
}

async function verifyPackage(
  subjects: readonly Subject[],
  command: RunnerCommand,
  options: VerifyOptions,
): Promise<VerifyResult> {
  const journal = new Journal(realPathOf(repositoryOf(command.cwd) ?? command.cwd));
  const guard = new Guard(journal);
  try {
    const launcher = new Launcher(command, guard, journal.scratch);
    const session = new PackageSession(launcher, journal, options.onProgress ?? ((): void => undefined));
    const trials = await session.verify(subjects);
    const files = [...trials.map(resultOf), ...session.failed];
    const isUnchecked = files.some((file) => 'verdicts' in file && [...file.verdicts.values()].includes('unverified'));
    const unchecked =
      'Some converted tests could not be run: their files, or the set-up, still import an Enzyme that does not load. ' +
      'Pass --split to move the leftovers out, and take Enzyme out of the set-up.';
    const lacksBaseline = trials.some((trial) => trial.lacksBaseline);
    return {
      files,
      verification: lacksBaseline ? 'no-baseline' : 'full',
      notices: [...session.notices, ...(lacksBaseline && isUnchecked ? [unchecked] : [])],
    };
  } finally {
    guard.close();
  }
}

/**
 * Converts files from what their tests do, and keeps only what holds when it is run. Changes none of the user's files.
 * Throws a `UsageError` where the tests cannot be run at all.
 */
export async function verifyFiles(
  candidates: readonly Candidate[],
  options: VerifyOptions,
  engine: Engine = ownEngine,
): Promise<VerifyResult> {
  const files = new Map<string, Verified | Failed>();
  const subjects: Subject[] = [];
  for (const [done, candidate] of candidates.entries()) {
    options.onProgress?.({ phase: 'Reading', done, total: candidates.length });
    const result = await triage(candidate, options.file, engine);
    if ('plan' in result) subjects.push(result);
    else files.set(result.path, result);
  }

  // Whatever is missing in any package stops the run before the first test.
  const environments = new Set(subjects.map(({ candidate }) => candidate.environment));
  const commands = new Map([...environments].map((one) => [one.runRoot, runnerCommand(one, options.testCommand)]));
  for (const environment of environments) requirePackages(environment, ['@testing-library/react']);

  const byRunRoot = groupBy(subjects, ({ candidate }) => candidate.environment.runRoot);
  const results: VerifyResult[] = [];
  for (const [runRoot, command] of commands)
    results.push(await verifyPackage(byRunRoot.get(runRoot) ?? [], command, options));
  for (const file of results.flatMap((result) => result.files)) files.set(file.path, file);
  return {
    files: candidates.flatMap(({ path }) => files.get(path) ?? []),
    verification: results.some(({ verification }) => verification === 'no-baseline') ? 'no-baseline' : 'full',
    notices: results.flatMap(({ notices }) => notices),
  };
}
