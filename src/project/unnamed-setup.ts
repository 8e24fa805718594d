import { readIfPossible } from './disk.js';
import { glob } from './glob.js';

const places = '{test,tests,spec,specs}/{*,*/*}.{js,jsx,cjs,mjs,ts,tsx}';
const tests = /[._-](?:test|spec)s?\.\w+$|(?:Test|Spec)s?\.\w+$/;
const configures = /\bconfigure\s*\(/;
const loadsAdapter = /['"][^'"\n]*enzyme-adapter[^'"\n]*['"]/;
const hasExports = /^export\b|\bexports\b/m;

/**
 * The files that configure Enzyme among a package's tests. Under Mocha, Jasmine and Karma all files share one process,
 * so a set-up file is often loaded like any test, or by a bundler, and no config names it.
 */
export function findUnnamedSetup(root: string): string[] {
  return glob([places], root)
    .filter((path) => !tests.test(path))
    .filter((path) => {
      const text = readIfPossible(path) ?? '';
      return configures.test(text) && loadsAdapter.test(text) && !hasExports.test(text);
    });
}
