import { basename, dirname, extname } from 'node:path';
import { repositoryOf } from '../../io/paths.js';
import { readIfPossible } from '../../project/disk.js';
import { declaredRange } from '../../project/manifest.js';
import { specifiersIn } from '../../project/may-use-enzyme.js';
import { packageOf } from '../../project/resolver.js';
import type { Project } from '../../project/project.js';
import { discover } from './discover.js';

const stemOf = (path: string): string => basename(path, extname(path));

/** Any quoted word may name a module: in an import, a mock, `require.resolve` or a config. */
const quotedWord = /(?<=['"`])[^'"`\s]+(?=['"`])/g;

/**
 * For each of these modules, the files of the repository that may load it. It errs toward too many: a specifier that
 * does not resolve stands for any module of its name. `changed` holds the texts that differ from those on disk.
 */
export async function importersOf(
  modules: readonly string[],
  project: Project,
  folder: string,
  changed: ReadonlyMap<string, string | undefined> = new Map(),
): Promise<Map<string, Set<string>>> {
  const found = new Map(modules.map((path) => [path, new Set<string>()]));
  const files = modules.length > 0 ? await discover({ cwd: repositoryOf(folder) ?? folder }) : [];
  for (const importer of new Set([...files, ...changed.keys()])) {
    const text = (changed.has(importer) ? changed.get(importer) : readIfPossible(importer)) ?? '';
    const { resolve } = project.environmentIn(dirname(importer));
    const imported = new Set(specifiersIn(text));
    for (const word of new Set(text.match(quotedWord))) {
      if (!imported.has(word) && !/^[#.<]|\//.test(word)) continue;
      const target = resolve(word, importer);
      const isPackage = (): boolean => declaredRange(dirname(importer), packageOf(word)) !== undefined;
      for (const [path, importers] of found) {
        const name = stemOf(stemOf(path) === 'index' ? dirname(path) : path);
        const fits = target ? target === path : [basename(word), stemOf(word)].includes(name) && !isPackage();
        if (fits && importer !== path) importers.add(importer);
      }
    }
  }
  return found;
}
