// Finds out how a prop or a key of the state shows, and which event leads to a state that a test sets or to a handler
// that it calls.
import type { PropValue, TreeNode, Trigger, Variation } from '../../../model/tree.js';
import log = require('../log.cjs');
import mounting = require('./mounting.cjs');
import neighboursOf = require('./neighbours.cjs');
import subjects = require('./subject.cjs');

type Fields = Record<string, unknown>;
type Home = Parameters<typeof mounting.fallbacksFor>[0];
type Subject = Parameters<typeof subjects.renderWith>[0];

interface Outcome {
  readonly result?: Variation;
  readonly milliseconds: number;
}

const mostEvents = 12;

/** A copy of an object or an array, with another value at the end of a path. */
function withValue(holder: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = Array.isArray(holder) ? [...holder] : { ...Object(holder) };
  return Object.assign(copy, { [key]: withValue(Object(holder)[key], rest, value) });
}

const otherThan = (value: unknown): unknown =>
  typeof value === 'number' ? value + 1 : typeof value === 'string' ? `${value}x` : !value;

const hostsOf = (nodes: readonly TreeNode[]): TreeNode[] =>
  nodes.flatMap((node) => [...(node.kind === 'host' ? [node] : []), ...hostsOf(node.children)]);

/** Tries clicks, and where one string has changed also changes, until one leads to the state that the test set. */
async function triggerOf(subject: Subject, same: TreeNode[]): Promise<Outcome> {
  const { state = {}, next = state } = subject;
  const changesFrom = (other: Fields): string[] =>
    Object.keys({ ...other, ...next }).filter((key) => !Object.is(other[key], next[key]));
  const [key, other] = changesFrom(state);
  const value = key !== undefined && other === undefined ? next[key] : undefined;
  const handlers = key === undefined ? [] : typeof value === 'string' ? ['onChange', 'onClick'] : ['onClick'];
  const triggers = handlers.flatMap((handler) =>
    hostsOf(same).flatMap(({ props }, at) =>
      props[handler]
        ? { at, handler, mock: handler === 'onChange' ? { target: { name: props.name, value } } : {} }
        : [],
    ),
  );
  let milliseconds = 0;
  for (const trigger of triggers.slice(0, mostEvents)) {
    const { result, milliseconds: more } = await subjects.renderWith(subject, state, trigger);
    milliseconds += more;
    if (result && changesFrom(result.state).length === 0)
      return { milliseconds, result: { same, changed: [], triggers: [{ at: trigger.at, handler: trigger.handler }] } };
  }
  return { milliseconds };
}

/** Tries a click and a change on each element, with a spy in place of a handler among the props. */
async function triggersOfHandler(subject: Subject, same: TreeNode[]): Promise<Outcome> {
  const [key = ''] = subjects.pathOf(subject.inquiry);
  const tries = hostsOf(same).flatMap(({ props }, at) => {
    const mock = props.type === 'radio' || props.type === 'checkbox' ? {} : { target: { value: 'tried' } };
    return [
      { at, handler: 'onClick', mock: {} },
      { at, handler: 'onChange', mock },
    ].filter(({ handler }) => props[handler]);
  });
  const triggers: Trigger[] = [];
  let milliseconds = 0;
  for (const { mock, ...trigger } of tries.slice(0, mostEvents)) {
    const calls: unknown[][] = [];
    const props = { ...subject.props, [key]: (...args: unknown[]) => void calls.push(args) };
    milliseconds += (await subjects.renderWith(subject, props, { ...trigger, mock })).milliseconds;
    const args = calls[0]?.map((value) => (Object(value) === value ? { is: 'object' } : value) as PropValue);
    if (calls.length === 1) triggers.push({ ...trigger, args });
  }
  return { milliseconds, result: { same, changed: [], triggers } };
}

/** What some nodes put in the DOM, which is all that a neighbour is compared by. */
const domOf = (nodes: readonly TreeNode[]): TreeNode[] =>
  nodes.flatMap((node) =>
    node.kind === 'component' || node.kind === 'portal'
      ? domOf(node.children)
      : { ...node, children: domOf(node.children) },
  );

/** Renders with another value, and where that shows, with each of the value's neighbours. */
async function withOtherValues(subject: Subject, same: TreeNode[], { sources }: Home): Promise<Outcome> {
  const { state, props, inquiry, value, type } = subject;
  const [fields, path] = [state ?? props, subjects.pathOf(inquiry)];
  const first = await subjects.renderWith(subject, withValue(fields, path, otherThan(value)));
  let { milliseconds } = first;
  if (!first.result) return { milliseconds };
  const [above, key = ''] = [path.slice(0, -1), path.at(-1)];
  const holder = Object(above.reduce<unknown>((outer, name) => Object(outer)[name], fields)) as Fields;
  const shows = log.digest(domOf(same)) !== log.digest(domOf(first.result.roots));
  const neighbours = new Map<string, TreeNode[]>();
  for (const change of shows ? neighboursOf(holder, key, type, sources) : []) {
    const changed = Object.entries(change).reduce<unknown>(
      (all, [name, other]) => withValue(all, [...above, name], other),
      fields,
    );
    // A value that makes it throw is told from the right one by any test.
    const { result, milliseconds: more } = await subjects.renderWith(subject, changed);
    milliseconds += more;
    if (result) neighbours.set(log.digest(domOf(result.roots)), domOf(result.roots));
  }
  const variation = { value: value as Variation['value'], same, changed: first.result.roots };
  return { milliseconds, result: { ...variation, neighbours: [...neighbours.values()] } };
}

async function vary(given: Subject, home: Home): Promise<Outcome> {
  const { wrapper, state, props, inquiry } = given;
  let subject = given;
  let own = await subjects.renderWith(subject, state ?? props);
  for await (const surroundings of own.result || !('dive' in wrapper) ? [] : mounting.fallbacksFor(home, wrapper)) {
    own = await subjects.renderWith((subject = { ...given, surroundings }), state ?? props);
    if (own.result) break;
  }
  if (!own.result) return { milliseconds: own.milliseconds };
  const search =
    inquiry === 'setState' ? triggerOf : inquiry.startsWith('handler:') ? triggersOfHandler : withOtherValues;
  const { result, milliseconds } = await search(subject, own.result.roots, home);
  return { result, milliseconds: own.milliseconds + milliseconds };
}

export = vary;
