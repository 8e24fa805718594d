// A check that the component which the test itself rendered is there. Enzyme's could not fail, so it only said "it renders".
import type { Code } from '../../model/code.js';
import type { Assertion, Read } from '../../model/steps.js';
import { isExact, lineOf, type Observation, type TreeNode } from '../../model/tree.js';
import { closest, contains } from '../../syntax/ast.js';
import type { Selection } from '../lookups/selection.js';
import { select } from '../lookups/wrappers.js';
import { stepOf, type RuleContext, type Strategy } from '../rule-context.js';
import { selectorBehind, stepAt } from '../spies/spied-props.js';
import { countClaimed, expectEmpty } from './expect.js';

const hostsInContainer = (nodes: readonly TreeNode[]): TreeNode[] =>
  nodes.flatMap((node) =>
    node.kind === 'portal' ? [] : node.kind === 'host' ? node : hostsInContainer(node.children),
  );

/** Whether the container has something, and only what the wrapper's one node puts there. */
function fillsContainer(seen: Observation): boolean {
  const [all, own] = [hostsInContainer(seen.roots), hostsInContainer(seen.nodes)];
  return (
    isExact(seen) &&
    seen.nodes.length === 1 &&
    own.length > 0 &&
    own.every((node, at) => all[at] === node) &&
    all.length === own.length
  );
}

/** The names of the elements around the one of this name, in the JSX of the calls that render a selection's trees. */
function wrappersOf({ facts, source }: RuleContext, { site }: Selection, component: string): string[] | undefined {
  const tags = source.scopes.references.filter(({ type }) => type === 'JSXIdentifier');
  const around = facts.trees(site).map(({ site: call }) => {
    const own = tags.find((tag) => tag.name === component && contains(call, tag));
    const isAround = (tag: (typeof tags)[number]): boolean =>
      tag.name !== component &&
      contains(call, tag) &&
      contains(closest(tag, ({ type }) => type === 'JSXElement') ?? tag, own ?? call);
    return own && tags.filter(isAround).map(({ name }) => name);
  });
  return around.every((names) => names !== undefined) ? around.flat() : undefined;
}

function notEmpty(ctx: RuleContext, assertion: Assertion, { view, site }: Selection): Code | undefined {
  const container = view && ctx.allows('dom', site) ? view.member('container') : undefined;
  return expectEmpty(assertion, container, false);
}

export const assertOnOwnElement: Strategy<Assertion> = function* (ctx, assertion) {
  const read = stepOf(ctx, assertion.from) as Read;
  const claimed = assertion.style === 'jest' && ctx.isChecked(assertion.node) && countClaimed(assertion, read);
  if (claimed !== true && claimed !== 1) return;
  const selection = select(ctx, read.from);
  const seen = ctx.facts.seen(selection.site);
  if (seen.length === 0 || !seen.every(fillsContainer)) return;
  if (selection.view) return yield notEmpty(ctx, assertion, selection);

  const step = stepAt(ctx, selection);
  const [compound, next] = selectorBehind(ctx, step)?.compounds ?? [];
  const asksMore = next ?? (compound && compound.attributes.length + compound.classes.length > 0);
  const component = step?.kind === 'lookup' && step.args[0] && !asksMore && ctx.facts.componentName(step.args[0]);
  const isMounted = ctx.facts.trees(selection.site).every(({ renderer }) => renderer === 'mount');
  const wrappers = component && isMounted ? wrappersOf(ctx, selection, component) : undefined;
  if (!wrappers || !selection.top) return;
  // A component around it might show something else instead, and a provider has no node of its own.
  const mayBeReplaced = seen.some(({ nodes, roots }) =>
    lineOf(nodes[0] as TreeNode, roots).some(({ name }) => wrappers.includes(name)),
  );
  yield notEmpty(ctx, assertion, selection.top)?.needing({ is: 'judge', isRender: !mayBeReplaced });
};
