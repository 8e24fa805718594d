import { allNodes, type PropValue, type TreeNode } from '../model/tree.js';

/** A year, a time, or a distance in time. */
const dated = /(?<!\d)(?:19|20)\d\d(?!\d)|\d:\d\d|\bago\b/;

/**
 * A recorded tree without what may have been made from the clock, so that no query is made of it. That is a text which
 * looks like a date or a time, and in such a tree every bare number, as in a calendar. This only saves runs: what it
 * misses fails before the judge that moves the clock.
 */
export function withoutDates(roots: readonly TreeNode[]): readonly TreeNode[] {
  const isDated = (value: PropValue): boolean => typeof value === 'string' && dated.test(value);
  const showsDate = ({ kind, name, props }: TreeNode): boolean =>
    kind === 'text' ? isDated(name) : kind === 'host' && Object.values(props).some(isDated);
  const blanked = (node: TreeNode): TreeNode => {
    if (node.kind === 'text') return isDated(node.name) || /^\d+$/.test(node.name) ? { ...node, open: true } : node;
    const props = Object.entries(node.props).map(([name, value]) => [
      name,
      node.kind === 'host' && name !== 'className' && isDated(value) ? { is: 'unknown' } : value,
    ]);
    return { ...node, props: Object.fromEntries(props), children: node.children.map(blanked) };
  };
  return allNodes(roots).some(showsDate) ? roots.map(blanked) : roots;
}
