import { basename, dirname } from 'node:path';
import { decode } from '../../io/encoding.js';
import { git, gitFields } from '../../io/git.js';
import { portablePath } from '../../io/paths.js';

/** Gives a file's text as it was when the baseline was committed; undefined where it was not there. */
export type EarlierText = (path: string) => string | undefined;

/** Undefined where git cannot say when that was: the baseline is not committed as it is, or the history is cut off. */
export function textsAtBaseline(baseline: string): EarlierText | undefined {
  const [folder, own] = [dirname(baseline), basename(baseline)];
  const ask = (...words: string[]): string => git(folder, words).toString().trim();
  try {
    const [commit, parent] = ask('log', '-1', '--no-show-signature', '--format=%H %P', '--', own).split(' ');
    if (!commit || ask('status', '--porcelain', '--', own) !== '') return undefined;
    // The oldest commit of a shallow clone seems to have added every file.
    if (!parent && ask('rev-parse', '--is-shallow-repository') === 'true') return undefined;
    return (path) => {
      const name = `./${portablePath(folder, path)}`;
      if (gitFields(folder, ['ls-tree', '-z', commit, '--', name]).length === 0) return undefined;
      return decode(git(folder, ['cat-file', 'blob', `${commit}:${name}`])).text;
    };
  } catch {
    return undefined;
  }
}
