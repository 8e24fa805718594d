// What a lookup by props becomes where it also matches components, and the judges will check it.
import { ownTextOf } from '../../evidence/roles.js';
import type { Code } from '../../model/code.js';
import { matchesCompound } from '../../model/match.js';
import type { Lookup } from '../../model/steps.js';
import { domNodes, isExact, lineOf, type TreeNode } from '../../model/tree.js';
import { hostsIn, judged, locate, matchesAny, sharedSelectors, targetsAt, type Search } from './locate.js';
import type { RuleContext } from '../rule-context.js';
import { matcherOf, matcherOfCallback, type Matcher } from './selectors.js';
import { type Compound, hasGap, isTag } from '../../syntax/selector.js';
import { cast } from '../expressions.js';
import { rootScope } from './document.js';
import { allowsQueries, writeQuery } from './queries.js';

/** The one string that a lookup asks a prop to be, in `[name="city"]` or in the callback of `findWhere`. */
function valueAskedFor(ctx: RuleContext, step: Lookup): string | undefined {
  const [argument] = step.args;
  const matcher =
    step.method === 'findWhere' ? matcherOfCallback(argument?.node) : argument && matcherOf(ctx, argument);
  const [compound, next] = (step.method.startsWith('find') && matcher?.compounds) || [];
  const isBare = !next && !compound?.type && compound?.classes.length === 0;
  const [attribute, other] = isBare ? compound.attributes : [];
  return attribute?.operator === '=' && !other && typeof attribute.value === 'string' ? attribute.value : undefined;
}

/** A component that is found by a prop's value is told by the element whose `id` or `name` it makes of that value. */
export function byOwnName(ctx: RuleContext, search: Search, step: Lookup): Code | undefined {
  const value = valueAskedFor(ctx, step);
  const isNamed = ({ props: { id, name } }: TreeNode): boolean =>
    [id, name].some((each) => value && typeof each === 'string' && each.includes(value));
  const targets = targetsAt(ctx, search.site, (node) =>
    node.kind === 'component' ? hostsIn(node).find(isNamed) : undefined,
  );
  const selectors = sharedSelectors(targets?.flat() ?? []).filter(
    (each) => /#|\[name=/.test(each) && each.includes(value ?? ''),
  );
  return targets && locate(ctx, { ...search, targets, selectors });
}

/** What is found by its `children` is told by that text. */
export function byOwnText(ctx: RuleContext, search: Search, step: Lookup): Code | undefined {
  const value = valueAskedFor(ctx, step);
  const targets =
    value && search.count !== 'all' && ctx.facts.all(search.site, ({ props }) => props.children === value)
      ? targetsAt(ctx, search.site, (node) => hostsIn(node).find((each) => ownTextOf(each, false) === value))
      : undefined;
  return targets && locate(ctx, { ...search, targets: targets.map((own) => [...new Set(own)]), text: value }, true);
}

/** The selector itself. Where the test asks only if anything matches, the elements among the matches are enough. */
export function bySameSelector(ctx: RuleContext, search: Search, selector: string): Code | undefined {
  const seen = ctx.facts.seen(search.site);
  const targets = seen.map(({ nodes }) => nodes.filter(({ kind }) => kind === 'host'));
  const areEnough =
    search.count === 'optional' && seen.every(({ nodes }, at) => nodes.length === 0 || targets[at]?.length);
  const selectors = [selector];
  return (
    locate(ctx, { ...search, selectors }) ?? (areEnough ? locate(ctx, { ...search, selectors, targets }) : undefined)
  );
}

/** A check that nothing has a class or an attribute, where each component that other tests met with it passed it on. */
export function absentBySelector(ctx: RuleContext, search: Search, { css, compounds }: Matcher): Code | undefined {
  const [compound, next] = compounds ?? [];
  if (!css || !compound || next || compound.type) return undefined;
  const holders = ctx.facts.knowledge.sightingsOf().filter((node) => matchesCompound(node, compound) === true);
  return holders.length > 0 && holders.every(({ children }) => matchesAny(css, children))
    ? locate(ctx, { ...search, purpose: 'absence', selectors: [css] })
    : undefined;
}

/** The element inside a component that shows one of its props, as its text or as its label. */
function showerOf(node: TreeNode, prop: string): TreeNode | undefined {
  const value = node.props[prop];
  const shows = (each: TreeNode): boolean => ownTextOf(each, false) === value || each.props['aria-label'] === value;
  return typeof value === 'string' && value !== '' ? hostsIn(node).find(shows) : undefined;
}

/** The one prop that a selector asks to be a string, and that string. */
function textAskedFor(compound: Compound | undefined, mayVary = false): [prop: string, value: string] | [] {
  const [asked, other] = compound?.classes.length === 0 ? compound.attributes : [];
  const { name, operator, value } = asked ?? {};
  return name && !other && operator === '=' && typeof value === 'string' && (mayVary || !hasGap(value))
    ? [name, value]
    : [];
}

/** `Field[label="City"]` is there where the text "City" is. */
export function presentByValue(ctx: RuleContext, search: Search, { compounds }: Matcher): Code | undefined {
  const [name] = textAskedFor(compounds?.at(-1));
  const targets = name === undefined ? undefined : targetsAt(ctx, search.site, (node) => showerOf(node, name));
  const areApart = targets?.every((own) => new Set(own).size === own.length);
  return targets && areApart ? locate(ctx, { ...search, targets, isSpecific: true }, true) : undefined;
}

/** It is absent where that text is, if other fields were seen to show their labels. */
export function absentByValue(
  ctx: RuleContext,
  search: Search,
  compound: Compound,
  sightings: readonly TreeNode[],
): Code | undefined {
  const [name, value] = textAskedFor(compound);
  if (name === undefined || value === undefined) return undefined;
  const alike = sightings.filter((node) => typeof node.props[name] === 'string' && hostsIn(node).length > 0);
  const showers = alike.flatMap((node) => showerOf(node, name) ?? []);
  const [first] = showers;
  if (!first || showers.length < alike.length) return undefined;
  const sample: TreeNode =
    first.props['aria-label'] === alike[0]?.props[name]
      ? { kind: 'host', name: 'div', props: { 'aria-label': value }, children: [] }
      : { kind: 'host', name: 'div', props: {}, children: [{ kind: 'text', name: value, props: {}, children: [] }] };
  return locate(ctx, { ...search, samples: [{ roots: [sample], scope: [sample], targets: [sample] }] }, true);
}

/** The element after one, where both have the same parent element. */
function nextElementOf(element: TreeNode, roots: readonly TreeNode[]): TreeNode | undefined {
  const parent = lineOf(element, roots).find(({ kind }, at) => at > 0 && kind !== 'component');
  const siblings = domNodes(parent?.children ?? roots).filter(({ kind }) => kind === 'host');
  return siblings[siblings.indexOf(element) + 1];
}

/**
 * `Fact[label="City"] dd` is what follows the text "City", and its `dt` is that text. This outlasts a new fact above it, as
 * a position would not.
 */
export function byLabel(ctx: RuleContext, search: Search, matchers: readonly Matcher[]): Code | undefined {
  const { site, base, count, purpose, targets } = search;
  const chain = matchers.flatMap(({ compounds = [] }) => compounds);
  const compound = chain.slice(0, -1).findLast(({ attributes }) => attributes.length > 0);
  const [prop, value] = compound?.type && count === 'one' ? textAskedFor(compound, true) : [];
  const view = base.view ?? base.top?.view;
  if (prop === undefined || value === undefined || !view) return undefined;
  const relations = ctx.facts.seen(site).map((seen, at) => {
    const [target, other] = isExact(seen) ? (targets[at] ?? []) : [];
    const owner = target && !other && lineOf(target, seen.roots).findLast(({ name }) => name === compound?.type);
    const label = owner ? showerOf(owner, prop) : undefined;
    const text = label && ownTextOf(label, false);
    const alike = text ? seen.roots.flatMap(hostsIn).filter((each) => ownTextOf(each, false) === text) : [];
    if (!owner || !label || text !== owner.props[prop] || alike.length !== 1) return undefined;
    return label === target ? 'itself' : nextElementOf(label, seen.roots) === target ? 'next' : undefined;
  });
  const [relation] = relations;
  if (!relation || relations.some((other) => other !== relation)) return undefined;
  const scope = allowsQueries(ctx, site) && ctx.allows('shown-element', site) ? rootScope(ctx, view, site) : undefined;
  const tag = chain.at(-1)?.type;
  const query = { by: 'Text', value, selector: relation === 'itself' && isTag(tag) ? tag : undefined } as const;
  const label = scope && writeQuery(ctx, scope, query, { site, count, purpose, wait: search.wait });
  return judged(relation === 'itself' ? label : label && cast(ctx, label.walk('nextElementSibling'), 'HTMLElement'));
}
