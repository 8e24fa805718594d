// What becomes of the `act` calls that a test has, and of the waits that need one.
import type { Node } from '@babel/types';
import { arrow, awaited, library, name, nothing, replacing, source, type Code, type Shape } from '../../model/code.js';
import { levels } from '../../model/needs.js';
import type { Opaque, StepId } from '../../model/steps.js';
import { contentOf, isAct } from '../../syntax/act.js';
import { contains, isCall, isFunction, parentOf, someNode, startOf } from '../../syntax/ast.js';
import { stepOf, stepsAround, tracking, type RuleContext, type Strategy } from '../rule-context.js';

/** The last step of an `act`, where the statements before it only led to that step and have gone. */
function lastLeft(ctx: RuleContext, { node, last }: Opaque & { role: 'act' }): StepId | undefined {
  const call = node.type === 'AwaitExpression' ? node.argument : node;
  if (last === undefined || !isAct(call)) return undefined;
  const needs = stepsAround(ctx, node).flatMap(
    (step) => (step.node !== node && contains(node, step.node) && ctx.choiceOf(step.id)?.needs) || [],
  );
  const isGone = (statement: Node): boolean =>
    needs.some((need) => need.is === 'removal' && need.statement === statement);
  const isAsync = ctx.choiceOf(last)?.needs.some(({ is }) => is === 'await');
  return contentOf(call).slice(0, -1).every(isGone) && (!isAsync || call !== node) ? last : undefined;
}

/** What has to go before the statement of a step. Where that statement goes with its `act`, so would these. */
const preludesOf = (ctx: RuleContext, id: StepId): (readonly Code[])[] =>
  ctx.choiceOf(id)?.parts.flatMap((part) => (part.is === 'prelude' ? [part.statements] : [])) ?? [];

/** `act` around something that Testing Library wraps by itself, or around nothing, goes. */
function withoutAct(ctx: RuleContext, act: Opaque & { role: 'act' }): Code | undefined {
  const { node, from = lastLeft(ctx, act) } = act;
  const inner = from === undefined ? undefined : stepOf(ctx, from);
  const shape = inner && ctx.choiceOf(inner.id)?.shape;
  // An `await act` also lets pending work finish, as only an awaited user's action does too.
  const isAwaited = node.type === 'AwaitExpression';
  const goes = isAwaited
    ? ctx.choiceOf(inner?.id ?? -1)?.node.type === 'AwaitExpression' && shape === 'user-action'
    : shape === 'acts' || shape === 'user-action' || shape === 'nothing';
  if (!inner || !goes) return undefined;
  const parent = parentOf(inner.node);
  if (shape === 'nothing') return nothing;
  const code = source(parent?.type === 'AssignmentExpression' ? parent : inner.node);
  return preludesOf(ctx, inner.id).reduce((all, statements) => all.after(node, statements), code);
}

/** Whether a tree of the wrapper at a site is rendered in some code, or by a function of the file that this calls. */
const rendersInside = (ctx: RuleContext, code: Node, site: Node): boolean =>
  ctx.facts.trees(site).some(
    (tree) =>
      contains(code, tree.site) ||
      someNode(code, (call) => {
        const helper = isCall(call) ? ctx.source.scopes.bindingOf(call.callee)?.declaration : undefined;
        return helper !== undefined && contains(helper, tree.site);
      }),
  );

/** The statements of an `act`, without those that have gone. Undefined unless Testing Library wraps each by itself. */
function actingContent(ctx: RuleContext, act: Node, call: Node): { code: Code; shape?: Shape }[] | undefined {
  const contents = isAct(call) && ctx.source.commentsIn(act).length === 0 ? contentOf(call) : [];
  const all = contents.map((statement) => {
    const expression = statement.type === 'ExpressionStatement' ? statement.expression : statement;
    const value = expression.type === 'AssignmentExpression' ? expression.right : expression;
    const step = ctx.model.sites.find(({ kind, node }) => (kind === 'act' || kind === 'pass') && node === value);
    const shape = step && preludesOf(ctx, step.id).length === 0 ? ctx.choiceOf(step.id)?.shape : undefined;
    const isSetUp =
      step?.kind === 'pass' &&
      preludesOf(ctx, step.id).length === 0 &&
      shape !== 'nothing' &&
      isCall(value) &&
      rendersInside(ctx, value, value);
    return { code: source(expression, [], act), shape: isSetUp ? 'acts' : shape };
  });
  const kept = all.filter(({ shape }) => shape !== 'nothing');
  return kept.every(({ shape }) => shape === 'acts' || shape === 'user-action') ? kept : undefined;
}

/** An `act` around several renders and events goes. An awaited one does only where a user does the last of them. */
function unwrapped(ctx: RuleContext, { node }: Opaque): Code | undefined {
  const isAwaited = node.type === 'AwaitExpression';
  const kept = actingContent(ctx, node, isAwaited ? node.argument : node);
  const last = kept?.pop();
  if (!kept || !last) return undefined;
  const code = last.code.after(
    node,
    kept.map((each) => each.code),
  );
  if (isAwaited) return last.shape === 'user-action' && mayWaitLonger(ctx, node) ? code : undefined;
  const goes = parentOf(node)?.type === 'ExpressionStatement' && !isAsyncAct(node) && ctx.allows('drop-act', node);
  return goes ? code.needing({ is: 'judge' }) : undefined;
}

/** An awaited `act` around a render goes where the next thing that the test does is to wait for the page. */
function waitedOut(ctx: RuleContext, { node, from }: Opaque & { role: 'act' }): Code | undefined {
  const [statement, inner] = [parentOf(node), from === undefined ? undefined : stepOf(ctx, from)];
  const block = statement && parentOf(statement);
  if (node.type !== 'AwaitExpression' || inner?.kind !== 'pass' || block?.type !== 'BlockStatement') return undefined;
  const choicesIn = (later: Node): Code[] =>
    ctx.model.sites.flatMap((site) => (contains(later, site.node) && ctx.choiceOf(site.id)) || []);
  const isSpent = (later: Node): boolean =>
    choicesIn(later).length > 0 && choicesIn(later).every(({ shape }) => shape === 'nothing');
  const next = block.body.find((later) => startOf(later) > startOf(node) && !isSpent(later));
  const waits = next && choicesIn(next).some(({ needs }) => needs.some(({ is }) => is === 'waits'));
  if (!waits || ctx.source.commentsIn(node).length > 0 || !ctx.allows('drop-act', statement as Node)) return undefined;
  const parent = parentOf(inner.node);
  const render = source(parent?.type === 'AssignmentExpression' ? parent : inner.node, [], node);
  return render.needing({ is: 'judge', isRender: true });
}

const idleWork = arrow([], name('Promise').method('resolve'));

/** An `await act` that is left with nothing to do still waits. Lint rules often ban an empty function. */
function emptied(ctx: RuleContext, { node, from }: Opaque & { role: 'act' }): Code | undefined {
  const [work] = node.type === 'AwaitExpression' && isAct(node.argument) ? node.argument.arguments : [];
  const isEmpty = from !== undefined && ctx.choiceOf(from)?.shape === 'nothing';
  return work && isEmpty ? source(node, [replacing(work, idleWork)]) : undefined;
}

const isAsyncAct = (node: Node): boolean =>
  isAct(node) && node.arguments.some((work) => isFunction(work) && work.async);

/** Waiting for an `act` lets all pending work finish, which only a run shows to make no difference. */
const mayWaitLonger = (ctx: RuleContext, node: Node): boolean => ctx.isChecked(node) && ctx.allows('wait', node);

/** From React 18 on, nothing is rendered until an asynchronous `act` ends, so the test has to wait for each. */
export function awaitingAct(ctx: RuleContext, call: Node, code: Code): Code | undefined {
  const helpers = ctx.facts.counted(ctx.facts.trace.foreignCalls.get(call)).map(({ callee }) => callee.node);
  const opensAct = isAsyncAct(call) || helpers.some(({ body }) => someNode(body, isAsyncAct));
  const isLeftOpen = opensAct && parentOf(call)?.type === 'ExpressionStatement';
  return isLeftOpen && mayWaitLonger(ctx, call) ? awaited(code, call) : undefined;
}

/** An `act` that ends by awaiting a render, which gives no promise. */
function withoutAwait(ctx: RuleContext, { node }: Opaque): Code | undefined {
  const last = node.type === 'AwaitExpression' && isAct(node.argument) ? contentOf(node.argument).at(-1) : undefined;
  const whole = last?.type === 'ExpressionStatement' ? last.expression : last;
  const awaiting = whole?.type === 'AssignmentExpression' ? whole.right : whole;
  if (awaiting?.type !== 'AwaitExpression' || !ctx.isChecked(node) || !ctx.allows('wait', node)) return undefined;
  const isRender = ctx.model.steps.some((step) => step.kind === 'render' && step.node === awaiting.argument);
  return isRender ? source(node, [{ start: startOf(awaiting), end: startOf(awaiting.argument) }]) : undefined;
}

/** An `act` that stays. From React 18 on, only the helper file can show a tree inside the `act` that renders it. */
function keptAct(ctx: RuleContext, act: Node, code: Code): Code {
  const looks = stepsAround(ctx, act)
    .flatMap((step) => ((step.kind === 'lookup' || step.kind === 'read') && contains(act, step.node) ? step.from : []))
    .map((from) => stepOf(ctx, from).node)
    .filter((site) => rendersInside(ctx, act, site));
  const why = 'It looks at a tree inside the `act` that renders it.';
  return looks.reduce((all, site) => tracking(ctx, site, levels.root, all, why), code);
}

export const ownAct: Strategy<Opaque & { role: 'act' }> = (ctx, step) => {
  const kept = keptAct(ctx, step.node, withoutAwait(ctx, step) ?? source(step.node));
  return [
    withoutAct(ctx, step) ?? unwrapped(ctx, step) ?? waitedOut(ctx, step),
    emptied(ctx, step),
    awaitingAct(ctx, step.node, kept),
    kept,
  ];
};

/** From React 18 on, an update outside `act` is rendered later than a promise settles. */
export const tick: Strategy<Opaque> = (ctx, { node }) => [
  mayWaitLonger(ctx, node) ? awaited(library('act').call(idleWork), node) : undefined,
  source(node),
];
