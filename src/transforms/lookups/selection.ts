import type { Node } from '@babel/types';
import { helper, name, refusal, type Code } from '../../model/code.js';
import { levels, type Count, type Purpose } from '../../model/needs.js';
import { runsServed } from '../../trace/suites.js';
import { originOf, tracking, type RuleContext } from '../rule-context.js';

/** What a render call returns. */
export interface View {
  member(key: string): Code;
  /** The expression has to appear in the result: it renders, or it is a parameter. */
  readonly mustAppear: boolean;
}

/** A wrapper, which can be written as DOM elements or as nodes of the helper file, one or many. */
export interface Selection {
  /** The expression whose facts these are. */
  readonly site: Node;
  /** Whatever is rendered, it holds at most one node. */
  readonly single: boolean;
  /** Its selector can match DOM elements only. */
  readonly tagged?: boolean;
  /** It is among the `children()` of another, which nodes say in fewer words than elements. */
  readonly isChild?: boolean;
  /** Of a root. */
  readonly view?: View;
  /** The root that the chain starts from, if it starts from one. */
  readonly top?: Selection;
  /** The root of a chain through `children()`, from which no query could find the same. */
  readonly start?: Selection;
  /** Where it is one text, or all the roots of a component: the selection that has just that. */
  readonly holder?: Selection;
  /** Where it is a CSS selector from another selection. */
  readonly css?: () => { readonly from: Selection; readonly selector: string } | undefined;
  /** Undefined where the DOM cannot show the same. With `hostsOnly`, components among the matches do not count. */
  dom(count: Count, purpose: Purpose, hostsOnly?: boolean): Code | undefined;
  nodes(count: Count): Code;
  /**
   * Another way to say that it holds something, where it needs a selector to say so: an element and a matcher. With
   * `isOnly`, the query also has to fail on a second node.
   */
  asClaim?(
    isOnly?: boolean,
  ): { readonly element: Code; readonly matcher: string; readonly args: readonly Code[] } | undefined;
}

export const isSubject = (purpose: Purpose): boolean => purpose === 'presence' || purpose === 'absence';

/** The purpose of a lookup on the way to another. */
export const onTheWay = (purpose: Purpose): Purpose => (isSubject(purpose) ? 'presence' : 'read');

/** The purpose of a lookup whose matches are counted, where the test does not say how many it expects. */
export const countingPurpose = ({ facts }: RuleContext, { site }: Selection): Purpose =>
  facts.mayBeEmpty(site) || facts.seen(site).some(({ nodes }) => nodes.length === 0) ? 'absence' : 'presence';

export const nodesOf = ({ facts }: RuleContext, selection: Selection, count: Count): Code =>
  facts.renderer(selection.site) === 'render' ? refusal('static-markup', selection.site) : selection.nodes(count);

/** Code that gets both kinds of tree. Its tests on shallow ones object, and so get a copy of that code to themselves. */
export function mixedRenderers({ facts }: RuleContext, site: Node, node: Node): Code {
  const shallow = facts.visits(site).filter(({ wrapper }) => wrapper.tree.renderer !== 'mount');
  const tests = shallow.flatMap(({ run, suite }) => runsServed(run, suite)).map(({ test }) => test);
  return name('undefined').needing({ is: 'impossible', pattern: 'mixed-renderers', node, tests });
}

/** The view of a root, also where a variable holds it as a node because it holds found nodes at other times. */
export function viewBehind(ctx: RuleContext, selection: Selection): View | undefined {
  const visits = ctx.facts.visits(selection.site);
  if (selection.view || visits.length === 0 || visits.some(({ wrapper }) => wrapper.held)) return selection.view;
  const why = 'One variable holds a whole tree at one time and found nodes at another.';
  return {
    member: (member) =>
      helper('viewOf', why)
        .call(nodesOf(ctx, selection, 'one'))
        .dot(member),
    mustAppear: false,
  };
}

/** A selection's one DOM element. */
export const elementOf = (ctx: RuleContext, selection: Selection, purpose: Purpose): Code =>
  selection.dom('one', purpose) ??
  tracking(ctx, selection.site, levels.nodes, nodesOf(ctx, selection, 'one').dot('element'));

/** A selection's nodes as a place to look in, which may be one node or a list. */
export const placeOf = (ctx: RuleContext, base: Selection): Code => nodesOf(ctx, base, base.single ? 'one' : 'all');

/** Whether a selection is known to hold DOM elements only. */
export const holdsHosts = ({ facts }: RuleContext, { site, tagged }: Pick<Selection, 'site' | 'tagged'>): boolean =>
  tagged === true || facts.renderer(site) === 'render' || facts.all(site, ({ kind }) => kind === 'host');

/** The element that stands for a selection's node, where there is one and the test does not need the node anyway. */
export function standIn(ctx: RuleContext, selection: Selection, purpose: Purpose): Code | undefined {
  const { site, view } = selection;
  const renderer = ctx.facts.renderer(site);
  const isSame = !view && renderer !== 'render' && (renderer === 'shallow' || holdsHosts(ctx, selection));
  const element = isSame && ctx.allows('dom', site) ? selection.dom('one', purpose) : undefined;
  return element && tracking(ctx, site, levels.nodes, element.bare);
}

/** Something that the helper file's functions take: a node or its element. */
export const targetOf = (ctx: RuleContext, selection: Selection, purpose: Purpose): Code =>
  standIn(ctx, selection, purpose) ?? nodesOf(ctx, selection, 'one');

/** Whether it is a shallow root whose component returned an array. Enzyme's wrapper then holds the items. */
export const holdsItems = ({ facts }: RuleContext, { view, site }: Selection): boolean =>
  view !== undefined && facts.visits(site).every(({ seen }) => seen.nodes[0]?.isList);

export const itemsOf = (ctx: RuleContext, root: Selection): Code => nodesOf(ctx, root, 'one').dot('children');

/** Whether components and elements both match. A position among them then says that each does, and no query says that. */
export const isMixed = (ctx: RuleContext, selection: Selection): boolean =>
  ctx.facts.some(selection.site, ({ kind }) => kind === 'host') && !holdsHosts(ctx, selection);

/** Whether another step reads a wrapper's props from a spy, which so is there anyway. */
export const isSpied = (ctx: RuleContext, site: Node): boolean =>
  ctx.facts.visits(site).some(({ wrapper }) => ctx.formOf(originOf(wrapper)).isSpied);

/** Whether a tree outlives a test, so that what a user does to it would still be there for the next. */
export const isShared = (ctx: RuleContext, { site }: Pick<Selection, 'site'>): boolean =>
  ctx.facts.trees(site).some(ctx.outlivesTest);
