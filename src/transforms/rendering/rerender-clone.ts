import { library, name, source } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import { isCall } from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import { codeOf } from '../expressions.js';
import { meansTheSame, renderedElement } from './rendered-element.js';
import { earlierProps } from './rerender.js';
import type { Strategy } from '../rule-context.js';
import { select } from '../lookups/wrappers.js';

/** The first `setProps` of a function that is given its element, and so cannot write that again. */
export const rerenderClone: Strategy<Action> = function* (ctx, { node, method, from, args: [props] }) {
  if (method !== 'setProps' || from === undefined || !props || ctx.allowsHelper) return;
  const {
    facts,
    source: { scopes },
  } = ctx;
  const [site, other] = new Set(facts.trees(node).map((tree) => tree.site));
  const element = isCall(site) && !other && facts.trace.invocations.has(site) ? site.arguments[0] : undefined;
  const binding = element && scopes.bindingOf(element);
  if (!binding || binding.references.some(isWrite) || renderedElement(ctx, node)) return;
  if (!meansTheSame(ctx, element, node) || earlierProps(ctx, node)?.length !== 0) return;
  const clone = scopes.lookUp('React', node) ? name('React').dot('cloneElement') : library('cloneElement');
  yield select(ctx, from)
    .view?.member('rerender')
    .call(clone.call(source(element), codeOf(ctx, props)))
    .shaped('acts');
};
