import { basename, dirname, join, resolve } from 'node:path';
import type { SourceFile } from '../convert/index.js';
import { describeFailure } from '../failure.js';
import { groupBy } from '../collections/groups.js';
import { isInside, repositoryOf } from '../io/paths.js';
import type { SupportFile } from '../model/conversion.js';
import { isFile, readIfPossible } from '../project/disk.js';
import type { Environment } from '../project/environment.js';
import { enzymeFinder, mayUseEnzyme } from '../project/may-use-enzyme.js';
import { ModuleRoles } from '../project/module-roles.js';
import type { Project } from '../project/project.js';
import { remembered } from '../collections/remembered.js';
import { snapPathOf } from '../snapshots/snap-file.js';
import { kindOfBlock } from '../syntax/blocks.js';
import { isEnzymeModule } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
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
  /** What may hold changed tests and cannot be read, each with the cause. */
  readonly unread: ReadonlyMap<string, string>;
}

const isSource = (path: string): boolean => /(?<!\.d)\.[cm]?[jt]sx?$/.test(path) && !path.includes('node_modules');

/** `Foo.test.js`, `Foo.test.tsx` and `Foo.enzyme.test.js` are about the same. */
const stemOf = (path: string): string => join(dirname(path), basename(path).split('.')[0] ?? '');

/** A file that does not parse counts, so that it is named and not overlooked. */
function isTestFile({ path, text }: SourceFile): boolean {
  if (/[.-](test|spec)\.\w+$/.test(path)) return true;
  try {
    return parseSource(text, path)
      .program.body.filter((statement) => declaredNames(statement).length === 0 && !statement.type.startsWith('Export'))
      .some((statement) => [...namesIn(statement)].some((name) => kindOfBlock(name) === 'test'));
  } catch {
    return /\b(it|test|specify)\s*[(.]/.test(text);
  }
}

const fileAt = (path: string): SourceFile => ({ path, text: readIfPossible(path) ?? '' });

function hasLostLines({ path, text }: SourceFile): boolean {
  const kept = new Set(fileAt(path).text.split(/\s*\n\s*/));
  return text.split(/\s*\n\s*/).some((line) => line !== '' && !kept.has(line));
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

/** The changed source files as they were, and the causes for what git does not give. */
function readChanged(base: Base, present: readonly string[]): { changed: SourceFile[]; unread: Map<string, string> } {
  const unread = new Map(base.unread);
  const changed = [...base.changed.keys()].filter(isSource).flatMap((path) => {
    try {
      return { path, text: base.read(path) ?? '' };
    } catch (error) {
      unread.set(path, describeFailure(error).cause);
      return [];
    }
  });
  const repositoryAround = remembered(repositoryOf);
  for (const path of present) {
    const repository = repositoryAround(dirname(path)) ?? path;
    if (base.repositories.has(repository) || unread.has(repository) || !isTestFile(fileAt(path))) continue;
    unread.set(repository, 'It has tests, and is no part of the base. If it is a repository, run prove in it.');
  }
  return { changed, unread };
}

/** Finds the Enzyme test files that have changed since the base. `present` lists the chosen files of the work tree. */
export function findChanges(
  base: Base,
  project: Project,
  present: readonly string[],
  wasChosen: (path: string) => boolean,
): Changes {
  const environmentOf = (path: string): Environment => project.environmentIn(dirname(path));
  const { changed, unread } = readChanged(base, present);
  const oldTexts = new Map(changed.map(({ path, text }) => [path, text]));
  const atBase = remembered((environment: Environment) => withModules(environment, oldTexts));
  const roles = new ModuleRoles(
    () => [...base.files.keys()].filter(isSource),
    (path) => atBase(environmentOf(path)),
  );
  const isSetUp = (path: string): boolean => environmentOf(path).setupFiles.includes(path);
  const tests = new Set(changed.filter(isTestFile));
  const helpers = changed.filter((file) => {
    const { path } = file;
    if (tests.has(file)) return roles.importersOf(path).length > 0;
    if (isSetUp(path) || roles.roleOf(path) === 'testing') return true;
    // Both sides have to break the same components, so one that is still there stays as it is now.
    return (roles.roleOf(path) === 'other' || base.changed.get(path) === undefined) && roles.servesOnlyTests(path);
  });
  const texts = new Map(helpers.map(({ path, text }) => [path, text]));
  const asItWas = remembered((environment: Environment) => withModules(environment, texts));

  // A file whose own text is the same has changed with its helpers or its snapshots. A set-up that only grew is as strong.
  const added = new Set(base.added);
  const affected = roles.withImporters([...texts.keys(), ...unread.keys()]);
  const weakened = helpers.filter((file) => isSetUp(file.path) && hasLostLines(file)).map(({ path }) => path);
  for (const path of present.filter((other) => base.files.has(other) && !base.changed.has(other))) {
    const hasNewSetUp = weakened.some((other) => environmentOf(path).setupFiles.includes(other));
    const file = affected.has(path) || hasNewSetUp || base.changed.has(snapPathOf(path)) ? fileAt(path) : undefined;
    if (file && isTestFile(file)) tests.add(file);
  }

  let loadingEnzyme: Set<string> | undefined;
  const enzymeTests = [...tests].filter(
    ({ path, text }) =>
      mayUseEnzyme(path, text, asItWas(environmentOf(path))) ||
      (loadingEnzyme ??= roles.withImporters(roles.packages().filter(isEnzymeModule))).has(path),
  );
  const fresh = [...added, ...base.changed.values()].flatMap((path) =>
    path !== undefined && isSource(path) && isTestFile(fileAt(path)) ? path : [],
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
  const matters = (path: string): boolean =>
    wasChosen(path) ||
    present.some((other) => isInside(path, other)) ||
    [...roles.withImporters([path])].some((other) => chosen.has(other));
  return { pairs, helpers, unread: new Map([...unread].filter(([path]) => matters(path))) };
}
