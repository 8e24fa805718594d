import type { Environment } from '../project/environment.js';
import { fittingLibraries, packageNames } from '../project/libraries.js';
import { declaredRange, installedAt } from '../project/manifest.js';
import { managerCommand } from './package-manager.js';

const { react, dom, userEvent, jestDom } = packageNames;

export const testingLibraryPackages: readonly string[] = [react, dom, userEvent, jestDom];

/** The packages that give the runner a DOM, if any: up to version 27, Jest has its own. */
export function domPackageOf({ libraries, runner, cannotHaveDom }: Environment): string[] {
  if (cannotHaveDom) return ['global-jsdom', 'jsdom'];
  if (runner === 'vitest') return ['jsdom'];
  return runner === 'jest' && parseInt(libraries.jest ?? '28') >= 28 ? ['jest-environment-jsdom'] : [];
}

/** The version to ask for of each package that may have to be installed. */
export function fittingVersions(environment: Environment): Record<string, string> {
  const fitting = fittingLibraries(environment);
  const major = (version: string): string => String(parseInt(version));
  return {
    [react]: major(fitting.react),
    [dom]: major(fitting.dom),
    [userEvent]: major(fitting.userEvent),
    // Not the latest release of version 6.
    [jestDom]: fitting.jestDom.startsWith('6') ? fitting.jestDom : major(fitting.jestDom),
    'jest-environment-jsdom': major(fitting.jest ?? '29'),
    // Later versions do not run on every Node 20.
    jsdom: '26',
    'global-jsdom': '26',
    'mutationobserver-shim': '0.3',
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
