import { createRequire } from 'node:module';
import type { Options } from 'fast-glob';
import { resolve } from 'node:path';

/** The absolute paths that match, sorted. The library is loaded on demand, as most projects have no need of it. */
export function glob(patterns: string[], cwd: string, options?: Options): string[] {
  if (patterns.length === 0) return [];
  const { sync } = createRequire(import.meta.url)('fast-glob') as typeof import('fast-glob');
  const settings = { cwd, suppressErrors: true, followSymbolicLinks: false, ignore: ['**/node_modules/**'] };
  return sync(patterns, { ...settings, ...options })
    .sort()
    .map((name) => resolve(cwd, name));
}
