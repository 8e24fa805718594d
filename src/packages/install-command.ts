import type { Environment } from '../project/environment.js';
import { declaredRange, installedAt, majorVersion } from '../project/manifest.js';
import { managerCommand } from './package-manager.js';

const react = '@testing-library/react';
const dom = '@testing-library/dom';
const userEvent = '@testing-library/user-event';
const jestDom = '@testing-library/jest-dom';

export const testingLibraryPackages: readonly string[] = [react, dom, userEvent, jestDom];

/** The package that gives Jest or Vitest a DOM, if any: up to version 27, Jest has its own. */
export function domPackageOf({ root, runner }: Environment): string[] {
  if (runner === 'vitest') return ['jsdom'];
  return runner === 'jest' && (majorVersion(root, 'jest') ?? 28) >= 28 ? ['jest-environment-jsdom'] : [];
}

/** The versions that go together, given the project's React and whichever of them it has already. */
export function fittingVersions({ root, runner, versions }: Environment): Record<string, string> {
  const library = versions.testingLibrary ?? ((versions.react ?? 18) < 18 ? 12 : 16);
  // Up to version 15 the React library brings its own DOM library, and user-event has to get the same one.
  const ownDom = library >= 15 ? 10 : library === 14 ? 9 : library >= 12 ? 8 : library >= 10 ? 7 : 6;
  const oldJest = runner === 'jest' && (majorVersion(root, 'jest') ?? 28) < 28;
  return {
    [react]: String(library),
    [dom]: String(ownDom),
    [userEvent]: '14',
    // Later releases of version 6 ask for Node 22 and for version 10 of the DOM library.
    [jestDom]: oldJest ? '5' : '6.6',
    'jest-environment-jsdom': String(majorVersion(root, 'jest') ?? 29),
    // Later versions do not run on every Node 20.
    jsdom: '26',
  };
}

/** Those of `packages` that the project lacks, each with the version that fits it. */
export function missingPackages(environment: Environment, packages: readonly string[]): string[] {
  const { root } = environment;
  const lacks = (name: string): boolean => !declaredRange(root, name) && !installedAt(root, name);
  const wanted = new Set(packages.filter(lacks));
  if ((wanted.has(react) || wanted.has(userEvent)) && !declaredRange(root, dom)) wanted.add(dom);
  const versions = fittingVersions(environment);
  return [...wanted].sort().map((name) => (versions[name] ? `${name}@${versions[name]}` : name));
}

/** The command that installs what the project lacks of `packages`; undefined where it lacks nothing. */
export function installCommand(environment: Environment, packages: readonly string[]): string | undefined {
  const missing = missingPackages(environment, packages);
  return missing.length > 0 ? managerCommand(environment.root, 'add', missing).join(' ') : undefined;
}
