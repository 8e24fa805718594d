// Declares a file's tests once for each round of a plan. Errors are caught and logged here, which is much cheaper than
// the runner's reporting, and lets a round that earlier results have made needless do nothing.
import type { Replayed, ReplayPlan, Series } from '../mutants/replay-plan.js';
import page = require('./recording/body.cjs');
import counters = require('./recording/counters.cjs');
import crashedShallowly = require('./crashes.cjs');
import declarers = require('./declarers.cjs');
import watchLeftovers = require('./recording/leftovers.cjs');
import log = require('./log.cjs');
import stashes = require('./recording/stash.cjs');
import switches = require('./switches.cjs');
import takeErrors = require('./take-errors.cjs');

type Hook = (body: (this: { currentTest?: { fullTitle(): string } }) => void) => void;

type Body = (imported: object) => void;

/** The part of `expect`'s state that a round has to touch. */
interface ExpectState {
  currentTestName?: string;
  readonly suppressedErrors?: unknown[];
  readonly snapshotState?: { readonly _counters?: { clear(): void } } & Parameters<typeof counters.forgiveIn>[0];
}

interface Runner {
  readonly api: Record<'describe' | 'it', (title: string, body: () => void) => void> &
    Record<'beforeAll' | 'afterAll' | 'beforeEach', Hook>;
  /** It rejects hooks in a suite without tests. */
  readonly needsTests?: boolean;
  /** An error that nothing catches fails a test, and the next one may start while its body still runs. */
  readonly abandonsTests?: boolean;
  state(): ExpectState;
  clearMocks(): void;
  shortenQueryErrors?(): void;
}

/** How far a series has come. */
interface SeriesProgress {
  readonly at: number;
  readonly series: Series;
  /** The switches that it may still try. None once the test has failed without a switch. */
  open: number[];
  steps: number;
  milliseconds: number;
  /** The switch under which it has failed last, since its last control. */
  caught?: number;
  readonly failures: Set<number | undefined>;
  /** The switch of its last try, where that is to be repeated. */
  doubted?: number;
  hasRepeated?: boolean;
}

interface Result {
  readonly test: string;
  readonly occurrence: number;
  unfinished: number;
  error?: string;
  isShallowCrash?: boolean;
  page?: string;
  seen?: Pick<typeof switches.state, 'reached' | 'calls' | 'steps'>;
}

const endless = /Maximum update depth|Maximum call stack|Too many re-renders/;
const textOf = (error: unknown): string => String((error as Error | undefined)?.message ?? error).slice(0, 600);

// The real ones, whatever a test does to the globals.
const { setTimeout, clearTimeout } = log.load('timers') as typeof globalThis;
const { performance } = log.load('perf_hooks') as typeof globalThis;
const now = performance.now.bind(performance);

function forAtMost(milliseconds: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    void work.then(resolve).then(() => clearTimeout(timer));
  });
}

function replay(runner: Runner, key: string, imported: object, [first, second]: readonly [Body, Body?]): void {
  const { describe, it, beforeAll, afterAll, beforeEach } = runner.api;
  const plan = log.read(`${key}.json`) as ReplayPlan;
  // Jest runs a file again when its worker dies.
  log.forgetReplayed(key);
  // No one reads the markup in an error of Testing Library's, which takes long to print.
  if (!log.settings.isBaseline) process.env.DEBUG_PRINT_LIMIT = '0';
  if (plan.hasQueries) runner.shortenQueryErrors?.();
  const given = declarers.interceptedAll(imported);
  const occurrences = new Map<string, number>();
  const newStash = stashes();
  /** The switches under which one test has failed twice. */
  const certain = new Set<number | undefined>();
  /** The switches that seem to have been caught. */
  const settled = new Set<number | undefined>();
  const isWatched = (id: number): boolean => plan.ranges.some(([from, to]) => id >= from && id < to);

  function addRound(role: Replayed['role'], progress?: SeriesProgress, fixed?: number): void {
    const tests = progress && [...progress.series.earlier, progress.series.test];
    const leader = progresses[progress?.series.follows ?? -1];
    const [body = first, prefix = ''] = leader ? [second] : [first, plan.oldPrefix];
    const results: Result[] = [];
    /** What happens outside the tests counts for each of them. */
    const outside: Result = { test: '', occurrence: 0, unfinished: 0 };
    const declared = new Set<number>();
    const stash = newStash();
    let [isOn, active, current] = [false, fixed, undefined as Result | undefined];
    let [clearUp, handBack, startedAt] = [(): void => undefined, (): void => undefined, 0];
    const isBroken = role === 'try' || role === 'repeat';
    const round = { tests, size: 0, bodies: [], declare, run };
    const mostSteps = (): number => 5000 + 20 * (progress?.steps || 1e5);

    function run(work: () => unknown, isForAll: boolean): unknown {
      const result = isForAll ? outside : current;
      if (!isOn || !result) return undefined;
      const end = (...errors: unknown[]): void => {
        for (const error of [...(runner.state().suppressedErrors?.splice(0) ?? []), ...errors]) {
          result.isShallowCrash ??= isBroken && crashedShallowly(error, plan.subjects);
          result.error ??= textOf(error);
        }
        result.unfinished--;
        // After the test's own body, and after each of its hooks.
        if (progress?.series.watchesPage)
          result.page = log.digest([result.page, counters.withoutCounters(page.markup())]);
      };
      result.unfinished++;
      try {
        const value = work() as PromiseLike<unknown> | undefined;
        if (typeof value?.then === 'function') {
          const ended = Promise.resolve(value).then(() => end(), end);
          // Testing Library waits for a second before it fails.
          return progress && isBroken ? forAtMost(2500 + 10 * progress.milliseconds, ended) : ended;
        }
        end();
        return typeof value === 'function' ? value : undefined;
      } catch (error) {
        return end(error);
      }
    }

    function declare(work: () => unknown): unknown {
      const [isOutermost, { size }] = [!isOn, round];
      isOn = true;
      if (isOutermost) switches.reset(role === 'control' ? undefined : fixed, mostSteps());
      try {
        return isOutermost ? stash.keepFrom(work) : work();
      } catch (error) {
        return void (outside.error ??= textOf(error));
      } finally {
        for (const id of switches.state.reached) declared.add(id);
        if (isOutermost) switches.reset();
        isOn = !isOutermost;
        if (round.size === size && (outside.error !== undefined || (runner.needsTests && tests))) {
          it(`(filler ${round.size++})`, () => undefined);
        }
      }
    }

    function start(): void {
      if (role === 'try' && progress) {
        progress.doubted = undefined;
        if (leader) progress.open = progress.open.filter((id) => leader.failures.has(id));
        const at = fixed === undefined ? 0 : progress.open.indexOf(fixed);
        [active] = at < 0 ? [] : progress.open.splice(at, 1);
        if (settled.has(active) && progress.series.spare?.includes(active ?? -1)) active = undefined;
      } else active = role === 'repeat' ? progress?.doubted : progress?.caught;
      isOn = role === 'opening' || role === 'reopening' || active !== undefined;
      if (!isOn) return;
      if (progress)
        log.replayed(key, [
          { role, test: progress.series.test, series: progress.at, switch: active, status: 'started' },
        ]);
      [clearUp, startedAt] = [watchLeftovers(), now()];
      stash.putBack();
      if (isBroken && runner.abandonsTests)
        handBack = takeErrors((error) => ((current ?? outside).error ??= textOf(error)));
      if (progress) runner.clearMocks();
      runner.state().snapshotState?._counters?.clear();
      if (progress) counters.forgiveIn(runner.state().snapshotState);
      switches.reset(role === 'control' ? undefined : active, mostSteps());
    }

    function closeTest(): void {
      (results.at(-1) ?? outside).seen = { ...switches.state };
      switches.reset(switches.state.active, mostSteps());
    }

    function startTest(name: string): void {
      const test = declarers.plainName(name);
      const occurrence = occurrences.get(test) ?? 0;
      occurrences.set(test, occurrence + 1);
      current = isOn && (tests?.includes(test) ?? true) ? { test, occurrence, unfinished: 0 } : undefined;
      if (!current) return;
      closeTest();
      results.push(current);
    }

    function lineOf({ unfinished, error = outside.error, seen, ...rest }: Result): Replayed {
      const isEndless =
        unfinished + outside.unfinished > 0 || (seen?.steps ?? 0) > mostSteps() || endless.test(error ?? '');
      const status = isEndless ? 'endless' : error === undefined ? 'passed' : 'failed';
      const line = { ...rest, role, series: progress?.at, switch: active, status, error } as const;
      if (role !== 'opening') return line;
      const reached = new Set([...declared, ...(outside.seen?.reached ?? []), ...(seen?.reached ?? [])]);
      return { ...line, reached: [...reached].filter(isWatched), calls: seen?.calls };
    }

    function finish(): void {
      round.bodies.length = 0;
      if (!isOn) return;
      closeTest();
      switches.reset();
      isOn = false;
      if (progress) clearUp();
      handBack();
      if (!progress) return log.replayed(key, results.map(lineOf));

      // What the earlier tests did is part of what this one checks.
      const own = results.filter(({ test }) => test === progress.series.test);
      for (const { seen } of results) for (const id of seen?.reached ?? []) declared.add(id);
      const missing = {
        ...outside,
        test: progress.series.test,
        occurrence: -1,
        error: outside.error ?? 'It did not run.',
      };
      const lines = (own.length > 0 ? own : [missing]).map(lineOf);
      log.replayed(key, lines);
      const passed = lines.every(({ status }) => status === 'passed');
      if (role === 'opening') {
        const reached = new Set(lines.flatMap((line) => line.reached ?? []));
        progress.milliseconds = now() - startedAt;
        progress.steps = results.reduce((sum, { seen }) => sum + (seen?.steps ?? 0), 1);
        progress.open = passed ? progress.series.switches.filter((id) => reached.has(id)) : [];
      } else if (!isBroken) {
        progress.caught = undefined;
        if (!passed) progress.open = [];
      } else if (lines.some(({ status }) => status === 'failed')) {
        progress.caught = active;
        progress.failures.add(active);
        const isLost = plan.locators?.includes(active ?? -1) && lines.some(({ error }) => error?.includes('0 found'));
        if (!isLost && !lines.some(({ isShallowCrash }) => isShallowCrash)) settled.add(active);
        if (plan.repeats === 'all' || !progress.hasRepeated || !certain.has(active)) progress.doubted = active;
        if (role !== 'repeat') return;
        progress.hasRepeated = true;
        certain.add(active);
      }
    }

    // Suites without a title leave the names of tests, and so the keys of their snapshots, nearly as they are.
    describe('', () => {
      beforeAll(start);
      afterAll(finish);
      beforeEach(function () {
        const state = runner.state();
        startTest(this?.currentTest?.fullTitle() ?? state.currentTestName ?? '');
        if (state.currentTestName?.startsWith('  ')) state.currentTestName = state.currentTestName.slice(2);
        if (prefix && state.currentTestName) state.currentTestName = prefix + state.currentTestName;
      });
      describe('', () => void declarers.declareRound(round, () => body(given)));
    });
  }

  const progresses = plan.series.map((series, at): SeriesProgress => ({
    at,
    series,
    open: [],
    failures: new Set(),
    steps: 0,
    milliseconds: 0,
  }));
  if (progresses.length === 0) addRound('opening');
  for (const progress of progresses) {
    addRound('opening', progress);
    if (progress.series.reopens) addRound('reopening', progress);
  }
  for (const progress of progresses) {
    const { switches: all, most, controlsEvery = 1 } = progress.series;
    const tries = all.slice(0, most);
    for (const [at, id] of tries.entries()) {
      const fixed = most === undefined ? id : undefined;
      log.emit({ is: 'declaring' });
      addRound('try', progress, fixed);
      if (plan.repeats !== 'none') addRound('repeat', progress, fixed);
      if ((at + 1) % controlsEvery === 0 || at + 1 === tries.length) addRound('control', progress);
    }
  }
}

/** What a replayed copy of a test file and the instrumented components call. */
export = (runner: () => Runner): object => ({
  switches: switches.switches,
  replay: (key: string, imported: object, ...bodies: [Body, Body?]) => replay(runner(), key, imported, bodies),
});
