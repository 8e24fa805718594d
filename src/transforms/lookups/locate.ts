// Finds in the DOM what a recording showed a wrapper to hold, whatever the test did to get there.
import type { Node } from '@babel/types';
import { chooseQuery, findsExactly, type Goal, type Query } from '../../evidence/queries.js';
import { hasRole, roleOf } from '../../evidence/roles.js';
import { authoredClasses } from '../../model/classes.js';
import type { Code } from '../../model/code.js';
import { findSelector } from '../../model/match.js';
import { depths, type Count, type Purpose } from '../../model/needs.js';
import { type EarlierWait } from '../../model/steps.js';
import { allNodes, domNodes, isExact, type Observation, type TreeNode } from '../../model/tree.js';
import { parseSelector } from '../../syntax/selector.js';
import { couldHavePortal, hasOtherTrees, isInPortal, mayUsePage, pageOf, within } from './document.js';
import { asCount, nonNull, pick, selecting } from '../expressions.js';
import { landmarkFor } from './landmarks.js';
import { mindsOrder } from './position.js';
import { allowsQueries, canWrite, scopeFor, settingsAt, writeQuery } from './queries.js';
import type { RuleContext } from '../rule-context.js';
import type { Selection } from './selection.js';

export const judged = (code: Code | undefined): Code | undefined => code?.needing({ is: 'judge' });

/** The first element that a node puts in the DOM. */
export const topElement = (node: TreeNode): TreeNode | undefined =>
  domNodes([node]).find(({ kind }) => kind === 'host');

export const hostsIn = (node: TreeNode): TreeNode[] => allNodes([node]).filter(({ kind }) => kind === 'host');

/** The classes that a person wrote. Those with digits or mixed case inside a word come from a tool, and change. */
export const stableClasses = (node: TreeNode): string[] =>
  authoredClasses(node).filter((name) => /^[a-zA-Z][a-zA-Z_-]*$/.test(name) && !/[A-Z]{2}/.test(name));

function selectorsFor(node: TreeNode, without?: string): string[] {
  const { id, name } = node.props;
  const named = typeof name === 'string' && /^[\w.-]+$/.test(name) ? [`${node.name}[name="${name}"]`] : [];
  const classes = stableClasses(node).flatMap((each) => (each === without ? [] : `.${each}`));
  return [
    ...classes,
    ...classes.map((each) => node.name + each),
    ...(typeof id === 'string' && /^[a-zA-Z][a-zA-Z_-]*$/.test(id) ? [`#${id}`] : []),
    ...named,
  ];
}

function matching(selector: string, { roots, scope }: Pick<Goal, 'roots' | 'scope'>): TreeNode[] | undefined {
  const parsed = parseSelector(selector);
  const found = parsed && new Set(findSelector({ roots, nodes: scope }, parsed).nodes);
  return found && allNodes(scope).filter((node) => node.kind === 'host' && found.has(node));
}

export const matchesAny = (selector: string, roots: readonly TreeNode[]): boolean =>
  matching(selector, { roots, scope: roots })?.length !== 0;

/** Where to look from: for queries and for selectors, with what is to be found there each time. */
interface Scope {
  readonly goals: readonly Goal[];
  readonly forQuery: (count: Count) => Code | undefined;
  readonly forSelector: () => Code | undefined;
  /** Only a position among several elements says here which one is meant. */
  readonly needsPosition: boolean;
}

export interface Search {
  readonly site: Node;
  /** What the lookup starts from. */
  readonly base: Selection;
  readonly count: Count;
  readonly purpose: Purpose;
  readonly wait?: EarlierWait;
  /** The elements to find, for each observation of the site. */
  readonly targets: readonly (readonly TreeNode[])[];
  /** Selectors that are a part of the check. No query stands for them. */
  readonly selectors?: readonly string[];
  /** The query has to find any other element of the same kind too, so it is by role alone. */
  readonly isAnyOfKind?: boolean;
  /** The query has to name a text or a label, and not only a role. */
  readonly isSpecific?: boolean;
  /** A class that the test is about to check, and that so cannot also find the element. */
  readonly checkedClass?: string;
  /** A text that is a part of the check, and so has to be the query. */
  readonly text?: string;
  /** Where a query has to find something, to show that it would see what is absent here. */
  readonly samples?: readonly Goal[];
  /** What is absent here was never in a portal where it was seen. */
  readonly staysInContainer?: boolean;
}

const outsidePortals = (nodes: readonly TreeNode[]): TreeNode[] =>
  nodes.flatMap((node) => (node.kind === 'portal' ? [] : [node, ...outsidePortals(node.children)]));

function scopeInBase(ctx: RuleContext, { site, base, targets, purpose }: Search): Scope | undefined {
  const [bases, seen] = [ctx.facts.seen(base.site), ctx.facts.seen(site)];
  const goals = seen.map(({ roots }, index): Goal | undefined => {
    const from = bases.length === seen.length ? bases[index] : bases.find((each) => each.roots === roots);
    const element =
      from?.roots === roots && from.nodes.length === 1 ? topElement(from.nodes[0] as TreeNode) : undefined;
    const own = targets[index] ?? [];
    const inside = new Set(outsidePortals(element?.children ?? []));
    return element && own.every((target) => inside.has(target))
      ? { roots, scope: element.children, targets: own }
      : undefined;
  });
  if (!goals.every((goal) => goal !== undefined)) return undefined;
  const isInOrder = mindsOrder(ctx, base.site, purpose);
  const element = (): Code | undefined => base.dom('one', isInOrder ? 'read' : 'act');
  return {
    goals,
    forSelector: element,
    forQuery: () => [element()].map((each) => each && within(each))[0],
    needsPosition: !isInOrder && mindsOrder(ctx, site, purpose),
  };
}

function scopeInTree(ctx: RuleContext, search: Search): Scope | undefined {
  const { site, base, targets, purpose } = search;
  const view = base.view ?? base.top?.view;
  if (!view) return undefined;
  const goals = ctx.facts
    .seen(site)
    .map(({ roots }, index) => ({ roots, scope: roots, targets: targets[index] ?? [] }));
  const isOwn = search.staysInContainer === true && hasOtherTrees(ctx, site);
  const isElsewhere = purpose === 'absence' ? couldHavePortal(ctx, site) : isInPortal(ctx, site);
  const page = (): Code | undefined =>
    mayUsePage(ctx, site, purpose === 'absence') ? pageOf(ctx, view, site) : undefined;
  return {
    goals,
    forQuery: (count) => (isOwn ? within(view.member('container')) : scopeFor(ctx, view, { site, count, purpose })),
    forSelector: () => (isElsewhere && !isOwn ? page() : view.member('container')),
    needsPosition: mindsOrder(ctx, site, purpose),
  };
}

/** The position that the one target has among some matches, where that is the same each time. */
function positionIn(
  { goals, needsPosition }: Scope,
  matches: (goal: Goal) => readonly TreeNode[] | undefined,
): number | undefined {
  // Where a text changes with the date, so may the number of elements.
  if (goals.some(({ targets }) => allNodes(targets).some(({ open }) => open))) return undefined;
  if (needsPosition && goals.some((goal) => (matches(goal)?.length ?? 0) < 2)) return undefined;
  const positions = new Set(
    goals.map((goal) => (goal.targets.length === 1 ? matches(goal)?.indexOf(goal.targets[0] as TreeNode) : undefined)),
  );
  const [position] = positions;
  return positions.size === 1 && position !== undefined && position >= 0 ? position : undefined;
}

function byQuery(ctx: RuleContext, search: Search, place: Scope, byPosition: boolean): Code | undefined {
  const { goals, forQuery } = place;
  const { site, count, purpose } = search;
  const settings = { ...settingsAt(ctx, site, purpose), isShallow: false };
  if (!allowsQueries(ctx, site) || search.selectors) return undefined;
  if (!byPosition) {
    const fits = (each: Query): boolean =>
      canWrite(ctx, each) &&
      (!search.text || each.by === 'Text') &&
      (!search.isSpecific || each.by !== 'Role' || each.name !== undefined) &&
      (!search.isAnyOfKind || (each.by === 'Role' && each.name === undefined));
    const query = chooseQuery([...(search.samples ?? []), ...goals], settings, fits);
    const scope = query && forQuery(count);
    return (
      scope && writeQuery(ctx, scope, query, search, { isSingle: goals.every(({ targets }) => targets.length <= 1) })
    );
  }
  const [target] = goals[0]?.targets ?? [];
  const role = target && settings.style === 'role' && count === 'one' ? roleOf(target) : undefined;
  const query: Query | undefined = role ? { by: 'Role', value: role } : undefined;
  const withRole = (goal: Goal): TreeNode[] | undefined => {
    const all = allNodes(goal.scope).filter((node) => node.kind === 'host' && hasRole(node, role ?? '') === true);
    return query && findsExactly(query, { ...goal, targets: all }, settings) ? all : undefined;
  };
  const position = query && positionIn(place, withRole);
  const scope = position === undefined ? undefined : forQuery('all');
  return scope && query && pick(writeQuery(ctx, scope, query, { ...search, count: 'all' }), position ?? 0, 'one');
}

function bySelector(ctx: RuleContext, search: Search, place: Scope, byPosition: boolean): Code | undefined {
  const { goals, forSelector } = place;
  const { count } = search;
  const sample = goals.flatMap(({ targets }) => targets)[0];
  const isExactly =
    (selector: string) =>
    (goal: Goal): boolean => {
      const found = matching(selector, goal);
      return found?.length === goal.targets.length && found.every((node) => goal.targets.includes(node));
    };
  const own = sample
    ? [...selectorsFor(sample, search.checkedClass), ...(sample.name === 'div' ? [] : [sample.name])]
    : [];
  for (const selector of search.selectors ?? own) {
    const position = byPosition && count === 'one' ? positionIn(place, (goal) => matching(selector, goal)) : undefined;
    const scope = (byPosition ? position !== undefined : goals.every(isExactly(selector))) ? forSelector() : undefined;
    if (!scope) continue;
    if (count === 'all' || position) {
      const list = selecting(ctx, scope, 'querySelectorAll', selector, true).shaped('node-list');
      return position ? pick(list, position, 'one') : list;
    }
    const one = selecting(ctx, scope, 'querySelector', selector, true);
    return (count === 'one' ? nonNull(ctx, one) : one).shaped('selector');
  }
  return undefined;
}

/** `getByText('Notes').closest('.field')`, which outlasts a new field above it, as a position would not. */
function byLandmark(ctx: RuleContext, search: Search, { goals, forQuery }: Scope): Code | undefined {
  const { site, count, purpose, selectors, checkedClass } = search;
  const [sample] = goals[0]?.targets ?? [];
  if (!sample || selectors || count === 'all' || purpose === 'text' || !allowsQueries(ctx, site)) return undefined;
  const classes = stableClasses(sample).filter((name) => name !== checkedClass);
  const settings = { ...settingsAt(ctx, site, purpose), isShallow: false };
  const found =
    purpose === 'absence' ? undefined : landmarkFor(goals, classes, settings, (query) => canWrite(ctx, query));
  const scope = found && forQuery('one');
  if (!found || !scope) return undefined;
  const landmark = writeQuery(ctx, scope, found.query, { site, purpose, count: 'one' });
  const one = selecting(ctx, landmark, 'closest', found.selector, true);
  return (count === 'one' ? nonNull(ctx, one) : one).shaped('selector');
}

/** Code that finds just these elements: a query if there is one, else a position among a role's, and else a selector. */
export function locate(ctx: RuleContext, search: Search, queriesOnly = false): Code | undefined {
  const { site, base, count, targets } = search;
  const seen = ctx.facts.seen(site);
  if (
    !ctx.allows('shown-element', site) ||
    seen.length === 0 ||
    !seen.every(isExact) ||
    (count === 'one' && targets.some(({ length }) => length !== 1))
  )
    return undefined;
  const bases = base.view ? [] : ctx.facts.seen(base.site);
  const isBase = (own: readonly TreeNode[], index: number): boolean => {
    const [node, other] = bases[bases.length === 1 ? 0 : index]?.nodes ?? [];
    return node !== undefined && !other && own.length === 1 && own[0] === topElement(node);
  };
  const isItself = !search.selectors && !search.samples && !search.text && targets.every(isBase);
  const scopes = [scopeInTree(ctx, search), base.view ? undefined : scopeInBase(ctx, search)].filter(
    (scope) => scope !== undefined,
  );
  function* ways(): Iterable<Code | undefined> {
    const itself = isItself ? base.dom('one', search.purpose) : undefined;
    yield itself && asCount(ctx, itself, 'one', count);
    const direct = scopes.filter(({ needsPosition }) => !needsPosition);
    for (const scope of direct) yield byQuery(ctx, search, scope, false);
    if (queriesOnly) return;
    for (const scope of scopes) yield byQuery(ctx, search, scope, true);
    // A list by a class or a tag keeps the order of its items.
    for (const scope of count === 'all' ? scopes : direct) yield bySelector(ctx, search, scope, false);
    for (const scope of direct) yield byLandmark(ctx, search, scope);
    for (const scope of scopes) yield bySelector(ctx, search, scope, true);
  }
  let first: Code | undefined;
  for (const found of ways()) {
    if (!found?.needs.every((need) => ctx.meets(need, site))) continue;
    if (found.depth === depths.query) return judged(found);
    first ??= found;
  }
  return queriesOnly ? undefined : judged(first);
}

/** For each observation of a site, the element that `choose` gives for each of its nodes; undefined where any has none. */
export function targetsAt(
  ctx: RuleContext,
  site: Node,
  choose: (node: TreeNode, seen: Observation) => TreeNode | undefined,
): TreeNode[][] | undefined {
  const targets = ctx.facts.seen(site).map((seen) => seen.nodes.map((node) => choose(node, seen)));
  return targets.every((own): own is TreeNode[] => !own.includes(undefined)) ? targets : undefined;
}

/** One element among those that a selection's one node renders. */
export function elementIn(
  ctx: RuleContext,
  selection: Selection,
  purpose: Purpose,
  choose: (node: TreeNode, seen: Observation) => TreeNode | undefined,
  checkedClass?: string,
): Code | undefined {
  const { site } = selection;
  const targets = targetsAt(ctx, site, choose);
  if (!targets) return undefined;
  const isTop = ctx.facts.all(site, (node, seen) => choose(node, seen) === topElement(node));
  const found = locate(
    ctx,
    { site, base: selection, count: 'one', purpose, targets, checkedClass },
    isTop && selection.view !== undefined,
  );
  return found ?? (isTop && selection.view ? judged(selection.dom('one', 'act')) : undefined);
}

/** The selectors that every one of some elements matches. */
export function sharedSelectors(elements: readonly TreeNode[]): string[] {
  const [first] = elements;
  const fits = (selector: string): boolean =>
    elements.every((element) => matching(selector, { roots: [element], scope: [element] })?.[0] === element);
  return first ? [...selectorsFor(first), ...(first.name === 'div' ? [] : [first.name])].filter(fits) : [];
}
