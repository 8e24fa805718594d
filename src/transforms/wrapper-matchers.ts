import type { Node } from '@babel/types';
import { library } from '../edit/marks.js';
import { isIdentifier } from '../edit/style.js';
import { constantOf, type Argument, type Context } from '../plan/context.js';
import { levels } from '../plan/needs.js';
import { listOf, readers, within } from './readers.js';
import { asArray, cast, elementOf, holdsHosts, nodesOf, propsOf, type Selection } from './selection.js';

/** What a matcher of jest-enzyme or chai-enzyme checks: a value of the wrapper, and a test of it. */
export interface Check {
  readonly subject: string;
  readonly test: 'true' | 'equal' | 'deepEqual' | 'contain' | 'match' | 'defined' | 'length' | 'subset';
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

/** `prop` and `state`, with a key and perhaps a value, or with an object. */
const entry =
  (one: string, all: string): WrapperMatcher =>
  (call) => {
    const [key, value] = call.args;
    if (key?.node.type === 'ObjectExpression') return { subject: read(call, all), test: 'subset', expected: key.text };
    return {
      subject: read(call, one, ...(key ? [key] : [])),
      test: value ? 'deepEqual' : 'defined',
      expected: value?.text,
    };
  };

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

export const jestEnzymeMatchers: Readonly<Record<string, WrapperMatcher>> = {
  toExist: (call) => ({ subject: read(call, 'exists'), test: 'true' }),
  toBeEmptyRender: holds('isEmptyRender'),
  toContainReact: holds('contains'),
  toMatchSelector: holds('is'),
  toHaveText: equals('text'),
  toHaveHTML: equals('html'),
  toHaveDisplayName: equals('name'),
  toHaveTagName: equals('name'),
  toHaveProp: entry('prop', 'props'),
  toHaveState: entry('state', 'state'),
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
    return { subject: `${markupElement(call)}.getAttribute(${name})`, test: 'equal', expected: value?.text };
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
  html: equals('html'),
  type: equals('type'),
  prop: entry('prop', 'props'),
  props: entry('prop', 'props'),
  state: entry('state', 'state'),
  attr: attribute(''),
  data: attribute('data-'),
  tagName: ofMarkup((element) => `${element}.localName`),
  value: ofMarkup((element) => `${element}.value`),
  checked: (call) => ({
    subject: `${markupElement(call)}.matches(${call.context.style.string(':checked')})`,
    test: 'true',
  }),
  selected: ofMarkup((element) => `${element}.selected`),
  disabled: (call) => ({
    subject: `${markupElement(call)}.matches(${call.context.style.string(':disabled')})`,
    test: 'true',
  }),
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
    const subject = `${markupElement(call)}.style.getPropertyValue(${key?.text})`;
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
