import { accessSync, constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeFailure, type Failure } from '../failure.js';
import { groupBy } from '../collections/groups.js';
import { portablePath } from '../io/paths.js';
import { checkChange } from '../io/write.js';
import type { Progress } from '../progress.js';
import { chooseRenderHelper, providersFileOf } from '../project/providers.js';
import { remembered } from '../collections/remembered.js';
import { parseSource } from '../syntax/parse.js';
import { snapshotsAt, type OwnSnapshots } from './attempt.js';
import { Baseline, isEnzymeLoadError } from './baseline.js';
import { Check, type Member } from './check.js';
import type { InputFile, OpenFile } from './engine.js';
import { errorText, isProbeError } from './runner/error-text.js';
import { allReplays, together, type Experiment, type Phase, type Steps } from './runner/experiment.js';
import { plainName, type FileRun } from './runner/file-run.js';
import type { Handover } from './handover.js';
import type { Judge } from './judges/judge.js';
import { Panel } from './judges/panel.js';
import { copyPathOf, type Lab } from './runner/lab.js';
import { Trial, type RecordedFile } from './trial.js';
import { Components } from './mutants/components.js';
import { withRecorder } from './recording/recorder.js';
import { hasRealTrouble, readEvidence } from './recording/recording.js';
import { requirePackagesOf, requireWorkingSetup } from './runner/requirements.js';

/** A file with tests that use Enzyme. */
export interface TestFile extends InputFile {
  readonly opened: OpenFile;
}

/** So many files are checked side by side. More would share more starts, and an interrupted run would keep less. */
const filesAtOnce = 60;

/** The processor time after which a file gets no further round of judging: so many of its own runs, and at least so long. */
const budget = { runs: 40, leastSeconds: 120 };

const hasFailed = (run: FileRun | undefined): boolean =>
  run !== undefined &&
  !run.interrupted &&
  !isEnzymeLoadError(run) &&
  (run.error !== undefined || run.tests.some(({ status }) => status === 'failed'));

/** A recording run, with the results of a second run for the tests that passed only in that. */
function bestOf(recorded: FileRun, again: FileRun): FileRun {
  if (recorded.tests.length === 0) return again;
  const byName = groupBy(again.tests, ({ name }) => plainName(name));
  const tests = recorded.tests.map((test) => {
    const other = byName.get(plainName(test.name))?.shift();
    return test.status === 'failed' && other?.status === 'passed' ? { ...other, index: test.index } : test;
  });
  return { ...recorded, tests };
}

export interface RunTerms {
  readonly judges: readonly Judge[];
  /** Also find out what someone needs to finish each test that is not plain. */
  readonly handsOver?: boolean;
  readonly onSettled: (trial: Trial, handovers?: readonly Handover[]) => void;
  readonly onProgress?: (progress: Progress) => void;
}

/** Records, converts and checks the files that one runner's command runs. */
export class PackageRun {
  readonly failed: { readonly path: string; readonly failure: Failure }[] = [];
  readonly notices: string[] = [];
  /** The files that did not load with the recorder in them. */
  private readonly unrecorded = new Set<string>();

  /** The files whose evidence is that of a second recording, each with its number. */
  private readonly rerecorded = new Map<string, number>();

  constructor(
    private readonly lab: Lab,
    private readonly terms: RunTerms,
  ) {}

  async verify(files: readonly TestFile[]): Promise<Trial[]> {
    const { adapter } = this.lab.launcher.command;
    const runs = await this.record(files);
    await this.recordAgain(files, runs);
    const trials: Trial[] = [];
    for (const [recording, file] of files.entries()) {
      this.terms.onProgress?.({ phase: 'Converting', done: recording, total: files.length });
      if (!this.failed.some(({ path }) => path === file.path))
        trials.push(...(await this.open(file, this.rerecorded.get(file.path) ?? recording, runs)));
    }
    requirePackagesOf(trials);

    const components = new Components();
    const byPath = new Map(trials.map((trial) => [trial.file.path, trial]));
    const members = [...runs].flatMap(([path, run]): Member[] => {
      const trial = byPath.get(path);
      return trial || adapter.sharesProcess ? [{ path, trial, baseline: trial?.baseline ?? new Baseline(run) }] : [];
    });
    for (const trial of trials.filter(({ file }) => !runs.has(file.path))) this.terms.onSettled(trial);
    // The slowest come first, so that no core is idle while the last of them ends.
    const timeOf = ({ path }: Member): number => runs.get(path)?.time ?? 0;
    const groups = adapter.sharesProcess
      ? [members]
      : members.toSorted((a, b) => timeOf(b) - timeOf(a)).map((member) => [member]);
    const work = groups.map((group) => this.settle(group, components));
    await this.lab.complete(together(work, allReplays, filesAtOnce));
    this.notices.push(...components.notices);
    return trials;
  }

  /** Checks and judges the files that share a process, until what they hold can be written. */
  private async *settle(members: readonly Member[], components: Components): Steps<void> {
    const { cwd } = this.lab.launcher.command;
    const isOverBudget = ({ path, run }: RecordedFile): boolean =>
      (this.lab.spent.get(path) ?? 0) > Math.max(budget.leastSeconds * 1000, budget.runs * (run.time ?? 0));
    const panelOf = remembered(
      (trial: Trial) => new Panel(trial, this.terms.judges, components, () => isOverBudget(trial.file)),
    );
    yield* new Check(members, cwd, (trial) => panelOf(trial).judge()).steps();
    for (const trial of members.flatMap((member) => member.trial ?? [])) {
      const { unrepeatable, wasCutShort } = panelOf(trial);
      const count = [...unrepeatable].filter((index) => trial.attempt.converted.has(index)).length;
      const path = portablePath(cwd, trial.file.path);
      const outcome = 'have the forms that are safe from source. They pass, but were not tried on broken components.';
      if (count > 0)
        this.notices.push(
          `In ${path}, ${count} of the converted tests cannot run twice in one process, and so ${outcome}`,
        );
      if (wasCutShort)
        this.notices.push(
          `${path} took more than ${budget.runs} of its own runs. The tests that were not judged by then ${outcome}`,
        );
      this.terms.onSettled(trial, this.terms.handsOver ? yield* panelOf(trial).handOver() : undefined);
    }
  }

  /** A file in which something fails runs again without the recorder, which must not be why a test is left. */
  private async record(files: readonly TestFile[]): Promise<Map<string, FileRun>> {
    const { adapter, cwd } = this.lab.launcher.command;
    const recordings = files.flatMap((file, recording) => this.experimentOn(file, 'Recording', recording));
    const runs = new Map<string, FileRun>(await this.lab.run(recordings));
    const failing = files.filter(({ path }) => hasFailed(runs.get(path)));
    const second = await this.lab.run(failing.flatMap((file) => this.experimentOn(file, 'Running the old tests')));
    for (const { path } of failing) {
      const [recorded, again] = [runs.get(path), second.get(path)];
      if (!recorded || !again) continue;
      if (again.error !== undefined && isProbeError(again.error)) throw new Error(errorText(again.error, cwd));
      runs.set(path, bestOf(recorded, again));
      if (recorded.tests.length > 0 || again.tests.length === 0) continue;
      this.unrecorded.add(path);
      const error = recorded.error ?? '';
      const why = isProbeError(error) ? 'A bug in enzyme-to-rtl' : 'An error that did not recur';
      const text = errorText(error, cwd).split('\n')[0];
      this.notices.push(
        `${why} kept ${portablePath(cwd, path)} from being recorded, so it is converted from its source and checked: ${text}`,
      );
    }
    const [first] = files;
    if (first && recordings.length > 0) {
      requireWorkingSetup(
        recordings.map(({ path }) => runs.get(path)),
        first.environment,
        adapter.title,
      );
    }
    return runs;
  }

  /**
   * Real renders need a DOM, providers that load, and the mocks of their test. A file that lacked any is recorded again,
   * behind the guard, and searched at the end of each test. That may disturb later tests, so the first run stays the one to
   * compare with.
   */
  private async recordAgain(files: readonly TestFile[], runs: ReadonlyMap<string, FileRun>): Promise<void> {
    const unloadable = new Map<string, string>();
    const lackedProviders = (from: ReadonlyMap<string, FileRun>): TestFile[] =>
      files.filter(({ path }) => from.get(path)?.unloadable?.size);
    const passes = (run: FileRun | undefined): number =>
      run?.tests.filter(({ status }) => status === 'passed').length ?? 0;
    const lacksDom = ({ opened, original }: TestFile): boolean =>
      (opened.withDom?.(original.text) ?? original.text) !== original.text;
    const lackedMocks = ({ opened }: TestFile, recording: number): boolean =>
      opened.plan.setsMocks === true && hasRealTrouble(this.recordingPath(recording));
    const lacking = files.filter((file, recording) => lacksDom(file) || lackedMocks(file, recording));
    let [due, last] = [[...new Set([...lacking, ...lackedProviders(runs)])], runs];
    // A file without a DOM gets as far as its providers only in its second recording.
    for (let round = 1; round <= 2 && due.length > 0; round++) {
      for (const run of last.values())
        for (const [module, trouble] of run.unloadable ?? []) unloadable.set(module, trouble);
      for (const environment of new Set(files.map((file) => file.environment)))
        chooseRenderHelper(environment, [...unloadable.keys()]);
      const numbered = due
        .filter(({ path }) => passes(runs.get(path)) > 0)
        .map((file) => [file, round * files.length + files.indexOf(file)] as const);
      last = await this.lab.run(
        numbered.flatMap(([file, number]) => this.experimentOn(file, 'Recording again', number)),
      );
      for (const [{ path }, number] of numbered)
        if (passes(last.get(path)) >= passes(runs.get(path))) this.rerecorded.set(path, number);
      due = lackedProviders(last);
    }
    const { cwd } = this.lab.launcher.command;
    for (const [module, trouble] of unloadable)
      this.notices.push(
        errorText(`Converted tests do without the provider from ${module}. Loading it in a test ${trouble}`, cwd),
      );
  }

  private experimentOn(
    { path, original, opened, environment }: TestFile,
    phase: Phase,
    recording?: number,
  ): Experiment[] {
    try {
      checkChange({ path, original, text: original.text }, this.lab.journal.home);
      accessSync(dirname(copyPathOf(path)), constants.W_OK);
      const [file, isAgain] = [{ path, text: opened.text }, phase === 'Recording again'];
      const recorded =
        recording === undefined
          ? original.text
          : withRecorder(file, opened.plan, recording, environment, isAgain && opened.plan.setsMocks);
      const text = (isAgain && opened.withDom?.(recorded)) || recorded;
      parseSource(text, path);
      const support = recording === undefined ? [] : providersFileOf(environment);
      return [{ phase, path, drafts: [{ path, text, snapshots: this.snapshotsOf(path).original?.text }], support }];
    } catch (error) {
      this.failed.push({ path, failure: describeFailure(error) });
      return [];
    }
  }

  private recordingPath(recording: number): string {
    return join(this.lab.launcher.folder, `recording-${recording}.jsonl`);
  }

  private snapshotsOf(testPath: string): OwnSnapshots {
    return snapshotsAt(this.lab.snapPathOf(testPath));
  }

  private async open(file: TestFile, recording: number, runs: ReadonlyMap<string, FileRun>): Promise<Trial[]> {
    const { path, opened } = file;
    const { command } = this.lab.launcher;
    const { title } = command.adapter;
    try {
      const trial = await Trial.open({
        ...file,
        run: runs.get(path) ?? { tests: [], error: `${title} does not run this file.` },
        snapshots: this.snapshotsOf(path),
        readEvidence: () =>
          this.unrecorded.has(path)
            ? undefined
            : readEvidence(this.recordingPath(recording), opened.plan, runs.get(path)?.readsMachine),
      });
      // Shared examples are no tests of their own module.
      if (!runs.has(path) && trial.attempt.conversion.tests.length > 0)
        this.notices.push(`${title} does not run ${portablePath(command.cwd, path)}, so its tests stay on Enzyme.`);
      return [trial];
    } catch (error) {
      this.failed.push({ path, failure: describeFailure(error) });
      return [];
    }
  }
}
