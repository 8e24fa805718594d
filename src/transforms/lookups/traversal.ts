import type { Node } from '@babel/types';
import { array, literal, name, replacing, source, spread, text, typeOf, type Code } from '../../model/code.js';
import { levels, type Count, type Need, type Purpose } from '../../model/needs.js';
import type { Argument, Lookup } from '../../model/steps.js';
import { domNodes, wholeText, type TreeNode } from '../../model/tree.js';
import { endOf, isFunction, startOf } from '../../syntax/ast.js';
import { hasEmptyText } from '../../trace/render.js';
import { showsInDom } from './css.js';
import {
  asArray,
  asCount,
  cast,
  codeOf,
  codesOf,
  lambda,
  literalNumber,
  pick,
  quote,
  selecting,
} from '../expressions.js';
import { findNodes, queryNodes } from './find-to-component.js';
import { find } from '../find-to-query.js';
import { judged } from './locate.js';
import { provenQuery } from './queries.js';
import { couldHaveSeveralRoots, rootsOf } from './roots.js';
import { tracking, type RuleContext } from '../rule-context.js';
import {
  elementOf,
  holdsHosts,
  holdsItems,
  isMixed,
  isSubject,
  itemsOf,
  nodesOf,
  onTheWay,
  placeOf,
  type Selection,
} from './selection.js';
import { matcherOf, matcherOfCallback, type Matcher } from './selectors.js';

type Traversal = (ctx: RuleContext, base: Selection, step: Lookup) => Selection;

const topOf = (base: Selection): Selection | undefined => (base.view ? base : base.top);

const selectorOf = (ctx: RuleContext, { args }: Lookup): Matcher => matcherOf(ctx, args[0] as Argument);

/** A selection that only the helper file's nodes can show. */
function nodesOnly(
  ctx: RuleContext,
  base: Selection,
  { node: site, method }: Lookup,
  own: Count,
  write: () => Code,
): Selection {
  const why = `\`${method}\` walks React's tree, which the DOM does not show here.`;
  const nodes = (count: Count): Code => tracking(ctx, site, levels.nodes, asCount(ctx, write(), own, count), why);
  return { site, single: own !== 'all', top: topOf(base), dom: () => undefined, nodes };
}

/** A property of each node of a selection, as one list. */
function related(ctx: RuleContext, base: Selection, property: 'children' | 'subtree' | 'ancestors'): Code {
  const isOne = base.view ?? ((base.single || ctx.facts.atMostOne(base.site)) && !ctx.facts.mayBeEmpty(base.site));
  return isOne
    ? nodesOf(ctx, base, 'one').dot(property)
    : nodesOf(ctx, base, 'all').method(
        'flatMap',
        lambda('node', (node) => node.dot(property)),
      );
}

/** Counts from the end where `index` is -1. */
function at(ctx: RuleContext, base: Selection, index: Code | number, { node: site, wait, args }: Lookup): Selection {
  // A position that a function is given may be another in the next call that someone writes.
  const isParameter = args.some(({ node }) => isFunction(ctx.source.scopes.bindingOf(node)?.declaration));
  const choose = (list: Code, count: Count): Code =>
    index !== -1
      ? pick(list, index, count)
      : count === 'one' && !ctx.source.isTypeScript
        ? asArray(list).method('at', literal(-1))
        : asCount(ctx, asArray(list).method('slice', literal(-1)), 'all', count);
  if (holdsItems(ctx, base))
    return { site, single: true, dom: () => undefined, nodes: (count) => choose(itemsOf(ctx, base), count) };

  // Where the run showed one match, the first is just that one.
  const isOnly = (count: Count): boolean =>
    count === 'one' &&
    index === 0 &&
    ctx.allows('likely', site) &&
    ctx.facts.atMostOne(base.site) &&
    !ctx.facts.mayBeEmpty(base.site);
  const dom = (count: Count, purpose: Purpose, hostsOnly?: boolean): Code | undefined => {
    if (hostsOnly && !holdsHosts(ctx, base)) return undefined;
    if (base.view) return base.dom(count, purpose);
    const named = (): Code | undefined =>
      count === 'one' && base.top ? provenQuery(ctx, { site, base: base.top, count, purpose, wait }) : undefined;
    if (index !== 0 && isMixed(ctx, base)) return undefined;
    const isNamed =
      purpose === 'act' && !isParameter && (ctx.facts.renderer(site) !== 'shallow' || holdsHosts(ctx, { site }));
    const list = base.dom('all', purpose);
    const first =
      index === 0 && base.css && count !== 'all' && list?.shape !== 'query' ? base.dom('optional', purpose) : undefined;
    const only = list?.shape === 'query' && isOnly(count) ? base.dom('one', purpose) : undefined;
    const byPosition = first ? asCount(ctx, first, 'optional', count) : (only ?? (list && choose(list, count)));
    return (isNamed ? named() : undefined) ?? byPosition ?? (holdsHosts(ctx, { site }) ? named() : undefined);
  };
  const nodes = (count: Count): Code =>
    base.view || isOnly(count) ? base.nodes(count) : choose(nodesOf(ctx, base, 'all'), count);
  const holder = index === 0 ? base.holder : undefined;
  return {
    site,
    single: true,
    tagged: base.tagged,
    top: topOf(base),
    start: base.start,
    dom,
    nodes,
    holder,
    isChild: base.isChild,
  };
}

const filter: Traversal = (ctx, base, step) => {
  const [site, matcher] = [step.node, selectorOf(ctx, step)];
  const dom = (count: Count, purpose: Purpose): Code | undefined => {
    const isSafe =
      (matcher.compounds?.length === 1 || matcher.className) && showsInDom(ctx, site, matcher, 'all', purpose);
    const list = isSafe ? base.dom('all', purpose) : undefined;
    const test = lambda('element', (element) => element.walk('matches').call(quote(ctx, matcher.css ?? '')));
    return list && asCount(ctx, asArray(list).method('filter', test), 'all', count);
  };
  const nodes = (count: Count): Code => queryNodes(ctx, matcher, { among: placeOf(ctx, base) }, site, count);
  return { site, single: base.single, tagged: base.tagged === true || matcher.tagged, top: topOf(base), dom, nodes };
};

const children: Traversal = (ctx, base, step) => {
  const { facts } = ctx;
  const renderer = facts.renderer(step.node);
  const isElement = ({ kind }: TreeNode): boolean =>
    kind === 'host' || (kind === 'component' && renderer === 'shallow');
  const isPlain = (node: TreeNode): boolean =>
    node.children.every(isElement) && typeof node.props.children !== 'object' && !hasEmptyText(node);
  const rendersOneEach = (node: TreeNode): boolean =>
    node.kind === 'host' &&
    node.children.length > 0 &&
    node.children.every(
      (child) =>
        child.kind !== 'portal' &&
        domNodes([child])
          .map(({ kind }) => kind)
          .join() === 'host',
    );
  const dom = (count: Count, purpose: Purpose): Code | undefined => {
    const isOne = base.single || facts.atMostOne(base.site);
    const isCounted = isOne && count === 'all' && purpose === 'presence' && ctx.allows('shown-element', step.node);
    if (isCounted && !facts.all(base.site, isPlain) && facts.all(base.site, rendersOneEach))
      return judged(base.dom('one', purpose)?.walk('childNodes').shaped('node-list'));
    const showsAll =
      isOne && facts.all(base.site, isPlain) && facts.some(base.site, isPlain) && ctx.allows('dom', step.node);
    const isComponent = renderer === 'mount' && !holdsHosts(ctx, base);
    // Under `shallow`, the children of a component are those that it is given, wherever it puts them.
    const isMountedRoot = base.view && facts.trees(base.site).every((tree) => tree.renderer === 'mount');
    if ((renderer !== 'render' && !showsAll) || (isComponent && !isMountedRoot)) return undefined;
    const parent = isComponent ? base.view?.member('container') : base.dom('one', onTheWay(purpose));
    // Enzyme counts texts among the children, and Cheerio does not.
    const list = parent?.walk(renderer === 'render' ? 'children' : 'childNodes').shaped('node-list');
    const typed =
      list && ctx.source.isTypeScript && count === 'all' ? cast(ctx, asArray(list), 'HTMLElement', true) : list;
    return (
      typed && (count === 'one' ? cast(ctx, pick(typed, 0, count), 'HTMLElement') : asCount(ctx, typed, 'all', count))
    );
  };
  const isOnlyText = ({ children: [first, other] }: TreeNode): boolean => first?.kind === 'text' && !other;
  // A real tree has the child's text somewhere below it, and a shallow one right there.
  const hasOneText = (node: TreeNode): boolean =>
    node.kind === 'host'
      ? isOnlyText(node)
      : ctx.allows('shown-element', step.node) && wholeText(node) === String(node.props.children);
  const holder = facts.atMostOne(base.site) && facts.all(base.site, hasOneText) ? base : undefined;
  return {
    ...nodesOnly(ctx, base, step, 'all', () => related(ctx, base, 'children')),
    top: undefined,
    start: topOf(base) ?? base.start,
    isChild: true,
    dom,
    holder,
  };
};

const parent: Traversal = (ctx, base, step) => {
  const site = step.node;
  const dom = (count: Count, purpose: Purpose): Code | undefined => {
    const isPlain = !base.view && holdsHosts(ctx, base) && holdsHosts(ctx, { site }) && ctx.facts.atMostOne(site);
    const child = isPlain ? base.dom('one', onTheWay(purpose)) : undefined;
    return child && asCount(ctx, child.walk('parentElement'), 'optional', count);
  };
  return { ...nodesOnly(ctx, base, step, 'optional', () => nodesOf(ctx, base, 'one').dot('parent')), dom };
};

const closest: Traversal = (ctx, base, step) => {
  const [site, matcher] = [step.node, selectorOf(ctx, step)];
  const dom = (count: Count, purpose: Purpose): Code | undefined => {
    const isSafe = showsInDom(ctx, site, matcher, 'all', purpose) && holdsHosts(ctx, base) && matcher.css !== 'div';
    const start = isSafe ? base.dom('one', 'read') : undefined;
    return start && asCount(ctx, selecting(ctx, start, 'closest', matcher.css ?? '', true), 'optional', count);
  };
  const nodes = (count: Count): Code => {
    const line = lambda('node', (node) => array(node, spread(node.dot('ancestors'))));
    return pick(
      queryNodes(ctx, matcher, { among: nodesOf(ctx, base, 'all').method('flatMap', line) }, site, 'all'),
      0,
      count,
    );
  };
  return { site, single: true, tagged: matcher.tagged, top: topOf(base), dom, nodes };
};

const itemsAsNodes = (site: Node): Need => ({ is: 'form', origin: { site, part: 'item' }, form: { asNodes: true } });

/** A callback without the types that it gave its wrappers. What it now gets is inferred. */
function callbackOf(ctx: RuleContext, argument: Argument): Code {
  const { node } = argument;
  const types = (isFunction(node) ? node.params : []).flatMap((parameter) => {
    const type = parameter.type === 'Identifier' && ctx.facts.trace.holders.has(parameter) && parameter.typeAnnotation;
    return type && type.type === 'TSTypeAnnotation' && type.typeAnnotation.type !== 'TSAnyKeyword'
      ? replacing(type)
      : [];
  });
  return types.length > 0 ? source(node, types) : codeOf(ctx, argument);
}

/** Cheerio's callback takes the index first, and an array's the item. */
function withItemFirst(ctx: RuleContext, { node }: Argument): Code {
  const [index, item] = isFunction(node) ? node.params : [];
  if (!index || !item) return source(node);
  const usesIndex = ctx.source.scopes.bindingOf(index)?.references.length !== 0;
  const first = { start: startOf(index), end: startOf(item) };
  const last = { start: endOf(item), end: endOf(item), code: source(index), separator: ', ' };
  return source(node, usesIndex ? [first, last] : [first]);
}

/** A call that hands each node to a callback, as `map` does. */
export function iteration(
  ctx: RuleContext,
  base: Selection,
  method: string,
  args: readonly Argument[],
  site: Node,
): Code {
  const item = ctx.formOf({ site, part: 'item' });
  const elements = item.asNodes ? undefined : base.dom('all', item.purpose);
  // Of the DOM's lists, only what `querySelectorAll` gives has `forEach`.
  const list = elements
    ? method === 'forEach' && elements.node.type === 'CallExpression'
      ? elements
      : asArray(elements)
    : nodesOf(ctx, base, 'all').needing(itemsAsNodes(site));
  const write = ctx.facts.renderer(base.site) === 'render' ? withItemFirst : callbackOf;
  return list.method(method, ...args.map((argument) => write(ctx, argument)));
}

const where =
  (list: (ctx: RuleContext, base: Selection) => Code): Traversal =>
  (ctx, base, step) =>
    nodesOnly(ctx, base, step, 'all', () =>
      list(ctx, base)
        .method('filter', step.args[0] && callbackOf(ctx, step.args[0]))
        .needing(itemsAsNodes(step.node)),
    );

/** A callback that only compares a prop is a lookup by that prop. */
const findWhere: Traversal = (ctx, base, step) => {
  const usual = where((_, all) => related(ctx, all, 'subtree'))(ctx, base, step);
  const matcher = matcherOfCallback(step.args[0]?.node);
  const nodes = (count: Count): Code =>
    matcher
      ? findNodes(ctx, base, matcher, step.node, count).needing({ is: 'drops', node: matcher.node })
      : usual.nodes(count);
  return { ...usual, nodes };
};

/** Among DOM elements, the callback gets those, unless it needs nodes itself. */
const filterWhere: Traversal = (ctx, base, step) => ({
  ...where((_, all) => nodesOf(ctx, all, 'all'))(ctx, base, step),
  tagged: base.tagged,
  dom(count, purpose) {
    const item = ctx.formOf({ site: step.node, part: 'item' });
    const isPlain = !item.asNodes && !base.view && step.args[0] && holdsHosts(ctx, base);
    const list = isPlain ? base.dom('all', isSubject(purpose) ? purpose : 'presence') : undefined;
    return (
      list && step.args[0] && asCount(ctx, asArray(list).method('filter', callbackOf(ctx, step.args[0])), 'all', count)
    );
  },
});

const keeping = (ctx: RuleContext, base: Selection, step: Lookup, test: (node: Code) => Code): Selection =>
  nodesOnly(ctx, base, step, 'all', () => nodesOf(ctx, base, 'all').method('filter', lambda('node', test)));

/** What each method gives that stays in the same tree. */
export const traversals: Readonly<Record<Lookup['method'], Traversal>> = {
  find: (ctx, base, step) => find(ctx, base, selectorOf(ctx, step), step),
  filter,
  closest,
  children,
  parent,
  at: (ctx, base, step) => at(ctx, base, literalNumber(step.args[0]) ?? source((step.args[0] as Argument).node), step),
  first: (ctx, base, step) => at(ctx, base, 0, step),
  last: (ctx, base, step) => at(ctx, base, -1, step),
  parents: (ctx, base, step) => nodesOnly(ctx, base, step, 'all', () => related(ctx, base, 'ancestors')),
  findWhere,
  filterWhere,
  hostNodes: (ctx, base, step) => ({
    ...keeping(ctx, base, step, (node) => typeOf(node.dot('type')).binary('===', text('string'))),
    tagged: true,
    single: base.single,
    css: base.css,
    asClaim: base.asClaim,
    dom: (count, purpose) => (base.css || holdsHosts(ctx, base) ? base.dom(count, purpose, true) : undefined),
  }),
  not: (ctx, base, step) =>
    keeping(ctx, base, step, () =>
      queryNodes(ctx, selectorOf(ctx, step), { among: name('node') }, step.node, 'all')
        .dot('length')
        .binary('===', literal(0)),
    ),
  slice: (ctx, base, step) => {
    const sliced = (list: Code): Code => asArray(list).method('slice', ...codesOf(ctx, step.args));
    const dom = (count: Count, purpose: Purpose): Code | undefined => {
      const list = base.dom('all', purpose);
      return list && asCount(ctx, sliced(list), 'all', count);
    };
    return {
      ...nodesOnly(ctx, base, step, 'all', () => sliced(nodesOf(ctx, base, 'all'))),
      tagged: base.tagged,
      dom,
    };
  },
  markup: (ctx, base, { node: site }) => {
    const isSeveral = couldHaveSeveralRoots(ctx, base);
    return {
      site,
      single: !isSeveral,
      holder: isSeveral ? base : undefined,
      dom: (count, purpose) =>
        isSeveral
          ? asCount(ctx, rootsOf(ctx, base), 'all', count)
          : asCount(ctx, elementOf(ctx, base, purpose === 'text' ? purpose : 'act'), 'one', count),
      nodes: (count) => base.nodes(count),
    };
  },
};
