import type { Node } from '@babel/types';
import { library } from '../edit/marks.js';
import { isIdentifier } from '../edit/style.js';
import { isRepeated } from '../facts/queries.js';
import { constantOf, type Argument, type Context } from '../plan/context.js';
import { levels } from '../plan/needs.js';
import { Objection } from '../plan/objection.js';
import { is, isPrimitive } from '../trace/values.js';
import { keyed, listOf, readers, within } from './readers.js';
import { asArray, cast, elementOf, holdsHosts, nodesOf, propsOf, type Selection } from './selection.js';

/** What a matcher of jest-enzyme or chai-enzyme checks: a value of the wrapper, and a test of it. */
export interface Check {
  readonly subject: string;
  /** An object may have more keys than are expected: `subset` compares primitives, and `entries` any values. */
  readonly test: 'true' | 'equal' | 'deepEqual' | 'contain' | 'defined' | 'length' | 'subset' | 'entries' | 'keys';
  readonly expected?: string;
}

export interface MatcherCall {
  readonly context: Context;
  readonly selection: Selection;
  readonly args: readonly Argument[];
  /** The words before the matcher, such as `contain`. */
  readonly flags: ReadonlySet<string>;
  /** The argument of `exactly`. */
  readonly exactly?: string;
  readonly site: Node;
}

type WrapperMatcher = (call: MatcherCall) => Check;

const read = ({ context, selection, site }: MatcherCall, name: string, ...args: Argument[]): string =>
  readers[name]?.(context, selection, args, site) ?? '';

const holds =
  (name: string): WrapperMatcher =>
  (call) => ({ subject: read(call, name, ...call.args.slice(0, 1)), test: 'true' });

const equals =
  (name: string): WrapperMatcher =>
  (call) => {
    const [expected] = call.args;
    const isPart = call.flags.has('contain') || call.flags.has('include');
    return {
      subject: read(call, name),
      test: !expected ? 'true' : isPart ? 'contain' : 'equal',
      expected: expected?.text,
    };
  };

/** jest-enzyme's `toHaveProp` and `toHaveState`: a key that has to be there, a key and its value, or an object. */
const jestEntry =
  (one: string, all: string): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    if (key && value) return { subject: read(call, one, key), test: 'deepEqual', expected: value.text };
    const values = key?.values ?? [];
    const isFlat = values.every((given) => is(given, 'object') && [...given.fields.values()].every(isPrimitive));
    if (values.every((given) => typeof given === 'string'))
      return { subject: read(call, all), test: 'keys', expected: key?.text };
    if (!values.every((given) => is(given, 'object')))
      throw new Objection('wrapper-matcher', call.site, 'The source does not show whether this is a key or an object.');
    return { subject: read(call, all), test: isFlat ? 'subset' : 'entries', expected: key?.text };
  };

/** chai-enzyme's `prop` and `state`, which compare by identity. */
const chaiEntry =
  (one: string, all: string): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    if (key && value) return { subject: read(call, one, key), test: 'equal', expected: value.text };
    return { subject: keyed(call.context, read(call, all), key), test: 'defined' };
  };

/** The same check with another string to expect, where the one that it has is a constant. */
function expecting({ context, args }: MatcherCall, check: Check, change: (text: string) => string): Check {
  const text = constantOf(args[0]);
  return text === undefined || change(text) === text
    ? check
    : { ...check, expected: context.style.string(change(text)) };
}

function descendants({ context, selection, site }: MatcherCall, selector: Argument | undefined, count?: string): Check {
  const found = within(context, selection, selector);
  if (count !== undefined) return { subject: listOf(context, found), test: 'length', expected: count };
  return { subject: readers.exists?.(context, found, [], site) ?? '', test: 'true' };
}

const ownProp = ({ context, selection }: MatcherCall, name: string): string =>
  propsOf(context, selection) + context.style.member(name);

const propOrDefault = (call: MatcherCall, name: string, fallback: string): string =>
  `${ownProp(call, name)} ?? ${ownProp(call, fallback)}`;

/** A property of a form field's element, which follows the prop of the same name. */
function fieldProperty({ context, selection }: MatcherCall, name: string): string | undefined {
  const isField = context.facts.all(
    selection.site,
    (node) => node.kind === 'host' && /^(?:button|input|select|textarea)$/.test(node.name),
  );
  const element = isField ? selection.dom('one', 'read') : undefined;
  return element && `${cast(context, element, 'HTMLInputElement')}.${name}`;
}

export const holdsSeveral = ({ facts }: Context, { site, single }: Selection): boolean =>
  !single && facts.some(site, (node, { nodes, roots }) => nodes.length > 1 || isRepeated(node, roots));

export const jestEnzymeMatchers: Readonly<Record<string, WrapperMatcher>> = {
  toExist: (call) => ({ subject: read(call, 'exists'), test: 'true' }),
  toBeEmptyRender: holds('isEmptyRender'),
  toContainReact: holds('contains'),
  toMatchSelector: holds('is'),
  toHaveText: (call) =>
    call.args.length > 0 ? equals('text')(call) : { subject: `Boolean(${read(call, 'text')})`, test: 'true' },
  // It minds neither the kind of quotes nor space between tags.
  toHaveHTML: (call) =>
    expecting(call, equals('html')(call), (html) => html.replace(/='([^']*)'/g, '="$1"').replace(/>\s+</g, '><')),
  toHaveDisplayName: equals('name'),
  toHaveTagName: equals('name'),
  toHaveProp: jestEntry('prop', 'props'),
  toHaveState: jestEntry('state', 'state'),
  toIncludeText: (call) => ({ subject: read(call, 'text'), test: 'contain', expected: call.args[0]?.text }),
  toHaveRef: (call) => ({ subject: read(call, 'ref', ...call.args), test: 'defined' }),
  toBeDisabled: (call) => ({
    subject: fieldProperty(call, 'disabled') ?? `Boolean(${ownProp(call, 'disabled')})`,
    test: 'true',
  }),
  toBeChecked: (call) => ({
    subject: fieldProperty(call, 'checked') ?? `Boolean(${propOrDefault(call, 'checked', 'defaultChecked')})`,
    test: 'true',
  }),
  toHaveValue: (call) => {
    const [expected] = call.args;
    const inDom = expected?.values.every((value) => typeof value === 'string')
      ? fieldProperty(call, 'value')
      : undefined;
    return {
      subject: inDom ?? `(${propOrDefault(call, 'value', 'defaultValue')})`,
      test: 'equal',
      expected: expected?.text,
    };
  },
  toContainMatchingElement: (call) => descendants(call, call.args[0]),
  toContainExactlyOneMatchingElement: (call) => descendants(call, call.args[0], '1'),
  toContainMatchingElements: (call) => descendants(call, call.args[1], call.args[0]?.text),
  toHaveClassName: (call) => {
    const [name] = call.args;
    if (holdsSeveral(call.context, call.selection))
      throw new Objection('wrapper-matcher', call.site, '`toHaveClassName` is given several nodes, and checks each.');
    const plain = constantOf(name)?.replace(/^\./, '').replaceAll('.', ' ');
    const argument =
      name && plain !== undefined && plain !== constantOf(name)
        ? { ...name, text: call.context.style.string(plain), values: [plain] }
        : name;
    return { subject: read(call, 'hasClass', ...(argument ? [argument] : [])), test: 'true' };
  },
  toHaveStyle: (call) => {
    const [key, value] = call.args;
    const expected =
      value && key
        ? call.context.style.braces([
            `${key.node.type === 'StringLiteral' ? (isIdentifier(key.node.value) ? key.node.value : key.text) : `[${key.text}]`}: ${value.text}`,
          ])
        : key?.text;
    return { subject: `(${ownProp(call, 'style')} || {})`, test: 'subset', expected };
  },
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
