// Events that a test simulates without saying what was typed, since it only asks whether a handler is reached.
import { attributeOf } from '../../evidence/roles.js';
import { text } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import { allNodes, type TreeNode } from '../../model/tree.js';
import { handlerName } from '../../model/events.js';
import { elementIn, judged } from '../lookups/locate.js';
import { emptyEvent } from './mock-event.js';
import { anyTest, type Scene, type Strategy } from '../scene.js';
import { isShared } from '../lookups/selection.js';
import { eventOf, handles, removalOf, simulatedEvent } from './simulated-event.js';
import { isTextField } from './typing.js';
import { userCall } from './user-call.js';
import { valueBeforeChange } from './value-before-change.js';
import { select } from '../lookups/wrappers.js';

const causedByTyping = new Set(['change', 'input', 'keyDown', 'keyPress', 'keyUp']);

/** Whether it cannot matter to the test which key is pressed. */
const takesAnyKey = (scene: Scene, { node, args }: Action): boolean =>
  args.length === 1 &&
  anyTest(scene, node, 'watchesCalls') &&
  !(['readsArguments', 'deniesCalls', 'expectsThrow'] as const).some((habit) => anyTest(scene, node, habit));

/** One key in a text field is one event of each of these kinds. */
export const typeAnyKey: Strategy<Action> = function* (scene, action) {
  const { from, method, node } = action;
  const type = eventOf(scene, action) ?? '';
  if (from === undefined || method === 'reactSimulate' || !causedByTyping.has(type)) return;
  if (!takesAnyKey(scene, action) || !scene.allows('any-key', node)) return;
  const selection = select(scene, from);
  if (isShared(scene, selection) || valueBeforeChange(scene, action)) return;
  const fieldOf = (found: TreeNode): TreeNode | undefined => {
    const [field, other] = allNodes([found]).filter((each) => each.kind === 'host' && isTextField(each));
    return field && !other && !field.props.readOnly && handles([field], handlerName(type)) ? field : undefined;
  };
  const field = elementIn(scene, selection, 'act', fieldOf);
  const takesDigits = scene.facts.some(selection.site, (found) =>
    allNodes([found]).some((each) => attributeOf(each, 'type') === 'number'),
  );
  const { fakeTimers } = simulatedEvent(scene, action, type, emptyEvent());
  const typed = field && userCall(scene, action, fakeTimers, 'type', field, text(takesDigits ? '1' : 'a'));
  yield judged(typed)?.needing(...removalOf(action));
};
