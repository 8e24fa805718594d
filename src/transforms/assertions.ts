import type { Node } from '@babel/types';
import { endOf, isCall, withoutCasts } from '../syntax/ast.js';
import type { Argument, Context } from '../solve/context.js';
import { Objection } from '../solve/objection.js';
import { chaiEnzymeMatchers } from './chai-enzyme.js';
import { methodCallAt, select } from './chain.js';
import { unwrapped } from './code.js';
import type { Expectation, Word } from './expectation.js';
import { count, hasClass, idiomatic, presence, type Assertion } from './jest-dom.js';
import { holdsSeveral, jestEnzymeMatchers } from './jest-enzyme.js';
import { spell } from './matcher.js';
import { listOf, within } from './readers.js';
import type { Selection } from './selection.js';
import { snapshotValue } from './snapshots.js';
import { type Check } from './wrapper-matchers.js';

const argumentsOf = (context: Context, word: Word | undefined): Argument[] =>
  word?.call ? context.argumentsOf(word.call) : [];

/** The assertion's opening with another subject. */
function opening(context: Context, { dialect, opening: node }: Expectation, subject: string): string {
  if (dialect === 'should' || !isCall(node)) return `${subject}.should`;
  const rest = node.arguments.slice(1).map((argument) => `, ${context.writer.text(argument)}`);
  return `${context.source.slice(node.callee)}(${unwrapped(subject).replace(/!$/, '')}${rest.join('')})`;
}

const written = (context: Context, expectation: Expectation, [subject, matcher]: Assertion): string =>
  opening(context, expectation, subject) + matcher;

/** The assertion with another subject, and all else as it is. */
const withSubject = (context: Context, expectation: Expectation, subject: string): string =>
  opening(context, expectation, subject) + context.writer.inner(expectation.node, endOf(expectation.opening));

function jestCheck({ subject, test, expected }: Check, isNegated: boolean): Assertion {
  if (test === 'true') return [subject, `.toBe(${!isNegated})`];
  const start = isNegated ? '.not' : '';
  if (test === 'entries') return [subject, `${start}.toEqual(expect.objectContaining(${expected}))`];
  const names = {
    equal: 'toBe',
    deepEqual: 'toEqual',
    contain: 'toContain',
    defined: 'toBeDefined',
    length: 'toHaveLength',
    subset: 'toMatchObject',
    keys: 'toHaveProperty',
  };
  return [subject, `${start}.${names[test]}(${expected ?? ''})`];
}

function chaiCheck({ subject, test, expected }: Check, { isNegated, dialect }: Expectation): Assertion {
  const start = (dialect === 'chai' ? '.to' : '') + (isNegated ? '.not' : '');
  const truth = (code: string): Assertion => [code, `${dialect === 'chai' ? '.to' : ''}.be.${!isNegated}`];
  // `should` cannot start from null or undefined.
  if (test === 'true') return truth(subject);
  if (test === 'defined')
    return dialect === 'should'
      ? truth(`(${subject} !== undefined)`)
      : [subject, `${isNegated ? '.to' : '.to.not'}.be.undefined`];
  if (dialect === 'should' && test.endsWith('qual') && (isNegated || /^(?:null|undefined)$/.test(expected ?? ''))) {
    return [`[${subject}]`, `${start}.deep.equal([${expected}])`];
  }
  const names = {
    equal: 'equal',
    deepEqual: 'deep.equal',
    contain: 'contain',
    length: 'have.lengthOf',
    subset: 'include',
    entries: 'include',
    keys: 'include.all.keys',
  };
  return [subject, `${start}.${names[test]}(${expected})`];
}

function snapshot(context: Context, expectation: Expectation, word: Word, selection: Selection): string {
  const subject = snapshotValue(context, selection, expectation.node);
  return word.name.includes('Inline')
    ? written(context, expectation, [subject, `.${word.name}()`])
    : withSubject(context, expectation, subject);
}

const isSnapshot = (word: Word | undefined): word is Word => /^toMatch(?:Inline)?Snapshot$/.test(word?.name ?? '');

const isSelector = (context: Context, { node, values }: Argument): boolean =>
  [spell(context, node), ...values].some((value) => typeof value === 'string' && value.includes('.'));

function onJestWrapper(context: Context, expectation: Expectation, selection: Selection): string {
  const { words, isNegated } = expectation;
  const word = words.at(-1);
  const name = word?.name ?? '';
  const args = argumentsOf(context, word);
  const [first] = args;
  if (isSnapshot(word)) return snapshot(context, expectation, word, selection);
  if (name === 'toHaveLength' && first)
    return written(context, expectation, count(context, selection, first, isNegated));
  if (name === 'toExist') return written(context, expectation, presence(context, selection, !isNegated));
  if (name === 'toContainMatchingElement')
    return written(context, expectation, presence(context, within(context, selection, first), !isNegated));
  const byClass =
    name === 'toHaveClassName' && first && !isSelector(context, first) && !holdsSeveral(context, selection)
      ? hasClass(context, selection, first, !isNegated)
      : undefined;
  if (byClass) return written(context, expectation, byClass);
  // A wrapper is always there, so these hold whatever it matched. So does a list.
  if (
    /^toBe(?:Defined|Truthy|Undefined|Null|Falsy)$/.test(name) ||
    (/^to(?:Be|Equal)$/.test(name) && /^(?:null|undefined)$/.test(first?.text ?? ''))
  ) {
    return withSubject(context, expectation, selection.view?.member('container') ?? listOf(context, selection));
  }
  const matcher = Object.hasOwn(jestEnzymeMatchers, name) ? jestEnzymeMatchers[name] : undefined;
  if (!matcher) throw new Objection('wrapper-matcher', expectation.node, `\`${name}\` is given the wrapper itself.`);
  return written(
    context,
    expectation,
    jestCheck(matcher({ context, selection, args, flags: new Set(), site: expectation.node }), isNegated),
  );
}

function onChaiWrapper(context: Context, expectation: Expectation, selection: Selection): string {
  const { words, node } = expectation;
  const hasChaiEnzyme = context.environment.hasChaiEnzyme || context.source.text.includes('chai-enzyme');
  if (words.some(({ name }) => name === 'length' || name === 'lengthOf' || (name === 'empty' && !hasChaiEnzyme)))
    return withSubject(context, expectation, listOf(context, selection));
  const aliases: Record<string, string> = { blank: 'empty', include: 'contain' };
  const isMatcher = ({ name, call }: Word): boolean =>
    Object.hasOwn(chaiEnzymeMatchers, aliases[name] ?? name) &&
    (call !== undefined || !/^(?:contain|include)$/.test(name));
  const index = words.findIndex(isMatcher);
  const word = words[index];
  const matcher = word && chaiEnzymeMatchers[aliases[word.name] ?? word.name];
  if (!word || !matcher)
    throw new Objection('wrapper-matcher', node, `\`${words.at(-1)?.name}\` is given the wrapper itself.`);
  const continues = index < words.length - 1;
  const flags = new Set([...words.slice(0, index).map(({ name }) => name), ...(continues ? ['continues'] : [])]);
  const exactly = argumentsOf(
    context,
    words.find(({ name }) => name === 'exactly'),
  )[0]?.text;
  const args = argumentsOf(context, word);
  const check = matcher({ context, selection, args, flags, exactly, site: word.node });
  if (!continues) return written(context, expectation, chaiCheck(check, expectation));
  const passesValueOn = /^(?:attr|data|prop|state)$/.test(word.name)
    ? args.length === 1
    : /^(?:text|html)$/.test(word.name) && args.length === 0;
  if (!passesValueOn || flags.has('not'))
    throw new Objection('wrapper-matcher', node, 'The assertion goes on after a matcher of chai-enzyme.');
  return opening(context, expectation, check.subject) + context.writer.inner(node, endOf(word.node));
}

/** The wrapper that a call of enzyme-to-json is given. */
export function serializedAt(context: Context, node: Node): Node | undefined {
  const isSerializer = isCall(node) && context.trace.invocations.get(node)?.[0]?.name === 'toJson';
  const argument = isSerializer && node.arguments[0] ? withoutCasts(node.arguments[0]) : undefined;
  return argument && context.isWrapper(argument) ? argument : undefined;
}

/** Lowers an assertion on a wrapper, or on what one gave. Undefined where only its subject has to change. */
export function assertion(context: Context, expectation: Expectation): string | undefined {
  const { subject, dialect, words, isNegated } = expectation;
  if (context.isWrapper(subject))
    return (dialect === 'jest' ? onJestWrapper : onChaiWrapper)(context, expectation, select(context, subject));
  const word = words.at(-1);
  if (dialect !== 'jest' || !word || words.length > 1 + Number(isNegated)) return undefined;
  const method = methodCallAt(context, subject);
  const printed = serializedAt(context, subject) ?? (method?.name === 'debug' ? method.object : undefined);
  if (printed && isSnapshot(word)) return snapshot(context, expectation, word, select(context, printed));
  const better = idiomatic(context, subject, {
    matcher: word.name,
    expected: argumentsOf(context, word)[0],
    isNegated,
  });
  return better && written(context, expectation, better);
}
