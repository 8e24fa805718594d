// Jest finds and reads every module anew for each test file. Installed modules do not change during a run, so each of
// Jest's processes asks the disk about each of them once.
import fs = require('fs');

const isInstalled = (path: unknown): path is string =>
  typeof path === 'string' && !path.startsWith(__dirname) && /node_modules[\\/][^.].*\.(c?js|json)$/.test(path);

/** Keeps the results of the calls that have an installed file and then this argument. An error is not kept. */
function remember<Owner extends object>(owner: Owner, name: keyof Owner, option?: string): void {
  const results = new Map<string, unknown>();
  owner[name] = new Proxy(owner[name] as (...args: unknown[]) => unknown, {
    apply(ask, self, args: unknown[]): unknown {
      const [path, given] = args;
      if (given !== option || !isInstalled(path)) return ask.apply(self, args);
      if (!results.has(path)) results.set(path, ask.apply(self, args));
      return results.get(path);
    },
  }) as Owner[keyof Owner];
}

remember(fs, 'readFileSync', 'utf8');
remember(fs, 'readFileSync');
remember(fs, 'statSync');
remember(fs.realpathSync, 'native');
