import type { Node } from '@babel/types';
import type { Call } from '../syntax/ast.js';
import type { TreeNode } from '../model/tree.js';
import type { Argument, Context } from '../solve/context.js';
import { levels, type Card, type Purpose } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { lookUp } from '../trace/lookups.js';
import { unknown } from '../trace/values.js';
import { asArray, cast, pick, asCard } from './code.js';
import { placeOf, queryNodes } from './find-to-component.js';
import { find, provenQuery, showsInDom } from './find-to-query.js';
import { matcherOf, quote, type Matcher } from './matcher.js';
import { holdsHosts, holdsItems, itemsOf, nodesOf, type Selection } from './selection.js';

type Step = (context: Context, base: Selection, args: readonly Argument[], site: Call) => Selection;

const topOf = (base: Selection): Selection | undefined => (base.view ? base : base.top);

/** A selection that only the helper file's nodes can show. */
function nodesOnly(context: Context, base: Selection, site: Node, own: Card, write: () => string): Selection {
  const nodes = (card: Card): string => {
    context.demand(site, levels.nodes);
    return asCard(context, write(), own, card);
  };
  return { site, single: own !== 'all', top: topOf(base), dom: () => undefined, nodes };
}

/** A property of each node of a selection, as one list. */
function related(context: Context, base: Selection, property: 'children' | 'subtree' | 'ancestors'): string {
  const isOne =
    base.view !== undefined ||
    ((base.single || context.facts.atMostOne(base.site)) && !context.facts.mayBeEmpty(base.site));
  return isOne
    ? `${nodesOf(context, base, 'one')}.${property}`
    : `${nodesOf(context, base, 'all')}.flatMap((node) => node.${property})`;
}

function at(context: Context, base: Selection, index: string, site: Node): Selection {
  const choose = (list: string, card: Card): string =>
    index !== '-1'
      ? pick(list, index, card)
      : card === 'one' && !context.source.isTypeScript
        ? `${asArray(list)}.at(-1)`
        : asCard(context, `${asArray(list)}.slice(-1)`, 'all', card);
  if (holdsItems(context, base))
    return { site, single: true, dom: () => undefined, nodes: (card) => choose(itemsOf(context, base), card) };
  const dom = (card: Card, purpose: Purpose, hostsOnly?: boolean): string | undefined => {
    if (hostsOnly && !holdsHosts(context, base)) return undefined;
    if (base.view) return base.dom(card, purpose);
    const named = (): string | undefined =>
      card === 'one' && base.top ? provenQuery(context, { site, base: base.top, card, purpose }) : undefined;
    const list = base.dom('all', purpose);
    if (list?.includes('AllBy')) return (purpose === 'act' ? named() : undefined) ?? choose(list, card);
    const first = index === '0' && base.css && card !== 'all' ? base.dom('maybe', purpose) : undefined;
    return (
      (purpose === 'act' ? named() : undefined) ??
      (first ? asCard(context, first, 'maybe', card) : list ? choose(list, card) : named())
    );
  };
  const nodes = (card: Card): string => (base.view ? base.nodes(card) : choose(nodesOf(context, base, 'all'), card));
  return { site, single: true, tagged: base.tagged, top: topOf(base), dom, nodes };
}

function filter(context: Context, base: Selection, matcher: Matcher, site: Node): Selection {
  const dom = (card: Card, purpose: Purpose): string | undefined => {
    const isSafe = matcher.compounds?.length === 1 && showsInDom(context, site, matcher, { card: 'all', purpose });
    const list = isSafe ? base.dom('all', purpose) : undefined;
    const test = `(element) => element.matches(${quote(context, matcher.css ?? '')})`;
    return list && asCard(context, `${asArray(list)}.filter(${test})`, 'all', card);
  };
  const nodes = (card: Card): string => queryNodes(context, matcher, { among: placeOf(context, base) }, site, card);
  return { site, single: base.single, tagged: base.tagged === true || matcher.tagged, top: topOf(base), dom, nodes };
}

function children(context: Context, base: Selection, site: Node): Selection {
  const renderer = context.rendererAt(site);
  const isElement = ({ kind }: TreeNode): boolean =>
    kind === 'host' || (kind === 'component' && renderer === 'shallow');
  const dom = (card: Card, purpose: Purpose): string | undefined => {
    const isOne = base.single || context.facts.atMostOne(base.site);
    const isPlain = (node: TreeNode): boolean =>
      node.children.every(isElement) && typeof node.props.children !== 'object';
    if (
      renderer !== 'render' &&
      (!isOne ||
        !context.facts.all(base.site, isPlain) ||
        !context.facts.some(base.site, isPlain) ||
        context.rungAt(site) === 3)
    )
      return undefined;
    const isRootComponent = base.view && renderer === 'mount' && !holdsHosts(context, base);
    const parent = isRootComponent
      ? base.view.member('container')
      : base.dom('one', purpose === 'subject' ? purpose : 'read');
    if (!parent || (renderer === 'mount' && !base.view && !holdsHosts(context, base))) return undefined;
    const list = cast(context, `Array.from(${parent}.children)`, 'HTMLElement[]');
    return card === 'all' ? list : asCard(context, list, 'all', card);
  };
  return { ...nodesOnly(context, base, site, 'all', () => related(context, base, 'children')), dom };
}

function parent(context: Context, base: Selection, site: Node): Selection {
  const dom = (card: Card, purpose: Purpose): string | undefined => {
    const selection = { ...base, site, tagged: false };
    const isPlain =
      !base.view && holdsHosts(context, base) && holdsHosts(context, selection) && context.facts.atMostOne(site);
    const child = isPlain ? base.dom('one', purpose === 'subject' ? purpose : 'read') : undefined;
    return child && asCard(context, `${child}.parentElement`, 'maybe', card);
  };
  return { ...nodesOnly(context, base, site, 'maybe', () => `${nodesOf(context, base, 'one')}.parent`), dom };
}

function closest(context: Context, base: Selection, matcher: Matcher, site: Node): Selection {
  const dom = (card: Card, purpose: Purpose): string | undefined => {
    const isSafe =
      showsInDom(context, site, matcher, { card: 'all', purpose }) &&
      holdsHosts(context, base) &&
      matcher.css !== 'div';
    const start = isSafe ? base.dom('one', 'read') : undefined;
    const typed = context.source.isTypeScript ? '<HTMLElement>' : '';
    return start && asCard(context, `${start}.closest${typed}(${quote(context, matcher.css ?? '')})`, 'maybe', card);
  };
  const nodes = (card: Card): string => {
    const among = `${nodesOf(context, base, 'all')}.flatMap((node) => [node, ...node.ancestors])`;
    return pick(queryNodes(context, matcher, { among }, site, 'all'), '0', card);
  };
  return { site, single: true, tagged: matcher.tagged, top: topOf(base), dom, nodes };
}

/** A call that hands each node to a callback, as `map` does. */
export function iteration(
  context: Context,
  base: Selection,
  method: string,
  args: readonly Argument[],
  site: Node,
): string {
  const item = context.needs.at(site, true, true);
  const elements = item.asNodes ? undefined : base.dom('all', item.purpose);
  if (elements === undefined) context.needs.raise(item, { asNodes: true });
  const list =
    elements === undefined ? nodesOf(context, base, 'all') : method === 'forEach' ? elements : asArray(elements);
  return `${list}.${method}(${args.map(({ text }) => text).join(', ')})`;
}

function where(
  context: Context,
  base: Selection,
  list: () => string,
  [test]: readonly Argument[],
  site: Node,
): Selection {
  context.needs.raise(context.needs.at(site, true, true), { asNodes: true });
  return nodesOnly(context, base, site, 'all', () => `${list()}.filter(${test?.text})`);
}

function required([argument]: readonly Argument[], site: Node): Argument {
  if (!argument) throw new Objection('dynamic-selector', site);
  return argument;
}

/** The site of a lookup that is only part of a call. */
export function derivedSite(context: Context, from: Selection, method: string, selector?: Argument): Node {
  const isStatic = context.rendererAt(from.site) === 'render';
  const [value = undefined, ...others] = selector?.values ?? [];
  const isConstant = !selector || (value !== undefined && others.every((other) => other === value));
  return context.facts.derive(
    from.site,
    (seen) => lookUp(isStatic, seen, method, isConstant ? value : unknown) ?? seen,
  );
}

export const narrowed = (context: Context, from: Selection, [selector]: readonly Argument[]): Selection =>
  selector ? filter(context, from, matcherOf(context, selector), derivedSite(context, from, 'filter', selector)) : from;

/** The methods that give another wrapper of the same tree. */
export const steps: Readonly<Record<string, Step>> = {
  find: (context, base, args, site) => find(context, base, matcherOf(context, required(args, site)), site),
  filter: (context, base, args, site) => filter(context, base, matcherOf(context, required(args, site)), site),
  closest: (context, base, args, site) => closest(context, base, matcherOf(context, required(args, site)), site),
  at: (context, base, args, site) => at(context, base, required(args, site).text, site),
  eq: (context, base, args, site) => at(context, base, required(args, site).text, site),
  first: (context, base, _, site) => at(context, base, '0', site),
  last: (context, base, _, site) => at(context, base, '-1', site),
  children: (context, base, args, site) =>
    narrowed(context, children(context, base, args.length > 0 ? derivedSite(context, base, 'children') : site), args),
  childAt: (context, base, args, site) =>
    at(
      context,
      { ...children(context, base, derivedSite(context, base, 'children')), top: undefined },
      required(args, site).text,
      site,
    ),
  parent: (context, base, _, site) => parent(context, base, site),
  parents: (context, base, args, site) =>
    narrowed(
      context,
      nodesOnly(context, base, site, 'all', () => related(context, base, 'ancestors')),
      args,
    ),
  findWhere: (context, base, args, site) => where(context, base, () => related(context, base, 'subtree'), args, site),
  filterWhere: (context, base, args, site) => where(context, base, () => nodesOf(context, base, 'all'), args, site),
  hostNodes: (context, base, _, site) => ({
    ...nodesOnly(
      context,
      base,
      site,
      'all',
      () => `${nodesOf(context, base, 'all')}.filter((node) => typeof node.type === ${context.style.string('string')})`,
    ),
    tagged: true,
    single: base.single,
    css: base.css,
    asClaim: () => base.asClaim?.(),
    dom: (card, purpose) => (base.css || holdsHosts(context, base) ? base.dom(card, purpose, true) : undefined),
  }),
  not: (context, base, args, site) => {
    const matches = (): string =>
      queryNodes(context, matcherOf(context, required(args, site)), { among: 'node' }, site, 'all');
    return nodesOnly(
      context,
      base,
      site,
      'all',
      () => `${nodesOf(context, base, 'all')}.filter((node) => ${matches()}.length === 0)`,
    );
  },
  slice: (context, base, args, site) => {
    const sliced = (list: string): string => `${asArray(list)}.slice(${args.map(({ text }) => text).join(', ')})`;
    const dom = (card: Card, purpose: Purpose): string | undefined => {
      const list = base.dom('all', purpose);
      return list && asCard(context, sliced(list), 'all', card);
    };
    return {
      ...nodesOnly(context, base, site, 'all', () => sliced(nodesOf(context, base, 'all'))),
      tagged: base.tagged,
      dom,
    };
  },
};
