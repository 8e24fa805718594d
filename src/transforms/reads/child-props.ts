// What reading a component's props or state becomes where the judges will check it: reading what they cause in the DOM.
import type { Node } from '@babel/types';
import { attributeOf, ownTextOf } from '../../evidence/roles.js';
import { authoredClasses } from '../../model/classes.js';
import { literal, name, not, object, text, type Code } from '../../model/code.js';
import { hasClass } from '../../model/match.js';
import type { Need } from '../../model/needs.js';
import type { Assertion, Read } from '../../model/steps.js';
import { allNodes, domNodes, wholeText, type Observation, type TreeNode } from '../../model/tree.js';
import { isMember, keyName, memberName } from '../../syntax/ast.js';
import { attributeFor } from './attributes.js';
import { rootScope, within } from '../lookups/document.js';
import { expectInDom, expectThat, withSubject } from '../assertions/expect.js';
import { cast, codeOf, literalNumber, nonNull, truthOf } from '../expressions.js';
import { elementIn, hostsIn, judged, locate, matchesAny, sharedSelectors } from '../lookups/locate.js';
import { mindsOrder } from '../lookups/position.js';
import { allowsQueries } from '../lookups/queries.js';
import type { RuleContext } from '../rule-context.js';
import type { Selection } from '../lookups/selection.js';
import { switchesOf, witnessesOf, type Witness } from './witnesses.js';

function elementOf(ctx: RuleContext, selection: Selection, { elements, is, name }: Witness): Code | undefined {
  const seen = ctx.facts.seen(selection.site);
  const choose = (_: TreeNode, each: Observation): TreeNode | undefined => elements[seen.indexOf(each)];
  return elementIn(ctx, selection, is === 'text' ? 'text' : 'read', choose, is === 'class' ? name : undefined);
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

/** Any member may be, but for a string in a constant object that has no type of the user's. */
function mayBeOptional({ source: { scopes } }: RuleContext, node: Node): boolean {
  if (!isMember(node)) return false;
  const { declaration, id } = scopes.bindingOf(node.object) ?? {};
  const object = declaration?.type === 'VariableDeclarator' && !id?.typeAnnotation ? declaration.init : undefined;
  const own =
    object?.type === 'ObjectExpression' && object.properties.find((each) => keyName(each) === memberName(node));
  return !own || own.type !== 'ObjectProperty' || own.value.type !== 'StringLiteral';
}

/** `getByText(expected)`, where that finds the witness and nothing else, and no other place could show that text instead. */
function textQuery(
  ctx: RuleContext,
  selection: Selection,
  { elements, variations }: Witness,
  expected: Code,
): Code | undefined {
  const { site } = selection;
  const textsIn = (nodes: readonly TreeNode[]): string[] =>
    nodes.flatMap(hostsIn).flatMap((each) => ownTextOf(each, false) || []);
  const moves = variations.some(({ neighbours = [] }, at) =>
    neighbours.some((roots) => textsIn(roots).includes(ownTextOf(elements[at] as TreeNode, false) ?? '')),
  );
  if (moves) return undefined;
  const hasAllText = ctx.facts.seen(site).every(({ nodes, roots }) => textsIn(nodes).length === textsIn(roots).length);
  const isOnlyIn = (among: (nodes: readonly TreeNode[], roots: readonly TreeNode[]) => readonly TreeNode[]): boolean =>
    ctx.facts.seen(site).every(({ nodes, roots }, at) => {
      const wanted = ownTextOf(elements[at] as TreeNode, false);
      const holders = allNodes(among(nodes, roots)).filter(
        (each) => each.kind === 'host' && ownTextOf(each, false) === wanted,
      );
      return holders.length === 1 && holders[0] === elements[at];
    });
  const view = selection.view ?? selection.top?.view;
  const isInOrder = mindsOrder(ctx, site, 'read');
  const own =
    view && !isInOrder && hasAllText && isOnlyIn((_, roots) => roots) ? rootScope(ctx, view, site) : undefined;
  const element = !own && isOnlyIn((nodes) => domNodes(nodes).slice(0, 1)) ? selection.dom('one', 'text') : undefined;
  // `getByText` takes no `undefined`.
  const isLoose =
    ctx.source.isTypeScript && expected.parts.some((part) => part.is === 'source' && mayBeOptional(ctx, part.node));
  const matcher = isLoose ? name('String').call(expected) : expected;
  return allowsQueries(ctx, site)
    ? judged((own ?? (element && within(element)))?.method('getByText', matcher).shaped('query'))
    : undefined;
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
  const byText = is === 'text' && wanted ? textQuery(ctx, selection, witness, wanted) : undefined;
  if (byText) return expectInDom(assertion, byText, true, 'toBeInTheDocument');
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
