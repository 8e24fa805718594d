// Whether a query by role would find an element that is not there now, as a count or a check for absence has to.
import type { Node } from '@babel/types';
import type { Written } from '../../evidence/markup.js';
import type { Goal, Query } from '../../evidence/queries.js';
import { hasRole, plainRoles } from '../../evidence/roles.js';
import type { Purpose } from '../../model/needs.js';
import { allNodes, type Observation } from '../../model/tree.js';
import type { RuleContext } from '../rule-context.js';
import type { Matcher } from './selectors.js';

const writtenAt = ({ facts, markupOf }: RuleContext, site: Node): Written[] => [
  ...new Set(facts.trees(site).flatMap((tree) => markupOf(tree).elements)),
];

/** Whether what was found is the only element that the source could render. */
function isAllThereIs(ctx: RuleContext, site: Node): boolean {
  const [only, other] = writtenAt(ctx, site);
  const isAlone = ({ roots, nodes }: Observation): boolean =>
    allNodes(roots).every((node) => node.kind === 'text' || nodes.includes(node) || roots.includes(node));
  return only?.isRepeated === false && !other && !ctx.facts.mayBeEmpty(site) && ctx.facts.seen(site).every(isAlone);
}

/** Whether the source could hide a further element, which a query by role then finds only with `hidden: true`. */
export const mayHide = (ctx: RuleContext, site: Node, purpose: Purpose): boolean =>
  !(purpose === 'presence' && isAllThereIs(ctx, site)) &&
  writtenAt(ctx, site).some(
    ({ isTag, hasSpread, attributes }) =>
      !isTag || hasSpread || ['hidden', 'aria-hidden', 'style'].some((each) => attributes.has(each)),
  );

/** Whether each element in the source that has a selector's tag would get the same role. */
export function keepsRole(ctx: RuleContext, site: Node, { compounds }: Matcher, purpose: Purpose): boolean {
  const [{ type = '', attributes } = { attributes: [] }] = compounds ?? [];
  if (attributes[0]?.name === 'role') return true;
  const written = writtenAt(ctx, site).filter(({ name }) => name === type);
  if (written.some((each) => each.attributes.has('role'))) return false;
  if (purpose === 'absence') return written.length > 0 && written.every(({ hasSpread }) => !hasSpread);
  // An anchor may lack its `href`, and an input may have another `type`.
  return Object.hasOwn(plainRoles, type) || attributes.length > 0 || written.length <= 1;
}

/** Whether a query finds just the targets, once it takes hidden elements too. */
export const findsAllByRole = ({ value, level }: Query, { scope, targets }: Goal): boolean =>
  allNodes(scope).every((node) => {
    if (node.kind !== 'host') return node.kind !== 'unseen';
    const matches = level && node.name !== `h${level}` ? false : hasRole(node, value);
    return targets.includes(node) ? matches === true : matches === false;
  });
