// What a call of a helper that only waits for a lookup becomes.
import type { Node } from '@babel/types';
import {
  arrow,
  awaited,
  callback,
  Code,
  constant,
  helper,
  j,
  library,
  literal,
  name,
  not,
  object,
  refusal,
  source,
  text,
} from '../../model/code.js';
import { joinForms, levels, type Count, type Need } from '../../model/needs.js';
import type { Lookup, Opaque, Poll } from '../../model/steps.js';
import { someNode } from '../../syntax/ast.js';
import { asArray } from '../expressions.js';
import { importedHelperCall } from '../helper-call.js';
import { anyTest, stepOf, tracking, type RuleContext, type Strategy } from '../rule-context.js';
import { nodesOf } from '../lookups/selection.js';
import { select } from '../lookups/wrappers.js';

type Step = Opaque & Poll;

/** The milliseconds after which `waitFor` gives up by itself. */
const usualPatience = 1000;

function throwingUnless(condition: Code): Code {
  const error = j.newExpression(j.identifier('Error'), [text('The condition does not hold').node]);
  const isCompared = condition.node.type === 'BinaryExpression';
  const fails = isCompared
    ? Code.of({ ...condition.node, operator: condition.node.operator === '===' ? '!==' : '===' } as never, [condition])
    : not(condition);
  return Code.of(j.ifStatement(fails.node, j.throwStatement(error)), [fails]);
}

function expectPresence(element: Code, isThere: boolean): Code {
  const start = name('expect').call(element);
  return (isThere ? start : start.dot('not')).method('toBeInTheDocument').needing({ is: 'feature', name: 'jest-dom' });
}

/** The statement that throws until what was found meets the condition. A test that counts its assertions gets no more. */
function checkOf(ctx: RuleContext, { node, until }: Step, found: Code, isOne: boolean): Code {
  const { model, environment } = ctx;
  const isJest = model.steps.every((step) => step.kind !== 'assert' || step.style === 'jest');
  const expects =
    isJest && ['jest', 'vitest'].includes(environment.runner ?? '') && !anyTest(ctx, node, 'countsAssertions');
  if ('body' in until)
    return expects ? name('expect').call(source(until.body)).method('toBeTruthy') : throwingUnless(source(until.body));
  const { count, isEqual } = until;
  if (isOne)
    return expects
      ? expectPresence(found, isEqual ? count > 0 : true)
      : throwingUnless(isEqual && count === 0 ? not(found) : found);
  if (!expects) return throwingUnless(found.dot('length').binary(isEqual ? '===' : '!==', literal(count)));
  const start = name('expect').call(found);
  return (isEqual ? start : start.dot('not')).method('toHaveLength', literal(count));
}

/** The helper's time limit, unless its condition was seen to hold at once. */
function patienceOf(ctx: RuleContext, { lookup, patience }: Step): Code | undefined {
  const { facts } = ctx;
  const { node, from } = stepOf(ctx, lookup) as Lookup;
  const site = ctx.model.implied.has(node) ? stepOf(ctx, from).node : node;
  const recorded = facts.visits(site).map((visit) => facts.knowledge.recorded(site, visit));
  const isPrompt = recorded.every((all) => all.length > 0 && !all.some(({ isLate }) => isLate));
  return patience > usualPatience && !isPrompt ? object({ timeout: literal(patience) }) : undefined;
}

function waiting(ctx: RuleContext, step: Step, [found, isOne]: Found): Code {
  const { node, until, use } = step;
  const isNamed = someNode(node, (part) => part.type === 'Identifier' && part.name === 'found');
  const held = 'body' in until ? source(until.parameter) : name(isNamed ? 'matches' : 'found');
  const result =
    'body' in until && until.parameter.type === 'Identifier' && until.parameter.typeAnnotation
      ? name(until.parameter.name)
      : held;
  const returning = use === 'takes' ? [Code.of(j.returnStatement(result.node), [result])] : [];
  const lone = 'body' in until || use === 'takes' ? undefined : checkOf(ctx, step, found, isOne);
  const work =
    isOne && isSure(found)
      ? arrow([], found)
      : lone?.node.type === 'CallExpression'
        ? arrow([], lone)
        : callback(lone ?? [constant(held, found), checkOf(ctx, step, held, isOne), ...returning], node);
  return library('waitFor').call(work, patienceOf(ctx, step));
}

/** Whether some code is a query that throws unless it finds just one element. */
function isSure({ node, shape }: Code): boolean {
  const callee = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? node.callee : undefined;
  return shape === 'query' && callee?.property.type === 'Identifier' && callee.property.name.startsWith('getBy');
}

/** What a lookup finds, and whether that is one element or none instead of a list. */
type Found = readonly [code: Code, isOne: boolean];

/** What the lookup finds, in each form that the test's own code could take it in. */
function* foundForms(ctx: RuleContext, { node, lookup, until, use }: Step): Iterable<Found> {
  const origin = { site: node, part: 'found' } as const;
  const isGone = 'count' in until && until.isEqual && until.count === 0;
  const own = 'body' in until ? {} : ({ count: 'all', purpose: isGone ? 'absence' : 'presence' } as const);
  const form = joinForms(ctx.formOf(origin), own);
  const { count = 'all', purpose } = form;
  const needs: Need[] = [{ is: 'form', origin, form: { ...own, count } }];
  const selection = select(ctx, lookup);
  // A statement before the lookup would run before the wait.
  const dom = (wanted: Count): Code | undefined =>
    [form.asNodes ? undefined : selection.dom(wanted, purpose)].find((code) =>
      code?.parts.every(({ is }) => is !== 'prelude'),
    );
  const isAny = 'count' in until && until.count === 0 && !until.isEqual;
  if (use !== 'takes' && (isGone || isAny)) {
    const sure = isAny ? dom('one') : undefined;
    const element = sure && isSure(sure) ? sure : dom('optional');
    if (element) yield [element, true];
  } else if ('count' in until && (isAny || (until.isEqual && until.count === 1))) {
    const element = use !== 'takes' || (ctx.formOf(origin).count ?? 'one') === 'one' ? dom('one') : undefined;
    if (element && isSure(element))
      yield [element.needing({ is: 'form', origin, form: { purpose, count: 'one' } }), true];
  }
  const elements = dom(count);
  if (elements) yield [(use === 'takes' || 'body' in until ? asArray(elements) : elements).needing(...needs), false];
  const nodes = tracking(ctx, selection.site, levels.nodes, nodesOf(ctx, selection, count));
  const asNodes: Need = { is: 'form', origin, form: { asNodes: true } };
  yield [(form.isFrozen ? helper('frozen').call(nodes) : nodes).needing(...needs, asNodes), false];
}

const goesOn =
  'The test does not wait for this helper, which would go on polling a tree that is gone. Put `await` before it.';

export const poll: Strategy<Step> = function* (ctx, step) {
  const { node, args, until, use } = step;
  const isChecked = ctx.isChecked(node);
  if (use === 'ignores' && !isChecked) return yield refusal('shared-helper', node, goesOn);
  const kept = [
    ...(stepOf(ctx, step.lookup) as Lookup).args.map((each) => each.node),
    ...('body' in until ? [until.body] : []),
  ];
  const isKept = (argument: Node): boolean => someNode(argument, (part) => kept.includes(part));
  const dropped = args.filter((each) => !isKept(each.node)).map((each): Need => ({ is: 'drops', node: each.node }));
  // `waitFor` lets a moment pass even where the condition holds at once, and a test may not hold with that.
  const mayPause = !isChecked || ctx.allows('wait', node);
  // It also advances fake timers, which the helper did not.
  const hasFakeTimers = args.some((each) => ctx.facts.visits(each.node).some(({ fakeTimers }) => fakeTimers));
  const mayWait = mayPause && !hasFakeTimers && ctx.environment.canWait;
  for (const found of mayWait ? foundForms(ctx, step) : []) {
    const code = waiting(ctx, step, found).needing({ is: 'waits' }, ...dropped);
    yield use === 'ignores' ? awaited(code, node) : code;
  }
  // The last candidate gives the reason why a test needs the helper file, or stays.
  if (ctx.allowsHelper || !mayWait || use === 'ignores') yield importedHelperCall(ctx, node, args);
};
