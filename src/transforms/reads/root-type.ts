import { text, type Code } from '../../model/code.js';
import type { Assertion } from '../../model/steps.js';
import { domNodes } from '../../model/tree.js';
import { is } from '../../trace/values.js';
import { expectInDom, withClaim } from '../assertions/expect.js';
import { judged, stableClasses, targetsAt, topElement } from '../lookups/locate.js';
import { containerOfAll } from '../assertions/presence.js';
import type { RuleContext } from '../rule-context.js';
import { holdsHosts, type Selection } from '../lookups/selection.js';

/** A mounted root is whatever the test gave to `mount`, so asking for its type only asks whether it rendered. */
function ofMountedRoot(ctx: RuleContext, selection: Selection, assertion: Assertion): (Code | undefined)[] {
  const { facts } = ctx;
  const { site, view } = selection;
  const expected = facts.options(assertion.expected);
  const isOwn = facts.trees(site).every(({ renderer, element }) => {
    const type = is(element, 'element') ? element.type : undefined;
    return (
      renderer === 'mount' && (is(type, 'closure') || is(type, 'class')) && expected.every((each) => each === type)
    );
  });
  if (!view || expected.length === 0 || !isOwn) return [];
  const showsSomething = facts
    .seen(site)
    .every(({ roots }) => domNodes(roots).some(({ kind, doubt }) => kind === 'host' && !doubt));
  const container = showsSomething && ctx.isChecked(site) ? containerOfAll(ctx, selection, false) : undefined;
  const value = container ? container.method('hasChildNodes') : view.member('container').dot('isConnected');
  return [
    assertion.style === 'jest'
      ? expectInDom(assertion, container, false, 'toBeEmptyDOMElement')?.needing({
          is: 'feature',
          name: 'empty-element',
        })
      : undefined,
    withClaim(assertion, value, 'true'),
  ];
}

/** An assertion that a wrapper holds a certain component. */
export function* typeAssertions(
  ctx: RuleContext,
  selection: Selection,
  assertion: Assertion,
): Iterable<Code | undefined> {
  const { claim, isNegated } = assertion;
  if (isNegated || (claim !== 'equal' && claim !== 'deepEqual') || holdsHosts(ctx, selection)) return;
  const ofRoot = ofMountedRoot(ctx, selection, assertion);
  yield* ofRoot;
  // Any other component is told by the classes that it gives its element.
  const [element, ...others] =
    (ctx.allows('shown-element', selection.site) && targetsAt(ctx, selection.site, topElement)?.flat()) || [];
  const classes = element
    ? stableClasses(element).filter((name) => others.every((other) => stableClasses(other).includes(name)))
    : [];
  if (ofRoot.length === 0 && classes.length > 0 && assertion.style === 'jest')
    yield judged(expectInDom(assertion, selection.dom('one', 'act'), true, 'toHaveClass', text(classes.join(' '))));
}
