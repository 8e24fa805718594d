import type { Node } from '@babel/types';
import { closest, functionAround, isInBlock, parentOf, someNode } from '../syntax/ast.js';
import { isAct, isInsideAct } from '../syntax/act.js';
import type { Builder } from './builder.js';

const isUpdate = (builder: Builder, node: Node): boolean => builder.methodCallAt(node)?.name === 'update';

const onlyUpdates = (builder: Builder, statement: Node): boolean =>
  statement.type === 'ExpressionStatement' && isUpdate(builder, statement.expression);

function siblingsOf(statement: Node | undefined): readonly Node[] {
  const block = statement && parentOf(statement);
  return block?.type === 'BlockStatement' ? block.body : [];
}

/** Whether a lookup is the first thing that a test does after it waited and updated its wrapper. */
export function followsWait(builder: Builder, lookup: Node): boolean {
  const owner = functionAround(lookup);
  const statement = owner?.async ? closest(lookup, isInBlock) : undefined;
  if (!statement || parentOf(statement) !== owner?.body) return false;
  const siblings = siblingsOf(statement);
  const earlier = siblings.slice(0, siblings.indexOf(statement));
  const last = earlier.findLast((each) => !onlyUpdates(builder, each));
  const updates = last !== earlier.at(-1) || someNode(lookup, (node) => isUpdate(builder, node));
  return updates && last?.type === 'ExpressionStatement' && someNode(last, ({ type }) => type === 'AwaitExpression');
}

/** Whether the next thing that the test does, apart from `update()`, is to wait, or an action ends an `act` that does. */
export function waitsNext(builder: Builder, action: Node): boolean {
  const owner = functionAround(action);
  if (owner?.async && isAct(parentOf(owner))) return true;
  const statement = closest(action, (node) => isInBlock(node) && !isInsideAct(node));
  const siblings = siblingsOf(statement);
  const next = statement && siblings.slice(siblings.indexOf(statement) + 1).find((each) => !onlyUpdates(builder, each));
  return (
    next?.type === 'ReturnStatement' ||
    (next?.type === 'ExpressionStatement' && next.expression.type === 'AwaitExpression')
  );
}
