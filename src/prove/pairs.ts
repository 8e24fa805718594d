import { basename, dirname, join, resolve } from 'node:path';
import type { SourceFile } from '../convert/index.js';
import { groupBy } from '../groups.js';
import type { SupportFile } from '../model.js';
import { isFile, readIfPossible } from '../project/disk.js';
import type { Environment } from '../project/environment.js';
import { enzymeFinder, mayUseEnzyme, specifiersIn } from '../project/may-use-enzyme.js';
import type { Project } from '../project/project.js';
import { remembered } from '../remembered.js';
import { snapPathOf } from '../snapshots/snap-file.js';
import { kindOfBlock } from '../syntax/blocks.js';
import { parseSource } from '../syntax/parse.js';
import { isTestSupport } from '../verify/mutants/components.js';
import { declaredNames, namesIn } from '../verify/reached-code.js';
import type { Base } from './base.js';

/** Enzyme test files as they were, and the files that have their tests now. As a rule there is one of each. */
export interface FilePair {
  readonly old: readonly SourceFile[];
  readonly now: readonly string[];
  /** It reads test helpers as they were. */
  readonly environment: Environment;
}

export interface Changes {
  readonly pairs: readonly FilePair[];
  /** The test helpers and set-up files that have changed or gone, as they were. */
  readonly helpers: readonly SupportFile[];
}

const isSource = (path: string): boolean => /(?<!\.d)\.[cm]?[jt]sx?$/.test(path) && !path.includes('node_modules');

/** `Foo.test.js`, `Foo.test.tsx` and `Foo.enzyme.test.js` are about the same. */
const stemOf = (path: string): string => join(dirname(path), basename(path).split('.')[0] ?? '');

function parsed<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function isTestFile({ path, text }: SourceFile): boolean {
  if (/[.-](test|spec)\.\w+$/.test(path)) return true;
  const statements = parsed(() => parseSource(text, path).program.body) ?? [];
  return statements
    .filter((statement) => declaredNames(statement).length === 0 && !statement.type.startsWith('Export'))
    .some((statement) => [...namesIn(statement)].some((name) => kindOfBlock(name) === 'test'));
}

/** An environment in which these modules have these texts, even those that are gone. */
function withModules(environment: Environment, texts: ReadonlyMap<string, string>): Environment {
  const endings = ['', '/index'].flatMap((start) => ['', '.js', '.jsx', '.ts', '.tsx'].map((end) => start + end));
  const modules = {
    read: (path: string) => texts.get(path) ?? environment.read(path),
    resolve: (specifier: string, importer: string) =>
      environment.resolve(specifier, importer) ??
      endings.map((ending) => resolve(dirname(importer), specifier + ending)).find((path) => texts.has(path)),
  };
  return { ...environment, ...modules, reachesEnzyme: enzymeFinder(modules) };
}

/** Finds the Enzyme test files that have changed since the base. `present` lists the chosen files of the work tree. */
export function findChanges(
  base: Base,
  project: Project,
  present: readonly string[],
  wasChosen: (path: string) => boolean,
): Changes {
  const environmentOf = (path: string): Environment => project.environmentIn(dirname(path));
  const changed = [...base.changed.keys()].filter(isSource).map((path) => ({ path, text: base.read(path) ?? '' }));
  const tests = new Set(changed.filter(isTestFile));
  const helpers = changed.filter((file) => {
    const { root, setupFiles } = environmentOf(file.path);
    return !tests.has(file) && (setupFiles.includes(file.path) || parsed(() => isTestSupport(file, root)));
  });
  const texts = new Map(helpers.map(({ path, text }) => [path, text]));
  const asItWas = remembered((environment: Environment) => withModules(environment, texts));

  // A file whose own text is the same has changed with its helpers or its snapshots.
  const added = new Set(base.added);
  for (const path of present.filter((other) => !base.changed.has(other) && !added.has(other))) {
    const hasNewSnapshots = base.changed.has(snapPathOf(path));
    const file = { path, text: (hasNewSnapshots || texts.size > 0 ? readIfPossible(path) : undefined) ?? '' };
    const imported = specifiersIn(file.text).map((specifier) => environmentOf(path).resolve(specifier, path) ?? '');
    if ((hasNewSnapshots || imported.some((other) => texts.has(other))) && isTestFile(file)) tests.add(file);
  }

  const enzymeTests = [...tests].filter(({ path, text }) => mayUseEnzyme(path, text, asItWas(environmentOf(path))));
  const fresh = [...added, ...base.changed.values()].flatMap((path) =>
    path !== undefined && isSource(path) && isTestFile({ path, text: readIfPossible(path) ?? '' }) ? path : [],
  );
  const [freshByStem, addedByName] = [
    groupBy(fresh, stemOf),
    groupBy(
      fresh.filter((path) => added.has(path)),
      (path) => basename(stemOf(path)),
    ),
  ];
  const placeNow = ({ path }: SourceFile): string => {
    // Git sees no move where the text was rewritten too.
    const [moved, ...others] =
      isFile(path) || freshByStem.has(stemOf(path)) ? [] : (addedByName.get(basename(stemOf(path))) ?? []);
    return base.changed.get(path) ?? (others.length === 0 ? moved : undefined) ?? path;
  };
  const chosen = new Set(present);
  const pairs = [...groupBy(enzymeTests, (file) => stemOf(placeNow(file)))].flatMap(([stem, old]): FilePair[] => {
    const now = [...new Set([...old.map(placeNow).filter(isFile), ...(freshByStem.get(stem) ?? [])])];
    const { path } = old[0] as SourceFile;
    const isChosen = now[0] === undefined ? wasChosen(path) : chosen.has(now[0]);
    return isChosen ? [{ old, now, environment: asItWas(environmentOf(path)) }] : [];
  });
  return { pairs, helpers };
}
