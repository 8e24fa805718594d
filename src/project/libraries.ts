import { realpathSync } from 'node:fs';
import { isAtLeast, mayBeJestLike, type Libraries, type Runner } from './environment.js';
import { installedAt, majorVersion, versionOf } from './manifest.js';

export const packageNames = {
  react: '@testing-library/react',
  dom: '@testing-library/dom',
  userEvent: '@testing-library/user-event',
  jestDom: '@testing-library/jest-dom',
} as const;

/** What decides which Testing Library runs in a package. */
export interface Toolchain {
  readonly root: string;
  readonly runner: Runner;
  readonly injectsGlobals: boolean;
  /** Jest's `testEnvironment`, from its command or its config. */
  readonly testEnvironment: string | undefined;
}

const jestOfReactScripts: Readonly<Record<number, string>> = { 1: '20.0', 2: '23.6', 3: '24.9', 4: '26.6', 5: '27.5' };
const jsdomsByName: Readonly<Record<string, number>> = { thirteen: 13, fourteen: 14, fifteen: 15, sixteen: 16 };

/** The last release of each major version that `setup` may ask for, which is what a package manager then installs. */
const lastReleases = {
  react: ['12.1', '16.3'],
  dom: ['5.6', '6.16', '7.31', '8.20', '9.3', '10.4'],
  userEvent: ['7.2', '13.5', '14.6'],
  // Later releases of version 6 ask for Node 22 and for version 10 of the DOM library.
  jestDom: ['5.17', '6.6'],
};

/** The version of the copy that a package loads, which may be one of its own. */
function versionFor(root: string, user: string, name: string): string | undefined {
  const folder = installedAt(root, user);
  return folder && installedAt(realpathSync(folder), name) && versionOf(realpathSync(folder), name);
}

function jestVersion(root: string): string | undefined {
  const ofApp = (): string | undefined => jestOfReactScripts[majorVersion(root, 'react-scripts') ?? 0];
  return versionFor(root, 'react-scripts', 'jest') ?? versionOf(root, 'jest') ?? versionOf(root, 'jest-cli') ?? ofApp();
}

/** Up to Jest 24 the DOM is jsdom 11, unless another is named. Undefined for any that is recent. */
function oldJsdom({ testEnvironment = 'jsdom' }: Toolchain, jest: string | undefined): number | undefined {
  if (jest === undefined || isAtLeast(jest, '25')) return undefined;
  return jsdomsByName[testEnvironment.split('-').at(-1) ?? ''] ?? 11;
}

/** The versions that go with the project's React, its runner and whichever of the libraries it has already. */
export function fittingLibraries(toolchain: Toolchain): Libraries {
  const { root, runner, injectsGlobals } = toolchain;
  const jest = runner === 'jest' ? jestVersion(root) : undefined;
  const jsdom = oldJsdom(toolchain, jest);
  const last = (library: keyof typeof lastReleases, major: number): string =>
    lastReleases[library].find((release) => parseInt(release) === major) ?? `${major}.0`;
  const react =
    versionOf(root, packageNames.react) ?? last('react', (majorVersion(root, 'react') ?? 18) < 18 ? 12 : 16);
  // Up to version 15 the React library brings its own DOM library, and user-event has to get the same one.
  const ownDom = { 8: 5, 9: 6, 10: 7, 11: 7, 12: 8, 13: 8, 14: 9 }[parseInt(react)] ?? 10;
  const dom = versionFor(root, packageNames.react, packageNames.dom) ?? last('dom', ownDom);
  // user-event 13 needs the DOM library 7, and 14 needs the ranges and selections of jsdom 16.
  const userEvent = !isAtLeast(dom, '7.21') ? 7 : (jsdom ?? 16) < 16 ? 13 : 14;
  // Only version 6 can extend an `expect` that is no global.
  const jestDom = jest !== undefined && !isAtLeast(jest, '28') && injectsGlobals ? 5 : 6;
  return { react, dom, userEvent: last('userEvent', userEvent), jestDom: last('jestDom', jestDom), jest, jsdom };
}

/** The versions that converted tests will run on: those that the project has, and else those that fit. */
export function readLibraries(toolchain: Toolchain): Libraries {
  const fitting = fittingLibraries(toolchain);
  const own = (library: 'userEvent' | 'jestDom'): string =>
    versionOf(toolchain.root, packageNames[library]) ?? fitting[library];
  return { ...fitting, userEvent: own('userEvent'), jestDom: own('jestDom') };
}

/** The module that registers jest-dom's matchers. Before version 6 there is only one, which needs a global `expect`. */
export function jestDomEntry({ runner, injectsGlobals }: Toolchain, { jestDom }: Libraries): string | undefined {
  const name = packageNames.jestDom;
  if (!mayBeJestLike(runner)) return undefined;
  if (!isAtLeast(jestDom, '6'))
    return !injectsGlobals ? undefined : name + (isAtLeast(jestDom, '5') ? '' : '/extend-expect');
  return runner === 'vitest' ? `${name}/vitest` : injectsGlobals ? name : `${name}/jest-globals`;
}
