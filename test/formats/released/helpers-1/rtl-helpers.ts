// Test helpers written by enzyme-to-rtl, format 1. The file is yours: edit it, and delete it once no test imports it.
//
// They serve tests that look at components rather than at the DOM. Each `render…` function returns what Testing
// Library's `render` does, and a tree of nodes besides. Only React's public API is used.
/* eslint-disable @typescript-eslint/no-explicit-any */
import * as React from 'react';
import { act, render } from '@testing-library/react';

type RenderOptions = import('@testing-library/react').RenderOptions;

type RenderResult = import('@testing-library/react').RenderResult;

/** An element, a component or a text of a rendered tree. It is live: it always shows the latest render. */
export interface TreeNode {
  /** The tag or the component; null for a text, and for a component's empty output. */
  readonly type: any;
  readonly name: string | null;
  readonly key: string | null;
  readonly props: any;
  readonly children: TreeNode[];
  readonly parent: TreeNode | null;
  /** Those above it, nearest first. */
  readonly ancestors: TreeNode[];
  /** The node and all below it, in document order. */
  readonly subtree: TreeNode[];
  /** The first DOM element that it renders. */
  readonly element: any;
  /** A class component's instance, or a tag's DOM element. */
  readonly instance: any;
  /** The React element or the text that it was made from. */
  readonly jsx: any;
}

export interface TreeOptions extends Omit<RenderOptions, 'queries'> {
  /** Legacy context, for `contextTypes`. */
  context?: any;
  /** Skips the root's `componentDidMount` and `componentDidUpdate`. */
  disableLifecycleMethods?: boolean;
  /** Props for the `wrapper`. */
  wrapperProps?: any;
}

export type TreeResult = RenderResult & {
  /** The component that was rendered, and what it returned. */
  root: TreeNode;
  output: TreeNode;
  instance: any;
  /** Renders again, with these props merged into the present ones. */
  rerenderWith(props: any, context?: any): void;
};

export type Target = TreeNode | Element | ChildNode | null | undefined;

export interface ComponentQuery {
  /** Props that it must have. Objects may have more keys than those given. */
  props?: any;
  className?: string;
  where?: (node: TreeNode) => unknown;
  /** Where to look: in these nodes and below them, only below them, among their children, or among the nodes alone. */
  within?: Target | Target[];
  inside?: Target | Target[];
  childOf?: Target | Target[];
  among?: Target | Target[];
}

const Place = React.createContext<any>(null);
const roots = new Set<any>();
const nodesByElement = new WeakMap<object, TreeNode>();
const probesByNode = new WeakMap<object, () => any>();
const plainValues = new WeakMap<object, any>();
const trackedTypes = new WeakMap<object, any>();

const isReact19 = parseInt(React.version, 10) >= 19;
const isA = (value: any, kind: string): boolean => Boolean(value) && value.$$typeof === Symbol.for(`react.${kind}`);
const isText = (value: any): boolean => (typeof value === 'string' && value !== '') || typeof value === 'number';
const isClass = (type: any): boolean => Boolean(type && type.prototype && type.prototype.isReactComponent);
const isComponent = (type: any): boolean => typeof type === 'function' || isA(type, 'memo') || isA(type, 'forward_ref');
const isContext = (type: any): boolean => ['provider', 'context', 'consumer'].some((kind) => isA(type, kind));
const isList = (value: any): boolean => typeof value === 'object' && value !== null && Symbol.iterator in value;
const withoutMemo = (type: any): any => (isA(type, 'memo') ? withoutMemo(type.type) : type);
const refOf = (element: any): any => (isReact19 ? element.props.ref : element.ref);
const flatMap = (items: any[], map: (item: any, index: number) => any): any[] =>
  ([] as any[]).concat(...items.map(map));
const flatten = (children: any): any[] => (isList(children) ? flatMap(Array.from(children), flatten) : [children]);

function nameOf(type: any): string {
  if (typeof type === 'string') return type;
  if (typeof type === 'symbol') return String(type).replace(/^.*\.(\w)(\w*)\)$/, (_, a, b) => a.toUpperCase() + b);
  if (!type) return 'Portal';
  if (isA(type, 'provider') || (isReact19 && isA(type, 'context'))) return 'ContextProvider';
  if (isA(type, 'context') || isA(type, 'consumer')) return 'ContextConsumer';
  if (type.displayName) return type.displayName;
  if (isA(type, 'lazy')) return 'lazy';
  if (isA(type, 'memo')) return `Memo(${nameOf(type.type)})`;
  if (isA(type, 'forward_ref'))
    return type.render.displayName || type.render.name ? `ForwardRef(${nameOf(type.render)})` : 'ForwardRef';
  return type.name || 'Component';
}

/** Puts a probe around each element among these children. */
function probeAll(children: any, counter = { next: 0 }, index = 0): any {
  if (isList(children)) return Array.from(children).map((child, at) => probeAll(child, counter, at));
  const position = counter.next++;
  if (!React.isValidElement(children) && !isA(children, 'portal')) return isText(children) ? children : null;
  return React.createElement(Probe, {
    jsx: children,
    position,
    key: children.key === null ? `.${index}` : children.key,
  });
}

const probeOutput = (output: any): any =>
  React.createElement(Probe, { jsx: React.createElement(React.Fragment, null, output), position: 0, isOutput: true });

/** A component that behaves like this one, with probes in what it returns. */
function tracked(type: any): any {
  if (!trackedTypes.has(type)) {
    let twin: any;
    if (isA(type, 'memo')) twin = React.memo(tracked(type.type), type.compare);
    else if (isA(type, 'forward_ref')) twin = React.forwardRef((props, ref) => probeOutput(type.render(props, ref)));
    else if (!isClass(type)) twin = (props: any, context: any) => probeOutput(type(props, context));
    else {
      twin = class extends type {
        constructor(...args: any[]) {
          super(...args);
          const own = Object.prototype.hasOwnProperty.call(this, 'render') && this.render;
          this.render = () => probeOutput((own || type.prototype.render).call(this));
        }
      };
    }
    if (typeof type === 'function') Object.defineProperty(twin, 'name', { value: type.name });
    for (const name of isClass(type) ? [] : ['contextTypes', 'defaultProps', 'displayName']) {
      if (type[name]) twin[name] = type[name];
    }
    trackedTypes.set(type, twin);
  }
  return trackedTypes.get(type);
}

/** The root of a shallow tree. A method that is skipped runs when a test calls it, but not when React does. */
function shallowClass(type: any, tree: any): any {
  const skipped = tree.disableLifecycleMethods ? ['componentDidMount', 'componentDidUpdate'] : [];
  const twin = class extends tracked(type) {
    constructor(...args: any[]) {
      super(...args);
      // Its ref is not set if mounting throws.
      tree.root.instance = this;
      for (const name of skipped.filter((method) => this[method])) {
        const own = Object.prototype.hasOwnProperty.call(this, name) && this[name];
        this[name] = (...given: any[]) =>
          tree.due === name ? (tree.due = undefined) : (own || type.prototype[name]).apply(this, given);
      }
    }
  };
  return Object.defineProperty(twin, 'name', { value: type.name });
}

/** Only a test that unmounts a component has prepared for that. A shallow one has no refs or children to let go of. */
function discard(instance: any, isShallow: boolean): void {
  const own = instance.componentWillUnmount;
  instance.componentWillUnmount = () => {
    try {
      if (!isShallow) own.call(instance);
    } catch {
      // The test is over, and its mocks may be gone.
    }
  };
}

/** Stands around one React element, and keeps its place in the tree. */
class Probe extends React.Component<any> {
  [field: string]: any;

  constructor(props: any, parent: any) {
    super(props, parent);
    this.parent = props.tree ? null : parent;
    this.tree = props.tree || parent.tree;
    this.probes = new Set();
    this.node = makeNode(() => this);
    if (props.tree) props.tree.root = this;
  }

  componentDidMount(): void {
    (this.parent ? this.parent.probes : roots).add(this);
    this.announce('componentDidMount');
  }

  componentDidUpdate(): void {
    this.announce('componentDidUpdate');
  }

  /** React calls a method of the root right after the same of its output. */
  announce(method: string): void {
    if (this.props.isOutput && this.parent === this.tree.root) this.tree.due = method;
  }

  componentWillUnmount(): void {
    (this.parent ? this.parent.probes : roots).delete(this);
    const { tree, instance } = this;
    if (!this.parent) tree.isDiscarded = !tree.isUnmounted;
    if (tree.isDiscarded && this.isClass && instance && instance.componentWillUnmount)
      discard(instance, tree.depth === 'shallow');
  }

  /** A ref that also serves the element's own. */
  refFor(own: any): any {
    if (typeof own === 'string') return own;
    if (!this.ref || this.own !== own) {
      this.own = own;
      this.ref = (instance: any) => {
        this.instance = instance || this.instance;
        if (instance && instance.nodeType) nodesByElement.set(instance, this.node);
        if (typeof own === 'function') own(instance);
        else if (own) own.current = instance;
      };
    }
    return this.ref;
  }

  build(jsx: any): any {
    const { type, props } = jsx;
    const { depth, root } = this.tree;
    const probed = (children: any): any[] => (children === undefined ? [] : ([] as any[]).concat(probeAll(children)));
    if (isA(jsx, 'portal')) return Object.assign({}, jsx, { children: probed(jsx.children) });
    if (typeof type === 'string') {
      // Of a shallow tree's refs, only those that a function's effects may need are set.
      const isForEffects = isComponent(root.props.jsx.type) && !root.isClass && 'current' in Object(refOf(jsx));
      const own = depth !== 'shallow' || isForEffects ? refOf(jsx) : null;
      const ref = this.refFor(own);
      return React.cloneElement(jsx, ref === own ? {} : { ref }, ...(depth === 'root' ? [] : probed(props.children)));
    }
    this.isStub =
      depth === 'shallow' && type !== React.Fragment && !(this === root && (isComponent(type) || isContext(type)));
    if (this.isStub) {
      const attributes: any = { ref: this.refFor(null) };
      for (const name of Object.keys(props)) {
        const shows = /^(className|id|data-[\w-]+)$/.test(name) && isText(props[name]);
        if (shows) attributes[name === 'className' ? 'class' : name] = props[name];
      }
      const tag = `stub-${nameOf(type)
        .toLowerCase()
        .replace(/[^a-z\d]/g, '')}`;
      return React.createElement(tag, attributes, ...probed(props.children));
    }
    if (!isComponent(type)) {
      const { children } = props;
      if (isA(type, 'lazy')) return jsx;
      this.hasOutput = this === root && depth === 'shallow' && isContext(type);
      if (typeof children !== 'function')
        return React.cloneElement(jsx, {}, ...(this.hasOutput ? [probeOutput(children)] : probed(children)));
      return React.cloneElement(jsx, {}, ((value: any) => probeOutput(children(value))) as any);
    }
    this.hasOutput = true;
    this.isClass = isClass(withoutMemo(type));
    if (this.type !== type) {
      this.type = type;
      this.twin =
        depth === 'root' ? type : depth === 'shallow' && isClass(type) ? shallowClass(type, this.tree) : tracked(type);
    }
    const ref = this.isClass ? this.refFor(refOf(jsx)) : refOf(jsx);
    // A string ref belongs to the element's owner, which only a copy of the element keeps.
    if (typeof ref === 'string') return Object.assign({}, jsx, { type: this.twin });
    return React.createElement(this.twin, Object.assign({}, props, ref ? { ref } : {}));
  }

  render(): any {
    // The same element has to give the same output, or React would not skip what has not changed.
    if (this.jsx !== this.props.jsx) {
      this.jsx = this.props.jsx;
      this.output = React.createElement(Place.Provider, { value: this }, this.build(this.jsx));
    }
    return this.output;
  }

  /** Fragments, contexts and strict mode are no nodes of their own. */
  isHidden(): boolean {
    const { type } = this.jsx;
    const isShallowRoot = !this.parent && this.tree.depth === 'shallow';
    return (
      !this.isStub &&
      !isShallowRoot &&
      Boolean(type) &&
      (type === React.Fragment || type === React.StrictMode || !/^(string|symbol)$/.test(typeof type)) &&
      !isComponent(type)
    );
  }

  childNodes(): TreeNode[] {
    const probes: any[] = Array.from(this.probes);
    const nodesOf = (probe: any): TreeNode[] => (!probe ? [] : probe.isHidden() ? probe.childNodes() : [probe.node]);
    if (probes.some((probe) => probe.props.isOutput)) return flatMap(probes, nodesOf);
    if (isComponent(this.jsx.type) && !this.isStub) return [];
    const byPosition = new Map(probes.map((probe): [number, any] => [probe.props.position, probe]));
    return flatMap(flatten((this.jsx.props || this.jsx).children), (child, position) =>
      isText(child) || typeof child === 'function'
        ? makeNode(() => ({ jsx: child, parent: this }))
        : nodesOf(byPosition.get(position)),
    );
  }
}
Probe.contextType = Place;

/** A `memo` around anything but a plain function shows as what it wraps. */
function mountedType(type: any): any {
  const isPlain = (inner: any): boolean => typeof inner === 'function' && !isClass(inner) && !inner.defaultProps;
  return isA(type, 'memo') && (type.compare || type.defaultProps || !isPlain(type.type))
    ? mountedType(type.type)
    : type;
}

/**
 * A value whose elements equal those that a test makes. React notes on an element which component made it, and
 * `toEqual` sees that; a copy that is made outside a render has no such note. All else keeps its identity.
 */
function plain(value: any, depth = 0): any {
  if (typeof value !== 'object' || !value || depth > 50) return value;
  if (!plainValues.has(value)) {
    plainValues.set(value, value);
    plainValues.set(value, React.isValidElement(value) ? plainElement(value, depth) : plainFields(value, depth));
  }
  return plainValues.get(value);
}

function plainElement(element: any, depth: number): any {
  const [props, key, ref] = [plain(element.props, depth + 1), element.key, refOf(element)];
  // A string ref needs the note.
  if (typeof ref === 'string') return element;
  const config = Object.assign({}, props, key !== null && { key }, ref && { ref });
  // Children that are given one by one need no keys.
  const isList = props !== element.props && Array.isArray(props.children) && props.children.length > 1;
  const copy: any = React.createElement(element.type, config, ...(isList ? props.children : []));
  return props !== element.props || Object.keys(copy).some((name) => element[name] && !copy[name]) ? copy : element;
}

function plainFields(value: any, depth: number): any {
  if (!Array.isArray(value) && (Object.getPrototypeOf(value) !== Object.prototype || value.$$typeof)) return value;
  let copy = value;
  for (const name of Object.keys(value)) {
    const field = (Object.getOwnPropertyDescriptor(value, name) as any).value;
    if (Object.is(plain(field, depth + 1), field)) continue;
    if (copy === value) copy = Array.isArray(value) ? value.slice() : Object.assign({}, value);
    copy[name] = plain(field);
  }
  return copy;
}

function makeNode(probe: () => any): TreeNode {
  const isElement = (): boolean => probe() instanceof Probe;
  const shown = (value: any): any => (isElement() && probe().tree.depth === 'shallow' ? plain(value) : value);
  const node: any = {};
  const getters: Record<string, () => any> = {
    jsx: () => shown(probe().jsx),
    type: () => (isElement() && (probe().isStub ? probe().jsx.type : mountedType(probe().jsx.type))) || null,
    name: () => (isElement() ? nameOf(node.type) : null),
    key: () => (isElement() ? probe().jsx.key : null),
    props: () => (isElement() && shown(probe().jsx.props)) || {},
    children: () => (isElement() ? probe().childNodes() : []),
    parent: () => {
      let above = probe().parent;
      while (above && above.isHidden()) above = above.parent;
      return above && !(above.tree.depth === 'shallow' && above === above.tree.root && above.hasOutput)
        ? above.node
        : null;
    },
    ancestors: () => (node.parent ? [node.parent].concat(node.parent.ancestors) : []),
    subtree: () => [node].concat(flatMap(node.children, (child) => child.subtree)),
    instance: () => probe().instance || null,
    element: () =>
      node.subtree.map((below: TreeNode) => below.instance).find((found: any) => found && found.nodeType) || null,
  };
  for (const name of Object.keys(getters)) Object.defineProperty(node, name, { get: getters[name] });
  probesByNode.set(node, probe);
  return node;
}

/** The probe of what a root returned. */
function outputOf(root: any): any {
  if (!root.hasOutput) return root;
  const output: any = Array.from(root.probes)[0];
  if (!output) return { jsx: null };
  const { children } = output.jsx.props;
  return isList(children) ? output : Array.from(output.probes)[0] || { jsx: isText(children) ? children : null };
}

/** Provides legacy context, and only where a test gives some: React 19 has none. */
function contextProvider(tree: any): any {
  if (!tree.context) return React.Fragment;
  class LegacyContext extends React.Component<any> {
    getChildContext(): any {
      return tree.context;
    }

    render(): any {
      return this.props.children;
    }
  }
  const types = Object.keys(tree.context).map((name) => ({ [name]: () => null }));
  return Object.assign(LegacyContext, { childContextTypes: Object.assign({}, ...types) });
}

function renderTree(ui: any, options: TreeOptions, depth: string, providers: any[] = []): TreeResult {
  const { context, disableLifecycleMethods, wrapperProps, ...renderOptions } = options;
  const wrapper: any = options.wrapper;
  if (wrapperProps) renderOptions.wrapper = ({ children }: any) => React.createElement(wrapper, wrapperProps, children);
  const tree: any = { depth, context, disableLifecycleMethods, providers, wrapper, wrapperProps };
  const Provider = contextProvider(tree);
  const probed = (jsx: any): any =>
    providers.reduce(
      (inner, provider) => React.cloneElement(provider, {}, inner),
      React.createElement(Provider, null, React.createElement(Probe, { jsx, tree })),
    );
  const view = render(probed(ui), renderOptions);
  const visible = (probe: any): any =>
    probe.isHidden() && probe.probes.size ? visible(Array.from(probe.probes)[0]) : probe;
  const root = makeNode(() => visible(tree.root));
  return Object.assign({}, view, {
    root,
    output: makeNode(() => outputOf(tree.root)),
    instance: root.instance,
    unmount: () => {
      tree.isUnmounted = true;
      return view.unmount();
    },
    rerender: (next: any) => view.rerender(probed(next)),
    rerenderWith: (props: any, nextContext: any = tree.context) => {
      tree.context = nextContext;
      view.rerender(probed(React.cloneElement(tree.root.jsx, props)));
    },
  });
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
  const probe = probesByNode.get(ui);
  if (!probe) return renderTree(ui, options, 'shallow');
  const { context, disableLifecycleMethods, providers, root, wrapper, wrapperProps } = probe().tree;
  const isProvider = nameOf(root.jsx.type) === 'ContextProvider';
  const provided = root.instance && root.instance.getChildContext && root.instance.getChildContext();
  const inherited = {
    disableLifecycleMethods,
    wrapper,
    wrapperProps,
    context: (context || provided) && Object.assign({}, context, provided),
  };
  return renderTree(
    probe().jsx,
    Object.assign(inherited, options),
    'shallow',
    isProvider ? [root.jsx, ...providers] : providers,
  );
}

/** Renders elements, such as those that a render prop returned, with every component stubbed. */
export const renderStubbed = (children: any): TreeResult => renderShallow(React.createElement(() => children));

/** Renders stub after stub, until the output is of this type. */
export function renderShallowUntil(node: TreeNode, type: any): TreeResult {
  const view = renderShallow(node);
  return isOfType(view.output, type) || !isComponent(view.output.type) ? view : renderShallowUntil(view.output, type);
}

/** The node of a DOM element or a stub. */
export function nodeOf(target: Target): TreeNode {
  const node = target && (probesByNode.has(target) ? (target as TreeNode) : nodesByElement.get(target));
  if (!node) throw new Error(`Expected a node or an element of a rendered tree, but got ${target}`);
  return node;
}

/** A copy of a node, or of a list of them, that keeps its props and children when the tree changes. */
export function frozen(target: any): any {
  if (!target || Array.isArray(target)) return target && target.map(frozen);
  const probe = (probesByNode.get(target) as () => any)();
  const children = frozen(target.children);
  const copy = Object.assign(Object.create(probe), { jsx: probe.jsx, childNodes: () => children });
  return makeNode(() => copy);
}

/** The props that React gave to a DOM element or a stub. */
export const propsOf = (target: Target): any => nodeOf(target).props;

function isEqual(actual: any, expected: any, allowsMore = false): boolean {
  if (Object.is(actual, expected)) return true;
  if (typeof actual !== 'object' || typeof expected !== 'object' || !actual || !expected) return false;
  if (expected instanceof Date || expected instanceof RegExp)
    return String(actual.valueOf()) === String(expected.valueOf());
  const keys = React.isValidElement(expected)
    ? ['type', 'key', 'props']
    : Object.keys(allowsMore ? expected : { ...actual, ...expected });
  return keys.every((key) => isEqual(actual[key], expected[key], allowsMore));
}

function isOfType(node: TreeNode, type: any): boolean {
  if (typeof type === 'string') return type === '*' ? node.name !== null : node.name === type;
  return node.type !== null && withoutMemo(node.type) === withoutMemo(type);
}

export const hasClass = (target: Target, names: string): boolean =>
  ` ${propsOf(target).className || ''} `.replace(/\s/g, ' ').includes(` ${names} `);

/** Finds nodes by their component, display name or tag; `'*'` is any. Without a place, it looks in every tree. */
export function queryAllByComponent(type: any, query: ComponentQuery = {}): TreeNode[] {
  const from = (targets: any, pick: (node: TreeNode) => any): TreeNode[] =>
    flatMap(flatten(targets).filter(Boolean).map(nodeOf), pick);
  const everywhere = (): any =>
    Array.from(roots).map((root) =>
      root.isHidden() || (root.tree.depth === 'shallow' && root.hasOutput) ? root.node.children : root.node,
    );
  let candidates;
  if ('among' in query) candidates = from(query.among, (node) => node);
  else if ('childOf' in query) candidates = from(query.childOf, (node) => node.children);
  else if ('inside' in query) candidates = from(query.inside, (node) => node.subtree.slice(1));
  else candidates = from('within' in query ? query.within : everywhere(), (node) => node.subtree);
  return Array.from(new Set(candidates)).filter(
    (node) =>
      isOfType(node, type) &&
      (query.className || '').split(' ').every((name) => !name || hasClass(node, name)) &&
      isEqual(node.props, query.props || {}, true) &&
      (!query.where || query.where(node)),
  );
}

export function getAllByComponent(type: any, query?: ComponentQuery): TreeNode[] {
  const nodes = queryAllByComponent(type, query);
  if (nodes.length === 0) throw new Error(`Found no ${nameOf(type)} that matches`);
  return nodes;
}

export function queryByComponent(type: any, query?: ComponentQuery): TreeNode | null {
  const nodes = queryAllByComponent(type, query);
  if (nodes.length > 1) throw new Error(`Found ${nodes.length} of ${nameOf(type)}, where one was expected`);
  return nodes[0] || null;
}

export const getByComponent = (type: any, query?: ComponentQuery): TreeNode =>
  queryByComponent(type, query) || (getAllByComponent(type, query)[0] as TreeNode);

/** A node's text, in which a stubbed component reads `<Name />`. */
export function textOf(target: Target): string {
  const node = nodeOf(target);
  const { isStub, tree } = (probesByNode.get(node) as () => any)();
  if (isStub && typeof node.type === 'function') return `<${node.name} />`;
  if (typeof node.type === 'string' && tree.depth !== 'shallow') return node.element.textContent;
  return isText(node.jsx) ? String(node.jsx) : node.children.map(textOf).join('');
}

/** A value for `toMatchSnapshot` that prints as JSX, with each component's name and props. */
export function snapshotOf(target: Target | Target[]): any {
  if (Array.isArray(target))
    return target.length > 1 ? target.map(snapshotOf) : target.length ? snapshotOf(target[0]) : null;
  const node = nodeOf(target);
  if (node.name === null) return typeof node.jsx === 'function' ? '[function]' : node.jsx;
  const props: any = node.key === null ? {} : { key: node.key };
  for (const name of Object.keys(node.props))
    if (name !== 'children' && node.props[name] !== undefined) props[name] = node.props[name];
  const children = node.children.map(snapshotOf);
  return {
    $$typeof: Symbol.for('react.test.json'),
    type: node.name,
    props,
    children: children.length ? children : null,
  };
}

function isLike(actual: any, expected: any, loosely: boolean): boolean {
  const text = (value: any): string => (loosely ? String(value).trim() : String(value));
  if (isText(actual) && isText(expected)) return text(actual) === text(expected);
  if (!React.isValidElement<any>(actual) || !React.isValidElement<any>(expected)) return actual === expected;
  const childrenOf = ({ props }: any): any[] =>
    flatten(props.children).reduce((list, child) => {
      if (isText(child) && isText(list[list.length - 1]))
        return list.slice(0, -1).concat(`${list[list.length - 1]}${child}`);
      return child === null || child === undefined || child === false || child === '' ? list : list.concat([child]);
    }, []);
  const [has, wants] = [childrenOf(actual), childrenOf(expected)];
  const names = Object.keys(loosely ? expected.props : { ...actual.props, ...expected.props });
  const isOpen = (name: string): boolean =>
    name === 'children' || (loosely && [null, undefined].includes(expected.props[name]));
  return (
    actual.type === expected.type &&
    names.every((name) => isOpen(name) || isEqual(actual.props[name], expected.props[name])) &&
    has.length === wants.length &&
    wants.every((child, index) => isLike(has[index], child, loosely))
  );
}

/** Whether a node was made from this JSX. With `loosely`, it may have more props. */
export const isJsx = (target: Target, jsx: any, { loosely = false } = {}): boolean =>
  isLike(nodeOf(target).jsx, jsx, loosely);

/** Whether a node, or one below it, was made from this JSX. */
export const containsJsx = (target: Target | Target[], jsx: any, options?: { loosely?: boolean }): boolean =>
  flatten(target).some((top) => nodeOf(top).subtree.some((node) => isJsx(node, jsx, options)));

/** Calls a handler among a node's props, if it has that handler, inside `act`. */
export function callProp(target: Target, name: string, ...args: any[]): any {
  const handler = propsOf(target)[name];
  let result;
  act(() => {
    result = handler && handler(...args);
  });
  return result;
}

/** Gives a made-up event to an element's handler and to those above it, where no real event would do. */
export function callHandlers(target: Target, name: string, fields: any = {}): void {
  const node = nodeOf(nodeOf(target).element);
  const event: any = {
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
  };
  const line = [node].concat(/^on(Mouse|Pointer)(Enter|Leave)$/.test(name) ? [] : node.ancestors);
  const elements = line.filter(({ type }) => typeof type === 'string');
  const isOff = ({ type, props }: TreeNode): boolean =>
    props.disabled && /Click|^onMouse(Down|Move|Up|Enter)/.test(name) && /^(button|input|select|textarea)$/.test(type);
  const steps = [
    ...elements
      .slice()
      .reverse()
      .map((above): any[] => [above, `${name}Capture`]),
    ...elements.map((above) => [above, name]),
  ];
  act(() => {
    for (const [above, handler] of steps) {
      if (above.props[handler] && !isOff(above) && !event.cancelBubble)
        above.props[handler](Object.assign(event, { currentTarget: above.element }, fields));
    }
  });
}
