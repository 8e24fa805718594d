// What calling a component's handler or method becomes where the judges will check it: the user's action that ends in it.
import { literal, name, source, type Code } from '../../model/code.js';
import type { Action, Assertion, Read } from '../../model/steps.js';
import { allNodes, isOpaque, type Observation, type TreeNode, type Trigger, type Variation } from '../../model/tree.js';
import { dottedName } from '../../syntax/ast.js';
import { handlerName } from '../../model/events.js';
import { fieldsOf } from './fields.js';
import { elementIn, hostsIn, judged } from '../lookups/locate.js';
import { memberBehind } from '../reads/members.js';
import { changeTo, emptyEvent, readMockEvent, type MockEvent } from './mock-event.js';
import { anyTest, stepOf, type RuleContext, type Strategy } from '../rule-context.js';
import { holdsHosts, type Selection } from '../lookups/selection.js';
import { goesAstray, realEvent, realForms } from '../simulate-to-user-event.js';
import { eventOf, removalOf, simulatedEvent, targetAt } from './simulated-event.js';
import { select } from '../lookups/wrappers.js';
import { isPrimitive } from '../../trace/values.js';

/** An element, and its handler that leads to a component's prop. */
interface Way {
  readonly element: TreeNode;
  readonly handler: string;
}

/** The element that was given the very same function, itself or by way of a child, or else the only likely one. */
function triggerOf(node: TreeNode, prop: string, given = node.props[prop]): Way | undefined {
  if (!isOpaque(given)) return undefined;
  const handlers = allNodes(node.children).flatMap((element) =>
    Object.entries(element.props).flatMap(([handler, value]) =>
      isOpaque(value) && value.is === 'function' ? { element, handler, id: value.id } : [],
    ),
  );
  const isOfElement = ({ element, handler }: Way): boolean => element.kind === 'host' && handler.startsWith('on');
  const same = handlers.filter(({ id }) => id !== undefined && id === given.id);
  const direct = same.find((each) => isOfElement(each) && each.element.name === 'button') ?? same.find(isOfElement);
  const last = same.at(-1);
  const all = handlers.filter(isOfElement);
  const [only, other] = all.length === 1 ? all : all.filter(({ handler }) => handler === prop);
  if (node.kind === 'host') return { element: node, handler: prop };
  return direct ?? (last && triggerOf(last.element, last.handler)) ?? (other ? undefined : only);
}

/** The first event that the recording found to do it, at its element among those that the test met. */
function wayOf(
  variation: Variation | undefined,
  met: readonly TreeNode[],
  fits: (trigger: Trigger) => boolean,
): Way | undefined {
  const [trigger, hosts] = [variation?.triggers?.find(fits), met.flatMap(hostsIn)];
  const element = trigger && hosts.length === variation?.same.flatMap(hostsIn).length ? hosts[trigger.at] : undefined;
  return trigger && element?.props[trigger.handler] ? { element, handler: trigger.handler } : undefined;
}

/** A field's `onChange` may be given the value itself, in place of an event. */
function mockOf(ctx: RuleContext, { args: [, given, other] }: Action, type: string): MockEvent | undefined {
  const values = given ? ctx.facts.values(given) : [];
  if (given && type === 'change' && !other && values.length > 0 && values.every((value) => typeof value === 'string'))
    return changeTo({ code: source(given.node), values });
  return other ? undefined : readMockEvent(ctx, type, given);
}

/** The event that reaches one handler in each observation of a selection, as real events. */
function* triggering(
  ctx: RuleContext,
  action: Action,
  selection: Selection,
  find: (node: TreeNode, seen: Observation) => Way | undefined,
  mockFor = (type: string): MockEvent | undefined => mockOf(ctx, action, type),
): Iterable<Code | undefined> {
  const triggers = ctx.facts
    .seen(selection.site)
    .flatMap((seen) => seen.nodes.map((node) => ({ roots: seen.roots, ...find(node, seen) })));
  const [handler, other] = new Set(triggers.map((trigger) => trigger.handler));
  if (!handler || other !== undefined || triggers.some(({ element }) => !element)) return;

  const type = handler.charAt(2).toLowerCase() + handler.slice(3);
  const mock = mockFor(type);
  const targets = triggers.flatMap(({ element, roots }) => (element ? targetAt(element, roots) : []));
  const isDisabled = targets.some(({ line }) => line.some(({ props }) => props.disabled));
  const event = mock && { ...simulatedEvent(ctx, action, type, mock), targets, isKnown: true };
  const real = event && !goesAstray(event) && !isDisabled ? realEvent(event) : undefined;
  const isItself =
    holdsHosts(ctx, selection) && ctx.facts.all(selection.site, (node, seen) => find(node, seen)?.element === node);
  const element =
    real &&
    (isItself
      ? selection.dom('one', 'act')
      : elementIn(ctx, selection, 'act', (node, seen) => find(node, seen)?.element));
  if (event && real && element) for (const form of realForms(event, real, element)) yield judged(form);
}

export const actOnChild: Strategy<Action> = function* (ctx, action) {
  const { facts } = ctx;
  const called = eventOf(ctx, action);
  const prop = action.method === 'handler' ? facts.constant(action.args[0]) : called && handlerName(called);
  if (action.from === undefined || !prop) return;
  const selection = select(ctx, action.from);
  if (action.method !== 'handler' && facts.trees(selection.site).some(({ renderer }) => renderer !== 'shallow')) return;
  if (!ctx.allows('child-action', action.node)) return;
  const given = action.args.slice(1).map((argument) => facts.values(argument));
  const isLike = ({ args = [] }: Trigger): boolean =>
    given.every((values, at) => values.every((value) => isPrimitive(value) && value === args[at]));
  // The event brings these arguments by itself.
  const searched = (node: TreeNode, { variations }: Observation): Way | undefined =>
    wayOf(variations?.[`handler:${prop}`], [node], isLike);
  const forms = [
    ...(given.length > 0 ? triggering(ctx, action, selection, searched, emptyEvent) : []),
    ...triggering(
      ctx,
      action,
      selection,
      (node, seen) => triggerOf(node, prop) ?? wayOf(seen.variations?.[`handler:${prop}`], [node], () => true),
    ),
  ];
  for (const form of forms) yield form?.needing(...removalOf(action));
};

/** That a child was given a spy as its handler: the click that calls the spy. */
export const actForSpy: Strategy<Assertion> = function* (ctx, assertion) {
  const { claim, expected, isNegated, style, node } = assertion;
  const read = stepOf(ctx, assertion.from) as Read;
  const prop = read.what === 'prop' ? ctx.facts.constant(read.args[0]) : undefined;
  const isSame = (claim === 'equal' || claim === 'deepEqual') && !isNegated && style === 'jest';
  if (!prop || !isSame || !expected || !dottedName(expected.node)) return;
  // The test's other checks of calls could pass on this one.
  if (anyTest(ctx, node, 'watchesCalls') || !ctx.allows('child-action', node)) return;
  const find = (child: TreeNode): Way | undefined => {
    const given = child.props[prop];
    const trigger = isOpaque(given) && given.isSpy ? triggerOf(child, prop) : undefined;
    return trigger?.handler === 'onClick' ? trigger : undefined;
  };
  const { from, args } = read;
  const action: Action = {
    ...assertion,
    kind: 'act',
    method: 'handler',
    from,
    args,
    isChained: false,
    waitsNext: false,
  };
  const called = name('expect').call(source(expected.node)).method('toHaveBeenCalledTimes', literal(1));
  const loss = {
    is: 'loss',
    what: `It no longer tells the handler in \`${prop}\` from another that calls it.`,
  } as const;
  for (const form of triggering(ctx, action, select(ctx, from), find))
    yield form && called.after(node, [form]).needing(loss);
};

/** `instance().toggle()`, where that very method is the handler of an element or of a child. */
function methodTrigger(node: TreeNode, id: number | undefined): Way | undefined {
  const holders = allNodes([node]).flatMap((holder) =>
    Object.entries(holder.props).flatMap(([prop, value]) =>
      isOpaque(value) && id !== undefined && value.id === id ? { holder, prop } : [],
    ),
  );
  const last = holders.findLast(({ holder, prop }) => holder.kind !== 'host' || prop.startsWith('on'));
  return last && triggerOf(last.holder, last.prop);
}

/** A call of a method of the instance, or of a handler inside a prop, as in `prop('okButton').onClick()`. */
export const actOnMember: Strategy<Action> = function* (ctx, action) {
  const [callee] = action.args;
  const member = action.method === 'call' && callee && memberBehind(ctx, callee.node);
  const read = member && ctx.model.steps.find((step) => step.kind === 'read' && step.node === member.object);
  if (!member || !read || read.kind !== 'read' || (read.what !== 'instance' && read.what !== 'prop')) return;
  if (!ctx.allows(read.what === 'instance' ? 'state-action' : 'child-action', action.node)) return;
  const find = (node: TreeNode, { methods }: Observation): Way | undefined => {
    if (read.what === 'instance') return methodTrigger(node, methods?.[member.name]);
    const owner = node.props[ctx.facts.constant(read.args[0]) ?? ''];
    const handler = isOpaque(owner) ? owner.handlers?.[member.name] : undefined;
    return handler && node.kind === 'component' ? triggerOf(node, member.name, handler) : undefined;
  };
  for (const form of triggering(ctx, action, select(ctx, read.from), find)) yield form?.needing(...member.needs);
};

/** `setState`, where the recording found an event that leads to the same state. */
export const actForState: Strategy<Action> = function* (ctx, action) {
  const [given, other] = action.args;
  if (action.method !== 'setState' || action.from === undefined || !given || other) return;
  if (!ctx.allows('state-action', action.node)) return;
  const selection = select(ctx, action.from);
  const find = (node: TreeNode, { roots, variations }: Observation): Way | undefined =>
    wayOf(variations?.setState, selection.view ? roots : [node], () => true);
  const [field, second] = fieldsOf(ctx, given) ?? [];
  const mockFor = (type: string): MockEvent | undefined =>
    type !== 'change' ? readMockEvent(ctx, type, undefined) : field && !second ? changeTo(field[1]) : undefined;
  yield* triggering(ctx, action, selection, find, mockFor);
};
