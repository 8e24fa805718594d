import type { Node } from '@babel/types';
import { lookupMethods, type Action, type Argument, type Lookup, type Render, type StepId } from '../model/steps.js';
import {
  callOn,
  dottedName,
  forEachChild,
  functionAround,
  isCall,
  isFunction,
  isInvoking,
  memberName,
  memberOn,
  someNode,
  withoutCasts,
  type Call,
} from '../syntax/ast.js';
import { moduleOfBinding } from '../syntax/imports.js';
import { madeUp, Unsupported, type Builder, type MethodCall } from './builder.js';
import { expectationOn } from './expectation.js';
import { waitBefore, waitsNext } from './waiting.js';
import { finderAt, lowerFinder, lowerCount } from './finder-helpers.js';

/** The methods that do something and return their wrapper. */
const actionMethods: Readonly<Record<string, Action['method'] | undefined>> = {
  ...{ simulate: 'simulate', setProps: 'setProps', setState: 'setState', setContext: 'setContext' },
  ...{ update: 'update', unmount: 'unmount', detach: 'unmount', forEach: 'forEach', each: 'forEach' },
};

const renderMethods: Readonly<Record<string, Render['method'] | undefined>> = {
  ...{ dive: 'dive', shallow: 'dive', until: 'until', render: 'render', renderProp: 'renderProp' },
};

const withSelector = new Set(['find', 'filter', 'closest', 'at', 'eq', 'childAt', 'not']);

export const isAction = (name: string): boolean =>
  Object.hasOwn(actionMethods, name) || name === 'mount' || name === 'simulateError';

const isLookup = (name: string): boolean =>
  name === 'eq' || name === 'childAt' || lookupMethods.some((method) => method === name);

/** Adds an action, which knows the one before it in its function. */
export function addAction(
  builder: Builder,
  draft: Pick<Action, 'node' | 'method' | 'from' | 'args' | 'holder'>,
  isChained = false,
): Action {
  const owner = functionAround(draft.node);
  const last = builder.steps.findLast((step) => step.kind === 'act' && step.method !== 'update');
  const previous = last && functionAround(last.node) === owner ? last.id : undefined;
  return builder.add({ kind: 'act', ...draft, isChained, previous, waitsNext: waitsNext(builder, draft.node) });
}

/** The parameters of Cheerio's callback have to change places, and no array's method gives it a `this`. */
export function checkCheerioCallback(call: Call): void {
  const [callback] = call.arguments;
  const isPlain =
    isFunction(callback) &&
    callback.params.length !== 1 &&
    callback.params.every(({ type }) => type === 'Identifier') &&
    !someNode(callback, ({ type }) => type === 'ThisExpression');
  if (!isPlain)
    throw new Unsupported(
      'static-markup',
      call,
      'The callback is not written in place with an index and a node, or uses `this`.',
    );
}

/** The `node` of Cheerio's `$(node)`. */
const unwrapped = ({ source }: Builder, node: Node): Node | undefined =>
  isCall(node) && moduleOfBinding(source.scopes.bindingOf(node.callee)) === 'cheerio' ? node.arguments[0] : undefined;

export function lowerAction(builder: Builder, { call, object, name }: MethodCall, isChained = false): Action {
  const method = actionMethods[name];
  if (!method) throw new Unsupported(name === 'mount' ? 'remount' : 'simulate-error', call);
  const inner = builder.methodCallAt(withoutCasts(object));
  const from = lowerWrapper(builder, name === 'update' && inner?.name === 'root' ? inner.object : object);
  const args = builder.argumentsOf(call);
  if (name === 'each') checkCheerioCallback(call);
  if (args[1] && (method === 'setProps' || method === 'setContext')) throw new Unsupported('set-props-callback', call);
  return addAction(builder, { node: call, method, from, args }, isChained);
}

/** An action in the middle of a chain becomes a statement before it, so what the chain starts from is written twice. */
function lowerChained(builder: Builder, method: MethodCall): StepId {
  if (method.name === 'update') return lowerWrapper(builder, method.object);
  let start = withoutCasts(method.object);
  for (let link; (link = builder.methodCallAt(start));) start = withoutCasts(link.object);
  if (dottedName(start) === undefined && builder.facts.visits(start).some(({ wrapper }) => wrapper.held))
    throw new Unsupported('chained-action', method.call);
  const action = lowerAction(builder, method, true);
  builder.keep(action);
  return action.from ?? action.id;
}

/** Whether the chain that goes on from a node ends in the props or a shallow tree's text, or counts what is below it. */
function readsProps(builder: Builder, node: Node): boolean {
  let [end, searches] = [node, false];
  for (let link, call; (link = memberOn(end)) && (call = callOn(link)) && isLookup(memberName(link) ?? ''); end = call)
    searches ||= ['find', 'children', 'childAt'].includes(memberName(link) ?? '');
  const member = memberOn(end);
  const reader = (member && memberName(member)) ?? '';
  const isCounted = reader === 'length' || reader === 'exists' || expectationOn(end) !== undefined;
  const searchesLast = reader === 'exists' && member !== undefined && callOn(member)?.arguments.length === 1;
  return (
    ['prop', 'props', 'hasClass'].includes(reader) ||
    (reader === 'text' && builder.facts.renderer(node) === 'shallow') ||
    (isCounted && (searches || searchesLast) && builder.facts.renderer(node) !== 'render')
  );
}

function lowerLookup(
  builder: Builder,
  { call: node, name }: MethodCall,
  start: StepId,
  args: readonly Argument[],
): StepId {
  if (name === '') throw new Unsupported('unknown-method', node, "The method's name is computed.");
  if (name === 'root') throw new Unsupported('root', node);
  if (!isLookup(name) && name !== 'render')
    throw new Unsupported('unknown-method', node, `\`${name}\` has no counterpart.`);
  if (withSelector.has(name) && args.length === 0) throw new Unsupported('dynamic-selector', node);
  const add = (method: Lookup['method'], from: StepId): StepId =>
    builder.add({ kind: 'lookup', node, method, from, args, wait: waitBefore(builder, node) }).id;
  if (name === 'childAt') return add('at', builder.imply(start, 'children'));
  if (args.length > 0 && (name === 'children' || name === 'parents')) return add('filter', builder.imply(start, name));
  return add(name === 'eq' ? 'at' : name === 'render' ? 'markup' : (name as Lookup['method']), start);
}

/** Lowers an expression that gives a wrapper. */
export function lowerWrapper(builder: Builder, written: Node): StepId {
  const node = withoutCasts(written);
  const bare = unwrapped(builder, node);
  if (bare) return lowerWrapper(builder, bare);
  const method = builder.methodCallAt(node);
  if (method && isAction(method.name)) return lowerChained(builder, method);
  if (method) {
    const from = lowerWrapper(builder, method.object);
    const curried = isCall(method.call.callee) ? builder.argumentsOf(method.call.callee) : [];
    const args = [...curried, ...builder.argumentsOf(method.call)];
    const again = builder.facts.visits(node).some(({ wrapper }) => wrapper.held)
      ? undefined
      : renderMethods[method.name];
    if (again === 'renderProp' && args.length === 0) args.push(madeUp(node, 'children'));
    return again
      ? builder.add({ kind: 'render', node, method: again, from, args }).id
      : lowerLookup(builder, method, from, args);
  }
  if (isCall(node) && builder.trace.invocations.has(node)) {
    if (builder.trace.escapes.has(node)) throw new Unsupported('escaped-wrapper', node);
    if (node.arguments.length === 0 && builder.trace.invocations.get(node)?.[0]?.name !== 'renderProp()')
      throw new Unsupported('render-options', node);
    if (dottedName(node.callee) === undefined) builder.visit(node.callee);
    return builder.add({ kind: 'render', node, method: 'call', args: builder.argumentsOf(node) }).id;
  }
  const finder = finderAt(builder, node);
  if (finder) {
    const found = lowerFinder(builder, finder, lowerWrapper(builder, finder.wrapper));
    if (finder.count) builder.keep(lowerCount(builder, finder, found, true));
    return found;
  }
  const helperArgs =
    isInvoking(node) && builder.trace.foreignCalls.has(node) ? builder.helperArgumentsOf(node) : undefined;
  if (!helperArgs) forEachChild(node, builder.visit);
  return builder.add({ kind: 'carried', node, origins: [], helperArgs, readsProps: readsProps(builder, node) }).id;
}
