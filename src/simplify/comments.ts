// A comment stays with the line that it is about.
import type { Comment, Node } from '@babel/types';
import { inserting, type Edit } from '../emit/edits.js';
import { mark, parseVariable, spyFunctions } from '../model/names.js';
import { dottedName, endOf, isCall, isDirective, isFunction, parentOf, someNode, startOf } from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import type { Draft, Simplification } from './rule.js';

/** The directive on the line above a statement, which holds for one line only. */
function directiveAbove({ ast, text }: Source, statement: Node): Comment | undefined {
  const comment = ast.comments?.findLast(({ end = 0 }) => end <= startOf(statement));
  return comment && isDirective(comment.value) && /^\r?\n[ \t]*$/.test(text.slice(comment.end, startOf(statement)))
    ? comment
    : undefined;
}

function movingDirective({ source, style }: Draft, from: Node, to: Node | undefined): Edit[] {
  const { start, end } = (to && directiveAbove(source, from)) ?? {};
  if (!to || start === undefined) return [];
  const line = source.text.slice(start, end) + style.newline + source.indentOf(to);
  return [{ start, end: startOf(from), text: '' }, inserting(startOf(to), line)];
}

/** The comments of a statement go with it into the `act` that is now around it. */
export const moveCommentsIntoAct: Simplification = (node, draft) => {
  const call = node.type === 'ExpressionStatement' ? node.expression : undefined;
  const [work] = isCall(call) && dottedName(call.callee) === `${mark}act` ? call.arguments : [];
  const [only, other] = isFunction(work) && work.body.type === 'BlockStatement' ? work.body.body : [];
  // The user's own `act` may have been renamed, and keeps its comments.
  if (!only || other || only.loc?.end.line === node.loc?.end.line || isOwnAct(draft, node)) return [];
  const [after = ''] = /^[ \t]*\/\/.*/.exec(draft.source.text.slice(endOf(node), endOf(node) + 400)) ?? [];
  const isWhole = after !== '' && /^\r?\n/.test(draft.source.text.slice(endOf(node) + after.length));
  const endsLine = /^\r?\n/.test(draft.source.text.slice(endOf(only), endOf(only) + 2));
  const trailing = [inserting(endOf(only), after), { start: endOf(node), end: endOf(node) + after.length, text: '' }];
  return [...movingDirective(draft, node, only), ...(isWhole && endsLine ? trailing : [])];
};

const isOwnAct = ({ source, original }: Draft, node: Node): boolean =>
  original.includes(source.slice(node).replace(mark, ''));

const isSpy = (name: Node): boolean =>
  dottedName(name) === spyFunctions.mocked || parseVariable(dottedName(name) ?? '')?.role === 'spy';

/** A spy that has come before a render leaves the render its directive. */
export const moveDirectivePastSpy: Simplification = (node, draft) => {
  const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
  const placesSpy =
    expression?.type === 'AssignmentExpression'
      ? isSpy(expression.left)
      : isCall(expression) && draft.source.slice(expression).endsWith('.mockClear()') && someNode(expression, isSpy);
  const block = placesSpy ? parentOf(node) : undefined;
  const siblings: readonly Node[] = block?.type === 'BlockStatement' ? block.body : [];
  return movingDirective(draft, node, siblings[siblings.indexOf(node) + 1]);
};
