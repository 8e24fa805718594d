import type { Node } from '@babel/types';
import type { Argument, Assertion, Claim, Read, StepId } from '../model/steps.js';
import { dottedName, endOf, isCall, isMember, memberName, withoutCasts, type Call } from '../syntax/ast.js';
import { madeUp, Unsupported, type Builder } from './builder.js';
import { chaiEnzymeMatchers } from './chai-enzyme.js';
import type { Check } from './dialect.js';
import type { Expectation, Word } from './expectation.js';
import { jestEnzymeMatchers } from './jest-enzyme.js';
import { lowerPart, lowerRead, propAt } from './reads.js';
import { lowerWrapper } from './wrappers.js';
import { domNodes } from '../model/tree.js';

/** Jest's matchers, each with its claim and whether that is negated. */
const claims = new Map<string, readonly [Claim, boolean?]>([
  ['toBe', ['equal']],
  ['toEqual', ['deepEqual']],
  ['toStrictEqual', ['deepEqual']],
  ['toBeTrue', ['true']],
  ['toBeFalse', ['false']],
  ['toBeTruthy', ['truthy']],
  ['toBeFalsy', ['truthy', true]],
  ['toBeNull', ['null']],
  ['toBeDefined', ['defined']],
  ['toBeUndefined', ['defined', true]],
  ['toMatchObject', ['subset']],
  ['toContain', ['contain']],
  ['toHaveLength', ['length']],
  ['toBeGreaterThan', ['greater']],
  ['toMatchSnapshot', ['snapshot']],
  ['toMatchInlineSnapshot', ['inlineSnapshot']],
]);

const partClaims = new Map<string, Claim>([
  ['expect.objectContaining', 'entries'],
  ['expect.stringContaining', 'contain'],
]);

type Claimed = Pick<Assertion, 'claim' | 'expected' | 'isNegated'>;

/** What one of Jest's own matchers claims. A comparison with `true`, `null` and their like is a claim of its own. */
function claimOf(builder: Builder, { style, words, isNegated }: Expectation): Claimed {
  const word = style === 'jest' && words.length === 1 + Number(isNegated) ? words.at(-1) : undefined;
  const [claim = 'other', isOpposite = false] = claims.get(word?.name ?? '') ?? [];
  const [expected] = builder.argumentsOf(word?.call);
  const node = claim === 'equal' || claim === 'deepEqual' ? expected?.node : undefined;
  if (node?.type === 'BooleanLiteral') return { claim: node.value ? 'true' : 'false', expected, isNegated };
  const ofPart = claim === 'deepEqual' && isCall(node) ? partClaims.get(dottedName(node.callee) ?? '') : undefined;
  const [part] = ofPart && isCall(node) ? node.arguments : [];
  if (ofPart && part)
    return { claim: ofPart, expected: { node: part, call: node, index: 0, spelled: builder.spell(part) }, isNegated };
  if (node?.type === 'NullLiteral') return { claim: 'null', isNegated };
  if (node?.type === 'Identifier' && node.name === 'undefined') return { claim: 'defined', isNegated: !isNegated };
  return { claim, expected, isNegated: isNegated !== isOpposite };
}

const isSnapshot = ({ claim }: Claimed): boolean => claim === 'snapshot' || claim === 'inlineSnapshot';

function add(builder: Builder, expectation: Expectation, read: Read, claimed: Claimed, keepsFrom?: number): Assertion {
  const { node, style, opening, subject } = expectation;
  return builder.add({ kind: 'assert', node, from: read.id, style, opening, subject, keepsFrom, ...claimed });
}

/** The matcher stays as it is, unless it holds an inline snapshot of what is now another value. */
const asWritten = (builder: Builder, expectation: Expectation, read: Read, claimed: Claimed): Assertion =>
  add(
    builder,
    expectation,
    read,
    claimed,
    read.what === 'snapshot' && claimed.claim === 'inlineSnapshot' ? undefined : endOf(expectation.opening),
  );

const rewritten = (
  builder: Builder,
  expectation: Expectation,
  { read, ...check }: Check,
  keepsFrom?: number,
): Assertion => add(builder, expectation, read, { ...check, isNegated: expectation.isNegated }, keepsFrom);

const givenTheWrapper = ({ node, words }: Expectation): Unsupported =>
  new Unsupported('wrapper-matcher', node, `\`${words.at(-1)?.name}\` is given the wrapper itself.`);

/** Those of Jest's other matchers that take any object. */
const ownMatchers = /^to(?:BeInstanceOf|HaveProperty|ContainEqual)$/;

function onJestWrapper(builder: Builder, expectation: Expectation, from: StepId): Assertion {
  const { node, words } = expectation;
  const claimed = claimOf(builder, expectation);
  const keeping = (what: Read['what']): Assertion =>
    asWritten(builder, expectation, builder.read(node, from, what), claimed);
  if (isSnapshot(claimed)) return keeping('snapshot');
  if (claimed.claim === 'length') return keeping('list');
  // A wrapper is always there, so these hold whatever it matched.
  if (claimed.claim === 'defined' || claimed.claim === 'truthy' || claimed.claim === 'null') return keeping('itself');
  // Jest sees no fields in a wrapper, so `toEqual({})` holds for any. The test means that nothing was rendered.
  const expected = claimed.claim === 'deepEqual' && !claimed.isNegated ? claimed.expected?.node : undefined;
  const isEmpty = builder.facts
    .seen(builder.nodeOf(from))
    .every(({ nodes, partial }) => !partial && domNodes(nodes).length === 0);
  if (expected?.type === 'ObjectExpression' && expected.properties.length === 0 && isEmpty)
    return rewritten(builder, expectation, { read: builder.read(node, from, 'isEmptyRender'), claim: 'true' });
  const word = words.at(-1) as Word;
  const matcher = Object.hasOwn(jestEnzymeMatchers, word.name) ? jestEnzymeMatchers[word.name] : undefined;
  if (!matcher && (claimed.claim !== 'other' || ownMatchers.test(word.name))) throw givenTheWrapper(expectation);
  if (!matcher)
    return asWritten(builder, expectation, builder.read(node, from, 'matched', madeUp(node, word.name)), claimed);
  return rewritten(
    builder,
    expectation,
    matcher({ builder, from, node, args: builder.argumentsOf(word.call), flags: new Set() }),
  );
}

const chaiAliases = new Map([
  ['blank', 'empty'],
  ['include', 'contain'],
]);

function onChaiWrapper(builder: Builder, expectation: Expectation, from: StepId): Assertion {
  const { words, node, isNegated } = expectation;
  const hasChaiEnzyme = builder.environment.hasChaiEnzyme || builder.activities.has('loadsChaiEnzyme');
  if (words.some(({ name }) => name === 'length' || name === 'lengthOf' || (name === 'empty' && !hasChaiEnzyme)))
    return asWritten(builder, expectation, builder.read(node, from, 'list'), { claim: 'other', isNegated });
  // A wrapper is always there, so these hold whatever it matched.
  if (/^(?:(?:to|be|is)\.)*(?:ok|not\.(?:to\.)?be\.(?:null|undefined))$/.test(words.map(({ name }) => name).join('.')))
    return asWritten(builder, expectation, builder.read(node, from, 'itself'), { claim: 'other', isNegated });
  const nameOf = (word: Word): string => chaiAliases.get(word.name) ?? word.name;
  const index = words.findIndex(
    (word) => Object.hasOwn(chaiEnzymeMatchers, nameOf(word)) && (word.call ?? nameOf(word) !== 'contain'),
  );
  const word = words[index];
  const matcher = word && chaiEnzymeMatchers[nameOf(word)];
  if (!word || !matcher) throw givenTheWrapper(expectation);
  const continues = index < words.length - 1;
  const flags = new Set([...words.slice(0, index).map(({ name }) => name), ...(continues ? ['continues'] : [])]);
  const [exactly] = builder.argumentsOf(words.find(({ name }) => name === 'exactly')?.call);
  const args: readonly Argument[] = builder.argumentsOf(word.call);
  const check = matcher({ builder, from, args, flags, exactly, node: word.node });
  if (!continues) return rewritten(builder, expectation, check);
  const passesValueOn = ['attr', 'data', 'prop', 'state'].includes(word.name)
    ? args.length === 1
    : ['text', 'html'].includes(word.name) && args.length === 0;
  if (!passesValueOn || flags.has('not'))
    throw new Unsupported('wrapper-matcher', node, 'The assertion goes on after a matcher of chai-enzyme.');
  return rewritten(builder, expectation, { read: check.read, claim: 'other' }, endOf(word.node));
}

/** The ways to compare what `indexOf` gives, each with whether it holds where the part is found. */
const comparisons = new Map([
  ...['> -1', '>= 0', '!== -1', '!= -1'].map((each) => [each, true] as const),
  ...['=== -1', '== -1', '< 0'].map((each) => [each, false] as const),
]);

const isActiveElement = (node: Node | undefined): boolean =>
  node !== undefined && `.${dottedName(node)}`.endsWith('.document.activeElement');

/** A comparison of a wrapper's element with `document.activeElement`, in either order. */
function onFocus(builder: Builder, expectation: Expectation): Assertion | undefined {
  const { subject, words, style, isNegated } = expectation;
  const { name, call } = words.at(-1) as Word;
  const other = call?.arguments[0];
  const element = isActiveElement(subject) ? other : isActiveElement(other) ? subject : undefined;
  const compares = style === 'jest' && ['toBe', 'toEqual', 'toStrictEqual'].includes(name);
  if (!element || !compares || builder.methodCallAt(withoutCasts(element))?.name !== 'getDOMNode') return undefined;
  const read = lowerRead(builder, withoutCasts(element));
  return read && asWritten(builder, { ...expectation, subject: read.node }, read, { claim: 'focused', isNegated });
}

/** The call in `text.includes(part)` or `text.indexOf(part) > -1`, and whether the condition says that the part is there. */
function searchIn(condition: Node): [search: Call, isFound: boolean] | undefined {
  const search = condition.type === 'BinaryExpression' ? condition.left : condition;
  if (search.type !== 'CallExpression' || !isMember(search.callee) || search.arguments.length !== 1) return undefined;
  const method = memberName(search.callee);
  if (condition.type !== 'BinaryExpression') return method === 'includes' ? [search, true] : undefined;
  const { operator, right } = condition;
  const isNegative = right.type === 'UnaryExpression' && right.operator === '-';
  const bound = isNegative ? right.argument : right;
  const isFound =
    bound.type === 'NumericLiteral' ? comparisons.get(`${operator} ${isNegative ? '-' : ''}${bound.value}`) : undefined;
  return method === 'indexOf' && isFound !== undefined ? [search, isFound] : undefined;
}

/** `expect(wrapper.text().includes('Saved')).toBe(true)` claims what `toContain` does. */
function onSearch(builder: Builder, expectation: Expectation): Assertion | undefined {
  const [search, isFound] = (expectation.style === 'jest' && searchIn(expectation.subject)) || [];
  if (!search || !isMember(search.callee)) return undefined;
  const { claim, isNegated } = claimOf(builder, expectation);
  const whole = withoutCasts(search.callee.object);
  const method = builder.methodCallAt(whole)?.name;
  const isText = method === 'text' || method === 'html' || propAt(builder, whole)?.name === 'className';
  const read = isText && ['true', 'false', 'truthy'].includes(claim) ? lowerRead(builder, whole) : undefined;
  const holds = ((claim !== 'false') !== isNegated) === isFound;
  return (
    read &&
    add(builder, expectation, read, { claim: 'contain', expected: builder.argumentsOf(search)[0], isNegated: !holds })
  );
}

function onValue(builder: Builder, expectation: Expectation): Assertion | undefined {
  const { subject, node } = expectation;
  const claimed = claimOf(builder, expectation);
  const method = builder.methodCallAt(subject);
  const read =
    method?.name === 'debug' && isSnapshot(claimed)
      ? builder.read(node, lowerWrapper(builder, method.object), 'snapshot')
      : (lowerRead(builder, subject) ?? lowerPart(builder, subject));
  return read && asWritten(builder, expectation, read, claimed);
}

/** A matcher of the file's own is converted where it stands, and is given the wrapper as any other function is. */
export const hasOwnMatcher = ({ trace }: Builder, expectation: Expectation | undefined): boolean =>
  trace.ownMatchers.has(`expect.${expectation?.words.at(-1)?.name}`);

/** Lowers an assertion on a wrapper, or on what one gave. Undefined for any other. */
export function lowerAssertion(builder: Builder, expectation: Expectation): Assertion | undefined {
  const { subject, style, words, opening } = expectation;
  if (builder.isWrapper(subject) && hasOwnMatcher(builder, expectation)) return undefined;
  const assertion = builder.isWrapper(subject)
    ? (style === 'jest' ? onJestWrapper : onChaiWrapper)(builder, expectation, lowerWrapper(builder, subject))
    : (onFocus(builder, expectation) ?? onSearch(builder, expectation) ?? onValue(builder, expectation));
  if (!assertion) return undefined;
  for (const message of isCall(opening) ? opening.arguments.slice(1) : []) builder.visit(message);
  for (const { call } of assertion.claim === 'focused' ? [] : words) builder.argumentsOf(call);
  return assertion;
}
