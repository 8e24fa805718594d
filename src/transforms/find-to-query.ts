import type { Node } from '@babel/types';
import { hasGap, isTag, parseSelector } from '../syntax/selector.js';
import { library } from '../emit/marks.js';
import { matchesCompound } from '../model/match.js';
import { chooseQuery, findsExactly, type Goal, type Query, type QuerySettings } from '../evidence/queries.js';
import { plainRoles, roleOf } from '../evidence/roles.js';
import { domNodes, floats, indexOf, lineOf, type Observation, type TreeNode } from '../model/tree.js';
import type { Context } from '../solve/context.js';
import type { Card, Purpose } from '../solve/needs.js';
import { isAttached, mayBeOutsideBody } from './attachment.js';
import { attributeFor } from './attributes.js';
import { pick } from './code.js';
import { findNodes } from './find-to-component.js';
import { quote, type Matcher } from './matcher.js';
import { holdsHosts, type Claimed, type Selection, type View } from './selection.js';
import { followsWait } from './waiting.js';

function settingsAt(context: Context, site: Node, purpose: Purpose): QuerySettings {
  const { options, environment } = context;
  const isShallow = context.rendererAt(site) === 'shallow';
  return {
    style: options.queryStyle,
    testIdAttribute: environment.testIdAttribute,
    isShallow,
    readsText: purpose === 'text',
  };
}

const allowsQueries = (context: Context, site: Node): boolean =>
  context.options.queryStyle !== 'selector' && context.rungAt(site) < 2 && context.rendererAt(site) !== 'mixed';

/** The element that holds a tree's portals too. With a `container` of the test's own, `baseElement` is only that. */
function pageOf(context: Context, view: View, site: Node): string {
  if (!isAttached(context, site)) return view.member('baseElement');
  return view.mustAppear ? `${view.member('container')}.ownerDocument.body` : 'document.body';
}

/** Where queries start, for a lookup from the root. Undefined where no element holds just this tree. */
function rootScope(context: Context, top: Selection, site: Node): string | undefined {
  if (!top.view) return undefined;
  const mayBeInPortal = context.facts.mayBeInPortal(site);
  const isOutside = mayBeOutsideBody(context, site);
  if (!context.hasCompany(site) && !isOutside && !top.view.mustAppear) return library('screen');
  if (!mayBeInPortal) return `${library('within')}(${top.view.member('container')})`;
  if (isOutside || context.hasOtherTrees(site)) return undefined;
  return top.view.mustAppear ? `${library('within')}(${pageOf(context, top.view, site)})` : library('screen');
}

function writeQuery(context: Context, scope: string, query: Query, site: Node, card: Card): string {
  const { facts, style } = context;
  const name = query.name && style.string(query.name);
  const options = style.object({
    level: query.level?.toString(),
    name,
    selector: query.selector && style.string(query.selector),
  });
  const call = (verb: string): string =>
    `${scope}.${verb}By${query.by}(${quote(context, query.value)}${options === '{}' ? '' : `, ${options}`})`;
  if (card === 'one') return followsWait(context, site) ? `(await ${call('find')})` : call('get');
  if (card === 'maybe') return facts.atMostOne(site) ? call('query') : pick(call('queryAll'), '0', card);
  const isSure = ({ nodes, roots, unsure }: Observation): boolean =>
    !unsure && nodes.some((node) => lineOf(node, roots).every(({ doubt }) => !doubt));
  return call(facts.seen(site).every(isSure) ? 'getAll' : 'queryAll');
}

/** The elements that a query has to find in place of these nodes. */
function targetsOf(seen: Observation, card: Card, isShallow: boolean, hostsOnly: boolean): TreeNode[] | undefined {
  const nodes = seen.nodes.filter(({ kind }) => !hostsOnly || kind === 'host');
  const elements = nodes.map((node) => (isShallow ? [node] : domNodes([node])));
  if (seen.unsure || elements.some((list) => list.length !== 1 || list[0]?.kind === 'hole')) return undefined;
  const targets = [...new Set(elements.flat())];
  if (card === 'one') return targets.length === 1 ? targets : undefined;
  return seen.partial || targets.length < nodes.length ? undefined : targets;
}

/** For each observation of a site, the nodes below the one element that `base` held then. */
function scopesFrom(context: Context, base: Selection, site: Node): (readonly TreeNode[])[] | undefined {
  const [bases, seen] = [context.facts.seen(base.site), context.facts.seen(site)];
  if (!context.facts.atMostOne(base.site) || !holdsHosts(context, base)) return undefined;
  const scopes = seen.map(({ roots }, index) => {
    const from =
      bases.find((each) => each.roots === roots && bases.length !== seen.length) ??
      bases[bases.length === 1 ? 0 : index];
    const position = from?.nodes[0] ? indexOf(from.roots).nodes.indexOf(from.nodes[0]) : -1;
    return indexOf(roots).nodes[position]?.children;
  });
  return scopes.every((scope) => scope !== undefined) ? scopes : undefined;
}

interface Request {
  readonly site: Node;
  readonly base: Selection;
  readonly card: Card;
  readonly purpose: Purpose;
  readonly hostsOnly?: boolean;
}

/** Writes the query that `choose` gives, from the root or else from the base's element. */
function queryBy(
  context: Context,
  request: Request,
  choose: (goals: Goal[], isFromRoot: boolean) => Query | undefined,
): string | undefined {
  const { site, base, card, purpose, hostsOnly = false } = request;
  if (!allowsQueries(context, site)) return undefined;
  const seen = context.facts.seen(site);
  const targets = seen.map((each) => targetsOf(each, card, settingsAt(context, site, purpose).isShallow, hostsOnly));
  if (targets.includes(undefined)) return undefined;
  const goals = (scopes?: (readonly TreeNode[])[]): Goal[] =>
    seen.map(({ roots }, index) => ({ roots, scope: scopes?.[index] ?? roots, targets: targets[index] ?? [] }));
  const top = base.view ? base : base.top;
  const fromRoot = top && choose(goals(), true);
  const scope = fromRoot && rootScope(context, top, site);
  if (fromRoot && scope) return writeQuery(context, scope, fromRoot, site, card);
  const scopes =
    base.view || (purpose === 'subject' && context.facts.mayBeEmpty(base.site))
      ? undefined
      : scopesFrom(context, base, site);
  const query = scopes && choose(goals(scopes), false);
  const element = query && base.dom('one', purpose === 'subject' ? purpose : 'read');
  return query && element && writeQuery(context, `${library('within')}(${element})`, query, site, card);
}

/** A query that finds what a selector served to find, where the facts prove one. */
export function provenQuery(context: Context, request: Request): string | undefined {
  const settings = settingsAt(context, request.site, request.purpose);
  return request.purpose === 'subject' ? undefined : queryBy(context, request, (goals) => chooseQuery(goals, settings));
}

/** The query that says the same as a selector, if the selector says nothing else. */
function equivalentOf(context: Context, { compounds }: Matcher, site: Node): Query | undefined {
  const [compound, next] = compounds ?? [];
  if (!compound || next || compound.classes.length > 0 || compound.pseudos.length > 0) return undefined;
  const { type, attributes } = compound;
  const [attribute, other] = attributes;
  const byRole = context.options.queryStyle === 'role';
  if (type !== undefined && !attribute) {
    // A tag whose role varies has one only as it is found; an empty match would prove nothing.
    const found = context.facts.seen(site).map(({ nodes }) => nodes[0]);
    const asFound = found[0] && !found.includes(undefined) && !found[0].props.role ? roleOf(found[0]) : undefined;
    const role = Object.hasOwn(plainRoles, type) ? plainRoles[type] : asFound;
    return role && byRole
      ? { by: 'Role', value: role, level: role === 'heading' ? Number(type[1]) : undefined }
      : undefined;
  }
  const isField =
    type === 'input' && attribute?.name === 'type' && /^(?:checkbox|radio)$/.test(String(attribute.value));
  if (byRole && !other && attribute?.operator === '=' && (isField || (isTag(type) && attribute.name === 'role')))
    return { by: 'Role', value: String(attribute.value) };
  if (type !== undefined || other || attribute?.operator !== '=' || typeof attribute.value !== 'string')
    return undefined;
  const kinds: Record<string, Query['by'] | undefined> = {
    ...{
      role: byRole ? 'Role' : undefined,
      'aria-label': 'LabelText',
      placeholder: 'PlaceholderText',
      alt: 'AltText',
      title: 'Title',
    },
    [context.environment.testIdAttribute]: 'TestId',
  };
  const by = kinds[attribute.name];
  return by && { by, value: attribute.value };
}

/** Whether the DOM has one element for each node that a selector matches, and no other. */
export function showsInDom(
  context: Context,
  site: Node,
  matcher: Matcher,
  request: Omit<Request, 'site' | 'base'>,
): boolean {
  const { facts } = context;
  const renderer = context.rendererAt(site);
  if (matcher.css === undefined || (context.rungAt(site) === 3 && renderer !== 'render')) return false;
  if (renderer === 'render' || matcher.tagged) return true;
  const hasComponents = facts.some(site, ({ kind }) => kind !== 'host');
  const isComplete = facts.seen(site).every(({ partial }) => !partial);
  if (renderer !== 'mount')
    return !hasComponents && isComplete ? true : matcher.seesStubs && !request.hostsOnly && renderer === 'shallow';
  if (request.hostsOnly || (!hasComponents && isComplete)) return true;
  if (request.card === 'all' || request.purpose === 'read') return false;
  // A component that matches has to pass the match on to its element.
  const passesOn = (node: TreeNode, { nodes }: Observation): boolean =>
    node.kind === 'host' ||
    domNodes([node]).some(
      (element) => nodes.includes(element) || (element.kind === 'hole' && matcher.seesStubs && !floats(node)),
    );
  return !facts.some(site, (node, seen) => !passesOn(node, seen)) && (isComplete || matcher.seesStubs);
}

const isAllInPortals = ({ facts }: Context, site: Node): boolean =>
  !facts.mayBeEmpty(site) &&
  facts.all(site, (node, { roots }) => lineOf(node, roots).some(({ kind }) => kind === 'portal'));

/** The element to call `querySelector` on. */
function selectorScope(
  context: Context,
  from: Selection,
  site: Node,
  selector: string,
  purpose: Purpose,
): string | undefined {
  const { facts } = context;
  const renderer = context.rendererAt(site);
  if (from.view && renderer === 'render') {
    // Cheerio starts below the top element.
    const [first] = parseSelector(selector) ?? [];
    const mayMatchTop =
      !first ||
      facts.some(from.site, (node) =>
        domNodes([node]).some((top) =>
          top.kind === 'hole' ? /^(?:div|span|\*)$/.test(selector) : matchesCompound(top, first) !== false,
        ),
      );
    return mayMatchTop ? from.dom('one', 'read') : from.view.member('container');
  }
  if (!from.view) {
    const isOneElement = from.single || facts.atMostOne(from.site) || renderer === 'render';
    const isComponent = renderer === 'mount' && !holdsHosts(context, from);
    const mayBeNull = purpose === 'subject' && renderer !== 'render' && facts.mayBeEmpty(from.site);
    return isOneElement && !isComponent && !mayBeNull
      ? from.dom('one', purpose === 'subject' ? purpose : 'read')
      : undefined;
  }
  const mayBeElsewhere =
    facts.hasPortal(site) ||
    (renderer === 'mount' && facts.seen(site).some(({ partial, nodes }) => partial && nodes.length === 0));
  const matchesContainer = /(?:^|\s)(?:div|\*)(?:$|\s)/.test(selector);
  const mayBeInPortal = facts.mayBeInPortal(site);
  const isAlone = mayBeInPortal ? !context.hasOtherTrees(site) : !context.hasCompany(site);
  if (
    mayBeElsewhere &&
    !matchesContainer &&
    isAlone &&
    (!mayBeOutsideBody(context, site) || isAllInPortals(context, site))
  )
    return pageOf(context, from.view, site);
  return mayBeInPortal ? undefined : from.view.member('container');
}

/** `.active` is there: the element that a query finds has that class. */
function asClaim(context: Context, base: Selection, matcher: Matcher, site: Node): Claimed | undefined {
  const [compound, next] = matcher.compounds ?? [];
  const [attribute, other] = compound?.attributes ?? [];
  const request = { site, base, card: 'one', purpose: 'read' } as const;
  if (!compound || next || other || compound.pseudos.length > 0 || !base.view) return undefined;
  const name = attribute?.operator === '=' && typeof attribute.value === 'string' && attributeFor(attribute.name)?.name;
  const isOne = context.facts.atMostOne(site) && context.facts.all(site, ({ kind }) => kind === 'host');
  if (!isOne || (compound.classes.length > 0 ? attribute : !name)) return undefined;
  const element = provenQuery(context, request);
  const claim = name
    ? `toHaveAttribute(${quote(context, name)}, ${quote(context, String(attribute.value))})`
    : `toHaveClass(${quote(context, compound.classes.join(' '))})`;
  return element === undefined ? undefined : { element, claim };
}

/** Lowers `find`. */
export function find(context: Context, base: Selection, matcher: Matcher, site: Node): Selection {
  const { facts, source } = context;
  const [first] = matcher.compounds ?? [];
  // Enzyme's `find` may match where it starts, and the DOM's never does.
  const matchesBase =
    !base.view &&
    context.rendererAt(site) !== 'render' &&
    first &&
    facts.some(base.site, (node) => matchesCompound(node, first) !== false);
  const css: NonNullable<Selection['css']> = () => {
    if (matcher.css === undefined || matchesBase) return undefined;
    const isOneElement = base.view !== undefined || base.single;
    const outer = isOneElement || matcher.css.includes(',') ? undefined : base.css?.();
    const showsBase = outer && !outer.selector.includes(',') && base.dom('maybe', 'subject') !== undefined;
    return outer && showsBase
      ? { from: outer.from, selector: `${outer.selector} ${matcher.css}` }
      : { from: base, selector: matcher.css };
  };

  function dom(card: Card, purpose: Purpose, hostsOnly?: boolean): string | undefined {
    const request = { site, base, card, purpose, hostsOnly };
    const settings = settingsAt(context, site, purpose);
    const equivalent = equivalentOf(context, matcher, site);
    const isSafe = showsInDom(context, site, matcher, request) && !matchesBase;
    if (
      equivalent &&
      equivalent.by !== 'Role' &&
      equivalent.by !== 'LabelText' &&
      isSafe &&
      allowsQueries(context, site)
    ) {
      const element = base.view ? undefined : selectorScope(context, base, site, '', purpose);
      const scope = base.view ? rootScope(context, base, site) : element && `${library('within')}(${element})`;
      if (scope) return writeQuery(context, scope, equivalent, site, card);
    }
    const same = (goals: Goal[], isFromRoot: boolean): Query | undefined =>
      (isFromRoot && !base.view) ||
      !equivalent ||
      hasGap(equivalent.value) ||
      !goals.every((goal) => findsExactly(equivalent, goal, settings))
        ? undefined
        : equivalent;
    const query = provenQuery(context, request) ?? (isSafe ? queryBy(context, request, same) : undefined);
    const path = query === undefined && isSafe ? css() : undefined;
    const scope = path && selectorScope(context, path.from, site, path.selector, purpose);
    if (!path || scope === undefined) return query;
    const typed = source.isTypeScript ? '<HTMLElement>' : '';
    const call = `${scope}.querySelector${card === 'all' ? 'All' : ''}${typed}(${quote(context, path.selector)})`;
    return card === 'one' && typed ? `${call}!` : call;
  }

  return {
    site,
    single: false,
    tagged: matcher.tagged,
    top: base.view ? base : base.top,
    css,
    dom,
    asClaim: () => (matchesBase ? undefined : asClaim(context, base, matcher, site)),
    nodes: (card) => findNodes(context, base, matcher, site, card),
  };
}
