// Events that a test simulates without saying what was typed, since it only asks whether a handler is reached.
import { attributeOf } from '../../evidence/roles.js';
import { text } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import { allNodes, type TreeNode } from '../../model/tree.js';
import { handlerName } from '../../model/events.js';
import { elementIn, judged } from '../lookups/locate.js';
import { emptyEvent } from './mock-event.js';
import { anyTest, type RuleContext, type Strategy } from '../rule-context.js';
import { isShared } from '../lookups/selection.js';
import { eventOf, handles, removalOf, simulatedEvent } from './simulated-event.js';
import { isTextField } from './typing.js';
import { userCall } from './user-call.js';
import { valueBeforeChange } from './value-before-change.js';
import { select } from '../lookups/wrappers.js';

const causedByTyping = new Set(['change', 'input', 'keyDown', 'keyPress', 'keyUp']);

/** Whether it cannot matter to the test which key is pressed. */
const takesAnyKey = (ctx: RuleContext, { node, args }: Action): boolean =>
  args.length === 1 &&
  anyTest(ctx, node, 'watchesCalls') &&
  !(['readsArguments', 'deniesCalls', 'expectsThrow'] as const).some((activity) => anyTest(ctx, node, activity));

/** One key in a text field is one event of each of these kinds. */
export const typeAnyKey: Strategy<Action> = function* (ctx, action) {
  const { from, method, node } = action;
  const type = eventOf(ctx, action) ?? '';
  if (from === undefined || method === 'reactSimulate' || !causedByTyping.has(type)) return;
  if (!takesAnyKey(ctx, action) || !ctx.allows('any-key', node)) return;
  const selection = select(ctx, from);
  if (isShared(ctx, selection) || valueBeforeChange(ctx, action)) return;
  const fieldOf = (found: TreeNode): TreeNode | undefined => {
    const [field, other] = allNodes([found]).filter((each) => each.kind === 'host' && isTextField(each));
    return field && !other && !field.props.readOnly && handles([field], handlerName(type)) ? field : undefined;
  };
  const field = elementIn(ctx, selection, 'act', fieldOf);
  const takesDigits = ctx.facts.some(selection.site, (found) =>
    allNodes([found]).some((each) => attributeOf(each, 'type') === 'number'),
  );
  const { fakeTimers } = simulatedEvent(ctx, action, type, emptyEvent());
  const typed = field && userCall(ctx, action, fakeTimers, 'type', field, text(takesDigits ? '1' : 'a'));
  yield judged(typed)?.needing(...removalOf(action));
};
