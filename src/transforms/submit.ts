import { attributeOf } from '../evidence/roles.js';
import type { Action } from '../model/steps.js';
import type { TreeNode } from '../model/tree.js';
import { elementIn, hostsIn, isBold, judged, topElement } from './locate.js';
import { emptyEvent, readMockEvent } from './mock-event.js';
import { anyTest, type Strategy } from './scene.js';
import { eventOf, handles, simulatedEvent, targetAt } from './simulated-event.js';
import { asUser } from './user-actions.js';
import { select } from './wrappers.js';

const submits = (node: TreeNode): boolean =>
  (node.name === 'button' || node.name === 'input') &&
  (attributeOf(node, 'type') ?? (node.name === 'button' ? 'submit' : 'text')) === 'submit';

/** The one button of a form that submits it, where a click on that does nothing else. */
function submitButtonOf(node: TreeNode): TreeNode | undefined {
  const form = topElement(node);
  const [button, other] = form?.name === 'form' && handles([form], 'onSubmit') ? hostsIn(form).filter(submits) : [];
  return button && !other && !button.props.disabled && !handles([button], 'onClick') ? button : undefined;
}

/** A user submits a form with its button. The browser's own validation could stop that, so the judges have to agree. */
export const submitByButton: Strategy<Action> = function* (scene, action) {
  const { node, from, args } = action;
  if (from === undefined || eventOf(scene, action) !== 'submit' || !isBold(scene, node) || args.length > 2) return;
  const mock = readMockEvent(scene, 'submit', args[1]);
  const isBare = mock !== undefined && mock.target.size + Object.keys(mock.spies).length === 0;
  if (!isBare || !scene.libertiesAt(node).guesses || anyTest(scene, node, 'expectsThrow')) return;
  const selection = select(scene, from);
  const button = elementIn(scene, selection, 'act', submitButtonOf);
  const targets = scene.facts
    .seen(selection.site)
    .flatMap(({ nodes, roots }) =>
      nodes.flatMap((each) => submitButtonOf(each) ?? []).map((each) => targetAt(each, roots)),
    );
  const click = { ...simulatedEvent(scene, action, 'click', emptyEvent()), targets, isKnown: true };
  const removal = action.holder ? [{ is: 'removal', statement: action.holder } as const] : [];
  yield judged(button && asUser(click, 'click', button))?.needing(...removal);
};
