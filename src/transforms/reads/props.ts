import { emptyObject, helper, name, object, replacing, source, template, text, type Code } from '../../model/code.js';
import type { Detail, Need } from '../../model/needs.js';
import type { Argument, Assertion, Read } from '../../model/steps.js';
import { propOf, type TreeNode } from '../../model/tree.js';
import { dottedName, isCall, keyName, parentOf, startOf, withCasts } from '../../syntax/ast.js';
import { attributeFor } from './attributes.js';
import { cast, codeOf, keyed, literalText, nonNull, quote } from '../expressions.js';
import { judged } from '../lookups/locate.js';
import { anyTest, stepsAround, type RuleContext } from '../rule-context.js';
import { elementOf, holdsHosts, targetOf, type Selection } from '../lookups/selection.js';
import { propsOf } from './props-of.js';
import { readMockEvent } from '../events/mock-event.js';
import { eventOf } from '../events/simulated-event.js';
import { shownClassElement, shownValue } from './child-props.js';
import { styleValue } from '../assertions/style.js';
import { detailOf, lettingGo } from '../assertions/details.js';

/** The element whose classes are a selection's `className`. */
export function classElement(ctx: RuleContext, selection: Selection): Code | undefined {
  const isComponent = ctx.facts.renderer(selection.site) === 'mount' && !holdsHosts(ctx, selection);
  return isComponent ? shownClassElement(ctx, selection) : selection.dom('one', 'read');
}

export function hasClass(ctx: RuleContext, selection: Selection, className: Argument): Code {
  const element = classElement(ctx, selection);
  const written = codeOf(ctx, className);
  if (className.node.type === 'RegExpLiteral')
    return written.method('test', (element ?? propsOf(ctx, selection)).dot('className'));
  if (!element)
    return helper('hasClass', 'It reads the `className` of a component.').call(
      targetOf(ctx, selection, 'read'),
      written,
    );
  const hasSpaces = ctx.facts.values(className).some((value) => typeof value === 'string' && value.includes(' '));
  return hasSpaces
    ? template([' ', ' '], [element.dot('classList')]).method('includes', quote(ctx, ` ${className.spelled} `))
    : element.dot('classList').method('contains', written);
}

/** That the fields of a wrapper are controlled, as details. The way to a field is that which Enzyme saw. */
function controlOf({ facts }: RuleContext, { site }: Selection, prop: string): Detail[] {
  const recorded = facts.visits(site).flatMap((visit) => facts.knowledge.recorded(site, visit));
  return recorded.flatMap(({ nodes, roots }) => nodes.map((node) => detailOf(node, roots, prop)));
}

/**
 * What reading `value` or `checked` from a field needs. The field shows the same whether the component controls it or
 * only gave a default, unless the test changed the props, or typed something other than what it expects.
 */
export function fieldNeeds(ctx: RuleContext, selection: Selection, prop: string, expected?: Argument): Need[] {
  const { facts } = ctx;
  const actions = stepsAround(ctx, selection.site).filter((step) => step.kind === 'act');
  const changes = actions.filter((action) => eventOf(ctx, action) === 'change');
  const typed = changes.flatMap(
    ({ args }) => readMockEvent(ctx, 'change', args[1])?.target.get('value')?.values ?? [undefined],
  );
  const wanted = facts.constant(expected);
  const undoesTyping =
    prop === 'value' &&
    wanted !== undefined &&
    changes.length === 1 &&
    typed.every((value) => typeof value === 'string' && value !== wanted);
  const followsProps =
    wanted !== '' &&
    actions.some(({ method }) => method === 'setProps') &&
    actions.every(({ method }) => method === 'setProps' || method === 'update');
  const isAfter = actions.some(({ node }) => startOf(node) < startOf(selection.site));
  return (undoesTyping || followsProps) && isAfter
    ? []
    : lettingGo(ctx, `It no longer checks that the component controls \`${prop}\`.`, controlOf(ctx, selection, prop));
}

/** Whether a value may meet a check that tells `undefined` from what the DOM gives for a prop that is not there. */
function mayAskIfDefined(ctx: RuleContext, read: Read, assertion: Assertion | undefined): boolean {
  if (assertion && assertion.claim !== 'other') return assertion.claim === 'defined' || assertion.claim === 'null';
  const call = assertion ? undefined : parentOf(withCasts(read.node));
  const isCompared =
    isCall(call) &&
    dottedName(call.callee)?.startsWith('assert.') &&
    call.arguments.every((each) => dottedName(each) !== 'undefined');
  const isGivenAway = isCall(call) && !isCompared;
  return isGivenAway || anyTest(ctx, read.node, 'asksIfDefined');
}

/** A prop of a DOM element, read from the DOM where the facts show that it is the same there. */
function propInDom(ctx: RuleContext, selection: Selection, prop: string): Code | undefined {
  const attribute = attributeFor(prop);
  if (!holdsHosts(ctx, selection)) return undefined;
  const isText = ({ props: { children } }: TreeNode): boolean => typeof children === 'string' && children !== '';
  if (prop === 'children' && ctx.facts.some(selection.site, isText) && ctx.facts.all(selection.site, isText))
    return [selection.dom('one', 'text')].map((element) => element && nonNull(ctx, element.dot('textContent')))[0];
  if (!attribute) return undefined;
  // What is empty or missing would be read as 0 too.
  const isNumber = (node: TreeNode): boolean => typeof propOf(node, prop) === 'number' && propOf(node, prop) !== 0;
  if (prop !== 'value' && ctx.allows('like-markup', selection.site) && ctx.facts.all(selection.site, isNumber)) {
    const shown = selection.dom('one', 'read')?.method('getAttribute', text(attribute.name));
    return shown && judged(name('Number').call(shown));
  }
  // A flag that is false and one that is missing are the same in the DOM, and so are an empty value and none.
  const shows = (value: unknown): boolean =>
    attribute.isFlag ? value === true : typeof value === 'string' && (value !== '' || prop !== 'value');
  const element = ctx.facts.all(selection.site, (node) => shows(propOf(node, prop)))
    ? selection.dom('one', 'read')
    : undefined;
  if (!element || (!attribute.isFlag && prop !== 'value')) return element?.method('getAttribute', text(attribute.name));
  const needs = prop === 'value' || prop === 'checked' ? fieldNeeds(ctx, selection, prop) : [];
  return cast(ctx, element, 'HTMLInputElement')
    .dot(prop)
    .needing(...needs);
}

const nativeProperties = new Set(['tagName', 'nodeName', 'checked', 'disabled', 'innerHTML', 'outerHTML']);

export function* propValues(
  ctx: RuleContext,
  selection: Selection,
  read: Read,
  assertion?: Assertion,
): Iterable<Code | undefined> {
  const [key] = read.args;
  if (ctx.facts.renderer(selection.site) === 'render') {
    const element = elementOf(ctx, selection, 'read');
    const isNative = nativeProperties.has(ctx.facts.constant(key) ?? '');
    return yield isNative ? keyed(ctx, element, key) : element.method('getAttribute', codeOf(ctx, key));
  }
  const prop = literalText(key);
  if (prop !== undefined && !mayAskIfDefined(ctx, read, assertion))
    yield propInDom(ctx, selection, prop) ?? shownValue(ctx, selection, read);
  yield ownProp(ctx, selection, read);
}

/** A value inside a prop. */
export function* partValues(
  ctx: RuleContext,
  selection: Selection,
  read: Read,
  assertion?: Assertion,
): Iterable<Code | undefined> {
  if (!mayAskIfDefined(ctx, read, assertion))
    yield styleValue(ctx, selection, read, assertion) ?? shownValue(ctx, selection, read);
  yield source(read.node, [replacing((read.args[0] as Argument).node, ownProp(ctx, selection, read))]);
}

function ownProp(ctx: RuleContext, selection: Selection, read: Read): Code {
  const [key] = read.args;
  const prop = literalText(key);
  const owner = holdsHosts(ctx, selection)
    ? prop === 'value' || prop === 'checked'
      ? 'the DOM shows the same where the field is not controlled'
      : 'an attribute is not sure to have the same value'
    : ctx.isChecked(read.node)
      ? 'the DOM was not seen to show all of it'
      : 'only the judges of `--verify` find out how that shows';
  const why = prop && `It reads the prop \`${prop}\`, and ${owner}.`;
  const details =
    (prop === 'value' || prop === 'checked') && holdsHosts(ctx, selection) ? controlOf(ctx, selection, prop) : [];
  return keyed(ctx, propsOf(ctx, selection, why, prop ?? ''), key).needing({ is: 'keeps', details });
}

/** For `const { title } = wrapper.props()`: an object of just those props, where the DOM shows each. */
export function pickedProps(ctx: RuleContext, selection: Selection, read: Read): Code | undefined {
  const declarator = parentOf(withCasts(read.node));
  const pattern = declarator?.type === 'VariableDeclarator' ? declarator.id : undefined;
  if (pattern?.type !== 'ObjectPattern' || mayAskIfDefined(ctx, read, undefined)) return undefined;
  const entries = pattern.properties.map(keyName).map((key = '') => {
    const value = propInDom(ctx, selection, key);
    return [key, value?.node.type === 'CallExpression' ? nonNull(ctx, value) : value] as const;
  });
  return entries.every(([, value]) => value) ? object(Object.fromEntries(entries)) : undefined;
}

/** Enzyme hands out a copy of a mounted node's props, which a test may write to. React's own are frozen. */
export function allProps(ctx: RuleContext, selection: Selection, { node }: Read): Code {
  const member = parentOf(withCasts(node));
  const assignment = member && parentOf(member);
  const isWritten = assignment?.type === 'AssignmentExpression' && assignment.left === member;
  const props = propsOf(ctx, selection, 'It reads all the props.', '');
  return isWritten ? name('Object').method('assign', emptyObject, props) : props;
}
