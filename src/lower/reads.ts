import type { Node } from '@babel/types';
import { readMethods, type Argument, type Read, type StepId } from '../model/steps.js';
import type { PatternId } from '../patterns.js';
import { isCall, isMember, memberName, parentOf, withoutCasts } from '../syntax/ast.js';
import { madeUp, Unsupported, type Builder, type MethodCall } from './builder.js';
import { checkCheerioCallback, lowerWrapper } from './wrappers.js';

/** The methods that do not convert, each with its own finding. */
const refusals = new Map<string, PatternId>([
  ...(['tap', 'drill'] as const).map((name) => [name, name] as const),

  ['flatMap', 'flat-map'],
  ['getWrappingComponent', 'wrapping-component'],
  ...['getNode', 'getNodes', 'getNodeInternal', 'getNodesInternal', 'rerender', 'single', 'wrap'].map(
    (name) => [name, 'enzyme-internals'] as const,
  ),
]);

const cheerioOnly = new Set(['attr', 'val', 'css', 'toString']);

/** `wrapper[name]()`, where the source shows each name that it may be. */
function lowerChosen(builder: Builder, { call, object }: MethodCall): Read {
  const names = builder.trace.invocations.get(call)?.map(({ name }) => name) ?? [];
  const isRead = (name: string): boolean => readMethods.some((method) => method === name);
  if (!isMember(call.callee) || call.arguments.length > 0 || !names.every(isRead) || builder.source.isTypeScript)
    throw new Unsupported('unknown-method', call, "The method's name is computed.");
  return builder.read(call, lowerWrapper(builder, object), 'chosen', {
    node: call.callee.property,
    index: 0,
    spelled: '',
  });
}

function lowerMethod(builder: Builder, { call, object, name }: MethodCall): Read {
  if (name === '') return lowerChosen(builder, { call, object, name });
  const what = readMethods.find((method) => method === name);
  const isStatic = builder.facts.renderer(withoutCasts(object)) === 'render';
  if (!what || (!isStatic && cheerioOnly.has(name))) {
    const pattern = refusals.get(name);
    const why = pattern ? undefined : `\`${name}\` has no counterpart.`;
    throw new Unsupported(pattern ?? (isStatic ? 'static-markup' : 'unknown-method'), call, why);
  }
  if (isStatic && name === 'map')
    throw new Unsupported('static-markup', call, 'The result of `map` is used without `get()`.');
  const from = lowerWrapper(builder, object);
  const args = [...(isCall(call.callee) ? builder.argumentsOf(call.callee) : []), ...builder.argumentsOf(call)];
  const [first] = args;
  if (!first && ['hasClass', 'is', 'every'].includes(name)) throw new Unsupported('dynamic-selector', call);
  // Without a value to start from, the callback gets a wrapper in its place.
  if (what.startsWith('reduce') && args.length < 2) throw new Unsupported('reduce', call);
  if (what === 'exists') return builder.read(call, builder.within(from, first), what);
  if (what === 'some') return builder.read(call, first ? builder.imply(from, 'filter', first) : from, what);
  // Without the call that follows, `invoke` gives the function.
  return builder.read(call, from, what === 'invoke' && !isCall(call.callee) ? 'prop' : what, ...args);
}

/** Whether a value only decides if something is done, as in `if (wrapper && wrapper.unmount)`. */
function isGuard(node: Node): boolean {
  const parent = parentOf(node);
  if (parent?.type === 'LogicalExpression') return parent.left === node || isGuard(parent);
  return parent?.type === 'IfStatement' || parent?.type === 'UnaryExpression';
}

/** The wrapper whose props or state an expression gives, as `props()`, `get(0).props` and `instance().state` do. */
function lowerHolder(builder: Builder, node: Node): { from: StepId; what: 'prop' | 'state' } | undefined {
  const method = builder.methodCallAt(isMember(node) ? withoutCasts(node.object) : node);
  if (!method || builder.facts.renderer(withoutCasts(method.object)) === 'render') return undefined;
  const [index, other] = method.call.arguments;
  const way = isMember(node) ? `${method.name}.${memberName(node)}` : method.name;
  if (way === 'get.props' && index?.type === 'NumericLiteral' && !other) {
    const from = builder.imply(lowerWrapper(builder, method.object), 'at', madeUp(index, index.value));
    return { from, what: 'prop' };
  }
  const isState = !index && (way === 'state' || way === 'instance.state');
  return isState || way === 'props' || way === 'getElement.props'
    ? { from: lowerWrapper(builder, method.object), what: isState ? 'state' : 'prop' }
    : undefined;
}

function lowerProperty(builder: Builder, node: Node): Read | undefined {
  if (!isMember(node) || builder.trace.ownMembers.has(node)) return undefined;
  const name = memberName(node);
  const object = withoutCasts(node.object);
  if (builder.isWrapper(object) && !['then', 'catch', 'finally'].includes(name ?? '')) {
    const canUnmount = isGuard(node) && (name === 'unmount' || name === 'detach');
    if (!canUnmount && name !== 'length') throw new Unsupported('wrapper-property', node);
    return builder.read(node, lowerWrapper(builder, object), canUnmount ? 'canUnmount' : 'length');
  }
  const parent = parentOf(node);
  if (name === undefined || (parent?.type === 'AssignmentExpression' && parent.left === node)) return undefined;
  const holder = lowerHolder(builder, object);
  return holder && builder.read(node, holder.from, holder.what, madeUp(node.property, name));
}

/** The wrapper and the name in `wrapper.prop('title')`, `wrapper.invoke('onSave')` or `wrapper.props().title`. */
export function propAt(builder: Builder, written: Node): { object: Node; name: string } | undefined {
  const node = withoutCasts(written);
  const method = builder.methodCallAt(isMember(node) ? withoutCasts(node.object) : node);
  if (isMember(node)) {
    const name = memberName(node);
    return method?.name === 'props' && name !== undefined ? { object: method.object, name } : undefined;
  }
  const [key] = method?.call.arguments ?? [];
  const isProp = (method?.name === 'prop' || method?.name === 'invoke') && !isCall(method.call.callee);
  return isProp && key?.type === 'StringLiteral' ? { object: method.object, name: key.value } : undefined;
}

/** Lowers a value inside a prop, such as `wrapper.prop('options')[0].label`; undefined for any other expression. */
export function lowerPart(builder: Builder, node: Node): Read | undefined {
  const path: Argument[] = [];
  for (let head = node; isMember(head);) {
    const { property } = head;
    const key = property.type === 'NumericLiteral' ? String(property.value) : memberName(head);
    if (key === undefined || key === 'length') return undefined;
    path.unshift(madeUp(property, key));
    head = withoutCasts(head.object);
    const prop = propAt(builder, head);
    if (prop && builder.facts.renderer(withoutCasts(prop.object)) !== 'render')
      return builder.read(node, lowerWrapper(builder, prop.object), 'part', madeUp(head, prop.name), ...path);
  }
  return undefined;
}

/** The wrapper that a call of enzyme-to-json or of Cheerio's `html` is given, with what that reads. */
function lowerSerializer(builder: Builder, node: Node): Read | undefined {
  const argument = isCall(node) && node.arguments[0] ? withoutCasts(node.arguments[0]) : undefined;
  if (!argument || !builder.isWrapper(argument)) return undefined;
  const path = builder.trace.unknownCalls.get(node)?.[0]?.path;
  const isJson = builder.trace.invocations.get(node)?.[0]?.name === 'toJson';
  if (!isJson && path !== 'cheerio:html' && path !== 'cheerio:default.html') return undefined;
  return builder.read(node, lowerWrapper(builder, argument), isJson ? 'snapshot' : 'outerHtml');
}

/** Cheerio's `map(…).get()`, which is an array's `map`. */
function lowerCheerioMap(builder: Builder, node: Node): Read | undefined {
  const member = isCall(node) && node.arguments.length === 0 && isMember(node.callee) ? node.callee : undefined;
  const method = member && /^(?:get|toArray)$/.test(memberName(member) ?? '') && builder.methodCallAt(member.object);
  if (!method || method.name !== 'map' || builder.facts.renderer(withoutCasts(method.object)) !== 'render')
    return undefined;
  checkCheerioCallback(method.call);
  return builder.read(node, lowerWrapper(builder, method.object), 'map', ...builder.argumentsOf(method.call));
}

/** Lowers an expression that gives a value of a wrapper; undefined for any other. */
export function lowerRead(builder: Builder, node: Node): Read | undefined {
  if (builder.isWrapper(node)) return undefined;
  const method = builder.methodCallAt(node);
  return method
    ? lowerMethod(builder, method)
    : (lowerProperty(builder, node) ?? lowerSerializer(builder, node) ?? lowerCheerioMap(builder, node));
}
