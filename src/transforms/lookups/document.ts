import type { Node } from '@babel/types';
import { library, name, type Code } from '../../model/code.js';
import { isCall, isMember, memberName } from '../../syntax/ast.js';
import { runsServed, suitesAround } from '../../trace/suites.js';
import type { Run, Tree } from '../../trace/types.js';
import { is, optionsOf } from '../../trace/values.js';
import type { RuleContext } from '../rule-context.js';
import type { View } from './selection.js';
import { type Observation, lineOf, allNodes } from '../../model/tree.js';

/** Whether a tree was mounted with `attachTo`. */
const isAttached = ({ facts }: RuleContext, site: Node): boolean =>
  facts
    .trees(site)
    .some(({ options }) => optionsOf(options).some((value) => is(value, 'object') && value.fields.has('attachTo')));

export const mayBeOutsideBody = (ctx: RuleContext, site: Node): boolean =>
  ctx.model.activities.has('hasLooseHost') && isAttached(ctx, site);

/** Whether a test has several trees of its own, or stands beside one that a suite shares. */
function hasSeveralTrees({ facts, allowsHelper }: RuleContext, run: Run): boolean {
  // Without the helper file, a dive renders nothing of its own.
  const isOwn = ({ site: call }: Tree): boolean =>
    allowsHelper || !isCall(call) || !isMember(call.callee) || memberName(call.callee) !== 'dive';
  const shared = facts.knowledge.sharedTrees.filter(({ suite }) => suitesAround(run.suite).includes(suite));
  return run.trees.size + shared.length > 1 && new Set([...run.trees, ...shared].filter(isOwn)).size > 1;
}

/** Whether some test that comes here has another tree. */
export const hasOtherTrees = (ctx: RuleContext, site: Node): boolean =>
  ctx.meetsOtherTrees ||
  ctx.isHelperModule ||
  ctx.facts
    .visits(site)
    .some(({ run, suite }) =>
      runsServed(run, suite).some((each) => ctx.isCrowded(each.suite) || hasSeveralTrees(ctx, each)),
    );

/** Whether it has another tree, or anything else, in the document. */
export const hasCompany = (ctx: RuleContext, site: Node): boolean =>
  ctx.model.activities.has('fillsDocument') || hasOtherTrees(ctx, site);

/** A helper module's copy serves any tree that a caller mounts. */
const isAnyTree = ({ facts, isHelperModule }: RuleContext, site: Node): boolean =>
  isHelperModule && facts.renderer(site) === 'mount' && facts.seen(site).some(({ partial }) => partial);

export const mayBeInPortal = (ctx: RuleContext, site: Node): boolean =>
  ctx.facts.mayBeInPortal(site) || isAnyTree(ctx, site);

/** The same, but where a run showed what was found, only if that was in a portal itself. */
export function isInPortal(ctx: RuleContext, site: Node): boolean {
  const isBesidePortals = ({ nodes, roots, partial }: Observation): boolean =>
    !partial &&
    nodes.length > 0 &&
    nodes.every((node) => [...lineOf(node, roots), ...allNodes([node])].every(({ kind }) => kind !== 'portal'));
  return mayBeInPortal(ctx, site) && !(ctx.isChecked(site) && ctx.facts.seen(site).every(isBesidePortals));
}

/** What is nowhere in the document is not in this tree either, and a run shows whether another tree has it. */
export const mayUsePage = (ctx: RuleContext, site: Node, isAbsence: boolean): boolean =>
  !hasOtherTrees(ctx, site) || (isAbsence && ctx.isChecked(site));

/** Whether a tree has a portal, or would if a condition went the other way. */
export const couldHavePortal = (ctx: RuleContext, site: Node): boolean =>
  ctx.facts.hasPortal(site) || ctx.facts.trees(site).some((tree) => ctx.markupOf(tree).hasPortal);

/** The element that holds a tree's portals too. With a `container` of the test's own, `baseElement` is only that. */
export function pageOf(ctx: RuleContext, view: View, site: Node): Code {
  if (!isAttached(ctx, site)) return view.member('baseElement');
  return (view.mustAppear ? view.member('container').dot('ownerDocument') : name('document')).dot('body');
}

export const within = (element: Code): Code => library('within').call(element);

/** Where queries start, for a lookup from the root. Undefined where no element holds just this tree. */
export function rootScope(ctx: RuleContext, view: View, site: Node, isAbsence = false): Code | undefined {
  const isOutside = mayBeOutsideBody(ctx, site);
  if (!hasCompany(ctx, site) && !isOutside && !view.mustAppear) return library('screen');
  if (!(isAbsence ? mayBeInPortal(ctx, site) || couldHavePortal(ctx, site) : isInPortal(ctx, site)))
    return within(view.member('container'));
  if (isOutside || !mayUsePage(ctx, site, isAbsence)) return undefined;
  return view.mustAppear ? within(pageOf(ctx, view, site)) : library('screen');
}

/** The same for a `getBy…`, which fails where anything else in the document matches too. So a run shows whether `screen` will do. */
export function scopeOfOne(ctx: RuleContext, view: View, site: Node): Code | undefined {
  const [tree] = ctx.facts.trees(site);
  const isAlone = ctx.facts.visits(site).every(({ run }) => run && !hasSeveralTrees(ctx, run));
  const isWorthTrying = isAlone && hasCompany(ctx, site) && !mayBeOutsideBody(ctx, site) && !view.mustAppear;
  return tree && isWorthTrying && ctx.isChecked(site) && ctx.allows('screen', tree.site)
    ? library('screen')
    : rootScope(ctx, view, site);
}
