import { accessSync, constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSource } from '../syntax/parse.js';
import type { RecordingPlan, Verification } from '../evidence/evidence.js';
import { groupBy } from '../groups.js';
import { portablePath } from '../io/paths.js';
import { readIfPresent } from '../io/read.js';
import { checkChange } from '../io/write.js';
import type { FileConversion } from '../model.js';
import { describeFailure } from '../failure.js';
import type { Progress } from '../run/options.js';
import type { Candidate, Failed } from '../run/visit.js';
import { parseSnapFile } from '../snapshots/snap-file.js';
import type { OwnSnapshots } from './attempt.js';
import { Baseline } from './baseline.js';
import type { Launcher } from './launcher.js';
import { withRecorder } from './recorder.js';
import type { Journal } from './journal.js';
import { readEvidence } from './recording.js';
import { requirePackages, requireWorkingSetup } from './requirements.js';
import { Settlement, type Member, type Steps } from './settle.js';
import { copyPathOf, Stage, type Runs, type Submission } from './stage.js';
import { Trial } from './trial.js';

/** A file with tests that use Enzyme. */
export interface Subject {
  readonly candidate: Candidate;
  readonly plan: RecordingPlan;
  convert(verification: Verification): Promise<FileConversion>;
}

/** Records, converts and checks the files that one runner's command runs. */
export class PackageSession {
  readonly failed: Failed[] = [];
  readonly notices: string[] = [];
  private readonly stage: Stage;

  constructor(
    private readonly launcher: Launcher,
    private readonly journal: Journal,
    private readonly report: (progress: Progress) => void,
  ) {
    this.stage = new Stage(launcher, journal);
  }

  async verify(subjects: readonly Subject[]): Promise<Trial[]> {
    const { adapter, cwd } = this.launcher.command;
    const recorded = subjects.flatMap((subject, recording) => this.toRecord(subject, recording));
    const [first] = recorded;
    if (!first) return [];
    const submissions = recorded.map(({ submission }) => submission);
    const runs = await this.run('Recording', submissions);
    const ownRuns = submissions.map(({ path }) => runs.get(path));
    requireWorkingSetup(ownRuns, first.subject.candidate.environment, adapter.title);

    const trials: Trial[] = [];
    for (const [done, { subject, recording }] of recorded.entries()) {
      this.report({ phase: 'Converting', done, total: recorded.length });
      trials.push(...(await this.open(subject, recording, runs)));
    }
    for (const [environment, own] of groupBy(trials, ({ candidate }) => candidate.environment)) {
      requirePackages(environment, [...new Set(own.flatMap(({ attempt }) => attempt.conversion.packages))]);
    }

    const byPath = new Map(trials.map((trial) => [trial.candidate.path, trial]));
    const members = [...runs].flatMap(([path, run]): Member[] => {
      const trial = byPath.get(path);
      return trial || adapter.sharesProcess ? [{ path, trial, baseline: trial?.baseline ?? new Baseline(run) }] : [];
    });
    const groups = adapter.sharesProcess ? [members] : members.map((member) => [member]);
    await this.inBatches(groups.map((group) => new Settlement(group, cwd).steps()));
    return trials;
  }

  private toRecord(
    subject: Subject,
    recording: number,
  ): { subject: Subject; recording: number; submission: Submission }[] {
    const { path, original } = subject.candidate;
    try {
      checkChange({ path, original, text: original.text }, this.journal.home);
      accessSync(dirname(copyPathOf(path)), constants.W_OK);
      const text = withRecorder({ path, text: original.text }, subject.plan, recording);
      parseSource(text, path);
      const drafts = [{ path, text, snapshots: this.snapshotsOf(path).original?.text }];
      return [{ subject, recording, submission: { path, drafts, support: [] } }];
    } catch (error) {
      this.failed.push({ path, failure: describeFailure(error) });
      return [];
    }
  }

  private snapshotsOf(testPath: string): OwnSnapshots {
    const path = this.stage.snapPathOf(testPath);
    const original = readIfPresent(path);
    return { path, original, file: original && parseSnapFile(original.text, path) };
  }

  private async open({ candidate, plan, convert }: Subject, recording: number, runs: Runs): Promise<Trial[]> {
    const { path } = candidate;
    const { adapter, cwd } = this.launcher.command;
    if (!runs.has(path)) {
      this.notices.push(`${adapter.title} does not run ${portablePath(cwd, path)}, so its tests stay on Enzyme.`);
    }
    try {
      const trial = await Trial.open({
        candidate,
        convert,
        run: runs.get(path) ?? { tests: [], error: `${adapter.title} does not run this file.` },
        snapshots: this.snapshotsOf(path),
        readEvidence: () => readEvidence(join(this.launcher.folder, `recording-${recording}.jsonl`), plan),
      });
      return [trial];
    } catch (error) {
      this.failed.push({ path, failure: describeFailure(error) });
      return [];
    }
  }

  private run(phase: string, submissions: readonly Submission[]): Promise<Runs> {
    const total = submissions.reduce((sum, { drafts }) => sum + drafts.length, 0);
    this.report({ phase, done: 0, total });
    return this.stage.run(submissions, (done) => this.report({ phase, done: Math.min(done, total), total }));
  }

  /** Advances all the work together, with one run for whatever any of it is waiting on. */
  private async inBatches(work: readonly Steps<void>[]): Promise<void> {
    let waiting = work;
    let runs: Runs = new Map();
    for (let round = 1; ; round++) {
      const next = new Map<Steps<void>, readonly Submission[]>();
      for (const steps of waiting) {
        const { done, value } = await steps.next(runs);
        if (!done) next.set(steps, value);
      }
      if (next.size === 0) return;
      waiting = [...next.keys()];
      runs = await this.run(round === 1 ? 'Checking' : `Checking again (run ${round})`, [...next.values()].flat());
    }
  }
}
