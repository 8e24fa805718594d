import type { RecordingLine, Sighting } from '../events.js';
import log = require('./log.cjs');
import observer = require('./observe.cjs');

interface Running {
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

function startTest(): void {
  running = { sightings: [], visits: new Map() };
}

/** Writes what the running test has shown, and gives its index if its body was reached. */
function endTest(): number | undefined {
  const { sightings = [], recording, index } = running ?? {};
  running = undefined;
  if (recording !== undefined && index !== undefined) {
    const lines = sightings.map((sighting): RecordingLine => ({ ...sighting, test: index }));
    log.record(recording, lines);
  }
  return index;
}

export = { recorder, startTest, endTest };
