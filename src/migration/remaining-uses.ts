import { basename, dirname, extname, sep } from 'node:path';
import { importsIn } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import { findEnzymeUses } from '../convert/index.js';
import { readText } from '../io/read.js';
import { readIfPossible } from '../project/disk.js';
import type { Environment } from '../project/environment.js';
import { mayUseEnzyme } from '../project/may-use-enzyme.js';
import { readManifest } from '../project/manifest.js';
import type { Project } from '../project/project.js';
import { findUnfollowed } from '../project/unfollowed.js';
import { describeFailure } from '../failure.js';
import { importersOf } from '../run/files/importers.js';
import { withinLimits } from '../run/files/limits.js';
import { isEnzymePackage } from './enzyme-packages.js';
import { OwnHelpers } from './own-helpers.js';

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
  /** The changes that take Enzyme out of the modules which wrapped it for tests, where no test needs that any more. */
  readonly helpers: OwnHelpers;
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
      if (use) return { path, line: use.line, what: `calls ${use.api}` };
      const [lost] = findUnfollowed(file, environment, false);
      return lost && { path, line: lost.line, what: `may use Enzyme: ${lost.why} ${lost.instead}` };
    });
  } catch (error) {
    return { path, line: 1, what: `could not be checked: ${describeFailure(error).cause}` };
  }
}

const hasExports = ({ path, what }: Blocker): boolean =>
  !/^(could not|may use)/.test(what) && /^\s*(export\b|(module\.)?exports\b)/m.test(readIfPossible(path) ?? '');

const declaresTests = (path: string): boolean =>
  /(?<![\w.])[xf]?(describe|it|test|specify|context|suite)(\.\w+)*\s*[(`]/.test(readIfPossible(path) ?? '');

/** Whether something other than an import may load a module: the runner, by its place or its config, or a dependent. */
function isEntry(path: string, { root, configFile }: Pick<Environment, 'root' | 'configFile'>): boolean {
  const { main, module, exports, imports, private: isPrivate, scripts, jest } = readManifest(root) ?? {};
  const entries =
    JSON.stringify([main, module, exports, imports, scripts, jest]) + (readIfPossible(configFile ?? '') ?? '');
  const stem = basename(path, extname(path));
  const name = stem === 'index' ? basename(dirname(path)) : stem;
  const isExported = !isPrivate && JSON.stringify(exports ?? '').includes('*');
  return isExported || path.includes(`${sep}__mocks__${sep}`) || entries.split(/[^\w-]+/).includes(name);
}

/** Finds what uses Enzyme in these files, each given with its environment. The set-up files are not held against it. */
export async function findRemainingUses(
  files: ReadonlyMap<string, Environment>,
  setupFiles: ReadonlySet<string>,
  project: Project,
  folder: string,
): Promise<RemainingUses> {
  const others = [...files].filter(([path]) => !setupFiles.has(path));
  const uses = others.flatMap(([path, environment]) => firstUse(path, environment) ?? []);
  const helpers = uses.filter(hasExports).map(({ path }) => path);
  const unused = new Set(helpers.filter((path) => !declaresTests(path) && !isEntry(path, project.environmentOf(path))));
  const importers = await importersOf(helpers, project, folder);
  for (let size = Infinity; unused.size < size;) {
    size = unused.size;
    for (const [helper, own] of importers)
      if ([...own].some((importer) => !unused.has(importer))) unused.delete(helper);
  }
  const explained = (use: Blocker): Blocker =>
    importers.get(use.path)?.size === 0 && !declaresTests(use.path)
      ? { ...use, what: `${use.what}; nothing imports it, but a config or another package may load it` }
      : use;
  const own = new OwnHelpers(project, folder);
  const freed = new Set(unused);
  for (const path of unused) own.delete(path);
  // The runner's config may have the same word for another reason, and takes no export from a module that tests import.
  const mayLoseExports = (path: string): boolean => {
    const environment = project.environmentOf(path);
    return !isEntry(path, importers.get(path)?.size ? { root: environment.root } : environment);
  };
  for (const path of helpers.filter((each) => !unused.has(each) && mayLoseExports(each)))
    if (await own.strip(path)) freed.add(path);
  const blockers = uses.filter(({ path }) => !freed.has(path)).map(explained);
  for (const path of blockers.length > 0 ? [] : freed) await own.join(path);
  return { blockers, helpers: own };
}
