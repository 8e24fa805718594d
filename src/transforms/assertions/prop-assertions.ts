// What an assertion on a prop becomes: one on what a child shows of it, or on an element's attribute or state.
import { attributeOf } from '../../evidence/roles.js';
import { name as identifier, text, type Code } from '../../model/code.js';
import type { Assertion } from '../../model/steps.js';
import { lineOf, type TreeNode } from '../../model/tree.js';
import type { Value } from '../../trace/types.js';
import { is } from '../../trace/values.js';
import { attributeFor, type DomAttribute } from '../reads/attributes.js';
import { expectInDom, truthClaimed } from './expect.js';
import { codeOf, literalNumber } from '../expressions.js';
import { fieldNeeds } from '../reads/props.js';
import type { RuleContext } from '../rule-context.js';
import { holdsHosts, type Selection } from '../lookups/selection.js';
import { shownAssertions } from '../reads/child-props.js';
import { styleAssertion } from './style.js';
import { isAlways, isEquality, isString, type Forms, type Rule } from './rules.js';
import { allClasses } from '../../model/classes.js';
import { judged } from '../lookups/locate.js';

const textual = new Set(['text', 'email', 'password', 'search', 'tel', 'url']);

const isInput = (node: TreeNode, test: (type: string) => boolean): boolean =>
  node.name === 'input' && test(attributeOf(node, 'type') ?? 'text');

function* flag(ctx: RuleContext, selection: Selection, assertion: Assertion, prop: string, attribute: string): Forms {
  const { facts, environment } = ctx;
  const { site } = selection;
  const truth = truthClaimed(assertion);
  if (truth === undefined) return;
  // `disabled={false}` and no `disabled` at all are the same in the DOM. A field without `checked` is not controlled.
  const needs =
    assertion.claim === 'false' && prop !== 'checked'
      ? [{ is: 'loss', what: `It no longer tells \`${prop}={false}\` from no \`${prop}\`.` } as const]
      : [];
  const element = selection.dom('one', 'read')?.needing(...needs);
  if (prop === 'checked') {
    const isToggle = facts.all(
      site,
      (node) => 'checked' in node.props && isInput(node, (type) => type === 'checkbox' || type === 'radio'),
    );
    if (isToggle && !environment.loadsJestEnzyme)
      yield expectInDom(assertion, element?.needing(...fieldNeeds(ctx, selection, prop)), truth, 'toBeChecked');
    return;
  }
  // `toBeDisabled` is content with a disabled fieldset around the element, as `toBeRequired` is with `aria-required`.
  const isInFieldset = facts.some(site, (node, { roots }) =>
    lineOf(node, roots).some(({ name }) => name === 'fieldset'),
  );
  const isControl = facts.all(site, ({ name }) => ['button', 'input', 'select', 'textarea'].includes(name));
  if (prop === 'disabled' && !isInFieldset && isControl && !environment.loadsJestEnzyme)
    yield expectInDom(assertion, element, true, truth ? 'toBeDisabled' : 'toBeEnabled');
  yield expectInDom(assertion, element, truth, 'toHaveAttribute', text(attribute));
}

/** React hands on any string as an attribute. One that is not there now has to be one that the test gave the component. */
function otherAttribute(ctx: RuleContext, { site }: Selection, name: string): DomAttribute | undefined {
  const isGiven = ctx.facts
    .trees(site)
    .every(({ element }) => is(element, 'element') && isString(element.props.fields.get(name)));
  const shows = ctx.facts.all(site, ({ props }) => isString(props[name] as Value) || (isGiven && !(name in props)));
  return shows && name !== 'children' && /^[a-z]+$/.test(name) ? { name, isFlag: false } : undefined;
}

/** The expected value as `toHaveValue` gives it: a number for a number field, and else a string. */
function shownValue(ctx: RuleContext, { site }: Selection, { expected, isNegated }: Assertion): Code | undefined {
  const value = codeOf(ctx, expected);
  const isText = ctx.facts.all(site, (node) => node.name === 'textarea' || isInput(node, (type) => textual.has(type)));
  if (isText && isAlways(ctx, expected, isString)) return value;
  // Other fields drop a value that does not suit them.
  if (isNegated || !ctx.allows('like-markup', site)) return undefined;
  const isNumber = isAlways(ctx, expected, (each) => typeof each === 'number');
  if (ctx.facts.all(site, (node) => isInput(node, (type) => type === 'number')))
    return isNumber ? judged(value) : undefined;
  const hasNoText = ctx.facts.some(
    site,
    (node) => Boolean(node.props.multiple) || isInput(node, (type) => /^(?:number|checkbox|radio)$/.test(type)),
  );
  const written = literalNumber(expected);
  const spelled = written === undefined ? identifier('String').call(value) : text(String(written));
  return hasNoText ? undefined : judged(isNumber ? spelled : isAlways(ctx, expected, isString) ? value : undefined);
}

export const prop: Rule = function* (ctx, selection, assertion, read) {
  const { facts } = ctx;
  const [key] = read.args;
  yield* shownAssertions(ctx, selection, assertion, read);
  const { claim, expected, isNegated } = assertion;
  const name = facts.constant(key) ?? '';
  if (name === 'style') return yield styleAssertion(ctx, selection, assertion);
  const attribute = attributeFor(name) ?? otherAttribute(ctx, selection, name);
  if (!attribute || !holdsHosts(ctx, selection) || facts.renderer(selection.site) === 'render') return;
  if (attribute.isFlag) return yield* flag(ctx, selection, assertion, name, attribute.name);
  const has = (holds: boolean, value?: Code): Code | undefined =>
    expectInDom(assertion, selection.dom('one', 'read'), holds, 'toHaveAttribute', text(attribute.name), value);
  const isField = facts.some(selection.site, ({ name: tag }) => ['input', 'textarea', 'select'].includes(tag));
  if (name === 'value' && isField) {
    const value =
      isEquality(assertion) && !ctx.environment.loadsJestEnzyme ? shownValue(ctx, selection, assertion) : undefined;
    const check = value && expectInDom(assertion, selection.dom('one', 'read'), !isNegated, 'toHaveValue', value);
    return yield check?.needing(...fieldNeeds(ctx, selection, name, expected));
  }
  if (claim === 'defined') {
    const shows = facts.all(
      selection.site,
      ({ props }) => typeof props[name] === 'string' || typeof props[name] === 'number',
    );
    return yield isNegated || shows ? has(!isNegated) : undefined;
  }
  const part =
    claim === 'contain' && !isNegated && isAlways(ctx, expected, isString) ? codeOf(ctx, expected) : undefined;
  if (part && name !== 'className') return yield has(true, identifier('expect').method('stringContaining', part));
  // Where the part is a whole class, asking for that class can only be stricter.
  const word = part && facts.constant(expected);
  if (
    word &&
    facts
      .seen(selection.site)
      .every(({ nodes }) => nodes.length > 0 && nodes.every((node) => allClasses(node).includes(word)))
  )
    return yield expectInDom(assertion, selection.dom('one', 'read'), true, 'toHaveClass', part);
  if (isEquality(assertion) && isAlways(ctx, expected, isString)) return yield has(!isNegated, codeOf(ctx, expected));
  const [first, ...others] = facts.options(expected);
  const number =
    typeof first === 'number' && others.length === 0 && expected?.node.type === 'UnaryExpression' ? first : undefined;
  const printed = isEquality(assertion)
    ? (literalNumber(expected) ?? number)
    : (claim === 'true' || claim === 'false') && name.startsWith('aria-')
      ? claim
      : undefined;
  if (printed !== undefined) return yield has(!isNegated, text(String(printed)));
  const isPrinted = (value: unknown): boolean =>
    typeof value === 'number' || (typeof value === 'boolean' && name.startsWith('aria-'));
  if (isEquality(assertion) && expected && facts.all(selection.site, ({ props }) => isPrinted(props[name])))
    yield has(!isNegated, identifier('String').call(codeOf(ctx, expected)));
};
