import { remembered } from '../collections/remembered.js';
import { isEnzymeModule } from '../syntax/imports.js';
import type { Environment } from './environment.js';

export type Modules = Pick<Environment, 'resolve' | 'read' | 'reachesEnzyme'>;

const importing = /\b(?:from|import|require(?:Actual)?)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const reexporting = /\bexport\s[^;'"]{0,2000}?\bfrom\s*['"]([^'"\n]+)['"]/g;
const importsEnzyme = /\b(?:from|import|require(?:Actual)?)\s*\(?\s*['"](?![./])[^'"\n]*enzyme/;
/** Names of modules that may pass Enzyme on from another module without re-exporting it by name. */
const testSupport = /test|spec|mount|shallow|enzyme|render|helper|harness|fixture|driver/i;
const deepest = 4;
/** An index of more modules, such as one of icons, is followed only to those that are named like test support. */
const largestIndex = 200;

/** The specifiers that a text imports, found without parsing. */
export function specifiersIn(text: string, pattern: RegExp = importing): string[] {
  return Array.from(text.matchAll(pattern), (match) => match[1] ?? '');
}

interface Summary {
  readonly direct: boolean;
  /** The modules that it may pass on. */
  readonly next: readonly string[];
  /** Whether Enzyme is reached, by the number of steps that may still be taken. */
  readonly reaches: boolean[];
}

/** Gives the test of whether a module imports Enzyme, itself or through a few re-exports and test helpers. */
export function enzymeFinder({ resolve, read }: Omit<Modules, 'reachesEnzyme'>): Modules['reachesEnzyme'] {
  const summaryOf = remembered((path: string): Summary => {
    const text = read(path) ?? '';
    const passesOn = testSupport.test(path.split(/[\\/]/).slice(-2).join('/'));
    const all = specifiersIn(text);
    const reexported = all.length > largestIndex ? [] : specifiersIn(text, reexporting);
    const specifiers = passesOn ? all : [...reexported, ...all.filter((name) => testSupport.test(name))];
    const next = specifiers.flatMap((specifier) => resolve(specifier, path) ?? []);
    return { direct: text.includes('enzyme') && importsEnzyme.test(text), next, reaches: [] };
  });
  const reaches = (path: string, steps: number): boolean => {
    const summary = summaryOf(path);
    return (summary.reaches[steps] ??=
      summary.direct || (steps > 0 && summary.next.some((next) => reaches(next, steps - 1))));
  };
  return (path) => reaches(path, deepest);
}

const namesTests = /\b(?:describe|it|test|specify|beforeEach|expect)\s*[(.]/;

const looksLikeEnzyme = /\b(?:mount|shallow)(?:[A-Z]\w*)?\s*\(|\.(?:simulate|setProps|dive|hostNodes)\s*\(/;
const givesJsx = /\w\(\s*<[\w>]/;

/** A cheap test of the text: false only for a file that the conversion has no need to parse. */
export function mayUseEnzyme(path: string, text: string, environment: Environment): boolean {
  if (/enzyme/i.test(text)) return true;
  if (text.includes('Simulate') && text.includes('test-utils')) return true;
  for (const name of Object.keys(environment.globals)) {
    if (text.includes(name) && new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`).test(text))
      return true;
  }
  const isTestCode = namesTests.test(text) || testSupport.test(path.slice(environment.root.length));
  if (isTestCode && looksLikeEnzyme.test(text)) return true;
  return specifiersIn(text).some((specifier) => {
    if (isEnzymeModule(specifier)) return true;
    if (!isTestCode && !testSupport.test(specifier)) return false;
    const imported = environment.resolve(specifier, path);
    return imported
      ? environment.reachesEnzyme(imported)
      : givesJsx.test(text) && environment.doubtAbout(specifier) !== undefined;
  });
}
