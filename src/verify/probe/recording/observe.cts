import type { PropValue, TreeNode } from '../../../model/tree.js';
import styledClasses = require('./style-sheets.cjs');

/** A node of the tree that Enzyme's adapters build. */
interface AdapterNode {
  readonly nodeType?: string;
  readonly type?: unknown;
  readonly key?: string | null;
  readonly props?: Record<string, unknown> | null;
  readonly rendered?: unknown;
}

interface Wrapper {
  getNodesInternal(): unknown[];
  root(): Wrapper;
  wrap(node: AdapterNode): { name(): string | null };
}

interface MarkupNode {
  readonly type: string;
  readonly name?: string;
  readonly data?: string;
  readonly attribs?: Record<string, string>;
  readonly children?: readonly MarkupNode[];
  readonly parent?: MarkupNode | null;
  readonly prev?: MarkupNode | null;
  readonly next?: MarkupNode | null;
}

interface Cheerio extends ArrayLike<MarkupNode> {
  readonly prevObject?: Cheerio;
}

/** A tree in the making, whose nodes are numbered in document order. */
interface Tree {
  readonly roots: TreeNode[];
  readonly nodes: TreeNode[];
  /** What each node was made from. */
  readonly origins: (AdapterNode | undefined)[];
  /** The number of each function among its props. */
  readonly functions: Map<unknown, number>;
  /** The classes that the document has style sheets for. */
  styled?: ReadonlySet<string>;
  /** Of a shallow tree: its root wrapper, and what that held. */
  readonly shallow?: { readonly wrapper: Wrapper; readonly output: readonly unknown[] };
}

interface Seen {
  readonly tree: Tree;
  readonly nodes: readonly number[];
  readonly partial?: boolean;
}

const fragment = Symbol.for('react.fragment');
const unseen: TreeNode = { kind: 'unseen', name: '', props: {}, children: [] };
const displayNames = new Map<unknown, string>();
const typesByName = new Map<string, Map<unknown, number>>();
/** Where each node that has been seen stands. A wrapper keeps the nodes of the render that it was found in. */
const places = new WeakMap<object, Seen>();

const newTree = (functions: Tree['functions'] = new Map()): Tree => ({ roots: [], nodes: [], origins: [], functions });

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isText = (value: unknown): value is string | number => typeof value === 'number' || typeof value === 'string';

/** The handlers in a plain object, such as `{ label, onClick }`. No getter is run. */
function handlersIn(tree: Tree, value: unknown): Record<string, PropValue> | undefined {
  const isPlain = isObject(value) && Object.getPrototypeOf(value)?.constructor?.name === 'Object';
  const handlers = (isPlain ? Object.keys(value) : [])
    .filter((name) => /^on[A-Z]/.test(name))
    .map((name) => [name, Object.getOwnPropertyDescriptor(value, name)?.value] as const)
    .filter(([, handler]) => typeof handler === 'function');
  return handlers.length > 0
    ? Object.fromEntries(handlers.map(([name, handler]) => [name, propValue(tree, handler)]))
    : undefined;
}

function propValue(tree: Tree, value: unknown): PropValue {
  const { functions } = tree;
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (typeof value === 'function') {
    if (!functions.has(value)) functions.set(value, functions.size);
    const isSpy = '_isMockFunction' in value || 'isSinonProxy' in value || undefined;
    return { is: 'function', isSpy, id: functions.get(value), arity: value.length };
  }
  if (isObject(value) && '$$typeof' in value && 'props' in value) return { is: 'element' };
  return { is: 'object', handlers: handlersIn(tree, value) };
}

function propsOf(tree: Tree, { props }: AdapterNode): Record<string, PropValue> {
  const kept = Object.entries(props ?? {}).filter(
    ([name, value]) => value !== undefined && !(name === 'children' && isObject(value)),
  );
  return Object.fromEntries(kept.map(([name, value]) => [name, propValue(tree, value)]));
}

/** The component that each stub stands for. */
const originals = new WeakMap<object, unknown>();

/** The same for a stub and its component, and for a `memo` and the function that `mount` shows in its place. */
function withoutMemo(type: unknown): unknown {
  if (originals.has(Object(type))) return withoutMemo(originals.get(Object(type)));
  const { $$typeof, type: inner } = Object(type) as { $$typeof?: symbol; type?: unknown };
  return $$typeof === Symbol.for('react.memo') ? withoutMemo(inner) : type;
}

function namesakeOf(given: unknown, name: string): number {
  const type = withoutMemo(given);
  const types = typesByName.get(name) ?? new Map<unknown, number>();
  typesByName.set(name, types);
  if (!types.has(type)) types.set(type, types.size);
  return types.get(type) ?? 0;
}

function headOf(tree: Tree, node: AdapterNode, wrapper: Wrapper): Omit<TreeNode, 'children'> {
  const { type } = node;
  const keyed = typeof node.key === 'string' && { hasKey: true };
  if (node.nodeType === 'portal') return { kind: 'portal', name: 'Portal', props: {} };
  if (typeof type === 'string') {
    const names = typeof node.props?.className === 'string' ? node.props.className.split(/\s+/) : [];
    const styled = names.filter((name) => (tree.styled ??= styledClasses()).has(name));
    return { kind: 'host', name: type, props: propsOf(tree, node), ...keyed, ...(styled.length > 0 && { styled }) };
  }
  if (!displayNames.has(type)) displayNames.set(type, wrapper.wrap(node).name() ?? '');
  const head = { kind: 'component', name: displayNames.get(type) ?? '', props: propsOf(tree, node), ...keyed } as const;
  const namesake = namesakeOf(type, head.name);
  const isClass = (type as { prototype?: { isReactComponent?: object } } | undefined)?.prototype?.isReactComponent;
  const defaults = Object.entries((type as { defaultProps?: object } | undefined)?.defaultProps ?? {})
    .filter(([name, value]) => value !== undefined && Object.is(node.props?.[name], value))
    .map(([name]) => name);
  const contextKeys = Object.keys((type as { contextTypes?: object } | undefined)?.contextTypes ?? {});
  return {
    ...head,
    ...(namesake > 0 && { namesake }),
    ...(isClass && { isClass: true }),
    ...((type as { $$typeof?: symbol } | undefined)?.$$typeof === Symbol.for('react.forward_ref') && {
      takesRef: true,
    }),
    ...(defaults.length > 0 && { defaults }),
    ...(Object.keys(node.props ?? {}).length === defaults.length && { isBare: true }),
    ...(isObject(node.props?.children) && { hasContent: true }),
    ...(contextKeys.length > 0 && { contextKeys }),
  };
}

function add(tree: Tree, siblings: TreeNode[], head: Omit<TreeNode, 'children'>, origin?: object): TreeNode[] {
  const children: TreeNode[] = [];
  const node = { ...head, children };
  if (origin) places.set(origin, { tree, nodes: [tree.nodes.length] });
  tree.nodes.push(node);
  tree.origins.push(origin);
  siblings.push(node);
  return children;
}

function addRendered(tree: Tree, siblings: TreeNode[], rendered: unknown, wrapper: Wrapper): void {
  if (Array.isArray(rendered)) for (const item of rendered) addRendered(tree, siblings, item, wrapper);
  else if (isText(rendered) && rendered !== '') add(tree, siblings, { kind: 'text', name: `${rendered}`, props: {} });
  else if (isObject(rendered)) {
    const node: AdapterNode = rendered;
    if (node.nodeType === undefined) add(tree, siblings, unseen, node);
    else if (node.type !== fragment) {
      addRendered(tree, add(tree, siblings, headOf(tree, node, wrapper), node), node.rendered, wrapper);
    } else {
      const first = siblings.length;
      addRendered(tree, siblings, node.rendered, wrapper);
      places.set(node, { tree, nodes: siblings.slice(first).map((child) => tree.nodes.lastIndexOf(child)) });
    }
  }
}

function treeOf(roots: readonly unknown[], wrapper: Wrapper): Tree {
  const known = isObject(roots[0]) ? places.get(roots[0]) : undefined;
  if (known) return known.tree;
  const tree = { ...newTree(), shallow: 'dive' in wrapper ? { wrapper: wrapper.root(), output: roots } : undefined };
  addRendered(tree, tree.roots, roots, wrapper);
  return tree;
}

/** What Enzyme keeps on a wrapper under a private symbol. */
function privateOf(wrapper: object, name: string): unknown {
  const key = Object.getOwnPropertySymbols(wrapper).find(({ description }) => description === `enzyme.__${name}__`);
  return key && Reflect.get(wrapper, key);
}

/** The root's nodes as they were when this wrapper was made. */
function rootNodesOf(wrapper: Wrapper): unknown[] {
  const kept = wrapper.root() === wrapper ? undefined : (privateOf(wrapper, 'rootNodes') as unknown[] | undefined);
  return kept ?? wrapper.root().getNodesInternal();
}

function observeWrapper(wrapper: Wrapper): Seen {
  const held = wrapper.getNodesInternal();
  const objects = held.filter(isObject);
  const around = wrapper.root() === wrapper ? held : rootNodesOf(wrapper);
  let tree = (objects[0] && places.get(objects[0])?.tree) ?? treeOf(around, wrapper);
  if (objects.some((node) => places.get(node)?.tree !== tree)) {
    // The nodes come from a render that no site has seen, so what stood around them is unknown.
    tree = newTree();
    addRendered(tree, tree.roots, held, wrapper);
    add(tree, tree.roots, unseen);
  }
  const nodes: number[] = [];
  for (const node of held) {
    if (isObject(node)) nodes.push(...(places.get(node)?.nodes ?? []));
    else if (isText(node)) {
      const after = nodes.at(-1) ?? -1;
      const at = tree.nodes.findIndex(({ kind, name }, at) => at > after && kind === 'text' && name === `${node}`);
      if (at >= 0) nodes.push(at);
    }
  }
  return { tree, nodes };
}

const propNames: Readonly<Record<string, string>> = { class: 'className', for: 'htmlFor' };

function addMarkup(tree: Tree, siblings: TreeNode[], node: MarkupNode): void {
  if (node.type === 'text') add(tree, siblings, { kind: 'text', name: node.data ?? '', props: {} }, node);
  else if (node.type === 'root') for (const child of node.children ?? []) addMarkup(tree, siblings, child);
  else if (node.attribs) {
    const props = Object.entries(node.attribs).map(([name, value]) => [propNames[name] ?? name, value] as const);
    const head = { kind: 'host', name: node.name ?? '', props: Object.fromEntries(props) } as const;
    const children = add(tree, siblings, head, node);
    for (const child of node.children ?? []) addMarkup(tree, children, child);
  }
}

function observeMarkup(selection: Cheerio): Seen {
  let source: Cheerio | undefined = selection;
  while (source && source.length === 0) source = source.prevObject;
  let top = source?.[0];
  while (top?.parent ?? top?.prev) top = top.parent ?? top.prev ?? undefined;
  const tree = newTree();
  for (let node = top; node; node = node.next ?? undefined) addMarkup(tree, tree.roots, node);
  const nodes = Array.from(selection).flatMap((node) =>
    node.type === 'root' ? tree.roots.map((root) => tree.nodes.indexOf(root)) : (places.get(node)?.nodes ?? []),
  );
  return { tree, nodes };
}

/** Stands for a wrapper that could not be read: it may hold anything. */
const unknown: Seen = { tree: { ...newTree(), roots: [unseen], nodes: [unseen] }, nodes: [], partial: true };

/** What a shallow, mounted or static wrapper holds; undefined for any other value. */
function observe(value: unknown): Seen | undefined {
  if (!isObject(value)) return undefined;
  try {
    if ('getNodesInternal' in value) return observeWrapper(value as Wrapper);
    return 'cheerio' in value && 'length' in value ? observeMarkup(value as unknown as Cheerio) : undefined;
  } catch {
    return unknown;
  }
}

export = { observe, unknown, privateOf, newTree, addRendered, namesakeOf, originals, withoutMemo };
