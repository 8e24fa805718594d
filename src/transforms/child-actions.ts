// What calling a component's handler becomes where the judges will check it: the user's action that ends in it.
import type { Code } from '../model/code.js';
import type { Action } from '../model/steps.js';
import { isOpaque, type TreeNode } from '../model/tree.js';
import { handlerName } from './events.js';
import { elementIn, hostsIn, isBold } from './locate.js';
import { readMockEvent, type MockEvent } from './mock-event.js';
import { stepOf, type Strategy, type Scene } from './scene.js';
import { holdsHosts } from './selection.js';
import { goesAstray, realEvent, realForms } from './simulate-to-user-event.js';
import { eventOf, simulatedEvent, targetAt } from './simulated-event.js';
import { select } from './wrappers.js';

/** An element, and its handler that leads to a component's prop. */
interface Trigger {
  readonly element: TreeNode;
  readonly handler: string;
}

/** The element that was given the very same function, or else the only one with a handler of that name. */
function triggerOf(node: TreeNode, prop: string): Trigger | undefined {
  const given = node.props[prop];
  if (!isOpaque(given)) return undefined;
  const handlers = hostsIn(node).flatMap((element) =>
    Object.entries(element.props).flatMap(([handler, value]) =>
      handler.startsWith('on') && isOpaque(value) ? { element, handler, id: value.id } : [],
    ),
  );
  const same = handlers.filter(({ id }) => id !== undefined && id === given.id);
  const [only, other] = handlers.filter(({ handler }) => handler === prop);
  return same.find(({ element }) => element.name === 'button') ?? same[0] ?? (other ? undefined : only);
}

/** A field's `onChange` may be given the value itself, in place of an event. */
function mockOf(scene: Scene, { args: [, given, other] }: Action, type: string): MockEvent | undefined {
  const values = given ? scene.facts.values(given) : [];
  if (given && type === 'change' && !other && values.length > 0 && values.every((value) => typeof value === 'string'))
    return { fields: {}, spies: {}, target: new Map([['value', { node: given.node, values }]]) };
  return other ? undefined : readMockEvent(scene, type, given);
}

export const actOnChild: Strategy<Action> = function* (scene, action): Iterable<Code | undefined> {
  const { facts } = scene;
  const called = eventOf(scene, action);
  if (action.from === undefined || !called || !isBold(scene, action.node)) return;
  const site = stepOf(scene, action.from).node;
  if (action.method !== 'handler' && facts.trees(site).some(({ renderer }) => renderer !== 'shallow')) return;
  const selection = select(scene, action.from);
  const prop = handlerName(called);
  const triggers = facts
    .seen(site)
    .flatMap(({ nodes, roots }) => nodes.map((node) => ({ roots, ...triggerOf(node, prop) })));
  const [handler, other] = new Set(triggers.map((trigger) => trigger.handler));
  if (!handler || other !== undefined || triggers.some(({ element }) => !element)) return;

  const type = handler.charAt(2).toLowerCase() + handler.slice(3);
  const mock = mockOf(scene, action, type);
  const targets = triggers.flatMap(({ element, roots }) => (element ? targetAt(element, roots) : []));
  const event = mock && { ...simulatedEvent(scene, action, type, mock), targets, isKnown: true };
  const real =
    event && !goesAstray(event) && !targets.some(({ line }) => line.some(({ props }) => props.disabled))
      ? realEvent(event)
      : undefined;
  const element =
    real &&
    (holdsHosts(scene, selection)
      ? selection.dom('one', 'act')
      : elementIn(scene, selection, 'act', (node) => triggerOf(node, prop)?.element));
  const removal = action.holder ? [{ is: 'removal', statement: action.holder } as const] : [];
  if (event && real && element)
    for (const form of realForms(event, real, element)) yield form?.needing({ is: 'judge' }, ...removal);
};
