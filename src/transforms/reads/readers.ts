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
import { closest, dottedName, isCall, parentOf } from '../../syntax/ast.js';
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
import { domNodeOf, htmlOf, markupElement, textOf } from './markup.js';
import { exists, isEmptyRender, listOf } from '../assertions/presence.js';
import { allProps, classElement, fieldNeeds, hasClass, partValues, propValues } from './props.js';
import { hasSeveralRoots, rootsOf } from '../lookups/roots.js';
import { tracking, type Scene } from '../scene.js';
import {
  elementOf,
  holdsHosts,
  nodesOf,
  placeOf,
  propsOf,
  targetOf,
  viewBehind,
  type Selection,
} from '../lookups/selection.js';
import { matcherOf } from '../lookups/selectors.js';
import { snapshotValues } from '../assertions/snapshots.js';
import { iteration } from '../lookups/traversal.js';

/** Gives the code for a value of a wrapper, or several forms of it, the best first. */
type Reader = (
  scene: Scene,
  selection: Selection,
  read: Read,
  assertion?: Assertion,
) => Code | Iterable<Code | undefined>;

const first = ({ args }: Read): Argument => args[0] as Argument;

export function instanceOf(scene: Scene, selection: Selection, why = "It uses the component's instance."): Code {
  const byRef = instanceByRef(scene, selection);
  if (byRef) return byRef;
  const view = viewBehind(scene, selection);
  if (view) return tracking(scene, selection.site, levels.root, view.member('instance'), why);
  const element = holdsHosts(scene, selection) ? selection.dom('one', 'act') : undefined;
  return element
    ? cast(scene, element, 'HTMLInputElement')
    : nodesOf(scene, selection, 'one').dot('instance').needing({ is: 'helper', why });
}

const ofInstance =
  (member: string) =>
  (scene: Scene, selection: Selection, { args: [key] }: Read): Code =>
    keyed(scene, instanceOf(scene, selection, `It reads the component's ${member}.`).dot(member), key);

const ofNode = (scene: Scene, selection: Selection, member: string, why: string): Code =>
  nodesOf(scene, selection, 'one').dot(member).needing({ is: 'helper', why });

const is: Reader = (scene, selection, read) => {
  if (first(read).spelled === ':focus')
    return domNodeOf(scene, selection).bare.binary('===', name('document').dot('activeElement'));
  const matcher = matcherOf(scene, first(read));
  const element = showsInDom(scene, selection.site, matcher, 'all', 'read')
    ? classElement(scene, selection)
    : undefined;
  if (element) return element.walk('matches').call(quote(scene, matcher.css ?? ''));
  return hasItems(queryNodes(scene, matcher, { among: placeOf(scene, selection) }, selection.site, 'all'));
};

const naming =
  (member: 'type' | 'name'): Reader =>
  (scene, selection, _, assertion) => {
    const tag = holdsHosts(scene, selection) ? selection.dom('one', 'presence')?.dot('localName') : undefined;
    const value = tag ?? ofNode(scene, selection, member, `It reads the ${member} of a component.`);
    const isNameless = scene.facts
      .options(assertion?.expected)
      .some((each) => each === '' || String(each).includes('()'));
    return member === 'name' && isNameless ? value.method('replace', text('Component'), text('')) : value;
  };

const comparing =
  (compare: 'isJsx' | 'containsJsx', loosely: boolean, quantifier?: 'every' | 'some'): Reader =>
  (scene, selection, { args: [jsx] }) => {
    const target =
      compare === 'isJsx'
        ? nodesOf(scene, selection, 'one')
        : tracking(scene, selection.site, levels.nodes, placeOf(scene, selection));
    const call = (value: Code | undefined): Code =>
      helper(compare, 'It compares the tree with JSX.').call(
        target,
        value,
        loosely ? object({ loosely: literal(true) }) : undefined,
      );
    const each = quantifier ?? (jsx?.node.type === 'ArrayExpression' ? 'every' : undefined);
    return jsx && each ? codeOf(scene, jsx).method(each, lambda('jsx', call)) : call(codeOf(scene, jsx));
  };

const iterating =
  (method: string): Reader =>
  (scene, selection, { args, node }) =>
    iteration(scene, selection, method, args, args[0]?.call ?? node);

const ofElement =
  (elementFor: (scene: Scene, selection: Selection) => Code) =>
  (write: (element: Code, argument: Code | undefined, keyedBy: (object: Code) => Code) => Code): Reader =>
  (scene, selection, { args: [key] }) =>
    write(elementFor(scene, selection), codeOf(scene, key), (object) => keyed(scene, object, key));

const ofStatic = ofElement((scene, selection) => elementOf(scene, selection, 'read'));
const ofMarkup = ofElement(markupElement);

const fields = new Set(['button', 'input', 'select', 'textarea']);

/** A property of a form field's element, or else the prop of that name or its default. */
function* ofField(
  scene: Scene,
  selection: Selection,
  prop: string,
  fallback: string | undefined,
  isShown = true,
): Iterable<Code | undefined> {
  const isField =
    isShown && scene.facts.all(selection.site, ({ kind, name: tag }) => kind === 'host' && fields.has(tag));
  const element = isField ? selection.dom('one', 'read') : undefined;
  const isChanged = scene.facts.visits(selection.site).some(({ wrapper }) => wrapper.tree.changed);
  yield (
    element &&
    cast(scene, element, 'HTMLInputElement')
      .dot(prop)
      .needing(...(fallback && isChanged ? fieldNeeds(scene, selection, prop) : []))
  );
  const own = propsOf(scene, selection).dot(prop);
  const value = fallback ? own.logical('??', propsOf(scene, selection).dot(fallback)) : own;
  yield prop === 'value' ? value : truthOf(value);
}

const get: Reader = (scene, selection, { args: [index] }, assertion) => {
  const why = 'It reads a React element.';
  if (selection.view) return ofNode(scene, selection, 'jsx', why);
  const nodes = nodesOf(scene, selection, 'all').needing({ is: 'helper', why });
  const at = literalNumber(index) ?? codeOf(scene, index) ?? 0;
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

const renderProp: Reader = (scene, selection, { args: [key] }) => {
  const render = helper(
    scene.facts.renderer(selection.site) === 'shallow' ? 'renderStubbed' : 'renderTracked',
    'It calls a render prop itself.',
  );
  const rest = j.restElement(j.identifier('args'));
  if (scene.source.isTypeScript) rest.typeAnnotation = j.tsTypeAnnotation(j.tsArrayType(j.tsUnknownKeyword()));
  return arrow(
    [Code.of(rest, [])],
    render.call(keyed(scene, nodesOf(scene, selection, 'one').dot('props'), key).call(spread(name('args')))),
  );
};

/** A `throw`, or the second argument of Chai's `expect` and of `assert`. */
function isFailureMessage(node: Node): boolean {
  const call = parentOf(node);
  const takesMessage = isCall(call) && /^(?:expect|assert(?:\.ok)?)$/.test(dottedName(call.callee) ?? '');
  return node.type === 'ThrowStatement' || (takesMessage && call.arguments[1] === node);
}

const debug: Reader = (scene, selection, { node }) => {
  // In a message, any readable form of the tree will do.
  if (!closest(node, isFailureMessage)) return refusal('debug', node);
  return selection.view?.member('container').dot('innerHTML') ?? elementOf(scene, selection, 'act').dot('outerHTML');
};

/** `wrapper[name]()` picks among the forms of the methods that the name may be. */
const chosen: Reader = (scene, selection, read) => {
  const calls = scene.facts.counted(scene.facts.trace.invocations.get(read.node));
  const fits = (code: Code | undefined): boolean => code?.needs.every((need) => scene.meets(need, read.node)) === true;
  const entries = readMethods.flatMap((what) => {
    if (!calls.some((call) => call.name === what)) return [];
    const forms = [...valuesOf(scene, selection, { ...read, what, args: [] })];
    return [[what, arrow([], forms.find(fits) ?? forms.at(-1) ?? refusal('unknown-method', read.node))] as const];
  });
  return (object(Object.fromEntries(entries)) ?? emptyObject).at(source(first(read).node)).call();
};

const readers: Readonly<Record<Read['what'], Reader>> = {
  text: (scene, selection, _, assertion) => textOf(scene, selection, assertion),
  hasText: (scene, selection, _, assertion) => truthOf(textOf(scene, selection, assertion)),
  html: (scene, selection, _, assertion) => htmlOf(scene, selection, assertion),
  outerHtml: (scene, selection) => elementOf(scene, selection, 'text').dot('outerHTML'),
  getDOMNode: (scene, selection) =>
    hasSeveralRoots(scene, selection) ? rootsOf(scene, selection) : domNodeOf(scene, selection),
  snapshot: (scene, selection, { node }) => snapshotValues(scene, selection, node),
  debug,
  chosen,
  matched: (_, __, { node }) => refusal('wrapper-matcher', node),

  exists,
  isEmpty: (scene, selection) => not(exists(scene, selection)),
  isEmptyRender,
  some: (scene, selection) => hasItems(listOf(scene, selection)),
  list: (scene, selection) => listOf(scene, selection),
  length: (scene, selection) => listOf(scene, selection).dot('length'),
  itself: (scene, selection) => selection.view?.member('container') ?? listOf(scene, selection, 'absence'),
  canUnmount: (_, { view }, { node }) => view?.member('unmount') ?? refusal('wrapper-property', node),
  children: (scene, selection) =>
    tracking(scene, selection.site, levels.nodes, nodesOf(scene, selection, 'one').dot('children')),
  hasChildElements: (scene, selection) =>
    asArray(listOf(scene, selection)).method(
      'some',
      lambda('element', (each) => each.walk('childElementCount').binary('>', literal(0))),
    ),

  prop: propValues,
  part: partValues,
  props: allProps,
  hasClass: (scene, selection, read) => hasClass(scene, selection, first(read)),
  hasClasses: (scene, selection, { args }) =>
    args.map((each) => hasClass(scene, selection, each)).reduce((all, next) => all.logical('&&', next)),
  classList: ofMarkup((element, className) => element.dot('classList').method('contains', className)),
  id: (scene, selection) =>
    (scene.facts.renderer(selection.site) === 'shallow'
      ? propsOf(scene, selection)
      : markupElement(scene, selection)
    ).dot('id'),
  style: (scene, selection, { args: [key] }) =>
    keyed(scene, propsOf(scene, selection).dot('style').logical('||', emptyObject), key),
  disabled: (scene, selection) => ofField(scene, selection, 'disabled', undefined),
  checked: (scene, selection) => ofField(scene, selection, 'checked', 'defaultChecked'),
  value: (scene, selection, _, assertion) =>
    ofField(
      scene,
      selection,
      'value',
      'defaultValue',
      scene.facts.options(assertion?.expected).every((value) => typeof value === 'string' && value !== ''),
    ),
  is,
  type: naming('type'),
  name: naming('name'),
  key: (scene, selection) => ofNode(scene, selection, 'key', 'It reads a key.'),
  instance: (scene, selection) => instanceOf(scene, selection),
  *state(scene, selection, read) {
    yield shownValue(scene, selection, read);
    yield ofInstance('state')(scene, selection, read);
  },
  context: ofInstance('context'),
  ref: ofInstance('refs'),
  getElement: (scene, selection) => ofNode(scene, selection, 'jsx', 'It reads a React element.'),
  getElements: (scene, selection) =>
    nodesOf(scene, selection, 'all').method(
      'map',
      lambda('node', (node) => node.dot('jsx')),
    ),
  get,
  invoke: (scene, selection, { args }) =>
    helper('callProp', 'It uses what a handler returns.').call(
      targetOf(scene, selection, 'act'),
      ...codesOf(scene, args),
    ),
  renderProp,

  every: (scene, selection, read) => {
    const matches = (node: Code): Code =>
      hasItems(queryNodes(scene, matcherOf(scene, first(read)), { among: node }, selection.site, 'all'));
    return nodesOf(scene, selection, 'all').method('every', lambda('node', matches));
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
  scene: Scene,
  selection: Selection,
  read: Read,
  assertion?: Assertion,
): Iterable<Code | undefined> {
  const forms = readers[read.what](scene, selection, read, assertion);
  return forms instanceof Code ? [forms] : forms;
}
