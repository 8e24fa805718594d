// What calling a component's handler becomes where the judges will check it: the user's action that ends in it.
import type { Code } from '../model/code.js';
import type { Action } from '../model/steps.js';
import { allNodes, isOpaque, type TreeNode } from '../model/tree.js';
import { handlerName } from './events.js';
import { elementIn, isBold } from './locate.js';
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

/** The element that was given the very same function, itself or by way of a child, or else the only likely one. */
function triggerOf(node: TreeNode, prop: string): Trigger | undefined {
  const given = node.props[prop];
  if (!isOpaque(given)) return undefined;
  const handlers = allNodes(node.children).flatMap((element) =>
    Object.entries(element.props).flatMap(([handler, value]) =>
      isOpaque(value) && value.is === 'function' ? { element, handler, id: value.id } : [],
    ),
  );
  const isOfElement = ({ element, handler }: Trigger): boolean => element.kind === 'host' && handler.startsWith('on');
  const same = handlers.filter(({ id }) => id !== undefined && id === given.id);
  const direct = same.find((each) => isOfElement(each) && each.element.name === 'button') ?? same.find(isOfElement);
  const last = same.at(-1);
  const all = handlers.filter(isOfElement);
  const [only, other] = all.length === 1 ? all : all.filter(({ handler }) => handler === prop);
  if (node.kind === 'host') return { element: node, handler: prop };
  return direct ?? (last && triggerOf(last.element, last.handler)) ?? (other ? undefined : only);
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
  const prop = action.method === 'handler' ? facts.constant(action.args[0]) : called && handlerName(called);
  if (action.from === undefined || !prop || !isBold(scene, action.node)) return;
  const site = stepOf(scene, action.from).node;
  if (action.method !== 'handler' && facts.trees(site).some(({ renderer }) => renderer !== 'shallow')) return;
  const selection = select(scene, action.from);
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
