import type { Node } from '@babel/types';
import { dottedName, functionAround, isCall, isFunction, parentOf, type Call } from '../syntax/ast.js';
import { library } from '../emit/marks.js';
import type { Context } from '../solve/context.js';

export const isAct = (node: Node | undefined): node is Call =>
  isCall(node) && /(?:^|\.)act$/.test(dottedName(node.callee) ?? '');

export function isInsideAct(node: Node): boolean {
  const owner = functionAround(node);
  return owner !== undefined && isAct(parentOf(owner));
}

/** The one expression that a synchronous `act` holds. */
export function onlyExpressionIn(call: Call): Node | undefined {
  const [callback] = call.arguments;
  if (!isFunction(callback) || callback.async) return undefined;
  if (callback.body.type !== 'BlockStatement') return callback.body;
  const [only, other] = callback.body.body;
  return only?.type === 'ExpressionStatement' && !other ? only.expression : undefined;
}

/** Code that changes a component's state, inside `act` unless it is there already. */
export function inAct(context: Context, node: Node, code: string): string {
  if (isInsideAct(node)) return code;
  const { newline, indent, semicolon } = context.style;
  const outer = context.source.indentOf(node);
  const body = code.includes('`') ? code : code.replace(/\n(?=[ \t]*\S)/g, `\n${indent}`);
  return `${library('act')}(() => {${newline}${outer}${indent}${body}${semicolon}${newline}${outer}})`;
}
