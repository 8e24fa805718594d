// What `contains` becomes where the judges will check it, for a text or for JSX that has DOM elements only.
import { text, type Code } from '../../model/code.js';
import type { Assertion, Read } from '../../model/steps.js';
import { isStandIn } from '../../trace/libraries/packages.js';
import type { Value } from '../../trace/types.js';
import { is } from '../../trace/values.js';
import { attributeFor } from '../reads/attributes.js';
import { rootScope, within } from '../lookups/document.js';
import { expectInDom, truthClaimed } from './expect.js';
import { codeOf } from '../expressions.js';
import { judged } from '../lookups/locate.js';
import { allowsQueries } from '../lookups/queries.js';
import type { RuleContext } from '../rule-context.js';
import type { Selection } from '../lookups/selection.js';

const isText = (value: Value): value is string =>
  typeof value === 'string' && !isStandIn(value) && !/["&<>]/.test(value);

/** Undefined where the DOM would not show all of it. */
function htmlOf(value: Value): string | undefined {
  if (value === undefined || isText(value)) return value ?? '';
  if (is(value, 'array')) {
    const items = value.items.map(htmlOf);
    return value.loose || items.includes(undefined) ? undefined : items.join('');
  }
  if (!is(value, 'element') || typeof value.type !== 'string' || value.props.open) return undefined;
  const attributes = [...value.props.fields].map(([prop, given]) => {
    const attribute = attributeFor(prop);
    return prop === 'children' ? '' : attribute && isText(given) ? ` ${attribute.name}="${given}"` : undefined;
  });
  const content = htmlOf(value.props.fields.get('children'));
  return content === undefined || attributes.includes(undefined)
    ? undefined
    : `<${value.type}${attributes.join('')}>${content}</${value.type}>`;
}

export function* containment(
  ctx: RuleContext,
  selection: Selection,
  assertion: Assertion,
  { args: [given] }: Read,
): Iterable<Code | undefined> {
  const { site, view } = selection;
  if (!given || truthClaimed(assertion) !== true || !ctx.allows('like-markup', site)) return;
  const values = ctx.facts.values(given);
  const [html, ...others] = new Set(values.map(htmlOf));
  const element = view?.member('container') ?? selection.dom('one', 'text');
  const scope = !allowsQueries(ctx, site) ? undefined : view ? rootScope(ctx, view, site) : element && within(element);
  const showing = (...args: (Code | undefined)[]): Code | undefined =>
    judged(expectInDom(assertion, scope?.method('getByText', ...args).shaped('query'), true, 'toBeInTheDocument'));
  if (values.length > 0 && values.every(isText)) return yield showing(codeOf(ctx, given));
  const [jsx] = values;
  if (!html || others.length > 0 || !is(jsx, 'element')) return;
  yield judged(expectInDom(assertion, element, true, 'toContainHTML', text(html)));
}
