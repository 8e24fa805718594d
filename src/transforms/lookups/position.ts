import type { Node } from '@babel/types';
import { isRepeated } from '../../evidence/queries.js';
import type { Purpose } from '../../model/needs.js';
import type { Step } from '../../model/steps.js';
import { domNodes, type Observation } from '../../model/tree.js';
import { stepOf, type RuleContext } from '../rule-context.js';

/** A component and its own element are two matches, but in one place. */
const holdsSeveral = ({ nodes, roots }: Observation): boolean =>
  new Set(nodes.map((node) => domNodes([node])[0] ?? node)).size > 1 || nodes.some((node) => isRepeated(node, roots));

function isPicked(ctx: RuleContext, step: Step | undefined): boolean {
  if (step?.kind === 'carried') return step.origins.some((id) => id < step.id && isPicked(ctx, stepOf(ctx, id)));
  if (step?.kind !== 'lookup') return false;
  const from = stepOf(ctx, step.from);
  const picks = step.method === 'at' || step.method === 'first' || step.method === 'last';
  return (picks && ctx.facts.seen(from.node).some(holdsSeveral)) || isPicked(ctx, from);
}

/**
 * Whether a test reads from one of several nodes that it picked by position, as in `rows.at(1).find('a').prop('href')`.
 * Their order is then a part of the check, and a query by name would find the same element wherever it stood.
 */
export function mindsOrder(ctx: RuleContext, site: Node, purpose: Purpose): boolean {
  const gives = ({ node, kind }: Step): boolean => node === site && (kind === 'lookup' || kind === 'carried');
  return isPicked(ctx, ctx.model.steps.find(gives)) && (purpose !== 'act' || !ctx.allows('named-pick', site));
}
