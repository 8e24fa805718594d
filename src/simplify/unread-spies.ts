import { removingStatement } from '../emit/edits.js';
import { parseVariable } from '../model/names.js';
import { dottedName, functionAround, isCall, someNode } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { isWrite } from '../syntax/scopes.js';
import type { Simplification } from './rule.js';

/** A render that has moved from a hook into each test brings all the hook's spies along. A test keeps those that it reads. */
export const dropUnreadSpy: Simplification = (node, { source }) => {
  const assignment = node.type === 'ExpressionStatement' ? node.expression : undefined;
  const name = assignment?.type === 'AssignmentExpression' ? dottedName(assignment.left) : undefined;
  if (!name || parseVariable(name)?.role !== 'spy') return [];
  const test = blockAround(node, source.blocks);
  if (test?.kind !== 'test' || test.body !== functionAround(node)) return [];
  const isStub = someNode(node, (each) => isCall(each) && source.slice(each.callee).endsWith('.mockImplementation'));
  const readers = source.scopes.references
    .filter((use) => use.name === name && !isWrite(use))
    .map((use) => blockAround(use, source.blocks));
  const isUnread = readers.every((reader) => reader?.kind === 'test' && reader !== test);
  return !isStub && isUnread ? [removingStatement(source.text, node)] : [];
};
