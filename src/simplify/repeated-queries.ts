// Enzyme tests repeat their lookups, since a wrapper goes stale. A person names the element once.
import type { BlockStatement, Node } from '@babel/types';
import { inserting, replacing, type Edit } from '../emit/edits.js';
import { groupBy } from '../collections/groups.js';
import { mark, parseVariable, spyFunctions, variable } from '../model/names.js';
import {
  closest,
  dottedName,
  forEachChild,
  isCall,
  isMember,
  memberName,
  parentOf,
  someNode,
  startOf,
  walk,
  type Call,
} from '../syntax/ast.js';
import { calledName, nameFor, nameForFinder, nameForProps } from './query-names.js';
import { isChanged, hasNewName, type Draft, type Simplification } from './rule.js';

const leastUses = 3;

/** A query of up to so many characters is as quick to read as the name of a function. */
const longestRepeated = 28;

type Naming = readonly [name: string, value: string, use: string];

const callsAny = (node: Node, ...names: string[]): boolean =>
  isCall(node) && names.includes(dottedName(node.callee) ?? '');

/** `lastProps(rowSpy)`, or the `props` of one of a spy's instances. */
function isSpiedProps(node: Node): boolean {
  if (!isMember(node)) return callsAny(node, spyFunctions.last, spyFunctions.lastWith);
  const { object } = node;
  const isInstance = isMember(object) && dottedName(object.object)?.endsWith('.mock.instances') === true;
  return memberName(node) === 'props' && (isInstance || callsAny(object, spyFunctions.instanceWith));
}

const isQuery = (node: Node): node is Call =>
  node.type === 'CallExpression' && /^(?:(?:get|query)(?:All)?By[A-Z]|querySelector)/.test(calledName(node));

/** The calls that change nothing, besides queries and matchers. */
const reads =
  /^(?:expect|within|propsOf|textOf|hasClass|getAttribute|hasAttribute|String|Number|Boolean|includes|trim|at)$/;

function startsAssertion(node: Node): boolean {
  const root = isMember(node) ? node.object : node.type === 'CallExpression' ? node.callee : undefined;
  return root
    ? startsAssertion(root) || (isMember(node) && memberName(node) === 'should')
    : dottedName(node) === 'expect' || dottedName(node) === 'assert';
}

const isMatcherCall = (node: Node): node is Call =>
  isCall(node) && isMember(node.callee) && startsAssertion(node) && !/throw/i.test(calledName(node));

/**
 * The lookups of a statement after which the page and the test's variables are as they were before it. Undefined for any
 * other statement. An expected value is taken to change nothing, unless it waits.
 */
function lookupsIn(node: Node): Node[] | undefined {
  const isRead = (call: Call): boolean =>
    isQuery(call) ||
    isMatcherCall(call) ||
    reads.test(calledName(call)) ||
    isSpiedProps(call) ||
    callsAny(call, spyFunctions.instanceWith);
  if (isCall(node) ? !isRead(node) : /Function|Await|Yield|Assignment|Update|New|Conditional|Logical/.test(node.type))
    return undefined;
  const isExpected = (part: Node): boolean =>
    isMatcherCall(node) && part !== node.callee && !someNode(part, ({ type }) => type === 'AwaitExpression');
  const inside: (Node[] | undefined)[] = [];
  forEachChild(node, (part) => void inside.push(lookupsIn(part) ?? (isExpected(part) ? [] : undefined)));
  if (!inside.every((each) => each !== undefined)) return undefined;
  // What an optional chain skips may not be there to be found.
  const own = isQuery(node) || isSpiedProps(node) ? [node] : [];
  return [...own, ...(node.type === 'OptionalCallExpression' ? [] : inside.flat())];
}

/** The lookups that the conversion wrote in a block's checks, each with the number of actions before it. */
function stretchesOf(draft: Draft, block: BlockStatement): Map<Node, number> {
  let stretch = 0;
  const found = new Map<Node, number>();
  for (const statement of block.body) {
    const lookups = statement.type === 'ExpressionStatement' ? lookupsIn(statement) : undefined;
    if (!lookups) stretch++;
    for (const lookup of lookups && isChanged(draft, statement) ? lookups : []) found.set(lookup, stretch);
  }
  return found;
}

/** Declares `value` before the first of some uses, and puts `use` in their place. */
function naming({ source, style }: Draft, block: Node, uses: readonly Node[], [name, value, use]: Naming): Edit[] {
  const statement = uses[0] && closest(uses[0], (above) => parentOf(above) === block);
  const indent = statement && source.indentOf(statement);
  if (!statement || !source.text.slice(0, startOf(statement)).endsWith(`\n${indent}`)) return [];
  const declaration = `const ${name} = ${value}${style.semicolon}${style.newline}${indent}`;
  return [inserting(startOf(statement), declaration), ...uses.map((each) => replacing(each, use))];
}

/** Between two actions, the same query is sure to give the same element. */
function asConstant(draft: Draft, block: Node, stretches: ReadonlyMap<Node, number>): Edit[] {
  const { source } = draft;
  const groups = groupBy([...stretches.keys()], (lookup) => `${stretches.get(lookup)} ${source.slice(lookup)}`);
  const uses = [...groups.values()].find(({ length }) => length >= leastUses) ?? [];
  const [first] = uses;
  if (!first) return [];
  const name = variable(isQuery(first) ? nameFor(draft, first) : nameForProps(first), 'element', `${startOf(first)}`);
  return naming(draft, block, uses, [name, source.slice(first), name]);
}

/** An action may replace the element, so a query that comes again after one is named as a function, which asks anew. */
function asFunction(draft: Draft, block: BlockStatement, stretches: ReadonlyMap<Node, number>): Edit[] {
  const { source } = draft;
  // A query that starts from a named one is short already.
  const isInner = (part: Node): boolean => {
    const binding = source.scopes.bindingOf(part);
    if (isCall(part) && parseVariable(dottedName(part.callee) ?? '')?.role === 'element') return true;
    return binding
      ? source.scopes.lookUp(binding.name, block.body[0] ?? block) !== binding
      : part.type === 'AwaitExpression';
  };
  const queries: Call[] = [];
  const named = new Set<string | undefined>();
  walk(block, (node) => {
    if (node.type === 'VariableDeclarator') named.add(parseVariable(dottedName(node.id) ?? '')?.name);
    const isLong = isQuery(node) && source.slice(node).replaceAll(mark, '').length > longestRepeated;
    const isLoose = isLong && parentOf(node)?.type !== 'VariableDeclarator';
    if (isLoose && isChanged(draft, node) && !someNode(node, isInner)) queries.push(node);
  });
  // A constant says it better where it would serve all uses but one.
  const isSpread = (uses: readonly Call[]): boolean => {
    const most = Math.max(
      ...[...groupBy(uses, (use) => stretches.get(use) ?? use).values()].map(({ length }) => length),
    );
    return uses.length >= leastUses && (most < leastUses || uses.length > most + 1);
  };
  const [uses = []] = [...groupBy(queries, (query) => source.slice(query)).values()]
    .filter((each) => isSpread(each) && !named.has(nameForFinder(draft, each[0] as Call)))
    .sort((one, other) => other.length - one.length);
  const [first] = uses;
  if (!first) return [];
  const isSure = uses.every((use) => parentOf(use)?.type === 'TSNonNullExpression');
  const name = variable(nameForFinder(draft, first), 'element', `${startOf(first)}`);
  const whole = isSure ? uses.map((use) => parentOf(use) ?? use) : uses;
  return naming(draft, block, whole, [name, `() => ${source.slice(whole[0] ?? first)}`, `${name}()`]);
}

export const nameRepeatedQuery: Simplification = (node, draft) => {
  if (node.type !== 'BlockStatement' || node.body.length < leastUses || !hasNewName(draft, node)) return [];
  const stretches = stretchesOf(draft, node);
  const block = draft.source.blocks.get(parentOf(parentOf(node) ?? node) ?? node);
  const edits = block?.kind === 'test' ? asFunction(draft, node, stretches) : [];
  return edits.length > 0 ? edits : asConstant(draft, node, stretches);
};
