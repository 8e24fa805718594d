import { Code, j, literal, text } from '../../model/code.js';
import type { Assertion } from '../../model/steps.js';
import { lineOf } from '../../model/tree.js';
import { isTag } from '../../syntax/selector.js';
import { isStandIn } from '../../trace/libraries/packages.js';
import type { Value } from '../../trace/types.js';
import { is, isUnknownData } from '../../trace/values.js';
import { expectEmpty, expectInDom, expectThat, truthClaimed, withSubject } from './expect.js';
import { codeOf, literalNumber, literalText } from '../expressions.js';
import { domNodeOf, textElement } from '../reads/markup.js';
import { containerOfAll, isReadNext, listOf, presenceOf } from './presence.js';
import { classElement } from '../reads/props.js';
import { hasOptionHidden } from '../lookups/queries.js';
import type { RuleContext } from '../rule-context.js';
import { countingPurpose, holdsHosts, nodesOf, type Selection } from '../lookups/selection.js';
import { shownAssertions } from '../reads/child-props.js';
import { containment } from './containment.js';
import { prop } from './prop-assertions.js';
import { severalProps } from './several-props.js';
import { isAlways, isEquality, isString, type Forms, type Rule } from './rules.js';
import { byItsText } from './by-text.js';
import { patternFor } from '../../model/text-pattern.js';

function* presence(ctx: RuleContext, selection: Selection, assertion: Assertion, isThere: boolean): Forms {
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
  const { code, isList, isDom } = presenceOf(ctx, selection, isThere ? 'presence' : 'absence');
  const isInDocument = isDom && (!isThere || !ctx.model.activities.has('attachesTrees'));
  if (isThere && isReadNext(ctx, selection, assertion)) {
    const one = isDom ? selection.dom('one', 'presence') : nodesOf(ctx, selection, 'one');
    const sure = one && one.depth <= code.depth ? one : undefined;
    yield expectInDom(assertion, isInDocument ? sure : undefined, true, 'toBeInTheDocument');
    yield (
      sure && expectThat(assertion, sure, true, assertion.claim === 'defined' && !isDom ? 'toBeDefined' : 'toBeTruthy')
    );
  }
  const claimed = isThere && code.shape === 'selector' ? selection.asClaim?.() : undefined;
  yield claimed && expectInDom(assertion, claimed.element, true, claimed.matcher, ...claimed.args);
  if (isList) return yield expectThat(assertion, code, !isThere, 'toHaveLength', literal(0));
  const element = isThere && code.shape === 'query' ? selection.dom('one', 'presence') : code;
  yield expectInDom(assertion, isInDocument ? element : undefined, isThere, 'toBeInTheDocument');
  yield expectThat(assertion, code, !isThere, 'toBeNull');
}

function* counted(ctx: RuleContext, selection: Selection, assertion: Assertion): Forms {
  const { expected, isNegated } = assertion;
  const count = literalNumber(expected);
  if (count === 0 || (count === 1 && !isNegated && selection.single))
    return yield* presence(ctx, selection, assertion, count === 1 || isNegated);
  const purpose = count !== undefined && !isNegated ? 'presence' : countingPurpose(ctx, selection);
  const list = listOf(ctx, selection, purpose);
  // `getBy…` throws where there are several, but not for a second one that is hidden.
  if (
    count === 1 &&
    !isNegated &&
    list.shape === 'query' &&
    !hasOptionHidden(list) &&
    ctx.facts.atMostOne(selection.site)
  )
    yield expectInDom(assertion, selection.dom('one', purpose), true, 'toBeInTheDocument');
  const claimed = count === 1 && !isNegated && list.shape === 'node-list' ? selection.asClaim?.(true) : undefined;
  yield claimed && expectInDom(assertion, claimed.element, true, claimed.matcher, ...claimed.args);
  yield assertion.keepsFrom !== undefined && assertion.claim === 'length'
    ? withSubject(ctx, assertion, list)
    : expectThat(assertion, list, !isNegated, 'toHaveLength', codeOf(ctx, expected));
}

const length: Rule = (ctx, selection, assertion) => {
  const { claim, expected, isNegated } = assertion;
  if (claim === 'truthy' || (claim === 'greater' && literalNumber(expected) === 0))
    return presence(ctx, selection, assertion, !isNegated);
  return isEquality(assertion) && expected ? counted(ctx, selection, assertion) : [];
};

const emptiness = (ctx: RuleContext, selection: Selection, assertion: Assertion, holds: boolean | undefined): Forms =>
  holds === undefined ? [] : [expectEmpty(assertion, containerOfAll(ctx, selection, holds), holds)];

const isNull: Rule = (ctx, selection, assertion) =>
  emptiness(ctx, selection, assertion, assertion.claim === 'null' ? !assertion.isNegated : undefined);

const hasClass: Rule = function* (ctx, selection, assertion, { args }) {
  const holds = truthClaimed(assertion);
  const isOneWord = (value: Value): boolean =>
    typeof value === 'string' ? /^\S+$/.test(value) : isUnknownData(value) || isStandIn(value);
  // Without a name, the denial fails on an element that has any class.
  const isName = (value: Value): boolean =>
    is(value, 'unknown')
      ? value.path !== 'RegExp'
      : isString(value) || (holds === true && ctx.isChecked(assertion.node));
  const fits =
    args.every((name) => isAlways(ctx, name, isOneWord)) ||
    (args.every((name) => isAlways(ctx, name, isName)) &&
      (holds === true || ctx.allows('shown-element', selection.site)));
  if (holds === undefined || !fits || (args.length > 1 && !holds)) return;
  yield expectInDom(
    assertion,
    classElement(ctx, selection),
    holds,
    'toHaveClass',
    ...args.map((name) => codeOf(ctx, name)),
  );
};

/** `tagName` is in capitals for HTML only, so where SVG may come, the name is read as it is written. */
function hasTag(
  ctx: RuleContext,
  selection: Selection,
  assertion: Assertion,
  tag: string | undefined,
  holds: boolean,
): Code | undefined {
  const element = isTag(tag) && holdsHosts(ctx, selection) ? selection.dom('one', 'presence') : undefined;
  const isForeign = (name = ''): boolean => name === 'svg' || name === 'math';
  const isHtml =
    holds &&
    !isForeign(tag) &&
    ctx.facts.all(selection.site, (node, { roots }) => lineOf(node, roots).every(({ name }) => !isForeign(name)));
  const [member, wanted = ''] = isHtml ? ['tagName', tag?.toUpperCase()] : ['localName', tag];
  return element && expectThat(assertion, element.dot(member), holds, 'toBe', text(wanted));
}

/** `is('button')` says the tag and `is(':focus')` the focus, which `matches` would hide in a boolean. */
const isTagged: Rule = function* (ctx, selection, assertion, { args: [selector] }) {
  const [tag, holds] = [literalText(selector), truthClaimed(assertion)];
  if (tag === ':focus' && holds !== undefined)
    return yield expectInDom(assertion, domNodeOf(ctx, selection), holds, 'toHaveFocus');
  if (holds !== undefined) yield hasTag(ctx, selection, assertion, tag, holds);
};

const isNamed: Rule = (ctx, selection, assertion) =>
  isEquality(assertion)
    ? [hasTag(ctx, selection, assertion, literalText(assertion.expected), !assertion.isNegated)]
    : [];

const rules: Readonly<Record<string, Rule>> = {
  exists: (ctx, selection, assertion) => {
    const isThere = truthClaimed(assertion);
    return isThere === undefined ? [] : presence(ctx, selection, assertion, isThere);
  },
  list: (ctx, selection, assertion) =>
    assertion.claim === 'length' && assertion.expected ? counted(ctx, selection, assertion) : [],
  length,
  // A wrapper is defined whatever it matched, but the test means that it matched something.
  itself: (ctx, selection, assertion) => {
    const { claim, isNegated } = assertion;
    const isThere =
      ctx.isChecked(selection.site) && ctx.facts.seen(selection.site).every(({ nodes }) => nodes.length > 0);
    return isThere && !selection.view && isNegated === (claim === 'null')
      ? presence(ctx, selection, assertion, true)
      : [];
  },
  isEmptyRender: (ctx, selection, assertion) => emptiness(ctx, selection, assertion, truthClaimed(assertion)),
  // The HTML of a shallow tree is that of its real children, which stubs do not show.
  html: (ctx, selection, assertion, read) =>
    isEquality(assertion) &&
    literalText(assertion.expected) === '' &&
    ctx.facts.trees(selection.site).every(({ renderer }) => renderer === 'mount')
      ? emptiness(ctx, selection, assertion, !assertion.isNegated)
      : isNull(ctx, selection, assertion, read),
  getElement: isNull,
  hasClass,
  hasClasses: hasClass,
  is: isTagged,
  prop,
  props: severalProps,
  state: shownAssertions,
  part: shownAssertions,
  contains: containment,
  *text(ctx, selection, assertion) {
    const { claim, expected, isNegated } = assertion;
    yield byItsText(ctx, selection, assertion);
    // `toHaveTextContent` folds the spaces of the element's text, and refuses an empty part.
    // Folding can also bring about words that are denied, which only a run would show.
    const folded = isNegated && !ctx.isChecked(assertion.node) ? /^\S+$/ : /^\S+(?: \S+)*$/;
    const isFolded = (part: unknown): boolean => typeof part === 'string' && folded.test(part);
    const isTried = (): boolean => !isNegated && ctx.allows('like-markup', assertion.node);
    if (claim === 'contain' && (isAlways(ctx, expected, isFolded) || isTried()))
      yield expectInDom(assertion, textElement(ctx, selection), !isNegated, 'toHaveTextContent', codeOf(ctx, expected));
    const whole = isEquality(assertion) && !isNegated ? literalText(expected) : undefined;
    const pattern = whole === undefined ? undefined : patternFor(whole);
    if (pattern)
      yield expectInDom(
        assertion,
        textElement(ctx, selection),
        true,
        'toHaveTextContent',
        new Code(j.literal(pattern)),
      );
  },
  type: (ctx, selection, assertion, read) => [
    ...isNull(ctx, selection, assertion, read),
    ...isNamed(ctx, selection, assertion, read),
  ],
  name: isNamed,
  *getDOMNode(ctx, selection, assertion) {
    if (assertion.claim === 'focused')
      yield expectInDom(assertion, domNodeOf(ctx, selection), !assertion.isNegated, 'toHaveFocus');
  },
};

/** The forms of an assertion that speak of the DOM itself, rather than of a value that was read from it. */
export const domAssertions: Rule = (ctx, selection, assertion, read) =>
  (assertion.style === 'jest' &&
    Object.hasOwn(rules, read.what) &&
    rules[read.what]?.(ctx, selection, assertion, read)) ||
  [];
