import type { Node } from '@babel/types';
import { dottedName, isMember, memberName, withoutCasts } from '../syntax/ast.js';
import { attributeOf } from '../evidence/roles.js';
import { lineOf } from '../model/tree.js';
import { constantOf, type Argument, type Context } from '../solve/context.js';
import { isStandIn } from '../trace/packages.js';
import { isDatum, optionsOf, type Value } from '../trace/values.js';
import { attributeFor } from './attributes.js';
import { methodCallAt, select } from './chain.js';
import { bare } from './code.js';
import { classElement, listOf, presenceOf, textElement, within } from './readers.js';
import { holdsHosts, propsOf, type Selection } from './selection.js';
import { testsMatch } from './situation.js';
import { followsWait } from './waiting.js';

/** What an assertion says of its subject. */
export interface Claim {
  readonly matcher: string;
  readonly expected?: Argument;
  readonly isNegated: boolean;
}

/** A subject and the matcher after it, with its `.not`. */
export type Assertion = readonly [subject: string, matcher: string];

const isEquality = (matcher: string): boolean => /^to(?:Be|Equal|StrictEqual)$/.test(matcher);

const not = (isNegated: boolean): string => (isNegated ? '.not' : '');

export function allowsJestDom({ environment, source, left, isHelperModule }: Context): boolean {
  // A twin cannot load the matchers, which would replace those of jest-enzyme for the tests that import it.
  if (isHelperModule && !environment.loadsJestDom) return false;
  const hasJestEnzyme = environment.loadsJestEnzyme || source.text.includes('jest-enzyme');
  const isJest = environment.runner === 'jest' || environment.runner === 'vitest' || environment.runner === 'unknown';
  return isJest && (environment.loadsJestDom || !hasJestEnzyme || left.size === 0);
}

/** Whether a claim holds a boolean to be true, or to be false. */
function truthClaimed({ matcher, expected, isNegated }: Claim): boolean | undefined {
  const literal = expected?.node.type === 'BooleanLiteral' && isEquality(matcher) ? expected.node.value : undefined;
  const truth = /^toBeTru(?:thy|e)$/.test(matcher) ? true : /^toBeFals[ye]$/.test(matcher) ? false : literal;
  return truth === undefined ? undefined : truth !== isNegated;
}

function dom(context: Context, element: string | undefined, holds: boolean, matcher: string): Assertion | undefined {
  const isContested = context.environment.loadsJestEnzyme && /^to(?:BeChecked|BeDisabled|HaveValue)\(/.test(matcher);
  if (element === undefined || !allowsJestDom(context) || isContested) return undefined;
  context.usesJestDom = true;
  return [bare(element), `${not(!holds)}.${matcher}`];
}

export function presence(context: Context, selection: Selection, isThere: boolean): Assertion {
  if (selection.view) {
    const container = selection.view.member('container');
    return (
      dom(context, container, true, isThere ? 'toBeInTheDocument()' : 'toBeEmptyDOMElement()') ?? [
        `${container}.${isThere ? 'isConnected' : 'hasChildNodes()'}`,
        `.toBe(${isThere})`,
      ]
    );
  }
  const { code, isList, isDom } = presenceOf(context, selection);
  const claimed = isThere && code.includes('querySelector') ? selection.asClaim?.() : undefined;
  const byQuery = claimed && dom(context, claimed.element, true, claimed.claim);
  if (byQuery) return byQuery;
  if (isList) return [code, `${not(isThere)}.toHaveLength(0)`];
  const isQuery = /\.queryBy\w+\((?:[^()]|\([^()]*\))*\)$/.test(code);
  const waits = isQuery && followsWait(context, selection.site);
  const element =
    isThere && isQuery
      ? (waits ? 'await ' : '') + code.replace(/^(.*)\.queryBy/s, waits ? '$1.findBy' : '$1.getBy')
      : code;
  const isAttached = isDom && (!isThere || !context.source.text.includes('attachTo'));
  return (
    dom(context, isAttached ? element : undefined, isThere, 'toBeInTheDocument()') ?? [
      bare(code),
      `${not(isThere)}.toBeNull()`,
    ]
  );
}

export function count(
  context: Context,
  selection: Selection,
  expected: Pick<Argument, 'text'>,
  isNegated: boolean,
): Assertion {
  const isOne = selection.single || context.facts.atMostOne(selection.site);
  if (expected.text === '0') return presence(context, selection, isNegated);
  if (expected.text === '1' && !isNegated && selection.single) return presence(context, selection, true);
  const list = listOf(context, selection);
  const one = isOne && expected.text === '1' && !isNegated && /\.getAllBy\w+\((?:[^()]|\([^()]*\))*\)$/.test(list);
  return (
    (one ? dom(context, selection.dom('one', 'subject'), true, 'toBeInTheDocument()') : undefined) ?? [
      list,
      `${not(isNegated)}.toHaveLength(${expected.text})`,
    ]
  );
}

const isAlways = (argument: Argument | undefined, test: (value: Value) => boolean): boolean =>
  argument !== undefined && argument.values.length > 0 && argument.values.flatMap(optionsOf).every(test);

const isString = (value: Value): boolean => typeof value === 'string';

export function prop(context: Context, selection: Selection, name: string, claim: Claim): Assertion | undefined {
  const { matcher, expected, isNegated } = claim;
  const attribute = attributeFor(name);
  if (!attribute || !holdsHosts(context, selection) || context.rendererAt(selection.site) === 'render')
    return undefined;
  const assert = (holds: boolean, written: string): Assertion | undefined =>
    dom(context, selection.dom('one', 'read'), holds, written);
  const quoted = context.style.string(attribute.name);
  const truth = truthClaimed(claim);
  const tagIs = (pattern: RegExp): boolean =>
    context.facts.all(selection.site, (node) => pattern.test(`${node.name}:${attributeOf(node, 'type') ?? ''}`));
  if (attribute.isFlag) {
    if (truth === undefined) return undefined;
    if (name === 'checked')
      return tagIs(/^input:(?:checkbox|radio)$/) && context.facts.all(selection.site, ({ props }) => 'checked' in props)
        ? assert(truth, 'toBeChecked()')
        : undefined;
    // jest-dom also counts a disabled fieldset around the element, and `aria-required`.
    const hasOtherCause = context.facts.some(selection.site, (node, { roots }) =>
      name === 'required'
        ? 'aria-required' in node.props
        : lineOf(node, roots).some((above) => above.name === 'fieldset' && 'disabled' in above.props),
    );
    if (name === 'disabled' && !hasOtherCause && tagIs(/^(?:button|input|select|textarea):/))
      return assert(true, truth ? 'toBeDisabled()' : 'toBeEnabled()');
    const isRequired = name === 'required' && truth && !hasOtherCause && tagIs(/^input:text$/);
    return assert(truth, isRequired ? 'toBeRequired()' : `toHaveAttribute(${quoted})`);
  }
  // A field shows what was typed whether or not the component passes it back; only the attribute follows the prop.
  const wasTyped =
    name === 'value' &&
    testsMatch(context, selection.site, new RegExp(`value: ${expected?.text.replace(/\W/g, '\\$&')}`));
  if (wasTyped && !tagIs(/^input:/))
    return [`${propsOf(context, selection)}.value`, `${not(isNegated)}.${matcher}(${expected?.text})`];
  if (name === 'value' && !wasTyped)
    return isEquality(matcher) &&
      expected &&
      isAlways(expected, isString) &&
      tagIs(/^(?:input:(?:text|email|password|search|tel|url)?|textarea:)$/)
      ? assert(!isNegated, `toHaveValue(${expected.text})`)
      : undefined;
  if (/^toBe(?:Und|D)efined$/.test(matcher)) {
    const isDefined = (matcher === 'toBeDefined') !== isNegated;
    const shows = context.facts.all(selection.site, ({ props }) => /^(?:string|number)$/.test(typeof props[name]));
    return !isDefined || shows ? assert(isDefined, `toHaveAttribute(${quoted})`) : undefined;
  }
  if (!isEquality(matcher) || !expected) return undefined;
  if (isAlways(expected, isString)) return assert(!isNegated, `toHaveAttribute(${quoted}, ${expected.text})`);
  const isPrintable =
    expected.node.type === 'NumericLiteral' || (expected.node.type === 'BooleanLiteral' && name.startsWith('aria-'));
  return isPrintable
    ? assert(!isNegated, `toHaveAttribute(${quoted}, ${context.style.string(expected.text)})`)
    : undefined;
}

export function hasClass(
  context: Context,
  selection: Selection,
  name: Argument,
  holds: boolean,
): Assertion | undefined {
  const isOneWord = isAlways(name, (value) =>
    typeof value === 'string' ? /^\S+$/.test(value) : isDatum(value) || isStandIn(value),
  );
  const fits = isOneWord || (holds && isAlways(name, isString));
  return fits && allowsJestDom(context)
    ? dom(context, classElement(context, selection), holds, `toHaveClass(${name.text})`)
    : undefined;
}

function counting(
  context: Context,
  selection: Selection,
  { matcher, expected, isNegated }: Claim,
): Assertion | undefined {
  const truth = truthClaimed({ matcher, isNegated });
  if (truth !== undefined) return presence(context, selection, truth);
  if (matcher === 'toBeGreaterThan' && expected?.text === '0') return presence(context, selection, !isNegated);
  return isEquality(matcher) && expected ? count(context, selection, expected, isNegated) : undefined;
}

const isActiveElement = (node: Node | undefined): boolean =>
  node !== undefined && /(?:^|\.)document\.activeElement$/.test(dottedName(node) ?? '');

/** A comparison of a wrapper's element with `document.activeElement`, in either order. */
function focus(context: Context, subject: Node, { matcher, expected, isNegated }: Claim): Assertion | undefined {
  const element = isActiveElement(subject) ? expected?.node : isActiveElement(expected?.node) ? subject : undefined;
  const givesElement = element && methodCallAt(context, withoutCasts(element))?.name === 'getDOMNode';
  return givesElement && isEquality(matcher)
    ? dom(context, context.writer.text(element), !isNegated, 'toHaveFocus()')
    : undefined;
}

/** The assertion on the DOM that is as strict as one on what a wrapper's method gave. */
export function idiomatic(context: Context, subject: Node, claim: Claim): Assertion | undefined {
  const focused = focus(context, subject, claim);
  if (focused) return focused;
  const object = isMember(subject) ? withoutCasts(subject.object) : undefined;
  const key = isMember(subject) ? memberName(subject) : undefined;
  if (object && key === 'length' && context.isWrapper(object)) return counting(context, select(context, object), claim);
  const method = methodCallAt(context, object ?? subject);
  if (!method || (object && method.name !== 'props')) return undefined;
  const selection = (): Selection => select(context, method.object);
  const [first] = context.argumentsOf(method.call);
  const { matcher, expected, isNegated } = claim;
  const truth = truthClaimed(claim);
  const emptiness = (holds: boolean): Assertion | undefined => {
    const { view, site } = selection();
    return view && !context.facts.hasPortal(site)
      ? dom(context, view.member('container'), holds, 'toBeEmptyDOMElement()')
      : undefined;
  };
  switch (method.name) {
    case 'exists':
      return truth === undefined ? undefined : presence(context, within(context, selection(), first), truth);
    case 'hasClass':
      return truth === undefined || !first ? undefined : hasClass(context, selection(), first, truth);
    case 'isEmptyRender':
      return truth === undefined ? undefined : emptiness(truth);
    case 'html':
    case 'type':
    case 'getElement':
      return matcher === 'toBeNull' || (isEquality(matcher) && expected?.text === 'null')
        ? emptiness(!isNegated)
        : undefined;
    case 'text': {
      const isWord = matcher === 'toContain' && /^\S+$/.test(constantOf(expected) ?? '');
      return isWord && allowsJestDom(context)
        ? dom(context, textElement(context, selection()), !isNegated, `toHaveTextContent(${expected?.text})`)
        : undefined;
    }
    case 'prop':
    case 'props': {
      const name = method.name === 'props' ? key : constantOf(first);
      return name === undefined || !allowsJestDom(context) ? undefined : prop(context, selection(), name, claim);
    }
    default:
      return undefined;
  }
}
