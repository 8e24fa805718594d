import type { Node } from '@babel/types';
import { parseVariable } from '../model/names.js';
import {
  callOn,
  functionAround,
  isFunction,
  isMember,
  keyName,
  parentOf,
  someNode,
  withoutCasts,
} from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import { isExported, type Removals } from './unused.js';

function isView(node: Node): boolean {
  const value = withoutCasts(node);
  return value.type === 'Identifier' && parseVariable(value.name)?.role === 'view';
}

/** The calls of the function that a declaration names. Undefined where it is used in any other way. */
function callsOfName(declaration: Node | undefined, source: Source, removals: Removals): Node[] | undefined {
  const binding = source.scopes.bindings.find((each) => each.declaration === declaration && each.scope !== declaration);
  if (!declaration || !binding || isExported(declaration) || binding.id.typeAnnotation) return undefined;
  const calls = removals.usesOf(binding).map(callOn);
  return calls.every((call) => call !== undefined) ? calls : undefined;
}

/** Every call of a function of this file, also of one that a factory returns. */
function callsOf(callee: Node, source: Source, removals: Removals): Node[] | undefined {
  const parent = parentOf(callee);
  if (parent?.type !== 'ArrowFunctionExpression' || parent.body !== callee)
    return callsOfName(callee.type === 'FunctionDeclaration' ? callee : parent, source, removals);
  const made = callsOf(parent, source, removals)?.map((call) => callsOfName(parentOf(call), source, removals));
  return made?.every((calls) => calls !== undefined) ? made.flat() : undefined;
}

/** Whether what is left of the file takes nothing from a call's result, or nothing under this key. */
function ignores(call: Node, key: string | undefined, removals: Removals): boolean {
  const parent = parentOf(call);
  if (parent?.type === 'AwaitExpression') return ignores(parent, key, removals);
  if (parent?.type === 'ExpressionStatement') return true;
  // Of `const view = setup().view` only the call is left, once that variable has gone.
  const holder = isMember(parent) && !parent.computed ? parentOf(parent) : undefined;
  if (holder?.type === 'VariableDeclarator') return removals.has(holder.id);
  const target =
    parent?.type === 'VariableDeclarator' ? parent.id : parent?.type === 'AssignmentExpression' && parent.left;
  if (!target) return false;
  const takesAnother = (part: Node): boolean =>
    part.type === 'ObjectProperty' && !part.computed && (removals.has(part) || keyName(part) !== key);
  return removals.has(target) || (!!key && target.type === 'ObjectPattern' && target.properties.every(takesAnother));
}

/** Takes a render's result out of what a set-up function returns, where no caller reads it. Says whether it did. */
export function removeUnreadViews(source: Source, removals: Removals): boolean {
  const views = source.scopes.references.filter((name) => isView(name) && !removals.has(name));
  const owners = new Set(views.map((name) => functionAround(name)));
  let hasRemoved = false;
  for (const owner of owners) {
    if (!isFunction(owner) || owner.returnType || owner.body.type !== 'BlockStatement') continue;
    const last = owner.body.body.at(-1);
    if (last?.type !== 'ReturnStatement' || !last.argument) continue;
    const returnsEarlier = someNode(
      owner.body,
      (node) => node.type === 'ReturnStatement' && node !== last && functionAround(node) === owner,
    );
    const calls = returnsEarlier ? undefined : callsOf(owner, source, removals);
    const isUnread = (key?: string): boolean => calls?.every((call) => ignores(call, key, removals)) ?? false;
    if (isView(last.argument) && isUnread()) removals.statement(last);
    const properties = last.argument.type === 'ObjectExpression' ? last.argument.properties : [];
    const unread = properties.filter(
      (part) => part.type === 'ObjectProperty' && !part.computed && isView(part.value) && isUnread(keyName(part)),
    );
    for (const property of unread) removals.item(property, last.argument, properties, () => removals.statement(last));
    hasRemoved ||= unread.length > 0 || removals.has(last);
  }
  return hasRemoved;
}
