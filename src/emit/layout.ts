import type { Node } from '@babel/types';
import { contains, endOf, startOf } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import { applyEdits, inserting, removingStatement, removingStatements, type Edit } from './edits.js';
import { testTag } from '../model/names.js';

export const testsOf = (source: Source): Block[] => [...source.blocks.values()].filter(({ kind }) => kind === 'test');

/** Where the comments above a statement start. */
export function startWithComments(source: Source, statement: Node): number {
  let start = startOf(statement);
  for (const comment of (source.ast.comments ?? []).toReversed()) {
    const [from, to] = [comment.start ?? 0, comment.end ?? 0];
    if (to > start) continue;
    const startsLine = source.text.slice(source.text.lastIndexOf('\n', from) + 1, from).trim() === '';
    if (!startsLine || from === 0 || !/^[ \t]*\r?\n[ \t]*$/.test(source.text.slice(to, start))) break;
    start = from;
  }
  return start;
}

export const removingWithComments = (source: Source, statement: Node): Edit =>
  removingStatement(source.text, statement, startWithComments(source, statement));

/** A part of the file as it was, with its tests tagged, and without some statements. */
export function originalText(source: Source, top: Node, removed: readonly Node[] = []): string {
  const inside = source.blocks.has(top) ? [source.blocks.get(top)] : [...source.blocks.values()];
  const tests = inside.filter(
    (block) =>
      block?.kind === 'test' &&
      contains(top, block.call) &&
      !removed.some((statement) => contains(statement, block.call)),
  );
  const tags = tests.flatMap((test) => (test ? inserting(endOf(test.call.callee), testTag(test.index)) : []));
  const [from, to] = top.type === 'Program' ? [0, source.text.length] : [startOf(top), endOf(top)];
  const spent = removed
    .toSorted((one, other) => startOf(one) - startOf(other))
    .map((statement) => [statement, startWithComments(source, statement)] as const);
  return applyEdits(source.text, [...tags, ...removingStatements(source.text, spent)], from, to);
}
