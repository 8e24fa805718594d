// What reading the `style` of a DOM element becomes. jsdom may spell a value otherwise, which only a run shows.
import { object, text, type Code } from '../../model/code.js';
import type { Assertion, Read } from '../../model/steps.js';
import { expectInDom, expectThat } from './expect.js';
import { fieldsOf, type Field } from '../events/fields.js';
import { judged } from '../lookups/locate.js';
import type { RuleContext } from '../rule-context.js';
import { holdsHosts, type Selection } from '../lookups/selection.js';

const styledElement = (ctx: RuleContext, selection: Selection): Code | undefined =>
  ctx.allows('like-markup', selection.site) && holdsHosts(ctx, selection)
    ? judged(selection.dom('one', 'read'))
    : undefined;

const lengths =
  /^(?!lineHeight)(?:top|left|right|bottom|gap|fontSize|(?:margin|padding)\w*|\w*(?:[wW]idth|[hH]eight|Radius))$/;

/** A value as the element has it. React takes a number that is a length as pixels. */
function styleText(key: string, { node }: Field): string | undefined {
  if (node?.type === 'NumericLiteral' && lengths.test(key)) return `${node.value}px`;
  return node?.type === 'StringLiteral' && node.value !== '' ? node.value : undefined;
}

/** `toHaveStyle` lets other properties pass, and values that jsdom does not know. So it is of no use here. */
export function styleAssertion(ctx: RuleContext, selection: Selection, assertion: Assertion): Code | undefined {
  const { claim, expected, isNegated, style } = assertion;
  const isPart = (claim === 'subset' || claim === 'entries') && style === 'jest';
  const fields = (claim === 'deepEqual' || isPart) && expected && !isNegated ? fieldsOf(ctx, expected) : undefined;
  const rules = (fields ?? []).flatMap(([key, field]): [string, string][] => {
    const value = styleText(key, field);
    return value === undefined ? [] : [[key, value]];
  });
  const element = rules.length > 0 && rules.length === fields?.length ? styledElement(ctx, selection) : undefined;
  if (!element) return undefined;
  if (isPart) {
    const part = object(Object.fromEntries(rules.map(([key, value]) => [key, text(value)])));
    return expectThat(assertion, element.dot('style'), true, 'toMatchObject', part);
  }
  const whole = rules.map(([key, value]) => `${key.replace(/[A-Z]/g, '-$&').toLowerCase()}: ${value};`).join(' ');
  return expectInDom(assertion, element, true, 'toHaveAttribute', text('style'), text(whole));
}

/** One property of the style, where the test expects a text. */
export function styleValue(
  ctx: RuleContext,
  selection: Selection,
  { args }: Read,
  assertion?: Assertion,
): Code | undefined {
  const [prop, key, deeper] = args.map(({ spelled }) => spelled);
  const values = assertion && !assertion.isNegated ? ctx.facts.options(assertion.expected) : [];
  const expectsText = values.length > 0 && values.every((value) => typeof value === 'string' && value !== '');
  return prop === 'style' && key && !deeper && expectsText
    ? styledElement(ctx, selection)?.dot('style').dot(key)
    : undefined;
}
