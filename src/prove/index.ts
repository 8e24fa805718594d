import { availableParallelism } from 'node:os';
import type { SourceFile } from '../convert/index.js';
import { describeFailure, UsageError } from '../failure.js';
import { groupBy } from '../collections/groups.js';
import { portablePath } from '../io/paths.js';
import { readText } from '../io/read.js';
import { usesPlugAndPlay } from '../packages/package-manager.js';
import type { Progress } from '../progress.js';
import { isFile, readIfPossible } from '../project/disk.js';
import { declaredRange, installedAt } from '../project/manifest.js';
import { snapPathOf } from '../snapshots/snap-file.js';
import { runnerCommand } from '../verify/runner/command.js';
import { together, type Draft, type Sharing, type Steps } from '../verify/runner/experiment.js';
import { Lab } from '../verify/runner/lab.js';
import { Components } from '../verify/mutants/components.js';
import { lanesIn } from '../verify/mutants/lanes.js';
import { Replayer } from '../verify/mutants/replayer.js';
import type { Mutated } from '../verify/mutants/sites.js';
import type { Base } from './base.js';
import { compare, counterpartsOf, survey } from './compare.js';
import { narrowed, pairsWith, testNamed } from './one-test.js';
import type { Changes, FilePair } from './pairs.js';
import { fileNote, uncomparedFile, type FileProof } from './proof.js';
import { Schedule } from './schedule.js';
import type { Effort } from './trials.js';

/** How much of the changes is compared. */
export interface ProveScope {
  /** Compares only the old test of this name, and only with its own new form. */
  readonly test?: string;
  /** Also lists the breakages that a test no longer catches while another of its file does. */
  readonly eachTest?: boolean;
  /** In minutes. After them no further breakage is begun, and those that are left are listed. */
  readonly budget?: number;
}

export interface ProveSettings extends ProveScope {
  /** Where the paths in the results start. */
  readonly cwd: string;
  /** Throws for a file that does not parse, or is over a limit. */
  readonly checkFile: (file: SourceFile) => void;
  readonly testCommand?: string;
  readonly onProgress?: (progress: Progress) => void;
}

/** So many files are in hand at a time. A worker that has grown can be replaced only between two starts of them. */
const filesAtOnce = 25 * Math.min(availableParallelism(), 8);

const nameOf = ({ old }: FilePair, cwd: string): string => portablePath(cwd, old[0]?.path ?? '');

const sizeOf = ({ old }: FilePair): number => old.reduce((sum, { text }) => sum + text.length, 0);

/** Where the old tests need no helper as it was, both sides can be broken in one start. */
const allBreakages: Sharing = ({ phase, replay }) => (replay?.series.length ? 'breakages' : phase);

function requireEnzyme({ environment: { root } }: FilePair): void {
  if ((usesPlugAndPlay(root) ? declaredRange : installedAt)(root, 'enzyme')) return;
  throw new UsageError(
    `prove runs the old tests, and Enzyme is no longer installed in ${root}. ` +
      'Run prove before finish, or install Enzyme and its adapter again for this run.',
  );
}

/** Compares the files that one runner's command runs. */
class PackageProof {
  private readonly components = new Components();

  constructor(
    private readonly lab: Lab,
    private readonly base: Base,
    private readonly helpers: Changes['helpers'],
    private readonly settings: ProveSettings,
  ) {}

  async *inItsTurn(pair: FilePair, schedule: Schedule): Steps<FileProof | undefined> {
    const effort = schedule.begin(sizeOf(pair));
    if (!effort) return uncomparedFile(nameOf(pair, this.settings.cwd), 'The budget left no time for it.');
    const proof = yield* this.prove(pair, effort);
    schedule.end(effort);
    return proof;
  }

  /** Gives no proof for a file that lacks the one test which was asked for. */
  private async *prove(pair: FilePair, effort: Effort): Steps<FileProof | undefined> {
    const { cwd, test: name } = this.settings;
    const path = nameOf(pair, cwd);
    const fault = this.faultIn(pair);
    if (fault !== undefined) return uncomparedFile(path, fault);
    const support = new Set(this.helpers.map((helper) => helper.path));
    const found = pair.old.map((file) => this.components.search(file, pair.environment, support));
    const subjects = [...new Set(found.flatMap((one) => one.subjects))];
    const { old, now } = this.sidesOf(pair, subjects);
    const before = yield* survey(old);
    const test = name === undefined ? undefined : testNamed(before, name);
    if (name !== undefined && !test && !before.isPartial) return undefined;
    const after = yield* survey(now);
    const sides = { before, after, counterparts: counterpartsOf(before.tests, after.tests) };
    const proof = yield* compare(test ? narrowed(sides, test) : sides, subjects, effort, cwd);
    return { path, ...proof, notes: [...found.flatMap(({ notices }) => notices.map(fileNote)), ...proof.notes] };
  }

  /** Names the first of a pair's files that cannot be read, with the cause. */
  private faultIn({ old, now }: FilePair): string | undefined {
    const { cwd, checkFile } = this.settings;
    const checks = [
      ...old.map((file) => ({ path: file.path, when: ' as it was', check: () => checkFile(file) })),
      ...old.map(({ path }) => ({ path: snapPathOf(path), when: '', check: () => this.base.read(snapPathOf(path)) })),
      ...now.map((path) => ({ path, when: '', check: () => checkFile({ path, text: readText(path) }) })),
    ];
    for (const { path, when, check } of checks) {
      try {
        check();
      } catch (error) {
        return `${portablePath(cwd, path)}${when}: ${describeFailure(error).cause}`;
      }
    }
    return undefined;
  }

  private sidesOf(
    { old, now, environment }: FilePair,
    subjects: readonly Mutated[],
  ): Record<'old' | 'now', Replayer[]> {
    const { lab, base, helpers } = this;
    const lanes = lanesIn(environment);
    const support = helpers.filter(({ path }) => !isFile(path));
    const overrides = new Map(helpers.filter(({ path }) => isFile(path)).map(({ path, text }) => [path, text]));
    // Where snapshots are kept shows only in the first run, so each run looks them up anew.
    const oldSide = old.map(({ path, text }) => {
      const drafts = (): [Draft] => [{ path, text, snapshots: base.read(lab.snapPathOf(path)) }];
      return new Replayer('old', () => ({ path, drafts: drafts(), support, overrides }), subjects, [], lanes);
    });
    const newSide = now.map((path) => {
      const drafts = (): [Draft] => [
        { path, text: readIfPossible(path) ?? '', snapshots: readIfPossible(lab.snapPathOf(path)) },
      ];
      return new Replayer('new', () => ({ path, drafts: drafts(), support: [] }), subjects, [], lanes);
    });
    return { old: oldSide, now: newSide };
  }
}

/**
 * Finds what the old tests caught and the new ones miss. Changes none of the user's files.
 * Throws a `UsageError` where the old tests cannot be run at all.
 */
export async function proveChanges(
  { pairs: all, helpers, unread }: Changes,
  base: Base,
  settings: ProveSettings,
): Promise<FileProof[]> {
  const { cwd, testCommand, onProgress, test } = settings;
  const pairs = test === undefined ? all : pairsWith(all, test);
  pairs.forEach(requireEnzyme);
  const packages = [...groupBy(pairs, ({ environment }) => environment.runRoot).values()].map((own) => ({
    own,
    command: runnerCommand((own[0] as FilePair).environment, testCommand),
  }));
  const files = [...unread].map(([path, cause]) => uncomparedFile(portablePath(cwd, path), cause));
  const schedule = new Schedule(pairs.map(sizeOf), filesAtOnce, settings);
  const report = (progress: Progress): void => onProgress?.(schedule.overall(progress));
  for (const { own, command } of packages) {
    await Lab.use(command, report, async (lab) => {
      const proof = new PackageProof(lab, base, helpers, settings);
      // The largest come first, so that no core is idle while the last of them ends.
      const work = own.toSorted((a, b) => sizeOf(b) - sizeOf(a)).map((pair) => proof.inItsTurn(pair, schedule));
      const proofs = await lab.complete(together(work, helpers.length === 0 ? allBreakages : undefined, filesAtOnce));
      files.push(...proofs.filter((one) => one !== undefined));
    });
  }
  if (test === undefined) return files;
  if (files.length === 0)
    throw new UsageError(`No Enzyme test file that has changed since the base has a test "${test}".`);
  // A file that could not be read is of interest only where it may be the one with the test.
  const found = files.filter(({ notes, tests }) => tests > 0 || notes.some(({ name }) => name !== ''));
  return found.length > 0 ? found : files;
}
