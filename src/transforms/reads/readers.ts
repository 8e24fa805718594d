import type { Node } from '@babel/types';
import {
  arrow,
  Code,
  emptyObject,
  helper,
  j,
  literal,
  name,
  not,
  object,
  refusal,
  source,
  spread,
  text,
} from '../../model/code.js';
import { levels } from '../../model/needs.js';
import { readMethods, type Argument, type Assertion, type Read } from '../../model/steps.js';
import { closest, dottedName, isCall, isMember, parentOf, withCasts } from '../../syntax/ast.js';
import { shownValue } from './child-props.js';
import { showsInDom } from '../lookups/css.js';
import {
  asArray,
  cast,
  codeOf,
  codesOf,
  hasItems,
  keyed,
  lambda,
  literalNumber,
  pick,
  quote,
  truthOf,
} from '../expressions.js';
import { queryNodes } from '../lookups/find-to-component.js';
import { instanceByRef } from './instance-ref.js';
import { domNodeOf, htmlOf, markupElement, styledElement, textOf } from './markup.js';
import { exists, isEmptyRender, listOf } from '../assertions/presence.js';
import { allProps, classElement, fieldNeeds, hasClass, partValues, pickedProps, propValues } from './props.js';
import { hasSeveralRoots, rootsOf } from '../lookups/roots.js';
import { tracking, type RuleContext } from '../rule-context.js';
import { elementOf, holdsHosts, nodesOf, placeOf, targetOf, viewBehind, type Selection } from '../lookups/selection.js';
import { propsOf } from './props-of.js';
import { matcherOf } from '../lookups/selectors.js';
import { snapshotValues } from '../assertions/snapshots.js';
import { iteration } from '../lookups/traversal.js';
import { domNodes } from '../../model/tree.js';
import { spiedInstance } from '../spies/spied-props.js';

/** Gives the code for a value of a wrapper, or several forms of it, the best first. */
type Reader = (
  ctx: RuleContext,
  selection: Selection,
  read: Read,
  assertion?: Assertion,
) => Code | Iterable<Code | undefined>;

const first = ({ args }: Read): Argument => args[0] as Argument;

export function instanceOf(ctx: RuleContext, selection: Selection, why = "It uses the component's instance."): Code {
  const plain = instanceByRef(ctx, selection) ?? spiedInstance(ctx, selection);
  if (plain) return plain;
  const view = viewBehind(ctx, selection);
  if (view) return tracking(ctx, selection.site, levels.root, view.member('instance'), why);
  const element = holdsHosts(ctx, selection) ? selection.dom('one', 'act') : undefined;
  return element
    ? cast(ctx, element, 'HTMLInputElement')
    : nodesOf(ctx, selection, 'one').dot('instance').needing({ is: 'helper', why });
}

const ofInstance =
  (member: string) =>
  (ctx: RuleContext, selection: Selection, { args: [key] }: Read): Code =>
    keyed(ctx, instanceOf(ctx, selection, `It reads the component's ${member}.`).dot(member), key);

const ofNode = (ctx: RuleContext, selection: Selection, member: string, why: string): Code =>
  nodesOf(ctx, selection, 'one').dot(member).needing({ is: 'helper', why });

const is: Reader = (ctx, selection, read) => {
  if (first(read).spelled === ':focus')
    return domNodeOf(ctx, selection).bare.binary('===', name('document').dot('activeElement'));
  const matcher = matcherOf(ctx, first(read));
  const element = showsInDom(ctx, selection.site, matcher, 'all', 'read') ? classElement(ctx, selection) : undefined;
  if (element) return element.walk('matches').call(quote(ctx, matcher.css ?? ''));
  return hasItems(queryNodes(ctx, matcher, { among: placeOf(ctx, selection) }, selection.site, 'all'));
};

const naming =
  (member: 'type' | 'name'): Reader =>
  (ctx, selection, _, assertion) => {
    const tag = holdsHosts(ctx, selection) ? selection.dom('one', 'presence')?.dot('localName') : undefined;
    const value = tag ?? ofNode(ctx, selection, member, `It reads the ${member} of a component.`);
    const isNameless = ctx.facts
      .options(assertion?.expected)
      .some((each) => each === '' || String(each).includes('()'));
    return member === 'name' && isNameless ? value.method('replace', text('Component'), text('')) : value;
  };

const comparing =
  (compare: 'isJsx' | 'containsJsx', loosely: boolean, quantifier?: 'every' | 'some'): Reader =>
  (ctx, selection, { args: [jsx] }) => {
    const target =
      compare === 'isJsx'
        ? nodesOf(ctx, selection, 'one')
        : tracking(ctx, selection.site, levels.nodes, placeOf(ctx, selection));
    const call = (value: Code | undefined): Code =>
      helper(compare, 'It compares the tree with JSX.').call(
        target,
        value,
        loosely ? object({ loosely: literal(true) }) : undefined,
      );
    const each = quantifier ?? (jsx?.node.type === 'ArrayExpression' ? 'every' : undefined);
    return jsx && each ? codeOf(ctx, jsx).method(each, lambda('jsx', call)) : call(codeOf(ctx, jsx));
  };

const iterating =
  (method: string): Reader =>
  (ctx, selection, { args, node }) =>
    iteration(ctx, selection, method, args, args[0]?.call ?? node);

const ofElement =
  (elementFor: (ctx: RuleContext, selection: Selection) => Code) =>
  (write: (element: Code, argument: Code | undefined, keyedBy: (object: Code) => Code) => Code): Reader =>
  (ctx, selection, { args: [key] }) =>
    write(elementFor(ctx, selection), codeOf(ctx, key), (object) => keyed(ctx, object, key));

const ofStatic = ofElement((ctx, selection) => elementOf(ctx, selection, 'read'));
const ofMarkup = ofElement(markupElement);

const fields = new Set(['button', 'input', 'select', 'textarea']);

/** A property of a form field's element, or else the prop of that name or its default. */
function* ofField(
  ctx: RuleContext,
  selection: Selection,
  prop: string,
  fallback: string | undefined,
  isShown = true,
): Iterable<Code | undefined> {
  const isField = isShown && ctx.facts.all(selection.site, ({ kind, name: tag }) => kind === 'host' && fields.has(tag));
  const element = isField ? selection.dom('one', 'read') : undefined;
  const isChanged = ctx.facts.visits(selection.site).some(({ wrapper }) => wrapper.tree.changed);
  yield (
    element &&
    cast(ctx, element, 'HTMLInputElement')
      .dot(prop)
      .needing(...(fallback && isChanged ? fieldNeeds(ctx, selection, prop) : []))
  );
  const own = propsOf(ctx, selection).dot(prop);
  const value = fallback ? own.logical('??', propsOf(ctx, selection).dot(fallback)) : own;
  yield prop === 'value' ? value : truthOf(value);
}

const get: Reader = (ctx, selection, { args: [index] }, assertion) => {
  const why = 'It reads a React element.';
  if (selection.view) return ofNode(ctx, selection, 'jsx', why);
  const nodes = nodesOf(ctx, selection, 'all').needing({ is: 'helper', why });
  const at = literalNumber(index) ?? codeOf(ctx, index) ?? 0;
  const asksIfThere = assertion && ['truthy', 'defined', 'other'].includes(assertion.claim);
  return asksIfThere
    ? pick(
        nodes.method(
          'map',
          lambda('node', (node) => node.dot('jsx')),
        ),
        at,
        'one',
      )
    : pick(nodes, at, 'one').dot('jsx');
};

const renderProp: Reader = (ctx, selection, { args: [key] }) => {
  const render = helper(
    ctx.facts.renderer(selection.site) === 'shallow' ? 'renderStubbed' : 'renderTracked',
    'It calls a render prop itself.',
  );
  const rest = j.restElement(j.identifier('args'));
  if (ctx.source.isTypeScript) rest.typeAnnotation = j.tsTypeAnnotation(j.tsArrayType(j.tsUnknownKeyword()));
  return arrow(
    [Code.of(rest, [])],
    render.call(keyed(ctx, nodesOf(ctx, selection, 'one').dot('props'), key).call(spread(name('args')))),
  );
};

/** A `throw`, or the second argument of Chai's `expect` and of `assert`. */
function isFailureMessage(node: Node): boolean {
  const call = parentOf(node);
  const takesMessage = isCall(call) && /^(?:expect|assert(?:\.ok)?)$/.test(dottedName(call.callee) ?? '');
  return node.type === 'ThrowStatement' || (takesMessage && call.arguments[1] === node);
}

/** `const [first] = list`, or `list[0]`. A form and a `select` are lists of their own. */
function isTakenAsList({ facts }: RuleContext, { site }: Selection, node: Node): boolean {
  if (facts.some(site, (each) => /^(?:form|select)$/.test(domNodes([each])[0]?.name ?? ''))) return false;
  const parent = parentOf(withCasts(node));
  if (parent?.type === 'VariableDeclarator') return parent.id.type === 'ArrayPattern';
  return isMember(parent) && parent.property.type === 'NumericLiteral';
}

const debug: Reader = (ctx, selection, { node }) => {
  // In a message, any readable form of the tree will do.
  if (!closest(node, isFailureMessage)) return refusal('debug', node);
  return selection.view?.member('container').dot('innerHTML') ?? elementOf(ctx, selection, 'act').dot('outerHTML');
};

/** `wrapper[name]()` picks among the forms of the methods that the name may be. */
const chosen: Reader = (ctx, selection, read) => {
  const calls = ctx.facts.counted(ctx.facts.trace.invocations.get(read.node));
  const fits = (code: Code | undefined): boolean => code?.needs.every((need) => ctx.meets(need, read.node)) === true;
  const entries = readMethods.flatMap((what) => {
    if (!calls.some((call) => call.name === what)) return [];
    const forms = [...valuesOf(ctx, selection, { ...read, what, args: [] })];
    return [[what, arrow([], forms.find(fits) ?? forms.at(-1) ?? refusal('unknown-method', read.node))] as const];
  });
  return (object(Object.fromEntries(entries)) ?? emptyObject).at(source(first(read).node)).call();
};

const readers: Readonly<Record<Read['what'], Reader>> = {
  text: (ctx, selection, _, assertion) => textOf(ctx, selection, assertion),
  hasText: (ctx, selection, _, assertion) => truthOf(textOf(ctx, selection, assertion)),
  html: (ctx, selection, _, assertion) => htmlOf(ctx, selection, assertion),
  outerHtml: (ctx, selection) => elementOf(ctx, selection, 'text').dot('outerHTML'),
  getDOMNode: (ctx, selection, { node }) =>
    hasSeveralRoots(ctx, selection) || isTakenAsList(ctx, selection, node)
      ? rootsOf(ctx, selection)
      : domNodeOf(ctx, selection),
  styled: styledElement,
  snapshot: (ctx, selection, { node }) => snapshotValues(ctx, selection, node),
  debug,
  chosen,
  matched: (_, __, { node }) => refusal('wrapper-matcher', node),

  exists,
  isEmpty: (ctx, selection) => not(exists(ctx, selection)),
  isEmptyRender,
  some: (ctx, selection) => hasItems(listOf(ctx, selection)),
  list: (ctx, selection) => listOf(ctx, selection),
  length: (ctx, selection) => listOf(ctx, selection).dot('length'),
  itself: (ctx, selection) => selection.view?.member('container') ?? listOf(ctx, selection, 'absence'),
  canUnmount: (_, { view }, { node }) => view?.member('unmount') ?? refusal('wrapper-property', node),
  children: (ctx, selection) =>
    tracking(ctx, selection.site, levels.nodes, nodesOf(ctx, selection, 'one').dot('children')),
  hasChildElements: (ctx, selection) =>
    asArray(listOf(ctx, selection)).method(
      'some',
      lambda('element', (each) => each.walk('childElementCount').binary('>', literal(0))),
    ),

  prop: propValues,
  part: partValues,
  props: (ctx, selection, read) => [pickedProps(ctx, selection, read), allProps(ctx, selection, read)],
  hasClass: (ctx, selection, read) => hasClass(ctx, selection, first(read)),
  hasClasses: (ctx, selection, { args }) =>
    args.map((each) => hasClass(ctx, selection, each)).reduce((all, next) => all.logical('&&', next)),
  eachHasClasses: (ctx, selection, { args }) => {
    const nodes = nodesOf(ctx, selection, 'all');
    const hasAll = (node: Code): Code =>
      codesOf(ctx, args)
        .map((each) => helper('hasClass').call(node, each))
        .reduce((all, next) => all.logical('&&', next));
    return hasItems(nodes).logical('&&', nodes.method('every', lambda('node', hasAll)));
  },
  classList: ofMarkup((element, className) => element.dot('classList').method('contains', className)),
  id: (ctx, selection) =>
    (ctx.facts.renderer(selection.site) === 'shallow' ? propsOf(ctx, selection) : markupElement(ctx, selection)).dot(
      'id',
    ),
  style: (ctx, selection, { args: [key] }) =>
    keyed(ctx, propsOf(ctx, selection).dot('style').logical('||', emptyObject), key),
  disabled: (ctx, selection) => ofField(ctx, selection, 'disabled', undefined),
  checked: (ctx, selection) => ofField(ctx, selection, 'checked', 'defaultChecked'),
  value: (ctx, selection, _, assertion) =>
    ofField(
      ctx,
      selection,
      'value',
      'defaultValue',
      ctx.facts.options(assertion?.expected).every((value) => typeof value === 'string' && value !== ''),
    ),
  is,
  type: naming('type'),
  name: naming('name'),
  key: (ctx, selection) => ofNode(ctx, selection, 'key', 'It reads a key.'),
  instance: (ctx, selection) => instanceOf(ctx, selection),
  *state(ctx, selection, read) {
    yield shownValue(ctx, selection, read);
    yield ofInstance('state')(ctx, selection, read);
  },
  context: ofInstance('context'),
  ref: ofInstance('refs'),
  getElement: (ctx, selection) => ofNode(ctx, selection, 'jsx', 'It reads a React element.'),
  getElements: (ctx, selection) =>
    nodesOf(ctx, selection, 'all').method(
      'map',
      lambda('node', (node) => node.dot('jsx')),
    ),
  get,
  invoke: (ctx, selection, { args }) =>
    helper('callProp', 'It uses what a handler returns.').call(targetOf(ctx, selection, 'act'), ...codesOf(ctx, args)),
  renderProp,

  every: (ctx, selection, read) => {
    const matches = (node: Code): Code =>
      hasItems(queryNodes(ctx, matcherOf(ctx, first(read)), { among: node }, selection.site, 'all'));
    return nodesOf(ctx, selection, 'all').method('every', lambda('node', matches));
  },
  map: iterating('map'),
  reduce: iterating('reduce'),
  reduceRight: iterating('reduceRight'),
  someWhere: iterating('some'),
  everyWhere: iterating('every'),
  equals: comparing('isJsx', false),
  matchesElement: comparing('isJsx', true),
  contains: comparing('containsJsx', false),
  containsMatchingElement: comparing('containsJsx', true),
  containsAllMatchingElements: comparing('containsJsx', true, 'every'),
  containsAnyMatchingElements: comparing('containsJsx', true, 'some'),

  attr: ofStatic((element, key) => element.method('getAttribute', key).logical('??', name('undefined'))),
  val: ofStatic((element) => element.dot('value')),
  css: ofStatic((element, key) => element.dot('style').method('getPropertyValue', key)),
  toString: ofStatic((element) => element.dot('outerHTML')),
  markupAttribute: ofMarkup((element, key) => element.method('getAttribute', key)),
  markupHasAttribute: ofMarkup((element, key) => element.method('hasAttribute', key)),
  markupProperty: ofMarkup((element, _, keyedBy) => keyedBy(element)),
  markupFlag: ofMarkup((element, _, keyedBy) => truthOf(keyedBy(element))),
  markupChecked: ofMarkup((element) => element.walk('matches').call(text(':checked'))),
  markupStyle: ofMarkup((element, _, keyedBy) => keyedBy(element.dot('style'))),
};

/** The forms of what a read gives. With the assertion that it is the subject of, there may be more. */
export function valuesOf(
  ctx: RuleContext,
  selection: Selection,
  read: Read,
  assertion?: Assertion,
): Iterable<Code | undefined> {
  const forms = readers[read.what](ctx, selection, read, assertion);
  return forms instanceof Code ? [forms] : forms;
}
