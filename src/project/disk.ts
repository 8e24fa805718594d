import { statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { foldersUp } from '../io/paths.js';
import { readText } from '../io/read.js';

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statsOf(path)?.isFile() === true;
export const isFolder = (path: string): boolean => statsOf(path)?.isDirectory() === true;
export const sizeOf = (path: string): number => statsOf(path)?.size ?? 0;

/** The decoded text of a file, or undefined where it is missing or cannot be read. */
export function readIfPossible(path: string): string | undefined {
  try {
    return readText(path);
  } catch {
    return undefined;
  }
}

/** The first of these names that is a file in the folder. */
export function firstFile(folder: string, names: readonly string[]): string | undefined {
  return names.map((name) => join(folder, name)).find(isFile);
}

/** A folder and those above it as far as the top of its git repository, if it is in one. */
export function foldersInRepository(folder: string): string[] {
  const folders = foldersUp(folder);
  const top = folders.findIndex((candidate) => statsOf(join(candidate, '.git')));
  return top < 0 ? folders : folders.slice(0, top + 1);
}
