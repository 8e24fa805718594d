import type { Node } from '@babel/types';
import { contains, endOf, functionAround, isFunction, parentOf, startOf } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import { applyEdits, inserting, removingStatement, type Edit } from '../emit/edits.js';
import { testTag } from '../emit/marks.js';
import type { Context } from './context.js';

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
  const tests = inside.filter((block) => block?.kind === 'test' && contains(top, block.call));
  const tags = tests.flatMap((test) => (test ? inserting(endOf(test.call.callee), testTag(test.index)) : []));
  const [from, to] = top.type === 'Program' ? [0, source.text.length] : [startOf(top), endOf(top)];
  return applyEdits(
    source.text,
    [...tags, ...removed.map((statement) => removingWithComments(source, statement))],
    from,
    to,
  );
}

export interface Splits {
  /** The `describe` statements that are written twice: converted, and as they were for the left tests. */
  readonly suites: Node[];
  /** Set-up that converted and left tests share, and that cannot be written twice. */
  readonly conflicts: Node[];
}

/** Finds the suites whose set-up changes while left tests still need it. */
export function findSplits(context: Context, changes: ReadonlySet<Node>): Splits {
  const { source, trace, left } = context;
  const splits: Splits = { suites: [], conflicts: [] };
  for (const node of left.size > 0 ? changes : []) {
    const owner = functionAround(node);
    const suite = owner && source.blocks.get(parentOf(owner) ?? owner);
    const hook = source.blocks.get(node);
    const isHook = hook !== undefined && hook.kind !== 'suite' && hook.kind !== 'test';
    const isBare =
      node.type === 'ExpressionStatement' &&
      (!owner || suite?.kind === 'suite') &&
      !testsOf(source).some(({ call }) => contains(node, call)) &&
      !source.blocks.has(node.expression);
    if (!isHook && !isBare) continue;
    const moments =
      (hook?.body && isFunction(hook.body) ? trace.callers.get(hook.body) : undefined) ??
      (owner ? trace.callers.get(owner) : undefined);
    const tests = (moments ?? [{ suite: trace.file, isRunning: true }]).flatMap((moment) =>
      context.testsAt({ ...moment, isRunning: true }),
    );
    if (!tests.some((test) => left.has(test))) continue;
    const around = blockAround(node, source.blocks);
    const statement = around && parentOf(around.call);
    const canSplit =
      around?.kind === 'suite' &&
      statement?.type === 'ExpressionStatement' &&
      tests.every(({ call }) => contains(statement, call) && parentOf(call)?.type === 'ExpressionStatement');
    if (canSplit) splits.suites.push(statement);
    else splits.conflicts.push(node);
  }
  const suites = [...new Set(splits.suites)];
  return {
    ...splits,
    suites: suites.filter((suite) => !suites.some((outer) => outer !== suite && contains(outer, suite))),
  };
}
