// TAP does not say which file a test is in. So in the copy that runs, each title ends with its file's and its own number.
import type { SourceFile } from '../../convert/index.js';
import { applyEdits, inserting } from '../../emit/edits.js';
import { endOf, isFunction, startOf } from '../../syntax/ast.js';
import { Source } from '../../syntax/source.js';
import type { TestRun } from '../runner/file-run.js';

const tag = / ?\(enzyme-to-rtl (\d+)-(\d+)\)/g;

export function withTaggedTitles({ path, text }: SourceFile, file: number): string {
  const edits = [...new Source(path, text).blocks.values()].flatMap(({ kind, call, index }) => {
    const [title] = call.arguments;
    if (kind !== 'test' || !title || isFunction(title)) return [];
    const ending = ` (enzyme-to-rtl ${file}-${index})`;
    if (title.type === 'StringLiteral' || title.type === 'TemplateLiteral') return inserting(endOf(title) - 1, ending);
    return [inserting(startOf(title), '('), inserting(endOf(title), `) + '${ending}'`)];
  });
  return applyEdits(text, edits);
}

export const isTagged = (title: string): boolean => title.search(tag) >= 0;

/** A result as the user's own file would give it, with that file's number. */
export function untagged(test: TestRun): TestRun & { readonly file?: number } {
  const [, file, index] = [...test.name.matchAll(tag)].at(-1) ?? [];
  const plain = { ...test, name: test.name.replace(tag, ''), error: test.error?.replace(tag, '') };
  return file === undefined ? plain : { ...plain, file: Number(file), index: Number(index) };
}
