import type { TestResult } from '../runner/events.js';
import guard = require('./guard.cjs');
import log = require('./log.cjs');
import record = require('./recording/record.cjs');
import settle = require('./settle.cjs');
import watch = require('./watch.cjs');

interface Runnable {
  readonly type: 'test' | 'hook';
  readonly file?: string;
  readonly parent?: Suite;
  fullTitle(): string;
  retriedTest?(): Runnable | undefined;
}

interface Suite {
  afterAll(hook: (this: { timeout(limit: number): void }) => Promise<void>): void;
  afterEach(hook: () => Promise<void>): void;
  readonly root: boolean;
  readonly file?: string;
  eachTest(visit: (test: Runnable) => void): void;
}

interface Runner {
  readonly suite: Suite;
  readonly currentRunnable?: Runnable & { readonly state?: string };
  uncaught(error: unknown): void;
  on(event: string, listener: (runnable: Runnable, error?: Error) => void): void;
}

function testsIn(suite: Suite | undefined): Runnable[] {
  const tests: Runnable[] = [];
  suite?.eachTest((test) => tests.push(test));
  return tests;
}

/** Mocha retries a copy of a test, and reports the result on that. */
const originalOf = (test: Runnable): Runnable => test.retriedTest?.() ?? test;

/** A broken component may throw from a timer once its test is over, and Mocha would then drop all the other files. */
function forgiveLateErrors(runner: Runner): void {
  const uncaught = runner.uncaught.bind(runner);
  runner.uncaught = (error) => {
    const { type, state } = runner.currentRunnable ?? {};
    if (type === 'test' && !state) uncaught(error);
  };
}

class MochaReporter {
  /** The tests of each file that has not been reported yet. */
  private readonly open = new Map<string, Runnable[]>();
  private readonly results = new Map<Runnable, Omit<TestResult, 'name'>>();
  private current: Runnable | undefined;
  /** A root hook has failed, which ends the run for every file. */
  private aborted = false;

  constructor(runner: Runner) {
    if (log.settings.isReplay) forgiveLateErrors(runner);
    else runner.suite.afterEach(settle.reads);
    runner.suite.afterAll(function () {
      this.timeout(0);
      return record.finish();
    });
    runner.on('start', () => {
      for (const test of testsIn(runner.suite)) {
        if (!this.open.get(test.file ?? '')?.push(test)) this.open.set(test.file ?? '', [test]);
      }
    });
    runner.on('test', (test) => this.start(originalOf(test)));
    runner.on('suite', ({ file, parent }) => {
      watch.endTest();
      watch.startFile(parent ? (file ?? '') : '');
    });
    runner.on('suite end', ({ parent }) => {
      watch.endTest();
      watch.startFile(parent?.root === false ? (parent.file ?? '') : '');
    });
    runner.on('pass', (test) => this.results.set(originalOf(test), { status: 'passed' }));
    runner.on('pending', (test) => this.results.set(originalOf(test), { status: 'skipped' }));
    runner.on('fail', (runnable, error) => this.fail(originalOf(runnable), error?.stack ?? String(error?.message)));
    runner.on('end', () => this.end());
  }

  private start(test: Runnable): void {
    watch.endTest();
    const last = this.current?.file;
    if (last && last !== test.file && this.isDone(last)) this.report(last);
    this.current = test;
    watch.startFile(test.file ?? '');
    watch.startTest(test.file ?? '', test.fullTitle());
  }

  private fail(runnable: Runnable, error: string): void {
    const { type, parent } = runnable;
    const file = this.current?.file ?? runnable.file;
    if (type === 'test' && runnable.file) this.results.set(runnable, { status: 'failed', error });
    else if (parent && !parent.root) {
      // Mocha drops the rest of the suite. The test that has just run shares the blame for a hook that follows it.
      const follows = runnable.fullTitle().includes('"after ');
      for (const test of testsIn(parent)) {
        if (!this.results.has(test) || (follows && test === this.current)) {
          this.results.set(test, { status: 'failed', error });
        }
      }
    } else {
      this.aborted = true;
      if (this.current && file && this.open.has(file)) {
        this.results.set(this.current, { status: 'failed', error });
        if (!this.isDone(file)) log.emit({ is: 'file-error', file, error });
        this.report(file);
      } else console.error(error);
    }
  }

  private end(): void {
    watch.endTest();
    guard.leave();
    for (const file of this.open.keys()) if (!this.aborted || this.isDone(file)) this.report(file);
    if (!this.aborted) log.emit({ is: 'end' });
  }

  private isDone(file: string): boolean {
    return this.open.get(file)?.every((test) => this.results.has(test)) ?? false;
  }

  private report(file: string): void {
    const tests = (this.open.get(file) ?? []).map((test): TestResult => ({
      name: test.fullTitle(),
      status: 'skipped',
      ...this.results.get(test),
    }));
    this.open.delete(file);
    log.emit({ is: 'file-end', file, tests });
  }
}

export = MochaReporter;
