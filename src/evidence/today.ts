import { allNodes, type PropValue, type TreeNode } from '../model/tree.js';

/** What a text that was made from the clock has in it. */
function patternFor(now: Date): RegExp {
  const month = now.toLocaleString('en', { month: 'long' });
  const years = [-1, 0, 1].map((offset) => now.getFullYear() + offset).join('|');
  return new RegExp(`(?<!\\d)(?:${years})(?!\\d)|\\b${month}\\b|\\b${month.slice(0, 3)} \\d|\\d:\\d\\d|\\bago\\b`);
}

/**
 * A recorded tree without what would be different on another day, so that no query is made of it. That is a text which
 * looks like today's date or like a time, and in such a tree every bare number, as in a calendar.
 */
export function withoutToday(roots: readonly TreeNode[], now: Date = new Date()): readonly TreeNode[] {
  const pattern = patternFor(now);
  const isDated = (value: PropValue): boolean => typeof value === 'string' && pattern.test(value);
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
