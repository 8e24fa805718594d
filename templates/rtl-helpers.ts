// Test helpers written by enzyme-to-rtl, format 3. The file is yours: edit it, and delete it once no test imports it.
//
// They serve tests that look at components rather than at the DOM. Each `render…` function returns what Testing
// Library's `render` does, and a tree of nodes besides. Only React's public API is used: a `Probe` component goes around
// each element, and a node is a view of a probe. The functions for tests start at `renderComponent`.
/* eslint-disable */
import * as React from 'react';
import * as ReactDOM from 'react-dom';
import { act, render } from '@testing-library/react';

type RenderOptions = import('@testing-library/react').RenderOptions;
type RenderResult = import('@testing-library/react').RenderResult;

/** Only a test knows the types of the props, instances and elements that it reads. */
type Any = any;

/** An element, a component or a text of a rendered tree. It is live: it always shows the latest render. */
export interface TreeNode {
  /** The tag or the component; null for a text, and for a component's empty output. */
  readonly type: Any;
  readonly name: string | null;
  readonly key: string | null;
  readonly props: Any;
  readonly children: TreeNode[];
  readonly parent: TreeNode | null;
  /** Those above it, nearest first. */
  readonly ancestors: TreeNode[];
  /** The node and all below it, in document order. */
  readonly subtree: TreeNode[];
  /** The first DOM element that it renders. */
  readonly element: Any;
  /** A class component's instance, or a tag's DOM element. */
  readonly instance: Any;
  /** The React element or the text that it was made from. */
  readonly jsx: Any;
}

export interface TreeOptions extends Omit<RenderOptions, 'queries'> {
  /** Legacy context, for `contextTypes`. */
  context?: object;
  /** Skips the root's `componentDidMount` and `componentDidUpdate`. */
  disableLifecycleMethods?: boolean;
  /** The tree stays as the component first rendered it, whatever state its effects set. */
  firstRenderOnly?: boolean;
  /** Props for the `wrapper`. */
  wrapperProps?: object;
}

export type TreeResult = RenderResult & {
  /** The component that was rendered, and what it returned. */
  root: TreeNode;
  output: TreeNode;
  instance: Any;
  /** Renders again, with these props merged into the present ones. */
  rerenderWith(props: object, context?: object): void;
};

export type Target = TreeNode | Element | ChildNode | null | undefined;

export interface ComponentQuery {
  /** Props that it must have. Objects may have more keys than those given. */
  props?: object;
  className?: string;
  where?: (node: TreeNode) => unknown;
  /** Where to look: in these nodes and below them, only below them, among their children, or among the nodes alone. */
  within?: Target | Target[];
  inside?: Target | Target[];
  childOf?: Target | Target[];
  among?: Target | Target[];
}

type Fields = Record<string, unknown>;
type Method = (...args: unknown[]) => unknown;

/** A tag, a component, or one of React's own types. Each has only some of these fields. */
type Type = Method & { type: Type; render: Type; compare?: unknown; displayName?: string; defaultProps?: Fields };

/** A React element, or a portal. */
interface Jsx {
  type: Type;
  props: Fields;
  key: string | null;
  ref?: unknown;
  children?: unknown;
}

interface Tree extends TreeOptions {
  /** How far the probes go: around the root alone, around all that it returns, or around everything. */
  depth: 'root' | 'shallow' | 'deep';
  /** The context providers that a test has dived through. */
  providers: Jsx[];
  root: Probe;
  /** The lifecycle method that React calls next on the root. */
  due?: string;
  isUnmounted?: boolean;
  isDiscarded?: boolean;
}

/** A text, or a component's empty output. */
interface Leaf {
  jsx: unknown;
  parent?: Probe;
}

const major = parseInt(React.version, 10);
const Parent = React.createContext<unknown>(null);
const roots = new Set<Probe>();
const nodesByElement = new WeakMap<object, TreeNode>();
const probesByNode = new WeakMap<object, () => Probe | Leaf>();
const viewsByNode = new WeakMap<object, unknown>();

const fieldsOf = (value: unknown): Fields => Object(value);
const create = (type: unknown, props: unknown, ...children: unknown[]): Jsx =>
  (React.createElement as Function)(type, props, ...children);
const clone = (jsx: Jsx, props: object, ...children: unknown[]): Jsx =>
  (React.cloneElement as Function)(jsx, props, ...children);
const is = (type: unknown, other: unknown): boolean => type === other;
const isA = (value: unknown, kind: string): boolean => fieldsOf(value).$$typeof === Symbol.for(`react.${kind}`);
const isJsxElement = (value: unknown): value is Jsx => React.isValidElement(value as object);
const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
const isText = (value: unknown): boolean => (typeof value === 'string' && value !== '') || typeof value === 'number';
const isList = (value: unknown): boolean => isObject(value) && Symbol.iterator in value;
const isTag = (type: unknown): boolean => typeof type === 'string';
const isClass = (type: unknown): boolean => Boolean(fieldsOf(fieldsOf(type).prototype).isReactComponent);
const isComponent = (type: unknown): boolean =>
  typeof type === 'function' || isA(type, 'memo') || isA(type, 'forward_ref');
const isContext = (type: unknown): boolean => ['provider', 'context', 'consumer'].some((kind) => isA(type, kind));
const has = (value: object, name: string): boolean => Object.prototype.hasOwnProperty.call(value, name);
const named = (type: object, value: string): Type => Object.defineProperty(type, 'name', { value }) as Type;
const withoutMemo = (type: Type): Type => (isA(type, 'memo') ? withoutMemo(type.type) : type);
const refOf = (jsx: Jsx): unknown =>
  major >= 19 ? jsx.props.ref : typeof jsx.ref === 'number' ? `${jsx.ref}` : jsx.ref;
const listOf = <Item>(items: unknown): Item[] => Array.from(items as Item[]);
const flatMap = <Item, Part>(items: Item[], map: (item: Item, index: number) => Part[]): Part[] =>
  ([] as Part[]).concat(...items.map(map));
const flatten = (children: unknown): unknown[] => (isList(children) ? flatMap(listOf(children), flatten) : [children]);

/** A function that works its result out once for each object. */
function cached<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => (results.has(key) ? results : results.set(key, compute(key))).get(key) as Result;
}

function nameOf(type: Type): string {
  if (isTag(type)) return String(type);
  if (typeof type === 'symbol') return String(type).replace(/^.*\.(\w)(\w*)\)$/, (_, a, b) => a.toUpperCase() + b);
  if (!type) return 'Portal';
  if (isA(type, 'provider') || (major >= 19 && isA(type, 'context'))) return 'ContextProvider';
  if (isContext(type)) return 'ContextConsumer';
  if (isA(type, 'lazy')) return 'lazy';
  if (type.displayName) return type.displayName;
  if (isA(type, 'memo')) return `Memo(${nameOf(type.type)})`;
  if (!isA(type, 'forward_ref')) return type.name || 'Component';
  return type.render.displayName || type.render.name ? `ForwardRef(${nameOf(type.render)})` : 'ForwardRef';
}

let isReading = false;

/** Reads a tree. From React 18 an update outside `act` waits; one more, inside `act`, takes it along. */
function read<Result>(work: () => Result): Result {
  if (isReading) return work();
  isReading = true;
  try {
    if (major >= 18 && roots.size > 0) act(() => roots.forEach((root) => root.forceUpdate()));
    return work();
  } finally {
    isReading = false;
  }
}

const flush = (): void => read(() => undefined);

/** Has React apply a class's update before a test that awaits it goes on, without the warning that asks for `act`. */
function flushUpdatesOf(instance: object): void {
  for (const name of ['setState', 'forceUpdate'].filter((method) => !has(instance, method))) {
    const value = (...args: unknown[]): void => {
      const warns = fieldsOf(globalThis).IS_REACT_ACT_ENVIRONMENT;
      fieldsOf(globalThis).IS_REACT_ACT_ENVIRONMENT = false;
      try {
        Object.getPrototypeOf(instance)[name].apply(instance, args);
      } finally {
        fieldsOf(globalThis).IS_REACT_ACT_ENVIRONMENT = warns;
      }
      Promise.resolve().then(flush);
    };
    Object.defineProperty(instance, name, { value, configurable: true, writable: true });
  }
}

let restoreConsole: (() => void) | undefined;

/** A stub may stand where HTML allows no such element. Until the next commit, React's warning of that is dropped. */
function allowAnyNesting(): void {
  if (restoreConsole) return;
  const { error } = console;
  const filtered = (...args: unknown[]): void => {
    if (!/validateDOMNesting|In HTML, |cannot contain a nested/.test(String(args[0]))) error.apply(console, args as []);
  };
  console.error = Object.assign(filtered, error);
  restoreConsole = () => {
    if (console.error === filtered) console.error = error;
    restoreConsole = undefined;
  };
  Promise.resolve().then(endAnyNesting);
}

const endAnyNesting = (): void => restoreConsole && restoreConsole();

/** Puts a probe around each element among these children. */
function probeAll(children: unknown, counter = { next: 0 }, index = 0): unknown {
  if (isList(children)) return listOf(children).map((child, at) => probeAll(child, counter, at));
  const position = counter.next++;
  if (!isJsxElement(children) && !isA(children, 'portal')) return isText(children) ? children : null;
  const { key } = children as Jsx;
  return create(Probe, { jsx: children, position, key: key === null ? `.${index}` : key });
}

const probed = (children: unknown): unknown[] =>
  children === undefined ? [] : ([] as unknown[]).concat(probeAll(children));

const probeOutput = (output: unknown): Jsx =>
  create(Probe, { jsx: create(React.Fragment, null, output), position: 0, isOutput: true });

/** A subclass under the same name, which adjusts each of its instances. */
function subclass(type: Type, adjust: (instance: Fields) => void): Type {
  const Base = type as unknown as new (...args: unknown[]) => {};
  const twin = class extends Base {
    constructor(...args: unknown[]) {
      super(...args);
      adjust(fieldsOf(this));
    }
  };
  return named(twin, type.name);
}

/** An instance's method as it would be without this file. A spy that is put on the prototype later counts. */
function methodOf(instance: Fields, type: Type, name: string): Method {
  const own = has(instance, name) && instance[name];
  return (...args) => (own || type.prototype[name]).apply(instance, args);
}

/** A component that behaves like this one, with probes in what it returns. */
const tracked: (type: Type) => Type = cached((type: Type): Type => {
  if (isClass(type)) {
    return subclass(type, (instance) => {
      const renderOwn = methodOf(instance, type, 'render');
      instance.render = () => probeOutput(renderOwn());
    });
  }
  const inner = isA(type, 'forward_ref') ? type.render : type;
  const call: Method = (props, second) => probeOutput(inner(props, second));
  let twin: unknown;
  if (isA(type, 'memo')) twin = (React.memo as Function)(tracked(type.type), type.compare);
  else if (isA(type, 'forward_ref')) twin = (React.forwardRef as Function)(named(call, ''));
  else twin = named(call, type.name);
  // React 19 ignores a function's default props, and `createElement` would not.
  const hasDefaults = major < 19 || isClass(withoutMemo(type));
  for (const name of ['contextTypes', 'displayName'].concat(hasDefaults ? 'defaultProps' : []))
    if (fieldsOf(type)[name]) fieldsOf(twin)[name] = fieldsOf(type)[name];
  return twin as Type;
});

/** The root of a shallow tree. A method that is skipped runs when a test calls it, but not when React does. */
const shallowClass = (type: Type, tree: Tree): Type =>
  subclass(tracked(type), (instance) => {
    // Its ref is not set if mounting throws.
    tree.root.instance = instance;
    for (const name of tree.disableLifecycleMethods ? ['componentDidMount', 'componentDidUpdate'] : []) {
      const own = methodOf(instance, type, name);
      if (instance[name])
        instance[name] = (...args: unknown[]) => (tree.due === name ? (tree.due = undefined) : own(...args));
    }
  });

/** Only a test that unmounts a component has prepared for that. A shallow one has no refs or children to let go of. */
function discard(instance: Fields, isShallow: boolean): void {
  const own = instance.componentWillUnmount as Method;
  instance.componentWillUnmount = () => {
    try {
      if (!isShallow) own.call(instance);
    } catch (_error) {
      // The test is over, and its mocks may be gone.
    }
  };
}

/** Stands around one React element, and keeps its place in the tree. */
class Probe extends React.Component<{ jsx: Jsx; tree?: Tree; position?: number; isOutput?: boolean }> {
  parent: Probe | undefined;
  tree: Tree;
  probes: Set<Probe>;
  node: TreeNode;
  jsx: Jsx;
  /** What stands for `jsx` in React's tree. */
  output?: Jsx;
  /** The component that is rendered in place of another. */
  twin?: [Type, Type];
  /** The element's own ref, and the one that is set in its place. */
  ref?: [unknown, (instance: Fields | null) => unknown];
  instance?: Fields;
  isStub?: boolean;
  hasOutput?: boolean;

  constructor(props: Probe['props'], parent: Probe) {
    super(props);
    this.parent = props.tree ? undefined : parent;
    this.tree = props.tree || parent.tree;
    this.probes = new Set();
    this.node = makeNode(() => this);
    this.jsx = props.jsx;
    if (props.tree) props.tree.root = this;
  }

  componentDidMount(): void {
    (this.parent ? this.parent.probes : roots).add(this);
    this.committed('componentDidMount');
  }

  shouldComponentUpdate(): boolean {
    return !(this.tree.firstRenderOnly && this.props.isOutput);
  }

  componentDidUpdate(): void {
    this.committed('componentDidUpdate');
  }

  /** React calls a method of the root right after the same of its output. */
  committed(method: string): void {
    endAnyNesting();
    // A string ref leaves no room for one of ours. It and `findDOMNode` went together, in React 19.
    const hasStringRef = isTag(this.jsx.type) && this.tree.depth !== 'shallow' && typeof refOf(this.jsx) === 'string';
    if (hasStringRef) (this.refFor(null) as Method)((fieldsOf(ReactDOM).findDOMNode as Method)(this));
    if (this.props.isOutput && this.parent === this.tree.root) this.tree.due = method;
  }

  componentWillUnmount(): void {
    (this.parent ? this.parent.probes : roots).delete(this);
    const { tree, instance } = this;
    if (!this.parent) tree.isDiscarded = !tree.isUnmounted;
    if (tree.isDiscarded && instance && instance.componentWillUnmount) discard(instance, tree.depth === 'shallow');
  }

  /** A ref that also serves the element's own. */
  refFor(own: unknown): unknown {
    if (typeof own === 'string') return own;
    const set = (instance: Fields | null): unknown => {
      this.instance = instance || this.instance;
      if (instance && instance.nodeType) nodesByElement.set(instance, this.node);
      else if (instance && major >= 18) flushUpdatesOf(instance);
      if (own && typeof own !== 'function') fieldsOf(own).current = instance;
      // From React 19 on, what a ref returns is its clean-up.
      return typeof own === 'function' ? own(instance) : undefined;
    };
    if (!this.ref || this.ref[0] !== own) this.ref = [own, set];
    return this.ref[1];
  }

  buildStub({ type, props }: Jsx): Jsx {
    const attributes: Fields = { ref: this.refFor(null) };
    for (const name of Object.keys(props)) {
      const shows = /^(className|id|data-[\w-]+)$/.test(name) && isText(props[name]);
      if (shows) attributes[name === 'className' ? 'class' : name] = props[name];
    }
    const name = nameOf(type).toLowerCase();
    return create(`stub-${name.replace(/[^a-z\d]/g, '')}`, attributes, ...probed(props.children));
  }

  buildComponent(jsx: Jsx): Jsx {
    const { type, props } = jsx;
    const { depth } = this.tree;
    const ref = isClass(withoutMemo(type)) ? this.refFor(refOf(jsx)) : refOf(jsx);
    if (depth === 'root') return ref === refOf(jsx) ? jsx : clone(jsx, { ref });
    if (!this.twin || this.twin[0] !== type)
      this.twin = [type, depth === 'shallow' && isClass(type) ? shallowClass(type, this.tree) : tracked(type)];
    // A string ref belongs to the element's owner, which only a copy of the element keeps.
    if (typeof ref === 'string') return Object.assign({}, jsx, { type: this.twin[1] });
    return create(this.twin[1], Object.assign({}, props, ref ? { ref } : {}));
  }

  build(jsx: Jsx): Jsx {
    const { type, props } = jsx;
    const { depth, root } = this.tree;
    if (isA(jsx, 'portal')) return Object.assign({}, jsx, { children: probed(jsx.children) });
    if (isTag(type)) {
      // Of a shallow tree's refs, only those that a function's effects may need are set.
      const inFunction = isComponent(root.jsx.type) && !isClass(withoutMemo(root.jsx.type));
      const own = depth !== 'shallow' || (inFunction && 'current' in fieldsOf(refOf(jsx))) ? refOf(jsx) : null;
      const ref = this.refFor(own);
      const isVoid =
        depth === 'shallow' &&
        props.children &&
        /^(area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/.test(nameOf(type));
      if (isVoid) return clone(jsx, { ref }, undefined);
      return clone(jsx, ref === own ? {} : { ref }, ...(depth === 'root' ? [] : probed(props.children)));
    }
    const isShallowRoot = depth === 'shallow' && this === root && (isComponent(type) || isContext(type));
    this.isStub = depth === 'shallow' && !isShallowRoot && !is(type, React.Fragment);
    if (this.isStub) return this.buildStub(jsx);
    this.hasOutput = isShallowRoot || isComponent(type);
    if (isComponent(type)) return this.buildComponent(jsx);
    if (isA(type, 'lazy')) return jsx;
    const { children, fallback } = props;
    if (typeof children === 'function') return clone(jsx, {}, (value: unknown) => probeOutput(children(value)));
    const waiting = isJsxElement(fallback) ? { fallback: create(Probe, { jsx: fallback, position: -1 }) } : {};
    return clone(jsx, waiting, ...(isShallowRoot ? [probeOutput(children)] : probed(children)));
  }

  render(): React.ReactElement {
    // The same element has to give the same output, or React would not skip what has not changed.
    if (this.jsx !== this.props.jsx || !this.output) {
      if (this.tree.depth === 'shallow') allowAnyNesting();
      this.jsx = this.props.jsx;
      this.output = create(Parent.Provider, { value: this }, this.build(this.jsx));
    }
    return this.output as unknown as React.ReactElement;
  }

  /** Fragments, contexts, strict mode and lazy components are no nodes of their own. */
  isHidden(): boolean {
    const { type } = this.jsx;
    if (this.isStub || (!this.parent && this.tree.depth === 'shallow')) return false;
    return is(type, React.Fragment) || is(type, React.StrictMode) || (isObject(type) && !isComponent(type));
  }

  childNodes(): TreeNode[] {
    const probes = Array.from(this.probes);
    const nodesOf = (probe?: Probe): TreeNode[] => (!probe ? [] : probe.isHidden() ? probe.childNodes() : [probe.node]);
    if (probes.some((probe) => Boolean(probe.props.isOutput))) return flatMap(probes, nodesOf);
    if (isComponent(this.jsx.type) && !this.isStub) return [];
    const byPosition = new Map(probes.map((probe): [unknown, Probe] => [probe.props.position, probe]));
    const children = flatMap(flatten((this.jsx.props || this.jsx).children), (jsx, position) =>
      isText(jsx) || typeof jsx === 'function'
        ? [makeNode(() => ({ jsx, parent: this }))]
        : nodesOf(byPosition.get(position)),
    );
    return children.concat(nodesOf(byPosition.get(-1)));
  }

  /** Whether it has a lazy component, which no public API looks into. */
  hasLazy(): boolean {
    return (!this.isStub && isA(this.jsx.type, 'lazy')) || Array.from(this.probes).some((probe) => probe.hasLazy());
  }
}
Object.assign(Probe, { contextType: Parent });

/** A `memo` around anything but a plain function shows as what it wraps. */
function mountedType(type: Type): Type {
  if (!isA(type, 'memo')) return type;
  const isPlain = typeof type.type === 'function' && !isClass(type.type) && !type.type.defaultProps;
  return isPlain && !type.compare && !type.defaultProps ? type : mountedType(type.type);
}

/** An element's props as they were before React 19: without `ref`, and with a class's defaults. */
function ownProps({ type, props }: Jsx): Fields {
  if (major < 19 || !props) return props;
  const copy = Object.assign({}, props);
  delete copy.ref;
  const defaults = (isClass(withoutMemo(type)) && withoutMemo(type).defaultProps) || {};
  for (const name of Object.keys(defaults)) if (copy[name] === undefined) copy[name] = defaults[name];
  return copy;
}

/** Makes a function that replaces the elements in a value, through its arrays and plain objects. All else keeps its identity. */
function replacingElements(replace: (jsx: Jsx, props: Fields) => unknown): (value: unknown) => unknown {
  const results = new WeakMap<object, unknown>();
  function inFields(value: Fields, depth: number): Fields {
    if (!Array.isArray(value) && (Object.getPrototypeOf(value) !== Object.prototype || value.$$typeof)) return value;
    let copy = value;
    for (const name of Object.keys(value)) {
      const field = fieldsOf(Object.getOwnPropertyDescriptor(value, name)).value;
      if (Object.is(visit(field, depth + 1), field)) continue;
      if (copy === value) copy = fieldsOf(Object.assign(Array.isArray(value) ? [] : {}, value));
      copy[name] = visit(field, depth + 1);
    }
    return copy;
  }
  function visit(value: unknown, depth: number): unknown {
    if (!isObject(value) || depth > 50) return value;
    if (!results.has(value)) {
      results.set(value, value);
      results.set(value, isJsxElement(value) ? replace(value, inFields(value.props, depth)) : inFields(value, depth));
    }
    return results.get(value);
  }
  return (value) => visit(value, 0);
}

/** React notes on an element which component made it, and `toEqual` sees that. A copy made outside a render has no note. */
const withoutOwners = replacingElements((jsx, props) => {
  const [key, ref] = [jsx.key, refOf(jsx)];
  // A string ref needs the note.
  if (typeof ref === 'string') return jsx;
  // Children that are given one by one need no keys.
  const children =
    props !== jsx.props && Array.isArray(props.children) && props.children.length > 1 ? props.children : [];
  let copy = create(jsx.type, Object.assign({}, props, key === null ? {} : { key }, ref ? { ref } : {}), ...children);
  for (const name of Object.keys(copy.props))
    if (major >= 19 && !(name in props) && !isClass(jsx.type)) copy = clone(copy, { [name]: undefined });
  const hadNote = Object.keys(copy).some((name) => fieldsOf(jsx)[name] && !fieldsOf(copy)[name]);
  return hadNote || props !== jsx.props ? copy : jsx;
});

/** Snapshots print the elements of React 19 as plain objects, unless they look like the earlier ones. */
const printable = replacingElements(({ type, key }, props) => ({
  $$typeof: Symbol.for('react.element'),
  type,
  props: ownProps({ type, key, props }),
}));

/** A mounted node's props are a copy, which a test may write to. */
const writableProps = cached((jsx: Jsx): Fields => Object.assign({}, ownProps(jsx)));

function makeNode(current: () => Probe | Leaf): TreeNode {
  const ofElement = <Result>(get: (probe: Probe) => Result, otherwise: Result): Result => {
    const probe = current();
    return probe instanceof Probe ? get(probe) : otherwise;
  };
  const isShallow = (): boolean => ofElement(({ tree }) => tree.depth === 'shallow', false);
  const typeOf = ({ jsx, isStub }: Probe): unknown => (isStub ? jsx.type : mountedType(jsx.type));
  const node = {} as TreeNode;
  const getters: { [Name in keyof TreeNode]: () => TreeNode[Name] } = {
    jsx: () => (isShallow() ? withoutOwners(current().jsx) : current().jsx),
    type: () => ofElement((probe) => typeOf(probe) || Symbol.for('react.portal'), null),
    name: () => ofElement(() => nameOf(node.type), null),
    key: () => ofElement(({ jsx }) => jsx.key, null),
    props: () => ofElement(({ jsx }) => (isShallow() ? withoutOwners(ownProps(jsx)) : writableProps(jsx)), null) || {},
    children: () => ofElement((probe) => probe.childNodes(), []),
    parent: () => {
      let above = current().parent;
      while (above && above.isHidden()) above = above.parent;
      return above && !(above.tree.depth === 'shallow' && !above.parent && above.hasOutput) ? above.node : null;
    },
    ancestors: () => (node.parent ? [node.parent].concat(node.parent.ancestors) : []),
    subtree: () => [node].concat(flatMap(node.children, (child) => child.subtree)),
    instance: () => ofElement(({ instance }) => instance, undefined) || null,
    element: () => node.subtree.map(({ instance }) => instance).find((found) => found && found.nodeType) || null,
  };
  for (const name of Object.keys(getters))
    Object.defineProperty(node, name, { get: () => read(fieldsOf(getters)[name] as Method) });
  probesByNode.set(node, current);
  return node;
}

const probeOf = (node: TreeNode): Probe => (probesByNode.get(node) as () => Probe)();

/** The probe of what a root returned. */
function outputOf(root: Probe): Probe | Leaf {
  if (!root.hasOutput) return root;
  const [output] = Array.from(root.probes);
  if (!output) return { jsx: null };
  const { children } = output.jsx.props;
  return isList(children) ? output : Array.from(output.probes)[0] || { jsx: isText(children) ? children : null };
}

/** Provides legacy context, and only where a test gives some: React 19 has none. */
function contextProvider(tree: Tree): unknown {
  if (!tree.context) return React.Fragment;
  const childContextTypes: Fields = {};
  class LegacyContext extends React.Component<{ children: React.ReactNode }> {
    getChildContext(): unknown {
      for (const name of Object.keys(fieldsOf(tree.context))) childContextTypes[name] = () => null;
      return tree.context;
    }

    render(): React.ReactNode {
      return this.props.children;
    }
  }
  return Object.assign(LegacyContext, { childContextTypes });
}

function renderTree(ui: unknown, options: TreeOptions, depth: Tree['depth'], providers: Jsx[] = []): TreeResult {
  const { context, disableLifecycleMethods, firstRenderOnly, wrapperProps, ...renderOptions } = options;
  const { wrapper } = options;
  if (wrapperProps) fieldsOf(renderOptions).wrapper = ({ children }: Fields) => create(wrapper, wrapperProps, children);
  const tree = { depth, context, disableLifecycleMethods, firstRenderOnly, providers, wrapper, wrapperProps } as Tree;
  const Provider = contextProvider(tree);
  const around = (jsx: unknown): React.ReactElement =>
    providers.reduce(
      (inner, provider) => clone(provider, {}, inner),
      create(Provider, null, create(Probe, { jsx, tree })),
    ) as unknown as React.ReactElement;
  const first = around(ui);
  let view: RenderResult;
  try {
    view = render(first, renderOptions);
  } finally {
    endAnyNesting();
  }
  // Inside `act`, React 18 waits with the first render, and tests do not.
  if (!tree.root && major >= 18) (fieldsOf(ReactDOM).flushSync as Method)(() => view.rerender(first));
  const visible = (probe: Probe): Probe =>
    probe.isHidden() && probe.probes.size > 0 ? visible(Array.from(probe.probes)[0] as Probe) : probe;
  const root = makeNode(() => (tree.root ? visible(tree.root) : { jsx: null }));
  const result = Object.assign({}, view, {
    root,
    output: makeNode(() => (tree.root ? outputOf(tree.root) : { jsx: null })),
    unmount: () => {
      tree.isUnmounted = true;
      return view.unmount();
    },
    rerender: (next: unknown) => view.rerender(around(next)),
    rerenderWith: (props: object, nextContext = tree.context) => {
      tree.context = nextContext;
      view.rerender(around(clone(tree.root.jsx, props)));
    },
  });
  viewsByNode.set(root, result).set(result.output, result);
  return Object.defineProperty(result, 'instance', { get: () => root.instance, enumerable: true }) as TreeResult;
}

/** Renders as usual, and keeps hold of the root component: its `instance`, its props, and `rerenderWith`. */
export const renderComponent = (ui: React.ReactElement, options: TreeOptions = {}): TreeResult =>
  renderTree(ui, options, 'root');

/** Renders as usual, and keeps a node for each component and element, for the `…ByComponent` queries. */
export const renderTracked = (ui: React.ReactElement, options: TreeOptions = {}): TreeResult =>
  renderTree(ui, options, 'deep');

/**
 * Renders one component, with a stub in place of each that it renders. A stub is an element such as `<stub-button>`
 * that shows its children, class, id and data attributes. Given a stub's node, this renders the component behind it.
 */
export function renderShallow(ui: React.ReactElement | TreeNode, options: TreeOptions = {}): TreeResult {
  if (!probesByNode.has(ui)) return renderTree(ui, options, 'shallow');
  const { jsx, tree } = read(() => probeOf(ui as TreeNode));
  const { context, disableLifecycleMethods, providers, root, wrapper, wrapperProps } = tree;
  const { getChildContext } = fieldsOf(root.instance);
  const provided = getChildContext && (getChildContext as Method).call(root.instance);
  const inherited = { disableLifecycleMethods, wrapper, wrapperProps };
  const contexts = context || provided ? { context: Object.assign({}, context, provided) } : {};
  const above = nameOf(root.jsx.type) === 'ContextProvider' ? [root.jsx].concat(providers) : providers;
  return renderTree(jsx, Object.assign(inherited, contexts, options), 'shallow', above);
}

/** Renders elements, such as those that a render prop returned, with every component stubbed. */
export function renderStubbed(children: unknown): TreeResult {
  const ui = create(() => children, null);
  return renderTree(ui, {}, 'shallow');
}

/** Renders stub after stub, until the output is of this type. */
export function renderShallowUntil(node: TreeNode, type: unknown): TreeResult {
  const view = renderShallow(node);
  return isOfType(view.output, type) || !isComponent(view.output.type) ? view : renderShallowUntil(view.output, type);
}

/** The node of a DOM element or a stub. */
export function nodeOf(target: Target): TreeNode {
  const node = target && (probesByNode.has(target) ? (target as TreeNode) : nodesByElement.get(target));
  if (!node) throw new Error(`Expected a node or an element of a rendered tree, but got ${target}`);
  return node;
}

/** What the render returned whose `root` or `output` this node is. */
export const viewOf = (node: TreeNode): TreeResult => viewsByNode.get(node) as TreeResult;

/** Calls an instance's `render`, and gives its elements without the probes. */
export const renderOutput = (instance: Any): Any => instance.render().props.jsx.props.children;

/** A copy of a node, or of a list of them, that keeps its props and children when the tree changes. */
export function frozen(target: Any): Any {
  if (!target || Array.isArray(target)) return target && target.map(frozen);
  return read(() => {
    const children = frozen(target.children);
    const probe = probeOf(target);
    const copy = Object.assign(Object.create(probe), { jsx: probe.jsx, childNodes: () => children });
    return makeNode(() => copy);
  });
}

/** The props that React gave to a DOM element or a stub. */
export const propsOf = (target: Target): Any => nodeOf(target).props;

/** Compares by value. With `allowsMore`, the actual objects may have more keys. */
function isEqual(actual: unknown, expected: unknown, allowsMore = false, above: unknown[][] = []): boolean {
  if (actual === expected || Object.is(actual, expected)) return true;
  if (!isObject(actual) || !isObject(expected)) return false;
  if (above.some(([one, other]) => one === actual && other === expected)) return true;
  const same = (one: unknown, other: unknown): boolean =>
    isEqual(one, other, allowsMore, above.concat([[actual, expected]]));
  const sameIn = (keys: string[]): boolean => keys.every((key) => key in actual && same(actual[key], expected[key]));
  if (isJsxElement(expected)) return sameIn(['type', 'key', 'props']);
  const [actualKind, kind] = [actual, expected].map((value) => Object.prototype.toString.call(value).slice(8, -1));
  const keys = Object.keys(expected);
  if (allowsMore && (kind === 'Object' || kind === 'Array')) return sameIn(keys);
  if (actualKind !== kind) return false;
  if (kind === 'Set' || kind === 'Map') {
    const [items, wanted] = [listOf(actual), listOf(expected)];
    const take = (item: unknown): boolean =>
      items.some((other, at) => same(other, item) && Boolean(items.splice(at, 1)));
    return items.length === wanted.length && wanted.every(take);
  }
  if (kind === 'Error') return sameIn(['name', 'message']);
  if (/^(Date|RegExp|Number|String|Boolean)$/.test(String(kind)))
    return String(actual.valueOf()) === String(expected.valueOf());
  const classOf = (value: Fields): unknown => fieldsOf(fieldsOf(Object.getPrototypeOf(value)).constructor).name;
  const isData = /^Object$|Array$/.test(String(kind)) && classOf(actual) === classOf(expected);
  return isData && Object.keys(actual).length === keys.length && sameIn(keys);
}

function isOfType(node: TreeNode, type: unknown): boolean {
  if (typeof type === 'string') return type === '*' ? node.name !== null : node.name === type;
  return node.type !== null && withoutMemo(node.type) === withoutMemo(type as Type);
}

export const hasClass = (target: Target, names: string): boolean =>
  ` ${propsOf(target).className || ''} `.replace(/\s/g, ' ').includes(` ${names} `);

function search(type: unknown, query: ComponentQuery): TreeNode[] {
  const from = (targets: unknown): TreeNode[] => (flatten(targets).filter(Boolean) as Target[]).map(nodeOf);
  const matching = (candidates: TreeNode[]): TreeNode[] =>
    Array.from(new Set(candidates)).filter(
      (node) =>
        isOfType(node, type) &&
        (query.className || '').split(' ').every((name) => !name || hasClass(node, name)) &&
        isEqual(node.props, query.props || {}, true) &&
        (!query.where || query.where(node)),
    );
  if (has(query, 'among')) return matching(from(query.among));
  const { childOf, inside, within } = query;
  if (has(query, 'childOf')) return matching(flatMap(from(childOf), (node) => node.children));
  const isInside = has(query, 'inside');
  const topOf = (root: Probe): TreeNode[] =>
    root.isHidden() || (root.tree.depth === 'shallow' && root.hasOutput) ? root.node.children : [root.node];
  const tops = isInside || has(query, 'within') ? from(isInside ? inside : within) : flatMap(Array.from(roots), topOf);
  const found = matching(flatMap(tops, (node) => node.subtree.slice(isInside ? 1 : 0)));
  if (found.length === 0 && tops.map(probeOf).some((probe) => probe instanceof Probe && probe.hasLazy()))
    throw new Error(`Cannot tell whether a lazy component renders ${nameOf(type as Type)}. Query the DOM instead.`);
  return found;
}

/** Finds nodes by their component, display name or tag; `'*'` is any. Without a place, it looks in every tree. */
export const queryAllByComponent = (type: unknown, query: ComponentQuery = {}): TreeNode[] =>
  read(() => search(type, query));

export function getAllByComponent(type: unknown, query?: ComponentQuery): TreeNode[] {
  const nodes = queryAllByComponent(type, query);
  if (nodes.length === 0) throw new Error(`Found no ${nameOf(type as Type)} that matches`);
  return nodes;
}

export function queryByComponent(type: unknown, query?: ComponentQuery): TreeNode | null {
  const nodes = queryAllByComponent(type, query);
  if (nodes.length > 1) throw new Error(`Found ${nodes.length} of ${nameOf(type as Type)}, where one was expected`);
  return nodes[0] || null;
}

export const getByComponent = (type: unknown, query?: ComponentQuery): TreeNode =>
  queryByComponent(type, query) || (getAllByComponent(type, query)[0] as TreeNode);

const selectorPart = /(\s*>\s*|\s+)|([.#]?)([\w()$*-]+)|\[([\w-]+)(?:([~^$*]?=)("[^"]*"|'[^']*'|[^\]]*))?\]|./g;

/** Whether a prop is as a selector says. A value without quotes is a number, a boolean or null where it can be one. */
function isAsWritten(value: unknown, operator = '', written = ''): boolean {
  const text = written.replace(/^(["'])(.*)\1$/, '$2');
  if (operator === '=') return value === (/^(-?[\d.]+|true|false|null)$/.test(written) ? JSON.parse(written) : text);
  if (!operator || typeof value !== 'string') return !operator && value !== undefined;
  if (operator === '~=') return value.split(' ').indexOf(text) >= 0;
  return text !== '' && value[operator === '^=' ? 'startsWith' : operator === '$=' ? 'endsWith' : 'includes'](text);
}

/** Finds nodes by what a test works out as it runs: a component, some props, or a text such as `Row.odd > [colSpan=2]`. */
export function queryAllBySelector(selector: unknown, query: ComponentQuery = {}): TreeNode[] {
  if (isObject(selector) && !selector.$$typeof) return queryAllByComponent('*', { ...query, props: selector });
  if (typeof selector !== 'string') return queryAllByComponent(selector, query);
  let nodes = queryAllByComponent('*', query);
  selector.trim().replace(selectorPart, (part, joint, sign, word, name, operator, written) => {
    const keep = (test: (node: TreeNode) => boolean): TreeNode[] => nodes.filter(test);
    if (joint) nodes = queryAllByComponent('*', joint.trim() ? { childOf: nodes } : { inside: nodes });
    else if (name) nodes = keep(({ props }) => isAsWritten(props[name], operator, written));
    else if (!word) throw new Error(`Cannot read the "${part}" in ${selector}`);
    else
      nodes = keep((node) =>
        sign === '.' ? hasClass(node, word) : sign ? node.props.id === word : isOfType(node, word),
      );
    return '';
  });
  return nodes;
}

/** A node's text, in which a stubbed component reads `<Name />`. */
export const textOf = (target: Target): string =>
  read(() => {
    const node = nodeOf(target);
    const { isStub, tree } = probeOf(node);
    if (isStub && typeof node.type === 'function') return `<${node.name} />`;
    if (isTag(node.type) && tree.depth !== 'shallow') return node.element.textContent;
    return isText(node.jsx) ? String(node.jsx) : node.children.map(textOf).join('');
  });

/** A value for `toMatchSnapshot` that prints as JSX, with each component's name and props. */
export function snapshotOf(target: Target | Target[]): Any {
  if (Array.isArray(target) && target.length === 0) return null;
  if (Array.isArray(target)) return target.length > 1 ? target.map(snapshotOf) : snapshotOf(target[0]);
  return read(() => {
    const node = nodeOf(target);
    if (node.name === null) return typeof node.jsx === 'function' ? '[function]' : node.jsx;
    const props: Fields = node.key === null ? {} : { key: node.key };
    const all = fieldsOf(major >= 19 ? printable(node.props) : node.props);
    for (const name of Object.keys(all)) if (name !== 'children' && all[name] !== undefined) props[name] = all[name];
    const children = node.children.length > 0 ? node.children.map(snapshotOf) : null;
    return { $$typeof: Symbol.for('react.test.json'), type: node.name, props, children };
  });
}

/** An element's children as `isJsx` compares them: without the empty ones, and with neighbouring texts joined. */
function childrenOf({ props }: Jsx): unknown[] {
  const list: unknown[] = [];
  for (const child of flatten(props.children)) {
    if (isText(child) && isText(list[list.length - 1])) list.push(`${list.pop()}${child}`);
    else if (child !== null && child !== undefined && child !== false && child !== '') list.push(child);
  }
  return list;
}

function isLike(actual: unknown, expected: unknown, loosely: boolean): boolean {
  if (loosely && typeof actual === 'string' && typeof expected === 'string') return actual.trim() === expected.trim();
  if (!isJsxElement(actual) || !isJsxElement(expected)) return actual === expected;
  const [props, wanted] = [ownProps(actual), ownProps(expected)];
  const [children, wantedChildren] = [childrenOf(actual), childrenOf(expected)];
  const isGiven = (name: string): boolean => wanted[name] !== null && wanted[name] !== undefined;
  const names = loosely ? Object.keys(wanted).filter(isGiven) : Object.keys(props).concat(Object.keys(wanted));
  return (
    actual.type === expected.type &&
    names.every((name) => name === 'children' || isEqual(props[name], wanted[name])) &&
    children.length === wantedChildren.length &&
    wantedChildren.every((child, index) => isLike(children[index], child, loosely))
  );
}

/** Whether a node was made from this JSX. With `loosely`, it may have more props. */
export function isJsx(target: Target, jsx: unknown, { loosely = false } = {}): boolean {
  const actual = nodeOf(target).jsx;
  return isText(actual) && isText(jsx) ? isLike(String(actual), String(jsx), loosely) : isLike(actual, jsx, loosely);
}

/** Whether a node, or one below it, was made from this JSX. */
export const containsJsx = (target: Target | Target[], jsx: unknown, options?: { loosely?: boolean }): boolean =>
  read(() => flatten(target).some((top) => nodeOf(top as Target).subtree.some((node) => isJsx(node, jsx, options))));

/** Calls a handler among a node's props, if it has that handler, inside `act`. */
export function callProp(target: Target, name: string, ...args: unknown[]): Any {
  const handler = propsOf(target)[name];
  let result: unknown;
  act(() => {
    result = handler && handler(...args);
  });
  if (major >= 18 && result instanceof Promise) result.then(flush, flush);
  return result;
}

const twoWords =
  /^(key|mouse|pointer|touch|drag|composition|animation|transition|context|double)(down|up|press|enter|leave|over|out|move|start|end|cancel|exit|update|iteration|menu|click)$/;
const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** The prop that handles an event: `onKeyDown` for `keyDown` or `keydown`. */
export const handlerOf = (event: string): string =>
  `on${capital((event === 'dblclick' ? 'doubleClick' : event).replace(twoWords, (_, one, other) => one + capital(other)))}`;

/** Tests know a made-up event by this name, as Enzyme's had it. */
class SyntheticEvent {}

/** Gives a made-up event to an element's handler and to those above it, where no real event would do. */
export function callHandlers(target: Target, name: string, fields: object = {}): void {
  const node = nodeOf(nodeOf(target).element);
  const event: Fields = Object.assign(fieldsOf(new SyntheticEvent()), {
    type: name.slice(2).toLowerCase(),
    target: node.element,
    nativeEvent: { target: node.element },
    defaultPrevented: false,
    persist: () => {},
    preventDefault: () => (event.defaultPrevented = true),
    stopPropagation: () => (event.cancelBubble = true),
    isDefaultPrevented: () => event.defaultPrevented,
    isPropagationStopped: () => Boolean(event.cancelBubble),
    ...fields,
  });
  const line = [node].concat(/^on(Mouse|Pointer)(Enter|Leave)$/.test(name) ? [] : node.ancestors).map(probeOf);
  const isOff = ({ type, props }: Jsx): boolean =>
    Boolean(props.disabled) &&
    /Click|^onMouse(Down|Move|Up|Enter)/.test(name) &&
    /^(button|input|select|textarea)$/.test(nameOf(type));
  const elements = line.filter(({ jsx }) => isTag(jsx.type) && !isOff(jsx));
  const give = ({ jsx, instance }: Probe, prop: string): void => {
    const handler = jsx.props[prop] as Method | undefined;
    if (handler && !event.cancelBubble) handler(Object.assign(event, fields, { currentTarget: instance }));
  };
  act(() => {
    for (const above of elements.slice().reverse()) give(above, `${name}Capture`);
    for (const above of elements) give(above, name);
  });
}
