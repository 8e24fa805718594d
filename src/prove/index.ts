import { UsageError } from '../failure.js';
import { groupBy } from '../groups.js';
import { usesPlugAndPlay } from '../packages/package-manager.js';
import type { Progress } from '../progress.js';
import { isFile, readIfPossible } from '../project/disk.js';
import { declaredRange, installedAt } from '../project/manifest.js';
import { runnerCommand } from '../verify/command.js';
import { errorText } from '../verify/error-text.js';
import { together, type Draft, type Steps } from '../verify/experiment.js';
import { Lab } from '../verify/lab.js';
import { Components } from '../verify/mutants/components.js';
import { Replayer } from '../verify/mutants/replayer.js';
import type { Base } from './base.js';
import { compare, survey } from './compare.js';
import type { Changes, FilePair } from './pairs.js';
import type { FileProof } from './proof.js';

export interface ProveSettings {
  /** Where the paths in the results start. */
  readonly cwd: string;
  readonly testCommand?: string;
  readonly onProgress?: (progress: Progress) => void;
}

/** The results of so many files are held in memory at a time. */
const filesAtOnce = 200;

function requireEnzyme({ environment: { root } }: FilePair): void {
  if ((usesPlugAndPlay(root) ? declaredRange : installedAt)(root, 'enzyme')) return;
  throw new UsageError(
    `prove runs the old tests, and Enzyme is no longer installed in ${root}. ` +
      'Run prove before finish, or install Enzyme and its adapter again for this run.',
  );
}

/** Compares the files that one runner's command runs. */
class PackageProof {
  readonly components = new Components();
  private hasPassed = false;

  constructor(
    private readonly lab: Lab,
    private readonly base: Base,
    private readonly helpers: Changes['helpers'],
    private readonly cwd: string,
  ) {}

  async *prove(pairs: readonly FilePair[]): Steps<FileProof[]> {
    const sides = pairs.map((pair) => ({ pair, ...this.sidesOf(pair) }));
    const before = yield* together(sides.map(({ old }) => survey(old)));
    this.hasPassed ||= before.some(({ tests }) => tests.some(({ status }) => status === 'passed'));
    const error = before.map((one) => one.error ?? one.tests.find((test) => test.error)?.error).find(Boolean);
    if (!this.hasPassed && error !== undefined) {
      throw new UsageError(
        `None of the old tests passes, so there is nothing to compare with: ${errorText(error, this.cwd)}`,
      );
    }
    const after = yield* together(sides.map(({ now }) => survey(now)));
    const none = { tests: [] };
    return yield* together(
      sides.map(({ pair, subjects }, at) =>
        compare(pair.old[0]?.path ?? '', before[at] ?? none, after[at] ?? none, subjects, this.cwd),
      ),
    );
  }

  private sidesOf({ old, now, environment }: FilePair): {
    old: Replayer[];
    now: Replayer[];
    subjects: ReturnType<Components['testedBy']>;
  } {
    const { lab, base, helpers } = this;
    const subjects = [...new Set(old.flatMap((file) => this.components.testedBy(file, environment)))];
    const support = helpers.filter(({ path }) => !isFile(path));
    const overrides = new Map(helpers.filter(({ path }) => isFile(path)).map(({ path, text }) => [path, text]));
    // Where snapshots are kept shows only in the first run, so each run looks them up anew.
    const oldSide = old.map(({ path, text }) => {
      const drafts = (): [Draft] => [{ path, text, snapshots: base.read(lab.snapPathOf(path)) }];
      return new Replayer('old', () => ({ path, drafts: drafts(), support, overrides }), subjects);
    });
    const newSide = now.map((path) => {
      const drafts = (): [Draft] => [
        { path, text: readIfPossible(path) ?? '', snapshots: readIfPossible(lab.snapPathOf(path)) },
      ];
      return new Replayer('new', () => ({ path, drafts: drafts(), support: [] }), subjects);
    });
    return { old: oldSide, now: newSide, subjects };
  }
}

/**
 * Finds what the old tests caught and the new ones miss. Changes none of the user's files.
 * Throws a `UsageError` where the old tests cannot be run at all.
 */
export async function proveChanges(
  { pairs, helpers }: Changes,
  base: Base,
  { cwd, testCommand, onProgress }: ProveSettings,
): Promise<{ files: FileProof[]; notices: string[] }> {
  pairs.forEach(requireEnzyme);
  const packages = [...groupBy(pairs, ({ environment }) => environment.runRoot).values()].map((own) => ({
    own,
    command: runnerCommand((own[0] as FilePair).environment, testCommand),
  }));
  const [files, notices]: [FileProof[], string[]] = [[], []];
  const report = (progress: Progress): void => {
    const part = pairs.length > filesAtOnce ? ` (${files.length} of ${pairs.length} files are done)` : '';
    onProgress?.({ ...progress, phase: progress.phase + part });
  };
  for (const { own, command } of packages) {
    await Lab.use(command, report, async (lab) => {
      const proof = new PackageProof(lab, base, helpers, cwd);
      for (let at = 0; at < own.length; at += filesAtOnce) {
        files.push(...(await lab.complete(proof.prove(own.slice(at, at + filesAtOnce)))));
      }
      notices.push(...proof.components.notices);
    });
  }
  return { files, notices };
}
