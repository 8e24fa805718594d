import type { Node } from '@babel/types';
import { endOf, startOf } from '../syntax/ast.js';
import { inserting, removingItems, removingStatement, type Edit } from '../emit/edits.js';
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

/** What follows a node that ends its line, up to the line break: perhaps a comma, perhaps a comment. */
const restOfLine = (text: string, node: Node): string | undefined =>
  /^(?:[ \t]*,)?(?:[ \t]*\/\/[^\r\n]*)?(?=[ \t]*(?:\r?\n|$))/.exec(text.slice(endOf(node)))?.[0];

/** Removes nodes with their lines, the comments at the ends of those, and the comments about Enzyme right above them. */
export function removingLines(text: string, gone: readonly Node[]): Edit[] {
  const runs: { start: number; end: number }[] = [];
  for (const node of gone) {
    const before = text.slice(0, startOf(node));
    const comments = /(?<=^|\n[ \t]*)(?:\/\/.*\r?\n[ \t]*)+$/.exec(before)?.[0] ?? '';
    const start = before.length - (/enzyme|adapter/i.test(comments) ? comments.length : 0);
    const end = endOf(node) + (restOfLine(text, node)?.length ?? 0);
    const last = runs.at(-1);
    if (last && text.slice(last.end, start).trim() === '') last.end = end;
    else runs.push({ start, end });
  }
  return runs.map((run) => removingStatement(text, run as Node));
}

/** Removes items of a list that has commas, and leaves it a trailing comma only if it had one. */
export function removingListed(text: string, items: readonly Node[], isGone: (item: Node) => boolean): Edit[] {
  const [gone, last, lastKept] = [items.filter(isGone), items.at(-1), items.findLast((item) => !isGone(item))];
  if (!gone[0] || !last) return [];
  const commaAfter = (item: Node): number => /^\s*,/.exec(text.slice(endOf(item)))?.[0].length ?? 0;
  const hasOwnLines = (item: Node): boolean =>
    marginAt(text, startOf(item)) !== undefined && restOfLine(text, item) !== undefined;
  if (!gone.every(hasOwnLines)) {
    const all = { start: startOf(gone[0]), end: endOf(last) + commaAfter(last) } as Node;
    return lastKept ? removingItems(items, isGone) : [removingStatement(text, all)];
  }
  const comma =
    lastKept && commaAfter(last) === 0
      ? [{ start: endOf(lastKept), end: endOf(lastKept) + commaAfter(lastKept), text: '' }]
      : [];
  return [...removingLines(text, gone), ...comma];
}

/** Puts an item first or last in an array or an object, laid out like those that are there. */
export function insertingItem(
  text: string,
  list: Node,
  items: readonly Node[],
  code: string,
  where: 'first' | 'last',
): Edit[] {
  const neighbour = where === 'first' ? items[0] : items.at(-1);
  if (!neighbour) return [inserting(startOf(list) + 1, list.type === 'ObjectExpression' ? ` ${code} ` : code)];
  const margin = marginAt(text, startOf(neighbour));
  const space = margin === undefined ? ' ' : lineEndOf(text) + margin;
  if (where === 'first') return [inserting(startOf(neighbour), `${code},${space}`)];
  const [rest = '', comma] = /^([ \t]*,)?(?:[ \t]*\/\/[^\r\n]*)?/.exec(text.slice(endOf(neighbour))) ?? [];
  const added = comma ? `${rest}${space}${code},` : `,${rest}${space}${code}`;
  return [{ start: endOf(neighbour), end: endOf(neighbour) + rest.length, text: added }];
}
