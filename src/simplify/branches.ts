// A set-up function often chose between `mount` and `shallow` by a flag. Now there may be nothing left to choose.
import type { Node } from '@babel/types';
import { removingLast, replacing } from '../emit/edits.js';
import { moved } from '../emit/print.js';
import { closest, dottedName, functionAround, isCall, isFunction, isInBlock, someNode } from '../syntax/ast.js';
import { isWrite } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { callsOf, hasNewName, isChanged, type Draft, type Simplification } from './rule.js';

function truthOf(node: Node | undefined): boolean | undefined {
  if (!node || node.type === 'NullLiteral' || dottedName(node) === 'undefined') return false;
  return node.type === 'BooleanLiteral' ? node.value : undefined;
}

const withoutNot = (node: Node): Node =>
  node.type === 'UnaryExpression' && node.operator === '!' ? withoutNot(node.argument) : node;

/** The value of a condition that is a parameter, where every caller gives the same. */
function valueInAllCalls(source: Source, test: Node): boolean | undefined {
  if (test.type === 'UnaryExpression' && test.operator === '!') {
    const inner = valueInAllCalls(source, test.argument);
    return inner === undefined ? undefined : !inner;
  }
  const binding = source.scopes.bindingOf(test);
  const owner = binding?.declaration;
  if (!binding || !isFunction(owner) || binding.references.some(isWrite)) return undefined;
  const at = owner.params.findIndex((each) => (each.type === 'AssignmentPattern' ? each.left : each) === binding.id);
  const parameter = owner.params[at];
  const fallback = parameter?.type === 'AssignmentPattern' ? parameter.right : undefined;
  const given = (argument: Node | undefined): Node | undefined =>
    argument && dottedName(argument) !== 'undefined' ? argument : fallback;
  const values = new Set(parameter && callsOf(source, owner)?.map((call) => truthOf(given(call.arguments[at]))));
  return values.size === 1 ? [...values][0] : undefined;
}

/** A branch as one statement, where it is one that declares nothing. */
function onlyStatementOf(branch: Node): Node | undefined {
  const [only, other] = branch.type === 'BlockStatement' ? branch.body : [branch];
  return !other && (only?.type === 'ExpressionStatement' || only?.type === 'ReturnStatement') ? only : undefined;
}

export const foldBranches: Simplification = (node, draft) => {
  if (node.type !== 'ConditionalExpression' && node.type !== 'IfStatement') return [];
  const { source } = draft;
  const { test, consequent, alternate } = node;
  if (!alternate || !hasNewName(draft, node) || source.commentsIn(node).length > 0) return [];
  const code = (branch: Node): string => source.slice(branch).replace(/\n\s*/g, '\n');
  const areEqual = dottedName(withoutNot(test)) !== undefined && code(consequent) === code(alternate);
  const value = areEqual || valueInAllCalls(source, test);
  if (value === undefined) return [];
  const taken = value ? consequent : alternate;
  const kept =
    node.type === 'IfStatement' ? isInBlock(node) && onlyStatementOf(taken) : taken.type === 'CallExpression' && taken;
  return kept ? [replacing(node, moved(source, source.slice(kept), kept, node))] : [];
};

/** Whether a name only serves a constant that the conversion left without a use, such as the choice of a renderer. */
function isInDeadConstant({ source, idle }: Draft, use: Node): boolean {
  const declarator = closest(use, (above) => above.type === 'VariableDeclarator');
  const binding = declarator && source.scopes.bindingOf(declarator.id);
  const isInert = declarator !== undefined && !someNode(declarator, (part) => isCall(part) || isFunction(part));
  return isInert && binding?.references.length === 0 && !idle.has(binding.name);
}

/** A last parameter that only the Enzyme code read goes, with the flags or selectors that callers give for it. */
export const dropDeadParameter: Simplification = (node, draft) => {
  const { source, idle } = draft;
  const last = isFunction(node) ? node.params.at(-1) : undefined;
  const id = last?.type === 'AssignmentPattern' && truthOf(last.right) !== undefined ? last.left : last;
  const binding = id && source.scopes.bindingOf(id);
  if (!isFunction(node) || !binding || idle.has(binding.name)) return [];
  if (!binding.references.every((use) => isInDeadConstant(draft, use))) return [];
  const calls = isChanged(draft, node) ? callsOf(source, node) : undefined;
  const giving = calls?.filter((call) => call.arguments.length >= node.params.length) ?? [];
  const isConstant = ({ arguments: given }: (typeof giving)[number]): boolean =>
    given.length === node.params.length &&
    (truthOf(given.at(-1)) !== undefined || given.at(-1)?.type === 'StringLiteral');
  const readsArguments = source.scopes.references.some(
    (name) => name.name === 'arguments' && functionAround(name) === node,
  );
  if (!calls || readsArguments || !giving.every(isConstant)) return [];
  return [
    ...removingLast(source.text, node, node.params),
    ...giving.flatMap((call) => removingLast(source.text, call, call.arguments)),
  ];
};
