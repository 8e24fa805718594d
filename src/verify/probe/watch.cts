import type { RecordingLine, Sighting } from '../events.js';
import assertions = require('./assertions.cjs');
import log = require('./log.cjs');
import observer = require('./observe.cjs');

interface Running {
  readonly file: string;
  readonly name: string;
  readonly assertionsBefore: number;
  /** Held until the test ends, since its hooks run before its body says which test it is. */
  readonly sightings: Sighting[];
  readonly visits: Map<number, number>;
  recording?: number;
  index?: number;
}

/** How often one site is recorded in one test. */
const mostVisits = 500;

const treeIds = new WeakMap<object, string>();
const written = new Set<string>();
let running: Running | undefined;

/** Names a tree by its content, and writes it to the recording the first time. */
function treeId(recording: number, { tree }: typeof observer.unknown): string {
  const id = treeIds.get(tree) ?? log.digest(tree.roots);
  treeIds.set(tree, id);
  if (!written.has(`${recording} ${id}`)) log.record(recording, [{ tree: id, roots: tree.roots }]);
  written.add(`${recording} ${id}`);
  return id;
}

/** What the instrumented copy of a test file calls. */
const recorder = {
  site<Value>(recording: number, site: number, value: Value): Value {
    const visits = running?.visits.get(site) ?? 0;
    let seen = visits > mostVisits ? undefined : observer.observe(value);
    if (!seen) return value;
    if (visits === mostVisits) seen = observer.unknown;
    const sighting = { site, tree: treeId(recording, seen), nodes: seen.nodes, partial: seen.partial };
    if (running && (running.recording ??= recording) === recording) {
      running.visits.set(site, visits + 1);
      running.sightings.push(sighting);
    } else log.record(recording, [sighting]);
    return value;
  },
  test(recording: number, index: number): void {
    if (running) Object.assign(running, { recording, index });
  },
};

Object.defineProperty(globalThis, '__enzymeToRtl', { value: recorder, configurable: true });

function startTest(file: string, name: string, snapPath?: string): void {
  running = { file, name, assertionsBefore: assertions.made(), sightings: [], visits: new Map() };
  log.emit({ is: 'test-start', file, name, snapPath });
}

/** Ends the running test, if there is one, given the assertions that the runner has counted itself. */
function endTest(expectations = 0): void {
  if (!running) return;
  const { file, name, assertionsBefore, sightings, recording, index } = running;
  running = undefined;
  if (recording !== undefined && index !== undefined) {
    const lines = sightings.map((sighting): RecordingLine => ({ ...sighting, test: index }));
    log.record(recording, lines);
  }
  log.emit({ is: 'test-end', file, name, index, assertions: expectations + assertions.made() - assertionsBefore });
}

interface Hooks {
  beforeEach(hook: () => void): void;
  afterEach(hook: () => void): void;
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
function watchTests({ beforeEach, afterEach }: Hooks, stateNow: () => ExpectState): () => void {
  let hooksToCome = 0;
  beforeEach(() => {
    const { testPath, currentTestName, snapshotState } = stateNow();
    hooksToCome = 2;
    startTest(testPath, currentTestName, snapshotState?._snapshotPath ?? snapshotState?.snapshotPath);
  });
  const addHook = (): void =>
    afterEach(() => {
      if (--hooksToCome === 0) endTest(stateNow().assertionCalls);
    });
  addHook();
  return addHook;
}

export = { startTest, endTest, watchTests };
