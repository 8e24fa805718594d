import { attributeOf } from '../evidence/roles.js';
import { helper, literal, object, refusal, source, spread, text, type Code } from '../model/code.js';
import { levels, type Need } from '../model/needs.js';
import type { Action } from '../model/steps.js';
import { allNodes, isOpaque, isUnknown, propOf, type TreeNode } from '../model/tree.js';
import { closest, functionAround, isFunction, parentOf } from '../syntax/ast.js';
import type { Tree } from '../trace/types.js';
import { mayBeOutsideBody } from './lookups/document.js';
import { crossesMore, fillsInKey } from './events/event-extras.js';
import { canCreate, canFire, handlerName } from '../model/events.js';
import { codeOf } from './expressions.js';
import { emptyEvent, eventCode, readMockEvent, type MockEvent } from './events/mock-event.js';
import { anyTest, stepOf, tracking, type RuleContext, type Strategy } from './rule-context.js';
import { elementOf, holdsHosts, mixedRenderers, nodesOf, targetOf } from './lookups/selection.js';
import {
  doesWithout,
  eventOf,
  handles,
  haveSameTarget,
  otherEvents,
  simulatedEvent,
  type SimulatedEvent,
  type Target,
} from './events/simulated-event.js';
import { showsEachValue } from './events/typing.js';
import { asUser } from './events/user-actions.js';
import { valueBeforeChange } from './events/value-before-change.js';
import { select } from './lookups/wrappers.js';
import { firing, looseForms } from './events/loose-event.js';
import { mayBeJestLike } from '../project/environment.js';

const isToggle = (node: TreeNode): boolean =>
  node.name === 'input' && ['checkbox', 'radio'].includes(attributeOf(node, 'type') ?? '');

/** Whether a real click does more than reach the click handlers. */
function clickDoesMore({ node, line }: Target): boolean {
  const button = line.find((each) => each.name === 'button' || each.name === 'input');
  const submits = button && (attributeOf(button, 'type') ?? (button.name === 'button' ? 'submit' : '')) === 'submit';
  const label = line.find((each) => each.name === 'label');
  const inLabel = label && node.name !== 'input' ? allNodes(label.children) : undefined;
  const clicksAgain = inLabel?.some((each) => each.name === 'input') && handles([...line, ...inLabel], 'onClick');
  return (
    (submits === true && handles(line, 'onSubmit')) ||
    (isToggle(node) && handles(line, 'onChange')) ||
    (inLabel !== undefined &&
      (clicksAgain === true || handles(inLabel, 'onChange') || label?.props.htmlFor !== undefined))
  );
}

/** jsdom follows a link to a fragment, and the address stays changed for the tests that come later. */
const movesAddress = ({ line }: Target): boolean =>
  line.some(
    ({ name: tag, props: { href } }) => tag === 'a' && typeof href === 'string' && href.startsWith('#') && href !== '#',
  );

/** A browser follows a link and submits a form, which takes the page with all the tests away. */
function mayLeavePage({ type, targets, isKnown }: SimulatedEvent): boolean {
  const leaves = ({ name: tag, props }: TreeNode): boolean =>
    tag === 'form' || (tag === 'a' && props.href !== undefined);
  return (type === 'click' || type === 'submit') && (!isKnown || targets.some(({ line }) => line.some(leaves)));
}

const textTypes = new Set(['text', 'email', 'password', 'search', 'tel', 'url']);

/** Whether a field takes a value as it is. jsdom drops line breaks and trims addresses, as browsers do. */
function accepts(field: TreeNode, value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (field.name === 'select')
    return allNodes(field.children).some(
      (option) =>
        option.kind === 'unseen' || option.open || isUnknown(option.props.value) || option.props.value === value,
    );
  const type = attributeOf(field, 'type') ?? 'text';
  if (field.name === 'textarea' || type === 'number') return field.name === 'textarea' || /^\d+$/.test(value);
  return (
    field.name === 'input' &&
    textTypes.has(type) &&
    !/[\r\n]/.test(value) &&
    (value === value.trim() || (type !== 'email' && type !== 'url'))
  );
}

/** Whether setting this value makes React see a change. */
function changes({ node }: Target, { target }: MockEvent): boolean {
  const now =
    propOf(node, 'value') ??
    propOf(node, 'defaultValue') ??
    (node.name === 'select' ? allNodes(node.children)[0]?.props.value : '');
  return (target.get('value')?.values ?? [undefined]).every(
    (value) => accepts(node, value) && value !== now && !(isOpaque(now) && value === ''),
  );
}

function toggles({ ctx, action, mock, targets }: SimulatedEvent, claims: readonly string[]): boolean {
  const wanted = mock.target.get('checked')?.values ?? [];
  // A test that says what the box becomes is taken to mean a change, unless the source shows that it is none.
  const turns = ({ node, line }: Target): boolean => {
    const now = propOf(node, 'checked') ?? node.props.defaultChecked;
    const isRadio = node.props.type === 'radio';
    const differs = wanted.every(
      (value) => typeof value === 'boolean' && (isOpaque(now) || value === !now) && (value || !isRadio),
    );
    return differs && !(isRadio && now === true) && !node.props.disabled && !handles(line, 'onClick');
  };
  return (
    claims.every((key) => key === 'checked') &&
    (wanted.length > 0 || ctx.isChecked(action.node)) &&
    targets.every(turns)
  );
}

function changesText(event: SimulatedEvent, claims: readonly string[]): boolean {
  const { ctx, action, mock, targets, isKnown } = event;
  const values = mock.target.get('value')?.values;
  const isString = values?.every((value) => typeof value === 'string' && (isKnown || value !== ''));
  const repeats = (other: Action): boolean => {
    const given = readMockEvent(ctx, 'change', other.args[1])?.target.get('value')?.values ?? [];
    return other === action
      ? new Set(given).size < given.length
      : haveSameTarget(ctx, action, other) && given.some((value) => values?.includes(value));
  };
  return (
    claims.join() === 'value' &&
    isString === true &&
    (showsEachValue(event) || !otherEvents(event).some(repeats)) &&
    targets.every((target) => changes(target, mock))
  );
}

/** `simulate` rethrows what a handler throws, and a real event does not. */
function mayThrow(ctx: RuleContext, { node }: Action): boolean {
  const owner = functionAround(node);
  const guard = closest(node, (above) => above.type === 'TryStatement' || isFunction(above));
  const isCaught = guard?.type === 'TryStatement' && guard.handler;
  return (
    Boolean(isCaught) ||
    (anyTest(ctx, node, 'expectsThrow') && !(owner && ctx.source.blocks.has(parentOf(owner) ?? owner)))
  );
}

/** The `fireEvent` method that reaches the same handlers with the same data, if one does. */
export function realEvent(event: SimulatedEvent): string | undefined {
  const { ctx, action, type, mock, targets, isKnown } = event;
  const isTrueAlready = (key: string): boolean =>
    targets.every(
      ({ node }) =>
        (['name', 'type', 'id'].includes(key) || (key === 'value' && isToggle(node))) &&
        mock.target.get(key)?.values.every((value) => value === node.props[key]),
    );
  const ignoresTarget =
    type === 'click' && !anyTest(ctx, action.node, 'readsArguments') && doesWithout(event, 'readsTarget');
  const claims = ignoresTarget ? [] : [...mock.target.keys()].filter((key) => !isTrueAlready(key));
  if (!canFire(type) || mayThrow(ctx, action) || (Object.keys(mock.spies).length > 0 && !canCreate(type)))
    return undefined;
  if (fillsInKey(event) || (crossesMore(event) && !ctx.allows('loose-event', action.node))) return undefined;
  if (ctx.environment.runner === 'karma' && mayLeavePage(event)) return undefined;
  // A browser takes only its own `Touch` objects, and an old jsdom cannot make the event at all.
  if (type.startsWith('touch') && !mayBeJestLike(ctx.environment.runner) && !ctx.isChecked(action.node))
    return undefined;
  if (type === 'change' && isKnown && targets.every(({ node }) => isToggle(node)))
    return toggles(event, claims) ? 'click' : undefined;
  if (type === 'change') return changesText(event, claims) ? type : undefined;
  const isFree = ({ node }: Target): boolean =>
    (node.name === 'input' || node.name === 'textarea') && node.props.value === undefined;
  if (claims.some((key) => key !== 'value') || (claims.length > 0 && !targets.every(isFree))) return undefined;
  const isRisky = (target: Target): boolean =>
    clickDoesMore(target) || (movesAddress(target) && !ctx.isChecked(action.node));
  return type === 'click' && targets.some(isRisky) ? undefined : type;
}

/** A real event: as a user's action, or else by `fireEvent`. */
export function* realForms(event: SimulatedEvent, type: string, element: Code): Iterable<Code | undefined> {
  const { mock } = event;
  yield asUser(event, type, element);
  const value = type === 'click' ? undefined : mock.target.get('value');
  const init = object({ ...mock.fields, target: value && object({ value: value.code }) });
  yield* firing(event.action.node, type, element, init, object(mock.spies));
}

/** Whether a real event does what a call of one handler with the test's own arguments does. */
export function isLikeCall({ ctx, action, type, targets, isKnown }: SimulatedEvent): boolean {
  const prop = handlerName(type);
  const passesEvent = action.args.length > 1 && !anyTest(ctx, action.node, 'comparesEvent');
  const isAlike = ({ node, line }: Target): boolean => {
    const handler = node.props[prop];
    const arity = isOpaque(handler) && !handler.isSpy ? handler.arity : undefined;
    const isAlone = line.slice(1).every((above) => propOf(above, prop) === undefined);
    const hidesEvent = !anyTest(ctx, action.node, 'readsArguments') || arity === 0 || (arity === 1 && passesEvent);
    return isAlone && hidesEvent && line.every((each) => !propOf(each, 'disabled'));
  };
  return isKnown && targets.every(isAlike);
}

const listens = (ctx: RuleContext, trees: readonly Tree[]): boolean =>
  trees.some((tree) => tree.renderings.some((each) => each.listens) || ctx.markupOf(tree).listens);

/**
 * Whether a real event would never arrive, be gone when the test looks, or meet a listener that Enzyme's did not. React
 * puts a field's value back after an event, and version 16 blanks the event too and listens only on the document.
 */
export function goesAstray({ ctx, action, type, mock }: SimulatedEvent): boolean {
  const site = stepOf(ctx, action.from ?? action.id).node;
  const isOldReact = (ctx.environment.versions.react ?? 16) < 17;
  if (isOldReact && mayBeOutsideBody(ctx, site)) return true;
  if (ctx.isChecked(action.node)) return false;
  const readsLater =
    anyTest(ctx, action.node, 'readsArguments') &&
    (anyTest(ctx, action.node, 'readsEventFields') || anyTest(ctx, action.node, 'comparesEvent'));
  const isCommon = ['click', 'key', 'mouse', 'touch'].some((start) => type.startsWith(start));
  return ((isOldReact || mock.target.size > 0) && readsLater) || (isCommon && listens(ctx, ctx.facts.trees(site)));
}

/** Whether only its fields kept an event from being a real one. React makes a key's fields of each other. */
function lacksOnlyPayload(bare: SimulatedEvent): boolean {
  const { type, targets } = bare;
  return type === 'change'
    ? !targets.some(({ node }) => isToggle(node))
    : !type.startsWith('key') && realEvent(bare) === type;
}

export const simulate: Strategy<Action> = function* (ctx, action) {
  const {
    node: call,
    args: [given, ...args],
  } = action;
  const type = eventOf(ctx, action);
  if (type === undefined) return yield refusal('dynamic-event', given?.node ?? call);
  const selection = select(ctx, action.from ?? action.id);
  const { site, view } = selection;
  const renderer = ctx.facts.renderer(site);
  // In `simulate(...event)` the source shows the name, and the rest can only be handed on.
  const list = given?.node.type === 'SpreadElement' ? given.node.argument : undefined;
  const rest = list ? [spread(source(list).method('slice', literal(1)))] : args.map((each) => eventCode(ctx, each));
  const earlier = type === 'change' && args.length === 0 ? valueBeforeChange(ctx, action) : undefined;
  const mock =
    list !== undefined || args.length > 1 || !ctx.allows('dom', call)
      ? undefined
      : (earlier?.mock ?? readMockEvent(ctx, type, args[0]));
  const event = mock && simulatedEvent(ctx, action, type, mock);
  const fits = (each: SimulatedEvent): boolean =>
    !goesAstray(each) &&
    (ctx.facts.trees(site).every((tree) => tree.renderer === 'mount') ||
      (holdsHosts(ctx, selection) && isLikeCall(each)));
  const real = event && fits(event) ? realEvent(event) : undefined;
  if (event && real && !(view?.mustAppear && Object.keys(event.mock.spies).length > 0))
    for (const form of realForms(event, real, elementOf(ctx, selection, 'act')))
      yield form?.needing(...(earlier?.needs ?? []));
  const [madeUp, more] = real || list || view?.mustAppear || mayThrow(ctx, action) ? [] : args;
  const bare = madeUp && !more ? simulatedEvent(ctx, action, type, emptyEvent()) : undefined;
  if (madeUp && bare && ctx.allows('dom', call) && fits(bare) && lacksOnlyPayload(bare))
    yield* looseForms(ctx, action, type, madeUp, elementOf(ctx, selection, 'act'));

  if (renderer === 'mixed') return yield mixedRenderers(ctx, site, call);
  const target =
    renderer === 'shallow'
      ? targetOf(ctx, selection, 'act')
      : (selection.dom('one', 'act')?.bare ?? nodesOf(ctx, selection, 'one'));
  const code = helper(renderer === 'shallow' ? 'callProp' : 'callHandlers').call(
    target,
    text(handlerName(type)),
    ...rest,
  );
  const why = real ? undefined : `No real event does just what this \`${type}\` did.`;
  yield tracking(ctx, site, levels.nodes, code, why).shaped('acts');
};

/** A call of React's own `Simulate`, whose target is a DOM element already. */
export const reactSimulate: Strategy<Action> = function* (ctx, action) {
  const { facts } = ctx;
  const [, element, given] = action.args;
  const type = eventOf(ctx, action) ?? '';
  if (!element) return yield refusal('react-simulate', action.node);
  const trees = facts.counted(facts.trace.unknownCalls.get(action.node)).flatMap(({ run }) => [...(run?.trees ?? [])]);
  const mock = !listens(ctx, trees) && ctx.allows('dom', action.node) ? readMockEvent(ctx, type, given) : undefined;
  const event = mock && simulatedEvent(ctx, action, type, mock);
  const real = event && realEvent(event);
  if (event && real) yield* realForms(event, real, codeOf(ctx, element));
  const needs = trees.map(({ site }): Need => ({
    is: 'form',
    origin: { site, part: 'root' },
    form: { level: levels.nodes },
  }));
  const call = helper('callHandlers', `No real event does just what this \`${type}\` did.`);
  yield call
    .call(codeOf(ctx, element), text(handlerName(type)), given && eventCode(ctx, given))
    .needing(...needs)
    .shaped('acts');
};
