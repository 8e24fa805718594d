import { literal } from '../../model/code.js';
import type { Assertion, Read } from '../../model/steps.js';
import { countClaimed, expectThat } from '../assertions/expect.js';
import { isShared } from '../lookups/selection.js';
import { select } from '../lookups/wrappers.js';
import { stepOf, type Strategy } from '../rule-context.js';
import { componentAt, instancesOf, isStill, selectorBehind, spyAt, stepAt } from './spied-props.js';

/** That a child which no query tells from another is there, or is not: whether its spy was called. */
export const assertOnSpy: Strategy<Assertion> = function* (ctx, assertion) {
  const read = stepOf(ctx, assertion.from) as Read;
  const claimed = assertion.style === 'jest' && !ctx.allowsHelper ? countClaimed(assertion, read) : undefined;
  if (claimed === undefined) return;
  const selection = select(ctx, read.from);
  const step = stepAt(ctx, selection);
  const matcher = selectorBehind(ctx, step);
  const [compound, next] = matcher?.compounds ?? [];
  const asksMore =
    next ?? (compound && compound.attributes.length + compound.classes.length + compound.pseudos.length > 0);
  const selector = step?.kind === 'lookup' && step.method === 'find' ? step.args[0] : undefined;
  const component = claimed ? componentAt(ctx, selection) : selector && ctx.facts.componentName(selector);
  const holdsAll = ctx.facts.seen(selection.site).every((seen) => instancesOf(seen).length === seen.nodes.length);
  // A count of renders is a count of instances only where none rendered twice.
  const isCount = typeof claimed === 'number' && claimed > 0;
  if (!matcher?.isComponent || asksMore || !holdsAll || (isCount && !isStill(ctx, selection))) return;
  const found = spyAt(ctx, selection, component);
  // A spy on an export sees nothing of a function that a table or a wrapper took before, and so may never be called.
  // Nor is one that another test has restored.
  const spy =
    claimed || !(found?.replacesExport === true || isShared(ctx, selection))
      ? found?.code.needing({ is: 'judge' })
      : undefined;
  if (spy && isCount) yield expectThat(assertion, spy, true, 'toHaveBeenCalledTimes', literal(claimed));
  else if (spy) yield expectThat(assertion, spy, Boolean(claimed), 'toHaveBeenCalled');
};
