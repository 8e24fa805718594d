import type { Program } from '@babel/types';
import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { parseSource } from '../syntax/parse.js';
import { readIfPossible, sizeOf } from './disk.js';
import type { Environment, GlobalSource } from './environment.js';
import { specifiersIn, type Modules } from './may-use-enzyme.js';
import { assignedGlobals } from './setup-globals.js';

type Flags = Pick<
  Environment,
  | 'loadsJestDom'
  | 'loadsJestEnzyme'
  | 'loadsChaiDom'
  | 'loadsEnzymeExtensions'
  | 'fakeTimers'
  | 'breaksUserEvent'
  | 'stubsRange'
  | 'disablesLifecycleMethods'
>;

/** What a package's set-up files do before each test file. */
export interface SetupFacts extends Flags {
  readonly setupFiles: readonly string[];
  readonly globals: Readonly<Record<string, GlobalSource>>;
  readonly testIdAttribute?: string;
  /** The set-up calls Testing Library's `cleanup` after each test. */
  readonly callsCleanup: boolean;
  readonly makesDom: boolean;
  /** The set-up defines a `MutationObserver`, which an old jsdom lacks. */
  readonly addsObserver: boolean;
  /** The files that import jest-dom. */
  readonly jestDomImporters: readonly string[];
  /** Files that do not parse. */
  readonly unparsed: readonly string[];
}

/** Set-up that imports the application reaches all of it; what matters here is close to the entry. */
const deepest = 2;

const replacesSelectionApi =
  /\b(?:document|window|global|globalThis|prototype)\b[\w\s)]*\.(?:createRange|getSelection)\s*=(?!=)|(?:defineProperty|spyOn|stubGlobal)\([^'"]*['"](?:createRange|getSelection)['"]/;

const assignsRange = /\bdocument\.createRange\s*=(?!=)/g;

function parse(path: string, text: string): { program: Program; code: string } | undefined {
  try {
    const { program, comments } = parseSource(text, path);
    const edges = [0, ...(comments ?? []).flatMap(({ start, end }) => [start ?? 0, end ?? 0]), text.length];
    return { program, code: edges.map((edge, at) => (at % 2 ? '' : text.slice(edge, edges[at + 1]))).join(' ') };
  } catch {
    return undefined;
  }
}

/** A package that patches the DOM is small. A larger one that names these functions is a DOM itself, or only calls them. */
const largestShim = 30_000;
const mostShimModules = 10;

/** The code of an installed package that the set-up loads: its entry, and the modules beside it that this loads. */
function shimText(specifier: string, importer: string, depth = 0): string {
  try {
    const path = createRequire(importer).resolve(specifier);
    const text = sizeOf(path) < largestShim ? (readIfPossible(path) ?? '') : '';
    const inner = depth < deepest ? specifiersIn(text).filter((name) => name.startsWith('.')) : [];
    return [text, ...inner.slice(0, mostShimModules).map((name) => shimText(name, path, depth + 1))].join('\n');
  } catch {
    // It is not installed, or it is one of Node's.
    return '';
  }
}

/** Reads the set-up, given as absolute paths and package names, with the modules that it imports. */
export function readSetup(entries: readonly string[], modules: Modules, root: string): SetupFacts {
  const packages = entries.filter((entry) => !isAbsolute(entry) || entry.includes('node_modules'));
  const depths = new Map<string, number>();
  for (const entry of entries.filter(isAbsolute)) {
    const path = modules.resolve(entry, entry);
    if (path) depths.set(path, 0);
  }
  const globals: Record<string, GlobalSource> = {};
  const unparsed: string[] = [];
  const jestDomImporters: string[] = [];
  let all = '';
  for (const [path, depth] of depths) {
    const parsed = parse(path, modules.read(path) ?? '');
    if (!parsed) {
      unparsed.push(path);
      continue;
    }
    all += `${parsed.code}\n`;
    for (const specifier of specifiersIn(parsed.code)) {
      const imported = modules.resolve(specifier, path);
      if (specifier.startsWith('@testing-library/jest-dom')) jestDomImporters.push(path);
      if (!imported) packages.push(specifier);
      else if (depth < deepest && !depths.has(imported)) depths.set(imported, depth + 1);
    }
    for (const { name, source, value } of assignedGlobals(parsed.program)) {
      const module = source ? modules.resolve(source.module, path) : path;
      if (source && !module && /^enzyme(-to-json)?($|\/)/.test(source.module)) globals[name] = source;
      else if (source && module && modules.reachesEnzyme(module)) globals[name] = { module, name: source.name };
      else if (
        !source &&
        /\b(mount|shallow)\w*\(/.test(modules.read(path)?.slice(value.start ?? 0, value.end ?? 0) ?? '')
      ) {
        globals[name] = { module: path, name };
      }
    }
  }
  const shims = packages.filter((name) => !/^@testing-library\/|enzyme|jsdom$|^happy-dom/.test(name));
  const patches = [all, ...shims.map((name) => shimText(name, join(root, 'package.json')))].join('\n');
  const loads = (pattern: RegExp): boolean => packages.some((name) => pattern.test(name));
  return {
    setupFiles: [...depths.keys()],
    globals,
    unparsed,
    jestDomImporters,
    addsObserver: loads(/mutation-?observer/i) || /\.MutationObserver\s*=(?!=)/.test(all),
    loadsJestDom: loads(/@testing-library[\\/]jest-dom/),
    loadsJestEnzyme: loads(/jest-enzyme|enzyme-matchers|jasmine-enzyme/),
    loadsChaiDom: loads(/chai-dom/),
    loadsEnzymeExtensions: loads(/enzyme-extensions/),
    fakeTimers: /\b(jest|vi)\.useFakeTimers\(/.test(all),
    breaksUserEvent: replacesSelectionApi.test(patches),
    stubsRange: replacesSelectionApi.test(patches) && !replacesSelectionApi.test(patches.replace(assignsRange, '')),
    disablesLifecycleMethods: /\bdisableLifecycleMethods\s*:\s*true/.test(all),
    testIdAttribute: /\btestIdAttribute\s*:\s*['"`]([^'"`]+)/.exec(all)?.[1],
    makesDom: loads(/jsdom|happy-dom|browser-env/) || /\bglobal(?:This)?\.document\s*=(?!=)/.test(all),
    callsCleanup: loads(/@testing-library\/react/) && /\bafterEach\b[^;]*\bcleanup\b/.test(all),
  };
}
