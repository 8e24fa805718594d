// What reading a component's props or state becomes where the judges will check it: reading what they cause in the DOM.
import type { Node } from '@babel/types';
import { attributeOf, ownTextOf } from '../evidence/roles.js';
import { name, text, type Code } from '../model/code.js';
import { hasClass } from '../model/match.js';
import type { Need } from '../model/needs.js';
import { inquiryOf, type Assertion, type Read } from '../model/steps.js';
import { allNodes, domNodes, wholeText, type TreeNode, type Variation } from '../model/tree.js';
import { closest, contains, functionAround, isInBlock, isMember, parentOf, startOf } from '../syntax/ast.js';
import { attributeFor } from './attributes.js';
import { differencesOf, type Difference } from './differences.js';
import { rootScope, within } from './document.js';
import { expectInDom, expectThat } from './expect.js';
import { cast, codeOf, literalNumber, nonNull } from './expressions.js';
import { elementIn, hostsIn, isBold, judged, locate, matchesAny, sharedSelectors } from './locate.js';
import { allowsQueries } from './queries.js';
import { stepsAround, type Scene } from './scene.js';
import type { Selection } from './selection.js';
import { eventOf } from './simulated-event.js';

/** One way in which a value shows, each time that the test read it. */
interface Witness extends Difference {
  /** For each observation. */
  readonly elements: readonly TreeNode[];
  readonly variations: readonly Variation[];
  /** The DOM holds the value itself, whatever that was. */
  readonly isLiteral: boolean;
}

const mostWitnesses = 6;

/** Whether some code runs after other code of the same test, which no loop repeats. */
function isLater(one: Node, other: Node): boolean {
  const [statement, earlier] = [closest(one, isInBlock), closest(other, isInBlock)];
  const body = functionAround(other)?.body;
  return (
    earlier !== undefined &&
    statement !== undefined &&
    parentOf(earlier) === body &&
    contains(body as Node, statement) &&
    startOf(statement) > startOf(earlier)
  );
}

function witnessesOf(scene: Scene, { site, view }: Selection, read: Read): Witness[] {
  const inquiry = inquiryOf(read, scene.facts.constant(read.args[0]));
  const seen = isBold(scene, read.node) ? scene.facts.seen(site) : [];
  const variations = seen.flatMap((each) => (inquiry && each.variations?.[inquiry]) ?? []);
  if (variations.length < seen.length) return [];
  const all = seen.map(({ nodes, roots }, at) =>
    differencesOf(variations[at] as Variation, view && read.what === 'state' ? roots : nodes),
  );
  // Once the test has changed a field, the DOM shows that change whatever the component does.
  const changesFields = stepsAround(scene, read.node).some(
    (step) => step.kind === 'act' && eventOf(scene, step) === 'change' && !isLater(step.node, read.node),
  );
  const isOfField = ({ is, name }: Difference): boolean => is === 'value' || name === 'checked';
  const isOwn = ({ value }: Difference, at: number): boolean =>
    typeof variations[at]?.value !== 'boolean' && value !== undefined && value === String(variations[at]?.value);
  const witnesses = (all[0] ?? []).flatMap((first): Witness[] => {
    const isLiteral = isOwn(first, 0);
    if (first.name === 'className' && !isLiteral) return [];
    const isAlike = (other: Difference, at: number): boolean =>
      other.is === first.is &&
      other.name === first.name &&
      other.holds === first.holds &&
      (isLiteral ? isOwn(other, at) : other.value === first.value && variations[at]?.value === variations[0]?.value);
    const elements = all.flatMap(
      (own, at) => (at === 0 ? first : own.find((other) => isAlike(other, at)))?.element ?? [],
    );
    return elements.length === all.length && !(changesFields && isOfField(first))
      ? [{ ...first, elements, variations, isLiteral }]
      : [];
  });
  return witnesses.sort((one, other) => Number(other.isLiteral) - Number(one.isLiteral)).slice(0, mostWitnesses);
}

function elementOf(scene: Scene, selection: Selection, { elements, is }: Witness): Code | undefined {
  const seen = scene.facts.seen(selection.site);
  return elementIn(scene, selection, is === 'text' ? 'text' : 'read', (_, each) => elements[seen.indexOf(each)]);
}

/** A string among a component's props or state, read from the element that shows it. */
export function shownValue(scene: Scene, selection: Selection, read: Read): Code | undefined {
  for (const witness of witnessesOf(scene, selection, read)) {
    const { is, name = '', elements, variations } = witness;
    const isWhole = variations.every(({ value }, at) =>
      is === 'text' ? wholeText(elements[at] as TreeNode) === value : typeof value === 'string',
    );
    const element = witness.isLiteral && isWhole ? elementOf(scene, selection, witness) : undefined;
    if (!element) continue;
    if (is === 'text') return nonNull(scene, element.dot('textContent'));
    if (is === 'value') return cast(scene, element, 'HTMLInputElement').dot('value');
    return is === 'tag'
      ? element.dot('localName')
      : element.method('getAttribute', text(attributeFor(name)?.name ?? name));
  }
  return undefined;
}

/** `getByText(expected)`, where that finds the witness and nothing else. */
function textQuery(scene: Scene, selection: Selection, { elements }: Witness, expected: Code): Code | undefined {
  const { site } = selection;
  const isOnlyIn = (among: (nodes: readonly TreeNode[], roots: readonly TreeNode[]) => readonly TreeNode[]): boolean =>
    scene.facts.seen(site).every(({ nodes, roots }, at) => {
      const wanted = ownTextOf(elements[at] as TreeNode, false);
      const holders = allNodes(among(nodes, roots)).filter(
        (each) => each.kind === 'host' && ownTextOf(each, false) === wanted,
      );
      return holders.length === 1 && holders[0] === elements[at];
    });
  const view = selection.view ?? selection.top?.view;
  const own = view && isOnlyIn((_, roots) => roots) ? rootScope(scene, view, site) : undefined;
  const element = !own && isOnlyIn((nodes) => domNodes(nodes).slice(0, 1)) ? selection.dom('one', 'act') : undefined;
  // A member may be optional, and `getByText` takes no `undefined`.
  const isLoose =
    scene.source.isTypeScript && expected.parts.some((part) => part.is === 'source' && isMember(part.node));
  const matcher = isLoose ? name('String').call(expected) : expected;
  return allowsQueries(scene, site)
    ? judged((own ?? (element && within(element)))?.method('getByText', matcher).shaped('query'))
    : undefined;
}

/** An element that is there only with the value as it is, or only with another, by what tells it from all the rest. */
function tellingElement(scene: Scene, selection: Selection, witness: Witness): Code | undefined {
  const { elements, variations, holds } = witness;
  const without = variations.flatMap(({ same, changed }) => (holds ? changed : same));
  const selectors = sharedSelectors(elements).filter((selector) => !matchesAny(selector, without));
  const targets = elements.map((element) => (holds ? [element] : []));
  const search = { site: selection.site, base: selection, count: 'optional', targets, selectors } as const;
  return locate(scene, { ...search, purpose: holds ? 'presence' : 'absence' });
}

const flagMatchers: Readonly<Record<string, string>> = { disabled: 'toBeDisabled', checked: 'toBeChecked' };

function assertionOn(
  scene: Scene,
  selection: Selection,
  assertion: Assertion,
  witness: Witness,
  wanted?: Code,
): Code | undefined {
  const { is, name = '', holds, elements } = witness;
  const hasOwnMatchers = !scene.environment.loadsJestEnzyme;
  if (is === 'element')
    return expectInDom(assertion, tellingElement(scene, selection, witness), holds, 'toBeInTheDocument');
  const byText = is === 'text' && wanted ? textQuery(scene, selection, witness, wanted) : undefined;
  if (byText) return expectInDom(assertion, byText, true, 'toBeInTheDocument');
  const element = elementOf(scene, selection, witness);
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

/** Under `toBe(false)` a prop that is not passed at all fails, and the DOM is the same for both. */
function lossesOf(scene: Scene, { site }: Selection, { claim }: Assertion, read: Read): Need[] {
  const key = scene.facts.constant(read.args[0]) ?? '';
  const isPassed = scene.facts
    .trees(site)
    .some((tree) => scene.markupOf(tree).elements.some(({ attributes, isTag }) => !isTag && attributes.has(key)));
  return read.what !== 'state' && claim === 'false' && isPassed
    ? [{ is: 'loss', what: `It no longer tells \`${key}={false}\` from no \`${key}\`.` }]
    : [];
}

/** An assertion on a component's prop or state, as one on what the user sees of it. */
export function* shownAssertions(
  scene: Scene,
  selection: Selection,
  assertion: Assertion,
  read: Read,
): Iterable<Code | undefined> {
  const { claim, isNegated, expected } = assertion;
  const isEquality = (claim === 'equal' || claim === 'deepEqual') && !isNegated;
  const isTruth = claim === 'truthy' || ((claim === 'true' || claim === 'false') && !isNegated);
  for (const witness of isEquality || isTruth ? witnessesOf(scene, selection, read) : []) {
    const values = witness.variations.map(({ value }) => value);
    const shown = witness.value === undefined ? undefined : text(witness.value);
    const isConstant = scene.facts.constant(expected) !== undefined || literalNumber(expected) !== undefined;
    if (isTruth && values.every((value) => typeof value !== 'string' && typeof value !== 'number'))
      yield assertionOn(scene, selection, assertion, witness, shown)?.needing(
        ...lossesOf(scene, selection, assertion, read),
      );
    else if (isEquality && witness.isLiteral && values.every((value) => typeof value === 'string'))
      yield assertionOn(scene, selection, assertion, witness, codeOf(scene, expected));
    // What is lacking is lacking for most other values too.
    else if (isEquality && isConstant && witness.holds && new Set(values).size === 1)
      yield assertionOn(scene, selection, assertion, witness, shown);
  }
}

/** The element that a component passes its `className` on to, if it does so in every run. */
export function shownClassElement(scene: Scene, selection: Selection): Code | undefined {
  const holder = (node: TreeNode): TreeNode | undefined => {
    const { className } = node.props;
    const names = typeof className === 'string' ? className.split(/\s+/).filter(Boolean) : [];
    return hostsIn(node).find((element) => names.every((name) => hasClass(element, name)));
  };
  return isBold(scene, selection.site) ? elementIn(scene, selection, 'read', holder) : undefined;
}
