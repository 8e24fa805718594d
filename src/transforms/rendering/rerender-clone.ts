// A `setProps` on an element that is too long to write again, or that the test does not write itself.
import type { Node } from '@babel/types';
import { assignment, source, type Code } from '../../model/code.js';
import type { Form } from '../../model/needs.js';
import type { Action, Step } from '../../model/steps.js';
import { isAct } from '../../syntax/act.js';
import {
  closest,
  contains,
  functionAround,
  isCall,
  keyName,
  memberOn,
  parentOf,
  withoutCasts,
  type Call,
} from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import type { Visit } from '../../trace/trace.js';
import { cloned, isClonedForRef, nameOfElement } from './own-jsx.js';
import { meansTheSame, renderedElement } from './rendered-element.js';
import { earlierProps, isLong, rerenderedElement } from './rerender.js';
import type { RuleContext, Strategy } from '../rule-context.js';
import { select } from '../lookups/wrappers.js';

/** The constant that a render call is given, where it means the same at a place. */
function ownName(ctx: RuleContext, render: Call, place: Node): Code | undefined {
  const [given] = render.arguments;
  if (isClonedForRef(ctx, render)) return undefined;
  const binding = given && ctx.source.scopes.bindingOf(given);
  return binding && !binding.references.some(isWrite) && meansTheSame(ctx, given, place) ? source(given) : undefined;
}

/** A new variable for the element of a render call, which is declared in the test or the suite around that. */
function newName(ctx: RuleContext, render: Call, place: Node, form: Partial<Form>): Code | undefined {
  const { blocks, ast } = ctx.source;
  const isOwnCall = !memberOn(render) && !isAct(parentOf(functionAround(render) ?? render)) && !ctx.isHelperModule;
  const isOneElement = render.arguments.every(({ type }) => type !== 'SpreadElement');
  if (!isOwnCall || !isOneElement || !ctx.meets({ is: 'room-before', at: render }, place)) return undefined;
  const home = closest(render, (above) => ['test', 'suite'].includes(blocks.get(above)?.kind ?? '')) ?? ast.program;
  // All trees of the call share the variable, which holds the element of the last.
  const isLast = ({ run, wrapper: { tree } }: Visit): boolean =>
    (tree.run ? [...(run?.trees ?? [])] : ctx.facts.knowledge.sharedTrees).findLast(({ site }) => site === render) ===
    tree;
  return contains(home, place) && ctx.facts.visits(place).every(isLast)
    ? nameOfElement(render).needing({ is: 'form', origin: { site: render, part: 'root' }, form })
    : undefined;
}

function keysOf(given: Node): (string | undefined)[] {
  const object = withoutCasts(given);
  return object.type === 'ObjectExpression' ? object.properties.map(keyName) : [undefined];
}

/** Whether a `setProps` leaves nothing of those before it. */
const replacesEarlier = (ctx: RuleContext, call: Node, own: Node): boolean =>
  earlierProps(ctx, call)
    ?.flatMap(keysOf)
    .every((key) => key !== undefined && keysOf(own).includes(key)) === true;

/** `rerender(cloneElement(ui, props))`. Where the props add up, each `setProps` of the tree also puts its element in `ui`. */
export const rerenderClone: Strategy<Action> = function* (ctx, action) {
  const { node, method, from } = action;
  const [props] = action.args;
  if (method !== 'setProps' || from === undefined || !props || ctx.allowsHelper) return;
  const [site, other] = new Set(ctx.facts.trees(node).map((tree) => tree.site));
  const isRender = (step: Step): boolean => step.kind === 'render' && step.method === 'call' && step.node === site;
  if (!isCall(site) || other || !ctx.model.steps.some(isRender)) return;
  const { isUpdated } = ctx.formOf({ site, part: 'root' });
  const written = renderedElement(ctx, node)?.element;
  if (!isUpdated && written && !isLong(ctx, written) && rerenderedElement(ctx, action)) return;
  const addsUp = isUpdated === true || !replacesEarlier(ctx, node, props.node);
  const element = addsUp
    ? newName(ctx, site, node, { isNamed: true, isUpdated: true })
    : (ownName(ctx, site, node) ?? newName(ctx, site, node, { isNamed: true }));
  const rerender = element && ctx.allows('dom', node) ? select(ctx, from).view?.member('rerender') : undefined;
  if (!element || !rerender) return;
  const next = cloned(ctx, node, element, source(props.node));
  yield (addsUp ? rerender.call(element).after(node, [assignment(element, next)]) : rerender.call(next)).shaped('acts');
};
