import type { Node } from '@babel/types';
import { endOf, startOf } from '../syntax/ast.js';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const replacing = (node: Node, text: string): Edit => ({ start: startOf(node), end: endOf(node), text });

export const inserting = (at: number, text: string): Edit => ({ start: at, end: at, text });

const isInsertion = (edit: Edit): number => Number(edit.start === edit.end);

const byPlace = (one: Edit, other: Edit): number =>
  one.start - other.start || isInsertion(other) - isInsertion(one) || other.end - one.end;

const isInPlace = (edit: Edit, index: number, edits: readonly Edit[]): boolean =>
  index === 0 || byPlace(edits[index - 1] ?? edit, edit) <= 0;

/** Applies edits to a part of a text. Removals may overlap, as those of neighbouring lines do; any other overlap throws. */
export function applyEdits(text: string, edits: readonly Edit[], from = 0, to = text.length): string {
  let result = '';
  let at = from;
  let followsRemoval = true;
  for (const edit of edits.every(isInPlace) ? edits : edits.toSorted(byPlace)) {
    const isRemoval = edit.text === '';
    if (edit.start < at && !(isRemoval && followsRemoval))
      throw new Error(`two edits overlap at ${JSON.stringify(text.slice(edit.start, edit.start + 40))}`);
    result += text.slice(at, Math.max(at, edit.start)) + edit.text;
    at = Math.max(at, edit.end);
    followsRemoval = isRemoval;
  }
  return result + text.slice(at, to);
}

const lineBreak = /[ \t]*\r?\n/y;

function skipLine(text: string, from: number): number | undefined {
  lineBreak.lastIndex = from;
  return lineBreak.test(text) ? lineBreak.lastIndex : undefined;
}

/** Removes a statement, with its lines where it has them to itself, and with a blank line that would be left over. */
export function removingStatement(text: string, node: Node, from = startOf(node), to = endOf(node)): Edit {
  const lineStart = text.lastIndexOf('\n', from - 1) + 1;
  // Without semicolons, one at the start of a line guards what follows it, though it ends the statement before.
  const guard = /\s*\n[ \t]*;$/.exec(text.slice(from, to));
  if (guard) return removingStatement(text, node, from, from + guard.index);
  const end = skipLine(text, to);
  if (end === undefined || text.slice(lineStart, from).trim() !== '') {
    return { start: from, end: to + Number(text[to] === ' '), text: '' };
  }
  const before = text.slice(Math.max(0, lineStart - 200), lineStart);
  const blankBefore = /\n([ \t]*\r?\n)$/.exec(before)?.[1];
  if (blankBefore && /^\s*(?:\}|$)/.test(text.slice(end, end + 200)))
    return { start: lineStart - blankBefore.length, end, text: '' };
  const leavesGap = lineStart === 0 || blankBefore !== undefined || /\{[ \t]*\r?\n$/.test(before);
  return { start: lineStart, end: (leavesGap ? skipLine(text, end) : undefined) ?? end, text: '' };
}

/** Removes statements, each from a start of its own. Neighbours go as one, so that the blank lines are judged once. */
export function removingStatements(text: string, statements: readonly (readonly [Node, start: number])[]): Edit[] {
  const runs: [last: Node, start: number][] = [];
  for (const [statement, start] of statements) {
    const run = runs.at(-1);
    if (run && endOf(statement) <= endOf(run[0])) continue;
    if (run && text.slice(endOf(run[0]), start).trim() === '') run[0] = statement;
    else runs.push([statement, start]);
  }
  return runs.map(([last, start]) => removingStatement(text, last, start));
}

/** Removes some items of a list with commas, but not all. */
export function removingItems(items: readonly Node[], isRemoved: (item: Node) => boolean): Edit[] {
  const lastKept = items.findLastIndex((item) => !isRemoved(item));
  return items.flatMap((item, index) => {
    const [previous, next] = [items[index - 1], items[index + 1]];
    if (!isRemoved(item)) return [];
    if (index < lastKept && next) return { start: startOf(item), end: startOf(next), text: '' };
    return { start: previous ? endOf(previous) : startOf(item), end: endOf(item), text: '' };
  });
}

/** Removes the last parameter of a function, or the last argument of a call. A lone `x => …` becomes `() => …`. */
export function removingLast(text: string, owner: Node, items: readonly Node[]): Edit[] {
  const [last, previous] = items.toReversed();
  if (!last) return [];
  if (previous) return [{ start: endOf(previous), end: endOf(last), text: '' }];
  const isBare = !text.slice(startOf(owner), startOf(last)).includes('(');
  const comma = /^\s*,/.exec(text.slice(endOf(last)))?.[0] ?? '';
  return [{ start: startOf(last), end: endOf(last) + comma.length, text: isBare ? '()' : '' }];
}
