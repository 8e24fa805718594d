import type { Node } from '@babel/types';
import type { Action, Argument, StepId } from '../model/steps.js';
import { contentOf, isAct, isInsideAct } from '../syntax/act.js';
import {
  callOn,
  dottedName,
  forEachChild,
  isCall,
  isFunction,
  isMember,
  keyName,
  memberName,
  parentOf,
  withoutCasts,
  type Call,
} from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import type { Use } from '../trace/trace.js';
import { madeUp, type Builder } from './builder.js';
import { propAt } from './reads.js';
import { isSimulate } from './usage.js';
import { addAction, lowerWrapper } from './wrappers.js';

/** The call, with the `await` before it, where nothing uses its result. */
function asStatement(call: Node): Node | undefined {
  const whole = parentOf(call)?.type === 'AwaitExpression' ? (parentOf(call) as Node) : call;
  const parent = parentOf(whole);
  return parent?.type === 'ExpressionStatement' ||
    (parent?.type === 'ArrowFunctionExpression' && isAct(parentOf(parent)))
    ? whole
    : undefined;
}

/** The handler that `const onSave = wrapper.prop('onSave')` or `const { onSave } = wrapper.props()` takes. */
function heldBy(builder: Builder, statement: Node): { object: Node; name: string; id: Node } | undefined {
  const [only, other] = statement.type === 'VariableDeclaration' ? statement.declarations : [];
  if (!only?.init || other) return undefined;
  const [property, second] = only.id.type === 'ObjectPattern' ? only.id.properties : [];
  const method =
    property?.type === 'ObjectProperty' && !second ? builder.methodCallAt(withoutCasts(only.init)) : undefined;
  const name = property && keyName(property);
  if (method?.name === 'props' && name && property.type === 'ObjectProperty')
    return { object: method.object, name, id: property.value };
  const handler = propAt(builder, only.init);
  return handler && { ...handler, id: only.id };
}

function isAssertion(statement: Node): boolean {
  let node: Node = statement.type === 'ExpressionStatement' ? statement.expression : statement;
  while (isCall(node) || isMember(node)) node = isCall(node) ? node.callee : node.object;
  return dottedName(node) === 'expect';
}

/** The call of such a handler, where the next statement that asserts nothing starts with its only use. */
export function callOfHeldHandler(builder: Builder, statement: Node): Call | undefined {
  const held = heldBy(builder, statement);
  const [use, second] = (held && builder.source.scopes.bindingOf(held.id)?.references) ?? [];
  const call = use && !second ? callOn(use) : undefined;
  const whole = call && asStatement(call);
  const block = parentOf(statement);
  const later = block?.type === 'BlockStatement' ? block.body.slice(block.body.indexOf(statement as never) + 1) : [];
  const next = later.find((each) => !isAssertion(each));
  if (!whole || next?.type !== 'ExpressionStatement') return undefined;
  const outer = next.expression.type === 'AwaitExpression' ? next.expression.argument : next.expression;
  const [first] = isAct(outer) ? contentOf(outer) : [];
  return next.expression === whole || first === whole || first === parentOf(whole) ? call : undefined;
}

function lowerHandlerCall(builder: Builder, node: Node, call: Call): Action | undefined {
  const callee = withoutCasts(call.callee);
  const declarator = builder.source.scopes.bindingOf(callee)?.declaration;
  const statement = declarator?.type === 'VariableDeclarator' ? parentOf(declarator) : undefined;
  const holder = statement && callOfHeldHandler(builder, statement) === call ? statement : undefined;
  const handler = asStatement(call) !== node ? undefined : holder ? heldBy(builder, holder) : propAt(builder, callee);
  if (!handler) return undefined;
  const from: StepId = lowerWrapper(builder, handler.object);
  const args: Argument[] = [madeUp(callee, handler.name), ...builder.argumentsOf(call)];
  return addAction(builder, { node, method: 'handler', from, args, holder });
}

const isSpyMethod = (name: string): boolean => /^(?:mock|restore|reset|should)/.test(name);
const timerMethods = /^(?:run\w*Timers\w*|advanceTimers\w+)$/;
/** The ways to what a spy was given, in Jest and in Sinon. */
const keepsArguments = /^(?:calls|lastCall|args|(?:first|last)Arg|callArg\w*|yield(?:To)?)$/;
const outsideMethods = new Set(['dispatch', 'dispatchEvent', 'click', 'focus', 'blur', 'emit']);
const historyMethods = new Set(['push', 'replace', 'go', 'goBack', 'goForward']);

/** Whether a call reaches a component from outside React: through a timer, a store, the DOM or a callback that a spy kept. */
function comesFromOutside(call: Call, [start = '', ...members]: readonly string[]): boolean {
  const callee = withoutCasts(call.callee);
  const isSpy = start !== 'expect' && members.some((member) => keepsArguments.test(member));
  if (start === 'callback' || (isSpy && !call.arguments.some(isFunction))) return true;
  if (!isMember(callee)) return false;
  const method = memberName(callee) ?? '';
  if (start === 'jest' || start === 'vi') return timerMethods.test(members.join());
  const isHistory = historyMethods.has(method) && dottedName(callee.object)?.toLowerCase().endsWith('history') === true;
  return isHistory || outsideMethods.has(method);
}

/** Whether a call that is not Enzyme's may set a component's state, which from React 18 on needs `act`. */
export function maySetState(builder: Builder, call: Node, { path, run }: Use): 'call' | 'outsideCall' | undefined {
  const words = path.replaceAll('()', '').split('.');
  const parent = parentOf(call);
  const isAwaited = parent?.type === 'AwaitExpression';
  if (!run?.trees.size || parentOf(isAwaited ? parent : call)?.type !== 'ExpressionStatement') return undefined;
  if (words[0] === 'instance' || words[0] === 'prop') return words.some(isSpyMethod) ? undefined : 'call';
  if (isAwaited || !isCall(call) || isInsideAct(call) || !comesFromOutside(call, words)) return undefined;
  if ((builder.environment.versions.react ?? 16) >= 18) return 'call';
  return blockAround(call, builder.source.blocks)?.kind === 'test' ? 'outsideCall' : undefined;
}

/** `instance().value = 'text'`, which on an empty field without a handler is typing. */
function lowerAssignment(builder: Builder, node: Node): Action | undefined {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=' || node.right.type !== 'StringLiteral')
    return undefined;
  const method =
    isMember(node.left) && memberName(node.left) === 'value' && builder.methodCallAt(withoutCasts(node.left.object));
  if (!method || (method.name !== 'instance' && method.name !== 'getDOMNode')) return undefined;
  const args = [madeUp(node.right, node.right.value), madeUp(method.call, method.name)];
  return addAction(builder, { node, method: 'setValue', from: lowerWrapper(builder, method.object), args });
}

/** `wrapper.props().onSave = spy` as a statement. It writes to Enzyme's copy of the props, which no component reads. */
function lowerWriteToProps(builder: Builder, node: Node): Action | undefined {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=' || !isMember(node.left)) return undefined;
  const [method, key] = [builder.methodCallAt(withoutCasts(node.left.object)), memberName(node.left)];
  if (method?.name !== 'props' || key === undefined || parentOf(node)?.type !== 'ExpressionStatement') return undefined;
  builder.visit(node.right);
  const args = [madeUp(method.call, key), { node: node.right, index: 1, spelled: '' }];
  return addAction(builder, { node, method: 'writeProp', from: lowerWrapper(builder, method.object), args });
}

/** Lowers code that changes a tree without a method of Enzyme's; undefined for any other. */
export function lowerOtherAction(builder: Builder, node: Node): Action | undefined {
  const call = node.type === 'AwaitExpression' ? node.argument : node;
  if (!isCall(call)) return lowerAssignment(builder, node) ?? lowerWriteToProps(builder, node);
  const uses = builder.trace.unknownCalls.get(call) ?? [];
  const simulated = call === node ? uses.find(({ path, run }) => isSimulate(path) && run?.trees.size) : undefined;
  if (simulated) {
    const event = madeUp(call.callee, simulated.path.slice(simulated.path.lastIndexOf('.') + 1));
    return addAction(builder, { node, method: 'reactSimulate', args: [event, ...builder.argumentsOf(call)] });
  }
  const handler = lowerHandlerCall(builder, node, call);
  if (handler || parentOf(node)?.type !== 'ExpressionStatement' || builder.methodCallAt(call)) return handler;
  const method = uses.map((use) => maySetState(builder, call, use)).find(Boolean);
  if (!method) return undefined;
  forEachChild(call, builder.visit);
  const args = [madeUp(withoutCasts(call.callee), ''), ...builder.argumentsOf(call)];
  return addAction(builder, { node, method, args });
}
