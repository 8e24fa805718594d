// Renders a component again by itself: to see how a prop or a key of its state shows, or which event leads to a state.
import type { Inquiry, TreeNode, Variation } from '../../model/tree.js';
import contained = require('./contained.cjs');
import mounting = require('./mounting.cjs');
import observer = require('./observe.cjs');

type Fields = Record<string, unknown>;
type Seen = typeof observer.unknown;
type Surroundings = ReturnType<typeof mounting.surroundingsOf>;
type Home = Parameters<typeof mounting.fallbacksFor>[0];
type Wrapper = Parameters<typeof observer.addRendered>[3];

interface Instance {
  readonly constructor: unknown;
  readonly props: Fields;
  readonly state?: Fields | null;
  setState(state: Fields): void;
}

/** A component as a test met it, with all that it takes to render it again. */
interface Subject {
  readonly wrapper: Wrapper;
  readonly type: unknown;
  readonly props: Fields;
  readonly state?: Fields;
  readonly surroundings: Surroundings;
  readonly inquiry: Inquiry;
  readonly value: unknown;
  /** Of a `setState`: the state after it. */
  next?: Fields;
}

interface Timed<Result> {
  readonly result?: Result;
  readonly milliseconds: number;
}

const mostNodes = 600;

const mostEvents = 12;

/** The way to a value among the props or in the state. */
function pathOf(inquiry: Inquiry): string[] {
  const rest = inquiry.slice(inquiry.indexOf(':') + 1);
  return inquiry.startsWith('part:') ? rest.split('/') : [rest];
}

/** A copy of an object or an array, with another value at the end of a path. */
function withValue(holder: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = Array.isArray(holder) ? [...holder] : { ...Object(holder) };
  return Object.assign(copy, { [key]: withValue(Object(holder)[key], rest, value) });
}

/** The contexts above a mounted node. A node of a shallow tree has none. */
function surroundingsOf({ tree, nodes: [at = 0] }: Seen): Surroundings {
  const mounted = tree.shallow ? [] : (tree.origins as (Fields | undefined)[]);
  // A component that renders nothing has no instance below it, and then the nearest one before it has to do.
  const held = [...mounted.slice(at), ...mounted.slice(0, at).reverse()].find((origin) => origin?.instance);
  return mounting.surroundingsOf(Object(held?.instance));
}

/** The instance of a wrapper that holds one class component. Under `shallow` only the root has one. */
function instanceOf(wrapper: Wrapper): Instance | undefined {
  try {
    const instance = (wrapper as unknown as { instance(): Instance | null }).instance();
    return instance && 'setState' in instance ? instance : undefined;
  } catch {
    return undefined;
  }
}

const stateOf = (wrapper: Wrapper): Fields => ({ ...instanceOf(wrapper)?.state });

/** Undefined where the wrapper holds no one component, or the value is an object, of which no DOM shows all. */
function subjectOf(wrapper: Wrapper, seen: Seen, inquiry: Inquiry): Subject | undefined {
  const origin = seen.nodes.length === 1 ? seen.tree.origins[seen.nodes[0] ?? 0] : undefined;
  const isOfState = inquiry.startsWith('state') || inquiry === 'setState';
  const instance = isOfState ? instanceOf(wrapper) : undefined;
  const [type, props] = isOfState ? [instance?.constructor, instance?.props] : [origin?.type, origin?.props];
  const state = instance && { ...instance.state };
  const value = pathOf(inquiry).reduce<unknown>((holder, key) => Object(holder)[key], state ?? props);
  if (!type || typeof type === 'string' || !props || Object(value) === value) return undefined;
  return { wrapper: wrapper.root(), type, props, state, inquiry, value, surroundings: surroundingsOf(seen) };
}

/** The `id` of each of an instance's methods that is a prop somewhere in the tree. */
function methodsOf(wrapper: Wrapper, { tree }: Seen): Record<string, number> | undefined {
  const own = Object.entries(Object.getOwnPropertyDescriptors(instanceOf(wrapper) ?? {}));
  const methods = own.flatMap(([name, { value }]) =>
    tree.functions.has(value) ? [[name, tree.functions.get(value)]] : [],
  );
  return methods.length > 0 ? Object.fromEntries(methods) : undefined;
}

const otherThan = (value: unknown): unknown =>
  typeof value === 'number' ? value + 1 : typeof value === 'string' ? `${value}x` : !value;

/** An event for the element at a position among those of a tree. */
type Trigger = NonNullable<Variation['trigger']> & { readonly mock: object };

interface Rendering {
  readonly roots: TreeNode[];
  readonly state: Fields;
}

/** Renders a subject with these props or this state, and then lets an event happen. */
async function renderWith(subject: Subject, fields: unknown, trigger?: Trigger): Promise<Timed<Rendering>> {
  const { wrapper, type, props, state, surroundings } = subject;
  const tree = observer.newTree();
  let reached: Fields = {};
  const { trouble, milliseconds } = await contained(() => {
    const { rendered, simulateEvent, unmount } = mounting.mount({
      ...surroundings,
      wrapper,
      elementsOf: (adapter) => [adapter.createElement(type, state ? props : (fields as Fields))],
    });
    const instance = state && ([rendered()].flat()[0] as { instance: Instance }).instance;
    instance?.setState(fields as Fields);
    observer.addRendered(tree, tree.roots, rendered(), wrapper);
    const hosts = tree.origins.filter((_, at) => tree.nodes[at]?.kind === 'host');
    if (trigger) simulateEvent(hosts[trigger.at], trigger.handler.slice(2).toLowerCase(), trigger.mock);
    reached = { ...instance?.state };
    return unmount;
  });
  const fits = !trouble && tree.nodes.length <= mostNodes;
  return { milliseconds, result: fits ? { roots: tree.roots, state: reached } : undefined };
}

const hostsOf = (nodes: readonly TreeNode[]): TreeNode[] =>
  nodes.flatMap((node) => [...(node.kind === 'host' ? [node] : []), ...hostsOf(node.children)]);

/** Tries clicks, and where one string has changed also changes, until one leads to the state that the test set. */
async function triggerOf(subject: Subject, same: TreeNode[]): Promise<Timed<Variation>> {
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
    const { result, milliseconds: more } = await renderWith(subject, state, trigger);
    milliseconds += more;
    if (result && changesFrom(result.state).length === 0)
      return { milliseconds, result: { same, changed: [], trigger: { at: trigger.at, handler: trigger.handler } } };
  }
  return { milliseconds };
}

async function withOtherValue(subject: Subject, same: TreeNode[]): Promise<Timed<Variation>> {
  const { state, props, inquiry, value } = subject;
  const { result, milliseconds } = await renderWith(
    subject,
    withValue(state ?? props, pathOf(inquiry), otherThan(value)),
  );
  return { milliseconds, result: result && { value: value as Variation['value'], same, changed: result.roots } };
}

async function vary(given: Subject, home: Home): Promise<Timed<Variation>> {
  const { wrapper, state, props, inquiry } = given;
  let subject = given;
  let own = await renderWith(subject, state ?? props);
  for await (const surroundings of own.result || !('dive' in wrapper) ? [] : mounting.fallbacksFor(home, wrapper)) {
    own = await renderWith((subject = { ...given, surroundings }), state ?? props);
    if (own.result) break;
  }
  if (!own.result) return { milliseconds: own.milliseconds };
  const { result, milliseconds } = await (inquiry === 'setState' ? triggerOf : withOtherValue)(
    subject,
    own.result.roots,
  );
  return { result, milliseconds: own.milliseconds + milliseconds };
}

export = { subjectOf, stateOf, methodsOf, vary };
