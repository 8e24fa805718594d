import { library } from '../emit/marks.js';
import { constantOf } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { is } from '../trace/values.js';
import { asArray } from './code.js';
import { keyed, listOf, readers } from './readers.js';
import { elementOf, holdsHosts, nodesOf } from './selection.js';
import {
  descendants,
  equals,
  holds,
  ownProp,
  read,
  type MatcherCall,
  type WrapperMatcher,
} from './wrapper-matchers.js';

/** `prop` and `state` compare by identity. */
const chaiEntry =
  (one: string, all: string): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    if (key && value) return { subject: read(call, one, key), test: 'equal', expected: value.text };
    return { subject: keyed(call.context, read(call, all), key), test: 'defined' };
  };

/** chai-enzyme reads these from a shallow tree's full markup, which only a DOM element at the top shares with ours. */
function markupElement({ context, selection }: MatcherCall): string {
  if (context.rendererAt(selection.site) !== 'shallow')
    return readers.getDOMNode?.(context, selection, [], selection.site) ?? '';
  if (holdsHosts(context, selection)) return elementOf(context, selection, 'read');
  context.demand(selection.site, levels.nodes);
  return `${library('render')}(${nodesOf(context, selection, 'one')}.jsx).container.firstChild`;
}

const attribute =
  (prefix: string): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    const name =
      prefix === ''
        ? key?.text
        : constantOf(key) === undefined
          ? `\`${prefix}\${${key?.text}}\``
          : call.context.style.string(prefix + constantOf(key));
    if (!value && !call.flags.has('continues'))
      return { subject: `${markupElement(call)}.hasAttribute(${name})`, test: 'true' };
    // Cheerio's `data` reads numbers and booleans out of the attribute.
    const isParsed = prefix !== '' && /^(?:Numeric|Boolean)Literal$/.test(value?.node.type ?? '');
    const expected = value && (isParsed ? call.context.style.string(value.text) : value.text);
    return { subject: `${markupElement(call)}.getAttribute(${name})`, test: 'equal', expected };
  };

const ofMarkup =
  (write: (element: string) => string): WrapperMatcher =>
  (call) => ({
    subject: write(markupElement(call)),
    test: call.args[0] ? 'equal' : 'true',
    expected: call.args[0]?.text,
  });

export const chaiEnzymeMatchers: Readonly<Record<string, WrapperMatcher>> = {
  exist: holds('exists'),
  present: holds('exists'),
  match: holds('is'),
  contain: holds('contains'),
  containMatchingElement: holds('containsMatchingElement'),
  text: equals('text'),
  html: (call) => {
    const renderer = call.context.rendererAt(call.selection.site);
    if (renderer === 'shallow') throw new Objection('debug', call.site, 'Under `shallow`, `html` compares `debug()`.');
    return equals(renderer === 'render' ? 'toString' : 'html')(call);
  },
  type: equals('type'),
  prop: chaiEntry('prop', 'props'),
  state: chaiEntry('state', 'state'),
  props: (call) => {
    const [expected] = call.args;
    const isList = expected?.values.every((value) => is(value, 'array'));
    return { subject: read(call, 'props'), test: isList ? 'keys' : 'entries', expected: expected?.text };
  },
  attr: attribute(''),
  data: attribute('data-'),
  tagName: ofMarkup((element) => `${element}.localName`),
  value: ofMarkup((element) => `${element}.value`),
  checked: (call) => ({
    subject: `${markupElement(call)}.matches(${call.context.style.string(':checked')})`,
    test: 'true',
  }),
  selected: ofMarkup((element) => `${element}.selected`),
  disabled: (call) => ({ subject: `Boolean(${markupElement(call)}.disabled)`, test: 'true' }),
  ref: (call) => ({ subject: read(call, 'ref', ...call.args), test: 'defined' }),
  descendants: (call) => descendants(call, call.args[0], call.exactly),
  id: (call) =>
    call.context.rendererAt(call.selection.site) === 'shallow'
      ? { subject: ownProp(call, 'id'), test: 'equal', expected: call.args[0]?.text }
      : ofMarkup((element) => `${element}.id`)(call),
  className: (call) =>
    call.context.rendererAt(call.selection.site) === 'shallow'
      ? holds('hasClass')(call)
      : { subject: `${markupElement(call)}.classList.contains(${call.args[0]?.text})`, test: 'true' },
  style: (call) => {
    const [key, value] = call.args;
    const subject = keyed(call.context, `${markupElement(call)}.style`, key);
    return value ? { subject, test: 'equal', expected: value.text } : { subject: `Boolean(${subject})`, test: 'true' };
  },
  empty: (call) => {
    const { context, selection } = call;
    if (context.rendererAt(selection.site) === 'render') {
      return {
        subject: `${asArray(listOf(context, selection))}.some((element) => element.childElementCount > 0)`,
        test: 'equal',
        expected: 'false',
      };
    }
    context.demand(selection.site, levels.nodes);
    return { subject: `${nodesOf(context, selection, 'one')}.children`, test: 'length', expected: '0' };
  },
};
