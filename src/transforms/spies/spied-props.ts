// Reads a child's props from the calls of a spy on it, where the DOM does not show them.
import { literal, name, text, type Code } from '../../model/code.js';
import { spyFunctions } from '../../model/names.js';
import { depths, type Need } from '../../model/needs.js';
import type { Step } from '../../model/steps.js';
import { allNodes, isExact, type Observation, type TreeNode } from '../../model/tree.js';
import { dottedName, functionAround, someNode } from '../../syntax/ast.js';
import { runsServed } from '../../trace/suites.js';
import type { Visit } from '../../trace/trace.js';
import type { Tree } from '../../trace/types.js';
import { mayUpdateOutsideAct } from '../events/own-updates.js';
import { quote } from '../expressions.js';
import { mindsOrder } from '../lookups/position.js';
import type { Selection } from '../lookups/selection.js';
import { matcherOf, matcherOfCallback, type Matcher } from '../lookups/selectors.js';
import { originOf, stepOf, stepsAround, type RuleContext } from '../rule-context.js';
import { spyIn, type Spy } from './spy.js';

/** The selector that decides what a wrapper holds, past variables and the steps that only pick among its matches. */
export function selectorBehind(ctx: RuleContext, step: Step | undefined): Matcher | undefined {
  if (step?.kind === 'carried' && step.origins.length === 1 && (step.origins[0] ?? step.id) < step.id)
    return selectorBehind(ctx, stepOf(ctx, step.origins[0] ?? step.id));
  if (step?.kind !== 'lookup') return undefined;
  const [argument] = step.args;
  if (['at', 'first', 'last'].includes(step.method)) return selectorBehind(ctx, stepOf(ctx, step.from));
  return step.method.endsWith('Where') ? matcherOfCallback(argument?.node) : argument && matcherOf(ctx, argument);
}

export const stepAt = ({ model }: RuleContext, { site }: Selection): Step | undefined =>
  model.steps.find(({ node, kind }) => node === site && (kind === 'lookup' || kind === 'carried'));

/** Every instance in a tree of the component that a wrapper holds. */
export const instancesOf = ({ roots, nodes: [node] }: Observation): TreeNode[] =>
  allNodes(roots).filter(
    (other) => other.kind === 'component' && other.name === node?.name && other.namesake === node.namesake,
  );

/** Whether a test does nothing after its render, so that a child's first props are likely its last. */
export const isStill = (ctx: RuleContext, { site }: Selection): boolean =>
  stepsAround(ctx, site).every((step) => step.kind !== 'wait' && (step.kind !== 'act' || step.method === 'update'));

/** The one component that a wrapper was seen to hold, by the name that it had under Enzyme. */
export function componentAt({ facts, model }: RuleContext, { site }: Selection): string | undefined {
  const recorded = model.implied.has(site)
    ? facts.seen(site)
    : facts.visits(site).flatMap((visit) => facts.knowledge.recorded(site, visit));
  const names = recorded.flatMap(({ nodes }) => nodes.map((node) => (node.kind === 'component' ? node.name : '')));
  const [only, other] = new Set(names);
  return other === undefined && only ? only : undefined;
}

/** A spy for the trees of a wrapper, where they are rendered for real and the wrapper is up to date. */
export function spyAt(ctx: RuleContext, { site }: Selection, component: string | undefined): Spy | undefined {
  const { facts } = ctx;
  // A spy does not tell one tree's calls from another's, so the wrapper has to be of the latest that has the component.
  const { trees, invocations } = facts.trace;
  const mayHave = (tree: Tree): boolean => {
    const recording = facts.knowledge.recordingOf(tree);
    const has = ({ roots, real }: Observation): boolean =>
      allNodes(real ?? roots).some((node) => node.name === component);
    return recording.length === 0 || recording.some(has);
  };
  const isLatest = ({ isStale, run, treeCount, wrapper: { tree } }: Visit): boolean => {
    const since = trees.slice(trees.indexOf(tree) + 1, treeCount);
    const isRival = (other: Tree): boolean =>
      other !== tree &&
      invocations.get(other.site)?.[0]?.name !== 'dive' &&
      (other.site === tree.site || (since.includes(other) && mayHave(other)));
    return !isStale && ![...(run?.trees ?? [])].some(isRival);
  };
  const isCurrent = facts.visits(site).every(isLatest) && facts.seen(site).every(isExact);
  return component !== undefined && isCurrent && facts.renderer(site) === 'mount'
    ? spyIn(ctx, facts.trees(site), component, site)
    : undefined;
}

const namingProps = ['id', 'name', 'label', 'aria-label', 'title', 'children', 'className', 'type'];

/** The prop and the value that tell a wrapper's node from the other instances: those of its selector, or any that name it. */
function markOf(
  ctx: RuleContext,
  selection: Selection,
  read: string | undefined,
): [key: string, value: Code] | undefined {
  const seen = ctx.facts.seen(selection.site);
  const isOnlyWith = (key: string): boolean =>
    seen.every(
      (each) => instancesOf(each).filter(({ props }) => props[key] === each.nodes[0]?.props[key]).length === 1,
    );
  const [asked] = selectorBehind(ctx, stepAt(ctx, selection))?.compounds?.at(-1)?.attributes ?? [];
  if (asked) {
    const { name: key, operator, value = null } = asked;
    const code = typeof value === 'string' ? quote(ctx, value) : literal(value);
    return operator === '=' && isOnlyWith(key) ? [key, code] : undefined;
  }
  // A prop that the test reads would only be checked against itself.
  const isRead = (key: string): boolean =>
    key === read ||
    (!read && someNode(functionAround(selection.site) ?? selection.site, (node) => dottedName(node) === key));
  for (const key of namingProps.filter((each) => !isRead(each))) {
    const [value, other] = new Set(seen.map(({ nodes }) => nodes[0]?.props[key]));
    if (typeof value === 'string' && other === undefined && isOnlyWith(key)) return [key, text(value)];
  }
  return undefined;
}

/** What a spy noted of a wrapper's one child: the instance of a class, or else the props. */
function notedIn(ctx: RuleContext, selection: Selection, { code, isOfMethod }: Spy, read?: string): Code | undefined {
  const seen = ctx.facts.seen(selection.site);
  const matcher = selectorBehind(ctx, stepAt(ctx, selection));
  const asks = (matcher?.compounds ?? []).flatMap(({ attributes }) => attributes).length;
  if (asks > 1 || (matcher?.props && asks === 0)) return undefined;
  const all = code.dot('mock').dot(isOfMethod ? 'instances' : 'calls');
  const at = (index: number): Code => (isOfMethod ? all.at(literal(index)) : all.at(literal(index)).at(literal(0)));
  const isInOrder = read !== undefined && mindsOrder(ctx, selection.site, 'read');
  if (asks === 0 && !isInOrder && seen.every((each) => instancesOf(each).length === 1))
    return isOfMethod ? at(0) : name(spyFunctions.last).call(code);
  const [key, value] = (isInOrder ? undefined : markOf(ctx, selection, read)) ?? [];
  if (key && value && !isOfMethod) return name(spyFunctions.lastWith).call(code, text(key), value);
  if (key && value) return name(spyFunctions.instanceWith).call(code, text(key), value);
  const [position, other] = new Set(seen.map((each) => instancesOf(each).indexOf(each.nodes[0] as TreeNode)));
  const areAlike = !isInOrder || matcher?.isComponent === true;
  return asks === 0 && areAlike && other === undefined && isStill(ctx, selection) ? at(position ?? 0) : undefined;
}

/** What only the judges can confirm of a spy: that the child is still there. Where nothing happened since, it is. */
export const spyJudge = (ctx: RuleContext, selection: Selection): Need => ({
  is: 'judge',
  isRender: isStill(ctx, selection),
});

/** The spy on the one child that a wrapper holds, and what it noted of that. */
function spied(ctx: RuleContext, selection: Selection, read?: string): { spy?: Spy; noted?: Code } {
  const holdsOne = !ctx.allowsHelper && ctx.facts.seen(selection.site).every(({ nodes }) => nodes.length === 1);
  const spy = holdsOne ? spyAt(ctx, selection, componentAt(ctx, selection)) : undefined;
  if (!spy) return {};
  const matcher = selectorBehind(ctx, stepAt(ctx, selection));
  // The callback of `findWhere` goes with the call.
  const dropped = matcher ? [{ is: 'drops', node: matcher.node } as const] : [];
  const forms = ctx.facts
    .visits(selection.site)
    .map(({ wrapper }): Need => ({ is: 'form', origin: originOf(wrapper), form: { isSpied: true } }));
  return { spy, noted: notedIn(ctx, selection, spy, read)?.needing(spyJudge(ctx, selection), ...dropped, ...forms) };
}

/** The props of the one child that a wrapper holds. `read` is the prop that is checked, where one is. */
export function spiedProps(ctx: RuleContext, selection: Selection, read?: string): Code | undefined {
  const { spy, noted } = spied(ctx, selection, read);
  return spy?.isOfMethod ? noted?.dot('props') : noted;
}

/** The instance of that child or of a mounted root, where it is of a class, and the test leaves none of its updates outside `act`. */
export function spiedInstance(ctx: RuleContext, selection: Selection): Code | undefined {
  const { site } = selection;
  const isMounted = ctx.facts.trees(site).every(({ renderer }) => renderer === 'mount');
  const mayLag = ctx.facts
    .visits(site)
    .some(({ run, suite }) => runsServed(run, suite).some((each) => mayUpdateOutsideAct(ctx, site, each, undefined)));
  const { spy, noted } = isMounted && !mayLag ? spied(ctx, selection) : {};
  return spy?.isOfMethod ? noted?.reaching(depths.inside) : undefined;
}
