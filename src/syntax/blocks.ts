import type { Node } from '@babel/types';
import { callOn, closest, isFunction, memberName, memberOn, parentOf, type Call, type FunctionNode } from './ast.js';
import { moduleOfBinding } from './imports.js';
import type { Name, Scopes } from './scopes.js';

type HookKind = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';

/** A call of `describe`, `it` or a hook. */
export interface Block {
  readonly kind: 'suite' | 'test' | HookKind;
  readonly call: Call;
  /** The call's function, where it is written in place. */
  readonly body?: FunctionNode;
  /** The `each(...)` call or template that gives the block its rows. */
  readonly table?: Node;
  /** Of a test: its position among the file's tests. */
  readonly index: number;
}

const kinds = new Map<string, Block['kind']>([
  ...['describe', 'xdescribe', 'fdescribe', 'context', 'xcontext', 'suite'].map((name) => [name, 'suite'] as const),
  ...['it', 'xit', 'fit', 'test', 'xtest', 'specify'].map((name) => [name, 'test'] as const),
  ...(['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const).map((name) => [name, name] as const),
  ['before', 'beforeAll'],
  ['after', 'afterAll'],
]);

/** The kind of block that a function such as `it` or `describe.each` declares. */
export const kindOfBlock = (callee: string): Block['kind'] | undefined => kinds.get(callee.replace(/\..*/, ''));

const runners = /^(?:vitest|@jest\/globals|mocha|node:test)$/;

function isRunnersName(name: Name, scopes: Scopes): boolean {
  const binding = scopes.bindingOf(name);
  return !binding || runners.test(moduleOfBinding(binding) ?? '');
}

/** Follows `it.only.each(rows)` to the expression that is called with the title. */
function calleeFrom(node: Node, table?: Node): [Node, Node | undefined] {
  const member = memberOn(node);
  if (!member) return [node, table];
  const name = memberName(member) ?? '';
  const takesArgument = /^(?:each|for|skipIf|runIf)$/.test(name) && parentOf(member);
  if (!takesArgument) return calleeFrom(member, table);
  return calleeFrom(takesArgument, name.endsWith('If') ? table : takesArgument);
}

/** The file's suites, tests and hooks by their calls, in source order. */
export function findBlocks(scopes: Scopes): Map<Node, Block> {
  const blocks = new Map<Node, Block>();
  let tests = 0;
  for (const name of scopes.references) {
    const kind = kinds.get(name.name);
    if (!kind || !isRunnersName(name, scopes)) continue;
    const [callee, table] = calleeFrom(name);
    const call = callOn(callee);
    if (!call || call.arguments.length < (kind === 'suite' || kind === 'test' ? 2 : 1)) continue;
    const body = (call.arguments as Node[]).find(isFunction);
    blocks.set(call, { kind, call, body, table, index: kind === 'test' ? tests++ : -1 });
  }
  return blocks;
}

/** The innermost block that a node is written in. */
export function blockAround(node: Node, blocks: ReadonlyMap<Node, Block>): Block | undefined {
  const call = closest(node, (above) => blocks.has(above));
  return call && blocks.get(call);
}
