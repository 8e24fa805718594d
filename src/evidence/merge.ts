import { isOpaque, type Observation, type Opaque, type PropValue, type TreeNode } from '../model/tree.js';

function mergedProps(recorded: TreeNode, traced: TreeNode): TreeNode['props'] {
  const props: Record<string, PropValue> = { ...recorded.props };
  for (const [name, value] of Object.entries(props)) {
    const known = traced.props[name];
    // What the source shows of a function is in getters, which a copy of its fields would lose.
    if (isOpaque(value) && isOpaque(known) && known.is === value.is)
      props[name] = Object.setPrototypeOf({ ...known, ...value }, Object.getPrototypeOf(known) as object) as Opaque;
  }
  return props;
}

/** The recorded nodes, each with what the source shows of its counterpart: the next traced node of its kind and name. */
function merged(
  recorded: readonly TreeNode[],
  traced: readonly TreeNode[],
  copies: Map<TreeNode, TreeNode>,
): TreeNode[] {
  const candidates = traced.flatMap((node) => (node.isList ? node.children : node));
  let next = 0;
  return recorded.map((node) => {
    const at = candidates.findIndex(
      ({ kind, name }, index) => index >= next && kind === node.kind && name === node.name,
    );
    const known = candidates[at];
    if (!known) return node;
    next = known.doubt === 'many' ? at : at + 1;
    const children = merged(node.children, known.children, copies);
    const copy = { ...node, origin: known.origin, props: mergedProps(node, known), children };
    copies.set(node, copy);
    return copy;
  });
}

/** Adds what the source shows, such as what a handler does, to what a run showed. Equal trees stay one object. */
export class Merger {
  private readonly trees = new Map<readonly TreeNode[], { roots: TreeNode[]; copies: Map<TreeNode, TreeNode> }>();

  merge(recorded: Observation, traced: Observation): Observation {
    let tree = this.trees.get(recorded.roots);
    if (!tree) {
      const copies = new Map<TreeNode, TreeNode>();
      this.trees.set(recorded.roots, (tree = { roots: merged(recorded.roots, traced.roots, copies), copies }));
    }
    const { roots, copies } = tree;
    return { ...recorded, roots, nodes: recorded.nodes.map((node) => copies.get(node) ?? node) };
  }
}
