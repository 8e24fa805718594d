// Stands between a test file and the runner's `describe`, `it` and hooks, so that a round declares only its own tests.

type Callable = (this: unknown, ...args: unknown[]) => unknown;

/** One declaration of some of a file's tests. */
interface Round {
  /** Undefined for all of them. */
  readonly tests: readonly string[] | undefined;
  /** How many tests have been declared. */
  size: number;
  /** The bodies of its tests and hooks. The runner would keep them, with the trees in their variables, to the end of the file. */
  readonly bodies: Callable[];
  /** Runs the body of a suite. */
  declare(body: () => unknown): unknown;
  /** Runs the body of a test or a hook. */
  run(body: () => unknown, isForAll: boolean): unknown;
}

interface Scope {
  readonly round: Round;
  /** What the names of the tests in it start with. Below a table, that is all that is known of them. */
  readonly prefix: string;
  readonly isInTable: boolean;
}

const suites = 'describe fdescribe xdescribe context xcontext suite'.split(' ');
const tests = 'it fit xit test xtest specify'.split(' ');
const hooksForAll = 'beforeAll afterAll before after suiteSetup suiteTeardown'.split(' ');
const names = [...suites, ...tests, ...hooksForAll, 'beforeEach', 'afterEach', 'setup', 'teardown'];

const globals = globalThis as Record<string, unknown>;
const options = { hasDone: true };
let scope: Scope | undefined;

/** A test's name, whichever runner joined its titles. */
const plainName = (name: string): string =>
  name
    .replace(/\s+/g, ' ')
    .replace(/ >(?= )/g, '')
    .trim();

/** What Mocha's `it(…).timeout(…)` chains on, where nothing is declared. */
const nothing: unknown = new Proxy({}, { get: () => () => nothing });

/** Such a test often asserts in a timer's callback, whose error only the window sees. */
function untilDone(start: (done: (error?: unknown) => void) => unknown): Promise<void> {
  const window = globals.window as Partial<EventTarget> | undefined;
  let listen: (event: object) => void;
  return new Promise<void>((resolve, reject) => {
    listen = (event) => reject(Reflect.get(event, 'error'));
    window?.addEventListener?.('error', listen);
    const done = Object.assign((error?: unknown) => (error ? reject(error) : resolve()), { fail: reject });
    Promise.resolve(start(done)).catch(reject);
  }).finally(() => window?.removeEventListener?.('error', listen));
}

/** A body whose errors go to the round. One that takes `done` becomes one that gives a promise. */
function guarded(given: Callable, { round }: Scope, columns: number, isForAll: boolean): Callable {
  const takesDone = options.hasDone && given.length > columns;
  const at = round.bodies.push(given) - 1;
  return function (...args) {
    const body = round.bodies[at] as Callable;
    const withDone = (): unknown => untilDone((done) => body.call(this, ...args.slice(0, columns), done));
    return round.run(takesDone ? withDone : () => body.apply(this, args), isForAll);
  };
}

function declare(name: string, real: Callable, args: unknown[], columns: number | undefined, outer: Scope): unknown {
  const at = args.findLastIndex((arg) => typeof arg === 'function');
  const body = args[at] as Callable;
  const withBody = (wrapped: Callable): unknown => real(...args.map((arg, index) => (index === at ? wrapped : arg)));
  const isSuite = suites.includes(name);
  if (!isSuite && !tests.includes(name)) return withBody(guarded(body, outer, 0, hooksForAll.includes(name)));

  const [title] = args;
  const isInTable = outer.isInTable || columns !== undefined || typeof title !== 'string';
  const known = outer.isInTable || typeof title !== 'string' ? '' : isInTable ? title.replace(/[%$][^]*/, '') : title;
  const inner = { round: outer.round, prefix: plainName(`${outer.prefix} ${known}`), isInTable };
  const fits = (test: string): boolean =>
    isSuite || isInTable ? test.startsWith(inner.prefix) : test === inner.prefix;
  if (outer.round.tests?.some(fits) === false) return nothing;
  if (!isSuite) outer.round.size++;
  if (at < 1) return real(...args);
  if (!isSuite) return withBody(guarded(body, inner, columns ?? 0, false));
  return withBody(function (...rows) {
    return within(inner, () => body.apply(this, rows));
  });
}

function columnsOf(table: unknown): number {
  return Array.isArray(table) && table.length > 0 && table.every(Array.isArray) ? (table[0] as unknown[]).length : 1;
}

/**
 * Without the rows that the title would show to be another test's. Each row has rounds of its own, so declaring them
 * all in each would take quadratic time.
 */
function rowsFor(title: unknown, table: unknown): unknown {
  const names = scope?.round.tests;
  if (!names || typeof title !== 'string' || /[#$]|%%/.test(title) || !Array.isArray(table) || 'raw' in table)
    return table;
  const shown = title.match(/%[sdifjop]/g)?.length ?? 0;
  const isShownAsItIs = (value: unknown): boolean => Object(value) !== value && /^[\w-]{1,30}$/.test(String(value));
  const hasColumns = table.every(Array.isArray);
  const rows = table.filter((row: unknown) => {
    const values = (hasColumns ? (row as unknown[]) : [row]).slice(0, shown).filter(isShownAsItIs);
    return names.some((test) => values.every((value) => test.includes(String(value))));
  });
  return rows.length > 0 && rows.every(Array.isArray) === hasColumns ? rows : table;
}

function intercepted(name: string, real: Callable, columns?: number): Callable {
  return new Proxy(real, {
    apply: (_, __, args: unknown[]) => (scope ? declare(name, real, args, columns, scope) : real(...args)),
    get(_, key): unknown {
      const value = Reflect.get(real, key) as Callable;
      if (key === 'concurrent') return intercepted(name, real, columns);
      if (typeof value !== 'function' || key in Function.prototype) return value;
      if (key === 'skipIf' || key === 'runIf')
        return (...args: unknown[]) => intercepted(name, value.apply(real, args) as Callable, columns);
      if (key !== 'each' && key !== 'for') return intercepted(name, value, columns);
      return (table: unknown, ...cells: unknown[]) => {
        const declareRows: Callable = (title, ...rest) =>
          (value.call(real, rowsFor(title, table), ...cells) as Callable)(title, ...rest);
        return intercepted(name, declareRows, columnsOf(table));
      };
    },
  });
}

const interceptedAll = (declarers: object): object =>
  Object.fromEntries(Object.entries(declarers).map(([name, real]) => [name, intercepted(name, real as Callable)]));

/** Vitest runs the body of a suite later than its declaration, so each body brings its own scope. */
function within(inner: Scope, body: () => unknown): unknown {
  const outer = scope;
  const present = outer ? [] : names.filter((name) => typeof globals[name] === 'function');
  const real = Object.fromEntries(present.map((name) => [name, globals[name]]));
  Object.assign(globals, interceptedAll(real));
  scope = inner;
  try {
    return inner.round.declare(body);
  } finally {
    scope = outer;
    Object.assign(globals, real);
  }
}

const declareRound = (round: Round, body: () => unknown): unknown =>
  within({ round, prefix: '', isInTable: false }, body);

export = { declareRound, interceptedAll, options, plainName };
