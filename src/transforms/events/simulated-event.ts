import type { Need } from '../../model/needs.js';
import type { Action, Step } from '../../model/steps.js';
import { domNodes, lineOf, type TreeNode } from '../../model/tree.js';
import { dottedName } from '../../syntax/ast.js';
import { reactEventName } from '../../model/events.js';
import type { MockEvent } from './mock-event.js';
import { anyTest, stepOf, stepsAround, type RuleContext } from '../rule-context.js';

/** An element that an event may go to. */
export interface Target {
  readonly node: TreeNode;
  /** The element and those above it. */
  readonly line: readonly TreeNode[];
  /** The top of its tree. */
  readonly roots: readonly TreeNode[];
}

/** What is known about one event that a test simulates. */
export interface SimulatedEvent {
  readonly ctx: RuleContext;
  readonly action: Action;
  /** React's name for it. */
  readonly type: string;
  readonly mock: MockEvent;
  readonly targets: readonly Target[];
  /** The targets are all that there can be. */
  readonly isKnown: boolean;
  readonly fakeTimers: boolean;
}

export const targetAt = (node: TreeNode, roots: readonly TreeNode[]): Target => ({
  node,
  roots,
  line: lineOf(node, roots).filter(({ kind }) => kind === 'host'),
});

export function simulatedEvent(ctx: RuleContext, action: Action, type: string, mock: MockEvent): SimulatedEvent {
  const { facts, environment } = ctx;
  const site = action.from === undefined ? undefined : stepOf(ctx, action.from).node;
  if (!site)
    return {
      ctx,
      action,
      type,
      mock,
      targets: [],
      isKnown: false,
      fakeTimers:
        environment.fakeTimers ||
        facts.counted(facts.trace.unknownCalls.get(action.node)).some((use) => use.fakeTimers),
    };
  const seen = facts.seen(site);
  const isShallow = facts.renderer(site) === 'shallow';
  const all = seen.flatMap(({ nodes, roots }) =>
    nodes.flatMap((each) => (isShallow ? each : domNodes([each]).slice(0, 1))).map((node) => targetAt(node, roots)),
  );
  const targets = all.filter(({ node }) => node.kind === 'host');
  const isKnown = seen.every(({ nodes }) => nodes.length > 0) && targets.length === all.length;
  return {
    ctx,
    action,
    type,
    mock,
    targets,
    isKnown,
    fakeTimers: facts.visits(site).some((visit) => visit.fakeTimers),
  };
}

/** Whether any of these elements has a handler for one of some events, which are given by the starts of their props. */
export const handles = (nodes: readonly TreeNode[], ...starts: readonly string[]): boolean =>
  nodes.some(({ props }) =>
    Object.keys(props).some((name) => props[name] !== null && starts.some((start) => name.startsWith(start))),
  );

/** The event of an action, in React's spelling. */
export function eventOf({ facts }: RuleContext, { method, args: [name] }: Action): string | undefined {
  const given = facts.constant(name);
  if (given === undefined) return undefined;
  if (method === 'simulate' || method === 'reactSimulate') return reactEventName(given);
  return method === 'handler' && /^on[A-Z]/.test(given) ? given.charAt(2).toLowerCase() + given.slice(3) : undefined;
}

/** Whether a real event may lack some made-up fields, since no component reads them. The judges have to confirm it. */
export function doesWithout({ ctx, action }: SimulatedEvent, reads: 'readsKeyCodes' | 'readsTarget'): boolean {
  const trees = ctx.facts.trees(stepOf(ctx, action.from ?? action.id).node);
  return (
    !anyTest(ctx, action.node, 'deniesCalls') &&
    trees.length > 0 &&
    trees.every((tree) => !ctx.markupOf(tree)[reads]) &&
    ctx.allows('loose-event', action.node)
  );
}

/** An event in place of a handler's call also takes away the statement that held the handler. */
export const removalOf = ({ holder }: Action): Need[] => (holder ? [{ is: 'removal', statement: holder }] : []);

/** The way to a wrapper, which is the same for two steps that look the same thing up. */
function wayTo(ctx: RuleContext, step: Step): string {
  if (step.kind !== 'lookup') return dottedName(step.node) ?? `#${step.id}`;
  const args = step.args.map(
    (argument) =>
      ctx.facts.constant(argument) ?? dottedName(argument.node) ?? ('value' in argument.node && argument.node.value),
  );
  return JSON.stringify([wayTo(ctx, stepOf(ctx, step.from)), step.method, args]);
}

export const haveSameTarget = (ctx: RuleContext, one: Action, other: Pick<Action, 'from'>): boolean =>
  one.from !== undefined &&
  other.from !== undefined &&
  wayTo(ctx, stepOf(ctx, one.from)) === wayTo(ctx, stepOf(ctx, other.from));

/** The other events of the tests that simulate this one, and this one too where a test repeats it. */
export function otherEvents({ ctx, action }: SimulatedEvent): Action[] {
  const calls = ctx.facts.counted(ctx.facts.trace.invocations.get(action.node));
  const isRepeated = new Set(calls.map(({ run }) => run)).size < calls.length;
  return stepsAround(ctx, action.node).filter(
    (step): step is Action =>
      step.kind === 'act' && (step !== action || isRepeated) && eventOf(ctx, step) !== undefined,
  );
}
