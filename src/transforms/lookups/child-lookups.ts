// What a lookup of components becomes where the judges will check it: the elements that they put in the DOM.
import type { Node } from '@babel/types';
import { name, refusal, text, type Code } from '../../model/code.js';
import { depths, type Count, type Purpose } from '../../model/needs.js';
import type { Carried, Lookup, Step } from '../../model/steps.js';
import { allNodes, domNodes, type Observation, type TreeNode } from '../../model/tree.js';
import { contains, functionAround, isFunction } from '../../syntax/ast.js';
import { hasCompany } from './document.js';
import { locate, stableClasses, targetsAt, topElement } from './locate.js';
import { stepOf, type RuleContext } from '../rule-context.js';
import { absentBySelector, byLabel, byOwnName, byOwnText, bySameSelector } from './prop-lookups.js';
import { holdsHosts, isMixed, isSubject, type Selection } from './selection.js';
import { matcherOf, type Matcher } from './selectors.js';
import { showsPlaceholder, absent, besideSpy, presentByText, present } from './child-presence.js';
import { asksForState } from './only-match.js';
import { byTestId } from './root-element.js';

/** The selector that decides what a chain holds, past the steps that only pick among its matches. */
function decidingMatcher(ctx: RuleContext, step: Step): Matcher | undefined {
  if (step.kind !== 'lookup') return undefined;
  if (['at', 'first', 'last'].includes(step.method)) return decidingMatcher(ctx, stepOf(ctx, step.from));
  return ['find', 'filter'].includes(step.method) && step.args[0] ? matcherOf(ctx, step.args[0]) : undefined;
}

/** The selectors of a chain of `find` calls, the outermost first. */
function matchersOf(ctx: RuleContext, step: Step): Matcher[] {
  const [selector] = step.kind === 'lookup' && step.method === 'find' ? step.args : [];
  return selector && step.kind === 'lookup'
    ? [...matchersOf(ctx, stepOf(ctx, step.from)), matcherOf(ctx, selector)]
    : [];
}

/** Whether the source has a component that is not rendered now, and so could stand in another's place. */
function hasRivals(ctx: RuleContext, { node }: Lookup): boolean {
  const rendered = new Set(ctx.facts.seen(node).flatMap(({ roots }) => allNodes(roots).map(({ name }) => name)));
  const isRendered = (name: string): boolean => [...rendered].some((each) => each.includes(name));
  return ctx.facts
    .trees(node)
    .some((tree) =>
      ctx.markupOf(tree).elements.some(({ isTag, name }) => !isTag && name !== 'Fragment' && !isRendered(name)),
    );
}

/** A selection that also finds in the DOM what the recording showed it to hold. */
export function withRecordedElements(ctx: RuleContext, base: Selection, step: Lookup, own: Selection): Selection {
  const { node: site, wait } = step;
  const matcher = decidingMatcher(ctx, step);
  // What a selector asks of a component besides its name is a part of the check, which its content does not show.
  const isClaim = matcher !== undefined && !matcher.isComponent;
  const isOfComponent = matcher?.isComponent === true && !matcher.tagged;
  // The callback of `findWhere` goes with the call, but not with one use of the variable that holds its result.
  const callbacks = step.method.endsWith('Where') ? step.args.filter(({ node }) => contains(site, node)) : [];
  const dropped = callbacks.map(({ node }) => ({ is: 'drops', node }) as const);

  function recorded(count: Count, purpose: Purpose, hostsOnly?: boolean, queriesOnly?: boolean): Code | undefined {
    const found = targetsAt(ctx, site, topElement);
    const targets = hostsOnly
      ? ctx.facts.seen(site).map(({ nodes }) => nodes.filter(({ kind }) => kind === 'host'))
      : found;
    // A component and its element are two matches, and the DOM has only one.
    const asksIfAny = count === 'optional' || (count === 'one' && purpose === 'presence');
    if (!targets || (!asksIfAny && targets.some((each) => new Set(each).size < each.length))) return undefined;
    const search = { site, base, count, purpose, wait, targets: targets.map((each) => [...new Set(each)]) };
    const [sample] = targets.flat();
    if (!sample && (!isSubject(purpose) || !matcher)) return undefined;
    if (isOfComponent && isSubject(purpose) && ctx.facts.some(site, showsPlaceholder)) return undefined;
    // What tells that a component is absent may be any part of it, and so is no place to look in.
    if (!sample && isOfComponent) return purpose === 'absence' ? absent(ctx, base, step, count) : undefined;
    if (!sample) return matcher && step.method === 'find' ? absentBySelector(ctx, search, matcher) : undefined;
    if (isSubject(purpose) && step.method === 'children')
      return count === 'all' ? locate(ctx, search, true) : undefined;
    if (isSubject(purpose) && !isOfComponent)
      return (
        (matcher?.css && ['find', 'filter'].includes(step.method)
          ? bySameSelector(ctx, search, matcher.css)
          : undefined) ??
        (besideSpy(ctx, search) ?? byOwnName(ctx, search, step) ?? byOwnText(ctx, search, step))?.needing(...dropped)
      );
    const labelled = isSubject(purpose) ? undefined : byLabel(ctx, search, matchersOf(ctx, step));
    if (labelled?.depth === depths.query) return labelled;
    if (labelled) return locate(ctx, { ...search, isSpecific: true }, true) ?? (queriesOnly ? undefined : labelled);
    const told = matcher && isOfComponent && purpose === 'presence' ? presentByText(ctx, search, matcher) : undefined;
    if (told) return told;
    const classes =
      isOfComponent && purpose !== 'act' && hasRivals(ctx, step) ? stableClasses(sample).map((name) => `.${name}`) : [];
    const byClass =
      classes.length > 0 ? locate(ctx, { ...search, selectors: [classes.join(''), ...classes] }) : undefined;
    if (['at', 'last'].includes(step.method) && matcher?.css && isMixed(ctx, base))
      return queriesOnly ? undefined : locate(ctx, { ...search, selectors: [matcher.css] });
    const isPresence = purpose === 'presence' && ctx.facts.all(site, ({ kind }) => kind === 'component');
    const usual = (): Code | undefined =>
      (isPresence && !isClaim ? present(ctx, search) : undefined) ?? locate(ctx, search, queriesOnly);
    return (queriesOnly && byClass ? undefined : (byClass ?? usual()))?.needing(...dropped);
  }

  /** `find('div')` for the element at the top, which a test id can find. */
  function asRoot(): Code | undefined {
    const isTop = ({ nodes, roots }: Observation): boolean =>
      nodes.length === 1 && topElement(nodes[0] as TreeNode) === domNodes(roots)[0];
    return base.view && ctx.facts.seen(site).every(isTop) && matcher && !asksForState(ctx, site, matcher)
      ? byTestId(ctx, base)
      : undefined;
  }

  const isPlain = (code: Code | undefined): boolean => code?.needs.every((need) => ctx.meets(need, site)) === true;
  const keepsSelector = matcher?.compounds?.some(({ attributes }) => attributes.length > 0) === true;

  return {
    ...own,
    top: own.top ?? (base.view ? base : base.top),
    dom(count, purpose, hostsOnly) {
      const usual = own.dom(count, purpose, hostsOnly);
      if (!usual || !isPlain(usual)) return recorded(count, purpose, hostsOnly) ?? usual;
      const walks = usual.depth > 0 && count === 'one' && !isSubject(purpose) && (purpose === 'act' || !keepsSelector);
      return (walks ? (recorded(count, purpose, hostsOnly, true) ?? asRoot()) : undefined) ?? usual;
    },
    asClaim(isOnly) {
      const [sample] = (isOfComponent && targetsAt(ctx, site, topElement)?.flat()) || [];
      const classes = (node: TreeNode): string => stableClasses(node).join(' ');
      const targets =
        sample && classes(sample) !== ''
          ? targetsAt(ctx, site, (node) => [topElement(node)].find((each) => each && classes(each) === classes(sample)))
          : undefined;
      const element =
        targets && locate(ctx, { site, base, count: 'one', purpose: 'read', targets, isAnyOfKind: isOnly }, true);
      return element && sample
        ? { element, matcher: 'toHaveClass', args: [text(classes(sample))] }
        : own.asClaim?.(isOnly);
    },
  };
}

/** The whole document, as the place to look from where the test has no other tree. */
const wholePage = (site: Node): Selection => ({
  site,
  single: true,
  view: { member: () => name('document'), mustAppear: false },
  dom: () => undefined,
  nodes: () => refusal('mixed-wrappers', site),
});

/** A component that a variable holds is looked for where it is used, each time by what matters there. */
export function lookedUpAgain(
  ctx: RuleContext,
  { node: site, origins }: Carried,
  own: Selection,
  rootOf: (origin: Lookup) => Selection | undefined,
): Selection {
  const [origin, other] = origins.map((id) => stepOf(ctx, id));
  if (
    origin?.kind !== 'lookup' ||
    other ||
    !ctx.allows('shown-element', site) ||
    (holdsHosts(ctx, own) && !ctx.facts.mayBeEmpty(site))
  )
    return own;
  const isNear = functionAround(origin.node) === functionAround(site);
  const top = !hasCompany(ctx, site) ? wholePage(site) : isNear ? rootOf(origin) : undefined;
  if (top?.view?.mustAppear !== false) return own;
  const again = withRecordedElements(
    ctx,
    top,
    { ...origin, node: site, wait: undefined },
    { ...own, dom: () => undefined },
  );
  const isStale = ctx.facts.visits(site).some((visit) => visit.isStale);
  // A function that looked for itself would have no use for its parameter.
  const isParameter = isFunction(ctx.source.scopes.bindingOf(site)?.declaration);
  return {
    ...own,
    top: isStale && !own.dom('one', 'act') ? undefined : top,
    asClaim: isStale ? undefined : again.asClaim,
    dom(count, purpose, hostsOnly) {
      const anew = isStale && purpose !== 'act' ? undefined : again.dom(count, purpose, hostsOnly);
      // A list by a selector is best left in the variable that the test has for it.
      const keepsVariable = isParameter || !anew || (count === 'all' && anew.depth > depths.query && !isStale);
      return (keepsVariable ? own.dom(count, purpose, hostsOnly) : undefined) ?? anew;
    },
  };
}
