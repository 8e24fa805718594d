import type { ExpressionStatement, Node } from '@babel/types';
import { type EarlierWait } from '../model/steps.js';
import {
  closest,
  dottedName,
  functionAround,
  isCall,
  isFunction,
  isInBlock,
  parentOf,
  someNode,
} from '../syntax/ast.js';
import { contentOf, isAct, isInsideAct } from '../syntax/act.js';
import type { Builder } from './builder.js';

const isUpdate = (builder: Builder, node: Node): boolean => builder.methodCallAt(node)?.name === 'update';

const onlyUpdates = (builder: Builder, statement: Node): boolean =>
  statement.type === 'ExpressionStatement' && isUpdate(builder, statement.expression);

function siblingsOf(statement: Node | undefined): readonly Node[] {
  const block = statement && parentOf(statement);
  return block?.type === 'BlockStatement' ? block.body : [];
}

/** `await Promise.resolve()` outside `act`. */
export function isTick(node: Node): boolean {
  const call = node.type === 'AwaitExpression' ? node.argument : undefined;
  const isBare = isCall(call) && dottedName(call.callee) === 'Promise.resolve' && call.arguments.length === 0;
  return isBare && !isInsideAct(node);
}

const timers = new Set(['setTimeout', 'setImmediate', 'process.nextTick']);

/** Whether some code does nothing but let pending promises and timers without a delay finish. */
function onlyFlushes(builder: Builder, node: Node | null | undefined, depth = 0): boolean {
  const flushes = (part: Node | null | undefined): boolean => onlyFlushes(builder, part, depth + 1);
  if (!node || depth > 12) return false;
  if (isFunction(node)) return flushes(node.body);
  if (node.type === 'BlockStatement') return node.body.every(flushes);
  if (node.type === 'ExpressionStatement') return flushes(node.expression);
  if (node.type === 'AwaitExpression' || node.type === 'ReturnStatement') return flushes(node.argument);
  if (!isCall(node) && node.type !== 'NewExpression') return false;
  const [name = '', [first, delay]] = [dottedName(node.callee), node.arguments];
  if (timers.has(name))
    return first?.type === 'Identifier' && (!delay || (delay.type === 'NumericLiteral' && delay.value === 0));
  if (name === 'Promise' || isAct(node)) return timers.has(dottedName(first ?? node) ?? '') || flushes(first);
  const declaration = builder.source.scopes.bindingOf(node.callee)?.declaration;
  return (
    !first &&
    (name === 'Promise.resolve' || flushes(declaration?.type === 'VariableDeclarator' ? declaration.init : declaration))
  );
}

/** `await act(async () => { wrapper = mount(…) })`. */
function rendersInAct(builder: Builder, { expression }: ExpressionStatement): boolean {
  const call = expression.type === 'AwaitExpression' ? expression.argument : undefined;
  const [only, other] = isAct(call) ? contentOf(call) : [];
  const made = only?.type === 'ExpressionStatement' && !other ? only.expression : undefined;
  return made?.type === 'AssignmentExpression' && isCall(made.right) && builder.isWrapper(made.right);
}

/** The statement that waits, where a lookup is the first thing that a test does after that and an update of its wrapper. */
export function waitBefore(builder: Builder, lookup: Node): EarlierWait | undefined {
  const owner = functionAround(lookup);
  const statement = owner?.async ? closest(lookup, isInBlock) : undefined;
  if (!statement || parentOf(statement) !== owner?.body) return undefined;
  const siblings = siblingsOf(statement);
  const earlier = siblings.slice(0, siblings.indexOf(statement));
  const last = earlier.findLast((each) => !onlyUpdates(builder, each));
  const updates = last !== earlier.at(-1) || someNode(lookup, (node) => isUpdate(builder, node));
  const waits = last?.type === 'ExpressionStatement' && someNode(last, ({ type }) => type === 'AwaitExpression');
  const isFlush = waits && onlyFlushes(builder, last);
  // A shallow wrapper needs no update. From React 18 on, a flush outside `act` may end before React has rendered.
  const isBare = isFlush && !someNode(last, isAct);
  if (waits && rendersInAct(builder, last)) return { statement: last, does: updates ? 'more' : 'render' };
  return waits && (updates || isBare) ? { statement: last, does: isFlush ? 'flush' : 'more' } : undefined;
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
