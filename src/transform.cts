import type { API, FileInfo } from 'jscodeshift';
import path = require('node:path');
import url = require('node:url');
import type * as Codemod from './run/codemod.js' with { 'resolution-mode': 'import' };

// jscodeshift compiles a transform with Babel, which would turn a plain `import()` into `require()`.
const load = new Function('address', 'return import(address)') as (address: string) => Promise<typeof Codemod>;

/** The transform for `jscodeshift -t`. It is CommonJS because jscodeshift loads it with `require`. */
async function transform(file: FileInfo, api: API, options: Codemod.CodemodOptions): Promise<string | undefined> {
  const { runCodemod } = await load(url.pathToFileURL(path.join(__dirname, 'run', 'codemod.js')).href);
  return runCodemod(file.path, options, api.report);
}

export = transform;
