import type { Node } from '@babel/types';
import { standIns } from '../model/names.js';
import type { Site, Step } from '../model/steps.js';
import { contentOf, isAct } from '../syntax/act.js';
import {
  dottedName,
  forEachChild,
  isCall,
  isInvoking,
  keyName,
  parentOf,
  withCasts,
  withoutCasts,
} from '../syntax/ast.js';
import { hasOwnMatcher } from './assertions.js';
import { expectationOn } from './expectation.js';
import { Unsupported, type Builder } from './builder.js';
import { lowerOtherAction } from './calls.js';
import { lowerPoll } from './polling.js';
import { lowerRead } from './reads.js';
import { lowerRenderer } from './renderers.js';
import { isUnused } from './usage.js';
import { isAction, lowerAction, lowerWrapper } from './wrappers.js';
import { finderAt, lowerCount, lowerFinder } from './finder-helpers.js';

/** `wrapper = wrapper.update()` has nothing left to do. */
function isRefresh(builder: Builder, node: Node): boolean {
  if (node.type !== 'AssignmentExpression' || parentOf(node)?.type !== 'ExpressionStatement') return false;
  const method = builder.methodCallAt(node.right);
  const name = dottedName(node.left);
  return name !== undefined && method?.name === 'update' && dottedName(method.object) === name;
}

/** Functions that take a wrapper without looking at it. An `expect` without a matcher is one, and in a converted copy its caller's callback. */
const passesOn = new Set(['resolve', 'done', 'expect']);

/** What a function of Chai's or Node's `assert` reads of a wrapper: how many nodes it holds, or only that it is there. */
function askedBy({ environment }: Builder, path: string): 'list' | 'itself' | undefined {
  // What Chai's `should()` gives is followed as an `expect`.
  const [, word = ''] = /^(?:(?:node:)?assert|expect\(\)(?=\.exist))(?::default)?(?:[.:](\w+))?$/.exec(path) ?? [
    path,
    '?',
  ];
  // chai-enzyme gives `empty` another meaning.
  if (word === 'lengthOf' || (word === 'isEmpty' && !environment.hasChaiEnzyme)) return 'list';
  return /^(?:|ok|isOk|exists?|isDefined|isNotNull)$/.test(word) ? 'itself' : undefined;
}

function lowerWrapperValue(builder: Builder, node: Node): Site {
  if (isRefresh(builder, node)) return builder.add({ kind: 'opaque', node, role: 'refresh' });
  const method = builder.methodCallAt(node);
  if (method && isAction(method.name) && isUnused(builder.source, node)) return lowerAction(builder, method);
  const finder = isUnused(builder.source, node) ? finderAt(builder, node) : undefined;
  if (finder?.count)
    return lowerCount(builder, finder, lowerFinder(builder, finder, lowerWrapper(builder, finder.wrapper)), false);
  const around = parentOf(withCasts(node));
  if (around?.type === 'VariableDeclarator' && around.id.type === 'ArrayPattern')
    return builder.read(node, lowerWrapper(builder, node), 'getElements');
  const taken = around?.type === 'VariableDeclarator' && around.id.type === 'ObjectPattern' ? around.id.properties : [];
  if (taken.map(keyName).join() === 'length') return builder.read(node, lowerWrapper(builder, node), 'list');
  if (around && builder.trace.elementCalls.has(around) && !builder.trace.foreignCalls.has(around))
    return builder.read(node, lowerWrapper(builder, node), 'styled');
  const [use] = (around && builder.trace.unknownCalls.get(around)) ?? [];
  const asked =
    isCall(around) && around.arguments[0] === withCasts(node) ? askedBy(builder, use?.path ?? '') : undefined;
  if (asked) return builder.read(node, lowerWrapper(builder, node), asked);
  const isIgnored =
    use &&
    (passesOn.has(use.path) || use.path.startsWith(standIns.value)) &&
    (use.path !== 'expect' ||
      hasOwnMatcher(builder, expectationOn(node)) ||
      parentOf(around ?? node)?.type === 'ExpressionStatement');
  if (around && use && !isIgnored) throw new Unsupported('escaped-wrapper', around);
  return builder.add({ kind: 'pass', node, from: lowerWrapper(builder, node) });
}

function lowerUnknownCall(builder: Builder, node: Node): Site | undefined {
  if (!isCall(node)) return undefined;
  const path = builder.trace.unknownCalls.get(node)?.[0]?.path;
  const [first] = node.arguments;
  if (path === 'console.log' && first && builder.methodCallAt(first)?.name === 'debug')
    return builder.add({ kind: 'opaque', node, role: 'debug-output' });
  if (path !== 'instance.render' || parentOf(node)?.type === 'ExpressionStatement') return undefined;
  forEachChild(node, builder.visit);
  return builder.add({ kind: 'opaque', node, role: 'direct-render' });
}

/** An `act` that holds one step can go if that step's code needs none. `siteAt` lowers what is inside first. */
export function lowerAct(builder: Builder, node: Node, siteAt: (node: Node) => Step | undefined): Site | undefined {
  const call = node.type === 'AwaitExpression' ? node.argument : node;
  if (!isAct(call) || parentOf(node)?.type !== 'ExpressionStatement') return undefined;
  forEachChild(call, builder.visit);
  const [last, ...before] = contentOf(call).toReversed();
  const whole = last?.type === 'ExpressionStatement' ? last.expression : last;
  const inner =
    whole && siteAt(whole.type === 'AssignmentExpression' && whole.left.type === 'Identifier' ? whole.right : whole);
  const isAlone = inner && before.every((statement) => inner.kind === 'act' && statement === inner.holder);
  return isAlone
    ? builder.add({ kind: 'opaque', node, role: 'act', from: inner.id })
    : builder.add({ kind: 'opaque', node, role: 'act', last: inner?.node === whole ? inner?.id : undefined });
}

/** Lowers an expression that is written anew; undefined where only what is inside it may be. */
export function lowerSite(builder: Builder, node: Node): Site | undefined {
  if (builder.trace.escapes.has(node)) throw new Unsupported('escaped-wrapper', node);
  const poll = lowerPoll(builder, node);
  if (poll) return poll;
  if (builder.isWrapper(node)) return withoutCasts(node) === node ? lowerWrapperValue(builder, node) : undefined;
  const isShared = builder.trace.sharedCalls.has(node) && !builder.source.blocks.has(node);
  if (isInvoking(node) && (isShared || builder.trace.foreignCalls.has(node))) {
    const role = builder.trace.foreignCalls.has(node) ? 'imported-helper' : 'shared-tests';
    return builder.add({ kind: 'opaque', node, role, args: builder.helperArgumentsOf(node) });
  }
  return (
    lowerOtherAction(builder, node) ??
    lowerRead(builder, node) ??
    lowerUnknownCall(builder, node) ??
    lowerRenderer(builder, node)
  );
}
