// Recognises a helper that does nothing but repeat a lookup, such as `waitForElement(wrapper, selector, isReady)`.
import type { Node } from '@babel/types';
import type { Counting } from '../model/steps.js';
import {
  dottedName,
  isCall,
  isFunction,
  isMember,
  memberName,
  someNode,
  walk,
  type FunctionNode,
} from '../syntax/ast.js';

/** The positions of a polling helper's parameters, and what it waits for. */
export interface PollingHelper {
  readonly wrapper: number;
  readonly selector: number;
  readonly predicate?: number;
  /** Its own condition, or that of its default predicate. */
  readonly until?: Counting;
  readonly patience: number;
}

type Test = (node: Node) => boolean;

const opposite = (counting: Counting | undefined): Counting | undefined =>
  counting && { ...counting, isEqual: !counting.isEqual };

function countingOf(test: Node, isFound: Test): Counting | undefined {
  const reads = (node: Node, name: string): boolean =>
    isMember(node) && memberName(node) === name && isFound(node.object);
  const any = { count: 0, isEqual: false };
  if (test.type === 'UnaryExpression' && test.operator === '!') return opposite(countingOf(test.argument, isFound));
  if (isCall(test)) return test.arguments.length === 0 && reads(test.callee, 'exists') ? any : undefined;
  if (test.type !== 'BinaryExpression') return reads(test, 'length') ? any : undefined;
  const { left, operator, right } = test;
  if (!reads(left, 'length') || right.type !== 'NumericLiteral') return undefined;
  if (/^[!=]==?$/.test(operator)) return { count: right.value, isEqual: operator.startsWith('=') };
  return ['> 0', '>= 1'].includes(`${operator} ${right.value}`) ? any : undefined;
}

/** What a predicate such as `(found) => found.length === 1` asks for. */
export function countingIn(predicate: Node | undefined): Counting | undefined {
  const [parameter] = isFunction(predicate) ? predicate.params : [];
  if (!isFunction(predicate) || parameter?.type !== 'Identifier') return undefined;
  return countingOf(predicate.body, (node) => dottedName(node) === parameter.name);
}

const nodesIn = (top: Node): Node[] => {
  const nodes: Node[] = [];
  walk(top, (node) => void nodes.push(node));
  return nodes;
};

const waits =
  /^(?:setTimeout|setInterval|clearTimeout|clearInterval|setImmediate|act|(?:Date|performance)\.now|String)$/;

/** The calls that a helper makes to wait and to settle its promise. Says also whether it fails when it gives up. */
function plumbingOf(nodes: readonly Node[]): { isPlumbing: Test; resolves: Test; fails: boolean } {
  const executors = nodes.flatMap((node) =>
    node.type === 'NewExpression' && dottedName(node.callee) === 'Promise'
      ? node.arguments.filter((each) => isFunction(each))
      : [],
  );
  const [resolvers, rejecters] = [0, 1].map((at) =>
    executors.flatMap(({ params }) => params.slice(at, at + 1)).map(dottedName),
  );
  const inner = nodes.flatMap((node) =>
    node.type === 'VariableDeclarator' && isFunction(node.init)
      ? node.id
      : isFunction(node) && 'id' in node
        ? (node.id ?? [])
        : [],
  );
  const pauses = nodes.flatMap((node) => (node.type === 'AwaitExpression' ? node.argument : []));
  const calls =
    (names: readonly (string | undefined)[] = []): Test =>
    (node) =>
      isCall(node) && node.callee.type === 'Identifier' && names.includes(node.callee.name);
  const isPause = (call: Node): boolean =>
    isCall(call) &&
    pauses.includes(call) &&
    call.callee.type === 'Identifier' &&
    call.arguments.length === 1 &&
    /(?:sleep|wait|delay|pause)/i.test(call.callee.name);
  const isOwn = calls([...(resolvers ?? []), ...(rejecters ?? []), ...inner.map(dottedName)]);
  return {
    isPlumbing: (call) =>
      isCall(call) &&
      (isFunction(call.callee) || isOwn(call) || isPause(call) || waits.test(dottedName(call.callee) ?? '')),
    resolves: calls(resolvers),
    fails: nodes.some((node) => node.type === 'ThrowStatement' || calls(rejecters)(node)),
  };
}

/** A limit in milliseconds where the helper has one, and else its attempts times its interval. */
function patienceOf(nodes: readonly Node[]): number {
  const numbers = new Set(
    nodes.flatMap((node) => (node.type === 'NumericLiteral' && node.value > 1 ? node.value : [])),
  );
  const [largest = 1, next = 1] = [...numbers].sort((one, other) => other - one);
  return largest >= 1000 ? largest : largest * next;
}

export function pollingHelperOf(helper: FunctionNode): PollingHelper | undefined {
  const names = helper.params.map((each) => dottedName(each.type === 'AssignmentPattern' ? each.left : each));
  const positionOf = (node: Node | undefined): number => (node?.type === 'Identifier' ? names.indexOf(node.name) : -1);
  const calls = (node: Node, ...methods: string[]): Node | undefined =>
    isCall(node) && isMember(node.callee) && methods.includes(memberName(node.callee) ?? '')
      ? node.callee.object
      : undefined;
  const nodes = nodesIn(helper.body);
  const finds = nodes.filter((node) => isCall(node) && calls(node, 'find'));
  const ends = (find: Node): string => {
    const start = calls(find, 'find') ?? find;
    return [calls(start, 'update') ?? start, isCall(find) ? find.arguments[0] : undefined].map(positionOf).join();
  };
  const [way, other] = new Set(finds.map(ends));
  const [wrapper = -1, selector = -1] = way?.split(',').map(Number) ?? [];
  if (wrapper < 0 || selector < 0 || other) return undefined;

  const holders = nodes.flatMap((node) => {
    if (node.type === 'VariableDeclarator') return node.init && finds.includes(node.init) ? node.id : [];
    return node.type === 'AssignmentExpression' && finds.includes(node.right) ? node.left : [];
  });
  const isFound: Test = (node) =>
    finds.includes(node) || (node.type === 'Identifier' && holders.some((id) => dottedName(id) === node.name));
  const { isPlumbing, resolves, fails } = plumbingOf(nodes);
  const [exit, second] = nodes.filter(
    (node) => (node.type === 'IfStatement' || node.type === 'WhileStatement') && someNode(node.test, isFound),
  );
  if ((exit?.type !== 'IfStatement' && exit?.type !== 'WhileStatement') || second || !fails) return undefined;
  const succeeds: Test = (node) =>
    resolves(node) || (node.type === 'ReturnStatement' && !isCall(node.argument ?? undefined));
  if (exit.type === 'IfStatement' && !someNode(exit.consequent, succeeds)) return undefined;

  const { test } = exit;
  const asked = exit.type === 'IfStatement' ? test : test.type === 'UnaryExpression' ? test.argument : undefined;
  const predicate = isCall(asked) && asked.arguments.length === 1 ? positionOf(asked.callee) : -1;
  const isIdle = (call: Node): boolean =>
    call === asked ||
    someNode(test, (part) => part === call) ||
    finds.includes(call) ||
    isPlumbing(call) ||
    positionOf(calls(call, 'update', 'debug', 'html', 'toString')) >= 0;
  if (!nodes.filter(isCall).every(isIdle)) return undefined;
  const given = helper.params[predicate];
  const counted = countingOf(test, isFound);
  const own = exit.type === 'IfStatement' ? counted : opposite(counted);
  const until = given ? countingIn(given.type === 'AssignmentPattern' ? given.right : undefined) : own;
  const patience = patienceOf([...helper.params.flatMap(nodesIn), ...nodes]);
  return (given ?? until) ? { wrapper, selector, predicate: given && predicate, until, patience } : undefined;
}
