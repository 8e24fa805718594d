import type { Node } from '@babel/types';
import type MagicString from 'magic-string';
import { endOf, startOf } from '../syntax/ast.js';
import { lineEndOf } from '../emit/style.js';

/** The spaces before an offset, where nothing else precedes it on its line. */
export function marginAt(text: string, offset: number): string | undefined {
  const before = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  return /^[ \t]*$/.test(before) ? before : undefined;
}

/** A string literal in the quotes that the text uses. */
export function quoted(value: string, text: string): string {
  const code = text.replace(/^\s*(\/\/|\/?\*).*/gm, '');
  const quote = /['"]/.exec(code)?.[0] ?? "'";
  return quote + value + quote;
}

/** Removes a range, with its line and the comment at the end of it where it has the line to itself. */
function removeRange(edited: MagicString, start: number, end: number): void {
  const text = edited.original;
  const margin = marginAt(text, start);
  const rest = /^[ \t]*(\/\/[^\r\n]*)?(\r?\n|$)/.exec(text.slice(end))?.[0];
  if (margin !== undefined && rest !== undefined) edited.remove(start - margin.length, end + rest.length);
  else edited.remove(start, end + (/^[ \t]*/.exec(text.slice(end))?.[0].length ?? 0));
}

/** Removes statements of one block, with the comments about Enzyme right above them and the blank lines that they leave. */
export function removeStatements(edited: MagicString, statements: readonly Node[], gone: ReadonlySet<Node>): void {
  const text = edited.original;
  for (let first = 0; first < statements.length; first++) {
    if (!gone.has(statements[first] as Node)) continue;
    let last = first;
    const gapAfter = (at: number): string =>
      text.slice(endOf(statements[at] as Node), startOf(statements[at + 1] as Node));
    while (gone.has(statements[last + 1] as Node) && gapAfter(last).trim() === '') last++;
    const before = text.slice(0, startOf(statements[first] as Node));
    const comments = /(?<=^|\n[ \t]*)(?:\/\/.*\r?\n[ \t]*)+$/.exec(before)?.[0] ?? '';
    const start = before.length - (/enzyme|adapter/i.test(comments) ? comments.length : 0);
    const end = endOf(statements[last] as Node);
    const blankBefore = /(?<=^|\n)\r?\n(?=[ \t]*$)/.exec(text.slice(0, start));
    const blankAfter = /^[ \t]*\r?\n\r?\n/.exec(text.slice(end))?.[0];
    removeRange(edited, start, end);
    if (blankAfter && (blankBefore || start === 0)) edited.remove(end, end + blankAfter.length);
    else if (blankBefore && text.slice(end).trim() === '') edited.remove(blankBefore.index, start);
    first = last;
  }
}

/** Removes items of a list that has commas, and leaves it a trailing comma only if it had one. */
export function removeItems(edited: MagicString, items: readonly Node[], gone: ReadonlySet<Node>): void {
  const text = edited.original;
  const commaAfter = (item: Node): number => /^\s*,/.exec(text.slice(endOf(item)))?.[0].length ?? 0;
  const last = items.at(-1);
  const lastKept = items.findLast((item) => !gone.has(item));
  for (const item of items.filter((candidate) => gone.has(candidate))) {
    const isAtEnd = lastKept && startOf(item) > startOf(lastKept) && marginAt(text, startOf(item)) === undefined;
    if (isAtEnd) edited.remove(text.slice(0, startOf(item)).trimEnd().length, endOf(item) + commaAfter(item));
    else removeRange(edited, startOf(item), endOf(item) + commaAfter(item));
  }
  if (last && lastKept && last !== lastKept && commaAfter(last) === 0 && commaAfter(lastKept) > 0) {
    edited.remove(endOf(lastKept), endOf(lastKept) + commaAfter(lastKept));
  }
}

/** Puts an item first or last in an array or an object, laid out like those that are there. */
export function insertItem(
  edited: MagicString,
  list: Node,
  items: readonly Node[],
  code: string,
  where: 'first' | 'last',
): void {
  const text = edited.original;
  const neighbour = where === 'first' ? items[0] : items.at(-1);
  if (!neighbour) {
    edited.appendLeft(startOf(list) + 1, list.type === 'ObjectExpression' ? ` ${code} ` : code);
    return;
  }
  const margin = marginAt(text, startOf(neighbour));
  const space = margin === undefined ? ' ' : lineEndOf(text) + margin;
  if (where === 'first') edited.appendLeft(startOf(neighbour), `${code},${space}`);
  else {
    const [rest = '', comma] = /^([ \t]*,)?(?:[ \t]*\/\/[^\r\n]*)?/.exec(text.slice(endOf(neighbour))) ?? [];
    if (!comma) edited.appendLeft(endOf(neighbour), ',');
    edited.appendLeft(endOf(neighbour) + rest.length, space + code + (comma ? ',' : ''));
  }
}
