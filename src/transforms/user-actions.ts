import { attributeOf } from '../evidence/roles.js';
import { arrow, awaited, library, name, text, type Code } from '../model/code.js';
import { sessions } from '../model/names.js';
import type { Action, Habit } from '../model/steps.js';
import { allNodes, domNodes, isOpaque, propOf, type TreeNode } from '../model/tree.js';
import { isAtLeast } from '../project/environment.js';
import { hasCompany } from './document.js';
import { handlerName } from './events.js';
import { anyTest, stepOf, type Scene } from './scene.js';
import { eventOf, handles, haveSameTarget, otherEvents, type SimulatedEvent, type Target } from './simulated-event.js';

/** From version 14 on, user-event's actions are asynchronous. */
const isAsync = ({ environment }: Scene): boolean => isAtLeast(environment.libraries.userEvent ?? '14.0', '14.0');

const since: Readonly<Record<string, string>> = {
  hover: '12.0',
  unhover: '12.0',
  clear: '12.0',
  tab: '12.0',
  type: '12.0',
  keyboard: '13.0',
  tripleClick: '14.0',
};

/** A call of user-event, where the project allows one. */
export function userCall(
  scene: Scene,
  { node }: Action,
  fakeTimers: boolean,
  method: string,
  ...args: readonly Code[]
): Code | undefined {
  const { breaksUserEvent, stubsRange, runner, libraries } = scene.environment;
  // Only a run shows that the file's other tests do without the stub.
  const undoesStub = stubsRange && scene.libertiesAt(node).guesses;
  // Testing Library waits for a timer after each asynchronous action, and can advance only Jest's fake ones.
  const hangs = fakeTimers && (runner !== 'jest' || scene.model.habits.has('usesSinonClock'));
  const isMissing = !isAtLeast(libraries.userEvent ?? '14.0', since[method] ?? '0.0');
  // The jsdom of Jest 24 puts the cursor at the start of a field, and user-event 13 leaves it there.
  const typesBackwards = method === 'type' && (libraries.jsdom ?? 16) < 16 && isAtLeast(libraries.userEvent, '13.0');
  if (
    (breaksUserEvent && !undoesStub) ||
    typesBackwards ||
    hangs ||
    isMissing ||
    !scene.libertiesAt(node).userEvent ||
    anyTest(scene, node, 'watchesTimers')
  )
    return undefined;
  const call = (isAsync(scene) ? name(fakeTimers ? sessions.immediate : sessions.usual) : library('userEvent')).method(
    method,
    ...args,
  );
  const needs = undoesStub ? [{ is: 'real-range' } as const] : [];
  return (isAsync(scene) ? awaited(call, node) : call).needing(...needs).shaped('user-action');
}

/** The handlers that a user's click reaches, besides `onClick`. */
const aroundClick = [
  'onMouseDown',
  'onMouseUp',
  'onMouseEnter',
  'onMouseOver',
  'onMouseMove',
  'onMouseLeave',
  'onMouseOut',
  'onPointer',
  'onFocus',
  'onBlur',
];

/** The handlers that a user's typing reaches, besides `onChange`. */
const aroundTyping = ['onKey', 'onInput', 'onBeforeInput', 'onClick', 'onSelect'];

const typed = new Set(['text', 'email', 'password', 'search', 'tel', 'url', 'number']);

export const isTextField = (node: TreeNode): boolean =>
  !node.props.disabled &&
  (node.name === 'textarea' || (node.name === 'input' && typed.has(attributeOf(node, 'type') ?? 'text')));

const takesFocus = ({ name: tag, props }: TreeNode): boolean =>
  !props.disabled &&
  (['button', 'input', 'select', 'textarea'].includes(tag) || props.tabIndex !== undefined || props.href !== undefined);

/** user-event does nothing at or inside a disabled control, and throws where pointer events are off. */
const isOutOfReach = ({ line }: Target): boolean =>
  line.some(
    ({ name: tag, props: { disabled, style } }, above) =>
      (disabled && (tag === 'fieldset' || tag === 'select' || (tag === 'button' && above > 0))) ||
      (isOpaque(style) && style.keys?.includes('pointerEvents')),
  );

/** Awaiting a user's action lets promises settle and short timers fire, which the test may have looked before. */
function skipsAMoment({ scene, action, type, targets, fakeTimers }: SimulatedEvent): boolean {
  // Testing Library 14 and later also run fake timers without a delay, which a run on an earlier one does not show.
  if ((scene.isChecked(action.node) && !fakeTimers) || !isAsync(scene) || action.waitsNext) return false;
  return targets.some(({ line }) =>
    line.map(({ props }) => props[handlerName(type)]).some((handler) => isOpaque(handler) && handler.goesOnSoon),
  );
}

/** A user's action takes the focus from another field, whose `onBlur` could then do the work of the handler under test. */
function blursAnother(event: SimulatedEvent): boolean {
  const { scene, action, targets, type } = event;
  const blurs = (node: TreeNode): boolean => handles(domNodes([node]), 'onBlur');
  const leftFocus = (other: Action): boolean =>
    scene.choiceOf(other.id)?.shape === 'user-action' &&
    other.id < action.id &&
    !haveSameTarget(scene, action, other) &&
    scene.facts.some(stepOf(scene, other.from ?? other.id).node, blurs);
  const startsWithFocus = targets.some(({ node, roots }) =>
    allNodes(roots).some((other) => other !== node && other.props.autoFocus && blurs(other)),
  );
  return !type.startsWith('mouse') && (startsWithFocus || otherEvents(event).some(leftFocus));
}

/** One step of a user: a method of user-event and its arguments. Without a method, the element takes the focus. */
type Gesture = readonly [method: string | undefined, ...args: Code[]];

const longestTyping = 100;

/** `selectOptions` also picks by an option's text, and picks none that is disabled. */
function choosing({ targets }: SimulatedEvent, values: readonly unknown[]): boolean {
  const isInTheWay = ({ props, children }: TreeNode): boolean =>
    Boolean(props.disabled) ||
    (!values.includes(props.value) && children.some((child) => child.kind === 'text' && values.includes(child.name)));
  return !targets.some(({ node }) => allNodes(node.children).some(isInTheWay));
}

function typing(event: SimulatedEvent, element: Code): Gesture[] | undefined {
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
    isFirst && targets.every(({ node }) => (propOf(node, 'value') ?? propOf(node, 'defaultValue') ?? '') === '');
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

/** The event of the action before this one, if a user did that to the same element. */
function lastGesture({ scene, action }: SimulatedEvent): string | undefined {
  const previous = action.previous === undefined ? undefined : (stepOf(scene, action.previous) as Action);
  const isByUser =
    previous && scene.choiceOf(previous.id)?.shape === 'user-action' && haveSameTarget(scene, previous, action);
  return isByUser ? eventOf(scene, previous) : undefined;
}

/** Whether the first press of the tab key in a test would end on the target. */
function isFirstStop(event: SimulatedEvent): boolean {
  const { scene, action, targets } = event;
  const isStop = (node: TreeNode): boolean =>
    node.kind === 'host' && takesFocus(node) && String(node.props.tabIndex) !== '-1';
  return (
    !hasCompany(scene, stepOf(scene, action.from ?? action.id).node) &&
    otherEvents(event).every(({ id }) => id > action.id) &&
    targets.every(({ node, roots }) => allNodes(roots).find(isStop) === node)
  );
}

/** What a user would do to cause an event. Where the result is checked, it may do more than the event did. */
function gesturesFor(event: SimulatedEvent, type: string, element: Code): Gesture[] | undefined {
  const { scene, action, mock, targets, isKnown } = event;
  const isChecked = scene.isChecked(action.node);
  const meets = (...starts: readonly string[]): boolean =>
    !isChecked && targets.some(({ line }) => handles(line, ...starts));
  const extras = Object.keys({ ...mock.fields, ...mock.spies }).filter(
    (key) => key !== 'key' && (type !== 'keyPress' || key !== 'charCode'),
  );
  // The focus that a user moves would still be there for the next test of a shared tree.
  const isShared =
    (!isChecked || scene.model.habits.has('checksFocus')) &&
    scene.facts.trees(stepOf(scene, action.from ?? action.id).node).some(({ run }) => !run);
  if (isShared || extras.length > 0 || targets.some(isOutOfReach) || skipsAMoment(event) || blursAnother(event))
    return undefined;
  if (type === 'click') {
    const watchesPointer =
      !isKnown &&
      otherEvents(event).some((other) =>
        aroundClick.some((start) => handlerName(eventOf(scene, other) ?? '').startsWith(start)),
      );
    // A style sheet may turn pointer events off for a class, and then the click is meant to do nothing.
    const mayBeOff =
      !isChecked &&
      anyTest(scene, action.node, 'deniesCalls') &&
      targets.some(({ node }) => node.props.className && !takesFocus(node) && !node.props.disabled);
    return meets(...aroundClick) || watchesPointer || mayBeOff ? undefined : [['click', element]];
  }
  if (type === 'doubleClick') return !isKnown || meets(...aroundClick, 'onClick') ? undefined : [['dblClick', element]];
  if (type === 'mouseEnter' || type === 'mouseOver')
    return meets('onMouseMove', 'onPointer') ? undefined : [['hover', element]];
  const last = lastGesture(event);
  if (type === 'mouseLeave' || type === 'mouseOut')
    return last === 'mouseEnter' || last === 'mouseOver' ? [['unhover', element]] : undefined;
  if (!isKnown) return undefined;
  if (type === 'change') return meets(...aroundClick, ...aroundTyping) ? undefined : typing(event, element);
  if (!isChecked) return undefined;

  const areFields = targets.every(({ node }) => isTextField(node));
  const hasFocus = last === 'focus' || (areFields && last === 'change');
  if (type === 'focus' && hasFocus) return undefined;
  if (type === 'focus') return areFields ? [['click', element]] : isFirstStop(event) ? [['tab']] : undefined;
  if (type === 'blur') return hasFocus ? [['tab']] : areFields ? [['click', element], ['tab']] : undefined;
  const { key } = mock;
  if (
    !type.startsWith('key') ||
    !key ||
    !/^(?:\w|[A-Z]\w+)$/.test(key) ||
    !targets.every(({ node }) => takesFocus(node))
  )
    return undefined;
  return [...(hasFocus ? [] : [[undefined, element] as const]), ['keyboard', text(key.length > 1 ? `{${key}}` : key)]];
}

/** An event as a user's actions, where there are such. */
export function asUser(event: SimulatedEvent, type: string, element: Code): Code | undefined {
  const { scene, action, fakeTimers } = event;
  const all = (gesturesFor(event, type, element) ?? []).map(([method, ...args]) =>
    method
      ? userCall(scene, action, fakeTimers, method, ...args)
      : library('act').call(arrow([], element.method('focus'))),
  );
  const codes = all.filter((code) => code !== undefined);
  const last = codes.length === all.length ? codes.pop() : undefined;
  return codes.length > 0 ? last?.after(action.node, codes) : last;
}
