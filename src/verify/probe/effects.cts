// Stands in front of everything in Node that changes a file, starts a process or opens a connection. Node loads this
// first in each of the runner's processes, so that no module holds a way around it. `guard.cts` decides what may happen.
import type * as Hooks from 'node:async_hooks';
import type * as Net from 'node:net';
import log = require('./log.cjs');

type Method = (this: unknown, ...args: unknown[]) => unknown;
type Methods = Record<string, Method | undefined>;

/** Something that code is about to do. */
interface Effect {
  readonly verb: 'write' | 'delete' | 'run' | 'connect to';
  readonly target: string;
}

interface Listener {
  admits(effect: Effect): boolean;
  /** Hears the name that a temporary folder got. */
  made?(path: string): void;
}

/** An effect needs the consent of each of these listeners. */
interface State {
  /** Of the test file that is running. */
  listener?: Listener;
  /** Of the code that started the present chain of promises and callbacks, which may outlast its file. */
  readonly origin: Hooks.AsyncLocalStorage<Listener | undefined>;
  /** While code runs that no test asked for. */
  strict?: Listener;
  readonly servers: Set<Net.Server>;
}

const { AsyncLocalStorage } = log.load('async_hooks') as typeof Hooks;
const fs = log.load('fs') as Methods & { promises: Methods; constants: Record<string, number> };
const { resolve } = log.load('path') as typeof import('node:path');
const { fileURLToPath } = log.load('url') as typeof import('node:url');
const net = log.load('net') as typeof Net;

// Jest evaluates this module again for each test file, but gives them all the same modules of Node's.
const shared = Symbol.for('enzyme-to-rtl.effects');
const isFirst = !(shared in fs);
if (isFirst) Object.defineProperty(fs, shared, { value: { servers: new Set(), origin: new AsyncLocalStorage() } });
const state = Reflect.get(fs, shared) as State;

const listeners = (): Listener[] =>
  [...new Set([state.strict, state.origin.getStore(), state.listener])].filter((each) => each !== undefined);

function refusalOf(effects: readonly Effect[]): Error | undefined {
  const refused = effects.find((effect) => !listeners().every((listener) => listener.admits(effect)));
  const message = refused && `enzyme-to-rtl did not let it ${refused.verb} ${refused.target}`;
  return message ? Object.assign(new Error(message), { code: 'EPERM' }) : undefined;
}

function intercept(
  owner: object,
  name: string,
  handle: (call: () => unknown, args: unknown[], self: unknown) => unknown,
): void {
  const method = (owner as Methods)[name];
  if (!method) return;
  (owner as Methods)[name] = new Proxy(method, {
    apply: (_, self, args: unknown[]) => handle(() => Reflect.apply(method, self, args), args, self),
  });
}

/** A descriptor or a handle has no path, and was asked for when it was opened. */
function onFile(verb: Effect['verb'], file: unknown): Effect[] {
  const { href } = Object(file) as { href?: string };
  if (typeof file === 'string' || ArrayBuffer.isView(file)) return [{ verb, target: resolve(String(file)) }];
  return href?.startsWith('file:') ? [{ verb, target: fileURLToPath(href) }] : [];
}

const { O_WRONLY = 0, O_RDWR = 0, O_CREAT = 0, O_TRUNC = 0 } = fs.constants;
const writes = (flags: unknown): boolean =>
  typeof flags === 'number'
    ? (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)) !== 0
    : typeof flags === 'string' && /[wa+]/.test(flags);

const fileEffects: Readonly<Record<string, (...args: unknown[]) => Effect[]>> = {
  'writeFile appendFile truncate chmod lchmod chown lchown utimes lutimes': (path) => onFile('write', path),
  'copyFile cp link symlink': (_, to) => onFile('write', to),
  'rm rmdir unlink': (path) => onFile('delete', path),
  rename: (from, to) => [...onFile('delete', from), ...onFile('write', to)],
  open: (path, flags) => (writes(flags) ? onFile('write', path) : []),
  mkdir: (path) => onFile('write', path).filter(({ target }) => !log.exists(target)),
  mkdtemp: (start) => onFile('write', `${String(start)}X`),
};

function watchFiles(name: string, effectsOf: (...args: unknown[]) => Effect[]): void {
  const noted = (result: unknown): unknown => {
    if (name === 'mkdtemp' && result) for (const listener of listeners()) listener.made?.(resolve(String(result)));
    return result;
  };
  intercept(fs, `${name}Sync`, (call, args) => {
    const refusal = refusalOf(effectsOf(...args));
    if (refusal) throw refusal;
    return noted(call());
  });
  intercept(fs.promises, name, (call, args) => {
    const refusal = refusalOf(effectsOf(...args));
    return refusal ? Promise.reject(refusal) : (call() as Promise<unknown>).then(noted);
  });
  intercept(fs, name, (call, args) => {
    const [refusal, callback] = [refusalOf(effectsOf(...args)), args.at(-1) as Method];
    if (refusal) return void Promise.resolve().then(() => callback(refusal));
    if (name === 'mkdtemp') args[args.length - 1] = (error: unknown, path: unknown) => callback(error, noted(path));
    return call();
  });
}

function requireProcess(words: readonly unknown[]): void {
  const refusal = refusalOf([{ verb: 'run', target: words.join(' ') }]);
  if (refusal) throw refusal;
}

function watchProcesses(): void {
  const processes = log.load('child_process') as typeof import('node:child_process');
  intercept(processes.ChildProcess.prototype, 'spawn', (call, [options]) => {
    requireProcess((options as { args?: unknown[] }).args ?? []);
    return call();
  });
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    intercept(processes, name, (call, [program, args]) => {
      requireProcess([program, ...(Array.isArray(args) ? (args as unknown[]) : [])]);
      return call();
    });
  }
  // A thread has modules of its own, which nothing watches.
  const threads = log.load('worker_threads') as { Worker: new (...args: unknown[]) => object };
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, args: unknown[], type): object {
      requireProcess(['thread', args[0]]);
      return Reflect.construct(Worker, args, type) as object;
    },
  });
}

/** A server of the test's own has another port in each run. */
function connectionTo(host: unknown, port: unknown): Effect {
  const name = typeof host === 'string' && host !== '' ? host.replace(/^\[|\]$/g, '') : 'localhost';
  const isOwn =
    /^(localhost|127\.[\d.]+|::1?|0\.0\.0\.0)$/.test(name) &&
    [...state.servers].some((server) => (server.address() as Net.AddressInfo | null)?.port === Number(port));
  return { verb: 'connect to', target: isOwn ? 'a server of its own' : `${name}:${String(port)}` };
}

function destinationOf([first, second]: readonly unknown[]): Effect {
  const isPath = typeof first === 'string' && Number.isNaN(Number(first));
  const given = typeof first === 'object' ? first : isPath ? { path: first } : { port: first, host: second };
  const { host, port, path } = Object(given) as Record<string, unknown>;
  return path ? { verb: 'connect to', target: String(path) } : connectionTo(host, port);
}

function watchConnections(): void {
  const destinations = new WeakMap<object, Effect>();
  intercept(net.Server.prototype, 'listen', (call, _, self) => {
    const server = self as Net.Server;
    state.servers.add(server.once('close', () => state.servers.delete(server)));
    return call();
  });
  // Every client of TCP ends up here.
  intercept(net.Socket.prototype, 'connect', (call, args, self) => {
    const [socket, effect] = [self as Net.Socket, destinationOf(args.flat())];
    const refusal = refusalOf([effect]);
    if (!refusal) return destinations.set(socket, effect) && call();
    void Promise.resolve().then(() => socket.destroy(refusal));
    return Object.assign(socket, { connecting: true });
  });
  // A pool may hand one test file the connection that another has opened.
  intercept(net.Socket.prototype, 'write', (call, _, self) => {
    const effect = destinations.get(self as object);
    const refusal = effect && refusalOf([effect]);
    return refusal ? void (self as Net.Socket).destroy(refusal) : call();
  });
  const { Socket } = log.load('dgram') as typeof import('node:dgram');
  for (const name of ['connect', 'send']) {
    intercept(Socket.prototype, name, (call, args) => {
      const at = args.findLastIndex((arg) => typeof arg === 'number');
      const refusal = at < 0 ? undefined : refusalOf([connectionTo(args[at + 1], args[at])]);
      if (refusal) throw refusal;
      return call();
    });
  }
}

/** A request of jsdom's may connect only after its test is over, so it is asked for when it is sent. */
function watchRequests(): void {
  const page = globalThis as { XMLHttpRequest?: { prototype?: object }; location?: { href: string } };
  const request = page.XMLHttpRequest?.prototype;
  if (!request || Reflect.get(request, Symbol.toStringTag) !== 'XMLHttpRequest' || shared in request) return;
  Object.defineProperty(request, shared, { value: true });
  const { URL } = log.load('url') as { URL: typeof globalThis.URL };
  const addresses = new WeakMap<object, string>();
  const isReal = (name: string): boolean => !('_isMockFunction' in Object(Reflect.get(request, name)));
  if (!isReal('open') || !isReal('send')) return;
  intercept(request, 'open', (call, [, address], self) => addresses.set(self as object, String(address)) && call());
  intercept(request, 'send', (call, _, self) => {
    const [address = '', base] = [addresses.get(self as object), page.location?.href];
    const { hostname, port, protocol } = URL.canParse(address, base) ? new URL(address, base) : new URL('about:blank');
    const isRefused = hostname && refusalOf([connectionTo(hostname, port || (protocol === 'https:' ? 443 : 80))]);
    return isRefused ? undefined : call();
  });
}

if (isFirst) {
  for (const [names, effectsOf] of Object.entries(fileEffects))
    for (const name of names.split(' ')) watchFiles(name, effectsOf);
  // Promises that are older than its first use would all share one origin.
  state.origin.enterWith(undefined);
  watchProcesses();
  watchConnections();
  (log.load('module') as { syncBuiltinESMExports?(): void }).syncBuiltinESMExports?.();
}

export = { state, watchRequests };
