import type { Node } from '@babel/types';
import { library } from '../emit/marks.js';
import { allNodes, isOpaque, type TreeNode } from '../model/tree.js';
import type { Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { attributeFor } from './attributes.js';
import { bare } from './code.js';
import { placeOf } from './find-to-component.js';
import { type Selection } from './selection.js';

/** Whether a DOM snapshot shows all that Enzyme's did of a node. */
function showsInFull({ kind, props, open }: TreeNode): boolean {
  const shows = ([name, value]: [string, TreeNode['props'][string]]): boolean =>
    name === 'children' ||
    (attributeFor(name) !== undefined &&
      (isOpaque(value) ? value.sure !== undefined : value !== false && value !== null));
  return kind === 'text' || (kind === 'host' && !open && Object.entries(props).every(shows));
}

/** The value that replaces a wrapper in a snapshot assertion. */
export function snapshotValue(context: Context, selection: Selection, assertion: Node): string {
  const { site, view } = selection;
  const renderer = context.rendererAt(site);
  context.newSnapshots.add(assertion);
  // A mounted root's own props are the test's, and its defaults show in what it renders.
  const shown = (node: TreeNode): readonly TreeNode[] =>
    view && renderer === 'mount' && node.kind === 'component' ? node.children : [node];
  const isLossless =
    renderer === 'render' || context.facts.all(site, (node) => allNodes(shown(node)).every(showsInFull));
  const isOne = context.facts.seen(site).every(({ nodes }) => nodes.flatMap(shown).length === 1);
  if (isLossless && view) return `${view.member('container')}${isOne || renderer === 'render' ? '.firstChild' : ''}`;
  const elements = isLossless ? selection.dom(isOne ? 'one' : 'all', 'read') : undefined;
  if (elements !== undefined) return bare(elements);
  context.demand(site, levels.nodes);
  return `${library('snapshotOf')}(${placeOf(context, selection)})`;
}
