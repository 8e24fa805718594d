import type { Node } from '@babel/types';
import { library } from '../emit/marks.js';
import type { Context } from '../solve/context.js';
import { levels, type Card, type Purpose } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { bare } from './code.js';

/** What a render call returns. */
export interface View {
  member(name: string): string;
  /** The expression has to appear in the result: it renders, or it is a parameter. */
  readonly mustAppear: boolean;
}

/** An element, and a matcher of jest-dom for it. */
export interface Claimed {
  readonly element: string;
  readonly claim: string;
}

/** A wrapper, lowered: it can be written as DOM elements or as nodes of the helper file, one or many. */
export interface Selection {
  /** The expression whose facts these are. */
  readonly site: Node;
  /** Whatever is rendered, it holds at most one node. */
  readonly single: boolean;
  /** Its selector can match DOM elements only. */
  readonly tagged?: boolean;
  /** Of a root. */
  readonly view?: View;
  /** The root that the chain starts from, if it starts from one. */
  readonly top?: Selection;
  /** Where it is a CSS selector from another selection. */
  readonly css?: () => { readonly from: Selection; readonly selector: string } | undefined;
  /** Undefined where the DOM cannot show the same. With `hostsOnly`, components among the matches do not count. */
  dom(card: Card, purpose: Purpose, hostsOnly?: boolean): string | undefined;
  nodes(card: Card): string;
  /** Another way to say that it holds something, where it needs a selector to say so. */
  asClaim?(): Claimed | undefined;
}

/** A selection's one DOM element. */
export function elementOf(context: Context, selection: Selection, purpose: Purpose): string {
  return selection.dom('one', purpose) ?? `${nodesOf(context, selection, 'one')}.element`;
}

export function nodesOf(context: Context, selection: Selection, card: Card): string {
  if (context.rendererAt(selection.site) === 'render') throw new Objection('static-markup', selection.site);
  return selection.nodes(card);
}

/** Whether a selection is known to hold DOM elements only. */
export function holdsHosts(context: Context, { site, tagged }: Selection): boolean {
  return (
    tagged === true || context.rendererAt(site) === 'render' || context.facts.all(site, ({ kind }) => kind === 'host')
  );
}

/** The element that stands for a selection's node, where there is one and the test does not need the node anyway. */
function standIn(context: Context, selection: Selection, purpose: Purpose): string | undefined {
  const renderer = context.rendererAt(selection.site);
  const isSame = !selection.view && renderer !== 'render' && (renderer === 'shallow' || holdsHosts(context, selection));
  const element = isSame && context.rungAt(selection.site) < 3 ? selection.dom('one', purpose) : undefined;
  if (element !== undefined) context.demand(selection.site, levels.nodes);
  return element && bare(element);
}

/** Something that the helper file's functions take: a node or its element. */
export function targetOf(context: Context, selection: Selection, purpose: Purpose): string {
  return standIn(context, selection, purpose) ?? nodesOf(context, selection, 'one');
}

export function propsOf(context: Context, selection: Selection): string {
  const element = standIn(context, selection, 'read');
  return element ? `${library('propsOf')}(${element})` : `${nodesOf(context, selection, 'one')}.props`;
}

/** Whether it is a shallow root whose component returned an array. Enzyme's wrapper then holds the items. */
export const holdsItems = ({ facts }: Context, { view, site }: Selection): boolean =>
  view !== undefined && facts.visits(site).every(({ seen }) => seen.nodes[0]?.isList);

export const itemsOf = (context: Context, root: Selection): string => `${nodesOf(context, root, 'one')}.children`;
