import type { Inquiry } from '../../../model/tree.js';
import type { RecordingLine, Sighting } from '../../runner/events.js';
import log = require('../log.cjs');
import glimpses = require('./glimpses.cjs');
import observer = require('./observe.cjs');
import renderForReal = require('./real-render.cjs');
import spyTargetOf = require('./spy-targets.cjs');
import keeping = require('./subject.cjs');
import vary = require('./vary.cjs');

type Seen = typeof observer.unknown;
type Home = Parameters<typeof renderForReal>[1];
type Tree = Seen['tree'];
type Subject = NonNullable<ReturnType<typeof keeping.subjectOf>>;

interface Running {
  /** Held until the test ends, since its hooks run before its body says which test it is. */
  readonly sightings: Sighting[];
  readonly visits: Map<number, number>;
  readonly branches: Set<number>;
  readonly strings: [number, string][];
  /** How many of its shallow trees are to be rendered for real. */
  reals: number;
  recording?: number;
  index?: number;
}

interface RealJob {
  readonly recording: number;
  readonly real: number;
  readonly file: string;
  /** The positions of the nodes that wrappers held. */
  readonly held: Set<number>;
}

/** How often one site is recorded in one test. */
const mostVisits = 500;
const longestString = 200;
/** How many shallow trees of one test are rendered for real, and for how many milliseconds of processor time in one file. */
const mostReals = 8;
const longestReals = 60_000;
/** The search at the end of a test counts towards its time limit. */
const longestInTest = 1000;

const treeIds = new WeakMap<object, string>();
const realsByRoot = new WeakMap<object, Map<string, RealJob>>();
const origins = new WeakMap<object, number>();
const written = new Set<string>();
/** The shallow trees to render for real once the tests are over. */
const reals = new Map<Tree, RealJob>();
/** The components to render with one value changed, by their tree, their place in it and that value. */
const subjects = new Map<string, { recording: number; variation: number; file: string; subject: Subject }>();
/** The components that wrappers and snapshots held, each with its name. */
const components = new Map<unknown, { recording: number; name: string; file: string; outer?: unknown }>();
/** The processor time that the search has taken for each recording. */
const spent = new Map<number, number>();
/** What has been searched already. */
const searched = new WeakSet<object>();
/** For each recording, what its real renders need from the project. */
const homes = new Map<number, Omit<Home, 'file'>>();
/** The latest test's file, from which packages are found. */
let file = '';
let running: Running | undefined;
/** The wrapper that is being handed to a polling helper. */
let polled: [site: number, wrapper: unknown] | undefined;
/** The component whose `setState` is being called. */
let beforeSetState: Subject | undefined;

/** Names a tree by its content, and writes it to the recording the first time. */
function treeId(recording: number, { tree }: Seen): string {
  const id = treeIds.get(tree) ?? log.digest(tree.roots);
  treeIds.set(tree, id);
  if (!written.has(`${recording} ${id}`)) {
    log.record(recording, [{ tree: id, roots: tree.roots }]);
    glimpses.note(recording, tree.nodes);
  }
  written.add(`${recording} ${id}`);
  return id;
}

/** A shallow root gives new nodes each time that it is asked, so its trees are told apart by their content. */
function realOf(recording: number, seen: Seen): number | undefined {
  const { tree } = seen;
  if (!tree.shallow || !tree.nodes.some(({ kind }) => kind === 'component')) return undefined;
  const known = realsByRoot.get(tree.shallow.wrapper) ?? new Map<string, RealJob>();
  realsByRoot.set(tree.shallow.wrapper, known);
  const id = treeId(recording, seen);
  if (!known.has(id) && (!running || running.reals++ < mostReals)) {
    const job = { recording, real: reals.size, file, held: new Set<number>() };
    known.set(id, job);
    reals.set(tree, job);
  }
  for (const at of seen.nodes) known.get(id)?.held.add(at);
  return known.get(id)?.real;
}

function inquire(recording: number, value: unknown, seen: Seen, inquiries: readonly Inquiry[]): Partial<Sighting> {
  const wrapper = value as Subject['wrapper'];
  if (inquiries.length === 0 || !('getNodesInternal' in wrapper)) return {};
  const varied = inquiries.flatMap((inquiry) => {
    if (inquiry === 'stateSet' && beforeSetState) beforeSetState.next = keeping.stateOf(wrapper);
    const isVaried = !['instance', 'snapshot', 'stateSet'].includes(inquiry);
    const subject = isVaried ? keeping.subjectOf(wrapper, seen, inquiry) : undefined;
    if (inquiry === 'setState') beforeSetState = subject;
    if (!subject) return [];
    const value = inquiry === 'setState' ? subjects.size : inquiry.includes('handler:') || String(subject.value);
    const key = `${recording} ${treeId(recording, seen)} ${seen.nodes.join()} ${inquiry} ${value}`;
    if (!subjects.has(key)) subjects.set(key, { recording, variation: subjects.size, file, subject });
    return [[inquiry, subjects.get(key)?.variation]];
  });
  const methods = inquiries.includes('instance') ? keeping.methodsOf(wrapper, seen) : undefined;
  return { varied: varied.length > 0 ? Object.fromEntries(varied) : undefined, methods };
}

/** The type of `withRouter(Cart)` around a `Cart`. It took the function when its module loaded, so no spy on that is called. */
function outerOf({ nodes, origins }: Tree, at: number): unknown {
  const { name, isClass } = nodes[at] ?? {};
  let outer: unknown;
  for (
    let above = at - 1;
    nodes[above]?.kind === 'component' && nodes[above]?.children[0] === nodes[above + 1];
    above--
  )
    if (!isClass && nodes[above]?.name.includes(`(${name})`)) outer = origins[above]?.type;
  return outer;
}

function sight(recording: number, site: number, value: unknown, inquiries: readonly Inquiry[], isLate?: true): void {
  const visits = running?.visits.get(site) ?? 0;
  if (typeof value === 'string' && value.length <= longestString && running && running.strings.length < mostVisits)
    running.strings.push([site, value]);
  let seen = visits > mostVisits ? undefined : observer.observe(value);
  if (!seen) return;
  if (visits === mostVisits) seen = observer.unknown;
  const { nodes, partial } = seen;
  // A selection of Cheerio's need not come from Enzyme.
  if ('getNodesInternal' in Object(value) && !origins.has(value as object)) {
    origins.set(value as object, site);
    void glimpses.watch(value as object, recording, homeOf(recording, file));
  }
  const origin = origins.get(value as object);
  for (const at of inquiries.includes('snapshot') ? seen.tree.nodes.keys() : nodes.slice(0, 1)) {
    const { kind, name = '' } = seen.tree.nodes[at] ?? {};
    if (kind === 'component')
      components.set(seen.tree.origins[at]?.type, { recording, name, file, outer: outerOf(seen.tree, at) });
  }
  const sighting = {
    ...{ site, origin, tree: treeId(recording, seen), nodes, partial, real: realOf(recording, seen) },
    isLate,
    ...inquire(recording, value, seen, inquiries),
  };
  if (running && (running.recording ??= recording) === recording) {
    running.visits.set(site, visits + 1);
    running.sightings.push(sighting);
  } else log.record(recording, [sighting]);
}

/** Records what a polling helper gave, or else the wrapper that it polled, before the test goes on. */
async function afterPoll(recording: number, site: number, promise: unknown): Promise<void> {
  const [own, test] = [polled, running];
  polled = undefined;
  let isLate: true | undefined;
  void Promise.resolve()
    .then()
    .then()
    .then()
    .then(() => (isLate = true));
  try {
    const found = await promise;
    const [at, wrapper] = own ?? [site, found];
    if (running === test) sight(recording, at, wrapper, [], isLate);
  } catch {
    // The test gets the same error.
  }
}

/** What the instrumented copy of a test file calls. */
const recorder = {
  site<Value>(recording: number, site: number, value: Value, inquiries: readonly Inquiry[] = []): Value {
    if (inquiries.includes('polled')) polled = [site, value];
    else if (inquiries.includes('polls')) void afterPoll(recording, site, value);
    else sight(recording, site, value, inquiries);
    return value;
  },
  home(recording: number, home: Omit<Home, 'file'>): void {
    homes.set(recording, home);
  },
  /** A test's function that searches when it has run, before any hook undoes its mocks. One that takes `done` cannot wait. */
  searching(body: (...args: unknown[]) => unknown): unknown {
    function test(this: unknown, ...args: unknown[]): unknown {
      const result = body.apply(this, args);
      const takesDone = typeof args[body.length - 1] === 'function';
      return takesDone ? result : Promise.resolve(result).then(() => search(longestInTest));
    }
    return Object.defineProperty(test, 'length', { value: body.length });
  },
  branch(branch: number): void {
    running?.branches.add(branch);
  },
  test(recording: number, index: number): void {
    if (running) Object.assign(running, { recording, index });
  },
};

function startTest(path: string): void {
  file = path;
  running = { sightings: [], visits: new Map(), branches: new Set(), strings: [], reals: 0 };
}

/** Writes what the running test has shown, and gives its index if its body was reached. */
function endTest(): number | undefined {
  const { sightings = [], branches = [], strings = [], recording, index } = running ?? {};
  running = undefined;
  if (recording !== undefined && index !== undefined) {
    const lines = sightings.map((sighting): RecordingLine => ({ ...sighting, test: index }));
    log.record(recording, [...lines, { test: index, branches: [...branches], strings }]);
  }
  return index;
}

const homeOf = (recording: number, own: string): Home => ({
  ...{ file: own || file, router: 'react-router-dom', sources: [], packages: [] },
  ...homes.get(recording),
});

/** Renders the shallow trees for real, and then the variations, for so many milliseconds at most. */
async function search(most: number): Promise<void> {
  const jobs = [
    ...Array.from(reals, ([tree, job]) => ({
      job,
      async run(home: Home): Promise<[number, RecordingLine | undefined]> {
        const { milliseconds, ...result } = await renderForReal(tree, home, job.held);
        for (const [at, { name }] of tree.nodes.entries())
          if (result.stubs?.includes(name)) components.set(tree.origins[at]?.type, { ...job, name });
        return [milliseconds, { real: job.real, ...result }];
      },
    })),
    ...Array.from(subjects.values(), (job) => ({
      job,
      async run(home: Home): Promise<[number, RecordingLine | undefined]> {
        const { milliseconds, result } = await vary(job.subject, home);
        return [milliseconds, result && { variation: job.variation, ...result }];
      },
    })),
  ];
  let left = most;
  for (const { job, run } of jobs) {
    const before = spent.get(job.recording) ?? 0;
    if (searched.has(job) || before > longestReals || left <= 0) continue;
    searched.add(job);
    const [milliseconds, line] = await run(homeOf(job.recording, job.file));
    spent.set(job.recording, before + milliseconds);
    left -= milliseconds;
    if (line) log.record(job.recording, [line]);
  }
}

/** Does all the searching that is left. This comes after all tests, so that it can change the result of none. */
async function finish(): Promise<void> {
  await search(Infinity);
  for await (const [type, unseen] of glimpses.renderUnseen()) components.set(type, unseen);
  for (const [type, { recording, name, file: own, outer }] of log.settings.sharesProcess ? [] : components)
    log.record(recording, [
      {
        component: name,
        namesake: observer.namesakeOf(type, name),
        spy: await spyTargetOf(outer ?? type, name, homeOf(recording, own)),
      },
    ]);
  for (const all of [reals, subjects, components]) all.clear();
}

export = { recorder, startTest, endTest, finish };
