import { createRequire } from 'node:module';
import { join } from 'node:path';
import { foldersInRepository, readIfPossible } from './disk.js';
import { glob } from './glob.js';
import { readManifest } from './manifest.js';
import { settingsOf, stringsOf } from './static-value.js';

function patternsIn(folder: string): string[] {
  const listed = readManifest(folder)?.workspaces;
  const pnpm = listed ? undefined : readIfPossible(join(folder, 'pnpm-workspace.yaml'));
  try {
    const value = pnpm ? (createRequire(import.meta.url)('yaml') as typeof import('yaml')).parse(pnpm) : listed;
    return stringsOf(Array.isArray(value) ? value : settingsOf(value).packages);
  } catch {
    return [];
  }
}

/** The folders of the packages of the monorepo around a folder, by name. They need not be installed. */
export function workspacesAround(root: string): Map<unknown, string> {
  const folders = foldersInRepository(root).flatMap((folder) =>
    glob(patternsIn(folder), folder, { onlyDirectories: true }),
  );
  return new Map(folders.map((folder) => [readManifest(folder)?.name, folder]));
}
