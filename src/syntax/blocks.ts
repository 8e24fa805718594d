import type { Node } from '@babel/types';
import {
  callOn,
  closest,
  functionAround,
  isCall,
  isFunction,
  isMember,
  memberName,
  memberOn,
  parentOf,
  someNode,
  startOf,
  type Call,
  type FunctionNode,
} from './ast.js';
import { moduleOfBinding } from './imports.js';
import type { Name, Scopes } from './scopes.js';

type HookKind = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';

/** A call of `describe`, `it` or a hook, or of another function that declares tests. */
export interface Block {
  readonly kind: 'suite' | 'test' | HookKind;
  readonly call: Call;
  /** The call's function, where it is written in place. */
  readonly body?: FunctionNode;
  /** The `each(...)` call or template that gives the block its rows. */
  readonly table?: Node;
  /** It is a test that some other function declares, such as a package's. */
  readonly isCustom?: boolean;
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

const notForTests = new Set(
  'jest vi jasmine sinon chai expect assert require global window document process console Object Promise'.split(' '),
);
const iterates = /^(?:(?:for)?[eE]ach\w*|for(?:In|Own)|(?:flatM|m)ap\w*|times|reduce|then|set(?:Timeout|Immediate))$/;

const asserts = (body: Node): boolean =>
  someNode(body, (node) => node.type === 'Identifier' && ['expect', 'assert', 'should'].includes(node.name));

/** Whether a call hands a test to a function that is not the runner's own: `cases('adds', () => {…}, table)`. */
function declaresTest(call: Call, name: Name, scopes: Scopes, blocks: ReadonlyMap<Node, Pick<Block, 'kind'>>): boolean {
  const [title] = call.arguments;
  const body = (call.arguments as Node[]).findLast(isFunction);
  const last = isMember(call.callee) ? (memberName(call.callee) ?? '') : name.name;
  if (!body || notForTests.has(name.name)) return false;
  // In a test or a helper it is an ordinary call.
  for (let around = functionAround(call); around; around = functionAround(around)) {
    const holder = parentOf(around);
    const block = holder && blocks.get(holder);
    if (!isCall(holder) || (block && block.kind !== 'suite')) return false;
  }
  if (someNode(body, (node) => blocks.has(node))) return false;
  const binding = scopes.bindingOf(name);
  // The file's own function is one only where it gives the runner's, as `condition ? it : it.skip` does.
  if (binding && moduleOfBinding(binding) === undefined) {
    const { declaration } = binding;
    const namesIt = (node: Node): boolean => node.type === 'Identifier' && kinds.get(node.name) === 'test';
    if (someNode(declaration, (node) => blocks.has(node)) || !someNode(declaration, namesIt)) return false;
  }
  const hasTitle = title?.type === 'StringLiteral' || title?.type === 'TemplateLiteral';
  return (
    (hasTitle && (!isMember(call.callee) || last === 'only' || last === 'skip')) ||
    (!iterates.test(last) && asserts(body))
  );
}

/** The whole of the call that starts with a name, where that is a statement. */
function statementCallFrom(name: Node): Call | undefined {
  let node = name;
  for (let next; (next = memberOn(node) ?? callOn(node));) node = next;
  const parent = parentOf(node);
  return isCall(node) && (parent?.type === 'ExpressionStatement' || isFunction(parent)) ? node : undefined;
}

/** The file's suites, tests and hooks by their calls, in source order. */
export function findBlocks(scopes: Scopes): Map<Node, Block> {
  const found = new Map<Node, Omit<Block, 'index'>>();
  for (const name of scopes.references) {
    const kind = kinds.get(name.name);
    if (!kind || !isRunnersName(name, scopes)) continue;
    const [callee, table] = calleeFrom(name);
    const call = callOn(callee);
    if (!call || call.arguments.length < (kind === 'suite' || kind === 'test' ? 2 : 1)) continue;
    found.set(call, { kind, call, body: (call.arguments as Node[]).find(isFunction), table });
  }
  for (const name of scopes.references) {
    const call = statementCallFrom(name);
    if (!call || found.has(call) || !declaresTest(call, name, scopes, found)) continue;
    found.set(call, { kind: 'test', call, body: (call.arguments as Node[]).findLast(isFunction), isCustom: true });
  }
  let tests = 0;
  const sorted = [...found.values()].sort((one, other) => startOf(one.call) - startOf(other.call));
  return new Map(sorted.map((block) => [block.call, { ...block, index: block.kind === 'test' ? tests++ : -1 }]));
}

/** The innermost block that a node is written in. */
export function blockAround(node: Node, blocks: ReadonlyMap<Node, Block>): Block | undefined {
  const call = closest(node, (above) => blocks.has(above));
  return call && blocks.get(call);
}
