// A `setProps` on an element that is too long to write again, or that the test does not write itself.
import type { Node } from '@babel/types';
import { library, name, objectOf, property, source, spread, type Code } from '../../model/code.js';
import type { Need } from '../../model/needs.js';
import type { Action } from '../../model/steps.js';
import { contains, isCall, keyName, parentOf, withoutCasts, type Call } from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import { elementAt, nameOfElement } from './own-jsx.js';
import { meansTheSame, renderedElement } from './rendered-element.js';
import { earlierProps, isLong, isStable, rerenderedElement } from './rerender.js';
import type { RuleContext, Strategy } from '../rule-context.js';
import { select } from '../lookups/wrappers.js';

/** The name that the element of a render call has at a place: the test's own, or one that the JSX is given for this. */
function elementName(ctx: RuleContext, render: Call, place: Node): Code | undefined {
  const [given] = render.arguments;
  const binding = given && ctx.source.scopes.bindingOf(given);
  if (binding) return binding.references.some(isWrite) || !meansTheSame(ctx, given, place) ? undefined : source(given);
  const holder = parentOf(render);
  const isHeld = holder?.type === 'VariableDeclarator' || holder?.type === 'AssignmentExpression';
  const block = isHeld ? parentOf(parentOf(holder) ?? holder) : undefined;
  const isInReach =
    block?.type === 'BlockStatement' && ctx.testsAt(place).every((test) => contains(test.block.call, block));
  return elementAt(ctx, render) &&
    isInReach &&
    contains(block, place) &&
    ctx.meets({ is: 'room-before', at: render }, place)
    ? nameOfElement(render).needing({ is: 'form', origin: { site: render, part: 'root' }, form: { isNamed: true } })
    : undefined;
}

/** The props of a `setProps`, after those of the earlier ones that it does not replace. */
function mergedProps(ctx: RuleContext, call: Node, own: Node): Code | undefined {
  const earlier = earlierProps(ctx, call);
  if (!earlier) return undefined;
  const entries = new Map<string | Node, Node>();
  for (const given of [...earlier, own]) {
    const object = withoutCasts(given);
    const parts = object.type === 'ObjectExpression' ? object.properties : [];
    const pairs = parts.flatMap((part) => {
      const key = part.type === 'ObjectProperty' ? keyName(part) : undefined;
      return key !== undefined && part.type === 'ObjectProperty' ? [[key, part.value] as const] : [];
    });
    for (const [key, value] of parts.length > 0 && pairs.length === parts.length ? pairs : [[given, given] as const]) {
      entries.delete(key);
      entries.set(key, value);
    }
  }
  const repeated = [...entries.values()].filter((value) => !contains(own, value));
  if (repeated.length === 0) return source(own);
  const needs: Need[] = repeated.every((value) => isStable(ctx, value)) ? [] : [{ is: 'judge' }];
  if (!repeated.every((value) => meansTheSame(ctx, value, call)) || (needs.length > 0 && !ctx.allows('rerender', call)))
    return undefined;
  const written = [...entries].map(([key, value]) =>
    typeof key === 'string' ? property(key, source(value)) : spread(source(value)),
  );
  return objectOf(written)?.needing(...needs);
}

export const rerenderClone: Strategy<Action> = function* (ctx, action) {
  const { node, method, from } = action;
  const [props] = action.args;
  if (method !== 'setProps' || from === undefined || !props || ctx.allowsHelper) return;
  const { facts } = ctx;
  const [site, other] = new Set(facts.trees(node).map((tree) => tree.site));
  if (!isCall(site) || other || !facts.trace.invocations.has(site)) return;
  const written = renderedElement(ctx, node)?.element;
  if (written && !isLong(ctx, written) && rerenderedElement(ctx, action)) return;
  const [element, merged] = [elementName(ctx, site, node), mergedProps(ctx, node, props.node)];
  if (!element || !merged || !ctx.allows('dom', node)) return;
  const clone = ctx.source.scopes.lookUp('React', node) ? name('React').dot('cloneElement') : library('cloneElement');
  yield select(ctx, from).view?.member('rerender').call(clone.call(element, merged)).shaped('acts');
};
