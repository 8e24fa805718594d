import { arrow, library, object, text, type Code } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import { allNodes, domNodes, isOpaque, type TreeNode } from '../../model/tree.js';
import { hasCompany } from '../lookups/document.js';
import { handlerName } from '../../model/events.js';
import { isPressedInside, keysFor } from './keys.js';
import { judged } from '../lookups/locate.js';
import { anyTest, stepOf } from '../rule-context.js';
import { isShared } from '../lookups/selection.js';
import { eventOf, handles, haveSameTarget, otherEvents, type SimulatedEvent, type Target } from './simulated-event.js';
import { isTextField, typing } from './typing.js';
import { isAsync, userCall, type Gesture } from './user-call.js';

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
function skipsAMoment({ ctx, action, type, targets, fakeTimers }: SimulatedEvent): boolean {
  // Testing Library 14 and later also run fake timers without a delay, which a run on an earlier one does not show.
  if ((ctx.isChecked(action.node) && !fakeTimers) || !isAsync(ctx) || action.waitsNext) return false;
  const visits = ctx.facts.visits(stepOf(ctx, action.from ?? action.id).node);
  return (
    visits.some(({ isSettling }) => isSettling) ||
    targets.some(({ line }) =>
      line.map(({ props }) => props[handlerName(type)]).some((handler) => isOpaque(handler) && handler.goesOnSoon),
    )
  );
}

/** A user's action takes the focus from another field, whose `onBlur` could then do the work of the handler under test. */
function blursAnother(event: SimulatedEvent): boolean {
  const { ctx, action, targets, type } = event;
  const blurs = (node: TreeNode): boolean => handles(domNodes([node]), 'onBlur');
  const leftFocus = (other: Action): boolean =>
    ctx.choiceOf(other.id)?.shape === 'user-action' &&
    other.id < action.id &&
    !haveSameTarget(ctx, action, other) &&
    ctx.facts.some(stepOf(ctx, other.from ?? other.id).node, blurs);
  const startsWithFocus = targets.some(({ node, roots }) =>
    allNodes(roots).some((other) => other !== node && other.props.autoFocus && blurs(other)),
  );
  return !type.startsWith('mouse') && (startsWithFocus || otherEvents(event).some(leftFocus));
}

/** The event of the action before this one, if a user did that to the same element. */
function lastGesture({ ctx, action }: SimulatedEvent): string | undefined {
  const previous = action.previous === undefined ? undefined : (stepOf(ctx, action.previous) as Action);
  const isByUser =
    previous && ctx.choiceOf(previous.id)?.shape === 'user-action' && haveSameTarget(ctx, previous, action);
  return isByUser ? eventOf(ctx, previous) : undefined;
}

/** Whether the first press of the tab key in a test would end on the target. */
function isFirstStop(event: SimulatedEvent): boolean {
  const { ctx, action, targets } = event;
  const isStop = (node: TreeNode): boolean =>
    node.kind === 'host' && takesFocus(node) && String(node.props.tabIndex) !== '-1';
  return (
    !hasCompany(ctx, stepOf(ctx, action.from ?? action.id).node) &&
    otherEvents(event).every(({ id }) => id > action.id) &&
    targets.every(({ node, roots }) => allNodes(roots).find(isStop) === node)
  );
}

/** What a user would do to cause an event. Where the result is checked, it may do more than the event did. */
function gesturesFor(event: SimulatedEvent, type: string, element: Code): Gesture[] | undefined {
  const { ctx, action, mock, targets, isKnown } = event;
  const isChecked = ctx.isChecked(action.node);
  const meets = (...starts: readonly string[]): boolean =>
    !isChecked && targets.some(({ line }) => handles(line, ...starts));
  const keys = type.startsWith('key') ? keysFor(event) : undefined;
  const isLeftButton = (field: string): boolean => field === 'button' && mock.constants.get(field) === 0;
  const extras = [...(keys ? [] : Object.keys(mock.fields)), ...Object.keys(mock.spies)].filter(
    (field) => !isLeftButton(field),
  );
  const holdsFocus = ({ node }: Target): boolean => !takesFocus(node) && allNodes(node.children).some(takesFocus);
  if (keys && isKnown && extras.length === 0 && targets.every(holdsFocus) && isPressedInside(event))
    return [['keyboard', text(keys).needing({ is: 'judge' })]];
  // The focus that a user moves would still be there for the next test of a shared tree.
  const leavesFocus =
    (!isChecked || ctx.model.activities.has('checksFocus')) &&
    isShared(ctx, { site: stepOf(ctx, action.from ?? action.id).node });
  if (leavesFocus || extras.length > 0 || targets.some(isOutOfReach) || skipsAMoment(event)) return undefined;
  if (type === 'click') {
    const watchesPointer =
      !isKnown &&
      otherEvents(event).some((other) =>
        aroundClick.some((start) => handlerName(eventOf(ctx, other) ?? '').startsWith(start)),
      );
    // A style sheet may turn pointer events off for a class, and then the click is meant to do nothing.
    const mayBeOff =
      !isChecked &&
      anyTest(ctx, action.node, 'deniesCalls') &&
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
  if (type === 'change')
    return meets(...aroundClick, ...aroundTyping) ? undefined : typing(event, element, last === 'focus');
  if (!isChecked) return undefined;

  const areFields = targets.every(({ node }) => isTextField(node));
  const hasFocus = last === 'focus' || (areFields && last === 'change');
  if (type === 'focus' && hasFocus) return undefined;
  if (type === 'focus') return areFields ? [['click', element]] : isFirstStop(event) ? [['tab']] : undefined;
  const canFocus = targets.every(({ node }) => takesFocus(node));
  const focusing: Gesture[] = hasFocus ? [] : [[undefined, element]];
  if (type === 'blur' && areFields && !hasFocus) return [['click', element], ['tab']];
  if (type === 'blur') return canFocus ? [...focusing, ['tab']] : undefined;
  // The button stays down, which a later click would have to release.
  const isLastUseOfMouse = otherEvents(event).every(
    (other) => other.id < action.id || /^(?:key|change)/.test(eventOf(ctx, other) ?? ''),
  );
  if (type === 'mouseDown' && isLastUseOfMouse && ctx.allows('loose-event', action.node))
    return [['pointer', object({ keys: text('[MouseLeft>]'), target: element }) as Code]];
  return keys && canFocus ? [...focusing, ['keyboard', text(keys)]] : undefined;
}

/** An event as a user's actions, where there are such. */
export function asUser(event: SimulatedEvent, type: string, element: Code): Code | undefined {
  const { ctx, action, fakeTimers } = event;
  const needsJudge = blursAnother(event);
  if (needsJudge && !ctx.allows('loose-event', action.node)) return undefined;
  const all = (gesturesFor(event, type, element) ?? []).map(([method, ...args]) =>
    method
      ? userCall(ctx, action, fakeTimers, method, ...args)
      : library('act').call(arrow([], element.method('focus'))),
  );
  const codes = all.filter((code) => code !== undefined);
  const last = codes.length === all.length ? codes.pop() : undefined;
  const code = codes.length > 0 ? last?.after(action.node, codes) : last;
  return needsJudge ? judged(code) : code;
}
