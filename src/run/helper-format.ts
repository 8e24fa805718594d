import { helperFileText } from '../convert/helper-file.js';
import { portablePath } from '../io/paths.js';
import { readIfPossible } from '../project/disk.js';

/** The format that a helper file names at its top; undefined for any other text. */
export function formatOfHelpers(text: string): number | undefined {
  const digits = /^\/\/ Test helpers written by enzyme-to-rtl, format (\d+)\./m.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function isOutdated(text: string): boolean {
  const format = formatOfHelpers(text);
  return format !== undefined && format < (formatOfHelpers(helperFileText('rtl-helpers.ts')) ?? 0);
}

export const updateAdvice = 'Bring it up to date with: enzyme-to-rtl update-helpers';

/** Says which of these helper files an earlier version wrote. */
export function helperNotices(paths: readonly string[], cwd: string): string[] {
  return [...new Set(paths)]
    .filter((path) => isOutdated(readIfPossible(path) ?? ''))
    .map(
      (path) =>
        `${portablePath(cwd, path)} is from an earlier version, which fails some tests on React 18 and 19. ${updateAdvice}`,
    );
}
