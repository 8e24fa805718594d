// A `beforeAll` that renders a tree may run before each test instead, but not all that it does can be done twice.
import type { Node } from '@babel/types';
import { contains, dottedName, isCall, someNode } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Analysis } from './analysis.js';

export interface RepeatedHook {
  readonly block: Block;
  /** The statement from which on it is repeated, where that is not the first. */
  readonly from?: Node;
}

/** Sinon refuses to wrap a method, or the clock, that it has wrapped already. */
function wraps(node: Node): boolean {
  const [, owner, method] = (isCall(node) && /^(.*)\.(\w+)$/.exec(dottedName(node.callee) ?? '')) || [];
  if (!isCall(node) || owner === 'jest' || owner === 'vi') return false;
  return method === 'useFakeTimers' || (/^(?:stub|spy|replace)$/.test(method ?? '') && node.arguments.length > 1);
}

/** `isUndone` says that an `afterAll` stands beside the hook. Undefined where its trees cannot be rendered again. */
export function repeated({ source, trace }: Analysis, block: Block, isUndone: boolean): RepeatedHook | undefined {
  const { body } = block;
  const statements = body?.body.type === 'BlockStatement' && body.params.length === 0 ? body.body.body : [];
  const usesTree = (code: Node): boolean => someNode(code, (node) => trace.visits.has(node));
  const first = statements.findIndex(usesTree);
  const needs = (later: readonly Node[], statement: Node): boolean =>
    later.some((each) => someNode(each, (name) => contains(statement, source.scopes.bindingOf(name)?.id ?? name)));
  let start = Math.max(first, 0);
  for (let at = start - 1; at >= 0; at--) if (needs(statements.slice(start), statements[at] as Node)) start = at;
  const [once, again] = [statements.slice(0, start), statements.length > 0 ? statements.slice(start) : [block.call]];
  const wrapsAgain = again.some((code) => someNode(code, (node) => wraps(node) && !usesTree(node)));
  if (wrapsAgain) return undefined;
  const isSplit = once.some((code) => someNode(code, isUndone ? isCall : wraps));
  return { block, from: isSplit ? again[0] : undefined };
}
