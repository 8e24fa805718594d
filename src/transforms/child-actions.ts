// What calling a component's handler or method becomes where the judges will check it: the user's action that ends in it.
import type { Code } from '../model/code.js';
import type { Action } from '../model/steps.js';
import { allNodes, isOpaque, type Observation, type TreeNode } from '../model/tree.js';
import { isMember, withoutCasts } from '../syntax/ast.js';
import { handlerName } from './events.js';
import { elementIn, isBold, judged } from './locate.js';
import { readMockEvent, type MockEvent } from './mock-event.js';
import type { Scene, Strategy } from './scene.js';
import { holdsHosts, type Selection } from './selection.js';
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

/** The event that reaches one handler in each observation of a selection, as real events. */
function* triggering(
  scene: Scene,
  action: Action,
  selection: Selection,
  find: (node: TreeNode, seen: Observation) => Trigger | undefined,
): Iterable<Code | undefined> {
  const triggers = scene.facts
    .seen(selection.site)
    .flatMap((seen) => seen.nodes.map((node) => ({ roots: seen.roots, ...find(node, seen) })));
  const [handler, other] = new Set(triggers.map((trigger) => trigger.handler));
  if (!handler || other !== undefined || triggers.some(({ element }) => !element)) return;

  const type = handler.charAt(2).toLowerCase() + handler.slice(3);
  const mock = mockOf(scene, action, type);
  const targets = triggers.flatMap(({ element, roots }) => (element ? targetAt(element, roots) : []));
  const isDisabled = targets.some(({ line }) => line.some(({ props }) => props.disabled));
  const event = mock && { ...simulatedEvent(scene, action, type, mock), targets, isKnown: true };
  const real = event && !goesAstray(event) && !isDisabled ? realEvent(event) : undefined;
  const isItself =
    holdsHosts(scene, selection) && scene.facts.all(selection.site, (node, seen) => find(node, seen)?.element === node);
  const element =
    real &&
    (isItself
      ? selection.dom('one', 'act')
      : elementIn(scene, selection, 'act', (node, seen) => find(node, seen)?.element));
  if (event && real && element) for (const form of realForms(event, real, element)) yield judged(form);
}

export const actOnChild: Strategy<Action> = function* (scene, action) {
  const { facts } = scene;
  const called = eventOf(scene, action);
  const prop = action.method === 'handler' ? facts.constant(action.args[0]) : called && handlerName(called);
  if (action.from === undefined || !prop || !isBold(scene, action.node)) return;
  const selection = select(scene, action.from);
  if (action.method !== 'handler' && facts.trees(selection.site).some(({ renderer }) => renderer !== 'shallow')) return;
  const removal = action.holder ? [{ is: 'removal', statement: action.holder } as const] : [];
  for (const form of triggering(scene, action, selection, (node) => triggerOf(node, prop)))
    yield form?.needing(...removal);
};

/** `instance().toggle()`, where that very method is the handler of an element or of a child. */
export const actOnInstance: Strategy<Action> = function* (scene, action) {
  const [method] = action.args;
  if (action.method !== 'call' || !method || !isMember(method.node) || !isBold(scene, action.node)) return;
  const instance = withoutCasts(method.node.object);
  const read = scene.model.steps.find((step) => step.kind === 'read' && step.node === instance);
  const find = (node: TreeNode, { methods }: Observation): Trigger | undefined => {
    const holders = allNodes([node]).flatMap((holder) =>
      Object.entries(holder.props).flatMap(([prop, value]) =>
        isOpaque(value) && value.id !== undefined && value.id === methods?.[method.spelled] ? { holder, prop } : [],
      ),
    );
    const last = holders.findLast(({ holder, prop }) => holder.kind !== 'host' || prop.startsWith('on'));
    return last && triggerOf(last.holder, last.prop);
  };
  const forms = read?.kind === 'read' ? triggering(scene, action, select(scene, read.from), find) : [];
  for (const form of forms) yield form?.needing({ is: 'drops', node: instance });
};
