import { createHash } from 'node:crypto';
import { lstatSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { compareText, isInside, portablePath, realPathOf } from '../../io/paths.js';
import { isFolder } from '../../project/disk.js';
import { remembered } from '../../collections/remembered.js';
import type { Shard } from '../../report.js';
import { UsageError } from '../../failure.js';
import { ignoreTest } from './ignore-files.js';
import type { Config } from '../config.js';
import type { Selection } from '../options.js';

const sourceName = /(?<!\.d|\.min)\.(?:[cm]?[jt]s|[jt]sx)$/;
const neverEntered = ['**/node_modules/**', '**/.git/**', '**/.yarn/**', '**/.pnp.*'];

function exists(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

/** Symlinks are not followed, so a loop of them is harmless. A folder that cannot be listed is given as it is. */
async function expand(pattern: string, cwd: string): Promise<string[]> {
  const { default: fastGlob } = await import('fast-glob');
  const unreadable: string[] = [];
  const list = (folder: string, options: { withFileTypes: true }): unknown[] => {
    try {
      return readdirSync(folder, options);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EACCES') unreadable.push(resolve(folder));
      return [];
    }
  };
  const fs = { readdirSync: list as typeof readdirSync };
  const names = fastGlob.sync(pattern, { cwd, dot: true, followSymbolicLinks: false, ignore: neverEntered, fs });
  return [...names.filter((name) => sourceName.test(name)).map((name) => resolve(cwd, name)), ...unreadable];
}

const spellingsOf = (entry: string, cwd: string): string[] =>
  [entry, entry.replaceAll('\\', '/')].map((spelling) => resolve(cwd, spelling));

/** A path that exists is never a glob, so that `[id].test.tsx` names itself. */
async function filesOf(entry: string, cwd: string): Promise<string[]> {
  const path = spellingsOf(entry, cwd).find(exists);
  if (path && !isFolder(path)) {
    if (sourceName.test(path) || lstatSync(path).isSymbolicLink()) return [path];
    throw new UsageError(`${entry} is not a JavaScript or TypeScript source file.`);
  }
  const isGitIgnored = ignoreTest('.gitignore', path && !isInside(cwd, path) ? path : cwd);
  // A folder that is named outright is wanted, even where git ignores it.
  if (path && isGitIgnored(join(path, '-'))) return expand('**/*', path);
  const glob = withSlashes(entry);
  const found = path ? await expand('**/*', path) : await expand(`{${glob},${glob}/**/*}`, cwd);
  if (!path && found.length === 0) throw new UsageError(`No such file or folder, and no source file matches: ${entry}`);
  return found.filter((file) => !isGitIgnored(file));
}

/** A backslash is a Windows separator, unless it escapes a bracket in a glob that has forward slashes. */
function withSlashes(glob: string): string {
  return (glob.includes('/') ? glob : glob.replaceAll('\\', '/')).replace(/^\.\/|\/$/g, '');
}

/** As in `.gitignore`, a glob without a slash matches at any depth, and one that matches a folder covers its files. */
async function globTest(globs: readonly string[], cwd: string): Promise<(path: string) => boolean> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const patterns = globs.filter(Boolean).flatMap((given) => {
    const glob = withSlashes(given);
    const anchored = glob.includes('/') || /^\.[\\/]/.test(given) ? glob : `**/${glob}`;
    // A path such as `app/(shop)` names itself as well.
    const literal = anchored.replace(/[()[\]]/g, '\\$&');
    return [anchored, `${anchored}/**`, literal, `${literal}/**`];
  });
  const matches = picomatch(patterns, { dot: true });
  return (path) =>
    matches(portablePath(cwd, path).replace(/^(\.\.\/)+/, '')) || matches(portablePath(cwd, path)) || matches(path);
}

/** The path of the file that `Foo.enzyme.test.js` was split from. Any other path is given back. */
export function unsplit(path: string): string {
  return path.replace(/\.enzyme(?=\.[^/]*$)/, '');
}

/** A file's shard follows from its path alone, so it is the same whatever the other shards have written. */
function isInShard(path: string, { index, count }: Shard): boolean {
  const digest = createHash('sha256').update(unsplit(path)).digest();
  return digest.readUInt32BE(0) % count === index - 1;
}

/** Only a symlink that is named, or that a named path goes through, can lead to a file that is listed already. */
function withoutAliases(found: readonly string[], entries: readonly string[], cwd: string): string[] {
  const named = new Set(entries.flatMap((entry) => spellingsOf(entry, cwd)));
  const realFolder = remembered(realPathOf);
  const realPath = (path: string): string =>
    named.has(path) ? realPathOf(path) : join(realFolder(dirname(path)), basename(path));
  return [...new Map(found.map((path) => [realPath(path), path])).values()];
}

async function filterOf(
  { cwd = process.cwd(), ignore = [], shard }: Selection,
  config?: Config,
): Promise<(path: string) => boolean> {
  const ignores = [await globTest(ignore, cwd), await globTest(config?.options.ignore ?? [], config?.folder ?? cwd)];
  return (path) => !ignores.some((matches) => matches(path)) && (!shard || isInShard(portablePath(cwd, path), shard));
}

/** Gives the test of whether a file that no longer exists would have been chosen. */
export async function selector(selection: Selection, config?: Config): Promise<(path: string) => boolean> {
  const { cwd = process.cwd(), paths = [] } = selection;
  const [isKept, matches] = [
    await filterOf(selection, config),
    await globTest(
      paths.map((glob) => `./${glob}`),
      cwd,
    ),
  ];
  const folders = (paths.length > 0 ? paths : ['.']).map((entry) => resolve(cwd, entry));
  return (path) => isKept(path) && (matches(path) || folders.some((folder) => isInside(folder, path)));
}

/** The absolute paths of the source files to visit, sorted, each once. Throws a `UsageError` for a path that names none. */
export async function discover(selection: Selection, config?: Config): Promise<string[]> {
  const { cwd = process.cwd(), paths = [] } = selection;
  const entries = paths.length > 0 ? paths : ['.'];
  const found = (await Promise.all(entries.map((entry) => filesOf(entry, cwd)))).flat().sort(compareText);
  const distinct = entries.length > 1 ? withoutAliases(found, entries, cwd) : found;
  return distinct.filter(await filterOf(selection, config));
}
