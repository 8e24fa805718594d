// A check of the text of an element that no query finds, as a query for that text.
import { ownTextOf } from '../../evidence/roles.js';
import { name, object, text, type Code } from '../../model/code.js';
import { depths } from '../../model/needs.js';
import type { Assertion } from '../../model/steps.js';
import { allNodes, isExact, wholeText, type Observation } from '../../model/tree.js';
import { isCall, someNode } from '../../syntax/ast.js';
import { hasGap, parseSelector } from '../../syntax/selector.js';
import { codeOf, literalText, quote } from '../expressions.js';
import { scopeOfOne } from '../lookups/document.js';
import { judged } from '../lookups/locate.js';
import { allowsQueries } from '../lookups/queries.js';
import type { Selection } from '../lookups/selection.js';
import { select } from '../lookups/wrappers.js';
import { textElement } from '../reads/markup.js';
import type { RuleContext } from '../rule-context.js';
import { stepAt } from '../spies/spied-props.js';
import { expectInDom } from './expect.js';
import { isEquality } from './rules.js';

const textsIn = ({ roots }: Observation): string[] =>
  allNodes(roots).flatMap((node) => (node.kind === 'host' && ownTextOf(node, false)) || []);

/** The text of the wrapper's one element, where all of it is the element's own. */
function ownTextIn(seen: Observation): string | undefined {
  const [node, other] = seen.nodes;
  const isOne = node?.kind === 'host' && !other && isExact(seen);
  return isOne && ownTextOf(node, false) === wholeText(node) ? wholeText(node) : undefined;
}

/** The selector that gave a wrapper from a root, directly or through a variable. */
function selectorOf(ctx: RuleContext, selection: Selection): string | undefined {
  const step = stepAt(ctx, selection);
  const [origin, other] = step?.kind === 'carried' ? step.origins : [];
  const isHeld = origin !== undefined && other === undefined && origin < (step?.id ?? 0);
  const { from, selector } = (isHeld ? select(ctx, origin) : selection).css?.() ?? {};
  return from?.view && !(isHeld && hasGap(selector)) ? selector : undefined;
}

/**
 * `find('.total').text()` is "12": `getByText('12')` has the class `total`. Any other selector goes to the query, which so
 * names the place too, unless the page has no other text.
 */
export function byItsText(ctx: RuleContext, selection: Selection, assertion: Assertion): Code | undefined {
  const { site, top } = selection;
  const { expected, isNegated } = assertion;
  const [selector, seen] = [selectorOf(ctx, selection), ctx.facts.seen(site)];
  if (selector === undefined || !top?.view || !expected || isNegated || !isEquality(assertion)) return undefined;
  if (someNode(expected.node, isCall) || !seen.every(ownTextIn) || ctx.facts.renderer(site) === 'render')
    return undefined;
  if (textElement(ctx, selection)?.depth === depths.query) return undefined;
  if (!ctx.allows('shown-element', assertion.node) || !allowsQueries(ctx, site)) return undefined;

  const [compound, next] = hasGap(selector) ? [] : (parseSelector(selector) ?? []);
  const isSimple = compound && !next && compound.attributes.length + compound.pseudos.length === 0;
  const classes = isSimple ? compound.classes : [];
  const needsNoSelector = seen.every(
    (each) => textsIn(each).filter((other) => classes.length === 0 || other === ownTextIn(each)).length === 1,
  );
  const wanted = codeOf(ctx, expected);
  // `getByText` takes no `undefined`.
  const typed = ctx.source.isTypeScript && literalText(expected) === undefined ? name('String').call(wanted) : wanted;
  const options = isSimple && needsNoSelector ? undefined : object({ selector: quote(ctx, selector) });
  const element = scopeOfOne(ctx, top.view, site)?.method('getByText', typed, options).shaped('query');
  return judged(
    classes.length > 0 && !options
      ? expectInDom(assertion, element, true, 'toHaveClass', text(classes.join(' ')))
      : expectInDom(assertion, element, true, 'toBeInTheDocument'),
  );
}
