// What a user does to change the value of a field.
import { attributeOf } from '../evidence/roles.js';
import type { Code } from '../model/code.js';
import type { Habit } from '../model/steps.js';
import { allNodes, isOpaque, propOf, type TreeNode } from '../model/tree.js';
import { isAtLeast } from '../project/environment.js';
import { anyTest } from './scene.js';
import { eventOf, haveSameTarget, otherEvents, type SimulatedEvent } from './simulated-event.js';
import { isAsync, type Gesture } from './user-call.js';

const typed = new Set(['text', 'email', 'password', 'search', 'tel', 'url', 'number']);

export const isTextField = (node: TreeNode): boolean =>
  !node.props.disabled &&
  (node.name === 'textarea' || (node.name === 'input' && typed.has(attributeOf(node, 'type') ?? 'text')));

/** Whether a recording has what the field held before each event, as it does where the component controls it. */
export const showsEachValue = ({ scene, action, targets, isKnown }: SimulatedEvent): boolean =>
  isKnown &&
  scene.libertiesAt(action.node).guesses &&
  targets.every(({ node }) => typeof node.props.value === 'string');

const longestTyping = 100;

/** `selectOptions` also picks by an option's text, and picks none that is disabled. */
function choosing({ targets }: SimulatedEvent, values: readonly unknown[]): boolean {
  const isInTheWay = ({ props, children }: TreeNode): boolean =>
    Boolean(props.disabled) ||
    (!values.includes(props.value) && children.some((child) => child.kind === 'text' && values.includes(child.name)));
  return !targets.some(({ node }) => allNodes(node.children).some(isInTheWay));
}

export function typing(event: SimulatedEvent, element: Code): Gesture[] | undefined {
  const { scene, action, mock, targets } = event;
  const given = mock.target.get('value');
  if (!given) return undefined;
  const { code: value, values } = given;
  if (targets.every(({ node }) => node.name === 'select'))
    return choosing(event, values) ? [['selectOptions', element, value]] : undefined;
  const isTypable = values.every(
    (each) => typeof each === 'string' && each.length <= longestTyping && !/[{[\n]/.test(each),
  );
  if (!isTypable || targets.some(({ node }) => !isTextField(node) || node.props.maxLength || node.props.readOnly))
    return undefined;

  const does = (habit: Habit): boolean => anyTest(scene, action.node, habit);
  const earlier = otherEvents(event).filter((other) => eventOf(scene, other) === 'change');
  const isFirst = earlier.every((other) => other !== action && !haveSameTarget(scene, action, other));
  const isEmpty =
    (isFirst || showsEachValue(event)) &&
    targets.every(({ node }) => (propOf(node, 'value') ?? propOf(node, 'defaultValue') ?? '') === '');
  if (!scene.isChecked(action.node)) {
    // Typing is one change for each key, which a test that watches the handler would notice, and so would a `trim`.
    const handlers = targets.flatMap(({ line }) => line.map(({ props }) => props.onChange).filter(isOpaque));
    const isWatched = does('watchesCalls') && !handlers.every(({ onlySetsState }) => onlySetsState);
    const isKept =
      handlers.every(({ keepsValue, isSpy }) => keepsValue ?? isSpy) ||
      values.every((each) => !String(each).includes(' '));
    return isEmpty && isKept && !isWatched ? [['type', element, value]] : undefined;
  }
  if (values.includes('')) return values.every((each) => each === '') ? [['clear', element]] : undefined;
  // Each single change is likely to matter only where the component is given a spy for changes.
  const isTold = ({ props }: TreeNode): boolean =>
    Object.entries(props).some(
      ([prop, given]) => isOpaque(given) && given.isSpy && /change|input|search|update|^set/i.test(prop),
    );
  const isCounted = targets.some(({ roots }) => allNodes(roots).some(isTold))
    ? does('watchesCalls')
    : does('countsCalls') && !scene.libertiesAt(action.node).guesses;
  if (isCounted && !isAsync(scene))
    return isEmpty && isAtLeast(scene.environment.libraries.userEvent ?? '', '12.1')
      ? [['paste', element, value]]
      : undefined;
  if (isCounted)
    return [
      ['tripleClick', element],
      ['paste', value],
    ];
  return [...(isEmpty ? [] : [['clear', element] as const]), ['type', element, value]];
}
