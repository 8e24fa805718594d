// Testing Library unmounts every tree after its test, so a person would not.
import type { Node } from '@babel/types';
import { nothing, type Code } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import { dottedName, isCall, parentOf, someNode } from '../../syntax/ast.js';
import { blockAround, type Block } from '../../syntax/blocks.js';
import { runsServed, suitesAround } from '../../trace/suites.js';
import { withoutHook } from '../emptied-hook.js';
import { stepOf, type RuleContext, type Strategy } from '../rule-context.js';

const asserts = (code: Node): boolean =>
  someNode(
    code,
    (node) => node.type === 'ThrowStatement' || /^(?:expect|assert)$|\.should$/.test(dottedName(node) ?? ''),
  );

/** Whether a statement only unmounts, forgets a variable, or asks if there is anything to unmount. */
function onlyUnmounts(ctx: RuleContext, statement: Node): boolean {
  if (statement.type === 'BlockStatement') return statement.body.every((each) => onlyUnmounts(ctx, each));
  if (statement.type === 'IfStatement')
    return !statement.alternate && !someNode(statement.test, isCall) && onlyUnmounts(ctx, statement.consequent);
  const expression = statement.type === 'ExpressionStatement' ? statement.expression : statement;
  if (expression.type === 'AssignmentExpression') {
    const { left, right } = expression;
    const holder = ctx.source.scopes.bindingOf(left)?.id ?? left;
    return ctx.facts.trace.holders.has(holder) && (right.type === 'NullLiteral' || dottedName(right) === 'undefined');
  }
  return ctx.model.sites.some((site) => site.node === expression && site.kind === 'act' && site.method === 'unmount');
}

/** The last statement of a test that has checked something, and is not about unmounting. */
function endOfTest(ctx: RuleContext, { node }: Action, { body, call }: Block): Code | undefined {
  const statements = body?.body.type === 'BlockStatement' ? body.body.body : [];
  const rest = statements.slice(statements.indexOf(parentOf(node) as never));
  const isLast = rest[0] === parentOf(node) && rest.every((each) => onlyUnmounts(ctx, each));
  const isSubject = call.arguments[0] && /unmount|detach/i.test(ctx.source.slice(call.arguments[0]));
  return isLast && !isSubject && statements.some(asserts) ? nothing : undefined;
}

export const leaveToCleanUp: Strategy<Action> = function* (ctx, action) {
  const { node, method, from } = action;
  const block = method === 'unmount' && ctx.isChecked(node) ? blockAround(node, ctx.source.blocks) : undefined;
  const visits = block && from !== undefined ? ctx.facts.visits(stepOf(ctx, from).node) : [];
  const runs = visits.flatMap(({ run, suite }) => runsServed(run, suite));
  const isCleanedUp =
    !ctx.meetsOtherTrees &&
    visits.every(({ suite, wrapper }) => !ctx.isCrowded(suite) && !ctx.outlivesTest(wrapper.tree));
  if (!block || runs.length === 0 || !isCleanedUp) return;
  // The clean-up comes after the other hooks, which then would not see what unmounting does.
  const later = runs
    .flatMap(({ suite }) => suitesAround(suite).flatMap(({ hooks }) => hooks))
    .filter((hook) => hook.block.kind === 'afterEach' && hook.block !== block);
  if (later.some((hook) => asserts(hook.block.call))) return;
  const code =
    block.kind === 'test'
      ? endOfTest(ctx, action, block)
      : block.kind === 'afterEach' && withoutHook(block, (body) => onlyUnmounts(ctx, body));
  if (code && ctx.allows('clean-up', node)) yield code;
};
