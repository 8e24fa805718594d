import { groupBy } from '../../collections/groups.js';
import { realPathOf } from '../../io/paths.js';
import { remembered } from '../../collections/remembered.js';
import type { DraftRun, Experiment, Steps } from '../runner/experiment.js';
import { plainName, type TestRun } from '../runner/file-run.js';
import { inLanes, pathInLane } from './lanes.js';
import {
  portionsOf,
  roundsIn,
  type HandlerCall,
  type Repeats,
  type Replayed,
  type ReplayPlan,
  type Series,
} from './replay-plan.js';
import { withJointReplay, withReplay } from './replay-text.js';
import type { Mutated } from './sites.js';
import { copyMark } from '../runner/journal.js';

/** What became of a test under one switch. An endless loop or a timeout decides nothing. */
export interface Outcome {
  readonly is: 'caught' | 'missed' | 'undecided';
  readonly error?: string;
  readonly isShallowCrash?: boolean;
  /** Of a miss, where the page was watched: it showed something else than without the switch. */
  readonly changesPage?: boolean;
}

/** What is known of one test. */
export interface TestRecord {
  /** From a run without any switch. */
  reached?: ReadonlySet<number>;
  calls?: readonly HandlerCall[];
  /** What it reached in a run of the whole file. */
  surveyed?: ReadonlySet<number>;
  isFlaky?: boolean;
  /** Why its failures prove nothing. */
  problem?: string;
  readonly outcomes: Map<number, Outcome>;
  /** It has passed with its earlier tests, or else by itself. */
  hasOpened?: boolean;
  needsEarlier?: boolean;
  /** It has passed twice in a row in one process. */
  hasReopened?: boolean;
  /** Switches after which it failed without a switch too, so that the process was spoiled. */
  readonly suspects: Set<number>;
  /** Switches that were tried a second time. */
  readonly confirmed: Set<number>;
}

export type Request = Omit<Series, 'earlier' | 'reopens' | 'controlsEvery' | 'follows' | 'time'>;

/** Few breakages spoil the process, so only once one has is there a control after each. */
const triesPerControl = 8;

/** More rounds than these are declared only once it is known what a test reaches, and that it passes twice if that is in doubt. */
const mostRoundsInDoubt = 200;

const oldPrefix = '(old) ';

const timedOut = /timeout of \d+|timed out|Timeout - /i;

/** The lines of a run, with the failures that only the runner saw, such as an error that nothing caught. */
function linesOf({ replayed = [], tests }: DraftRun): Replayed[] {
  const started = tests.filter(({ status }) => status !== 'skipped');
  const byName = groupBy(started, ({ name }) => plainName(name));
  return replayed.map((line) => {
    const result = line.status === 'passed' ? byName.get(line.test)?.[line.occurrence ?? -1] : undefined;
    if (result?.status !== 'failed') return line;
    const { error = '' } = result;
    return {
      ...line,
      status: timedOut.test(error) ? 'endless' : 'failed',
      error,
      isForeign: !error.includes(copyMark),
    };
  });
}

/** One result for the tests that share a name. The start alone means that the process ended or hung there. */
function worstOf(lines: readonly Replayed[]): Replayed | undefined {
  const ended = lines.filter(({ status }) => status !== 'started');
  const worst = ended.find(({ status }) => status === 'failed') ?? ended.find(({ status }) => status === 'endless');
  return worst ?? ended[0] ?? (lines[0] && { ...lines[0], status: 'endless', error: 'It did not end.' });
}

const failsAgain = ({ error }: Replayed): string => `It fails when it is run again: ${error}`;

/** Runs the tests of one text under the switches of its components, and keeps what it has found out. */
export class Replayer {
  readonly recordOf = remembered((_test: string): TestRecord => ({
    outcomes: new Map(),
    suspects: new Set(),
    confirmed: new Set(),
  }));

  /** `passing` has the tests that pass, in the order in which they run. */
  constructor(
    private readonly side: 'old' | 'new',
    private readonly experiment: () => Omit<Experiment, 'phase'>,
    private readonly subjects: readonly Mutated[],
    private passing: readonly Pick<TestRun, 'name' | 'time'>[] = [],
    private readonly lanes = 1,
  ) {}

  private get order(): string[] {
    return this.passing.map(({ name }) => name);
  }

  /** Runs the whole file once, and gives its results. Undefined where the runner does not take the file. */
  async *survey(): Steps<{ tests: TestRun[]; error?: string } | undefined> {
    const run = yield* this.run({ series: [], repeats: 'none' });
    if (!run) return undefined;
    const lines = groupBy(linesOf(run), ({ test }) => test);
    const tests = [...groupBy(run.tests, ({ name }) => plainName(name))].map(([name, results]): TestRun => {
      const worst = worstOf(lines.get(name) ?? []);
      if (worst?.status === 'passed') this.recordOf(name).surveyed = this.noteOpening(name, lines.get(name) ?? []);
      const isSkipped = results.every(({ status }) => status === 'skipped');
      return {
        name,
        status: worst?.status === 'passed' ? 'passed' : isSkipped ? 'skipped' : 'failed',
        error: worst?.error,
        time: results[0]?.time,
        assertions: results.reduce((sum, { assertions = 0 }) => sum + assertions, 0),
      };
    });
    this.passing = tests.filter(({ status }) => status === 'passed');
    return { tests, error: run.error };
  }

  /** Tries switches on tests, each test in at most so many starts of the runner. A flaky test shows in the repeats. */
  async *attempt(requests: readonly Request[], mostStarts: number, repeats: Repeats = 'none'): Steps<void> {
    const due = (): Series[] => requests.flatMap((request) => this.seriesFor(request) ?? []);
    for (let start = 0; start < mostStarts; start++) {
      const isInDoubt = ({ test, reopens, most }: Series): boolean =>
        reopens === true || (most === undefined && !this.recordOf(test).reached);
      const trials = due()
        .filter((one) => isInDoubt(one) && roundsIn({ series: [one], repeats }) > mostRoundsInDoubt)
        .map((one) => ({ ...one, switches: [] }));
      yield* this.play(trials, repeats);
      yield* this.play(due(), repeats);
    }
  }

  /**
   * Saves the new side a start: in one process, each old test is followed by its new form under the switches that it
   * fails under. What is in any doubt afterwards is left to `attempt`, which has a process for each side.
   */
  async *attemptWith(newSide: Replayer, requests: readonly Request[]): Steps<void> {
    const own = requests.flatMap((request) => {
      const { needsEarlier, suspects } = this.recordOf(request.test);
      return needsEarlier || suspects.size > 0 ? [] : (this.seriesFor(request) ?? []);
    });
    yield* inLanes(portionsOf(own, 'all'), this.lanes, (portion, lane) => this.playWith(newSide, portion, lane));
  }

  private async *playWith(newSide: Replayer, own: readonly Series[], lane: number): Steps<void> {
    const [[old], { drafts, support }] = [this.experiment().drafts, newSide.experiment()];
    const path = pathInLane(old.path, lane);
    const text = withJointReplay({ ...old, path }, drafts[0].text);
    if (text === undefined) return;
    const both = [drafts[0].snapshots, old.snapshots?.replace(/^exports\[`/gm, `$&${oldPrefix}`)];
    const draft = { path, text, snapshots: both.filter(Boolean).join('\n') || undefined };
    const series = [...own, ...own.map((one, follows) => ({ ...one, earlier: [], follows }))];
    const run = yield* this.run({ series, repeats: 'none', oldPrefix, hasQueries: true }, lane, {
      drafts: [draft],
      support,
    });
    const bySeries = groupBy(run ? linesOf(run) : [], (line) => line.series);
    for (const [at, { test }] of series.entries()) {
      const lines = bySeries.get(at) ?? [];
      if (worstOf(lines.filter(({ role }) => role === 'opening'))?.status !== 'passed') continue;
      if (at < own.length) this.note(test, lines);
      else {
        newSide.note(test, lines);
        // React gives each warning once, so the old test may have failed on one that the new test did not get.
        const { outcomes } = newSide.recordOf(test);
        for (const [id, { is }] of outcomes) if (is === 'missed' && old.text.includes('console')) outcomes.delete(id);
      }
    }
  }

  /** Tries again the switches that a test was once seen to catch, without the others that may have caused that. */
  async *confirm(requests: readonly Request[], mostStarts: number): Steps<void> {
    const doubted = requests.map(({ test, switches }) => {
      const { outcomes, confirmed } = this.recordOf(test);
      const open = switches.filter((id) => !confirmed.has(id));
      for (const id of open) {
        outcomes.delete(id);
        confirmed.add(id);
      }
      return { test, switches: open };
    });
    yield* this.attempt(
      doubted.filter(({ switches }) => switches.length > 0),
      mostStarts,
      'all',
    );
  }

  private seriesFor({ test, switches, most, spare, watchesPage }: Request): Series | undefined {
    const { reached, problem, outcomes, needsEarlier, hasReopened, suspects, confirmed } = this.recordOf(test);
    if (problem !== undefined) return undefined;
    const earlier = needsEarlier ? this.order.slice(0, this.order.indexOf(test)) : [];
    // Both are also signs of a test that passes only once in a process, such as one that reads a module's counter.
    const reopens = !hasReopened && (needsEarlier || suspects.size > 0);
    const time = this.passing.find(({ name }) => name === test)?.time;
    if (!reached) return { test, time, watchesPage, earlier, switches, most, reopens, controlsEvery: triesPerControl };
    const open = switches
      .filter((id) => reached.has(id))
      .slice(0, most)
      .filter((id) => !outcomes.has(id));
    open.sort((a, b) => Number(suspects.has(a)) - Number(suspects.has(b)));
    const controlsEvery = open.some((id) => suspects.has(id) || confirmed.has(id)) ? 1 : triesPerControl;
    return open.length > 0
      ? { test, time, watchesPage, earlier, switches: open, spare, reopens, controlsEvery }
      : undefined;
  }

  private play(series: readonly Series[], repeats: Repeats): Steps<void> {
    return inLanes(portionsOf(series, repeats), this.lanes, (portion, lane) => this.playOne(portion, repeats, lane));
  }

  private async *playOne(portion: readonly Series[], repeats: Repeats, lane: number): Steps<void> {
    const run = yield* this.run({ series: portion, repeats }, lane);
    const bySeries = groupBy(run ? linesOf(run) : [], (line) => line.series);
    for (const [at, { test }] of portion.entries()) {
      if (bySeries.size === 0) this.recordOf(test).problem = run?.error ?? 'It did not run.';
      else this.note(test, bySeries.get(at) ?? []);
    }
  }

  private async *run(
    plan: Omit<ReplayPlan, 'ranges'>,
    lane = 0,
    joint?: Pick<Experiment, 'drafts' | 'support'>,
  ): Steps<DraftRun | undefined> {
    const experiment = this.experiment();
    const draft = { ...experiment.drafts[0], path: pathInLane(experiment.drafts[0].path, lane) };
    const files = joint ?? { drafts: [{ ...draft, text: withReplay(draft) }] as const };
    const phase =
      plan.series.length > 0
        ? (`Breaking components under the ${this.side} tests` as const)
        : (`Running the ${this.side} tests` as const);
    const overrides = new Map([
      ...(experiment.overrides ?? []),
      ...this.subjects.map(({ path, text }) => [path, text] as const),
    ]);
    const ranges = this.subjects.map(({ firstId, sites }) => [firstId, firstId + sites.length] as const);
    const subjects = this.subjects.map(({ path }) => realPathOf(path));
    const locators = this.subjects.flatMap(({ sites }) => sites.flatMap(({ id, isLocator }) => (isLocator ? id : [])));
    const runs = yield [
      {
        ...experiment,
        ...files,
        phase,
        overrides,
        replay: { hasQueries: this.side === 'new', ...plan, ranges, subjects, locators },
      },
    ];
    return runs.get(draft.path);
  }

  private noteOpening(test: string, lines: readonly Replayed[]): Set<number> {
    const record = this.recordOf(test);
    const reached = new Set(lines.flatMap((line) => line.reached ?? []));
    // By itself a test may reach less than it did after the others.
    record.reached = new Set([...reached].filter((id) => record.reached?.has(id) ?? true));
    record.calls ??= lines.flatMap((line) => line.calls ?? []);
    return reached;
  }

  private note(test: string, lines: readonly Replayed[]): void {
    const record = this.recordOf(test);
    const openings = lines.filter(({ role }) => role === 'opening');
    const opening = worstOf(openings);
    if (!opening) return;
    if (opening.status !== 'passed') {
      const mayNeedEarlier = !record.needsEarlier && !record.hasOpened && this.order.indexOf(test) > 0;
      if (mayNeedEarlier) record.needsEarlier = true;
      else record.problem = failsAgain(opening);
      return;
    }
    record.hasOpened = true;
    this.noteOpening(test, openings);
    const reopening = worstOf(lines.filter(({ role }) => role === 'reopening'));
    if (reopening?.status === 'passed') record.hasReopened = true;
    else if (reopening) record.problem = failsAgain(reopening);

    for (const [id, own] of groupBy(lines, (line) => line.switch)) {
      const [tried, repeat] = ['try', 'repeat'].map((role) => worstOf(own.filter((line) => line.role === role)));
      if (id === undefined || !tried) continue;
      const next = lines.slice(lines.indexOf(own[0] as Replayed)).find(({ role }) => role === 'control');
      const control = worstOf(lines.filter((line) => line.role === 'control' && line.switch === next?.switch));
      if (repeat?.status === 'passed')
        Object.assign(record, { isFlaky: true, problem: 'It both fails and passes under one change.' });
      // A set-up that fails on warnings does so for the new test too, but React gives each warning only once.
      else if (tried.status !== 'failed' || (tried.isForeign && this.side === 'old'))
        record.outcomes.set(id, {
          is: tried.status === 'passed' ? 'missed' : 'undecided',
          changesPage: tried.page !== opening.page,
        });
      // A failure that only the runner saw has no control.
      else if (control ? control.status === 'passed' : lines.at(-1)?.status !== 'started')
        record.outcomes.set(id, { is: 'caught', error: tried.error, isShallowCrash: tried.isShallowCrash });
      else if (record.suspects.has(id)) record.outcomes.set(id, { is: 'undecided' });
      else record.suspects.add(id);
    }
  }
}
