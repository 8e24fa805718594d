import { basename, dirname, extname } from 'node:path';
import { importsIn } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import { findEnzymeUses } from '../convert/index.js';
import { readText } from '../io/read.js';
import { readIfPossible } from '../project/disk.js';
import type { Environment } from '../project/environment.js';
import { mayUseEnzyme, specifiersIn } from '../project/may-use-enzyme.js';
import { describeFailure } from '../failure.js';
import { withinLimits } from '../run/limits.js';
import { isEnzymePackage } from './enzyme-packages.js';

/** Something that still needs Enzyme. */
export interface Blocker {
  readonly path: string;
  readonly line: number;
  /** Completes a sentence that starts with the place: "imports enzyme". */
  readonly what: string;
}

export interface RemainingUses {
  /** The first of each file. */
  readonly blockers: readonly Blocker[];
  /** Modules that wrap Enzyme for tests, and that no test imports any more. */
  readonly unusedHelpers: readonly string[];
}

function firstUse(path: string, environment: Environment): Blocker | undefined {
  try {
    const file = { path, text: readText(path) };
    if (!mayUseEnzyme(path, file.text, environment)) return undefined;
    return withinLimits(file, () => {
      const imported = importsIn(parseSource(file.text, path)).find(({ specifier }) => isEnzymePackage(specifier));
      if (imported) return { path, line: imported.node.loc?.start.line ?? 1, what: `imports ${imported.specifier}` };
      // React's own `Simulate` works without Enzyme.
      const use = findEnzymeUses(file, environment).find(({ api }) => !api.includes('Simulate'));
      return use && { path, line: use.line, what: `calls ${use.api}` };
    });
  } catch (error) {
    return { path, line: 1, what: `could not be checked: ${describeFailure(error).cause}` };
  }
}

function isHelper({ path, what }: Blocker): boolean {
  const text = readIfPossible(path) ?? '';
  const declaresTests = /(?<![\w.])[xf]?(describe|it|test|specify|context|suite)(\.\w+)*\s*[(`]/.test(text);
  return !what.startsWith('could not') && !declaresTests && /^\s*(export\b|(module\.)?exports\b)/m.test(text);
}

const stemOf = (path: string): string => basename(path, extname(path));

/** Finds what uses Enzyme in these files, each given with its environment. The set-up files are not held against it. */
export function findRemainingUses(
  files: ReadonlyMap<string, Environment>,
  setupFiles: ReadonlySet<string>,
): RemainingUses {
  const others = [...files].filter(([path]) => !setupFiles.has(path));
  const uses = others.flatMap(([path, environment]) => firstUse(path, environment) ?? []);
  const unused = new Set(uses.filter(isHelper).map(({ path }) => path));
  if (unused.size === 0) return { blockers: uses, unusedHelpers: [] };

  // A specifier that does not resolve may stand for any helper of its name.
  const imports = [...files].flatMap(([importer, environment]) =>
    specifiersIn(readIfPossible(importer) ?? '').flatMap((specifier) => {
      const target = environment.resolve(specifier, importer);
      const fits = (helper: string): boolean =>
        target
          ? target === helper
          : stemOf(specifier) === stemOf(stemOf(helper) === 'index' ? dirname(helper) : helper);
      return isEnzymePackage(specifier) ? [] : [...unused].filter(fits).map((helper) => ({ importer, helper }));
    }),
  );
  for (let size = Infinity; unused.size < size;) {
    size = unused.size;
    for (const { importer, helper } of imports) if (!unused.has(importer)) unused.delete(helper);
  }
  return { blockers: uses.filter(({ path }) => !unused.has(path)), unusedHelpers: [...unused] };
}
