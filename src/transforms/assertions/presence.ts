import { array, name, not, type Code } from '../../model/code.js';
import { levels, type Purpose } from '../../model/needs.js';
import type { Assertion } from '../../model/steps.js';
import { closest, isInBlock, parentOf, startOf } from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import { couldHavePortal } from '../lookups/document.js';
import { hasItems, lambda, truthOf } from '../expressions.js';
import { judged } from '../lookups/locate.js';
import { tracking, type RuleContext } from '../rule-context.js';
import { countingPurpose, holdsItems, itemsOf, nodesOf, type Selection } from '../lookups/selection.js';

/** One element or node, or null, where that is enough to tell whether a selection holds any; else a list. */
export function presenceOf(
  ctx: RuleContext,
  selection: Selection,
  purpose: Purpose,
): { code: Code; isList: boolean; isDom: boolean } {
  const isPicked = (code: Code): boolean => !selection.single && code.shape === 'picked';
  const element = selection.dom('optional', purpose);
  if (element) {
    const list = isPicked(element) ? selection.dom('all', purpose) : undefined;
    return { code: list ?? element, isList: list !== undefined, isDom: true };
  }
  const node = nodesOf(ctx, selection, 'optional');
  return { code: isPicked(node) ? nodesOf(ctx, selection, 'all') : node, isList: isPicked(node), isDom: false };
}

const readsOfOne = new Set(['prop', 'props', 'part', 'text', 'hasClass', 'html']);

/** Whether a later statement of the block reads the one node of the same constant, so that it needs no `null`. */
export function isReadNext({ source, model }: RuleContext, { site }: Selection, { node }: Assertion): boolean {
  const binding = source.scopes.bindingOf(site);
  const own = closest(node, isInBlock);
  if (!own || binding?.declaration.type !== 'VariableDeclarator' || binding.references.some(isWrite)) return false;
  return model.steps.some((step) => {
    const from = step.kind === 'read' && readsOfOne.has(step.what) ? model.steps[step.from]?.node : undefined;
    const later = from && source.scopes.bindingOf(from) === binding ? closest(from, isInBlock) : undefined;
    return later?.type === 'ExpressionStatement' && parentOf(later) === parentOf(own) && startOf(later) > startOf(own);
  });
}

export function exists(ctx: RuleContext, selection: Selection): Code {
  const { view, site } = selection;
  if (view) {
    const isUnmounted =
      ctx.model.activities.has('unmounts') &&
      ctx.facts.trees(site).some(({ changed, renderer }) => changed && renderer === 'mount');
    return isUnmounted
      ? view.member('container').walk('hasChildNodes').call()
      : view.member('container').dot('isConnected');
  }
  const { code, isList } = presenceOf(ctx, selection, countingPurpose(ctx, selection));
  return isList ? hasItems(code) : truthOf(code);
}

/** Everything that a selection holds, to be counted. */
export function listOf(ctx: RuleContext, selection: Selection, purpose = countingPurpose(ctx, selection)): Code {
  const { view, site } = selection;
  if (view && ctx.facts.renderer(site) === 'render')
    return name('Array').method('from', view.member('container').walk('children'));
  if (holdsItems(ctx, selection)) return itemsOf(ctx, selection);
  if (view) return array(view.member('container'));
  return selection.dom('all', purpose) ?? nodesOf(ctx, selection, 'all');
}

/**
 * The container of a root, where it is empty just if the tree is. A portal's content would be elsewhere, and under
 * `shallow` a child that renders nothing still counted.
 */
export function containerOfAll(ctx: RuleContext, { view, site }: Selection, mayBeEmpty: boolean): Code | undefined {
  const { facts } = ctx;
  if (!view || (mayBeEmpty ? couldHavePortal(ctx, site) : facts.hasPortal(site))) return undefined;
  const hasChildren = facts
    .trees(site)
    .some((tree) => tree.renderer === 'shallow' && ctx.markupOf(tree).elements.some(({ isTag }) => !isTag));
  const why = 'A child component that renders nothing would leave the DOM empty too.';
  const container = view.member('container');
  if (!mayBeEmpty || !hasChildren) return container;
  return ctx.allows('like-markup', site) ? judged(container) : tracking(ctx, site, levels.nodes, container, why);
}

export function isEmptyRender(ctx: RuleContext, selection: Selection): Code {
  const container = containerOfAll(ctx, selection, true);
  if (container) return not(container.walk('hasChildNodes').call());
  const isEmpty = nodesOf(ctx, selection, 'all').method(
    'every',
    lambda('node', (node) => not(node.dot('element'))),
  );
  return tracking(ctx, selection.site, levels.nodes, isEmpty, 'What it renders could be in a portal.');
}
