// What reading a component's props or state becomes where the judges will check it: reading what they cause in the DOM.
import { attributeOf, ownTextOf } from '../../evidence/roles.js';
import { authoredClasses } from '../../model/classes.js';
import { literal, name, not, object, text, type Code } from '../../model/code.js';
import { hasClass } from '../../model/match.js';
import { depths, type Need } from '../../model/needs.js';
import type { Assertion, Read } from '../../model/steps.js';
import { wholeText, type Observation, type TreeNode } from '../../model/tree.js';
import { attributeFor } from './attributes.js';
import { expectInDom, expectThat, withSubject } from '../assertions/expect.js';
import { cast, codeOf, literalNumber, nonNull, truthOf } from '../expressions.js';
import { elementIn, hostsIn, locate, matchesAny, sharedSelectors } from '../lookups/locate.js';
import type { RuleContext } from '../rule-context.js';
import { isSpied, type Selection } from '../lookups/selection.js';
import { switchesOf, witnessesOf, type Witness } from './witnesses.js';
import { spiedProps } from '../spies/spied-props.js';
import { textQuery } from './shown-text.js';

function elementOf(ctx: RuleContext, selection: Selection, { elements, is, name }: Witness): Code | undefined {
  const seen = ctx.facts.seen(selection.site);
  const choose = (_: TreeNode, each: Observation): TreeNode | undefined => elements[seen.indexOf(each)];
  const element = elementIn(ctx, selection, is === 'text' ? 'text' : 'read', choose, is === 'class' ? name : undefined);
  // A prop of the spy reads better than an element that only a selector or a position finds.
  const isNamed = element?.shape === 'query' && element.depth === depths.query;
  return !isNamed && isSpied(ctx, selection.site) && spiedProps(ctx, selection, '') ? undefined : element;
}

function textShownBy(ctx: RuleContext, element: Code, { is, name = '' }: Witness): Code {
  if (is === 'text') return nonNull(ctx, element.dot('textContent'));
  if (is === 'value') return cast(ctx, element, 'HTMLInputElement').dot('value');
  return is === 'tag'
    ? element.dot('localName')
    : element.method('getAttribute', text(attributeFor(name)?.name ?? name));
}

/** A string or a number among a component's props or state, read from the element that shows it. */
export function shownValue(ctx: RuleContext, selection: Selection, read: Read): Code | undefined {
  for (const witness of witnessesOf(ctx, selection, read)) {
    const { is, elements, variations } = witness;
    // What is empty or missing would be read as 0 too.
    const isNumber = variations.every(({ value }) => typeof value === 'number' && value !== 0);
    const isWhole = variations.every(
      ({ value }, at) =>
        (isNumber || typeof value === 'string') &&
        (is !== 'text' || wholeText(elements[at] as TreeNode) === String(value)),
    );
    const element = witness.isLiteral && isWhole ? elementOf(ctx, selection, witness) : undefined;
    const shown = element && textShownBy(ctx, element, witness);
    if (shown) return isNumber ? name('Number').call(shown) : shown;
  }
  return undefined;
}

/** An element that is there only with the value as it is, or only with another, by what tells it from all the rest. */
function tellingElement(
  ctx: RuleContext,
  selection: Selection,
  { elements, variations }: Witness,
  isThere: readonly boolean[],
): Code | undefined {
  const without = variations.flatMap(({ same, changed }, at) => (isThere[at] ? changed : same));
  const selectors = sharedSelectors(elements).filter((selector) => !matchesAny(selector, without));
  const targets = elements.map((element, at) => (isThere[at] ? [element] : []));
  const search = { site: selection.site, base: selection, count: 'optional', targets, selectors } as const;
  return locate(ctx, { ...search, purpose: isThere.includes(false) ? 'absence' : 'presence' });
}

/** A boolean among a component's props or state, read from what comes and goes with it. */
function switchValue(ctx: RuleContext, selection: Selection, witness: Witness): Code | undefined {
  const { is, name = '', holds, variations } = witness;
  const isThere = variations.map(({ value }) => value === holds);
  const element =
    is === 'element' ? tellingElement(ctx, selection, witness, isThere) : elementOf(ctx, selection, witness);
  if (!element) return undefined;
  if (is === 'element') return holds ? truthOf(element) : not(element);
  const value =
    is === 'class'
      ? element.dot('classList').method('contains', text(name))
      : name === 'checked'
        ? cast(ctx, element, 'HTMLInputElement').dot(name)
        : element.method('hasAttribute', text(attributeFor(name)?.name ?? name));
  return holds ? value : not(value);
}

const flagMatchers: Readonly<Record<string, string>> = { disabled: 'toBeDisabled', checked: 'toBeChecked' };

function assertionOn(
  ctx: RuleContext,
  selection: Selection,
  assertion: Assertion,
  witness: Witness,
  wanted?: Code,
): Code | undefined {
  const { is, name = '', holds, elements } = witness;
  const hasOwnMatchers = !ctx.environment.loadsJestEnzyme;
  if (is === 'element') {
    const telling = tellingElement(ctx, selection, witness, Array<boolean>(elements.length).fill(holds));
    return expectInDom(assertion, telling, holds, 'toBeInTheDocument');
  }
  const shower = is === 'text' && wanted ? textQuery(ctx, selection, witness, wanted) : undefined;
  if (shower) return expectInDom(assertion, shower, true, 'toBeInTheDocument');
  const element = elementOf(ctx, selection, witness);
  const attribute = text(attributeFor(name)?.name ?? name);
  const isControl = elements.every(({ name: tag }) => ['button', 'input', 'select', 'textarea'].includes(tag));
  switch (is) {
    case 'flag':
      if (name === 'disabled' && isControl && hasOwnMatchers && !holds)
        return expectInDom(assertion, element, true, 'toBeEnabled');
      if (flagMatchers[name] && isControl && hasOwnMatchers)
        return expectInDom(assertion, element, holds, flagMatchers[name]);
      return name === 'checked' ? undefined : expectInDom(assertion, element, holds, 'toHaveAttribute', attribute);
    case 'value':
      // `toHaveValue` throws on these.
      if (elements.some((each) => ['checkbox', 'radio'].includes(attributeOf(each, 'type') ?? '')))
        return wanted && expectInDom(assertion, element, true, 'toHaveAttribute', text('value'), wanted);
      return hasOwnMatchers && wanted && elements.every((each) => attributeOf(each, 'type') !== 'number')
        ? expectInDom(assertion, element, true, 'toHaveValue', wanted)
        : undefined;
    case 'attribute':
      return expectInDom(assertion, element, holds, 'toHaveAttribute', attribute, wanted);
    case 'class':
      return expectInDom(assertion, element, holds, 'toHaveClass', text(name));
    default:
      return element && wanted && (is === 'tag' || elements.every((each) => wholeText(each) === ownTextOf(each, false)))
        ? expectThat(assertion, element.dot(is === 'tag' ? 'localName' : 'textContent'), true, 'toBe', wanted)
        : undefined;
  }
}

/** Classes that a component passes on among its own. One more would go unnoticed unless all are compared. */
function wholeClass(ctx: RuleContext, selection: Selection, assertion: Assertion, witness: Witness): Code | undefined {
  const [all, other] = new Set(
    witness.elements.map(({ props }) => String(props.className).trim().split(/\s+/).join(' ')),
  );
  const element = elementOf(ctx, selection, witness);
  if (all && !other && witness.elements.every((each) => authoredClasses(each).join(' ') === all))
    return expectInDom(assertion, element, true, 'toHaveClass', text(all), object({ exact: literal(true) }));
  const given = String(witness.variations[0]?.value);
  if (!` ${all} `.includes(` ${given} `)) return undefined;
  return expectInDom(assertion, element, true, 'toHaveClass', text(given))?.needing({
    is: 'loss',
    what: 'It no longer notices a class that is added.',
  });
}

/** Under `toBe(false)` a prop that is not passed at all fails, and the DOM is the same for both. */
function lossesOf(ctx: RuleContext, { site }: Selection, read: Read, wantsFalse: boolean): Need[] {
  const key = ctx.facts.constant(read.args[0]) ?? '';
  const isPassed = ctx.facts
    .trees(site)
    .some((tree) => ctx.markupOf(tree).elements.some(({ attributes, isTag }) => !isTag && attributes.has(key)));
  return read.what !== 'state' && wantsFalse && isPassed
    ? [{ is: 'loss', what: `It no longer tells \`${key}={false}\` from no \`${key}\`.` }]
    : [];
}

/** An assertion on a component's prop or state, as one on what the user sees of it. */
export function* shownAssertions(
  ctx: RuleContext,
  selection: Selection,
  assertion: Assertion,
  read: Read,
): Iterable<Code | undefined> {
  const { claim, isNegated, expected } = assertion;
  const isEquality = (claim === 'equal' || claim === 'deepEqual') && !isNegated;
  const isTruth = claim === 'truthy' || ((claim === 'true' || claim === 'false') && !isNegated);
  for (const witness of isEquality || isTruth ? witnessesOf(ctx, selection, read) : []) {
    const values = witness.variations.map(({ value }) => value);
    const shown = witness.value === undefined ? undefined : text(witness.value);
    const isConstant = ctx.facts.constant(expected) !== undefined || literalNumber(expected) !== undefined;
    if (isTruth && values.every((value) => typeof value !== 'string' && typeof value !== 'number'))
      yield assertionOn(ctx, selection, assertion, witness, shown)?.needing(
        ...lossesOf(ctx, selection, read, claim === 'false'),
      );
    else if (isEquality && witness.isLiteral && values.every((value) => typeof value === 'string'))
      yield assertionOn(ctx, selection, assertion, witness, codeOf(ctx, expected));
    // What is lacking is lacking for most other values too.
    else if (isEquality && isConstant && witness.holds && new Set(values).size === 1)
      yield witness.name === 'className'
        ? wholeClass(ctx, selection, assertion, witness)
        : assertionOn(ctx, selection, assertion, witness, shown);
  }
  for (const witness of isEquality ? switchesOf(ctx, selection, read) : []) {
    const wantsFalse = witness.variations.some(({ value }) => !value);
    const value = switchValue(ctx, selection, witness);
    yield value && withSubject(ctx, assertion, value).needing(...lossesOf(ctx, selection, read, wantsFalse));
  }
}

/** The element that a component passes its `className` on to, if it does so in every run. */
export function shownClassElement(ctx: RuleContext, selection: Selection): Code | undefined {
  const holder = (node: TreeNode): TreeNode | undefined => {
    const { className } = node.props;
    const names = typeof className === 'string' ? className.split(/\s+/).filter(Boolean) : [];
    return hostsIn(node).find((element) => names.every((name) => hasClass(element, name)));
  };
  return ctx.allows('shown-prop', selection.site) ? elementIn(ctx, selection, 'read', holder) : undefined;
}
