import type { Node, StringLiteral } from '@babel/types';
import type { Written } from '../../evidence/markup.js';
import type { Code } from '../../model/code.js';
import { matchesCompound } from '../../model/match.js';
import type { Count, Purpose } from '../../model/needs.js';
import { allNodes, domNodes, floats, lineOf, type Observation, type TreeNode } from '../../model/tree.js';
import { someNode } from '../../syntax/ast.js';
import { hasGap, isTag, parseSelector, type Compound } from '../../syntax/selector.js';
import { couldHavePortal, hasCompany, hasOtherTrees, mayBeInPortal, mayBeOutsideBody, pageOf } from './document.js';
import { nonNull, selecting } from '../expressions.js';
import { couldHaveSeveralRoots } from './roots.js';
import type { RuleContext } from '../rule-context.js';
import { holdsHosts, isSubject, onTheWay, type Selection } from './selection.js';
import type { Matcher } from './selectors.js';
import type { Tree } from '../../trace/types.js';

/** Whether the source gives a component what a selector asks for, so that it could match without any element doing so. */
export function couldMatchComponent(ctx: RuleContext, site: Node, { compounds, tagged }: Matcher): boolean {
  const last = compounds?.at(-1);
  if (!last || tagged) return false;
  const has = ({ attributes }: Written, name: string, word: unknown): boolean =>
    attributes.has(name) &&
    (word === undefined || hasGap(word) || attributes.get(name)?.includes(String(word)) === true);
  const matches = (element: Written): boolean =>
    !element.isTag &&
    last.classes.every((name) => has(element, 'className', name)) &&
    last.attributes.every(({ name, value }) => has(element, name, value));
  return ctx.facts.trees(site).some((tree) => ctx.markupOf(tree).elements.some(matches));
}

/** Enzyme's `:first-child` and its like count texts and components too, and its `:not` also looks below the node. */
const walksTree = ({ compounds = [] }: Matcher): boolean =>
  compounds.some(({ pseudos }) => pseudos.some((pseudo) => pseudo !== ':focus'));

/**
 * Whether a part of a selector before its last may match a component and no element in its place: `.field` in
 * `.field > input`, or `#home` in `#home a` where only a component of the test's JSX is seen to have that id.
 */
function startsAtComponent({ facts }: RuleContext, site: Node, { compounds = [] }: Matcher): boolean {
  const seen = facts.seen(site);
  return compounds.slice(0, -1).some((compound, at) => {
    const next = compounds[at + 1] as Compound;
    const standsAlone = (node: TreeNode): boolean =>
      next.combinator === '>'
        ? node.children.some((child) => matchesCompound(child, next) !== false)
        : domNodes([node]).every(
            (element) => element.kind !== 'unseen' && matchesCompound(element, compound) === false,
          );
    const isAlone = (node: TreeNode): boolean =>
      node.kind === 'component' && matchesCompound(node, compound) === true && standsAlone(node);
    const givesIt = (node: Node): boolean =>
      node.type === 'JSXOpeningElement' &&
      !(node.name.type === 'JSXIdentifier' && isTag(node.name.name)) &&
      node.attributes.some(
        (each) =>
          each.type === 'JSXAttribute' &&
          each.value?.type === 'StringLiteral' &&
          compound.attributes.some(
            ({ name, value }) => name === each.name.name && value === (each.value as StringLiteral).value,
          ),
      );
    const isUnseen =
      !compound.type &&
      seen.some(({ partial }) => partial) &&
      facts.trees(site).some((tree) => someNode(tree.site, givesIt));
    return isUnseen || seen.some(({ roots }) => allNodes(roots).some(isAlone));
  });
}

/** Whether the DOM has one element for each node that a selector matches, and no other. */
export function showsInDom(
  ctx: RuleContext,
  site: Node,
  matcher: Matcher,
  count: Count,
  purpose: Purpose,
  hostsOnly = false,
): boolean {
  const { facts } = ctx;
  const renderer = facts.renderer(site);
  if (matcher.css === undefined || (!ctx.allows('dom', site) && renderer !== 'render')) return false;
  if (renderer === 'render') return true;
  // Before version 19, React gives a custom element's `className` no `class` attribute.
  if (matcher.compounds?.some(({ type, classes }) => type?.includes('-') && classes.length > 0)) return false;
  if (renderer === 'mount' && startsAtComponent(ctx, site, matcher)) return false;
  if (isSubject(purpose) && walksTree(matcher) && !ctx.allows('shown-element', site)) return false;
  // Enzyme does not see what is inside markup that a component set as a string.
  const hasRawMarkup =
    purpose === 'absence' &&
    facts
      .trees(site)
      .some((tree) => ctx.markupOf(tree).elements.some(({ attributes }) => attributes.has('dangerouslySetInnerHTML')));
  if (matcher.tagged) return !hasRawMarkup;
  const hasComponents = facts.some(site, ({ kind }) => kind !== 'host');
  const isComplete = facts.seen(site).every(({ partial }) => !partial);
  if (renderer !== 'mount')
    return !hasComponents && isComplete ? true : matcher.seesStubs && !hostsOnly && renderer === 'shallow';
  if (purpose === 'absence' && !hostsOnly && couldMatchComponent(ctx, site, matcher)) return false;
  if (hostsOnly || (!hasComponents && isComplete)) return true;
  if (count === 'all' || purpose === 'read') return false;
  // A component that matches has to pass the match on to its element.
  const passesOn = (node: TreeNode, { nodes }: Observation): boolean =>
    node.kind === 'host' ||
    domNodes([node]).some(
      (element) => nodes.includes(element) || (element.kind === 'unseen' && matcher.seesStubs && !floats(node)),
    );
  return !facts.some(site, (node, seen) => !passesOn(node, seen)) && (isComplete || matcher.seesStubs);
}

/** Testing Library's container is a `div` without attributes. */
const matchesContainer = ({ type, classes, attributes }: Compound): boolean =>
  (type === undefined || type === 'div') && classes.length + attributes.length === 0;

const isAllInPortals = ({ facts }: RuleContext, site: Node): boolean =>
  !facts.mayBeEmpty(site) &&
  facts.all(site, (node, { roots }) => lineOf(node, roots).some(({ kind }) => kind === 'portal'));

/** Cheerio starts below the top element. */
function staticScope(ctx: RuleContext, root: Selection, first: Compound | undefined): Code | undefined {
  const { facts } = ctx;
  const mayMatch = (top: TreeNode, compound: Compound): boolean =>
    top.kind === 'unseen'
      ? matchesContainer(compound) || (compound.type === 'span' && compound.classes.length === 0)
      : matchesCompound(top, compound) !== false;
  const mayMatchTop = !first || facts.some(root.site, (node) => domNodes([node]).some((top) => mayMatch(top, first)));
  if (mayMatchTop && couldHaveSeveralRoots(ctx, root)) return undefined;
  return mayMatchTop ? root.dom('one', 'read') : root.view?.member('container');
}

const holdsSeveral = ({ facts }: RuleContext, { site }: Selection): boolean =>
  facts.seen(site).some(({ nodes }) => nodes.length > 1);

/** The one element that a selection holds, to look inside it. */
export function elementScope(ctx: RuleContext, from: Selection, purpose: Purpose): Code | undefined {
  const { facts } = ctx;
  const renderer = facts.renderer(from.site);
  const isOneElement =
    from.single ||
    (facts.atMostOne(from.site) && !from.holder) ||
    (renderer === 'render' && !from.holder && !holdsSeveral(ctx, from));
  const isComponent = renderer === 'mount' && !holdsHosts(ctx, from);
  const mayBeNull = isSubject(purpose) && renderer !== 'render' && facts.mayBeEmpty(from.site);
  return isOneElement && !isComponent && !mayBeNull ? from.dom('one', onTheWay(purpose)) : undefined;
}

/** The element to call `querySelector` on. */
function scopeFor(
  ctx: RuleContext,
  from: Selection,
  site: Node,
  compounds: readonly Compound[],
  purpose: Purpose,
): Code | undefined {
  const { facts } = ctx;
  const renderer = facts.renderer(site);
  if (!from.view) return elementScope(ctx, from, purpose);
  if (renderer === 'render') return staticScope(ctx, from, compounds[0]);
  // Any child that is not rendered now could bring a portal.
  const hasChildren = (tree: Tree): boolean => ctx.markupOf(tree).elements.some(({ isTag }) => !isTag);
  const isAbsence = purpose === 'absence' && renderer === 'mount' && facts.trees(site).some(hasChildren);
  const mayBeElsewhere = mayBeInPortal(ctx, site) || (purpose === 'absence' && couldHavePortal(ctx, site));
  const isUnseen = renderer === 'mount' && facts.seen(site).some(({ partial, nodes }) => partial && nodes.length === 0);
  const isAlone = mayBeElsewhere ? !hasOtherTrees(ctx, site) : !hasCompany(ctx, site);
  const usesPage =
    (mayBeElsewhere || isUnseen || isAbsence) &&
    !compounds.some(matchesContainer) &&
    isAlone &&
    (!mayBeOutsideBody(ctx, site) || isAllInPortals(ctx, site));
  return usesPage ? pageOf(ctx, from.view, site) : mayBeElsewhere ? undefined : from.view.member('container');
}

/** Writes `querySelector`, where it finds what Enzyme found. */
export function querySelector(
  ctx: RuleContext,
  from: Selection,
  site: Node,
  selector: string,
  count: Count,
  purpose: Purpose,
): Code | undefined {
  const compounds = parseSelector(selector) ?? [];
  // The DOM also matches the first part of a selector above the place where the search starts.
  const [first, next] = compounds;
  const isOutside = (node: TreeNode, { roots }: Observation): boolean =>
    first !== undefined &&
    lineOf(node, roots).some((above) => above.kind === 'host' && matchesCompound(above, first) === true);
  const reachesOut = first && next && (matchesContainer(first) || (!from.view && ctx.facts.some(from.site, isOutside)));
  const scope = reachesOut && !from.view ? undefined : scopeFor(ctx, from, site, compounds, purpose);
  if (!scope) return undefined;
  const isTyped = !isSubject(purpose) || count === 'optional';
  const call = selecting(
    ctx,
    scope,
    count === 'all' ? 'querySelectorAll' : 'querySelector',
    reachesOut ? `:scope ${selector}` : selector,
    isTyped,
  );
  return count === 'all' ? call.shaped('node-list') : (count === 'one' ? nonNull(ctx, call) : call).shaped('selector');
}
