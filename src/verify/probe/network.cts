import type * as Net from 'node:net';
import log = require('./log.cjs');

type Callable = (this: unknown, ...args: unknown[]) => unknown;

const hosts = new Set<string>();

/** Notes an attempt, and gives whether it may go ahead. */
function admits(host: string): boolean {
  hosts.add(host);
  if (!log.settings.hosts) log.emit({ is: 'connect', host });
  return log.settings.hosts?.includes(host) ?? true;
}

// Every client ends up here. Node's modules outlive a test file, so the connection asks the latest probe.
const { prototype } = (log.load('net') as typeof Net).Socket;
const asking = Symbol.for('enzyme-to-rtl.admits');
if (!(asking in prototype)) {
  prototype.connect = new Proxy(prototype.connect, {
    apply(connect, socket: Net.Socket, args: unknown[]): unknown {
      const [first, second] = args.flat();
      const { host, path } = (typeof first === 'object' ? first : { host: second }) as Record<string, unknown>;
      const name = typeof host === 'string' ? host : 'localhost';
      const isLocalFile = Boolean(path) || (typeof first === 'string' && Number.isNaN(Number(first)));
      if (isLocalFile || (Reflect.get(prototype, asking) as typeof admits)(name)) {
        return Reflect.apply(connect, socket, args);
      }
      void Promise.resolve().then(() => socket.destroy(new Error(`enzyme-to-rtl blocked a connection to ${name}`)));
      return Object.assign(socket, { connecting: true });
    },
  });
}
Reflect.set(prototype, asking, admits);

// A request of jsdom's may connect only after its test is over, so it is noted when it is made.
const request = (globalThis as { XMLHttpRequest?: { prototype?: { open?: Callable } } }).XMLHttpRequest?.prototype;
const { URL } = log.load('url') as { URL: typeof globalThis.URL };
if (request?.open && !('_isMockFunction' in request.open)) {
  request.open = new Proxy(request.open, {
    apply(open, self, args: unknown[]): unknown {
      const [address, base] = [String(args[1]), (globalThis as { location?: { href: string } }).location?.href];
      const host = URL.canParse(address, base) ? new URL(address, base).hostname : '';
      if (host) hosts.add(host);
      return Reflect.apply(open, self, args);
    },
  });
}

/** The hosts that were asked for since the last call. */
export = function takeHosts(): string[] {
  const taken = [...hosts];
  hosts.clear();
  return taken;
};
