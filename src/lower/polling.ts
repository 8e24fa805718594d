import type { Node } from '@babel/types';
import type { Poll, Site } from '../model/steps.js';
import { dottedName, isCall, isFunction, parentOf, someNode } from '../syntax/ast.js';
import { is } from '../trace/values.js';
import type { Builder } from './builder.js';
import { countingIn, pollingHelperOf } from './polling-helpers.js';
import { isUnused } from './usage.js';
import { lowerWrapper } from './wrappers.js';

/** The parameter and the expression of a predicate that is written in place. */
function halvesOf(predicate: Node): Poll['until'] | undefined {
  const [parameter, other] = isFunction(predicate) && !predicate.async ? predicate.params : [];
  if (!isFunction(predicate) || parameter?.type !== 'Identifier' || other) return undefined;
  const { body } = predicate;
  const isPlain = body.type !== 'BlockStatement' && !someNode(body, ({ type }) => type === 'SequenceExpression');
  return isPlain ? { parameter, body } : undefined;
}

/** Lowers a call of another module's helper that only waits for a lookup; undefined for any other expression. */
export function lowerPoll(builder: Builder, node: Node): Site | undefined {
  const calls = builder.trace.foreignCalls.get(node);
  const callee = calls?.[0]?.callee;
  if (!isCall(node) || !is(callee, 'closure') || calls?.some((each) => each.callee !== callee || !each.home))
    return undefined;
  const helper = pollingHelperOf(callee.node);
  if (!helper) return undefined;
  const positions = [helper.wrapper, helper.selector, helper.predicate];
  const [wrapper, selector, predicate] = positions.map((at) => node.arguments[at ?? -1]);
  const until = predicate ? (countingIn(predicate) ?? halvesOf(predicate)) : helper.until;
  const isPlain = node.arguments.every(({ type }, at) => positions.includes(at) && type !== 'SpreadElement');
  if (!wrapper || !selector || !until || !isPlain || !dottedName(wrapper) || !builder.isWrapper(wrapper))
    return undefined;

  const isIgnored = parentOf(node)?.type === 'ExpressionStatement';
  const use = isIgnored ? 'ignores' : isUnused(builder.source, node) ? 'waits' : 'takes';
  const givesFound = builder.isWrapper(node) && builder.facts.visits(node).every((visit) => visit.wrapper.held);
  if (use === 'takes' && !givesFound) return undefined;
  const args = builder.helperArgumentsOf(node);
  const [from, own] = [lowerWrapper(builder, wrapper), args.slice(helper.selector, helper.selector + 1)];
  const lookup = givesFound
    ? builder.add({ kind: 'lookup', node, method: 'find', from, args: own }).id
    : builder.imply(from, 'find', ...own);
  return builder.add({ kind: 'opaque', node, role: 'poll', args, lookup, until, patience: helper.patience, use });
}
