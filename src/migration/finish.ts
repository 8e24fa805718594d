import { basename, dirname, extname, join, resolve } from 'node:path';
import { portablePath } from '../io/paths.js';
import { readDecoded, readIfPresent } from '../io/read.js';
import type { Change } from '../io/write.js';
import { managerCommand } from '../packages/package-manager.js';
import { isFile, readIfPossible } from '../project/disk.js';
import type { Environment } from '../project/environment.js';
import { dependencyFields, readManifest } from '../project/manifest.js';
import { specifiersIn } from '../project/may-use-enzyme.js';
import { packageOf } from '../project/resolver.js';
import { discover } from '../run/files/discover.js';
import { describeFailure, UsageError } from '../failure.js';
import { beginRun } from '../run/begin.js';
import { helperNotices } from '../run/helper-format.js';
import { keyName, memberName, memberOn, parentOf, withCasts } from '../syntax/ast.js';
import type { Name } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { borrowedPackages, describeBorrowed } from './borrowed-packages.js';
import { isEnzymePackage } from './enzyme-packages.js';
import { findRemainingUses, type Blocker } from './remaining-uses.js';
import { checkChanges, makeChanges, resultOf, runCommand } from './step.js';
import type { PackageCommand, StepOptions, StepResult } from './step.js';
import { stripConfig } from './strip-config.js';
import { stripSetup, type Stripped } from './strip-setup.js';

export interface FinishResult extends StepResult {
  /** What still needs Enzyme. While there is any, nothing is changed. */
  readonly blockers: readonly Blocker[];
}

type Files = ReadonlyMap<string, Environment>;

/** Strips the set-up files. One that ends up empty goes as a whole, and so do the imports of it. */
function stripSetups(setupFiles: Files, blockers: Blocker[]): Map<string, Stripped> {
  const stripped = new Map<string, Stripped>();
  const emptied = (): number => [...stripped.values()].filter(({ isEmpty }) => isEmpty).length;
  for (let before = -1; before < emptied();) {
    before = emptied();
    for (const [path, environment] of setupFiles) {
      const isGone = (specifier: string): boolean => {
        const target = environment.resolve(specifier, path);
        return target ? stripped.get(target)?.isEmpty === true : isEnzymePackage(specifier);
      };
      try {
        stripped.set(path, stripSetup({ path, text: readDecoded(path).text }, isGone));
      } catch (error) {
        if (blockers.some((blocker) => blocker.path === path) || !readIfPossible(path)?.includes('enzyme')) continue;
        blockers.push({ path, line: 1, what: `could not be checked: ${describeFailure(error).cause}` });
      }
    }
  }
  for (const [path, { stuck }] of stripped) {
    blockers.push(
      ...stuck.map((line) => ({ path, line, what: 'mixes Enzyme with other set-up; take it out by hand' })),
    );
  }
  return stripped;
}

const globalObjects = new Set(['global', 'globalThis', 'window', 'self']);

/** The globals that an undeclared name stands for: itself, or what is taken from it where it is the global object. */
function globalsReadBy(reference: Name): (string | undefined)[] {
  if (!globalObjects.has(reference.name)) return [reference.name];
  const owner = withCasts(reference);
  const [member, parent] = [memberOn(owner), parentOf(owner)];
  if (member) return [memberName(member)];
  return parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern'
    ? parent.id.properties.map(keyName)
    : [];
}

/** The first use of one of some globals. A variable, an import or another object's member of the same name is none. */
function firstUseOf(names: readonly string[], path: string, text: string): Blocker | undefined {
  const useOf = (name: string, line = 1): Blocker => ({ path, line, what: `uses the global ${name}` });
  const mention = new RegExp(`\\b(${names.join('|')})\\s*[.(]`).exec(text);
  if (!mention) return undefined;
  try {
    const { scopes } = new Source(path, text);
    for (const reference of scopes.references.filter((each) => !scopes.bindingOf(each))) {
      const name = globalsReadBy(reference).find((each) => each !== undefined && names.includes(each));
      if (name) return useOf(name, reference.loc?.start.line);
    }
    return undefined;
  } catch {
    // In a file that does not parse, any mention may be a use.
    return useOf(mention[1] ?? '', text.slice(0, mention.index).split('\n').length);
  }
}

/** The calls of globals that the set-up is about to lose, where nothing else has shown them to be Enzyme's. */
function usesOfGlobals(files: Files, stripped: ReadonlyMap<string, Stripped>): Blocker[] {
  const lost = [...stripped.values()].flatMap(({ globals }) => globals);
  return [...files].flatMap(([path, environment]) => {
    const unknown = stripped.has(path)
      ? []
      : lost.filter((name) => !(name in environment.globals) && /^\w+$/.test(name));
    return (unknown.length > 0 && firstUseOf(unknown, path, readIfPossible(path) ?? '')) || [];
  });
}

function configChanges(environments: readonly Environment[], emptied: ReadonlySet<string>): Change[] {
  const configs = new Map(
    environments.flatMap((environment) =>
      [environment.configFile, join(environment.root, 'tsconfig.json')].flatMap((path) =>
        path && isFile(path) ? [[path, environment] as const] : [],
      ),
    ),
  );
  return [...configs].flatMap(([path, environment]) => {
    const isGone = (entry: string): boolean => {
      const target = environment.resolve(resolve(dirname(path), entry.replace('<rootDir>', '.')), path);
      return target ? emptied.has(target) : isEnzymePackage(entry);
    };
    const original = readDecoded(path);
    const text = stripConfig({ path, text: original.text }, environment.runner, isGone);
    return text === original.text ? [] : [{ path, original, text }];
  });
}

function isNamedIn(configs: Iterable<string>, path: string): boolean {
  const stem = basename(path, extname(path)).replace(/\W/g, '\\$&');
  const name = new RegExp(`/${stem}['"\\s]|[/'"= ]${stem}\\.[cm]?[jt]sx?\\b`);
  return [...configs].some((text) => name.test(text));
}

function isImported(path: string, files: Files, stripped: ReadonlyMap<string, Stripped>): boolean {
  return [...files].some(([importer, environment]) =>
    specifiersIn(stripped.get(importer)?.text ?? readIfPossible(importer) ?? '').some(
      (specifier) => environment.resolve(specifier, importer) === path,
    ),
  );
}

function removals(folders: ReadonlySet<string>): PackageCommand[] {
  return [...folders].sort().flatMap((folder) => {
    const manifest = readManifest(folder);
    const names = new Set(
      dependencyFields.flatMap((field) => Object.keys(manifest?.[field] ?? {})).filter(isEnzymePackage),
    );
    return names.size > 0 ? [{ folder, words: managerCommand(folder, 'remove', [...names].sort()) }] : [];
  });
}

/** For each package that the files of a folder's package will still import, one of those files. */
function importedPackages(folder: string, files: Files, changes: readonly Change[], cwd: string): Map<string, string> {
  const texts = new Map(changes.map(({ path, text }) => [path, text ?? '']));
  const own = [...files].filter(([, { root }]) => root === folder);
  return new Map(
    own.flatMap(([path]) =>
      specifiersIn(texts.get(path) ?? readIfPossible(path) ?? '').map(
        (specifier) => [packageOf(specifier), portablePath(cwd, path)] as const,
      ),
    ),
  );
}

/** Names what the edits did not reach: a flag in a script, or a config that is computed. */
function noticesOf(texts: ReadonlyMap<string, string>, cwd: string): string[] {
  return [...texts].flatMap(([path, text]) => {
    const { scripts, jest, mocha } =
      basename(path) === 'package.json' ? (JSON.parse(text) as Record<string, unknown>) : { scripts: text };
    const mention = /[\w@/-]*enzyme(?!-to-rtl)[\w/-]*/.exec(JSON.stringify([scripts, jest, mocha]))?.[0];
    return mention ? [`${portablePath(cwd, path)} still mentions ${mention}. Take that out by hand.`] : [];
  });
}

/**
 * Makes the edits, and takes them back where the first removal fails. After that they have to stay: a package that has
 * lost Enzyme could not load its old set-up, and the next run goes on with the packages that are left.
 */
function carryOut(changes: readonly Change[], commands: readonly PackageCommand[], root: string): PackageCommand[] {
  makeChanges(changes, root);
  return commands.map((command, index) => {
    try {
      return runCommand(command);
    } catch (error) {
      if (index > 0) throw error;
      const undoing = changes.map(({ path, original }) => ({
        path,
        original: readIfPresent(path),
        text: original?.text,
        encoding: original?.encoding,
      }));
      makeChanges(undoing, root);
      throw new UsageError(`${(error as Error).message} No file was changed.`);
    }
  });
}

/**
 * Removes Enzyme from the package around `cwd` and from those below it, once nothing there uses it: the packages, their
 * set-up and config, and what helper modules made of it. Throws a `UsageError` where it cannot start, or
 * the package manager fails.
 */
export async function finishProject(options: StepOptions = {}): Promise<FinishResult> {
  const { cwd, project } = beginRun(options);
  const home = project.environmentOf(cwd);
  const { runRoot } = home;
  if (!isFile(join(runRoot, 'package.json'))) throw new UsageError(`There is no package.json in ${cwd} or above it.`);
  // The `ignore` option does not count here: a test that it hides would break all the same.
  const files: Files = new Map((await discover({ cwd: runRoot })).map((path) => [path, project.environmentOf(path)]));
  const environments = [...new Set([home, ...files.values()])];
  const setupFiles: Files = new Map(environments.flatMap((one) => one.setupFiles.map((path) => [path, one] as const)));

  const { blockers: uses, helpers } = await findRemainingUses(files, new Set(setupFiles.keys()), project, runRoot);
  const found = [...uses];
  const stripped = stripSetups(setupFiles, found);
  found.push(...usesOfGlobals(files, stripped));
  const blockers = found.map((blocker) => ({ ...blocker, path: portablePath(cwd, blocker.path) }));
  if (blockers.length > 0) return { edits: [], commands: [], notices: [], blockers };

  const emptied = new Set([...stripped].flatMap(([path, { isEmpty }]) => (isEmpty ? path : [])));
  const changes = configChanges(environments, emptied);
  const folders = new Set(
    environments.flatMap((one) => [one.root, one.runRoot]).filter((folder) => readManifest(folder)),
  );
  const configs = [
    ...environments.flatMap(({ configFile }) => configFile ?? []),
    ...[...folders].map((folder) => join(folder, 'package.json')),
  ];
  const texts = new Map(
    configs.map((path) => [path, changes.find((change) => change.path === path)?.text ?? readIfPossible(path) ?? '']),
  );
  for (const [path, { text, isEmpty }] of stripped) {
    const original = readDecoded(path);
    // An empty file stays where something that was not edited may still name it.
    const stays = (): boolean =>
      home.notices.length > 0 || isNamedIn(texts.values(), path) || isImported(path, files, stripped);
    if (text !== original.text) changes.push({ path, original, text: isEmpty && !stays() ? undefined : text });
  }
  for (const path of new Set(environments.map(({ helperFile }) => helperFile))) await helpers.prune(path);
  changes.push(...helpers.changes());
  const commands = removals(folders);
  const notices = noticesOf(texts, cwd);
  for (const { folder } of [...commands]) {
    const borrowed = borrowedPackages(folder, importedPackages(folder, files, changes, cwd));
    const packages = borrowed.map(({ name, version }) => `${name}@${version}`);
    if (packages.length > 0) commands.push({ folder, words: managerCommand(folder, 'add', packages) });
    notices.push(...borrowed.map(describeBorrowed));
  }
  checkChanges(changes, runRoot, cwd, options);

  const ran = options.dryRun ? commands : carryOut(changes, commands, runRoot);
  const outdated = helperNotices(
    [...files.keys()].filter((path) => basename(path).startsWith('rtl-helpers.') || path === home.helperFile),
    cwd,
  );
  return { ...resultOf(changes, ran, [...notices, ...outdated], cwd), blockers };
}
