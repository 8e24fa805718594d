import type { Node } from '@babel/types';
import { tableParts } from '../../evidence/roles.js';
import { allClasses, authoredClasses } from '../../model/classes.js';
import { helper, type Code } from '../../model/code.js';
import { levels, type Detail } from '../../model/needs.js';
import {
  allNodes,
  domNodes,
  isOpaque,
  lineOf,
  type Observation,
  type PropValue,
  type TreeNode,
} from '../../model/tree.js';
import { attributeFor } from '../reads/attributes.js';
import { judged } from '../lookups/locate.js';
import { tracking, type RuleContext } from '../rule-context.js';
import { placeOf, type Selection } from '../lookups/selection.js';
import { detailOf, lettingGo } from './details.js';

/** Whether the DOM below a component has a word or a text of this value. */
function isShown(value: PropValue, rendered: readonly TreeNode[]): boolean {
  const has = ({ kind, name, props }: TreeNode): boolean =>
    kind === 'text'
      ? name.includes(String(value))
      : kind === 'host' &&
        [name, ...Object.values(props)].some((each) => !isOpaque(each) && String(each).includes(String(value)));
  return value === true || (Boolean(value) && !isOpaque(value) && allNodes(rendered).some(has));
}

/** Something that Enzyme's snapshot held and a DOM snapshot does not. A `detail` may be left to another test. */
interface Lost {
  readonly what: string;
  readonly detail?: Detail;
}

/**
 * What is lost of some nodes and of all below them. With the real tree at hand, and the judges to come, a component counts
 * as held where its props are seen in what it renders. What a package's component adds is nothing that the project could break.
 */
function lostOf(ctx: RuleContext, node: TreeNode, roots: readonly TreeNode[], real?: readonly TreeNode[]): Lost[] {
  const { kind, name, props, open, hasKey } = node;
  // A consumer has no node under `mount`, and its function's output stands in its place.
  if (kind === 'text' || (real && name === 'ContextConsumer' && domNodes(real).length > 0)) return [];
  if (kind === 'unseen' || open) return [{ what: 'what the source does not show' }];
  const isPackages = kind === 'component' && (node.origin !== undefined || ctx.facts.knowledge.isOfPackage(name));
  const counterpart =
    real && allNodes(real).find((other) => other === node || (node.id !== undefined && other.id === node.id));
  const isHeld =
    kind === 'host' ? !real || counterpart : kind === 'component' && counterpart && domNodes([counterpart]).length > 0;
  const shows = ([key, value]: [string, PropValue]): boolean => {
    if (isPackages && node.defaults?.includes(key)) return true;
    if (kind === 'component' && key === 'children' && isOpaque(value)) return value.is === 'function' && !!isHeld;
    if (kind === 'component') return value === '' ? key === 'className' : isShown(value, counterpart?.children ?? []);
    if (key === 'children' || (key === 'style' && real)) return true;
    const isOff = value === null || (value === false && !key.startsWith('aria-'));
    const isAttribute = attributeFor(key) !== undefined || (real !== undefined && !/^(?:default|suppress)/.test(key));
    return isAttribute && (isOpaque(value) ? value.sure !== undefined : !isOff);
  };
  const lostProp = ([key, value]: [string, PropValue]): Lost => {
    const isDetail = value === false || (isOpaque(value) && value.is === 'function' && /^on[A-Z]/.test(key));
    return { what: `the prop \`${key}\``, detail: isDetail ? detailOf(node, roots, key) : undefined };
  };
  const isClosed = isPackages && counterpart === node && !node.hasContent;
  return [
    ...(isHeld ? [] : [{ what: `the ${kind === 'host' ? 'element' : 'component'} \`${name}\`` }]),
    ...Object.entries(props).flatMap((entry) => (shows(entry) ? [] : lostProp(entry))),
    ...(hasKey ? [{ what: 'keys', detail: detailOf(node, roots, 'key') }] : []),
    ...(isClosed ? [] : node.children.flatMap((child) => lostOf(ctx, child, roots, real))),
  ];
}

/** An HTML parser drops the parts of a table that are in none, a form inside a form, and what belongs to a page. */
const survivesParsing = (roots: readonly TreeNode[]): boolean =>
  allNodes(roots).every((node) => {
    const isInside = (tag: string): boolean =>
      lineOf(node, roots).some((above) => above !== node && above.name === tag);
    if (node.kind !== 'host') return node.kind !== 'unseen';
    if (tableParts.has(node.name)) return isInside('table');
    return (
      !['html', 'head', 'body'].includes(node.name) &&
      !(node.name === 'form' && isInside('form')) &&
      (!isInside('select') || node.name.startsWith('opt'))
    );
  });

/** The values that can replace a wrapper in a snapshot assertion. */
export function* snapshotValues(ctx: RuleContext, selection: Selection, at: Node): Iterable<Code | undefined> {
  const { facts } = ctx;
  const { site, holder } = selection;
  const renderer = facts.renderer(site);
  const view = selection.view ?? (renderer === 'render' ? holder?.view : undefined);
  // A mounted root's own props are the test's, and its defaults show in what it renders.
  const shown = (node: TreeNode): readonly TreeNode[] =>
    view && facts.trees(site).every((tree) => tree.renderer === 'mount') && node.kind === 'component'
      ? node.children
      : [node];
  const seen = facts.seen(site);
  // A shallow tree that is taken as real has more nodes than its snapshot held.
  const onEnzyme = facts.visits(site).flatMap((visit) => facts.knowledge.recorded(site, visit));
  const recorded = renderer === 'mount' && onEnzyme.length > 0 && ctx.allows('dom-snapshot', site) ? onEnzyme : [];
  const lostIn = ({ nodes, roots, real, partial }: Observation, isReal: boolean): Lost[] => [
    ...nodes.flatMap(shown).flatMap((node) => lostOf(ctx, node, roots, isReal ? (real ?? roots) : undefined)),
    ...(partial ? [{ what: 'what the source does not show' }] : []),
  ];
  const switches = facts.trees(site).some((tree) => ctx.markupOf(tree).switchesHandler);
  const all: Lost[] = [
    ...(recorded.length > 0 ? recorded : seen).flatMap((each) => lostIn(each, recorded.length > 0)),
    ...(switches ? [{ what: 'the lack of a handler that a condition would add' }] : []),
  ];
  const [first] = renderer === 'render' ? [] : [...all.filter(({ detail }) => !detail), ...all];
  const lost = first?.what;
  const isOne = !(holder && renderer === 'render') && seen.every((each) => each.nodes.flatMap(shown).length === 1);
  const container = facts.hasPortal(site) ? undefined : view?.member('container');
  // `asFragment` parses the markup again, which drops the empty texts that React 18 no longer renders.
  const parses = !ctx.environment.breaksUserEvent && seen.every(({ roots }) => survivesParsing(roots));
  const whole = container && parses ? view?.member('asFragment').call() : container;
  const dom = whole ?? selection.dom(isOne ? 'one' : 'all', 'read')?.bare;
  const fresh = { is: 'new-snapshot', at } as const;
  const details = first?.detail ? all.flatMap(({ detail }) => detail ?? []) : [];
  const losses = lost ? lettingGo(ctx, `The snapshot no longer holds ${lost}.`, details) : [];
  // A shallow snapshot held none of the classes that a styling library gives the children's elements.
  const isStyled = (node: TreeNode): boolean =>
    node.kind === 'host' && authoredClasses(node).length < allClasses(node).length;
  const gainsClasses = recorded.some(({ real = [] }) =>
    allNodes(real).some((node) => node.id === undefined && isStyled(node)),
  );
  if (!gainsClasses && (renderer === 'render' || ctx.allows('dom', site)))
    yield (recorded.length > 0 ? judged(dom) : dom)?.needing(fresh, ...losses);
  const why = lost && `The snapshot holds ${lost}, which a snapshot of the DOM would not.`;
  const kept = onEnzyme.flatMap((each) => lostIn(each, true)).flatMap(({ detail }) => detail ?? []);
  const tree = helper('snapshotOf').call(placeOf(ctx, selection));
  yield tracking(ctx, site, levels.nodes, tree, why).needing(fresh, { is: 'keeps', details: kept });
}
