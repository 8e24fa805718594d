import { attributeOf } from '../evidence/roles.js';
import { literal, name as identifier, text, type Code } from '../model/code.js';
import type { Argument, Assertion, Read } from '../model/steps.js';
import { lineOf, type Observation, type TreeNode } from '../model/tree.js';
import { isTag } from '../syntax/selector.js';
import { isStandIn } from '../trace/packages.js';
import type { Value } from '../trace/types.js';
import { is, isUnknownData } from '../trace/values.js';
import { attributeFor, type DomAttribute } from './attributes.js';
import { expectInDom, expectThat, truthClaimed, withSubject } from './expect.js';
import { codeOf, literalNumber, literalText } from './expressions.js';
import { domNodeOf, textElement } from './markup.js';
import { containerOfAll, listOf, presenceOf } from './presence.js';
import { classElement, fieldNeeds } from './props.js';
import type { Scene } from './scene.js';
import { countingPurpose, holdsHosts, type Selection } from './selection.js';
import { shownAssertions } from './child-props.js';
import { containment } from './containment.js';
import { styleAssertion } from './style.js';

type Forms = Iterable<Code | undefined>;

/** Gives the assertions on the DOM that are as strict as one on what a wrapper gave. */
type Rule = (scene: Scene, selection: Selection, assertion: Assertion, read: Read) => Forms;

const isEquality = ({ claim }: Assertion): boolean => claim === 'equal' || claim === 'deepEqual';

function isAlways(scene: Scene, argument: Argument | undefined, test: (value: Value) => boolean): boolean {
  const values = scene.facts.options(argument);
  return values.length > 0 && values.every(test);
}

const isString = (value: Value): boolean => typeof value === 'string';

function* presence(scene: Scene, selection: Selection, assertion: Assertion, isThere: boolean): Forms {
  if (selection.view) {
    const container = selection.view.member('container');
    yield isThere
      ? expectInDom(assertion, container, true, 'toBeInTheDocument')
      : expectEmpty(assertion, container, true);
    return yield expectThat(
      assertion,
      isThere ? container.dot('isConnected') : container.walk('hasChildNodes').call(),
      true,
      'toBe',
      literal(isThere),
    );
  }
  const { code, isList, isDom } = presenceOf(scene, selection, isThere ? 'presence' : 'absence');
  const claimed = isThere && code.shape === 'selector' ? selection.asClaim?.() : undefined;
  yield claimed && expectInDom(assertion, claimed.element, true, claimed.matcher, ...claimed.args);
  if (isList) return yield expectThat(assertion, code, !isThere, 'toHaveLength', literal(0));
  const isInDocument = isDom && (!isThere || !scene.model.habits.has('attachesTrees'));
  const element = isThere && code.shape === 'query' ? selection.dom('one', 'presence') : code;
  yield expectInDom(assertion, isInDocument ? element : undefined, isThere, 'toBeInTheDocument');
  yield expectThat(assertion, code, !isThere, 'toBeNull');
}

function* counted(scene: Scene, selection: Selection, assertion: Assertion): Forms {
  const { expected, isNegated } = assertion;
  const count = literalNumber(expected);
  if (count === 0 || (count === 1 && !isNegated && selection.single))
    return yield* presence(scene, selection, assertion, count === 1 || isNegated);
  const purpose = count !== undefined && !isNegated ? 'presence' : countingPurpose(scene, selection);
  const list = listOf(scene, selection, purpose);
  // `getBy…` throws where there are several.
  if (count === 1 && !isNegated && list.shape === 'query' && scene.facts.atMostOne(selection.site))
    yield expectInDom(assertion, selection.dom('one', purpose), true, 'toBeInTheDocument');
  yield assertion.keepsFrom !== undefined && assertion.claim === 'length'
    ? withSubject(scene, assertion, list)
    : expectThat(assertion, list, !isNegated, 'toHaveLength', codeOf(scene, expected));
}

const length: Rule = (scene, selection, assertion) => {
  const { claim, expected, isNegated } = assertion;
  if (claim === 'truthy' || (claim === 'greater' && literalNumber(expected) === 0))
    return presence(scene, selection, assertion, !isNegated);
  return isEquality(assertion) && expected ? counted(scene, selection, assertion) : [];
};

const expectEmpty = (assertion: Assertion, container: Code | undefined, holds: boolean): Code | undefined =>
  expectInDom(assertion, container, holds, 'toBeEmptyDOMElement')?.needing({ is: 'feature', name: 'empty-element' });

const emptiness = (scene: Scene, selection: Selection, assertion: Assertion, holds: boolean | undefined): Forms =>
  holds === undefined ? [] : [expectEmpty(assertion, containerOfAll(scene, selection, holds), holds)];

const isNull: Rule = (scene, selection, assertion) =>
  emptiness(scene, selection, assertion, assertion.claim === 'null' ? !assertion.isNegated : undefined);

const textual = new Set(['text', 'email', 'password', 'search', 'tel', 'url']);

const isInput = (node: TreeNode, test: (type: string) => boolean): boolean =>
  node.name === 'input' && test(attributeOf(node, 'type') ?? 'text');

function* flag(scene: Scene, selection: Selection, assertion: Assertion, prop: string, attribute: string): Forms {
  const { facts, environment } = scene;
  const { site } = selection;
  const truth = truthClaimed(assertion);
  if (truth === undefined) return;
  // `disabled={false}` and no `disabled` at all are the same in the DOM.
  const needs =
    assertion.claim === 'false'
      ? [{ is: 'loss', what: `It no longer tells \`${prop}={false}\` from no \`${prop}\`.` } as const]
      : [];
  const element = selection.dom('one', 'read')?.needing(...needs);
  if (prop === 'checked') {
    const isToggle = facts.all(
      site,
      (node) => 'checked' in node.props && isInput(node, (type) => type === 'checkbox' || type === 'radio'),
    );
    if (isToggle && !environment.loadsJestEnzyme)
      yield expectInDom(assertion, element?.needing(...fieldNeeds(scene, selection, prop)), truth, 'toBeChecked');
    return;
  }
  // jest-dom also counts a disabled fieldset around the element, and `aria-required`.
  const hasOtherCause = (node: TreeNode, { roots }: Observation): boolean =>
    prop === 'required'
      ? 'aria-required' in node.props
      : lineOf(node, roots).some((above) => above.name === 'fieldset' && 'disabled' in above.props);
  const isOwn = !facts.some(site, hasOtherCause);
  const isControl = facts.all(site, ({ name }) => ['button', 'input', 'select', 'textarea'].includes(name));
  if (prop === 'disabled' && isOwn && isControl && !environment.loadsJestEnzyme)
    yield expectInDom(assertion, element, true, truth ? 'toBeDisabled' : 'toBeEnabled');
  if (
    prop === 'required' &&
    isOwn &&
    truth &&
    facts.all(site, (node) => node.name === 'input' && node.props.type === 'text')
  )
    yield expectInDom(assertion, element, true, 'toBeRequired');
  yield expectInDom(assertion, element, truth, 'toHaveAttribute', text(attribute));
}

/** React hands on any string as an attribute. One that is not there now has to be one that the test gave the component. */
function otherAttribute(scene: Scene, { site }: Selection, name: string): DomAttribute | undefined {
  const isGiven = scene.facts
    .trees(site)
    .every(({ element }) => is(element, 'element') && isString(element.props.fields.get(name)));
  const shows = scene.facts.all(site, ({ props }) => isString(props[name] as Value) || (isGiven && !(name in props)));
  return shows && name !== 'children' && /^[a-z]+$/.test(name) ? { name, isFlag: false } : undefined;
}

const prop: Rule = function* (scene, selection, assertion, read) {
  const { facts } = scene;
  const [key] = read.args;
  yield* shownAssertions(scene, selection, assertion, read);
  const { claim, expected, isNegated } = assertion;
  const name = facts.constant(key) ?? '';
  if (name === 'style') return yield styleAssertion(scene, selection, assertion);
  const attribute = attributeFor(name) ?? otherAttribute(scene, selection, name);
  if (!attribute || !holdsHosts(scene, selection) || facts.renderer(selection.site) === 'render') return;
  if (attribute.isFlag) return yield* flag(scene, selection, assertion, name, attribute.name);
  const has = (holds: boolean, value?: Code): Code | undefined =>
    expectInDom(assertion, selection.dom('one', 'read'), holds, 'toHaveAttribute', text(attribute.name), value);
  const isField = facts.some(selection.site, ({ name: tag }) => ['input', 'textarea', 'select'].includes(tag));
  if (name === 'value' && isField) {
    const isText = facts.all(
      selection.site,
      (node) => node.name === 'textarea' || isInput(node, (type) => textual.has(type)),
    );
    const fits =
      isText && isEquality(assertion) && isAlways(scene, expected, isString) && !scene.environment.loadsJestEnzyme;
    const needs = fieldNeeds(scene, selection, name, expected);
    return yield fits
      ? expectInDom(
          assertion,
          selection.dom('one', 'read'),
          !isNegated,
          'toHaveValue',
          codeOf(scene, expected),
        )?.needing(...needs)
      : undefined;
  }
  if (claim === 'defined') {
    const shows = facts.all(
      selection.site,
      ({ props }) => typeof props[name] === 'string' || typeof props[name] === 'number',
    );
    return yield isNegated || shows ? has(!isNegated) : undefined;
  }
  if (isEquality(assertion) && isAlways(scene, expected, isString))
    return yield has(!isNegated, codeOf(scene, expected));
  const [first, ...others] = facts.options(expected);
  const number =
    typeof first === 'number' && others.length === 0 && expected?.node.type === 'UnaryExpression' ? first : undefined;
  const printed = isEquality(assertion)
    ? (literalNumber(expected) ?? number)
    : (claim === 'true' || claim === 'false') && name.startsWith('aria-')
      ? claim
      : undefined;
  if (printed !== undefined) return yield has(!isNegated, text(String(printed)));
  const isState =
    name.startsWith('aria-') &&
    isEquality(assertion) &&
    facts.all(selection.site, ({ props }) => typeof props[name] === 'boolean');
  if (isState && expected) yield has(!isNegated, identifier('String').call(codeOf(scene, expected)));
};

const hasClass: Rule = function* (scene, selection, assertion, { args }) {
  const holds = truthClaimed(assertion);
  const isOneWord = (value: Value): boolean =>
    typeof value === 'string' ? /^\S+$/.test(value) : isUnknownData(value) || isStandIn(value);
  const fits = args.every((name) => isAlways(scene, name, isOneWord) || (holds && isAlways(scene, name, isString)));
  if (holds === undefined || !fits || (args.length > 1 && !holds)) return;
  yield expectInDom(
    assertion,
    classElement(scene, selection),
    holds,
    'toHaveClass',
    ...args.map((name) => codeOf(scene, name)),
  );
};

/** `is('button')` says the tag and `is(':focus')` the focus, which `matches` would hide in a boolean. */
const isTagged: Rule = function* (scene, selection, assertion, { args: [selector] }) {
  const [tag, holds] = [literalText(selector), truthClaimed(assertion)];
  if (tag === ':focus' && holds !== undefined)
    return yield expectInDom(assertion, domNodeOf(scene, selection), holds, 'toHaveFocus');
  const element =
    isTag(tag) && holds !== undefined && holdsHosts(scene, selection) ? selection.dom('one', 'presence') : undefined;
  yield element && expectThat(assertion, element.dot('localName'), holds === true, 'toBe', text(tag ?? ''));
};

const rules: Readonly<Record<string, Rule>> = {
  exists: (scene, selection, assertion) => {
    const isThere = truthClaimed(assertion);
    return isThere === undefined ? [] : presence(scene, selection, assertion, isThere);
  },
  list: (scene, selection, assertion) =>
    assertion.claim === 'length' && assertion.expected ? counted(scene, selection, assertion) : [],
  length,
  // A wrapper is defined whatever it matched, but the test means that it matched something.
  itself: (scene, selection, assertion) => {
    const { claim, isNegated } = assertion;
    const isThere =
      scene.isChecked(selection.site) && scene.facts.seen(selection.site).every(({ nodes }) => nodes.length > 0);
    return isThere && !selection.view && isNegated === (claim === 'null')
      ? presence(scene, selection, assertion, true)
      : [];
  },
  isEmptyRender: (scene, selection, assertion) => emptiness(scene, selection, assertion, truthClaimed(assertion)),
  html: isNull,
  type: isNull,
  getElement: isNull,
  hasClass,
  hasClasses: hasClass,
  is: isTagged,
  prop,
  state: shownAssertions,
  part: shownAssertions,
  contains: containment,
  *text(scene, selection, assertion) {
    const { claim, expected, isNegated } = assertion;
    // `toHaveTextContent` folds spaces, which a single word has none of.
    if (claim === 'contain' && /^\S+$/.test(scene.facts.constant(expected) ?? ''))
      yield expectInDom(
        assertion,
        textElement(scene, selection),
        !isNegated,
        'toHaveTextContent',
        codeOf(scene, expected),
      );
  },
  *getDOMNode(scene, selection, assertion) {
    if (assertion.claim === 'focused')
      yield expectInDom(assertion, domNodeOf(scene, selection), !assertion.isNegated, 'toHaveFocus');
  },
};

/** The forms of an assertion that speak of the DOM itself, rather than of a value that was read from it. */
export const domAssertions: Rule = (scene, selection, assertion, read) =>
  (assertion.style === 'jest' &&
    Object.hasOwn(rules, read.what) &&
    rules[read.what]?.(scene, selection, assertion, read)) ||
  [];
