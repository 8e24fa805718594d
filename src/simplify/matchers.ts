// Takes the matcher that says what an assertion checks, so that a failure shows the value and not just `false`.
import type { Node } from '@babel/types';
import { endOf, isCall, isCast, isMember, memberName, startOf } from '../syntax/ast.js';
import { comparesValues, ending, expectationAt, methodCall, truthOf } from './expectation.js';
import { hasNewName, isChanged, type Draft, type Simplification } from './rule.js';

const orderings: Readonly<Record<string, string>> = {
  '>': 'toBeGreaterThan',
  '>=': 'toBeGreaterThanOrEqual',
  '<': 'toBeLessThan',
  '<=': 'toBeLessThanOrEqual',
};

/** What the DOM gives as a string. Other things have an `includes` or an `indexOf` of their own. */
const isText = (node: Node): boolean =>
  methodCall(node, 'getAttribute') !== undefined ||
  (isMember(node) && /^(?:textContent|(?:inn|out)erHTML)$/.test(memberName(node) ?? ''));

type Claim = readonly [subject: Node, matcher: string, expected: Node, holds: boolean];

function claimOf({ source }: Draft, condition: Node, holds: boolean): Claim | undefined {
  const [pattern, tested] = methodCall(condition, 'test') ?? [];
  if (pattern?.type === 'RegExpLiteral' && tested && isText(tested) && holds) return [tested, 'toMatch', pattern, true];
  const [whole, part] = methodCall(condition, 'includes') ?? [];
  if (whole && part?.type === 'StringLiteral' && isText(whole)) return [whole, 'toContain', part, holds];
  if (condition.type !== 'BinaryExpression') return undefined;
  const { left, operator, right } = condition;
  if (
    operator === '===' &&
    (right.type === 'StringLiteral' ||
      right.type === 'BooleanLiteral' ||
      (right.type === 'NumericLiteral' && isMember(left)))
  )
    return [left, 'toBe', right, holds];
  const [searched, sought] = methodCall(left, 'indexOf') ?? [];
  const isFound = ['> -1', '>= 0', '!== -1'].includes(`${operator} ${source.slice(right)}`);
  if (searched && sought?.type === 'StringLiteral' && isText(searched) && isFound)
    return [searched, 'toContain', sought, holds];
  const isCount = isMember(left) && memberName(left) === 'length' && right.type === 'NumericLiteral';
  return isCount && orderings[operator] ? [left, orderings[operator], right, holds] : undefined;
}

export const sayComparison: Simplification = (node, draft) => {
  const expectation = expectationAt(node);
  const holds = expectation && truthOf(expectation);
  if (!expectation || holds === undefined) return [];
  const { source } = draft;
  const claim = claimOf(draft, expectation.subject, holds);
  if (!claim || !isChanged(draft, expectation.call) || source.commentsIn(expectation.call).length > 0) return [];
  const [subject, matcher, expected, isSo] = claim;
  return [
    { start: startOf(expectation.subject), end: endOf(expectation.subject), text: source.slice(subject) },
    ending(expectation, `${isSo ? '' : '.not'}.${matcher}(${source.slice(expected)})`),
  ];
};

/** `expect(rows.length).toBe(3)` shows the rows when it fails as `toHaveLength`. */
export const sayLength: Simplification = (node, draft) => {
  const expectation = expectationAt(node);
  const [count] = expectation && comparesValues(expectation) ? expectation.call.arguments : [];
  if (!expectation || count?.type !== 'NumericLiteral') return [];
  const { subject, isNegated, call } = expectation;
  const isLength = subject.type === 'MemberExpression' && memberName(subject) === 'length' && !isCast(subject.object);
  if (!isLength || !isChanged(draft, call) || draft.source.commentsIn(call).length > 0) return [];
  return [
    { start: draft.source.outerEnd(subject.object), end: endOf(subject), text: '' },
    ending(expectation, `${isNegated ? '.not' : ''}.toHaveLength(${count.value})`),
  ];
};

const queriedAttributes: Readonly<Record<string, string>> = {
  getByTitle: 'title',
  getByAltText: 'alt',
  getByPlaceholderText: 'placeholder',
};

/** `expect(getByText(label).textContent).toBe(label)` checks only the spaces that the query did not. */
export const dropEcho: Simplification = (node, draft) => {
  const expectation = draft.hasJestDom ? expectationAt(node) : undefined;
  if (!expectation || expectation.isNegated || !comparesValues(expectation)) return [];
  const { subject, call } = expectation;
  const query = isMember(subject) && memberName(subject) === 'textContent' ? subject.object : undefined;
  const isByText = isCall(query) && isMember(query.callee) && memberName(query.callee) === 'getByText';
  const [queried, expected] = [isByText ? query.arguments[0] : undefined, call.arguments[0]];
  if (!query || !queried || !expected || draft.source.slice(queried) !== draft.source.slice(expected)) return [];
  return hasNewName(draft, query)
    ? [{ start: endOf(query), end: endOf(subject), text: '' }, ending(expectation, '.toBeInTheDocument()')]
    : [];
};

/** `expect(getByTitle('Sales')).toHaveAttribute('title', 'Sales')` checks nothing that the query did not. */
export const dropTautology: Simplification = (node, draft) => {
  const expectation = expectationAt(node);
  if (expectation?.matcher !== 'toHaveAttribute' || expectation.isNegated) return [];
  const { subject, call } = expectation;
  const [name, value] = call.arguments;
  const query = Object.keys(queriedAttributes).find(
    (each) => name?.type === 'StringLiteral' && name.value === queriedAttributes[each],
  );
  const [, queried] = (query && methodCall(subject, query)) || [];
  const isSame = queried?.type === 'StringLiteral' && value?.type === 'StringLiteral' && queried.value === value.value;
  return isSame && hasNewName(draft, subject) ? [ending(expectation, '.toBeInTheDocument()')] : [];
};
