import type { Node } from '@babel/types';
import { callOn, isCall, isMember, memberName, memberOn, parentOf, withCasts, type Call } from '../syntax/ast.js';

/** One word of an assertion, such as `not` or `equal(1)`. */
export interface Word {
  readonly name: string;
  readonly call?: Call;
  /** The assertion up to and with this word. */
  readonly node: Node;
}

/** An assertion in the style of `expect(x).…` or `x.should.…`. */
export interface Expectation {
  readonly style: 'jest' | 'chai' | 'should';
  readonly subject: Node;
  /** The `expect(x)` call or the `x.should`. */
  readonly opening: Node;
  readonly words: readonly Word[];
  readonly isNegated: boolean;
  /** The whole assertion. */
  readonly node: Node;
}

function wordsAfter(node: Node): Word[] {
  const member = memberOn(node);
  const name = member && memberName(member);
  if (!member || name === undefined) return [];
  const call = callOn(member);
  return [{ name, call, node: call ?? member }, ...wordsAfter(call ?? member)];
}

const isExpect = (node: Node): boolean =>
  node.type === 'Identifier'
    ? node.name === 'expect'
    : node.type === 'MemberExpression' && memberName(node) === 'expect';

/** The assertion that has this expression as its subject. */
export function expectationOn(subject: Node): Expectation | undefined {
  const outer = withCasts(subject);
  const parent = parentOf(outer);
  const should = memberOn(subject);
  const isExpected = isCall(parent) && parent.arguments[0] === outer && isExpect(parent.callee);
  const opening = isExpected ? parent : should && memberName(should) === 'should' ? should : undefined;
  const words = opening ? wordsAfter(opening) : [];
  const last = words.at(-1);
  if (!opening || !last) return undefined;
  const style = !isExpected ? 'should' : words.some(({ name }) => /^to[A-Z]/.test(name)) ? 'jest' : 'chai';
  return { style, subject, opening, words, isNegated: words.some(({ name }) => name === 'not'), node: last.node };
}

function withMembers(node: Node): Node[] {
  const member = memberOn(node);
  return [node, ...(member ? withMembers(member) : [])];
}

/** What a method of a value gives, and a comparison of that. */
function searchesOf(value: Node): (Node | undefined)[] {
  const member = memberOn(withCasts(value));
  const call = member && callOn(member);
  return call ? [call, parentOf(call)] : [];
}

/** The assertions that are about a wrapper, or about what one method or property of it gives. */
export function expectationsFrom(site: Node): Expectation[] {
  const member = memberOn(site);
  const call = member && callOn(member);
  const around = parentOf(withCasts(site));
  // In `expect(document.activeElement).toBe(wrapper.getDOMNode())` it is the expected value.
  const matcher = call && parentOf(call);
  let opening: Node | undefined = isCall(matcher) && matcher.callee !== call ? matcher.callee : undefined;
  while (isMember(opening)) opening = opening.object;
  const other = isCall(opening) ? opening.arguments[0] : undefined;
  const values = call ? withMembers(call) : [];
  const subjects = [site, member, ...values, ...values.flatMap(searchesOf), isCall(around) ? around : undefined, other];
  return subjects.flatMap((subject) => (subject && expectationOn(subject)) ?? []);
}
