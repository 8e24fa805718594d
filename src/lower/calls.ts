import type { Node } from '@babel/types';
import type { Action, Argument, StepId } from '../model/steps.js';
import { contentOf, isAct } from '../syntax/act.js';
import {
  callOn,
  closest,
  contains,
  forEachChild,
  isCall,
  isInBlock,
  isMember,
  memberName,
  parentOf,
  withoutCasts,
  type Call,
} from '../syntax/ast.js';
import type { Use } from '../trace/trace.js';
import { madeUp, type Builder } from './builder.js';
import { isSimulate } from './usage.js';
import { addAction, lowerWrapper } from './wrappers.js';

/** The wrapper and the name in `wrapper.prop('onSave')`, `wrapper.invoke('onSave')` or `wrapper.props().onSave`. */
function handlerAt(builder: Builder, written: Node): { object: Node; name: string } | undefined {
  const node = withoutCasts(written);
  const method = builder.methodCallAt(isMember(node) ? withoutCasts(node.object) : node);
  if (isMember(node)) {
    const name = memberName(node);
    return method?.name === 'props' && name !== undefined ? { object: method.object, name } : undefined;
  }
  const [key] = method?.call.arguments ?? [];
  const isHandler = (method?.name === 'prop' || method?.name === 'invoke') && !isCall(method.call.callee);
  return isHandler && key?.type === 'StringLiteral' ? { object: method.object, name: key.value } : undefined;
}

const isStatement = (call: Node): boolean => {
  const parent = parentOf(call);
  return (
    parent?.type === 'ExpressionStatement' || (parent?.type === 'ArrowFunctionExpression' && isAct(parentOf(parent)))
  );
};

/** The call in `const onSave = wrapper.prop('onSave'); onSave();`, where the next statement starts with the only use. */
export function callOfHeldHandler(builder: Builder, statement: Node): Call | undefined {
  const [only, other] = statement.type === 'VariableDeclaration' ? statement.declarations : [];
  if (!only?.init || other || !handlerAt(builder, only.init)) return undefined;
  const [use, second] = builder.source.scopes.bindingOf(only.id)?.references ?? [];
  const call = use && !second ? callOn(use) : undefined;
  const block = parentOf(statement);
  const next = block?.type === 'BlockStatement' ? block.body[block.body.indexOf(statement as never) + 1] : undefined;
  if (!call || !next || !isStatement(call) || next.type !== 'ExpressionStatement') return undefined;
  const outer = next.expression.type === 'AwaitExpression' ? next.expression.argument : next.expression;
  const [first] = isAct(outer) ? contentOf(outer) : [];
  const own = closest(call, isInBlock);
  return outer === call || (first && contains(first, call) && (first === call || first === own)) ? call : undefined;
}

function lowerHandlerCall(builder: Builder, call: Call): Action | undefined {
  const callee = withoutCasts(call.callee);
  const declarator = builder.source.scopes.bindingOf(callee)?.declaration;
  const holder = declarator?.type === 'VariableDeclarator' ? parentOf(declarator) : undefined;
  const isHeld = holder && declarator?.type === 'VariableDeclarator' && callOfHeldHandler(builder, holder) === call;
  const handler = isStatement(call) ? handlerAt(builder, (isHeld && declarator.init) || callee) : undefined;
  if (!handler) return undefined;
  const from: StepId = lowerWrapper(builder, handler.object);
  const args: Argument[] = [madeUp(callee, handler.name), ...builder.argumentsOf(call)];
  return addAction(builder, { node: call, method: 'handler', from, args, holder: isHeld ? holder : undefined });
}

const isSpyMethod = (name: string): boolean => /^(?:mock|restore|reset|should)/.test(name);
const timerMethods = /^(?:run\w*Timers|advanceTimers\w+)$/;

/** Whether a call that is not Enzyme's may set a component's state, which from React 18 on needs `act`. */
export function maySetState(builder: Builder, call: Node, { path, run }: Use): boolean {
  const [start = '', ...members] = path.replaceAll('()', '').split('.');
  const parent = parentOf(call);
  const isAwaited = parent?.type === 'AwaitExpression';
  if (!run?.trees.size || parentOf(isAwaited ? parent : call)?.type !== 'ExpressionStatement') return false;
  if (start === 'instance' || start === 'prop') return !members.some(isSpyMethod);
  const isNewReact = (builder.environment.versions.react ?? 16) >= 18;
  return isNewReact && !isAwaited && (start === 'jest' || start === 'vi') && timerMethods.test(members.join());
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

/** Lowers code that changes a tree without a method of Enzyme's; undefined for any other. */
export function lowerOtherAction(builder: Builder, node: Node): Action | undefined {
  const call = node.type === 'AwaitExpression' ? node.argument : node;
  if (!isCall(call)) return lowerAssignment(builder, node);
  const uses = builder.trace.unknownCalls.get(call) ?? [];
  const simulated = call === node ? uses.find(({ path, run }) => isSimulate(path) && run?.trees.size) : undefined;
  if (simulated) {
    const event = madeUp(call.callee, simulated.path.slice(simulated.path.lastIndexOf('.') + 1));
    return addAction(builder, { node, method: 'reactSimulate', args: [event, ...builder.argumentsOf(call)] });
  }
  const handler = call === node ? lowerHandlerCall(builder, call) : undefined;
  if (handler || parentOf(node)?.type !== 'ExpressionStatement' || builder.methodCallAt(call)) return handler;
  if (!uses.some((use) => maySetState(builder, call, use))) return undefined;
  forEachChild(call, builder.visit);
  return addAction(builder, { node, method: 'call', args: [] });
}
