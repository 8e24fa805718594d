import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { groupBy, largestGroup } from '../../collections/groups.js';
import { encode, utf8 } from '../../io/encoding.js';
import { portablePath, realPathOf } from '../../io/paths.js';
import { readIfPresent } from '../../io/read.js';
import { writeOutput } from '../../io/write.js';
import type { Progress } from '../../progress.js';
import { readIfPossible } from '../../project/disk.js';
import { snapPathOf } from '../../snapshots/snap-file.js';
import type { RunnerCommand } from './command.js';
import { complete, phases, type DraftRun, type Experiment, type Phase, type Runs, type Steps } from './experiment.js';
import type { FileRun } from './file-run.js';
import { Supervisor } from './supervisor.js';
import { withProbe } from './instrument.js';
import { copyMark, type Journal } from './journal.js';
import { Launcher } from './launcher.js';
import { readLines } from './log-file.js';
import { roundsIn, type Replayed } from '../mutants/replay-plan.js';
import { replayKeyOf } from '../mutants/replay-text.js';

/** A sibling, so that relative imports and mocks resolve alike, with a name that the project's patterns match. */
export function copyPathOf(path: string): string {
  const name = basename(path);
  const prefix = /^(test|spec)[-_]/.exec(name)?.[0] ?? '';
  return join(realPathOf(dirname(path)), prefix + copyMark + name.slice(prefix.length));
}

/** Runs experiments with one package's runner, on copies beside the user's files. The copies last for one run. */
export class Lab {
  /** Where the snapshots of a copy are, in a project that has them in a place of its own choosing. */
  private readonly snapPaths = new Map<string, string>();
  /** The processor time of each file's tests in all runs so far, in milliseconds. */
  readonly spent = new Map<string, number>();
  private readonly starts = new Map<Phase, number>();
  /** The date of the last copies. Jest tells two texts of a file apart by it, and some disks keep only every other second. */
  private date = 0;

  private constructor(
    readonly launcher: Launcher,
    readonly journal: Journal,
    private readonly report?: (progress: Progress) => void,
  ) {}

  /** Gives a lab to some work. However that ends, no runner and no temporary file stays behind. */
  static use<Result>(
    command: RunnerCommand,
    onProgress: ((progress: Progress) => void) | undefined,
    work: (lab: Lab) => Promise<Result>,
  ): Promise<Result> {
    return Supervisor.use(command.cwd, async (supervisor, journal) => {
      const launcher = new Launcher(command, supervisor, journal.scratch);
      const result = await work(new Lab(launcher, journal, onProgress));
      await launcher.close();
      return result;
    });
  }

  /** Where the runner keeps a test file's snapshots, as far as the runs so far have shown. */
  snapPathOf(path: string): string {
    return this.snapPaths.get(copyPathOf(path))?.replace(copyMark, '') ?? snapPathOf(path);
  }

  complete<Result>(steps: Steps<Result>): Promise<Result> {
    return complete(steps, (experiments) => this.run(experiments));
  }

  async run(experiments: readonly Experiment[]): Promise<Runs> {
    const [first] = experiments;
    if (!first) return new Map();
    const paths = new Map(experiments.flatMap(({ drafts }) => drafts.map(({ path }) => [copyPathOf(path), path])));
    const originals = new Map(
      experiments.flatMap(({ path, drafts }) => drafts.map((draft) => [copyPathOf(draft.path), path])),
    );
    const [{ phase: commonest } = first] = largestGroup(experiments, ({ phase }) => phase);
    const start = (this.starts.get(commonest) ?? 0) + 1;
    this.starts.set(commonest, start);
    const phase = start > 1 ? `${commonest} again (run ${start})` : commonest;
    // A replayed file can take minutes, so there the runs of its tests are counted.
    const rounds = experiments.reduce((sum, { replay }) => sum + (replay ? roundsIn(replay) : 0), 0);
    const onProgress = (files: number, tests: number, slow?: string): void =>
      this.report?.({
        ...(rounds > 0
          ? { phase, done: Math.min(tests, rounds), total: rounds, unit: 'test runs' }
          : { phase, done: Math.min(files, paths.size), total: paths.size }),
        slowFile: slow && portablePath(this.launcher.command.cwd, originals.get(slow) ?? slow),
      });
    onProgress(0, 0);
    this.date = Math.max(Date.now(), this.date + 2000);
    const began = performance.now();
    try {
      for (const experiment of experiments) this.put(experiment);
      const overrides = new Map(experiments.flatMap((experiment) => [...(experiment.overrides ?? [])]));
      const runs = await this.launcher.run({
        copies: Object.fromEntries(groupBy(originals.keys(), (copy) => realPathOf(originals.get(copy) ?? copy))),
        overrides: new Map([...overrides].map(([path, text]) => [realPathOf(path), bytesFor(path, text)])),
        isBaseline: phases.indexOf(first.phase) < phases.indexOf('Checking'),
        isReplay: first.replay !== undefined,
        elsewhere: first.elsewhere,
        waitsForTimers: first.waitsForTimers,
        snapshotFolders: [...new Set([...paths.keys()].map((copy) => dirname(this.snapPathOfCopy(copy))))],
        onProgress,
      });
      return new Map(
        Array.from(runs, ([ran, run]): [string, DraftRun] => {
          const path = paths.get(ran);
          if (path === undefined) return [ran, run];
          const original = originals.get(ran) ?? path;
          this.spent.set(original, (this.spent.get(original) ?? 0) + (run.time ?? 0));
          const replayed = first.replay && readLines<Replayed>(`${this.replayPathOf(path)}.jsonl`).lines;
          return [path, { ...run, snapshots: this.takeSnapshots(ran, run), replayed }];
        }),
      );
    } finally {
      this.journal.clear();
      const seconds = ((performance.now() - began) / 1000).toFixed(1);
      if (process.env.ENZYME_TO_RTL_DEBUG)
        console.error(
          `[${process.uptime().toFixed(0)} s] ${phase}: ${paths.size} files, ${rounds} rounds, ${seconds} s`,
        );
    }
  }

  private replayPathOf(path: string): string {
    return join(this.launcher.folder, replayKeyOf(path));
  }

  private snapPathOfCopy(copy: string): string {
    return this.snapPaths.get(copy) ?? snapPathOf(copy);
  }

  private takeSnapshots(copy: string, { snapPath }: FileRun): string | undefined {
    const isElsewhere = snapPath !== undefined && join(snapPath) !== this.snapPathOfCopy(copy);
    if (isElsewhere && basename(snapPath).includes(copyMark)) {
      this.snapPaths.set(copy, join(snapPath));
      this.journal.announce(snapPath);
    }
    return readIfPossible(this.snapPathOfCopy(copy));
  }

  private put({ path: original, drafts, support, replay }: Experiment): void {
    const { probe } = this.launcher.command.adapter;
    for (const { path, text } of support.filter((file) => !fs.existsSync(file.path))) {
      this.journal.announce(realPathOf(path), text);
      writeOutput(path, text);
    }
    for (const { path, text, snapshots } of drafts) {
      const copy = copyPathOf(path);
      const snapPath = this.snapPathOfCopy(copy);
      this.journal.announce(copy);
      this.journal.announce(snapPath);
      if (replay) {
        fs.writeFileSync(`${this.replayPathOf(path)}.json`, JSON.stringify(replay));
        fs.writeFileSync(`${this.replayPathOf(path)}.jsonl`, '');
      }
      writeAnew(copy, bytesFor(original, withProbe({ path, text }, probe && join(this.launcher.folder, probe))));
      fs.utimesSync(copy, new Date(this.date), new Date(this.date));
      if (snapshots !== undefined) writeAnew(snapPath, bytesFor(this.snapPathOf(original), snapshots));
    }
  }
}

/** A text as it would be written to the user's file. The runner may read those bytes otherwise than we do. */
const bytesFor = (path: string, text: string): Buffer => encode(text, readIfPresent(path)?.encoding ?? utf8);

/** Never writes through a link that has the name. */
function writeAnew(path: string, bytes: Buffer): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.rmSync(path, { force: true });
  fs.writeFileSync(path, bytes, { flag: 'wx' });
}
