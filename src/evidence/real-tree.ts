import { allNodes, type Observation, type TreeNode } from '../model/tree.js';

export const hasComponents = (roots: readonly TreeNode[]): boolean =>
  allNodes(roots).some(({ kind }) => kind === 'component');

/** What a wrapper of a shallow tree would hold if the tree were rendered for real. */
export function inRealTree(seen: Observation): Observation {
  const { real: roots, variations, methods } = seen;
  if (!roots) return seen;
  const byId = new Map(allNodes(roots).map((node) => [node.id, node]));
  const nodes = seen.nodes.flatMap(({ id }) => (id === undefined ? [] : (byId.get(id) ?? [])));
  // A child that the real parent does not render has no counterpart, and so cannot be looked for.
  return { roots, nodes, variations, methods, partial: seen.partial === true || nodes.length < seen.nodes.length };
}
