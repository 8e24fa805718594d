// Takes jest-dom's matcher for what a test reads from an element by hand.
import type { Node } from '@babel/types';
import type { Edit } from '../emit/edits.js';
import { patternFor } from '../model/text-pattern.js';
import { dottedName, isCall, isMember, memberName, startOf, endOf, withoutCasts } from '../syntax/ast.js';
import { comparesValues, ending, expectationAt, methodCall, truthOf, type Expectation } from './expectation.js';
import { hasNewName, isChanged, type Draft, type Simplification } from './rule.js';

/** An assertion of the conversion's that something holds, with its one expected value. */
function claimAt(node: Node, draft: Draft): [Expectation, expected: Node] | undefined {
  const expectation = draft.hasJestDom ? expectationAt(node) : undefined;
  const [expected, other] = expectation?.call.arguments ?? [];
  if (!expectation || !expected || other || expectation.isNegated) return undefined;
  const isOurs = isChanged(draft, expectation.subject) && draft.source.commentsIn(expectation.call).length === 0;
  return isOurs ? [expectation, expected] : undefined;
}

const onElement = ({ source }: Draft, expectation: Expectation, element: Node, matcher: string): Edit[] => [
  { start: startOf(expectation.subject), end: endOf(expectation.subject), text: source.slice(withoutCasts(element)) },
  ending(expectation, matcher),
];

/** `expect(title.textContent).toBe('Cart')` is `toHaveTextContent(/^Cart$/)`, which also does the work of a `trim()`. */
export const sayText: Simplification = (node, draft) => {
  const [expectation, expected] = claimAt(node, draft) ?? [];
  const trim = expectation?.subject.type === 'CallExpression' ? expectation.subject.callee : undefined;
  const text = isMember(trim) && memberName(trim) === 'trim' ? trim.object : expectation?.subject;
  const content = text && withoutCasts(text);
  if (!expectation || !comparesValues(expectation) || !isMember(content) || memberName(content) !== 'textContent')
    return [];
  const pattern = expected?.type === 'StringLiteral' ? patternFor(expected.value) : undefined;
  return pattern ? onElement(draft, expectation, content.object, `.toHaveTextContent(${pattern})`) : [];
};

/** `expect(total.textContent).toMatch(/12/)` is `toHaveTextContent(/12/)`, where folding the spaces cannot matter. */
export const sayMatchingText: Simplification = (node, draft) => {
  const [expectation, expected] = claimAt(node, draft) ?? [];
  const content = expectation?.matcher === 'toMatch' ? withoutCasts(expectation.subject) : undefined;
  if (!expectation || !expected || !isMember(content) || memberName(content) !== 'textContent') return [];
  const part =
    expected.type === 'RegExpLiteral' ? expected.pattern : expected.type === 'StringLiteral' && expected.value;
  return part && /^[\w,:!'"-]+(?: [\w,:!'"-]+)*$/.test(part)
    ? onElement(draft, expectation, content.object, `.toHaveTextContent(${draft.source.slice(expected)})`)
    : [];
};

/** `expect(link.getAttribute('href')).toBeNull()` is `not.toHaveAttribute('href')`. */
export const sayNoAttribute: Simplification = (node, draft) => {
  const expectation = draft.hasJestDom ? expectationAt(node) : undefined;
  const [element, name] =
    (expectation?.matcher === 'toBeNull' && methodCall(expectation.subject, 'getAttribute')) || [];
  if (!expectation || !element || !name || !isChanged(draft, expectation.subject)) return [];
  const matcher = `${expectation.isNegated ? '' : '.not'}.toHaveAttribute(${draft.source.slice(name)})`;
  return draft.source.commentsIn(expectation.call).length === 0 ? onElement(draft, expectation, element, matcher) : [];
};

/** `expect(field).toBe(document.activeElement)` is `toHaveFocus()`, and so is the other way round. */
export const sayFocus: Simplification = (node, draft) => {
  const expectation = draft.hasJestDom ? expectationAt(node) : undefined;
  const sides = expectation && comparesValues(expectation) ? [expectation.subject, ...expectation.call.arguments] : [];
  const [element, other] = sides.filter((side) => dottedName(side) !== 'document.activeElement');
  if (!expectation || expectation.isNegated || sides.length !== 2 || !element || other) return [];
  const isOurs = hasNewName(draft, element) && draft.source.commentsIn(expectation.call).length === 0;
  const isQuery = isCall(element) && isMember(element.callee) && memberName(element.callee)?.startsWith('getBy');
  return isOurs && isQuery ? onElement(draft, expectation, element, '.toHaveFocus()') : [];
};

const isAttributeName = (name: string): boolean => /^[\w:-]+$/.test(name);

/** The element and the name in `link.getAttribute('href')` or `link.attributes['href'].value`. */
function attributeRead(read: Node): [element: Node, name: string] | undefined {
  const [element, given] = methodCall(read, 'getAttribute') ?? [];
  if (element)
    return given?.type === 'StringLiteral' && isAttributeName(given.value) ? [element, given.value] : undefined;
  const attribute = isMember(read) && memberName(read) === 'value' ? withoutCasts(read.object) : undefined;
  const all = isMember(attribute) ? attribute.object : undefined;
  const name = isMember(attribute) && isMember(all) && memberName(all) === 'attributes' && memberName(attribute);
  return name && isMember(all) && isAttributeName(name) ? [all.object, name] : undefined;
}

/** `expect(tab.classList.contains('on')).toBe(true)` is `toHaveClass('on')`, and `hasAttribute` has its matcher too. */
export const sayPresence: Simplification = (node, draft) => {
  const expectation = draft.hasJestDom ? expectationAt(node) : undefined;
  if (!expectation || !isChanged(draft, expectation.subject) || draft.source.commentsIn(expectation.call).length > 0)
    return [];
  const { subject, matcher, call, isNegated } = expectation;
  const isListed = matcher === 'toContain';
  const [list, name] = isListed ? [subject, call.arguments[0]] : (methodCall(subject, 'contains') ?? []);
  const [element, attribute] = methodCall(subject, 'hasAttribute') ?? [];
  const holds = isListed ? !isNegated : truthOf(expectation);
  const saying = (word: string, given: Node): string => `${holds ? '' : '.not'}.${word}(${draft.source.slice(given)})`;
  if (holds === undefined) return [];
  if (element && attribute && !isListed)
    return onElement(draft, expectation, element, saying('toHaveAttribute', attribute));
  const isOneClass = name?.type === 'StringLiteral' && /^\S+$/.test(name.value);
  return isOneClass && isMember(list) && memberName(list) === 'classList'
    ? onElement(draft, expectation, list.object, saying('toHaveClass', name))
    : [];
};

/** `expect(link.getAttribute('href')).toBe('/')` is `toHaveAttribute('href', '/')`. Classes have a matcher of their own. */
export const sayAttribute: Simplification = (node, draft) => {
  const [expectation, expected] = claimAt(node, draft) ?? [];
  const [element, name] = (expectation && attributeRead(expectation.subject)) ?? [];
  if (!expectation || !expected || !element || name === undefined || name === 'class') return [];
  const given = draft.source.slice(expected);
  // With `undefined` for a value, the matcher would only ask whether the attribute is there.
  const isString = expected.type === 'StringLiteral' || expected.type === 'TemplateLiteral';
  const isPattern = expectation.matcher === 'toMatch' && expected.type === 'RegExpLiteral';
  const value =
    (comparesValues(expectation) && isString && given) ||
    (expectation.matcher === 'toContain' && `expect.stringContaining(${given})`) ||
    (isPattern && `expect.stringMatching(${given})`);
  return value ? onElement(draft, expectation, element, `.toHaveAttribute(${draft.style.string(name)}, ${value})`) : [];
};
