import type { Node } from '@babel/types';
import { tableParts } from '../../evidence/roles.js';
import { allClasses, authoredClasses } from '../../model/classes.js';
import { helper, type Code } from '../../model/code.js';
import { levels } from '../../model/needs.js';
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
import { isBold, judged } from '../lookups/locate.js';
import { tracking, type Scene } from '../scene.js';
import { placeOf, type Selection } from '../lookups/selection.js';

/** Whether the DOM below a component has a word or a text of this value. */
function isShown(value: PropValue, rendered: readonly TreeNode[]): boolean {
  const has = ({ kind, name, props }: TreeNode): boolean =>
    kind === 'text'
      ? name.includes(String(value))
      : kind === 'host' &&
        [name, ...Object.values(props)].some((each) => !isOpaque(each) && String(each).includes(String(value)));
  return value === true || (Boolean(value) && !isOpaque(value) && allNodes(rendered).some(has));
}

/**
 * What Enzyme's snapshot held of a node and a DOM snapshot does not. With the real tree at hand, and the judges to
 * come, a component counts as held where its props are seen in what it renders.
 */
function lostOf(node: TreeNode, real: readonly TreeNode[] | undefined): string | undefined {
  const { kind, name, props, open, hasKey } = node;
  if (kind === 'text') return undefined;
  const counterpart =
    real && allNodes(real).find((other) => other === node || (node.id !== undefined && other.id === node.id));
  if (kind === 'unseen' || open) return 'what the source does not show';
  if (
    kind === 'host'
      ? real && !counterpart
      : kind !== 'component' || !counterpart || domNodes([counterpart]).length === 0
  )
    return `the ${kind === 'host' ? 'element' : 'component'} \`${name}\``;
  const shows = ([key, value]: [string, PropValue]): boolean => {
    // A package's own default is nothing that the project could break.
    if (node.origin !== undefined && node.defaults?.includes(key)) return true;
    if (kind === 'component') return value === '' ? key === 'className' : isShown(value, counterpart?.children ?? []);
    if (key === 'children' || (key === 'style' && real)) return true;
    const isOff = value === null || (value === false && !key.startsWith('aria-'));
    const isAttribute = attributeFor(key) !== undefined || (real !== undefined && !/^(?:default|suppress)/.test(key));
    return isAttribute && (isOpaque(value) ? value.sure !== undefined : !isOff);
  };
  const lost = Object.entries(props).find((entry) => !shows(entry))?.[0];
  return lost ? `the prop \`${lost}\`` : hasKey ? 'keys' : undefined;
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
export function* snapshotValues(scene: Scene, selection: Selection, at: Node): Iterable<Code | undefined> {
  const { facts } = scene;
  const { site, holder } = selection;
  const renderer = facts.renderer(site);
  const view = selection.view ?? (renderer === 'render' ? holder?.view : undefined);
  // A mounted root's own props are the test's, and its defaults show in what it renders.
  const shown = (node: TreeNode): readonly TreeNode[] =>
    view && facts.trees(site).every((tree) => tree.renderer === 'mount') && node.kind === 'component'
      ? node.children
      : [node];
  const seen = facts.seen(site);
  const isJudged = isBold(scene, site) && renderer === 'mount';
  // A shallow tree that is taken as real has more nodes than its snapshot held.
  const recorded = isJudged ? facts.visits(site).flatMap((visit) => facts.knowledge.recorded(site, visit)) : [];
  const lostIn = ({ nodes, roots, real, partial }: Observation): (string | undefined)[] => [
    ...allNodes(nodes.flatMap(shown)).map((node) => lostOf(node, recorded.length > 0 ? (real ?? roots) : undefined)),
    partial ? 'what the source does not show' : undefined,
  ];
  const switched = facts.trees(site).some((tree) => scene.markupOf(tree).switchesHandler)
    ? 'the lack of a handler that a condition would add'
    : undefined;
  const lost =
    renderer === 'render'
      ? undefined
      : ((recorded.length > 0 ? recorded : seen).flatMap(lostIn).find(Boolean) ?? switched);

  const isOne = !(holder && renderer === 'render') && seen.every((each) => each.nodes.flatMap(shown).length === 1);
  const container = facts.hasPortal(site) ? undefined : view?.member('container');
  // `asFragment` parses the markup again, which drops the empty texts that React 18 no longer renders.
  const parses = !scene.environment.breaksUserEvent && seen.every(({ roots }) => survivesParsing(roots));
  const whole = container && parses ? view?.member('asFragment').call() : container;
  const dom = whole ?? selection.dom(isOne ? 'one' : 'all', 'read')?.bare;
  const fresh = { is: 'new-snapshot', at } as const;
  const losses = lost ? [{ is: 'loss', what: `The snapshot no longer holds ${lost}.` } as const] : [];
  // A shallow snapshot held none of the classes that a styling library gives the children's elements.
  const isStyled = (node: TreeNode): boolean =>
    node.kind === 'host' && authoredClasses(node).length < allClasses(node).length;
  const gainsClasses = recorded.some(({ real = [] }) =>
    allNodes(real).some((node) => node.id === undefined && isStyled(node)),
  );
  if (!gainsClasses) yield (recorded.length > 0 ? judged(dom) : dom)?.needing(fresh, ...losses);
  const why = lost && `The snapshot holds ${lost}, which a snapshot of the DOM would not.`;
  yield tracking(scene, site, levels.nodes, helper('snapshotOf').call(placeOf(scene, selection)), why).needing(fresh);
}
