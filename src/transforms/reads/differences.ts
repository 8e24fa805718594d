// Compares what a component renders with what it would render if one of its values were another.
import { ownTextOf } from '../../evidence/roles.js';
import { authoredClasses } from '../../model/classes.js';
import { domNodes, isOpaque, type TreeNode, type Variation } from '../../model/tree.js';
import { attributeFor } from './attributes.js';
import { hostsIn } from '../lookups/locate.js';

/** From the one that says most to a reader to the one that says least. */
const kinds = ['flag', 'value', 'text', 'attribute', 'class', 'tag', 'element'] as const;

/** Something that holds of the DOM with a value as it is, and not with another. */
export interface Difference {
  readonly is: (typeof kinds)[number];
  /** Of an `element` that is lacking: as it would be. */
  readonly element: TreeNode;
  /** The prop of a flag or an attribute, or the class. */
  readonly name?: string;
  readonly value?: string;
  /** False where the flag, the attribute, the class or the element is lacking. */
  readonly holds: boolean;
}

const isField = ({ name }: TreeNode): boolean => ['input', 'textarea', 'select'].includes(name);

const defaults = new Map([
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
]);

function shownBy({ props }: TreeNode, name: string): string | undefined {
  const value = props[name];
  const isOff = value === false && !/^(?:aria|data)-/.test(name);
  return value === undefined || value === null || isOff || isOpaque(value) ? undefined : String(value);
}

function ownDifferences(element: TreeNode, other: TreeNode): Difference[] {
  const found: Difference[] =
    element.name === other.name ? [] : [{ is: 'tag', element, value: element.name, holds: true }];
  const text = ownTextOf(element, false);
  if (text && text !== ownTextOf(other, false) && !isField(element))
    found.push({ is: 'text', element, value: text, holds: true });
  for (const name of new Set([...Object.keys(element.props), ...Object.keys(other.props)])) {
    const shown = isField(element) ? (defaults.get(name) ?? name) : name;
    const [attribute, value] = [attributeFor(shown), shownBy(element, name)];
    if (!attribute || value === shownBy(other, name)) continue;
    if (attribute.isFlag) found.push({ is: 'flag', element, name: shown, holds: Boolean(element.props[name]) });
    else
      found.push({
        is: shown === 'value' && isField(element) ? 'value' : 'attribute',
        element,
        name,
        value,
        holds: value !== undefined,
      });
  }
  const [own, others] = [authoredClasses(element), authoredClasses(other)];
  for (const name of new Set([...own, ...others]))
    if (own.includes(name) !== others.includes(name))
      found.push({ is: 'class', element, name, holds: own.includes(name) });
  return found;
}

const elementsIn = (nodes: readonly TreeNode[]): TreeNode[] => domNodes(nodes).filter(({ kind }) => kind === 'host');

function differencesIn(same: readonly TreeNode[], changed: readonly TreeNode[]): Difference[] {
  const [own, others] = [elementsIn(same), elementsIn(changed)];
  const isOneForOne = own.length === others.length;
  const only = (element: TreeNode, holds: boolean): Difference[] =>
    hostsIn(element).map((each) => ({ is: 'element', element: each, holds }));
  const found = own.flatMap((element) => {
    const alike = (other: TreeNode): boolean => other.name === element.name;
    const exact = others.findIndex((other) => alike(other) && other.props.className === element.props.className);
    const isTaken = (other: TreeNode): boolean => own.some(({ props }) => props.className === other.props.className);
    const at = isOneForOne ? 0 : exact >= 0 ? exact : others.findIndex((other) => alike(other) && !isTaken(other));
    const [other] = at < 0 ? [] : others.splice(at, 1);
    return other
      ? [...ownDifferences(element, other), ...differencesIn(element.children, other.children)]
      : only(element, true);
  });
  return [...found, ...others.flatMap((element) => only(element, false))];
}

/** Whether a check of one difference would fail where there are these. It does on an element that is gone. */
const isAmong = ({ is, element, name, holds }: Difference, others: readonly Difference[]): boolean =>
  others.some((other) =>
    is === 'element' && !holds
      ? other.is === is && !other.holds && other.element.name === element.name
      : other.element === element &&
        (other.is === 'element' || (other.is === is && other.name === name && other.holds === holds)),
  );

/**
 * The differences that tell a value from all its neighbours, on the elements that the test met. A component may render otherwise by
 * itself, or differently each time, and then nothing is known of the elements or attributes concerned.
 */
export function differencesOf({ same, changed, neighbours = [] }: Variation, met: readonly TreeNode[]): Difference[] {
  const [alone, hosts] = [same.flatMap(hostsIn), met.flatMap(hostsIn)];
  if (alone.length !== hosts.length || alone.some(({ name }, at) => name !== hosts[at]?.name)) return [];
  const others = neighbours.map((neighbour) => differencesIn(same, neighbour));
  const telling = differencesIn(same, changed).filter((one) => others.every((all) => isAmong(one, all)));
  const found = telling.flatMap((difference): Difference[] => {
    const { is, name = '', element: own } = difference;
    const element = hosts[alone.indexOf(own)] ?? own;
    const isSame =
      is === 'class'
        ? authoredClasses(element).includes(name) === difference.holds
        : is === 'text'
          ? ownTextOf(element, false) === difference.value
          : shownBy(element, name) === shownBy(own, name);
    return isSame ? [{ ...difference, element }] : [];
  });
  return found.sort((one, other) => kinds.indexOf(one.is) - kinds.indexOf(other.is));
}
