import assertions = require('./assertions.cjs');
import log = require('./log.cjs');
import guard = require('./guard.cjs');
import machine = require('./machine.cjs');
import record = require('./recording/record.cjs');
import settle = require('./settle.cjs');

const { cpuUsage } = process;
const timeSpent = (): number => Math.round(cpuUsage().user / 1000);

let running:
  | { readonly file: string; readonly name: string; readonly assertionsBefore: number; readonly start: number }
  | undefined;

Object.defineProperty(globalThis, '__enzymeToRtl', { value: record.recorder, configurable: true });

/** Says that what runs from now on is a test file's doing. */
function startFile(file: string, isOver?: () => boolean): void {
  if (guard.current()?.file === file) return;
  guard.enter(file, isOver);
  machine(file);
}

function startTest(file: string, name: string, snapPath?: string): void {
  running = { file, name, assertionsBefore: assertions.made(), start: timeSpent() };
  record.startTest(file);
  log.emit({ is: 'test-start', file, name, snapPath });
}

/** Ends the running test, if there is one, given the assertions that the runner has counted itself and the timers that it left. */
function endTest(expectations = 0, timers?: number): void {
  if (!running) return;
  const { file, name, assertionsBefore, start } = running;
  running = undefined;
  const index = record.endTest();
  const made = expectations + assertions.made() - assertionsBefore;
  log.emit({ is: 'test-end', file, name, index, assertions: made, time: timeSpent() - start, timers });
}

interface Hooks {
  beforeEach(hook: () => void): void;
  afterEach(hook: () => Promise<void> | undefined): void;
  afterAll(hook: () => Promise<void>, timeout: number): void;
}

/** The part of `expect`'s state that Jest and Vitest share. */
interface ExpectState {
  readonly testPath: string;
  readonly currentTestName: string;
  readonly assertionCalls: number;
  readonly snapshotState?: { readonly _snapshotPath?: string; readonly snapshotPath?: string };
}

/**
 * Watches a file's tests through the runner's hooks. Call it first in the file, and its result last: runners differ in
 * the order of `afterEach` hooks, and the later of the two ends the test.
 */
function watchTests({ beforeEach, afterEach, afterAll }: Hooks, stateNow: () => ExpectState): () => void {
  let hooksToCome = 0;
  let timersLeft: (() => number[]) | undefined;
  afterAll(record.finish, 300_000);
  beforeEach(() => {
    const { testPath, currentTestName, snapshotState } = stateNow();
    hooksToCome = 2;
    timersLeft?.();
    if (!log.settings.isReplay) timersLeft = settle.watchTimers();
    startTest(testPath, currentTestName, snapshotState?._snapshotPath ?? snapshotState?.snapshotPath);
  });
  const addHook = (): void =>
    afterEach(() => {
      if (--hooksToCome > 0) return undefined;
      const { assertionCalls } = stateNow();
      const { isReplay, waitsForTimers } = log.settings;
      if (isReplay) return void endTest(assertionCalls);
      const timers = timersLeft?.() ?? [];
      const settled = waitsForTimers && timers.length > 0 ? settle.pause(Math.max(...timers) + 1) : settle.reads();
      return settled.then(() => endTest(assertionCalls, timers.length));
    });
  addHook();
  return addHook;
}

export = { startFile, startTest, endTest, watchTests };
