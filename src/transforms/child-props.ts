// What reading a component's props becomes where the judges will check it: reading what they cause in the DOM.
import { attributeOf, folded, ownTextOf } from '../evidence/roles.js';
import { text, type Code } from '../model/code.js';
import { hasClass } from '../model/match.js';
import type { Assertion, Read } from '../model/steps.js';
import { allNodes, type PropValue, type TreeNode } from '../model/tree.js';
import { attributeFor } from './attributes.js';
import { rootScope, within } from './document.js';
import { expectInDom } from './expect.js';
import { cast, codeOf, literalText, nonNull } from './expressions.js';
import { elementIn, hostsIn, isBold, judged, stableClasses, topElement } from './locate.js';
import { allowsQueries } from './queries.js';
import type { Scene } from './scene.js';
import { holdsHosts, type Selection } from './selection.js';

/** An element that shows a prop, and how. */
interface Witness {
  readonly element: TreeNode;
  /** `text`, `field` for a field's value, `flag:` or `attribute:` and a name, or `class:` and the class. */
  readonly by: string;
}

const wholeText = (node: TreeNode): string =>
  allNodes([node]).reduce((all, { kind, name }) => all + (kind === 'text' ? name : ''), '');

/** `isDisabled` and `disabled` are one word. */
const stemOf = (prop: string): string => prop.replace(/^(?:is|has|aria-)/, '').toLowerCase();

function witnessOfFlag(hosts: readonly TreeNode[], prop: string, value: boolean): Witness | undefined {
  for (const element of hosts) {
    const own = Object.keys(element.props).find(
      (name) => stemOf(name) === stemOf(prop) && element.props[name] === value && attributeFor(name),
    );
    if (own) return { element, by: attributeFor(own)?.isFlag ? `flag:${own}` : `attribute:${own}` };
  }
  return undefined;
}

function witnessOfText(hosts: readonly TreeNode[], prop: string, value: string): Witness | undefined {
  const isField = ({ name, props }: TreeNode): boolean =>
    ['input', 'textarea', 'select'].includes(name) && String(props.value) === value;
  const field = prop === 'value' ? hosts.find(isField) : undefined;
  const named = attributeFor(prop)
    ? hosts.find(({ props }) => String(props[prop]) === value && prop in props)
    : undefined;
  const holder = hosts.findLast((node) => wholeText(node) === value);
  if (field ?? named ?? holder)
    return {
      element: (field ?? named ?? holder) as TreeNode,
      by: field ? 'field' : named ? `attribute:${prop}` : 'text',
    };
  for (const element of hosts) {
    const other = Object.keys(element.props).find(
      (name) => element.props[name] === value && name !== 'value' && attributeFor(name),
    );
    if (other) return { element, by: `attribute:${other}` };
  }
  // A variant shows as a class, such as `alert-warning` for `color="warning"`.
  const [top] = hosts;
  const variant = top && stableClasses(top).find((name) => name === value || name.endsWith(`-${value}`));
  return top && variant ? { element: top, by: `class:${variant}` } : undefined;
}

function witnessOf(node: TreeNode, prop: string): Witness | undefined {
  const value: PropValue | undefined = node.props[prop];
  if (typeof value === 'boolean') return witnessOfFlag(hostsIn(node), prop, value);
  return (typeof value === 'string' && value !== '') || typeof value === 'number'
    ? witnessOfText(hostsIn(node), prop, String(value))
    : undefined;
}

/** How a prop of a selection's component shows in every run, and the kind of value that it had. */
function showing(
  scene: Scene,
  selection: Selection,
  read: Read,
): { by: string; type: string; prop: string } | undefined {
  const prop = scene.facts.constant(read.args[0]);
  if (prop === undefined || !isBold(scene, read.node) || holdsHosts(scene, selection)) return undefined;
  // The props of a mounted root are the test's own, and checking what they cause would be another test.
  const nodes = scene.facts.seen(selection.site).flatMap((seen) => seen.nodes);
  const ways = new Set(nodes.map((node) => `${typeof node.props[prop]} ${witnessOf(node, prop)?.by}`));
  const [type = '', by = 'undefined'] = [...ways][0]?.split(' ') ?? [];
  return ways.size === 1 && by !== 'undefined' ? { by, type, prop } : undefined;
}

const witnessElement = (scene: Scene, selection: Selection, prop: string, by: string): Code | undefined =>
  elementIn(scene, selection, by === 'text' ? 'text' : 'read', (node) => witnessOf(node, prop)?.element);

/** A string prop of a component, read from the element that shows it. */
export function shownProp(scene: Scene, selection: Selection, read: Read): Code | undefined {
  const shown = showing(scene, selection, read);
  const [kind, name = ''] = shown?.by.split(':') ?? [];
  const element =
    shown?.type === 'string' && kind !== 'class' ? witnessElement(scene, selection, shown.prop, shown.by) : undefined;
  if (kind === 'text') return element && nonNull(scene, element.dot('textContent'));
  return kind === 'field'
    ? element && cast(scene, element, 'HTMLInputElement').dot('value')
    : element?.method('getAttribute', text(attributeFor(name)?.name ?? name));
}

/** `getByText(expected)`, where that finds the witness and nothing else. */
function textQuery(scene: Scene, selection: Selection, prop: string, expected: Code): Code | undefined {
  const { site } = selection;
  const isOnly = (among: (node: TreeNode, roots: readonly TreeNode[]) => readonly TreeNode[]): boolean =>
    scene.facts.all(site, (node, { roots }) => {
      const value = String(node.props[prop]);
      const holders = allNodes(among(node, roots)).filter(
        (each) => each.kind === 'host' && ownTextOf(each, false) === value,
      );
      return value === folded(value) && holders.length === 1 && holders[0] === witnessOf(node, prop)?.element;
    });
  const view = selection.view ?? selection.top?.view;
  const own = !view || !isOnly((_, roots) => roots) ? undefined : rootScope(scene, view, site);
  const element = own || !isOnly((node) => [topElement(node) ?? node]) ? undefined : selection.dom('one', 'text');
  return allowsQueries(scene, site)
    ? judged((own ?? (element && within(element)))?.method('getByText', expected).shaped('query'))
    : undefined;
}

const flagMatchers: Readonly<Record<string, string>> = {
  disabled: 'toBeDisabled',
  checked: 'toBeChecked',
  required: 'toBeRequired',
};

/** An assertion that a component got a prop, as one on what the user sees of it. */
export function* shownPropAssertions(
  scene: Scene,
  selection: Selection,
  assertion: Assertion,
  read: Read,
  truth: boolean | undefined,
): Iterable<Code | undefined> {
  const shown = showing(scene, selection, read);
  const { claim, isNegated, expected } = assertion;
  if (!shown) return;
  const [kind, name = ''] = shown.by.split(':');
  const expect = (holds: boolean, matcher: string, ...args: Code[]): Code | undefined =>
    expectInDom(assertion, witnessElement(scene, selection, shown.prop, shown.by), holds, matcher, ...args);
  if (shown.type === 'boolean') {
    const loss =
      claim === 'false'
        ? [{ is: 'loss', what: `It no longer tells \`${shown.prop}={false}\` from no \`${shown.prop}\`.` } as const]
        : [];
    const matcher = kind === 'flag' && !scene.environment.loadsJestEnzyme ? flagMatchers[name] : undefined;
    if (truth === undefined) return;
    if (kind === 'attribute') return yield expect(true, 'toHaveAttribute', text(name), text(String(truth)));
    return yield (
      matcher ? expect(truth, matcher) : expect(truth, 'toHaveAttribute', text(name.toLowerCase()))
    )?.needing(...loss);
  }
  if (isNegated || !expected || (claim !== 'equal' && claim !== 'deepEqual')) return;
  const isWritten = expected.node.type === 'NumericLiteral' || literalText(expected) !== undefined;
  const wanted =
    shown.type === 'string'
      ? codeOf(scene, expected)
      : expected.node.type === 'NumericLiteral'
        ? text(String(expected.node.value))
        : undefined;
  if (kind === 'class') return yield isWritten ? expect(true, 'toHaveClass', text(name)) : undefined;
  if (!wanted) return;
  if (kind === 'text')
    yield expectInDom(assertion, textQuery(scene, selection, shown.prop, wanted), true, 'toBeInTheDocument');
  else if (kind === 'attribute') yield expect(true, 'toHaveAttribute', text(attributeFor(name)?.name ?? name), wanted);
  else if (
    shown.type === 'string' &&
    !scene.environment.loadsJestEnzyme &&
    scene.facts.all(
      selection.site,
      (node) => attributeOf(witnessOf(node, shown.prop)?.element ?? node, 'type') !== 'number',
    )
  )
    yield expect(true, 'toHaveValue', wanted);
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
