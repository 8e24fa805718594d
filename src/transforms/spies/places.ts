// Where the statements go that put a spy in place, and how long that stays.
import type { Node } from '@babel/types';
import { lasting } from '../../model/names.js';
import { isAct } from '../../syntax/act.js';
import { contains, functionAround, isMember, memberName, parentOf, someNode, startOf } from '../../syntax/ast.js';
import { blockAround } from '../../syntax/blocks.js';
import type { Tree } from '../../trace/types.js';
import { onlyCallOf } from '../rendering/rendered-element.js';
import type { RuleContext } from '../rule-context.js';

/** A tree that outlives its tests gets a spy of its own, which is restored after the last of them. */
export const serialFor = (ctx: RuleContext, tree: Tree): string =>
  ctx.outlivesTest(tree) ? lasting + startOf(tree.suite.block?.call ?? tree.site) : '';

/** Whether a spy could stay with a tree that outlives its tests, and see no other. */
const canLast = (ctx: RuleContext, { site, suite }: Tree): boolean =>
  !ctx.isCrowded(suite) &&
  !ctx.environment.resetsMocks &&
  !ctx.model.activities.has('resetsSpies') &&
  ctx.facts.trace.trees.every((other) => other.site !== site || ctx.outlivesTest(other));

/** Where the spies for a tree go: before the call of the function that renders it, unless that function resets mocks. */
export function placeOf(ctx: RuleContext, tree: Tree, use: Node): Node | undefined {
  const suite = tree.suite.block?.call;
  const lasts = ctx.outlivesTest(tree);
  if (lasts && !(suite && canLast(ctx, tree))) return undefined;
  if (tree.statement) return tree.statement;
  const around = parentOf(functionAround(tree.site) ?? tree.site);
  const site = around && isAct(around) ? around : tree.site;
  const owner = functionAround(site);
  const isInBlock = blockAround(site, ctx.source.blocks)?.body === owner;
  const resets = owner && someNode(owner, (node) => isMember(node) && (memberName(node) ?? '').endsWith('AllMocks'));
  const call = isInBlock || resets ? undefined : onlyCallOf(ctx, owner, use);
  const fits = (at: Node): boolean =>
    ctx.meets({ is: 'room-before', at }, use) && (!lasts || (suite !== undefined && contains(suite, at)));
  return [call, site].find((at) => at && fits(at));
}
