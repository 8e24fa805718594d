// Starting Jest, Babel and jsdom takes longer than most runs. So Node loads this first in each of Jest's processes, and
// they stay for the next run. As in watch mode, each test file still gets an environment and modules of its own.
import fs = require('fs');
import v8 = require('v8');
import vm = require('vm');
import type { RunnerOrder } from '../runner/events.js';
import type { copyMark } from '../runner/journal.js';
import guard = require('./guard.cjs');
import workers = require('./jest-workers.cjs');
import log = require('./log.cjs');
import './installed-files.cjs';
import readOverrides = require('./overrides.cjs');

type Load = (this: unknown, name: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => unknown;
type RunCli = (argv: { readonly _: readonly string[] }, projects: unknown) => Promise<unknown>;
type FarmType = Parameters<typeof workers.kept>[0];

interface Exports {
  readonly runCLI: RunCli;
  readonly Worker?: FarmType;
  readonly default?: FarmType;
}

const mark: typeof copyMark = 'enzyme-to-rtl-copy.';
/** Jest keeps a little of each file that it has run. A process that has grown to so many bytes is not used again. */
const largestHeap = Math.min(v8.getHeapStatistics().heap_size_limit / 4, 700 * 2 ** 20);

// V8 would let garbage grow to several times what a replay holds.
v8.setFlagsFromString('--heap-growing-percent=50');

const orderNow = (): RunnerOrder => log.read('order.json') as RunnerOrder;

function isWorn(): boolean {
  if (process.memoryUsage().heapUsed < largestHeap) return false;
  v8.setFlagsFromString('--expose-gc');
  (vm.runInNewContext('gc') as () => void)();
  return process.memoryUsage().heapUsed > largestHeap;
}

const isWorker = process.argv[1]?.includes('processChild') === true;
let lastFile: string | undefined;

/** Jest gives the file of a worker that has ended to a new one. */
function retireIfWorn(path: string): void {
  const file = `${current?.turn} ${path}`;
  if (isWorker && lastFile !== undefined && lastFile !== file && isWorn()) process.exit(1);
  lastFile = file;
}

let current: RunnerOrder | undefined;
const isRun = new Map<string, boolean>();

function follow(order: RunnerOrder): void {
  if (order.turn === current?.turn) return;
  current = order;
  guard.leave();
  if (!isWorker && isWorn()) log.emit({ is: 'worn' });
  readOverrides();
}

// A listener would not do, since Jest removes them all.
process.emit = new Proxy(process.emit, {
  apply: (emit, self, args: unknown[]): boolean =>
    Boolean(Reflect.apply(emit, self, args)) || (args[0] === 'unhandledRejection' && current?.isLenient === true),
});

// A failed matcher's values go to the main process as JSON, and one that refers to itself, as a DOM node does, ends the worker.
if (isWorker && process.send)
  process.send = new Proxy(process.send, {
    apply(send, self, [message, ...rest]: unknown[]): unknown {
      const json = JSON.stringify(message, (key, value: unknown) => (key === 'failureDetails' ? [] : value));
      return Reflect.apply(send, self, [JSON.parse(json), ...rest]);
    },
  });

// A worker hears of a new run when it reads a test file, which is the first thing that it does with one.
fs.readFileSync = new Proxy(fs.readFileSync, {
  apply(read, self, args: Parameters<typeof fs.readFileSync>): unknown {
    const [path] = args;
    if (typeof path === 'string' && path.includes(mark) && /\.[cm]?[jt]sx?$/.test(path)) {
      follow(orderNow());
      if (guard.current()?.file !== path) guard.leave();
      retireIfWorn(path);
    }
    return read.apply(self, args);
  },
});

async function orderAfter(last: RunnerOrder): Promise<RunnerOrder> {
  log.emit({ is: 'idle' });
  for (;;) {
    const order = orderNow();
    if (order.turn !== last.turn) return order;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** Undoes what a run does to Jest's main process: it writes into the config, and a global set-up sets variables. */
function startAfresh(variables: NodeJS.ProcessEnv): void {
  for (const path of Object.keys(require.cache)) if (!path.includes('node_modules')) delete require.cache[path];
  for (const name of Object.keys(process.env)) if (!(name in variables)) delete process.env[name];
  Object.assign(process.env, variables);
}

/** Those of some copies whose originals the project's own command would run. A copy's name gets past a pattern that ignores one. */
async function runnable(copies: readonly string[], list: (flags: object) => Promise<unknown>): Promise<string[]> {
  const listed = async (flags: object): Promise<string[]> => {
    const { log: print } = console;
    let paths: string[] = [];
    console.log = (json: string): void => void (paths = JSON.parse(json) as string[]);
    await list({ ...flags, listTests: true, json: true }).finally(() => (console.log = print));
    return paths;
  };
  const originalOf = (copy: string): string => copy.replace(mark, '');
  const unknown = copies.map(originalOf).filter((path) => !isRun.has(path));
  // An old file that is gone, or a new one that is split off, can only be held against the config's patterns.
  const absent = unknown.filter((path) => !fs.existsSync(path));
  const found = new Set([
    ...(absent.length < unknown.length ? await listed({ runTestsByPath: false }) : []),
    ...(absent.length > 0 ? await listed({ _: absent }) : []),
  ]);
  for (const path of [...unknown, ...found]) isRun.set(path, found.has(path));
  return copies.filter((copy) => isRun.get(originalOf(copy)));
}

const repeating =
  (runCli: RunCli): RunCli =>
  async (argv, projects) => {
    let order = orderNow();
    const { files } = order;
    // It is some other Jest, which a test or a wrapper has started.
    if (!files.every((file) => argv._.includes(file))) return runCli(argv, projects);
    const others = argv._.filter((word) => !files.includes(word));
    const variables = { ...process.env };
    for (;;) {
      follow(order);
      const chosen = await runnable(order.files, async (flags) => {
        await runCli({ ...argv, _: others, ...flags }, projects);
        startAfresh(variables);
      });
      // Without any path Jest would run everything.
      const result = await runCli({ ...argv, _: chosen.length > 0 ? chosen : [mark] }, projects);
      order = await orderAfter(order);
      if (order.files.length === 0) {
        await workers.end();
        return result;
      }
      startAfresh(variables);
    }
  };

const modules = require('node:module') as { _load: Load };
const load = modules._load;
modules._load = function (name, parent, ...rest): unknown {
  const loaded = load.call(this, name, parent, ...rest) as Exports;
  const isFrom = (folder: string): boolean => parent?.filename?.split(/[\\/]/).includes(folder) ?? false;
  if (name === '@jest/core' && isFrom('jest-cli'))
    return { __esModule: true, ...loaded, runCLI: repeating(loaded.runCLI) };
  if (/(^|[\\/])jest-runner([\\/]build[\\/]index\.js)?$/.test(name)) workers.prefer(loaded.default ?? loaded);
  if (name !== 'jest-worker' || !(isFrom('jest-runner') || isFrom('jest-haste-map'))) return loaded;
  const Farm = workers[isFrom('jest-runner') ? 'kept' : 'onlyAtFirst']((loaded.Worker ?? loaded.default) as FarmType);
  return { __esModule: true, ...loaded, Worker: Farm, default: Farm };
};

follow(orderNow());
