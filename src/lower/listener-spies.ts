import type { Node } from '@babel/types';
import { callOn, dottedName, isCall, isMember, parentOf, someNode, type Member } from '../syntax/ast.js';
import type { Scopes } from '../syntax/scopes.js';

/** React DOM calls these itself, to catch errors and to delegate events. The shallow renderer never did. */
const calledByReact = /^(?:(?:window|global|globalThis)\.(?:add|remove)|(?:global\.)?document\.add)EventListener$/;

const isCalledByReact = (node: Node): boolean => calledByReact.test(dottedName(node) ?? '');

/** Whether this is a call such as `spyOn(window, 'addEventListener')`, or a chain that starts with one. */
function makesSpy(node: Node): boolean {
  if (!isCall(node)) return false;
  const [owner, key] = node.arguments;
  if (owner && key?.type === 'StringLiteral') return calledByReact.test(`${dottedName(owner)}.${key.value}`);
  return isMember(node.callee) && makesSpy(node.callee.object);
}

/** Whether a name gets such a spy at this place, or is put where React will call it. */
function becomesSpy(name: Node): boolean {
  const parent = parentOf(name);
  if (parent?.type === 'VariableDeclarator') return parent.id === name && !!parent.init && makesSpy(parent.init);
  if (parent?.type !== 'AssignmentExpression') return false;
  return parent.left === name ? makesSpy(parent.right) : isCalledByReact(parent.left);
}

/** Whether a check that a spy was called, such as `toHaveBeenCalled`, is of a function that React DOM calls too. */
export function isSatisfiedByReact(check: Member, scopes: Scopes): boolean {
  const isSpy = (node: Node): boolean => {
    const binding = node.type === 'Identifier' ? scopes.bindingOf(node) : undefined;
    return binding ? [binding.id, ...binding.references].some(becomesSpy) : isCalledByReact(node);
  };
  return someNode(callOn(check) ?? check, isSpy);
}
