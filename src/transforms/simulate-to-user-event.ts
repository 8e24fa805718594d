import type { Node } from '@babel/types';
import { dottedName, functionAround, isCall, parentOf, type Call } from '../syntax/ast.js';
import { library } from '../emit/marks.js';
import { attributeOf } from '../evidence/roles.js';
import { allNodes, isOpaque, isUnknown, propOf, type TreeNode } from '../model/tree.js';
import { constantOf, type Argument, type Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { mayBeOutsideBody } from './attachment.js';
import { bare } from './code.js';
import { canCreate, canFire, handlerName, reactEventName } from './events.js';
import { readMockEvent, type MockEvent } from './mock-event.js';
import { elementOf, holdsHosts, nodesOf, targetOf, type Selection } from './selection.js';
import { handles, situationOf, testsMatch, type Situation, type Target } from './situation.js';
import { asUser } from './user-actions.js';

const isToggle = (node: TreeNode): boolean =>
  node.name === 'input' && /^(?:checkbox|radio)$/.test(attributeOf(node, 'type') ?? '');

/** Whether a real click does more than reach the click handlers. */
function clickDoesMore({ node, line }: Target): boolean {
  const button = line.find(({ name }) => name === 'button' || name === 'input');
  const submits = button && (attributeOf(button, 'type') ?? (button.name === 'button' ? 'submit' : '')) === 'submit';
  const label = line.find(({ name }) => name === 'label');
  return (
    (submits === true && handles(line, /^onSubmit$/)) ||
    (isToggle(node) && handles(line, /^onChange$/)) ||
    (label !== undefined &&
      node.name !== 'input' &&
      (handles(allNodes(label.children), /^onChange$/) || label.props.htmlFor !== undefined))
  );
}

/** Whether setting this value makes React see a change. */
function changes({ node }: Target, { target }: MockEvent): boolean {
  const values = target.get('value')?.values ?? [undefined];
  const isPlausible = (value: unknown): boolean => {
    if (typeof value !== 'string') return false;
    if (node.name === 'select')
      return allNodes(node.children).some(
        (option) =>
          option.kind === 'hole' || option.open || isUnknown(option.props.value) || option.props.value === value,
      );
    return (
      /^(?:text|email|password|search|tel|url)$/.test(attributeOf(node, 'type') ?? 'text') ||
      (node.props.type === 'number' && /^\d+$/.test(value))
    );
  };
  const now =
    propOf(node, 'value') ??
    propOf(node, 'defaultValue') ??
    (node.name === 'select' ? allNodes(node.children)[0]?.props.value : '');
  return (
    /^(?:input|select|textarea)$/.test(node.name) &&
    values.every((value) => isPlausible(value) && value !== now && !(isOpaque(now) && value === ''))
  );
}

/** The `fireEvent` method that reaches the same handlers with the same data, if one does. */
function realEvent({ context, call, event, mock, targets, isKnown }: Situation): string | undefined {
  const claims = [...mock.target.keys()].filter(
    (key) =>
      key !== 'name' ||
      !targets.every(({ node }) => mock.target.get(key)?.values.every((value) => value === node.props.name)),
  );
  const owner = functionAround(call);
  const around = owner && parentOf(owner);
  if (!canFire(event) || (isCall(around) && /^expect$|hrows?$/i.test(dottedName(around.callee) ?? '')))
    return undefined;
  if (Object.keys(mock.spies).length > 0 && !canCreate(event)) return undefined;
  if (event === 'change' && isKnown && targets.every(({ node }) => isToggle(node))) {
    const wanted = mock.target.get('checked')?.values ?? [];
    // A test that says what the box becomes is taken to mean a change, unless the source shows that it is none.
    const turns = ({ node, line }: Target): boolean => {
      const now = propOf(node, 'checked') ?? node.props.defaultChecked;
      const differs = wanted.every(
        (value) =>
          typeof value === 'boolean' && (isOpaque(now) || value === !now) && (value || node.props.type !== 'radio'),
      );
      return differs && !node.props.disabled && !handles(line, /^onClick$/);
    };
    const isPlain = claims.every((key) => key === 'checked') && (wanted.length > 0 || context.isChecked(call));
    return isPlain && targets.every(turns) ? 'click' : undefined;
  }
  if (event === 'change') {
    const isString = mock.target
      .get('value')
      ?.values.every((value) => typeof value === 'string' && (isKnown || value !== ''));
    const written = mock.target.get('value')?.text ?? '';
    const isRepeated = context
      .testsReaching(call)
      .some((test) => context.source.slice(test.call).split(`value: ${written}`).length > 2);
    return claims.join() === 'value' && isString && !isRepeated && targets.every((target) => changes(target, mock))
      ? event
      : undefined;
  }
  if (
    claims.some((key) => key !== 'value') ||
    (claims.length > 0 &&
      !targets.every(({ node }) => /^(?:input|textarea)$/.test(node.name) && node.props.value === undefined))
  )
    return undefined;
  return event === 'click' && targets.some(clickDoesMore) ? undefined : event;
}

function writeReal(situation: Situation, event: string, element: string): string {
  const { context, mock } = situation;
  const { style } = context;
  const byUser = asUser(situation, event, element);
  if (byUser) return byUser;
  const value = event === 'click' ? undefined : mock.target.get('value')?.text;
  const init = style.object({ ...mock.fields, target: value && style.object({ value }) });
  const args = init === '{}' ? element : `${element}, ${init}`;
  if (Object.keys(mock.spies).length === 0) return `${library('fireEvent')}.${event}(${args})`;
  return `${library('fireEvent')}(${element}, Object.assign(${library('createEvent')}.${event}(${args}), ${style.object(mock.spies)}))`;
}

/** Whether a real event does what a shallow `simulate` does, which calls one handler with the test's own arguments. */
function isLikeShallow({ context, call, event, targets, isKnown }: Situation, hasMock: boolean): boolean {
  const name = handlerName(event);
  const readsArguments = testsMatch(context, call, /[cC]alledWith|\.calls\b(?!\.length)|\.args\b|lastCall/);
  return (
    isKnown &&
    targets.every(({ node, line }) => {
      const handler = node.props[name];
      const ignoresEvent = isOpaque(handler) && handler.arity === 0;
      const isAlone = line.slice(1).every((above) => propOf(above, name) === undefined);
      return (
        isAlone &&
        line.every((each) => !propOf(each, 'disabled')) &&
        (!readsArguments ||
          ignoresEvent ||
          (hasMock &&
            isOpaque(handler) &&
            handler.arity === 1 &&
            !testsMatch(context, call, /With\(.*(?:target|preventDefault)/s)))
      );
    })
  );
}

const readsEventLater =
  /(?:\.args|\.calls|(?:first|last)Arg)\b[^]*\.(?:target|currentTarget|nativeEvent|(?:isD|d)efaultPrevented)\b/;

/**
 * Whether a real event would be gone when the test looks, or never arrive. React puts a field's value back after an
 * event, and version 16 blanks the event too and listens only on the document.
 */
function isLost({ context, call, mock }: Situation, site: Node): boolean {
  const isOldReact = (context.environment.versions.react ?? 16) < 17;
  if (isOldReact && mayBeOutsideBody(context, site)) return true;
  return (isOldReact || mock.target.size > 0) && !context.isChecked(call) && testsMatch(context, call, readsEventLater);
}

/** Lowers `simulate`. */
export function simulate(
  context: Context,
  selection: Selection,
  [name, ...args]: readonly Argument[],
  call: Call,
): string {
  const { site } = selection;
  const constant = constantOf(name);
  const renderer = context.rendererAt(site);
  if (constant === undefined || name?.node.type === 'SpreadElement')
    throw new Objection('dynamic-event', name?.node ?? call);
  const event = reactEventName(constant);
  const mock = args.length > 1 || context.rungAt(call) === 3 ? undefined : readMockEvent(context, event, args[0]);
  const situation = mock && situationOf(context, site, call, event, mock);
  const listens =
    !context.isChecked(call) &&
    /^(?:click|key|mouse|touch)/.test(event) &&
    context.facts.trees(site).some(({ renderings }) => renderings.some((each) => each.listens));
  const fits =
    situation &&
    !listens &&
    !isLost(situation, site) &&
    (renderer === 'mount' || (holdsHosts(context, selection) && isLikeShallow(situation, args.length > 0)));
  const real = fits ? realEvent(situation) : undefined;
  if (situation && real && !(selection.view?.mustAppear && Object.keys(situation.mock.spies).length > 0)) {
    if (selection.view && selection.dom('one', 'act') === undefined) context.demand(site, levels.nodes);
    return writeReal(situation, real, elementOf(context, selection, 'act'));
  }
  if (renderer === 'mixed') throw new Objection('mixed-renderers', call);
  context.demand(site, levels.nodes);
  const rest = [context.style.string(handlerName(event)), ...args.map(({ text }) => text)].join(', ');
  if (renderer === 'shallow') return `${library('callProp')}(${targetOf(context, selection, 'act')}, ${rest})`;
  return `${library('callHandlers')}(${bare(selection.dom('one', 'act') ?? nodesOf(context, selection, 'one'))}, ${rest})`;
}

/** Lowers a call of React's own `Simulate`, whose target is a DOM element already. */
export function reactSimulate(context: Context, event: string, call: Call): string {
  const [element, given] = context.argumentsOf(call);
  const mock = readMockEvent(context, event, given);
  const situation = mock && {
    context,
    call,
    event,
    mock,
    targets: [],
    isKnown: false,
    fakeTimers: /useFakeTimers/.test(context.source.text) || context.environment.fakeTimers,
  };
  const runs = context.counted(context.trace.unknownCalls.get(call)).flatMap(({ run }) => run ?? []);
  const trees = runs.flatMap((run) => [...run.trees]);
  if (!element) throw new Objection('react-simulate', call);
  const listens = trees.some(({ renderings }) => renderings.some((each) => each.listens));
  const real = situation && !listens && context.rungAt(call) < 2 ? realEvent(situation) : undefined;
  if (situation && real) return writeReal(situation, real, element.text);
  for (const { site } of trees) context.demand(site, levels.nodes);
  return `${library('callHandlers')}(${[element.text, context.style.string(handlerName(event)), ...(given ? [given.text] : [])].join(', ')})`;
}
