import type { Node } from '@babel/types';
import { callOn, isCall, memberName, memberOn, parentOf, withCasts, type Call } from '../syntax/ast.js';

/** One word of an assertion, such as `not` or `equal(1)`. */
export interface Word {
  readonly name: string;
  readonly call?: Call;
  /** The assertion up to and with this word. */
  readonly node: Node;
}

/** An assertion in the style of `expect(x).…` or `x.should.…`. */
export interface Expectation {
  readonly dialect: 'jest' | 'chai' | 'should';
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
  const dialect = !isExpected ? 'should' : words.some(({ name }) => /^to[A-Z]/.test(name)) ? 'jest' : 'chai';
  return { dialect, subject, opening, words, isNegated: words.some(({ name }) => name === 'not'), node: last.node };
}
