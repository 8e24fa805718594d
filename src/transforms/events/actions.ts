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
import { dottedName, isCall, parentOf, someNode, withoutCasts } from '../../syntax/ast.js';
import { codeOf, codesOf, keyed, literalText } from '../expressions.js';
import { domNodeOf } from '../reads/markup.js';
import { readMockEvent } from './mock-event.js';
import { readsOwnUpdate } from './own-updates.js';
import { instanceOf } from '../reads/readers.js';
import { rerenderedElement } from '../rendering/rerender.js';
import { anyTest, stepOf, stepsAround, tracking, type RuleContext, type Strategy } from '../rule-context.js';
import { elementOf, holdsHosts, viewBehind, type Selection } from '../lookups/selection.js';
import { propsOf } from '../reads/props-of.js';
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

const targetOf = (ctx: RuleContext, { from, id }: Action): Selection => select(ctx, from ?? id);

/** Code that changes a component's state, inside `act` unless it is there already. */
function inAct(node: Node, code: Code): Code {
  if (isInsideAct(node)) return code;
  if (node.type !== 'AwaitExpression') return library('act').call(callback(code, node));
  const waiting = callback(code, node);
  return awaited(library('act').call(Code.of({ ...waiting.node, async: true } as never, [waiting])), node);
}

const rerender: Strategy<Action> = function* (ctx, action) {
  const selection = targetOf(ctx, action);
  const [view, site] = [viewBehind(ctx, selection), selection.site];
  if (!view) return yield refusal('mixed-wrappers', action.node);
  const element = action.method === 'setProps' ? rerenderedElement(ctx, action) : undefined;
  yield element && view.member('rerender').call(element).shaped('acts');
  const given = codeOf(ctx, action.args[0]) ?? emptyObject;
  const call = view.member('rerenderWith').call(action.method === 'setContext' ? emptyObject : undefined, given);
  yield tracking(
    ctx,
    site,
    levels.root,
    call,
    'It changes some props of an element that cannot be written again here.',
  ).shaped('acts');
};

/** A call of a function among the props. Of a DOM element's handler, the event that ends there does the same. */
const handler: Strategy<Action> = function* (ctx, action) {
  const {
    node,
    args: [key, ...args],
  } = action;
  const selection = targetOf(ctx, action);
  const type = eventOf(ctx, action);
  // The call threw where the handler was missing, and an event would not.
  const isWaitedFor = node.type === 'AwaitExpression' && !isInsideAct(node);
  const isSafe =
    type &&
    !isWaitedFor &&
    args.length <= 1 &&
    ctx.allows('dom', node) &&
    holdsHosts(ctx, selection) &&
    !anyTest(ctx, node, 'deniesCalls');
  const mock = isSafe ? readMockEvent(ctx, type, args[0]) : undefined;
  const event = mock && type ? simulatedEvent(ctx, action, type, mock) : undefined;
  const real = event && !goesAstray(event) && isLikeCall(event) ? realEvent(event) : undefined;
  const removal = removalOf(action);
  if (event && real)
    for (const form of realForms(event, real, elementOf(ctx, selection, 'act'))) yield form?.needing(...removal);
  const why = `It calls the prop \`${literalText(key)}\`, and no user's action was seen to do the same.`;
  const call = keyed(ctx, propsOf(ctx, selection, why), key).call(...codesOf(ctx, args));
  yield inAct(node, node.type === 'AwaitExpression' ? Code.of(j.awaitExpression(call.node), [call]) : call).needing(
    ...removal,
  );
};

/** Under `shallow`, `simulate` on a child only calls its handler, which a spy on that child has. */
const simulateOnSpy: Strategy<Action> = function* (ctx, action) {
  const [selection, type] = [targetOf(ctx, action), eventOf(ctx, action)];
  const isShallow = ctx.facts.trees(selection.site).every(({ renderer }) => renderer === 'shallow');
  const isPlain = action.args[0]?.node.type !== 'SpreadElement';
  const hasHandler = type && ctx.facts.all(selection.site, ({ props }) => isOpaque(props[handlerName(type)]));
  const props = hasHandler && isShallow && isPlain ? spiedProps(ctx, selection) : undefined;
  if (type && props) yield inAct(action.node, props.method(handlerName(type), ...codesOf(ctx, action.args.slice(1))));
  yield* simulate(ctx, action);
};

/** Setting the value of an empty field that has no handler is typing. */
const setValue: Strategy<Action> = function* (ctx, action) {
  const { node, args } = action;
  const [value, method] = args as [Argument, Argument];
  const selection = targetOf(ctx, action);
  const blocked = ['value', 'defaultValue', 'disabled', 'readOnly', 'maxLength'];
  const isIdle = ctx.facts.all(
    selection.site,
    (field) => isTextField(field) && !field.open && !handles([field], 'on', ...blocked),
  );
  const isOnly = stepsAround(ctx, node).every(
    (step) => step === action || step.kind !== 'act' || step.method !== 'setValue',
  );
  const fakeTimers = ctx.facts.visits(selection.site).some((visit) => visit.fakeTimers);
  if (isIdle && isOnly && /^[^{[\n]+$/.test(value.spelled) && holdsHosts(ctx, selection))
    yield userCall(ctx, action, fakeTimers, 'type', elementOf(ctx, selection, 'act'), source(value.node));
  const target =
    node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression' ? node.left.object : node;
  const field = method.value === 'instance' ? instanceOf(ctx, selection) : domNodeOf(ctx, selection);
  yield source(node, [replacing(withoutCasts(target), field)]);
};

/** Whether an expression does nothing but make a value. */
const isInert = (node: Node): boolean =>
  !someNode(
    node,
    (part) => isCall(part) && !['jest.fn', 'vi.fn', 'sinon.spy', 'sinon.stub'].includes(dottedName(part.callee) ?? ''),
  );

/** A write to Enzyme's copy of a mounted node's props does nothing, unless the test reads it back. React's own are frozen. */
const writeProp: Strategy<Action> = function* (ctx, action) {
  const { node, args } = action;
  const [key, value] = args as [Argument, Argument];
  const selection = targetOf(ctx, action);
  const isRead = stepsAround(ctx, node).some(
    (step) =>
      step !== action &&
      'args' in step &&
      ((step.kind === 'read' && step.what === 'props') || step.args[0]?.spelled === key.spelled),
  );
  const isMounted = ctx.facts.trees(selection.site).every(({ renderer }) => renderer === 'mount');
  // The lookup also checked that the component is there, unless it is the test itself that renders it.
  const lookup = stepOf(ctx, action.from ?? action.id);
  const component =
    lookup.kind === 'lookup' && lookup.args[0] ? ctx.source.scopes.bindingOf(lookup.args[0].node) : undefined;
  const isOwn = component?.references.some(({ type }) => type === 'JSXIdentifier') === true;
  if (isMounted && !isRead && isInert(value.node)) yield isOwn ? nothing : judged(nothing);
  const props = propsOf(ctx, selection, 'It writes to the props of a wrapper.');
  yield source(node, [replacing(key.node, name('Object').method('assign', emptyObject, props))]);
};

/** Inside `act` React holds updates back, which only a run shows to make no difference. */
const outsideCall: Strategy<Action> = (ctx, { node }) => {
  const isTimer = isCall(node) && /^(?:jest|vi)\.\w+$/.test(dottedName(node.callee) ?? '');
  const isSafe = ctx.isChecked(node) ? ctx.allows('wait', node) : !isTimer && !anyTest(ctx, node, 'expectsThrow');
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
  call: (ctx, { node }) => [readsOwnUpdate(ctx, node) ? source(node) : inAct(node, source(node))],
  setState: (ctx, action) => {
    const selection = targetOf(ctx, action);
    const instance = instanceOf(ctx, selection, "It sets the component's state.");
    const args = codesOf(ctx, action.args);
    // A shallow wrapper went past a spy on the instance, which only the component itself could then satisfy.
    const isWatched =
      anyTest(ctx, action.node, 'watchesSetState') &&
      ctx.facts.trees(selection.site).every(({ renderer }) => renderer === 'shallow');
    const call = isWatched
      ? name('Object')
          .method('getPrototypeOf', instance)
          .dot('setState')
          .method('call', instance, ...args)
      : instance.method('setState', ...args);
    return [inAct(action.node, call)];
  },
  update: (ctx, action) => {
    const { view, site } = targetOf(ctx, action);
    const idle = parentOf(action.node)?.type === 'AwaitExpression' ? name('Promise').method('resolve') : nothing;
    return [view?.mustAppear && site.type !== 'Identifier' ? view.member('container') : idle];
  },
  unmount: (ctx, action) => [
    viewBehind(ctx, targetOf(ctx, action))?.member('unmount').call().shaped('acts') ??
      refusal('mixed-wrappers', action.node),
  ],
  forEach: (ctx, action) => [iteration(ctx, targetOf(ctx, action), 'forEach', action.args, action.node)],
};

export const act: Strategy<Action> = (ctx, action) => byMethod[action.method](ctx, action);
