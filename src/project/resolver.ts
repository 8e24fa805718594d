import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { remembered } from '../remembered.js';
import { isFile, isFolder } from './disk.js';
import { installedAt, readManifest } from './manifest.js';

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

  /** A package of the same monorepo is a link in node_modules. */
  const linkedFolder = remembered((name: string): string | undefined => {
    const folder = installedAt(root, name);
    return folder && realpathSync(folder);
  });

  const asBare = remembered((specifier: string): string | undefined => {
    const candidates = [
      ...aliases.flatMap((alias) => alias(specifier)),
      ...moduleRoots.map((folder) => join(folder, specifier)),
    ];
    const found = candidates.map((path) => (isAbsolute(path) ? asModule(resolve(path)) : undefined)).find(Boolean);
    const name = packageOf(specifier);
    const linked = found ? undefined : linkedFolder(name);
    return linked && !linked.includes(`${sep}node_modules${sep}`)
      ? asModule(join(linked, specifier.slice(name.length)))
      : found;
  });

  const inFolder = remembered((folder: string) =>
    remembered((specifier: string) => asModule(resolve(folder, specifier))),
  );

  return (specifier, importer) =>
    /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier)
      ? inFolder(dirname(importer))(specifier)
      : asBare(specifier);
}
