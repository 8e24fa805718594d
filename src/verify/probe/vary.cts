// Finds out how a prop or a key of the state shows: by rendering the component with that value, and with another.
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
}

interface Timed<Result> {
  readonly result?: Result;
  readonly milliseconds: number;
}

const mostNodes = 600;

const keyOf = (inquiry: Inquiry): string => inquiry.slice(inquiry.indexOf(':') + 1);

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

/** Undefined where the wrapper holds no one component, or the value is an object, of which no DOM shows all. */
function subjectOf(wrapper: Wrapper, seen: Seen, inquiry: Inquiry): Subject | undefined {
  const origin = seen.nodes.length === 1 ? seen.tree.origins[seen.nodes[0] ?? 0] : undefined;
  const instance = inquiry.startsWith('state') ? instanceOf(wrapper) : undefined;
  const [type, props] = inquiry.startsWith('state')
    ? [instance?.constructor, instance?.props]
    : [origin?.type, origin?.props];
  const state = instance && { ...instance.state };
  const value = (state ?? props)?.[keyOf(inquiry)];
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

async function renderWith(subject: Subject, value: unknown, surroundings: Surroundings): Promise<Timed<TreeNode[]>> {
  const { wrapper, type, props, state } = subject;
  const change = { [keyOf(subject.inquiry)]: value };
  const tree = observer.newTree();
  const { trouble, milliseconds } = await contained(() => {
    const { rendered, unmount } = mounting.mount({
      ...surroundings,
      wrapper,
      elementsOf: (adapter) => [adapter.createElement(type, state ? props : { ...props, ...change })],
    });
    if (state) ([rendered()].flat()[0] as { instance: Instance }).instance.setState({ ...state, ...change });
    observer.addRendered(tree, tree.roots, rendered(), wrapper);
    return unmount;
  });
  return { milliseconds, result: trouble || tree.nodes.length > mostNodes ? undefined : tree.roots };
}

async function vary(subject: Subject, home: Home): Promise<Timed<Variation>> {
  const { value, wrapper } = subject;
  let { surroundings } = subject;
  let own = await renderWith(subject, value, surroundings);
  for await (const other of own.result || !('dive' in wrapper) ? [] : mounting.fallbacksFor(home, wrapper)) {
    own = await renderWith(subject, value, (surroundings = other));
    if (own.result) break;
  }
  const { result: same, milliseconds } = own;
  if (!same) return { milliseconds };
  const { result: changed, milliseconds: more } = await renderWith(subject, otherThan(value), surroundings);
  return {
    milliseconds: milliseconds + more,
    result: changed && { value: value as Variation['value'], same, changed },
  };
}

export = { subjectOf, methodsOf, vary };
