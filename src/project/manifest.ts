import { join } from 'node:path';
import { foldersUp } from '../io/paths.js';
import { foldersInRepository, isFile, readIfPossible } from './disk.js';

export const dependencyFields = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'peerDependencies',
] as const;

export type Manifest = Partial<Record<(typeof dependencyFields)[number] | 'scripts', Record<string, string>>> & {
  readonly version?: string;
  readonly [key: string]: unknown;
};

/** The folder's package.json; undefined where it has none, or none that parses. */
export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, 'package.json');
  try {
    const value: unknown = isFile(path) ? JSON.parse(readIfPossible(path) ?? '') : undefined;
    return typeof value === 'object' && value ? (value as Manifest) : undefined;
  } catch {
    return undefined;
  }
}

/** The package that a folder belongs to. A package.json that only names a component's `main` makes no package. */
export function findPackageRoot(folder: string): string {
  const folders = foldersInRepository(folder).filter((candidate) => isFile(join(candidate, 'package.json')));
  const keys = [...dependencyFields, 'scripts', 'jest', 'workspaces'];
  const isPackage = (candidate: string): boolean => {
    const manifest = readManifest(candidate);
    return !manifest || keys.some((key) => key in manifest);
  };
  const top = foldersInRepository(folder).at(-1) ?? folder;
  return folders.find(isPackage) ?? folders.at(-1) ?? (foldersUp(top).length > 1 ? top : folder);
}

/** The folder of a package as Node would find it from `root`. */
export function installedAt(root: string, name: string): string | undefined {
  return foldersUp(root)
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => isFile(join(folder, 'package.json')));
}

export function installedVersion(root: string, name: string): string | undefined {
  const folder = installedAt(root, name);
  return folder && readManifest(folder)?.version;
}

export function rangeIn(manifest: Manifest | undefined, name: string): string | undefined {
  return dependencyFields.map((field) => manifest?.[field]?.[name]).find((range) => typeof range === 'string');
}

/** The range that the package declares, or else the monorepo around it. */
export function declaredRange(root: string, name: string): string | undefined {
  return foldersInRepository(root)
    .map((folder) => rangeIn(readManifest(folder), name))
    .find((range) => range !== undefined);
}

/** The version that is installed, or else the lowest that the declared range allows, as `major.minor`. */
export function versionOf(root: string, name: string): string | undefined {
  const version = installedVersion(root, name) ?? declaredRange(root, name)?.replace(/^npm:(.*@)?/, '');
  const [, major, minor = '0'] = /^\D{0,3}(\d+)(?:\.(\d+))?/.exec(version ?? '') ?? [];
  return major && `${major}.${minor}`;
}

export function majorVersion(root: string, name: string): number | undefined {
  const version = versionOf(root, name);
  return version === undefined ? undefined : parseInt(version);
}
