import type { Node } from '@babel/types';
import {
  callOn,
  memberOn,
  dottedName,
  isCall,
  isFunction,
  isMember,
  memberName,
  startOf,
  withoutCasts,
  type Call,
} from '../syntax/ast.js';
import { library, variable } from '../emit/marks.js';
import { domNodes, lineOf } from '../model/tree.js';
import type { Context } from '../solve/context.js';
import { levels, type Card, type Need, type Purpose } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import type { Wrapper } from '../trace/wrapper.js';
import { action, actions } from './actions.js';
import { cast, asCard } from './code.js';
import { helperCall, isHelperCall } from './helper-call.js';
import { elementOf, holdsHosts, nodesOf, type Selection, type View } from './selection.js';
import { renderAgain, renderCall } from './shallow-to-render.js';
import { steps } from './traversal.js';

/** A call of a wrapper's method. */
export interface MethodCall {
  readonly call: Call;
  readonly object: Node;
  readonly name: string;
}

export function methodCallAt(context: Context, node: Node): MethodCall | undefined {
  if (!isCall(node)) return undefined;
  const callee = withoutCasts(node.callee);
  if (isMember(callee) && context.isWrapper(withoutCasts(callee.object)))
    return { call: node, object: callee.object, name: memberName(callee) ?? '' };
  const inner = isCall(callee) ? methodCallAt(context, callee) : undefined;
  return inner && (inner.name === 'renderProp' || inner.name === 'invoke') ? { ...inner, call: node } : undefined;
}

export const isRenderCall = (context: Context, node: Node): node is Call =>
  context.isWrapper(node) && context.trace.invocations.has(node) && !methodCallAt(context, node);

export function needAt(context: Context, site: Node): Need {
  const [visit] = context.facts.visits(site);
  if (!visit) throw new Objection('untraced', site);
  return context.needs.of(visit.wrapper);
}

const parenthesized = (node: Node, code: string): string =>
  node.type === 'Identifier' || isMember(node) || isCall(node) ? code : `(${code})`;

/** The code of an expression that is no call into Enzyme. */
const ownCode = (context: Context, node: Node): string =>
  isHelperCall(context, node) ? helperCall(context, node) : context.writer.inner(node);

function viewOf(context: Context, site: Node, write: () => string): View {
  const name = dottedName(site);
  if (name !== undefined || (isMember(site) && site.object.type === 'ThisExpression')) {
    const isParameter = isFunction(context.source.scopes.bindingOf(site)?.declaration);
    return { member: (member) => `${write()}.${member}`, mustAppear: isParameter };
  }
  const held = variable('view', 'view', String(startOf(site)) + String(site.end));
  if (context.writer.before(site, () => `const ${held} = ${write()}`))
    return { member: (member) => `${held}.${member}`, mustAppear: false };
  return { member: (member) => `${parenthesized(site, write())}.${member}`, mustAppear: true };
}

function root(context: Context, site: Node, view: View): Selection {
  const { facts } = context;
  const renderer = context.rendererAt(site);
  const selection: Selection = {
    site,
    single: true,
    view,
    dom(card, purpose) {
      const showsFirst = facts.seen(site).every(({ nodes, roots, partial }) => {
        const [first] = renderer === 'shallow' ? nodes : domNodes(nodes);
        return first ? first.kind !== 'text' && lineOf(first, roots).every(({ kind }) => kind !== 'portal') : partial;
      });
      const readsComponent =
        renderer === 'mount' && (purpose === 'read' || purpose === 'subject') && !holdsHosts(context, selection);
      if (renderer !== 'render' && (!showsFirst || readsComponent || context.rungAt(site) === 3)) return undefined;
      return asCard(context, cast(context, `${view.member('container')}.firstChild`, 'HTMLElement'), 'one', card);
    },
    nodes(card) {
      if (renderer === 'mixed') throw new Objection('mixed-renderers', site);
      context.demand(site, renderer === 'shallow' ? levels.nodes : levels.root);
      return asCard(context, view.member(renderer === 'shallow' ? 'output' : 'root'), 'one', card);
    },
  };
  return selection;
}

const singleSteps = new Set(['at', 'eq', 'first', 'last', 'childAt', 'closest', 'parent']);

function isSingle({ site, held, isItem }: Wrapper): boolean {
  return (
    isItem === true ||
    !held ||
    (isCall(site) && isMember(site.callee) && singleSteps.has(memberName(site.callee) ?? ''))
  );
}

/**
 * Whether a wrapper from before a change is asked for its props, which are then the old ones.
 */
function readsThePast(context: Context, site: Node): boolean {
  const stale = context.facts.visits(site).filter(({ isStale }) => isStale);
  let member = stale.length > 0 ? memberOn(site) : undefined;
  for (let call; member && (call = callOn(member)) && Object.hasOwn(steps, memberName(member) ?? '');)
    member = memberOn(call);
  const reader = (member && memberName(member)) ?? '';
  return /^(?:props?|hasClass)$/.test(reader) || (reader === 'text' && context.rendererAt(site) === 'shallow');
}

/** A wrapper that was made elsewhere, and comes here through a variable, a property or a function's result. */
function stored(context: Context, site: Node, need: Need): Selection {
  const wrappers = context.facts.visits(site).map(({ wrapper }) => wrapper);
  const single = wrappers.every(isSingle);
  if (readsThePast(context, site)) {
    context.demand(site, levels.nodes);
    context.needs.raise(need, { asNodes: true, isFrozen: true });
  }
  const write = (card: Card, { purpose, asNodes }: Partial<Need>): string => {
    const code = ownCode(context, site);
    context.needs.raise(need, { purpose, asNodes, card: single && card === 'all' ? 'maybe' : card });
    const areItems = wrappers.map(({ isItem }) => isItem === true);
    if (need.card === 'all' && areItems.includes(true)) throw new Objection('mixed-wrappers', site);
    return asCard(context, parenthesized(site, code), areItems.includes(false) ? (need.card ?? card) : 'one', card);
  };
  return {
    site,
    single,
    dom: (card, purpose) => (need.asNodes ? undefined : write(card, { purpose })),
    nodes: (card) => {
      context.demand(site, levels.nodes);
      return write(card, { asNodes: true });
    },
  };
}

const rendersAgain = new Set(['dive', 'shallow', 'until', 'render', 'renderProp']);

const makesRoot = (context: Context, node: Node): boolean =>
  context.facts.visits(node).every(({ wrapper }) => !wrapper.held && wrapper.site === node);

/** The code of an expression that gives a root. */
function rootCode(context: Context, node: Node): string {
  const method = methodCallAt(context, node);
  if (method) {
    // A tree that is only dived into needs no variable.
    const outer = withoutCasts(method.object);
    const isDivedInto = /^(?:dive|shallow|until)$/.test(method.name) && isCall(outer) && makesRoot(context, outer);
    const inline: View = { member: (member) => `${rootCode(context, outer)}.${member}`, mustAppear: true };
    return renderAgain(
      context,
      method.call,
      isDivedInto ? root(context, outer, inline) : select(context, outer),
      method.name,
    );
  }
  return isRenderCall(context, node) ? renderCall(context, node) : ownCode(context, node);
}

/** What a chain goes on from, once the methods that only return their wrapper are done. */
function settled(context: Context, written: Node): Node {
  const node = withoutCasts(written);
  const method = methodCallAt(context, node);
  if (!method || !actions.has(method.name)) return node;
  let start = withoutCasts(method.object);
  for (let link; (link = methodCallAt(context, start));) start = withoutCasts(link.object);
  const isRepeatable =
    dottedName(start) !== undefined || context.facts.visits(start).every(({ wrapper }) => !wrapper.held);
  if (method.name !== 'update' && !(isRepeatable && context.writer.before(node, () => action(context, method)))) {
    throw new Objection('chained-action', node);
  }
  return settled(context, method.object);
}

/** Lowers an expression that gives a wrapper. */
export function select(context: Context, written: Node): Selection {
  const node = settled(context, written);
  const need = needAt(context, node);
  const method = methodCallAt(context, node);
  if (makesRoot(context, node) || !need.hasParts)
    return root(
      context,
      node,
      viewOf(context, node, () => rootCode(context, node)),
    );
  if (!method) return stored(context, node, need);
  const base = select(context, method.object);
  if (method.name === 'render') {
    const dom = (card: Card, purpose: Purpose): string =>
      asCard(context, elementOf(context, base, purpose === 'text' ? purpose : 'act'), 'one', card);
    return { site: node, single: true, dom, nodes: (card) => base.nodes(card) };
  }
  const step = Object.hasOwn(steps, method.name) ? steps[method.name] : undefined;
  if (!step) throw new Objection('unknown-method', node, `\`${method.name}\` has no counterpart.`);
  return step(context, base, context.argumentsOf(method.call), method.call);
}

/** Writes a wrapper that travels on, in the form that its uses need. */
export function travelling(context: Context, written: Node): string {
  const node = settled(context, written);
  const method = methodCallAt(context, node);
  const need = needAt(context, node);
  if (!method && !isRenderCall(context, node)) return ownCode(context, node);
  if (!need.hasParts && (!method || rendersAgain.has(method.name))) return rootCode(context, node);
  const selection = select(context, node);
  const card = need.card ?? 'all';
  const element = need.asNodes ? undefined : selection.dom(card, need.card ? need.purpose : 'subject');
  if (element !== undefined)
    return card === 'all' && element.includes('querySelectorAll') && !element.startsWith('Array')
      ? `Array.from(${element})`
      : element;
  context.needs.raise(need, { asNodes: true });
  context.demand(node, levels.nodes);
  const nodes = nodesOf(context, selection, card);
  return need.isFrozen ? `${library('frozen')}(${nodes})` : nodes;
}
