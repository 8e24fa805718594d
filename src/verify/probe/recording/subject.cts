// Keeps a component as a test met it, and renders it again by itself.
import type { Inquiry, TreeNode, Trigger } from '../../../model/tree.js';
import contained = require('./contained.cjs');
import mounting = require('./mounting.cjs');
import observer = require('./observe.cjs');

type Fields = Record<string, unknown>;
type Seen = typeof observer.unknown;
type Surroundings = ReturnType<typeof mounting.surroundingsOf>;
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

/** The way to a value among the props or in the state. */
function pathOf(inquiry: Inquiry): string[] {
  const rest = inquiry.slice(inquiry.indexOf(':') + 1);
  return inquiry.startsWith('part:') ? rest.split('/') : [rest];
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
  const [, position, rest] = /^(\d+)@(.*)/.exec(inquiry) ?? [];
  if (rest)
    return subjectOf(wrapper, { ...seen, nodes: seen.nodes.slice(Number(position)).slice(0, 1) }, rest as Inquiry);
  const origin = seen.nodes.length === 1 ? seen.tree.origins[seen.nodes[0] ?? 0] : undefined;
  const isOfState = inquiry.startsWith('state') || inquiry === 'setState';
  const instance = isOfState ? instanceOf(wrapper) : undefined;
  const [type, props] = isOfState ? [instance?.constructor, instance?.props] : [origin?.type, origin?.props];
  const state = instance && { ...instance.state };
  const value = pathOf(inquiry).reduce<unknown>((holder, key) => Object(holder)[key], state ?? props);
  const fits = inquiry.startsWith('handler:') ? typeof value === 'function' : Object(value) !== value;
  if (!type || typeof type === 'string' || !props || !fits) return undefined;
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

/** An event for the element at a position among those of a tree. */
type Tried = Trigger & { readonly mock: object };

interface Rendering {
  readonly roots: TreeNode[];
  readonly state: Fields;
}

/** Renders a subject with these props or this state, and then lets an event happen. */
async function renderWith(subject: Subject, fields: unknown, trigger?: Tried): Promise<Timed<Rendering>> {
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
    const field = (hosts[trigger?.at ?? -1] as { instance?: Fields } | undefined)?.instance;
    // A real click turns a box before its handler reads it.
    if (trigger?.handler === 'onChange' && (field?.type === 'checkbox' || field?.type === 'radio'))
      field.checked = field.type === 'radio' || !field.checked;
    if (trigger) simulateEvent(hosts[trigger.at], trigger.handler.slice(2).toLowerCase(), trigger.mock);
    reached = { ...instance?.state };
    return unmount;
  });
  const fits = !trouble && tree.nodes.length <= mostNodes;
  return { milliseconds, result: fits ? { roots: tree.roots, state: reached } : undefined };
}

export = { subjectOf, stateOf, methodsOf, pathOf, renderWith };
