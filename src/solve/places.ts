// What the place of a step in the user's code allows.
import type { Node } from '@babel/types';
import type { Model } from '../model/steps.js';
import { isAct } from '../syntax/act.js';
import {
  contains,
  dottedName,
  functionAround,
  isCall,
  isFunction,
  isInBlock,
  isMember,
  memberName,
  parentOf,
  someNode,
  startOf,
  type FunctionNode,
} from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import { runsOf } from '../trace/suites.js';
import type { Analysis } from './analysis.js';

/** The function that an `await` at a node would be in, once a synchronous `act` around just that node has gone. */
export function awaitingFunction(model: Model, node: Node): FunctionNode | undefined {
  const owner = functionAround(node);
  const act = owner && !owner.async ? parentOf(owner) : undefined;
  if (!isAct(act) || parentOf(act)?.type !== 'ExpressionStatement') return owner;
  const isWhole = model.sites.some(
    (site) => site.node === act && 'from' in site && model.steps[site.from ?? -1]?.node === node,
  );
  return isWhole ? awaitingFunction(model, act) : owner;
}

/** Whether a test or a hook may return a promise: it takes no `done`, and whatever declared it waits. */
function mayBeAsync({ trace }: Analysis, block: Block, { params, returnType, generator }: FunctionNode): boolean {
  const given = block.table ? Infinity : block.isCustom ? 1 : 0;
  if (
    block.kind === 'suite' ||
    generator ||
    returnType ||
    params.length > given ||
    params.some((each) => dottedName(each) === 'done')
  )
    return false;
  const fits = ({ test, mayNotWait, args }: ReturnType<typeof runsOf>[number]): boolean =>
    test !== block || (!mayNotWait && params.length <= args.length);
  return (!block.isCustom && params.length === 0) || runsOf(trace.file).every(fits);
}

export function canAwait(analysis: Analysis, node: Node): boolean {
  const owner = awaitingFunction(analysis.model, node);
  if (owner?.body.type !== 'BlockStatement') return false;
  const around = parentOf(owner);
  const block = around && analysis.source.blocks.get(around);
  if (!owner.async)
    return block !== undefined && !analysis.environment.lacksAsync && mayBeAsync(analysis, block, owner);
  // A caller that does not wait for a helper still sees all that it does before its first `await`.
  return (
    block !== undefined ||
    isAct(around) ||
    someNode(owner.body, (each) => each.type === 'AwaitExpression' && startOf(each) <= startOf(node))
  );
}

const mayNotRun = new Set([
  ...['LogicalExpression', 'ConditionalExpression', 'OptionalCallExpression', 'OptionalMemberExpression'],
  ...['WhileStatement', 'DoWhileStatement', 'ForStatement', 'SwitchCase', 'AssignmentPattern', 'ClassProperty'],
]);

/** Whether a declaration is outside every test and hook, where it may be written twice or moved. */
export const isAmongTests = ({ blocks }: Source, statement: Node): boolean => {
  const owner = functionAround(statement);
  return !owner || [...blocks.values()].some(({ call }) => contains(owner, call));
};

/** Whether an expression is the whole body of a test, and an assertion whose result the runner does not wait for. */
function isLoneAssertion({ blocks }: Source, node: Node): boolean {
  const owner = parentOf(node);
  const isBody = isFunction(owner) && owner.body === node && blocks.get(parentOf(owner) ?? owner)?.kind === 'test';
  const words = isBody && isCall(node) ? wordsOf(node) : [];
  return (
    (words[0] === 'expect' || words[0] === 'assert' || words.includes('should')) &&
    !words.some((word) => word === 'resolves' || word === 'rejects' || word === 'eventually')
  );
}

/** The names along a chain of members and calls. */
const wordsOf = (node: Node): (string | undefined)[] =>
  isCall(node)
    ? wordsOf(node.callee)
    : isMember(node)
      ? [...wordsOf(node.object), memberName(node)]
      : [dottedName(node)];

/** The statement that code can go before so that it runs just when the node would have, or a test's lone assertion. */
export function statementAround(source: Source, node: Node): Node | undefined {
  let host = node;
  while (!isInBlock(host)) {
    const parent = parentOf(host);
    if (!parent || isFunction(parent)) return isLoneAssertion(source, host) ? host : undefined;
    const isBranch = parent.type.endsWith('Statement') && host.type.endsWith('Statement');
    if (isBranch || (mayNotRun.has(parent.type) && startOf(parent) !== startOf(node))) return undefined;
    host = parent;
  }
  const isDeclaration =
    host.type === 'VariableDeclaration' && (host.declarations.length > 1 || isAmongTests(source, host));
  return isDeclaration || host.type.startsWith('Export') ? undefined : host;
}

const skipping = new Set(['xit', 'xtest', 'xdescribe', 'xcontext', 'skip', 'todo']);

/** Whether the runner skips a test or a suite around it. */
export function isSkipped(source: Source, block: Block | undefined): boolean {
  if (!block) return false;
  const { callee } = block.call;
  const named = isCall(callee) ? callee.callee : callee.type === 'TaggedTemplateExpression' ? callee.tag : callee;
  return (
    (dottedName(named)?.split('.') ?? []).some((word) => skipping.has(word)) ||
    isSkipped(source, blockAround(block.call, source.blocks))
  );
}
