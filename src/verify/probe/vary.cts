// Finds out how a prop or a key of the state shows: by rendering the component with that value, and with another.
import type { Inquiry, TreeNode, Variation } from '../../model/tree.js';
import contained = require('./contained.cjs');
import mounting = require('./mounting.cjs');
import observer = require('./observe.cjs');

type Fields = Record<string, unknown>;
type Seen = typeof observer.unknown;
type Around = NonNullable<ReturnType<typeof mounting.routerFor>>;
type Wrapper = Parameters<typeof observer.addRendered>[3];

interface Instance {
  readonly constructor: unknown;
  readonly props: Fields;
  readonly state?: Fields | null;
  setState(state: Fields): void;
}

interface Fiber {
  readonly return: Fiber | null;
  readonly type?: { readonly $$typeof?: symbol } | null;
  readonly memoizedProps?: Fields;
  readonly stateNode?: Fields | null;
}

/** A component as a test met it, with all that it takes to render it again. */
interface Subject {
  readonly wrapper: Wrapper;
  readonly type: unknown;
  readonly props: Fields;
  readonly state?: Fields;
  readonly around: readonly Around[];
  readonly legacyContext?: object;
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
function contextsOf({ tree, nodes: [at = 0] }: Seen): Pick<Subject, 'around' | 'legacyContext'> {
  const held = tree.origins.slice(at).find((origin) => origin && 'instance' in origin && origin.instance);
  const instance: Fields = Object(tree.shallow ? undefined : (held as Fields | undefined)?.instance);
  const link = Object.keys(instance).find((key) => /^_+react(?:Internal|Fiber)/.test(key) && key !== '_reactInternalInstance');
  const around: Around[] = [];
  let legacyContext: object | undefined;
  for (let fiber = instance[link ?? ''] as Fiber | null | undefined; fiber; fiber = fiber.return) {
    if (fiber.type?.$$typeof === Symbol.for('react.provider')) around.push([fiber.type, { value: fiber.memoizedProps?.value }]);
    legacyContext ??= fiber.stateNode?.__reactInternalMemoizedMergedChildContext as object | undefined;
  }
  return { around, legacyContext };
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
  const [type, props] = inquiry.startsWith('state') ? [instance?.constructor, instance?.props] : [origin?.type, origin?.props];
  const state = instance && { ...instance.state };
  const value = (state ?? props)?.[keyOf(inquiry)];
  if (!type || typeof type === 'string' || !props || Object(value) === value) return undefined;
  return { wrapper: wrapper.root(), type, props, state, inquiry, value, ...contextsOf(seen) };
}

/** The `id` of each of an instance's methods that is a prop somewhere in the tree. */
function methodsOf(wrapper: Wrapper, { tree }: Seen): Record<string, number> | undefined {
  const own = Object.entries(Object.getOwnPropertyDescriptors(instanceOf(wrapper) ?? {}));
  const methods = own.flatMap(([name, { value }]) => (tree.functions.has(value) ? [[name, tree.functions.get(value)]] : []));
  return methods.length > 0 ? Object.fromEntries(methods) : undefined;
}

const otherThan = (value: unknown): unknown =>
  typeof value === 'number' ? value + 1 : typeof value === 'string' ? `${value}x` : !value;

async function renderWith(subject: Subject, value: unknown, router?: Around): Promise<Timed<TreeNode[]>> {
  const { wrapper, type, props, state, around, legacyContext } = subject;
  const change = { [keyOf(subject.inquiry)]: value };
  const tree = observer.newTree();
  const { trouble, milliseconds } = await contained(() => {
    const { rendered, unmount } = mounting.mount({
      ...{ wrapper, legacyContext, around: router ? [router] : around },
      elementsOf: (adapter) => [adapter.createElement(type, state ? props : { ...props, ...change })],
    });
    if (state) ([rendered()].flat()[0] as { instance: Instance }).instance.setState({ ...state, ...change });
    observer.addRendered(tree, tree.roots, rendered(), wrapper);
    return unmount;
  });
  return { milliseconds, result: trouble || tree.nodes.length > mostNodes ? undefined : tree.roots };
}

async function vary(subject: Subject, file: string): Promise<Timed<Variation>> {
  const { value, around } = subject;
  const plain = await renderWith(subject, value);
  const router = plain.result || around.length > 0 ? undefined : mounting.routerFor(file);
  const { result: same, milliseconds } = router ? await renderWith(subject, value, router) : plain;
  if (!same) return { milliseconds };
  const { result: changed, milliseconds: more } = await renderWith(subject, otherThan(value), router);
  return { milliseconds: milliseconds + more, result: changed && { value: value as Variation['value'], same, changed } };
}

export = { subjectOf, methodsOf, vary };
