// Node loads this first in each of the runner's processes, so that reading a module gives the text that stands in for
// it. It has that text's date too, so a cache of compiled modules never mistakes one for the other.
import fs = require('fs');
import modules = require('module');
import paths = require('path');
import url = require('url');
import log = require('./log.cjs');
import quickStyles = require('./quick-styles.cjs');

let standIns = new Map<string, unknown>();

function readOverrides(): void {
  standIns = new Map(Object.entries(log.read('overrides.json') as object));
}

function redirect<Owner extends object>(owner: Owner, name: keyof Owner): void {
  owner[name] = new Proxy(owner[name] as (...args: unknown[]) => unknown, {
    apply(read, self, [file, ...rest]: unknown[]): unknown {
      if (standIns.size === 0) return read.call(self, file, ...rest);
      const path = file instanceof URL && file.protocol === 'file:' ? url.fileURLToPath(file) : file;
      return read.call(self, (typeof path === 'string' && standIns.get(paths.resolve(path))) || file, ...rest);
    },
  }) as Owner[keyof Owner];
}

redirect(fs, 'readFileSync');
redirect(fs, 'statSync');
redirect(fs, 'readFile');
redirect(fs.promises, 'readFile');
modules.syncBuiltinESMExports();
// Texts stand in only while components are broken. A check runs on jsdom as it is.
quickStyles.install(() => standIns.size > 0);
readOverrides();

export = readOverrides;
