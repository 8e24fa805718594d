import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { foldersUp, isInside } from '../io/paths.js';
import { compilerSettings } from './babel.js';
import { firstFile, isFile, isFolder } from './disk.js';
import { declaredRange, readManifest } from './manifest.js';
import type { RunnerConfig } from './runner-config.js';
import { regExpOf, stringsOf } from './static-value.js';
import type { Compiler } from './tsconfig.js';

/** Whether the runner turns TypeScript into JavaScript. A tsconfig.json alone may only check types. */
function compilesTypeScript(root: string, config: RunnerConfig): boolean {
  const folders = [config.scope, root, config.runRoot];
  if (!folders.some((folder) => isFile(join(folder, 'tsconfig.json')))) return false;
  if (config.runner === 'vitest') return true;
  if (declaredRange(root, 'typescript') && ['react-scripts', 'next'].some((name) => declaredRange(root, name)))
    return true;
  const compilers =
    config.runner === 'jest'
      ? /ts-jest|preset-typescript|@babel\/typescript|@swc\/jest|esbuild-jest/
      : /ts-node|\btsx\b|(swc|esbuild)[\w/-]*register/;
  return compilerSettings(root, config).some((text) => compilers.test(text));
}

/** Whether a folder's code ends up in a package that others install. */
function isPublished(folder: string, root: string): boolean {
  const manifest = readManifest(root) ?? {};
  const listed = stringsOf(manifest.files);
  if (manifest.private || !['main', 'module', 'exports', 'files'].some((key) => key in manifest)) return false;
  const tops = ['src', 'source', 'lib', ...listed.map((entry) => entry.replace(/^\.?\//, '').split('/')[0])];
  return tops.includes(relative(root, folder).split(sep)[0]);
}

/** Whether Jest would take the file for a test, and fail it for having none. */
function looksLikeTest(path: string, { runner, settings }: RunnerConfig): boolean {
  const name = path.replaceAll(sep, '/');
  const [regexes, globs] = [stringsOf(settings.testRegex), stringsOf(settings.testMatch)];
  if (runner !== 'jest' || regexes.length + globs.length === 0) return name.includes('/__tests__/');
  const { isMatch } = createRequire(import.meta.url)('picomatch') as typeof import('picomatch');
  const wanted = globs.filter((glob) => !glob.startsWith('!')).map((glob) => glob.replace('<rootDir>', '**'));
  return regexes.some((source) => regExpOf(source)?.test(name)) || isMatch(name, wanted, { dot: true });
}

/** Where the generated helper file goes: beside the set-up, outside what is published. One that exists stays. */
export function placeHelperFile(
  root: string,
  config: RunnerConfig,
  setupFiles: readonly string[],
  compiler: Compiler,
): string {
  const home = config.scope;
  const roots = stringsOf(config.settings.roots).map((entry) =>
    resolve(config.runRoot, entry.replace('<rootDir>', '.')),
  );
  const beside = setupFiles.slice(0, 1).flatMap((path) => foldersUp(dirname(path)));
  const usual = [join(home, 'src'), ...roots, ...['test', 'tests'].map((name) => join(home, name)), home];
  const folders = [...beside, ...usual].filter((folder) => isInside(home, folder) && isFolder(folder));
  const existing = [
    ...folders,
    ...setupFiles.map(dirname).filter((folder) => isInside(root, folder)),
    join(root, 'src'),
    root,
  ]
    .map((folder) => firstFile(folder, ['rtl-helpers.ts', 'rtl-helpers.js']))
    .find(Boolean);
  if (existing) return existing;
  const name = compilesTypeScript(root, config) ? 'rtl-helpers.ts' : 'rtl-helpers.js';
  // TypeScript refuses an import from outside `rootDir` in the tests that it compiles.
  const { rootDir } = compiler;
  const limit = rootDir && name.endsWith('.ts') && compiler.includes(join(rootDir, 'a.test.tsx')) ? rootDir : undefined;
  const fits = (folder: string): boolean =>
    !looksLikeTest(join(folder, name), config) && (limit ? isInside(limit, folder) : !isPublished(folder, root));
  // Lint rules that need types fail on a file that tsconfig.json leaves out.
  const isTyped = (folder: string): boolean => name.endsWith('.ts') && compiler.includes(join(folder, name));
  return join(folders.filter(fits).find(isTyped) ?? folders.find(fits) ?? limit ?? home, name);
}
