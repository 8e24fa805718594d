import type { Node } from '@babel/types';
import type { Edit } from '../emit/edits.js';
import { callOn, dottedName, endOf, isMember, memberName, memberOn, type Call } from '../syntax/ast.js';

/** `expect(subject).not.matcher(…)`, in parts. */
export interface Expectation {
  readonly subject: Node;
  readonly opening: Call;
  readonly isNegated: boolean;
  readonly matcher: string;
  readonly call: Call;
}

export function expectationAt(opening: Node): Expectation | undefined {
  if (opening.type !== 'CallExpression' || dottedName(opening.callee) !== 'expect') return undefined;
  const [[subject, other], first] = [opening.arguments, memberOn(opening)];
  const isNegated = first !== undefined && memberName(first) === 'not';
  const last = first && isNegated ? memberOn(first) : first;
  const call = last && callOn(last);
  return subject && !other && last && call
    ? { subject, opening, isNegated, matcher: memberName(last) ?? '', call }
    : undefined;
}

export const comparesValues = ({ matcher }: Expectation): boolean => /^to(?:Be|Equal|StrictEqual)$/.test(matcher);

/** What an assertion holds a boolean to be. */
export function truthOf(expectation: Expectation): boolean | undefined {
  const { matcher, call, isNegated } = expectation;
  const [expected] = call.arguments;
  if (matcher === 'toBeTruthy' || matcher === 'toBeFalsy') return (matcher === 'toBeTruthy') !== isNegated;
  return comparesValues(expectation) && expected?.type === 'BooleanLiteral' ? expected.value !== isNegated : undefined;
}

/** Replaces all that follows `expect(…)`. */
export const ending = ({ opening, call }: Expectation, text: string): Edit => ({
  start: endOf(opening),
  end: endOf(call),
  text,
});

/** The parts of a call of the method of this name with one argument. */
export const methodCall = (node: Node, name: string): [receiver: Node, argument: Node] | undefined =>
  node.type === 'CallExpression' &&
  isMember(node.callee) &&
  memberName(node.callee) === name &&
  node.arguments[0] &&
  !node.arguments[1]
    ? [node.callee.object, node.arguments[0]]
    : undefined;
