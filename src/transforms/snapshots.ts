import type { Node } from '@babel/types';
import { helper, type Code } from '../model/code.js';
import { levels } from '../model/needs.js';
import { allNodes, isOpaque, type TreeNode } from '../model/tree.js';
import { attributeFor } from './attributes.js';
import { tracking, type Scene } from './scene.js';
import { placeOf, type Selection } from './selection.js';

/** What Enzyme's snapshot held of a node and a DOM snapshot does not. */
function lostOf({ kind, name, props, open, hasKey }: TreeNode): string | undefined {
  if (kind === 'text') return undefined;
  if (kind !== 'host') return kind === 'unseen' ? 'what the source does not show' : `the component \`${name}\``;
  const shows = ([key, value]: [string, TreeNode['props'][string]]): boolean =>
    key === 'children' ||
    (attributeFor(key) !== undefined &&
      (isOpaque(value) ? value.sure !== undefined : value !== false && value !== null));
  const lost = Object.entries(props).find((entry) => !shows(entry))?.[0];
  return lost ? `the prop \`${lost}\`` : hasKey ? 'keys' : open ? 'props that the source does not show' : undefined;
}

/** The values that can replace a wrapper in a snapshot assertion. */
export function* snapshotValues(scene: Scene, selection: Selection, at: Node): Iterable<Code | undefined> {
  const { facts } = scene;
  const { site, view } = selection;
  const renderer = facts.renderer(site);
  // A mounted root's own props are the test's, and its defaults show in what it renders.
  const shown = (node: TreeNode): readonly TreeNode[] =>
    view && facts.trees(site).every((tree) => tree.renderer === 'mount') && node.kind === 'component'
      ? node.children
      : [node];
  const seen = facts.seen(site);
  const nodes = seen.flatMap((each) => allNodes(each.nodes.flatMap(shown)));
  const lost =
    renderer === 'render'
      ? undefined
      : (nodes.map(lostOf).find(Boolean) ??
        (seen.some(({ partial }) => partial) ? 'what the source does not show' : undefined));

  const isOne = seen.every((each) => each.nodes.flatMap(shown).length === 1);
  const container = facts.hasPortal(site) ? undefined : view?.member('container');
  const dom = container
    ? isOne || renderer === 'render'
      ? container.walk('firstChild')
      : container
    : selection.dom(isOne ? 'one' : 'all', 'read')?.bare;
  const fresh = { is: 'new-snapshot', at } as const;
  yield lost ? dom?.needing(fresh, { is: 'loss', what: `The snapshot no longer holds ${lost}.` }) : dom?.needing(fresh);
  const why = lost && `The snapshot holds ${lost}, which a snapshot of the DOM would not.`;
  yield tracking(scene, site, levels.nodes, helper('snapshotOf').call(placeOf(scene, selection)), why).needing(fresh);
}
