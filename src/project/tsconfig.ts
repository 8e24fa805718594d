import { dirname, join, resolve } from 'node:path';
import { foldersUp } from '../io/paths.js';
import { firstFile, foldersInRepository, isFile } from './disk.js';
import type { Alias } from './resolver.js';
import { listOf, readStaticValue, settingsOf, stringsOf, type Settings } from './static-value.js';

/** What tsconfig.json or jsconfig.json says about module names. */
export interface CompilerPaths {
  readonly aliases: readonly Alias[];
  readonly baseUrl?: string;
}

interface Layer {
  readonly folder: string;
  readonly options: Settings;
}

function locate(name: string, folder: string): string | undefined {
  const places = name.startsWith('.')
    ? [resolve(folder, name)]
    : foldersUp(folder).map((up) => join(up, 'node_modules', name));
  return places.flatMap((place) => [place, `${place}.json`, join(place, 'tsconfig.json')]).find(isFile);
}

/** A config, then those that it extends or refers to. */
function layersOf(file: string | undefined, seen: Set<string>): Layer[] {
  if (!file || seen.has(file)) return [];
  seen.add(file);
  const settings = settingsOf(readStaticValue(file));
  const folder = dirname(file);
  const siblings = listOf(settings.references)
    .flatMap((reference) => stringsOf(settingsOf(reference).path))
    .filter((name) => /^\.\/[^/]+\.json$/.test(name));
  const others = [...stringsOf(settings.extends).reverse(), ...siblings];
  return [
    { folder, options: settingsOf(settings.compilerOptions) },
    ...others.flatMap((name) => layersOf(locate(name, folder), seen)),
  ];
}

function wildcardAlias(pattern: string, targets: readonly string[]): Alias {
  const [head = '', tail] = pattern.split('*');
  return (specifier) => {
    if (tail === undefined) return specifier === head ? targets : [];
    if (specifier.startsWith('.') || !specifier.startsWith(head) || !specifier.endsWith(tail)) return [];
    return targets.map((target) =>
      target.replace('*', () => specifier.slice(head.length, specifier.length - tail.length)),
    );
  };
}

export function readCompilerPaths(root: string): CompilerPaths {
  const files = foldersInRepository(root).map((folder) => firstFile(folder, ['tsconfig.json', 'jsconfig.json']));
  const layers = layersOf(files.find(Boolean), new Set());
  const [baseUrl] = layers.flatMap(({ folder, options }) =>
    stringsOf(options.baseUrl).map((url) => resolve(folder, url)),
  );
  const owner = layers.find(({ options }) => options.paths);
  const rank = (pattern: string): number => (pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER);
  const aliases = Object.entries(settingsOf(owner?.options.paths))
    .sort(([a], [b]) => rank(b) - rank(a))
    .map(([pattern, targets]) =>
      wildcardAlias(
        pattern,
        stringsOf(targets).map((target) => resolve(baseUrl ?? owner?.folder ?? root, target)),
      ),
    );
  return { aliases, baseUrl };
}
