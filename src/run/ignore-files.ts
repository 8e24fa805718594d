import ignore, { type Ignore } from 'ignore';
import { dirname, join } from 'node:path';
import { portablePath, repositoryOf } from '../io/paths.js';
import { readIfPossible } from '../project/disk.js';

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
  const states = new Map<string, FolderState>();

  function stateOf(folder: string): FolderState {
    const known = states.get(folder);
    if (known) return known;
    const isTop = dirname(folder) === folder || folder === (repositoryOf(folder) ?? start);
    const above = isTop ? { ignored: false, rules: [] } : stateOf(dirname(folder));
    const text = readIfPossible(join(folder, name));
    const state = {
      ignored: above.ignored || matches(above.rules, folder, '/'),
      rules: text ? [{ folder, matcher: ignore({ ignorecase: false }).add(text) }, ...above.rules] : above.rules,
    };
    states.set(folder, state);
    return state;
  }

  return (path) => {
    const { ignored, rules } = stateOf(dirname(path));
    return ignored || matches(rules, path, '');
  };
}
