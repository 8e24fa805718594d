// A check that a component is there or absent, as one for something that it shows.
import { attributeOf, ownTextOf, roleOf } from '../../evidence/roles.js';
import type { Code } from '../../model/code.js';
import { matchesCompound } from '../../model/match.js';
import { depths, type Count } from '../../model/needs.js';
import type { Lookup } from '../../model/steps.js';
import { isOpaque, wholeText, type TreeNode } from '../../model/tree.js';
import type { RuleContext } from '../rule-context.js';
import { hostsIn, locate, sharedSelectors, targetsAt, topElement, type Search } from './locate.js';
import { absentByValue, presentByValue } from './prop-lookups.js';
import { isSpied, type Selection } from './selection.js';
import { matcherOf, type Matcher } from './selectors.js';

/** Whether all that a component shows is another that is given nothing, such as a spinner, which any page might show. */
export function showsPlaceholder({ kind, name, children }: TreeNode): boolean {
  const [child, other] = children;
  if (kind !== 'component' || child?.kind !== 'component' || other) return false;
  const isWrapped = name.includes(child.name) || child.name.includes(name);
  return (!isWrapped && child.isBare === true) || showsPlaceholder(child);
}

const mostTries = 30;

/**
 * The positions of a component's elements, those first that say most about it: its top one, a heading, or a text that
 * echoes its name, as "Run command" does `CommandMenu`.
 */
function tellingFirst(node: TreeNode): number[] {
  const stems = (node.name.match(/[A-Z][a-z]{3,}/g) ?? []).map((word) => word.toLowerCase().replace(/s$/, ''));
  const ranked = hostsIn(node).map((element, at) => {
    const label = `${ownTextOf(element, false) ?? ''} ${attributeOf(element, 'aria-label') ?? ''}`.toLowerCase();
    const signs = [stems.some((stem) => label.includes(stem)), roleOf(element) === 'heading'];
    return { at, rank: at === 0 ? Infinity : signs.filter(Boolean).length };
  });
  return ranked.sort((one, other) => other.rank - one.rank).map(({ at }) => at);
}

/** The first way to find, in each of some components, the element at one position among its own. */
function byAnyElement(
  nodes: readonly TreeNode[],
  find: (choose: (node: TreeNode) => TreeNode | undefined, queriesOnly: boolean) => Code | undefined,
): Code | undefined {
  const count = Math.min(...nodes.map((node) => hostsIn(node).length));
  const positions = nodes[0] ? tellingFirst(nodes[0]).filter((at) => at < count) : [];
  for (const queriesOnly of [true, false]) {
    for (const at of (queriesOnly ? positions : positions.toSorted((one, other) => one - other)).slice(0, mostTries)) {
      const found = find((node) => hostsIn(node)[at], queriesOnly);
      if (found) return found;
    }
  }
  return undefined;
}

const naming = ['aria-label', 'title', 'alt', 'placeholder'];

/** Whether an element's words are the component's own, which another in its place would not show, or of props that are `asked` for. */
function isOwnIn({ props, defaults = [] }: TreeNode, element: TreeNode, asked: readonly string[] = []): boolean {
  const words = [wholeText(element), ...naming.map((name) => attributeOf(element, name))].join();
  const given = Object.entries(props).filter(([name]) => !asked.includes(name) && !defaults.includes(name));
  return given.every(([, value]) => !value || Object(value) === value || !words.includes(String(value)));
}

/** Whether a component is given something to show, as elements or by a render prop. Another in its place would show that too. */
const isGivenContent = ({ hasContent, props }: TreeNode): boolean =>
  hasContent === true ||
  Object.entries(props).some(
    ([name, value]) =>
      isOpaque(value) && (value.is === 'element' || (value.is === 'function' && /^(?:render|children)/.test(name))),
  );

/** A check that a component is absent looks for what it showed wherever else the file's tests met it. */
export function absent(ctx: RuleContext, base: Selection, step: Lookup, count: Count): Code | undefined {
  const [selector] = step.method === 'find' ? step.args : [];
  const [compound, next] = (selector && matcherOf(ctx, selector).compounds) ?? [];
  const wanted = next ? undefined : (compound?.type ?? (selector && ctx.facts.componentName(selector)));
  // What has only to go before the test goes on may be a spinner, which any page might show.
  const isWaitedFor = ctx.model.steps.some(
    (each) => each.kind === 'opaque' && 'lookup' in each && each.lookup === step.id,
  );
  const all = wanted ? ctx.facts.knowledge.sightingsOf(wanted) : [];
  const sightings = all.filter(
    (node) => (!compound || matchesCompound(node, compound)) && (isWaitedFor || !showsPlaceholder(node)),
  );
  const targets = ctx.facts.seen(step.node).map(() => []);
  const staysInContainer = all.every((node) => ctx.facts.knowledge.wasInContainer(node));
  const search = { site: step.node, base, count, purpose: 'absence', targets, staysInContainer } as const;
  const shown = compound && absentByValue(ctx, search, compound, all);
  if (shown) return shown;
  return byAnyElement(sightings, (choose, queriesOnly) => {
    const samples = sightings.map((node) => ({ roots: [node], scope: [node], targets: [choose(node) as TreeNode] }));
    const selectors = (): string[] => sharedSelectors(samples.flatMap((sample) => sample.targets));
    // What another test gave it to show says nothing of what it would show here.
    const asked = compound?.attributes.map(({ name }) => name);
    const isAnyOfKind = sightings.some(
      (node) => isGivenContent(node) || !isOwnIn(node, choose(node) as TreeNode, asked),
    );
    return locate(
      ctx,
      queriesOnly ? { ...search, samples, isAnyOfKind } : { ...search, selectors: selectors() },
      queriesOnly,
    );
  });
}

/** A check that a component is there may look for anything that only it shows. */
export function present(ctx: RuleContext, search: Search, fits?: typeof isOwnIn): Code | undefined {
  const nodes = ctx.facts.seen(search.site).flatMap((seen) => seen.nodes);
  return byAnyElement(nodes, (choose, queriesOnly) => {
    const found = targetsAt(ctx, search.site, (node) =>
      [choose(node)].find((each) => each && fits?.(node, each) !== false),
    );
    const targets = search.count === 'all' ? found : found?.map((each) => [...new Set(each)]);
    const selectors = queriesOnly ? undefined : sharedSelectors(targets?.flat() ?? []);
    const isAnyOfKind =
      !search.isSpecific && nodes.some((node) => isGivenContent(node) && choose(node) !== topElement(node));
    return targets && locate(ctx, { ...search, targets, selectors, isAnyOfKind }, queriesOnly);
  });
}

/** A check that a component is there, by a query that names a text or a label inside it. */
function presentByWords(ctx: RuleContext, search: Search, fits?: typeof isOwnIn): Code | undefined {
  const found = present(ctx, { ...search, isSpecific: true }, fits);
  return found?.depth === depths.query ? found : undefined;
}

/** A check that a component is there, by the text that its selector asks for, or else by one of its own. */
export function presentByText(ctx: RuleContext, search: Search, matcher: Matcher): Code | undefined {
  const asksMore = matcher.compounds?.some(({ attributes, classes }) => attributes.length + classes.length > 0);
  if (asksMore) return presentByValue(ctx, search, matcher);
  return ctx.facts.some(search.site, isGivenContent) ? undefined : presentByWords(ctx, search, isOwnIn);
}

/** Where a spy's props are picked by the same prop as the selector asks for, any text of the component shows that it is there. */
export const besideSpy = (ctx: RuleContext, search: Search): Code | undefined =>
  search.purpose === 'presence' && isSpied(ctx, search.site) ? presentByWords(ctx, search) : undefined;
