import { join, resolve } from 'node:path';
import { firstFile, isFile, isFolder, readIfPossible } from './disk.js';
import { declaredRange } from './manifest.js';
import type { RunnerConfig } from './runner-config.js';
import { stringsOf } from './static-value.js';

const babelConfigs = [
  'babel.config.js',
  'babel.config.cjs',
  'babel.config.mjs',
  'babel.config.json',
  '.babelrc',
  '.babelrc.js',
  '.babelrc.json',
];

/** Whether the runner turns TypeScript into JavaScript. A tsconfig.json alone may only check types. */
function compilesTypeScript(root: string, config: RunnerConfig): boolean {
  const folders = [root, config.runRoot];
  if (!folders.some((folder) => isFile(join(folder, 'tsconfig.json')))) return false;
  if (config.runner === 'vitest') return true;
  if (declaredRange(root, 'typescript') && ['react-scripts', 'next'].some((name) => declaredRange(root, name)))
    return true;
  const files = [
    config.file,
    ...folders.flatMap((folder) => [firstFile(folder, babelConfigs), join(folder, 'package.json')]),
  ];
  const texts = [...config.setup, ...files.map((file) => (file && readIfPossible(file)) ?? '')];
  const compilers =
    config.runner === 'jest'
      ? /ts-jest|preset-typescript|@babel\/typescript|@swc\/jest|esbuild-jest/
      : /ts-node|\btsx\b|(swc|esbuild)[\w/-]*register/;
  return texts.some((text) => compilers.test(text));
}

/** Where the generated helper file goes. One that exists stays where it is. */
export function placeHelperFile(root: string, config: RunnerConfig): string {
  // Not `test`, where Mocha takes every file for a test.
  const roots = stringsOf(config.settings.roots).map((entry) =>
    resolve(config.runRoot, entry.replace('<rootDir>', '.')),
  );
  const candidates = [
    join(root, 'src'),
    ...roots.filter((folder) => folder.startsWith(root) && !/(__tests__|\btest)$/.test(folder)),
  ];
  const folder = candidates.find(isFolder) ?? root;
  const existing = firstFile(folder, ['rtl-helpers.ts', 'rtl-helpers.js']);
  return existing ?? join(folder, compilesTypeScript(root, config) ? 'rtl-helpers.ts' : 'rtl-helpers.js');
}
