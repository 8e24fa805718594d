import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { exports, imports } from 'resolve.exports';
import { foldersUp } from '../io/paths.js';
import { remembered } from '../collections/remembered.js';
import { isFile, isFolder } from './disk.js';
import { installedAt, readManifest } from './manifest.js';
import { workspacesAround } from './workspaces.js';

/** The paths that a specifier may stand for; none where the alias does not apply. */
export type Alias = (specifier: string) => readonly string[];

export type Resolver = (specifier: string, importer: string) => string | undefined;

/** An alias for a name and for the paths below it. */
export function prefixAlias(prefix: string, targets: readonly string[]): Alias {
  const start = prefix.endsWith('/') ? prefix : `${prefix}/`;
  return (specifier) =>
    specifier === prefix || specifier.startsWith(start)
      ? targets.map((target) => join(target, specifier.slice(prefix.length)))
      : [];
}

const extensions = ['.js', '.jsx', '.ts', '.tsx', '.mjs', '.cjs', '.mts', '.cts'];

/** The package that a bare specifier names. */
export const packageOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

const conditionSets = [{ require: true }, {}, { browser: true }, { conditions: ['source', 'development', 'test'] }];

/** The targets that a package's `exports` or `imports` give for a specifier, under any runner's conditions. */
function targetsIn(folder: string, lookUp: typeof exports, specifier: string): string[] {
  const manifest = { name: '', ...readManifest(folder) };
  return conditionSets.flatMap((conditions) => {
    try {
      return lookUp(manifest, specifier, conditions) || [];
    } catch {
      return [];
    }
  });
}

/** Resolves specifiers to the project's own code. Each folder is listed once, and no file is probed for. */
export function createResolver(root: string, aliases: readonly Alias[], moduleRoots: readonly string[]): Resolver {
  const listing = remembered((folder: string): Map<string, Dirent> => {
    try {
      return new Map(readdirSync(folder, { withFileTypes: true }).map((entry) => [entry.name, entry]));
    } catch {
      return new Map();
    }
  });

  const has = (path: string, kind: 'isFile' | 'isDirectory'): boolean => {
    const entry = listing(dirname(path)).get(basename(path));
    return entry?.isSymbolicLink() ? (kind === 'isFile' ? isFile : isFolder)(path) : entry?.[kind]() === true;
  };

  const asFile = (path: string): string | undefined => {
    const exact = extensions.some((end) => path.endsWith(end)) ? [path] : [];
    const typed = /\.[cm]?jsx?$/.test(path) ? ['ts', 'tsx'].map((end) => path.replace(/jsx?$/, end)) : [];
    return [...exact, ...extensions.map((end) => path + end), ...typed].find((candidate) => has(candidate, 'isFile'));
  };

  const asModule = remembered((path: string): string | undefined => {
    if (path.includes(`${sep}node_modules${sep}`) && !root.includes(`${sep}node_modules${sep}`)) return undefined;
    const file = asFile(path);
    if (file || !has(path, 'isDirectory')) return file;
    const main = has(join(path, 'package.json'), 'isFile') ? readManifest(path)?.main : undefined;
    return (typeof main === 'string' ? asFile(resolve(path, main)) : undefined) ?? asFile(join(path, 'index'));
  });

  const firstModule = (paths: readonly string[]): string | undefined =>
    paths.map((path) => (isAbsolute(path) ? asModule(resolve(path)) : undefined)).find(Boolean);

  let workspaces: ReadonlyMap<unknown, string> | undefined;
  /** A package of the same monorepo is a link in node_modules, where there is one. A package may also name itself. */
  const ownPackage = remembered((name: string): string | undefined => {
    const installed = installedAt(root, name);
    if (installed) return realpathSync(installed);
    const { name: own, exports: entries } = readManifest(root) ?? {};
    return own === name && entries ? root : (workspaces ??= workspacesAround(root)).get(name);
  });

  const asBare = remembered((specifier: string): string | undefined => {
    const aliased = aliases.flatMap((alias) => alias(specifier));
    const found = firstModule([...aliased, ...moduleRoots.map((folder) => join(folder, specifier))]);
    const name = packageOf(specifier);
    const folder = found ? undefined : ownPackage(name);
    if (!folder || folder.includes(`${sep}node_modules${sep}`)) return found;
    const subpath = `.${specifier.slice(name.length)}`;
    // A package that is not built yet still has its source.
    const unbuilt = join('src', subpath.replace(/^\.\/(?:lib|dist|build|esm?)\b/, '.'));
    return firstModule(
      [...targetsIn(folder, exports, subpath), subpath, unbuilt].map((target) => join(folder, target)),
    );
  });

  const asInternal = (specifier: string, folder: string): string | undefined => {
    const owner = foldersUp(folder).find((above) => has(join(above, 'package.json'), 'isFile')) ?? root;
    return targetsIn(owner, imports as typeof exports, specifier)
      .map((target) => (target.startsWith('.') ? asModule(join(owner, target)) : asBare(target)))
      .find(Boolean);
  };

  const inFolder = remembered((folder: string) =>
    remembered((specifier: string) =>
      specifier.startsWith('#')
        ? (asBare(specifier) ?? asInternal(specifier, folder))
        : asModule(resolve(folder, specifier)),
    ),
  );

  return (specifier, importer) =>
    /^(\.\.?(\/|$)|#)/.test(specifier) || isAbsolute(specifier)
      ? inFolder(dirname(importer))(specifier)
      : asBare(specifier);
}
