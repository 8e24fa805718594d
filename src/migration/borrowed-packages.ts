// Packages that a project uses without declaring them, and has only because Enzyme depends on them.
import { dependencyFields, declaredRange, installedAt, installedVersion, readManifest } from '../project/manifest.js';
import { isEnzymePackage } from './enzyme-packages.js';

export interface Borrowed {
  readonly name: string;
  readonly version: string;
  /** The file that imports it, or the package that has it as a peer. */
  readonly user: string;
}

/** `imported` gives, for each package that the project's own files import, one of those files. */
export function borrowedPackages(folder: string, imported: ReadonlyMap<string, string>): Borrowed[] {
  const manifest = readManifest(folder);
  const declared = dependencyFields.flatMap((field) => Object.keys(manifest?.[field] ?? {}));
  const staying = declared.filter((name) => !isEnzymePackage(name));
  const listedBy = (name: string, field: string): string[] => {
    const place = installedAt(folder, name);
    return Object.keys((place && readManifest(place)?.[field]) || {});
  };
  const kept = new Set(staying.flatMap((name) => listedBy(name, 'dependencies')));
  const brought = new Set(declared.filter(isEnzymePackage).flatMap((name) => listedBy(name, 'dependencies')));
  return [...brought].sort().flatMap((name) => {
    if (isEnzymePackage(name) || kept.has(name) || declaredRange(folder, name)) return [];
    const user = imported.get(name) ?? staying.find((other) => listedBy(other, 'peerDependencies').includes(name));
    const version = installedVersion(folder, name);
    return user && version ? { name, version, user } : [];
  });
}

export function describeBorrowed({ name, user }: Borrowed): string {
  const advice = name === 'react-test-renderer' ? ' Upgrade it together with React.' : '';
  return `${user} needs ${name}, which came only with Enzyme, so it becomes a development dependency.${advice}`;
}
