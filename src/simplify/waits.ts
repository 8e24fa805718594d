import type { Node } from '@babel/types';
import { replacing } from '../emit/edits.js';
import { isOperand } from '../model/code.js';
import { isCall, isFunction, isMember, memberName, dottedName, endOf, parentOf, startOf } from '../syntax/ast.js';
import { mark } from '../model/names.js';
import type { Simplification } from './rule.js';

/** `screen`, or `within(view.container)`. */
function isSteady(scope: Node): boolean {
  const [element] = isCall(scope) && dottedName(scope.callee) === `${mark}within` ? scope.arguments : [];
  return (
    dottedName(scope) === `${mark}screen` || (element !== undefined && /\.container$/.test(dottedName(element) ?? ''))
  );
}

/** `waitFor(() => screen.getByRole('alert'))` is `screen.findByRole('alert')`. */
export const findInsteadOfWait: Simplification = (node, { source }) => {
  const [work, options] = isCall(node) && dottedName(node.callee) === `${mark}waitFor` ? node.arguments : [];
  const query = isFunction(work) && isCall(work.body) ? work.body : undefined;
  const callee = query && isMember(query.callee) ? query.callee : undefined;
  const verb = callee && /^get(By\w+)$/.exec(memberName(callee) ?? '')?.[1];
  // What the query starts from is looked up again on each try, so only what stays the same may stand there.
  if (!query || !callee || !verb || !isSteady(callee.object)) return [];
  const args = query.arguments.map((each) => source.slice(each));
  const all = options ? [args[0], args[1] ?? '{}', source.slice(options)] : args;
  return [
    { start: startOf(node), end: endOf(node), text: `${source.slice(callee.object)}.find${verb}(${all.join(', ')})` },
  ];
};

/** What a statement evaluates first, past `expect(…)`, a declaration or a user's action. */
function firstOf(node: Node | null | undefined): Node[] {
  if (!node) return [];
  if (node.type === 'ExpressionStatement') return firstOf(node.expression);
  if (node.type === 'VariableDeclaration') return firstOf(node.declarations[0]?.init);
  if (node.type === 'AwaitExpression') return firstOf(node.argument);
  if (node.type === 'MemberExpression') return firstOf(node.object);
  if (node.type !== 'CallExpression') return [];
  return [node, ...firstOf(dottedName(node.callee) === undefined ? node.callee : node.arguments[0])];
}

/** `await screen.findByText('Saved')` and then `expect(screen.getByText('Saved'))` are one statement. */
export const joinWaitAndQuery: Simplification = (node, { source }) => {
  const wait = node.type === 'ExpressionStatement' ? node.expression : undefined;
  const block = parentOf(node);
  if (wait?.type !== 'AwaitExpression' || block?.type !== 'BlockStatement') return [];
  const found = source.slice(wait.argument);
  const next = block.body[block.body.indexOf(node as never) + 1];
  if (!next || !found.startsWith(`${mark}screen.findBy`)) return [];
  const query = firstOf(next).find((call) => source.slice(call) === found.replace('findBy', 'getBy'));
  const isAlone = query && !isOperand(query) && source.text.slice(endOf(node), startOf(next)).trim() === '';
  return isAlone ? [{ start: startOf(node), end: startOf(next), text: '' }, replacing(query, `await ${found}`)] : [];
};
