import ignore, { type Ignore } from 'ignore';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersUp, portablePath } from '../../io/paths.js';
import { isFile, readIfPossible } from '../../project/disk.js';
import { remembered } from '../../collections/remembered.js';

interface Rules {
  readonly folder: string;
  readonly matcher: Ignore;
}

interface FolderState {
  readonly ignored: boolean;
  /** The rules that hold inside the folder, nearest first. */
  readonly rules: readonly Rules[];
}

function matches(rules: readonly Rules[], path: string, suffix: string): boolean {
  for (const { folder, matcher } of rules) {
    const { ignored, unignored } = matcher.test(portablePath(folder, path) + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/**
 * Tests absolute file paths against the ignore files of this name, as git reads `.gitignore`: those from the top of
 * the repository down, or outside a repository from `start` down.
 */
export function ignoreTest(name: string, start: string): (path: string) => boolean {
  const isRepository = remembered((folder: string) => existsSync(join(folder, '.git')));

  const stateOf = remembered((folder: string): FolderState => {
    const isOutsideTop = folder === start && !foldersUp(folder).some(isRepository);
    const isTop = dirname(folder) === folder || isRepository(folder) || isOutsideTop;
    const above = isTop ? { ignored: false, rules: [] } : stateOf(dirname(folder));
    const text = isFile(join(folder, name)) ? readIfPossible(join(folder, name)) : undefined;
    return {
      ignored: above.ignored || matches(above.rules, folder, '/'),
      rules: text ? [{ folder, matcher: ignore({ ignorecase: false }).add(text) }, ...above.rules] : above.rules,
    };
  });

  return (path) => {
    const { ignored, rules } = stateOf(dirname(path));
    return ignored || matches(rules, path, '');
  };
}
