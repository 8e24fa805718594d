// What a user does to change the value of a field.
import { attributeOf } from '../../evidence/roles.js';
import type { Code } from '../../model/code.js';
import { allNodes, isOpaque, propOf, type TreeNode } from '../../model/tree.js';
import { isAtLeast } from '../../project/environment.js';
import type { Rendering } from '../../trace/types.js';
import { anyTest, stepOf } from '../rule-context.js';
import { eventOf, handles, haveSameTarget, otherEvents, type SimulatedEvent } from './simulated-event.js';
import { isAsync, type Gesture } from './user-call.js';

const typed = new Set(['text', 'email', 'password', 'search', 'tel', 'url', 'number']);

export const isTextField = (node: TreeNode): boolean =>
  !node.props.disabled &&
  (node.name === 'textarea' || (node.name === 'input' && typed.has(attributeOf(node, 'type') ?? 'text')));

/** Whether a recording has what the field held before each event, as it does where the component controls it. */
export const showsEachValue = ({ ctx, action, targets, isKnown }: SimulatedEvent): boolean =>
  isKnown &&
  targets.every(({ node }) => typeof node.props.value === 'string') &&
  ctx.allows('loose-event', action.node);

const longestTyping = 100;

/** `selectOptions` also picks by an option's text, and picks none that is disabled. */
function choosing({ targets }: SimulatedEvent, values: readonly unknown[]): boolean {
  const isInTheWay = ({ props, children }: TreeNode): boolean =>
    Boolean(props.disabled) ||
    (!values.includes(props.value) && children.some((child) => child.kind === 'text' && values.includes(child.name)));
  return !targets.some(({ node }) => allNodes(node.children).some(isInTheWay));
}

/**
 * Typing `Oslo` also gives the component `O`, `Os` and `Osl`, any of which could do what the test expects of the whole.
 * It cannot where each change only overwrites the last.
 */
function forgetsPrefixes({ ctx, action, targets }: SimulatedEvent): boolean {
  const handlers = targets.flatMap(({ line }) => line.map(({ props }) => props.onChange).filter(isOpaque));
  const mayRemember = ({ watchesUpdates, hasUnknownHooks, roots }: Rendering): boolean =>
    watchesUpdates === true || hasUnknownHooks === true || allNodes(roots).some(({ kind }) => kind === 'unseen');
  const isWatched = anyTest(ctx, action.node, 'watchesCalls');
  const trees = ctx.facts.trees(stepOf(ctx, action.from ?? action.id).node);
  return (
    handlers.every(({ onlyStores, isSpy }) => (isSpy ? !isWatched : onlyStores)) &&
    (handlers.length === 0 || !trees.some(({ renderings }) => renderings.some(mayRemember)))
  );
}

/** Pasting is one change with the whole value, as the simulated event was. */
function pasting(
  { ctx, targets }: SimulatedEvent,
  element: Code,
  value: Code,
  { isEmpty, hasFocus }: Readonly<Record<'isEmpty' | 'hasFocus', boolean>>,
): Gesture[] | undefined {
  if (targets.some(({ line }) => handles(line, 'onPaste'))) return undefined;
  if (isAsync(ctx) && isEmpty && hasFocus) return [['paste', value]];
  if (isAsync(ctx))
    return [
      [isEmpty ? 'click' : 'tripleClick', element],
      ['paste', value],
    ];
  return isEmpty && isAtLeast(ctx.environment.libraries.userEvent ?? '', '12.1')
    ? [['paste', element, value]]
    : undefined;
}

export function typing(event: SimulatedEvent, element: Code, hasFocus = false): Gesture[] | undefined {
  const { ctx, action, mock, targets } = event;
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

  const earlier = otherEvents(event).filter((other) => eventOf(ctx, other) === 'change');
  const isFirst = earlier.every((other) => other !== action && !haveSameTarget(ctx, action, other));
  const isEmpty =
    (isFirst || showsEachValue(event)) &&
    targets.every(({ node }) => (propOf(node, 'value') ?? propOf(node, 'defaultValue') ?? '') === '');
  if (!isEmpty && !ctx.isChecked(action.node)) return undefined;
  if (values.includes('')) return values.every((each) => each === '') ? [['clear', element]] : undefined;
  const isOneKey = isEmpty && values.every((each) => String(each).length === 1);
  return isOneKey || forgetsPrefixes(event)
    ? [...(isEmpty ? [] : [['clear', element] as const]), ['type', element, value]]
    : pasting(event, element, value, { isEmpty, hasFocus });
}
