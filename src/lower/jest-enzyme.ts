import { isRepeated } from '../evidence/queries.js';
import type { Argument, Read } from '../model/steps.js';
import { is, isPrimitive } from '../trace/values.js';
import { madeUp, Unsupported } from './builder.js';
import { descendants, equals, holds, read, type MatcherCall, type WrapperMatcher } from './dialect.js';

/** `toHaveProp` and `toHaveState`: a key that has to be there, a key and its value, or an object. */
const entry =
  (one: Read['what'], all: Read['what']): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    if (key && value) return { read: read(call, one, key), claim: 'deepEqual', expected: value };
    const values = key ? call.builder.facts.values(key) : [];
    if (values.every((given) => typeof given === 'string'))
      return { read: read(call, all), claim: 'keys', expected: key };
    if (!values.every((given) => is(given, 'object')))
      throw new Unsupported(
        'wrapper-matcher',
        call.node,
        'The source does not show whether this is a key or an object.',
      );
    const isFlat = values.every((given) => [...given.fields.values()].every(isPrimitive));
    return { read: read(call, all), claim: isFlat ? 'subset' : 'entries', expected: key };
  };

/** `toHaveClassName` takes a class selector as well as a list of names. */
function classNamesOf({ builder: { facts }, node }: MatcherCall, argument: Argument): Argument[] {
  const isList = (text: unknown): boolean => typeof text === 'string' && /[. ]/.test(text);
  const text = isList(argument.spelled) ? argument.spelled : facts.constant(argument);
  if (text === undefined && facts.values(argument).some(isList))
    throw new Unsupported('wrapper-matcher', node, 'The selector of `toHaveClassName` differs from call to call.');
  if (text === undefined || !isList(text)) return [argument];
  return text.split(/[. ]+/).flatMap((name) => (name ? madeUp(argument.node, name) : []));
}

const toHaveClassName: WrapperMatcher = (call) => {
  const { builder, from, args, node } = call;
  const step = builder.steps[from];
  const isSingle = step?.kind === 'lookup' && ['at', 'first', 'last', 'closest', 'parent'].includes(step.method);
  const isAmongOthers = builder.facts.some(
    builder.nodeOf(from),
    (each, { nodes, roots }) => nodes.length > 1 || isRepeated(each, roots),
  );
  if (!args[0]) throw new Unsupported('dynamic-selector', node);
  const names = classNamesOf(call, args[0]);
  const what = !isSingle && isAmongOthers ? 'eachHasClasses' : names.length > 1 ? 'hasClasses' : 'hasClass';
  return { read: read(call, what, ...names), claim: 'true' };
};

/** It minds neither the kind of quotes nor space between tags. */
const toHaveHTML: WrapperMatcher = (call) => {
  const [given] = call.args;
  const html = call.builder.facts.constant(given);
  const printed = html?.replace(/='([^']*)'/g, '="$1"').replace(/>\s+</g, '><');
  const expected = given && printed !== undefined && printed !== html ? madeUp(given.node, printed) : given;
  return { read: read(call, 'html'), claim: 'equal', expected };
};

export const jestEnzymeMatchers: Readonly<Record<string, WrapperMatcher>> = {
  toExist: (call) => descendants(call, undefined),
  toBeEmptyRender: holds('isEmptyRender'),
  toContainReact: holds('contains'),
  toMatchSelector: holds('is'),
  toHaveText: (call) => (call.args.length > 0 ? equals('text') : holds('hasText'))(call),
  toHaveHTML,
  toHaveDisplayName: equals('name'),
  toHaveTagName: equals('name'),
  toHaveProp: entry('prop', 'props'),
  toHaveState: entry('state', 'state'),
  toIncludeText: (call) => ({ read: read(call, 'text'), claim: 'contain', expected: call.args[0] }),
  toHaveRef: (call) => ({ read: read(call, 'ref', ...call.args), claim: 'defined' }),
  toBeDisabled: holds('disabled'),
  toBeChecked: holds('checked'),
  toHaveValue: (call) => ({ read: read(call, 'value'), claim: 'equal', expected: call.args[0] }),
  toContainMatchingElement: (call) => descendants(call, call.args[0]),
  toContainExactlyOneMatchingElement: (call) => descendants(call, call.args[0], madeUp(call.node, 1)),
  toContainMatchingElements: (call) => descendants(call, call.args[1], call.args[0]),
  toHaveClassName,
  toHaveStyle: (call) => {
    const [key, value] = call.args;
    return value
      ? { read: read(call, 'style', key), claim: 'deepEqual', expected: value }
      : { read: read(call, 'style'), claim: 'subset', expected: key };
  },
};
