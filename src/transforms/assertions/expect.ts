// Writes assertions in the style that the test uses.
import { array, literal, name, replacing, source, type Code } from '../../model/code.js';
import type { Assertion, Claim, Read } from '../../model/steps.js';
import { endOf } from '../../syntax/ast.js';
import { codeOf, literalNumber } from '../expressions.js';
import type { RuleContext } from '../rule-context.js';
import { isEquality } from './rules.js';

/** The assertion's `expect(…)` or `….should`, with another subject. */
export function opening({ opening: node, style, isMadeUp }: Assertion, subject: Code): Code {
  if (isMadeUp) return name('expect').call(subject.bare);
  return style === 'should' || !('arguments' in node) || !node.arguments[0]
    ? subject.dot('should')
    : source(node, [replacing(node.arguments[0], subject.bare)]);
}

/** An assertion with one of Jest's matchers, or of jest-dom's. */
export function expectThat(
  assertion: Assertion,
  subject: Code,
  holds: boolean,
  matcher: string,
  ...args: (Code | undefined)[]
): Code {
  const start = opening(assertion, subject);
  return (holds ? start : start.dot('not')).method(matcher, ...args);
}

export const expectInDom = (
  assertion: Assertion,
  element: Code | undefined,
  holds: boolean,
  matcher: string,
  ...args: (Code | undefined)[]
): Code | undefined =>
  element && expectThat(assertion, element, holds, matcher, ...args).needing({ is: 'feature', name: 'jest-dom' });

const jestMatchers: Partial<Record<Claim, string>> = {
  ...{ equal: 'toBe', deepEqual: 'toEqual', contain: 'toContain', defined: 'toBeDefined', length: 'toHaveLength' },
  ...{ subset: 'toMatchObject', keys: 'toHaveProperty', truthy: 'toBeTruthy', inlineSnapshot: 'toMatchInlineSnapshot' },
};

function withJest(assertion: Assertion, subject: Code, expected: Code | undefined): Code {
  const { claim, isNegated } = assertion;
  if (claim === 'true' || claim === 'false')
    return expectThat(assertion, subject, true, 'toBe', literal((claim === 'true') !== isNegated));
  if (claim === 'entries')
    return expectThat(assertion, subject, !isNegated, 'toEqual', name('expect').method('objectContaining', expected));
  return expectThat(
    assertion,
    subject,
    !isNegated,
    jestMatchers[claim] ?? '',
    claim === 'inlineSnapshot' ? undefined : expected,
  );
}

const chaiWords: Partial<Record<Claim, string>> = {
  ...{ equal: 'equal', deepEqual: 'deep.equal', contain: 'contain', length: 'have.lengthOf' },
  ...{ subset: 'include', entries: 'include', keys: 'include.all.keys' },
};

function withChai(assertion: Assertion, subject: Code, expected: Code | undefined): Code {
  const { claim, isNegated, style } = assertion;
  const say = (value: Code, words: string, negates = false): Code =>
    [...(style === 'chai' ? ['to'] : []), ...(negates ? ['not'] : []), ...words.split('.')].reduce(
      (code, word) => code.dot(word),
      opening(assertion, value),
    );
  if (claim === 'true' || claim === 'false') return say(subject, `be.${(claim === 'true') !== isNegated}`);
  // `should` cannot start from null or undefined.
  if (claim === 'truthy') return say(name('Boolean').call(subject), `be.${!isNegated}`);
  if (claim === 'defined')
    return style === 'should'
      ? say(subject.binary('!==', name('undefined')), `be.${!isNegated}`)
      : say(subject, 'be.undefined', !isNegated);
  const node = assertion.expected?.node;
  const isNullish = node?.type === 'NullLiteral' || (node?.type === 'Identifier' && node.name === 'undefined');
  if (style === 'should' && expected && (claim === 'equal' || claim === 'deepEqual') && (isNegated || isNullish))
    return say(array(subject), 'deep.equal', isNegated).call(array(expected));
  return say(subject, chaiWords[claim] ?? '', isNegated).call(expected);
}

/** The same claim about another subject: with the matcher as it is written, where that still applies. */
export function withSubject(ctx: RuleContext, assertion: Assertion, subject: Code): Code {
  const { node, keepsFrom, style } = assertion;
  if (keepsFrom === undefined)
    return (style === 'jest' ? withJest : withChai)(assertion, subject, codeOf(ctx, assertion.expected));
  const start = endOf(assertion.opening);
  return source(node, [
    replacing(assertion.subject, style === 'should' ? subject : subject.bare),
    ...(keepsFrom > start ? [{ start, end: keepsFrom }] : []),
  ]);
}

/** Another claim about another subject, in the assertion's own style. */
export const withClaim = (assertion: Assertion, subject: Code, claim: Claim, isNegated = false): Code =>
  (assertion.style === 'jest' ? withJest : withChai)({ ...assertion, claim, isNegated }, subject, undefined);

/** Whether an assertion holds a boolean to be true, or to be false. */
export function truthClaimed({ claim, isNegated }: Assertion): boolean | undefined {
  return claim === 'true' || claim === 'truthy' ? !isNegated : claim === 'false' ? isNegated : undefined;
}

/** How many nodes an assertion says that there are, or whether there are any. */
export function countClaimed(assertion: Assertion, { what }: Read): number | boolean | undefined {
  const { claim, expected, isNegated } = assertion;
  if (what === 'exists') return truthClaimed(assertion);
  const counts = what === 'list' ? claim === 'length' : what === 'length' && isEquality(assertion);
  if (what === 'length' && claim === 'truthy') return !isNegated;
  return counts && !isNegated ? literalNumber(expected) : undefined;
}

export const expectEmpty = (assertion: Assertion, container: Code | undefined, holds: boolean): Code | undefined =>
  expectInDom(assertion, container, holds, 'toBeEmptyDOMElement')?.needing({ is: 'feature', name: 'empty-element' });
