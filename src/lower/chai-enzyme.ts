import type { Read } from '../model/steps.js';
import { is } from '../trace/values.js';
import { madeUp, Unsupported } from './builder.js';
import { descendants, equals, holds, read, type MatcherCall, type WrapperMatcher } from './dialect.js';

const rendererOf = ({ builder, from }: MatcherCall): string => builder.facts.renderer(builder.nodeOf(from));

/** `prop` and `state` compare by identity. */
const entry =
  (what: Read['what']): WrapperMatcher =>
  (call) => ({
    read: read(call, what, call.args[0]),
    claim: call.args[1] ? 'equal' : 'defined',
    expected: call.args[1],
  });

const attribute =
  (prefix: string): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    const name =
      key && prefix !== '' ? madeUp(key.node, prefix + (call.builder.facts.constant(key) ?? key.spelled)) : key;
    if (!value && !call.flags.has('continues')) return { read: read(call, 'markupHasAttribute', name), claim: 'true' };
    // Cheerio's `data` reads numbers and booleans out of the attribute.
    const node = value?.node;
    const isParsed = prefix !== '' && (node?.type === 'NumericLiteral' || node?.type === 'BooleanLiteral');
    return {
      read: read(call, 'markupAttribute', name),
      claim: 'equal',
      expected: isParsed ? madeUp(node, `${node.value}`) : value,
    };
  };

const property =
  (name: string): WrapperMatcher =>
  (call) =>
    equals('markupProperty', madeUp(call.node, name))(call);

export const chaiEnzymeMatchers: Readonly<Record<string, WrapperMatcher>> = {
  exist: (call) => descendants(call, call.args[0]),
  present: (call) => descendants(call, call.args[0]),
  match: holds('is'),
  contain: holds('contains'),
  containMatchingElement: holds('containsMatchingElement'),
  text: equals('text'),
  html: (call) => {
    if (rendererOf(call) === 'shallow')
      throw new Unsupported('debug', call.node, 'Under `shallow`, `html` compares `debug()`.');
    return equals(rendererOf(call) === 'render' ? 'toString' : 'html')(call);
  },
  type: equals('type'),
  prop: entry('prop'),
  state: entry('state'),
  props: (call) => {
    const [expected] = call.args;
    const isList = expected && call.builder.facts.values(expected).every((value) => is(value, 'array'));
    return { read: read(call, 'props'), claim: isList ? 'keys' : 'entries', expected };
  },
  attr: attribute(''),
  data: attribute('data-'),
  tagName: property('localName'),
  value: property('value'),
  selected: property('selected'),
  checked: holds('markupChecked'),
  disabled: (call) => ({ read: read(call, 'markupFlag', madeUp(call.node, 'disabled')), claim: 'true' }),
  ref: (call) => ({ read: read(call, 'ref', ...call.args), claim: 'defined' }),
  descendants: (call) => descendants(call, call.args[0], call.exactly),
  id: equals('id'),
  className: (call) => holds(rendererOf(call) === 'shallow' ? 'hasClass' : 'classList')(call),
  style: (call) => {
    const [key, expected] = call.args;
    return { read: read(call, 'markupStyle', key), claim: expected ? 'equal' : 'truthy', expected };
  },
  empty: (call) =>
    rendererOf(call) === 'render'
      ? { read: read(call, 'hasChildElements'), claim: 'false' }
      : { read: read(call, 'children'), claim: 'length', expected: madeUp(call.node, 0) },
};
