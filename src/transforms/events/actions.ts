import type { Node } from '@babel/types';
import {
  awaited,
  callback,
  Code,
  emptyObject,
  j,
  library,
  name,
  nothing,
  refusal,
  replacing,
  source,
} from '../../model/code.js';
import { levels } from '../../model/needs.js';
import type { Action, Argument } from '../../model/steps.js';
import { isInsideAct } from '../../syntax/act.js';
import { dottedName, isCall, someNode, withoutCasts } from '../../syntax/ast.js';
import { codeOf, codesOf, keyed, literalText } from '../expressions.js';
import { domNodeOf } from '../reads/markup.js';
import { readMockEvent } from './mock-event.js';
import { readsOwnUpdate } from './own-updates.js';
import { instanceOf } from '../reads/readers.js';
import { rerenderedElement } from '../rendering/rerender.js';
import { anyTest, stepOf, stepsAround, tracking, type Scene, type Strategy } from '../scene.js';
import { elementOf, holdsHosts, propsOf, viewBehind, type Selection } from '../lookups/selection.js';
import { goesAstray, isLikeCall, reactSimulate, realEvent, realForms, simulate } from '../simulate-to-user-event.js';
import { eventOf, handles, removalOf, simulatedEvent } from './simulated-event.js';
import { iteration } from '../lookups/traversal.js';
import { isTextField } from './typing.js';
import { userCall } from './user-call.js';
import { select } from '../lookups/wrappers.js';
import { judged } from '../lookups/locate.js';
import { handlerName } from '../../model/events.js';
import { isOpaque } from '../../model/tree.js';
import { spiedProps } from '../spies/spied-props.js';

const targetOf = (scene: Scene, { from, id }: Action): Selection => select(scene, from ?? id);

/** Code that changes a component's state, inside `act` unless it is there already. */
function inAct(node: Node, code: Code): Code {
  if (isInsideAct(node)) return code;
  if (node.type !== 'AwaitExpression') return library('act').call(callback(code, node));
  const waiting = callback(code, node);
  return awaited(library('act').call(Code.of({ ...waiting.node, async: true } as never, [waiting])), node);
}

const rerender: Strategy<Action> = function* (scene, action) {
  const selection = targetOf(scene, action);
  const [view, site] = [viewBehind(scene, selection), selection.site];
  if (!view) return yield refusal('mixed-wrappers', action.node);
  const element = action.method === 'setProps' ? rerenderedElement(scene, action) : undefined;
  yield element && view.member('rerender').call(element).shaped('acts');
  const given = codeOf(scene, action.args[0]) ?? emptyObject;
  const call = view.member('rerenderWith').call(action.method === 'setContext' ? emptyObject : undefined, given);
  yield tracking(
    scene,
    site,
    levels.root,
    call,
    'It changes some props of an element that cannot be written again here.',
  ).shaped('acts');
};

/** A call of a function among the props. Of a DOM element's handler, the event that ends there does the same. */
const handler: Strategy<Action> = function* (scene, action) {
  const {
    node,
    args: [key, ...args],
  } = action;
  const selection = targetOf(scene, action);
  const type = eventOf(scene, action);
  // The call threw where the handler was missing, and an event would not.
  const isWaitedFor = node.type === 'AwaitExpression' && !isInsideAct(node);
  const isSafe =
    type &&
    !isWaitedFor &&
    args.length <= 1 &&
    scene.allows('dom', node) &&
    holdsHosts(scene, selection) &&
    !anyTest(scene, node, 'deniesCalls');
  const mock = isSafe ? readMockEvent(scene, type, args[0]) : undefined;
  const event = mock && type ? simulatedEvent(scene, action, type, mock) : undefined;
  const real = event && !goesAstray(event) && isLikeCall(event) ? realEvent(event) : undefined;
  const removal = removalOf(action);
  if (event && real)
    for (const form of realForms(event, real, elementOf(scene, selection, 'act'))) yield form?.needing(...removal);
  const why = `It calls the prop \`${literalText(key)}\`, and no user's action was seen to do the same.`;
  const call = keyed(scene, propsOf(scene, selection, why), key).call(...codesOf(scene, args));
  yield inAct(node, node.type === 'AwaitExpression' ? Code.of(j.awaitExpression(call.node), [call]) : call).needing(
    ...removal,
  );
};

/** Under `shallow`, `simulate` on a child only calls its handler, which a spy on that child has. */
const simulateOnSpy: Strategy<Action> = function* (scene, action) {
  const [selection, type] = [targetOf(scene, action), eventOf(scene, action)];
  const isShallow = scene.facts.trees(selection.site).every(({ renderer }) => renderer === 'shallow');
  const isPlain = action.args[0]?.node.type !== 'SpreadElement';
  const hasHandler = type && scene.facts.all(selection.site, ({ props }) => isOpaque(props[handlerName(type)]));
  const props = hasHandler && isShallow && isPlain ? spiedProps(scene, selection) : undefined;
  if (type && props) yield inAct(action.node, props.method(handlerName(type), ...codesOf(scene, action.args.slice(1))));
  yield* simulate(scene, action);
};

/** Setting the value of an empty field that has no handler is typing. */
const setValue: Strategy<Action> = function* (scene, action) {
  const { node, args } = action;
  const [value, method] = args as [Argument, Argument];
  const selection = targetOf(scene, action);
  const blocked = ['value', 'defaultValue', 'disabled', 'readOnly', 'maxLength'];
  const isIdle = scene.facts.all(
    selection.site,
    (field) => isTextField(field) && !field.open && !handles([field], 'on', ...blocked),
  );
  const isOnly = stepsAround(scene, node).every(
    (step) => step === action || step.kind !== 'act' || step.method !== 'setValue',
  );
  const fakeTimers = scene.facts.visits(selection.site).some((visit) => visit.fakeTimers);
  if (isIdle && isOnly && /^[^{[\n]+$/.test(value.spelled) && holdsHosts(scene, selection))
    yield userCall(scene, action, fakeTimers, 'type', elementOf(scene, selection, 'act'), source(value.node));
  const target =
    node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression' ? node.left.object : node;
  const field = method.value === 'instance' ? instanceOf(scene, selection) : domNodeOf(scene, selection);
  yield source(node, [replacing(withoutCasts(target), field)]);
};

/** Whether an expression does nothing but make a value. */
const isInert = (node: Node): boolean =>
  !someNode(
    node,
    (part) => isCall(part) && !['jest.fn', 'vi.fn', 'sinon.spy', 'sinon.stub'].includes(dottedName(part.callee) ?? ''),
  );

/** A write to Enzyme's copy of a mounted node's props does nothing, unless the test reads it back. React's own are frozen. */
const writeProp: Strategy<Action> = function* (scene, action) {
  const { node, args } = action;
  const [key, value] = args as [Argument, Argument];
  const selection = targetOf(scene, action);
  const isRead = stepsAround(scene, node).some(
    (step) =>
      step !== action &&
      'args' in step &&
      ((step.kind === 'read' && step.what === 'props') || step.args[0]?.spelled === key.spelled),
  );
  const isMounted = scene.facts.trees(selection.site).every(({ renderer }) => renderer === 'mount');
  // The lookup also checked that the component is there, unless it is the test itself that renders it.
  const lookup = stepOf(scene, action.from ?? action.id);
  const component =
    lookup.kind === 'lookup' && lookup.args[0] ? scene.source.scopes.bindingOf(lookup.args[0].node) : undefined;
  const isOwn = component?.references.some(({ type }) => type === 'JSXIdentifier') === true;
  if (isMounted && !isRead && isInert(value.node)) yield isOwn ? nothing : judged(nothing);
  const props = propsOf(scene, selection, 'It writes to the props of a wrapper.');
  yield source(node, [replacing(key.node, name('Object').method('assign', emptyObject, props))]);
};

/** Inside `act` React holds updates back, which only a run shows to make no difference. */
const outsideCall: Strategy<Action> = (scene, { node }) => {
  const isTimer = isCall(node) && /^(?:jest|vi)\.\w+$/.test(dottedName(node.callee) ?? '');
  const isSafe = scene.isChecked(node) ? scene.allows('wait', node) : !isTimer && !anyTest(scene, node, 'expectsThrow');
  return [isSafe ? inAct(node, source(node)) : source(node)];
};

const byMethod: Readonly<Record<Action['method'], Strategy<Action>>> = {
  simulate: simulateOnSpy,
  reactSimulate,
  handler,
  setValue,
  writeProp,
  outsideCall,
  setProps: rerender,
  setContext: rerender,
  call: (scene, { node }) => [readsOwnUpdate(scene, node) ? source(node) : inAct(node, source(node))],
  setState: (scene, action) => {
    const selection = targetOf(scene, action);
    const instance = instanceOf(scene, selection, "It sets the component's state.");
    const args = codesOf(scene, action.args);
    // A shallow wrapper went past a spy on the instance, which only the component itself could then satisfy.
    const isWatched =
      anyTest(scene, action.node, 'watchesSetState') &&
      scene.facts.trees(selection.site).every(({ renderer }) => renderer === 'shallow');
    const call = isWatched
      ? name('Object')
          .method('getPrototypeOf', instance)
          .dot('setState')
          .method('call', instance, ...args)
      : instance.method('setState', ...args);
    return [inAct(action.node, call)];
  },
  update: (scene, action) => {
    const { view, site } = targetOf(scene, action);
    return [view?.mustAppear && site.type !== 'Identifier' ? view.member('container') : nothing];
  },
  unmount: (scene, action) => [
    viewBehind(scene, targetOf(scene, action))?.member('unmount').call().shaped('acts') ??
      refusal('mixed-wrappers', action.node),
  ],
  forEach: (scene, action) => [iteration(scene, targetOf(scene, action), 'forEach', action.args, action.node)],
};

export const act: Strategy<Action> = (scene, action) => byMethod[action.method](scene, action);
