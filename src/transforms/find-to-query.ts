import type { Node } from '@babel/types';
import { findsExactly, type Goal, type Query } from '../evidence/queries.js';
import { plainRoles, roleOf } from '../evidence/roles.js';
import type { Code } from '../model/code.js';
import { matchesCompound } from '../model/match.js';
import { levels, type Count, type Purpose } from '../model/needs.js';
import type { Lookup } from '../model/steps.js';
import { allNodes, domNodes } from '../model/tree.js';
import { hasGap, isTag, parseSelector } from '../syntax/selector.js';
import { attributeFor } from './reads/attributes.js';
import { couldMatchComponent, elementScope, querySelector, showsInDom } from './lookups/css.js';
import { couldHavePortal, within } from './lookups/document.js';
import { asArray, asCount, lambda, quote, selecting } from './expressions.js';
import { findNodes } from './lookups/find-to-component.js';
import { asksForState, asOnlyMatch } from './lookups/only-match.js';
import {
  allowsQueries,
  canWrite,
  provenQuery,
  queryBy,
  scopeFor,
  settingsAt,
  writeQuery,
  type Request,
} from './lookups/queries.js';
import { tracking, type RuleContext } from './rule-context.js';
import { holdsHosts, isSubject, onTheWay, type Selection } from './lookups/selection.js';
import type { Matcher } from './lookups/selectors.js';
import { findsAllByRole, keepsRole, mayHide } from './lookups/unseen-matches.js';

const byAttribute = new Map<string, Query['by']>([
  ['aria-label', 'LabelText'],
  ['placeholder', 'PlaceholderText'],
  ['alt', 'AltText'],
  ['title', 'Title'],
]);

/** A role that these tags share says less than the tag does. */
const sharesRole = new Set(['ol', 'ul', 'textarea']);

/** The query that says the same as a selector, if the selector says nothing else. */
function equivalentOf(ctx: RuleContext, { compounds }: Matcher, site: Node, purpose: Purpose): Query | undefined {
  const [compound, next] = compounds ?? [];
  if (!compound || next || compound.classes.length > 0 || compound.pseudos.length > 0) return undefined;
  const { type, attributes } = compound;
  const [attribute, other] = attributes;
  const byRole = ctx.options.queryStyle === 'role';
  if (type !== undefined && !attribute) {
    // A tag whose role varies has one only as it is found; an empty match would prove nothing.
    const found = ctx.facts.seen(site).map(({ nodes }) => nodes[0]);
    const asFound =
      found[0] && !found.includes(undefined) && !found[0].props.role && purpose !== 'absence'
        ? roleOf(found[0])
        : undefined;
    const role = Object.hasOwn(plainRoles, type) ? plainRoles[type] : asFound;
    const fits = role && byRole && isTag(type) && !(isSubject(purpose) && sharesRole.has(type));
    return fits ? { by: 'Role', value: role, level: role === 'heading' ? Number(type[1]) : undefined } : undefined;
  }
  if (other || attribute?.operator !== '=' || typeof attribute.value !== 'string') return undefined;
  const { name, value } = attribute;
  const isToggle = type === 'input' && name === 'type' && (value === 'checkbox' || value === 'radio');
  if (byRole && (isToggle || (name === 'role' && (type === undefined || isTag(type))))) return { by: 'Role', value };
  const by = name === ctx.environment.testIdAttribute ? 'TestId' : byAttribute.get(name);
  return by && type === undefined ? { by, value } : undefined;
}

/** Attributes that only say which element is meant. Any other that a selector asks for is a part of the check. */
const identifies = (name: string): boolean =>
  name.startsWith('data-') || byAttribute.has(name) || ['id', 'name', 'className', 'role', 'htmlFor'].includes(name);

/** Whether a query may stand for a selector that it does not repeat: the selector only served to find an element. */
function onlyFinds(ctx: RuleContext, site: Node, matcher: Matcher, purpose: Purpose): boolean {
  const { facts } = ctx;
  if (asksForState(ctx, site, matcher)) return false;
  if (matcher.isComponent && facts.renderer(site) === 'shallow') return false;
  if (purpose === 'act') return true;
  // Another component in its place may differ in nothing but a class.
  if (matcher.isComponent) return !facts.some(site, (node) => domNodes([node]).some(({ props }) => props.className));
  const attributes = matcher.compounds?.flatMap((compound) => compound.attributes);
  return attributes ? attributes.every(({ name }) => identifies(name)) : matcher.props === undefined;
}

/** `.active` is there: the element that a query finds has that class. */
function asClaim(
  ctx: RuleContext,
  base: Selection,
  matcher: Matcher,
  site: Node,
): ReturnType<NonNullable<Selection['asClaim']>> {
  const [compound, next] = matcher.compounds ?? [];
  const [attribute, other] = compound?.attributes ?? [];
  if (!compound || next || other || compound.pseudos.length > 0 || !base.view) return undefined;
  const name = attribute?.operator === '=' && typeof attribute.value === 'string' && attributeFor(attribute.name)?.name;
  const isOne = ctx.facts.atMostOne(site) && ctx.facts.all(site, ({ kind }) => kind === 'host');
  if (!isOne || (compound.classes.length > 0 ? attribute : !name)) return undefined;
  const element = provenQuery(ctx, { site, base, count: 'one', purpose: 'read' });
  const args = name ? [name, String(attribute.value)] : [compound.classes.join(' ')];
  return (
    element && {
      element,
      matcher: name ? 'toHaveAttribute' : 'toHaveClass',
      args: args.map((each) => quote(ctx, each)),
    }
  );
}

/** The query that repeats a selector, where it finds the same. */
function sameQuery(ctx: RuleContext, matcher: Matcher, request: Request): Code | undefined {
  const { site, base, count, purpose } = request;
  const query = equivalentOf(ctx, matcher, site, purpose);
  if (!query || !canWrite(ctx, query) || !allowsQueries(ctx, site)) return undefined;
  if (query.by !== 'Role' && query.by !== 'LabelText') {
    const element = base.view ? undefined : elementScope(ctx, base, purpose);
    const scope = base.view ? scopeFor(ctx, base.view, request) : element && within(element);
    if (scope) return writeQuery(ctx, scope, query, request);
  }
  // A count, like a check for absence, is also about the elements that are not there now.
  const seesAll = query.by === 'Role' && (purpose === 'absence' || (purpose === 'presence' && count === 'all'));
  if (seesAll && !keepsRole(ctx, site, matcher, purpose)) return undefined;
  const fits = (goal: Goal): boolean =>
    seesAll ? findsAllByRole(query, goal) : findsExactly(query, goal, settingsAt(ctx, site, purpose));
  const choose = (goals: Goal[], isFromRoot: boolean): Query | undefined =>
    (isFromRoot && !base.view) || hasGap(query.value) || !goals.every(fits) ? undefined : query;
  return queryBy(ctx, request, choose, seesAll && mayHide(ctx, site, purpose));
}

/** A search inside each of several elements, none of which is inside another. */
function inEach(
  ctx: RuleContext,
  { from, selector }: { from: Selection; selector: string },
  request: Request,
): Code | undefined {
  const { facts } = ctx;
  const isApart = facts.all(from.site, (node, { nodes }) =>
    allNodes(node.children).every((below) => !nodes.includes(below)),
  );
  const isSimple =
    parseSelector(selector)?.length === 1 && !facts.hasPortal(from.site) && !couldHavePortal(ctx, from.site);
  const list =
    !from.view && isApart && isSimple && holdsHosts(ctx, from) ? from.dom('all', onTheWay(request.purpose)) : undefined;
  const inside = lambda('element', (each) =>
    asArray(selecting(ctx, each, 'querySelectorAll', selector, true).shaped('node-list')),
  );
  return list && asCount(ctx, asArray(list).method('flatMap', inside), 'all', request.count);
}

/** What `find` gives. */
export function find(ctx: RuleContext, base: Selection, matcher: Matcher, { node: site, wait }: Lookup): Selection {
  const { facts } = ctx;
  const renderer = facts.renderer(site);
  const [first] = matcher.compounds ?? [];
  // Enzyme's `find` may match where it starts, and the DOM's never does.
  const matchesBase =
    !base.view &&
    renderer !== 'render' &&
    first &&
    facts.some(base.site, (node) => matchesCompound(node, first) !== false);

  const css: NonNullable<Selection['css']> = () => {
    if (matcher.css === undefined || matchesBase) return undefined;
    const outer = base.view || base.single || matcher.css.includes(',') ? undefined : base.css?.();
    const showsBase = outer && !outer.selector.includes(',') && base.dom('optional', 'presence') !== undefined;
    return outer && showsBase
      ? { from: outer.from, selector: `${outer.selector} ${matcher.css}` }
      : { from: base, selector: matcher.css };
  };

  function dom(count: Count, purpose: Purpose, hostsOnly?: boolean): Code | undefined {
    const request = { site, base, count, purpose, hostsOnly, wait };
    const isSafe = !matchesBase && showsInDom(ctx, site, matcher, count, purpose, hostsOnly);
    const same = (): Code | undefined => (isSafe ? sameQuery(ctx, matcher, request) : undefined);
    const proven = (): Code | undefined =>
      onlyFinds(ctx, site, matcher, purpose) ? provenQuery(ctx, request) : undefined;
    const selector = (): Code | undefined => {
      const path = isSafe ? css() : undefined;
      const write = (wanted: Count): Code | undefined =>
        path && querySelector(ctx, path.from, site, path.selector, wanted, purpose);
      const own = write(count);
      if (own) return count === 'one' ? asOnlyMatch(ctx, site, matcher, own, () => write('all')) : own;
      return path && inEach(ctx, path, request);
    };
    const by = equivalentOf(ctx, matcher, site, purpose)?.by;
    const found =
      (by && by !== 'Role' && by !== 'LabelText' ? (same() ?? proven()) : (proven() ?? same())) ?? selector();
    const needsStubs = purpose === 'absence' && renderer === 'shallow' && couldMatchComponent(ctx, site, matcher);
    return found && needsStubs
      ? tracking(ctx, site, levels.nodes, found, 'What is absent would be a component, which only a stub shows.')
      : found;
  }

  return {
    site,
    single: false,
    tagged: matcher.tagged,
    top: base.view ? base : base.top,
    css,
    dom,
    asClaim: (isOnly) => (matchesBase || isOnly ? undefined : asClaim(ctx, base, matcher, site)),
    nodes: (count) => findNodes(ctx, base, matcher, site, count),
  };
}
