import { relative } from 'node:path';
import type { copyMark } from '../runner/journal.js';
import log from './log.cjs';

interface Project {
  readonly config: { readonly root: string; readonly dir?: string; exclude: string[] };
  /** From version 3 on, and before it. */
  matchesTestGlob?(path: string): boolean;
  isTargetFile?(path: string): boolean | Promise<boolean>;
}

const mark: typeof copyMark = 'enzyme-to-rtl-copy.';

/** Excludes each copy whose original the project's own command would not run. Its name gets past a pattern that ignores that. */
export async function excludeIgnored(projects: readonly Project[]): Promise<void> {
  const { copies, filters } = log.settings;
  const withSlashes = (path: string): string => path.replaceAll('\\', '/');
  for (const project of projects) {
    const { config } = project;
    for (const copy of Object.values(copies).flat()) {
      const original = withSlashes(copy.replace(new RegExp(`${mark}(?:lane-\\d+\\.)?`), ''));
      const isChosen = (filter: string): boolean =>
        original.toLowerCase().includes(withSlashes(filter).replace(/^\.\//, '').toLowerCase());
      const isRun = project.matchesTestGlob?.(original) ?? (await project.isTargetFile?.(original));
      if (isRun && (filters.length === 0 || filters.some(isChosen))) continue;
      const glob = withSlashes(relative(config.dir ?? config.root, copy)).replace(/[()[\]{}*?!+@|]/g, '\\$&');
      config.exclude = [...config.exclude, glob];
    }
  }
}
