import type { Need } from '../../model/needs.js';
import type { Pass } from '../../model/steps.js';
import type { Tree } from '../../trace/types.js';
import { stepOf, type RuleContext } from '../rule-context.js';

/**
 * The solver decides whether tests go on sharing a tree. The step that puts the tree into its variable asks for the rules
 * behind that, so that a test which does not hold can have them banned.
 */
export function sharingNeeds(ctx: RuleContext, { node, from }: Pass): Need[] {
  const made = stepOf(ctx, from).node;
  const trees = ctx.facts.visits(made).flatMap(({ run, wrapper }) => (run ? [] : wrapper.tree));
  const isChanged = (tree: Tree): boolean => ctx.outlivesTest(tree) && ctx.facts.trace.changes.has(tree);
  if (trees.some(isChanged)) ctx.allows('parted-suite', node);
  return trees.some(ctx.isRenderedAnew) && ctx.allows('own-tree', node) ? [{ is: 'judge', isRender: true }] : [];
}
