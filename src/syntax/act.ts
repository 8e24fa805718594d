import type { Node } from '@babel/types';
import { functionAround, isCall, isFunction, isMember, memberName, parentOf, type Call } from './ast.js';

export const isAct = (node: Node | undefined): node is Call =>
  isCall(node) &&
  (isMember(node.callee) ? memberName(node.callee) : 'name' in node.callee && node.callee.name) === 'act';

export function isInsideAct(node: Node): boolean {
  const owner = functionAround(node);
  return owner !== undefined && isAct(parentOf(owner));
}

/** The statements of the callback that `act` is given, or the expression that is its body. */
export function contentOf(act: Call): readonly Node[] {
  const [callback] = act.arguments;
  if (!isFunction(callback)) return [];
  return callback.body.type === 'BlockStatement' ? callback.body.body : [callback.body];
}
