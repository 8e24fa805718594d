import type { Node } from '@babel/types';
import { dottedName, isCall, isMember, memberName, parentOf, withCasts, withoutCasts, callOn } from '../syntax/ast.js';
import { library, mark } from '../emit/marks.js';
import { inAct, isAct, onlyExpressionIn } from '../transforms/act.js';
import { action, actions } from '../transforms/actions.js';
import { serializedAt } from '../transforms/assertions.js';
import { methodCallAt, select, travelling, type MethodCall } from '../transforms/chain.js';
import { unwrapped } from '../transforms/code.js';
import { helperCall, isHelperCall } from '../transforms/helper-call.js';
import { listOf, readers, readProp, refusals } from '../transforms/readers.js';
import { elementOf, holdsHosts } from '../transforms/selection.js';
import { rendererFor } from '../transforms/shallow-to-render.js';
import { reactSimulate } from '../transforms/simulate-to-user-event.js';
import { isTextField, userCall } from '../transforms/user-actions.js';
import { snapshotValue } from '../transforms/snapshots.js';
import type { Context } from './context.js';
import { levels } from './needs.js';
import { Objection } from './objection.js';
import { isSimulate, isUnused } from './sites.js';

const needsNoParentheses = new Set(
  'VariableDeclarator ReturnStatement ArrayExpression ObjectProperty IfStatement ArrowFunctionExpression'.split(' '),
);

/** Code for a place where it may need no parentheses of its own. */
function placed(node: Node, code: string): string {
  const parent = parentOf(node);
  const standsAlone = needsNoParentheses.has(parent?.type ?? '');
  if (isCall(parent) && dottedName(parent.callee) === 'expect') return unwrapped(code).replace(/!$/, '');
  return standsAlone || (isCall(parent) && parent.callee !== node) ? unwrapped(code) : code;
}

/** `wrapper = wrapper.update()` has nothing left to do. */
function isRefresh(context: Context, node: Node): boolean {
  if (node.type !== 'AssignmentExpression' || parentOf(node)?.type !== 'ExpressionStatement') return false;
  const method = methodCallAt(context, node.right);
  const name = dottedName(node.left);
  return name !== undefined && method?.name === 'update' && dottedName(method.object) === name;
}

function wrapperValue(context: Context, node: Node): string {
  if (isRefresh(context, node)) return '';
  const method = methodCallAt(context, node);
  if (method && actions.has(method.name) && isUnused(context.source, node)) {
    const code = action(context, method);
    const parent = parentOf(node)?.type;
    return code !== '' || parent === 'ExpressionStatement'
      ? code
      : parent === 'ArrowFunctionExpression'
        ? '{}'
        : 'undefined';
  }
  const around = parentOf(withCasts(node));
  const [use] = around ? context.counted(context.trace.unknownCalls.get(around)) : [];
  if (isCall(around) && use?.path === 'assert.lengthOf' && around.arguments[0] === withCasts(node))
    return placed(node, listOf(context, select(context, node)));
  if (around && use && !/^(?:resolve|done)$/.test(use.path)) throw new Objection('escaped-wrapper', around);
  return placed(node, travelling(context, node));
}

function methodResult(context: Context, { call, object, name }: MethodCall): string {
  const reader = Object.hasOwn(readers, name) ? readers[name] : undefined;
  const isStatic = context.rendererAt(withoutCasts(object)) === 'render';
  const pattern = Object.hasOwn(refusals, name) ? refusals[name] : undefined;
  if (!reader || (!isStatic && /^(?:attr|val|css|toString)$/.test(name))) {
    throw new Objection(
      pattern ?? (isStatic ? 'static-markup' : 'unknown-method'),
      call,
      pattern ? undefined : `\`${name}\` has no counterpart.`,
    );
  }
  return placed(call, reader(context, select(context, object), context.argumentsOf(call), call));
}

/** Whether a value only decides if something is done, as in `if (wrapper && wrapper.unmount)`. */
function isGuard(node: Node): boolean {
  const parent = parentOf(node);
  if (parent?.type === 'LogicalExpression') return parent.left === node || isGuard(parent);
  return parent?.type === 'IfStatement' || parent?.type === 'UnaryExpression';
}

function property(context: Context, node: Node): string | undefined {
  if (!isMember(node)) return undefined;
  const name = memberName(node);
  const object = withoutCasts(node.object);
  if (context.isWrapper(object)) {
    const view = isGuard(node) && /^(?:unmount|detach)$/.test(name ?? '') ? select(context, object).view : undefined;
    if (view) return view.member('unmount');
    if (name !== 'length') throw new Objection('wrapper-property', node);
    return `${listOf(context, select(context, object))}.length`;
  }
  const method = methodCallAt(context, object);
  const isRead = parentOf(node)?.type !== 'AssignmentExpression';
  return method?.name === 'props' && name !== undefined && isRead
    ? readProp(context, select(context, method.object), name)
    : undefined;
}

/** `instance().value = 'text'` on an empty field that has no handler is typing. */
function typing(context: Context, node: Node): string | undefined {
  if (
    node.type !== 'AssignmentExpression' ||
    !isMember(node.left) ||
    memberName(node.left) !== 'value' ||
    node.right.type !== 'StringLiteral'
  )
    return undefined;
  const method = methodCallAt(context, withoutCasts(node.left.object));
  if (!method || !/^(?:instance|getDOMNode)$/.test(method.name) || !/^[^{[\n]+$/.test(node.right.value))
    return undefined;
  const selection = select(context, method.object);
  const isIdle = context.facts.all(
    selection.site,
    (field) =>
      isTextField(field) &&
      !field.open &&
      !Object.keys(field.props).some((key) => /^on[A-Z]|[vV]alue$|^disabled|^readOnly|^maxLength/.test(key)),
  );
  const isFirst = context
    .testsReaching(node)
    .every((test) => context.source.slice(test.call).split('.value =').length <= 2);
  const fakeTimers = context.facts.visits(selection.site).some((visit) => visit.fakeTimers);
  if (!isIdle || !isFirst || !holdsHosts(context, selection)) return undefined;
  return userCall(context, node, fakeTimers, 'type', [
    elementOf(context, selection, 'act'),
    context.source.slice(node.right),
  ]);
}

const isWrapped = new RegExp(
  `^(?:await |\\w+${mark}view${mark}\\d* = )?${mark}(?:fireEvent|\\w*[uU]ser|callProp|callHandlers|render)|^[\\w${mark}]+\\.(?:rerender|unmount)`,
);

/** `act` around something that Testing Library wraps by itself, or around nothing, goes. */
function withoutAct(context: Context, node: Node): string | undefined {
  const only = isAct(node) && parentOf(node)?.type === 'ExpressionStatement' ? onlyExpressionIn(node) : undefined;
  const code = only && context.writer.text(only);
  if (code === '' || code === '{}') return '';
  return code !== undefined && isWrapped.test(code) ? code : undefined;
}

const changesState = /^(?:instance|prop)\b(?!.*\.(?:mock|restore|reset|should)\w*(?:\.|$))/;
const runsTimers = /^(?:jest|vi)\.(?:run\w*Timers|advanceTimers\w+)$/;

/** Whether a call that is no Enzyme call has to be written anew. */
export function needsAct(context: Context, call: Node, path: string): boolean {
  const isNewReact = (context.environment.versions.react ?? 16) >= 18;
  return (
    parentOf(call)?.type === 'ExpressionStatement' && (changesState.test(path) || (isNewReact && runsTimers.test(path)))
  );
}

/** Whether a call of `render` is for its result, in a test whose classes the helper file extends. */
function readsTrackedOutput(context: Context, call: Node): boolean {
  const trees = context.counted(context.trace.unknownCalls.get(call)).flatMap(({ run }) => [...(run?.trees ?? [])]);
  return (
    parentOf(call)?.type !== 'ExpressionStatement' &&
    trees.some((tree) => context.needs.ofTree(tree).level === levels.nodes)
  );
}

function otherCall(context: Context, node: Node): string | undefined {
  if (!isCall(node)) return undefined;
  const serialized = serializedAt(context, node);
  if (serialized) return snapshotValue(context, select(context, serialized), node);
  const [first] = node.arguments;
  const path = context.counted(context.trace.unknownCalls.get(node))[0]?.path ?? '';
  if (path === '' || path.startsWith('expect(')) return undefined;
  if (path === 'console.log' && first && methodCallAt(context, first)?.name === 'debug')
    return `${library('screen')}.debug()`;
  if (/^cheerio:(?:default\.)?html$/.test(path) && first && context.isWrapper(first))
    return `${elementOf(context, select(context, first), 'text')}.outerHTML`;
  if (path === 'instance.render' && readsTrackedOutput(context, node)) throw new Objection('direct-render', node);
  if (isSimulate(path)) return reactSimulate(context, path.replace(/.*\./, ''), node);
  return needsAct(context, node, path) ? inAct(context, node, context.writer.inner(node)) : undefined;
}

/** `mount` or `shallow` as a value, which a helper calls later. */
function mention(context: Context, node: Node): string | undefined {
  const use = context.counted(context.trace.mentions.get(node))[0];
  if (!use) return undefined;
  const renderer = /^enzyme:(mount|shallow|render)$/.exec(use.path)?.[1];
  const isParameter = /Function/.test(context.source.scopes.bindingOf(node)?.declaration.type ?? '');
  if (!renderer || callOn(node) || isParameter || dottedName(node) === undefined) return undefined;
  const passedOn = context.trace.trees.filter(
    ({ site }) => isCall(site) && !/(?:^|\.)(?:mount|shallow|render|dive)$/.test(dottedName(site.callee) ?? ''),
  );
  return rendererFor(renderer as 'mount', Math.max(0, ...passedOn.map((tree) => context.needs.ofTree(tree).level)));
}

/** The new text of an expression that is written anew as a whole; undefined for any other. */
export function applyRules(context: Context, node: Node): string | undefined {
  if (context.counted(context.trace.escapes.get(node)).length > 0) throw new Objection('escaped-wrapper', node);
  if (isHelperCall(context, node) && !context.isWrapper(node)) return helperCall(context, node);
  if (context.isWrapper(node) && withoutCasts(node) === node) return wrapperValue(context, node);
  const method = methodCallAt(context, node);
  if (method) return methodResult(context, method);
  const own = isCall(node)
    ? (withoutAct(context, node) ?? otherCall(context, node))
    : (property(context, node) ?? typing(context, node));
  return own ?? mention(context, node);
}
