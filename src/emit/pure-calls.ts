import type { Node } from '@babel/types';
import { dottedName, isCall, isFunction, isMember, memberName, someNode } from '../syntax/ast.js';
import { valueOf, type Scopes } from '../syntax/scopes.js';

/** Methods of lists, texts and elements that change nothing. A search for a list stands for Enzyme's, which never threw. */
const readers = new Set(['includes', 'indexOf', 'querySelectorAll', 'toLowerCase', 'trim']);
const withCallback = new Set(['filter', 'findIndex', 'map', 'reduce', 'some']);

function mayAct(node: Node): boolean {
  if (!isCall(node)) return false;
  const { callee, arguments: args } = node;
  const method = isMember(callee) ? (memberName(callee) ?? '') : '';
  if (dottedName(callee) === 'Array.from') return args.length > 1;
  return withCallback.has(method) ? !isFunction(args[0]) : !readers.has(method) && !/^(?:get|query)AllBy/.test(method);
}

const effects = new Set([
  'AssignmentExpression',
  'AwaitExpression',
  'NewExpression',
  'ThrowStatement',
  'UpdateExpression',
]);

const onlyReads = (code: Node): boolean => !someNode(code, (node) => effects.has(node.type) || mayAct(node));

/** Whether a call does nothing but give a value: that of a reader, or of a function of the file that only uses those. */
export function isPureCall(scopes: Scopes, call: Node): boolean {
  if (!isCall(call)) return false;
  const callee = valueOf(scopes, call.callee);
  return isFunction(callee) ? onlyReads(callee) : onlyReads(call);
}
