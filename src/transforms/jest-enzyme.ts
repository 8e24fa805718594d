import { isIdentifier } from '../emit/style.js';
import { isRepeated } from '../evidence/queries.js';
import { constantOf, type Argument, type Context } from '../solve/context.js';
import { Objection } from '../solve/objection.js';
import { is, isPrimitive } from '../trace/values.js';
import { cast } from './code.js';
import { quote, spell } from './matcher.js';
import { type Selection } from './selection.js';
import {
  descendants,
  equals,
  holds,
  ownProp,
  read,
  type Check,
  type MatcherCall,
  type WrapperMatcher,
} from './wrapper-matchers.js';

/** `toHaveProp` and `toHaveState`: a key that has to be there, a key and its value, or an object. */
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

/** The same check with another string to expect, where the one that it has is a constant. */
function expecting({ context, args }: MatcherCall, check: Check, change: (text: string) => string): Check {
  const text = constantOf(args[0]);
  return text === undefined || change(text) === text
    ? check
    : { ...check, expected: context.style.string(change(text)) };
}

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

/** `toHaveClassName` takes a class selector as well as a list of names. */
function classNamesOf({ context, site }: MatcherCall, argument: Argument): Argument[] {
  const constant = constantOf(argument);
  const isList = (text: unknown): boolean => typeof text === 'string' && /[. ]/.test(text);
  const spelled = spell(context, argument.node);
  const text = isList(spelled) ? spelled : constant;
  if (text === undefined && argument.values.some(isList))
    throw new Objection('wrapper-matcher', site, 'The selector of `toHaveClassName` differs from call to call.');
  if (text === undefined || !isList(text)) return [argument];
  const names = text.split(/[. ]+/).filter(Boolean);
  return names.map((name) => ({ node: argument.node, text: quote(context, name), values: [name] }));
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
    const checks = (name ? classNamesOf(call, name) : []).map((each) => read(call, 'hasClass', each));
    return {
      subject: checks.length > 1 ? `(${checks.join(' && ')})` : (checks[0] ?? read(call, 'hasClass')),
      test: 'true',
    };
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
