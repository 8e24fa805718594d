// Events that a test gives to a form or an option, and that a user causes at another element.
import { attributeOf } from '../../evidence/roles.js';
import { text } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import { lineOf, type Observation, type TreeNode } from '../../model/tree.js';
import { elementIn, hostsIn, judged, topElement } from '../lookups/locate.js';
import { emptyEvent, readMockEvent } from './mock-event.js';
import { anyTest, type RuleContext, type Strategy } from '../rule-context.js';
import { handlerName } from '../../model/events.js';
import { isShared } from '../lookups/selection.js';
import { eventOf, handles, removalOf, simulatedEvent, targetAt } from './simulated-event.js';
import { isTextField } from './typing.js';
import { asUser } from './user-actions.js';
import { isAsync, userCall } from './user-call.js';
import { select } from '../lookups/wrappers.js';

const kindOf = (node: TreeNode): unknown =>
  (node.name === 'button' || node.name === 'input') &&
  (attributeOf(node, 'type') ?? (node.name === 'button' ? 'submit' : 'text'));

/** The element with this tag that a node's own element is, or is in. */
function around(tag: string, node: TreeNode, { roots }: Observation): TreeNode | undefined {
  const element = topElement(node);
  return element && lineOf(element, roots).find(({ kind, name }) => kind === 'host' && name === tag);
}

/** Whether an event has no fields that matter, and may be guessed at. */
function isBare(ctx: RuleContext, { node, args }: Action, type: string): boolean {
  const mock = args.length <= 2 ? readMockEvent(ctx, type, args[1]) : undefined;
  const isEmpty = mock !== undefined && mock.target.size + Object.keys(mock.spies).length === 0;
  return isEmpty && !anyTest(ctx, node, 'expectsThrow') && ctx.allows('form-action', node);
}

/**
 * A user submits or resets a form with its one button for that. Validation could stop it, and the button's `onClick`
 * could do the form's work, so the judges have to agree.
 */
export const pressFormButton: Strategy<Action> = function* (ctx, action) {
  const type = eventOf(ctx, action);
  if (action.from === undefined || (type !== 'submit' && type !== 'reset') || !isBare(ctx, action, type)) return;
  const buttonOf = (node: TreeNode, seen: Observation): TreeNode | undefined => {
    const form = around('form', node, seen);
    const all = form && handles([form], handlerName(type)) ? hostsIn(form) : [];
    const [button, other] = all.filter((each) => kindOf(each) === type);
    return button && !other && !button.props.disabled ? button : undefined;
  };
  const selection = select(ctx, action.from);
  const button = elementIn(ctx, selection, 'act', buttonOf);
  const targets = ctx.facts
    .seen(selection.site)
    .flatMap((seen) =>
      seen.nodes.flatMap((each) => buttonOf(each, seen) ?? []).map((each) => targetAt(each, seen.roots)),
    );
  const click = { ...simulatedEvent(ctx, action, 'click', emptyEvent()), targets, isKnown: true };
  yield judged(button && asUser(click, 'click', button))?.needing(...removalOf(action));
};

/** A form with one field and no button to submit it is submitted by the Enter key. */
export const pressEnter: Strategy<Action> = function* (ctx, action) {
  if (action.from === undefined || eventOf(ctx, action) !== 'submit' || !isBare(ctx, action, 'submit')) return;
  const fieldOf = (node: TreeNode, seen: Observation): TreeNode | undefined => {
    const form = around('form', node, seen);
    const all = form && handles([form], 'onSubmit') ? hostsIn(form) : [];
    const [field, other] = all.filter((each) => each.name === 'input' || kindOf(each) === 'submit');
    return field && !other && isTextField(field) ? field : undefined;
  };
  const selection = select(ctx, action.from);
  const field = isShared(ctx, selection) ? undefined : elementIn(ctx, selection, 'act', fieldOf);
  const { fakeTimers } = simulatedEvent(ctx, action, 'submit', emptyEvent());
  const key = text(isAsync(ctx) ? '{Enter}' : '{enter}');
  yield judged(field && userCall(ctx, action, fakeTimers, 'type', field, key))?.needing(...removalOf(action));
};

/** A change of an option reaches its list's handler with the option's value, as choosing it does. */
export const chooseOption: Strategy<Action> = function* (ctx, action) {
  const { from, method } = action;
  if (from === undefined || method !== 'simulate' || eventOf(ctx, action) !== 'change') return;
  const selection = select(ctx, from);
  const listOf = (option: TreeNode, seen: Observation): TreeNode | undefined => {
    const list = option.name === 'option' && !option.props.disabled ? around('select', option, seen) : undefined;
    return list && !list.props.disabled && !list.props.multiple ? list : undefined;
  };
  const list =
    !isShared(ctx, selection) && isBare(ctx, action, 'change') ? elementIn(ctx, selection, 'act', listOf) : undefined;
  const option = list && selection.dom('one', 'read');
  const { fakeTimers } = simulatedEvent(ctx, action, 'change', emptyEvent());
  if (list && option) yield judged(userCall(ctx, action, fakeTimers, 'selectOptions', list, option));
};
