// Test helpers written by enzyme-to-rtl, format 1. The file is yours: edit it, and delete it once no test imports it.
//
// They serve tests that look at components rather than at the DOM. Each `render…` function returns what Testing
// Library's `render` does, and a tree of nodes besides. Only React's public API is used.
import * as React from 'react';
import { act, render } from '@testing-library/react';

const Place = React.createContext(null);
const roots = new Set();
const nodesByElement = new WeakMap();
const probesByNode = new WeakMap();
const plainValues = new WeakMap();
const trackedTypes = new WeakMap();

const isReact19 = parseInt(React.version, 10) >= 19;
const isA = (value, kind) => Boolean(value) && value.$$typeof === Symbol.for(`react.${kind}`);
const isText = (value) => (typeof value === 'string' && value !== '') || typeof value === 'number';
const isClass = (type) => Boolean(type && type.prototype && type.prototype.isReactComponent);
const isComponent = (type) => typeof type === 'function' || isA(type, 'memo') || isA(type, 'forward_ref');
const isContext = (type) => ['provider', 'context', 'consumer'].some((kind) => isA(type, kind));
const isList = (value) => typeof value === 'object' && value !== null && Symbol.iterator in value;
const withoutMemo = (type) => (isA(type, 'memo') ? withoutMemo(type.type) : type);
const refOf = (element) => (isReact19 ? element.props.ref : element.ref);
const flatMap = (items, map) =>
  [].concat(...items.map(map));
const flatten = (children) => (isList(children) ? flatMap(Array.from(children), flatten) : [children]);

function nameOf(type) {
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
function probeAll(children, counter = { next: 0 }, index = 0) {
  if (isList(children)) return Array.from(children).map((child, at) => probeAll(child, counter, at));
  const position = counter.next++;
  if (!React.isValidElement(children) && !isA(children, 'portal')) return isText(children) ? children : null;
  return React.createElement(Probe, {
    jsx: children,
    position,
    key: children.key === null ? `.${index}` : children.key,
  });
}

const probeOutput = (output) =>
  React.createElement(Probe, { jsx: React.createElement(React.Fragment, null, output), position: 0, isOutput: true });

/** A component that behaves like this one, with probes in what it returns. */
function tracked(type) {
  if (!trackedTypes.has(type)) {
    let twin;
    if (isA(type, 'memo')) twin = React.memo(tracked(type.type), type.compare);
    else if (isA(type, 'forward_ref')) twin = React.forwardRef((props, ref) => probeOutput(type.render(props, ref)));
    else if (!isClass(type)) twin = (props, context) => probeOutput(type(props, context));
    else {
      twin = class extends type {
        constructor(...args) {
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
function shallowClass(type, tree) {
  const skipped = tree.disableLifecycleMethods ? ['componentDidMount', 'componentDidUpdate'] : [];
  const twin = class extends tracked(type) {
    constructor(...args) {
      super(...args);
      // Its ref is not set if mounting throws.
      tree.root.instance = this;
      for (const name of skipped.filter((method) => this[method])) {
        const own = Object.prototype.hasOwnProperty.call(this, name) && this[name];
        this[name] = (...given) =>
          tree.due === name ? (tree.due = undefined) : (own || type.prototype[name]).apply(this, given);
      }
    }
  };
  return Object.defineProperty(twin, 'name', { value: type.name });
}

/** Only a test that unmounts a component has prepared for that. A shallow one has no refs or children to let go of. */
function discard(instance, isShallow) {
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
class Probe extends React.Component {
  constructor(props, parent) {
    super(props, parent);
    this.parent = props.tree ? null : parent;
    this.tree = props.tree || parent.tree;
    this.probes = new Set();
    this.node = makeNode(() => this);
    if (props.tree) props.tree.root = this;
  }

  componentDidMount() {
    (this.parent ? this.parent.probes : roots).add(this);
    this.announce('componentDidMount');
  }

  componentDidUpdate() {
    this.announce('componentDidUpdate');
  }

  /** React calls a method of the root right after the same of its output. */
  announce(method) {
    if (this.props.isOutput && this.parent === this.tree.root) this.tree.due = method;
  }

  componentWillUnmount() {
    (this.parent ? this.parent.probes : roots).delete(this);
    const { tree, instance } = this;
    if (!this.parent) tree.isDiscarded = !tree.isUnmounted;
    if (tree.isDiscarded && this.isClass && instance && instance.componentWillUnmount)
      discard(instance, tree.depth === 'shallow');
  }

  /** A ref that also serves the element's own. */
  refFor(own) {
    if (typeof own === 'string') return own;
    if (!this.ref || this.own !== own) {
      this.own = own;
      this.ref = (instance) => {
        this.instance = instance || this.instance;
        if (instance && instance.nodeType) nodesByElement.set(instance, this.node);
        if (typeof own === 'function') own(instance);
        else if (own) own.current = instance;
      };
    }
    return this.ref;
  }

  build(jsx) {
    const { type, props } = jsx;
    const { depth, root } = this.tree;
    const probed = (children) => (children === undefined ? [] : [].concat(probeAll(children)));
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
      const attributes = { ref: this.refFor(null) };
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
      return React.cloneElement(jsx, {}, ((value) => probeOutput(children(value))));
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

  render() {
    // The same element has to give the same output, or React would not skip what has not changed.
    if (this.jsx !== this.props.jsx) {
      this.jsx = this.props.jsx;
      this.output = React.createElement(Place.Provider, { value: this }, this.build(this.jsx));
    }
    return this.output;
  }

  /** Fragments, contexts and strict mode are no nodes of their own. */
  isHidden() {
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

  childNodes() {
    const probes = Array.from(this.probes);
    const nodesOf = (probe) => (!probe ? [] : probe.isHidden() ? probe.childNodes() : [probe.node]);
    if (probes.some((probe) => probe.props.isOutput)) return flatMap(probes, nodesOf);
    if (isComponent(this.jsx.type) && !this.isStub) return [];
    const byPosition = new Map(probes.map((probe) => [probe.props.position, probe]));
    return flatMap(flatten((this.jsx.props || this.jsx).children), (child, position) =>
      isText(child) || typeof child === 'function'
        ? makeNode(() => ({ jsx: child, parent: this }))
        : nodesOf(byPosition.get(position)),
    );
  }
}
Probe.contextType = Place;

/** A `memo` around anything but a plain function shows as what it wraps. */
function mountedType(type) {
  const isPlain = (inner) => typeof inner === 'function' && !isClass(inner) && !inner.defaultProps;
  return isA(type, 'memo') && (type.compare || type.defaultProps || !isPlain(type.type))
    ? mountedType(type.type)
    : type;
}

/**
 * A value whose elements equal those that a test makes. React notes on an element which component made it, and
 * `toEqual` sees that; a copy that is made outside a render has no such note. All else keeps its identity.
 */
function plain(value, depth = 0) {
  if (typeof value !== 'object' || !value || depth > 50) return value;
  if (!plainValues.has(value)) {
    plainValues.set(value, value);
    plainValues.set(value, React.isValidElement(value) ? plainElement(value, depth) : plainFields(value, depth));
  }
  return plainValues.get(value);
}

function plainElement(element, depth) {
  const [props, key, ref] = [plain(element.props, depth + 1), element.key, refOf(element)];
  // A string ref needs the note.
  if (typeof ref === 'string') return element;
  const config = Object.assign({}, props, key !== null && { key }, ref && { ref });
  // Children that are given one by one need no keys.
  const isList = props !== element.props && Array.isArray(props.children) && props.children.length > 1;
  const copy = React.createElement(element.type, config, ...(isList ? props.children : []));
  return props !== element.props || Object.keys(copy).some((name) => element[name] && !copy[name]) ? copy : element;
}

function plainFields(value, depth) {
  if (!Array.isArray(value) && (Object.getPrototypeOf(value) !== Object.prototype || value.$$typeof)) return value;
  let copy = value;
  for (const name of Object.keys(value)) {
    const field = Object.getOwnPropertyDescriptor(value, name).value;
    if (Object.is(plain(field, depth + 1), field)) continue;
    if (copy === value) copy = Array.isArray(value) ? value.slice() : Object.assign({}, value);
    copy[name] = plain(field);
  }
  return copy;
}

function makeNode(probe) {
  const isElement = () => probe() instanceof Probe;
  const shown = (value) => (isElement() && probe().tree.depth === 'shallow' ? plain(value) : value);
  const node = {};
  const getters = {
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
      node.subtree.map((below) => below.instance).find((found) => found && found.nodeType) || null,
  };
  for (const name of Object.keys(getters)) Object.defineProperty(node, name, { get: getters[name] });
  probesByNode.set(node, probe);
  return node;
}

/** The probe of what a root returned. */
function outputOf(root) {
  if (!root.hasOutput) return root;
  const output = Array.from(root.probes)[0];
  if (!output) return { jsx: null };
  const { children } = output.jsx.props;
  return isList(children) ? output : Array.from(output.probes)[0] || { jsx: isText(children) ? children : null };
}

/** Provides legacy context, and only where a test gives some: React 19 has none. */
function contextProvider(tree) {
  if (!tree.context) return React.Fragment;
  class LegacyContext extends React.Component {
    getChildContext() {
      return tree.context;
    }

    render() {
      return this.props.children;
    }
  }
  const types = Object.keys(tree.context).map((name) => ({ [name]: () => null }));
  return Object.assign(LegacyContext, { childContextTypes: Object.assign({}, ...types) });
}

function renderTree(ui, options, depth, providers = []) {
  const { context, disableLifecycleMethods, wrapperProps, ...renderOptions } = options;
  const wrapper = options.wrapper;
  if (wrapperProps) renderOptions.wrapper = ({ children }) => React.createElement(wrapper, wrapperProps, children);
  const tree = { depth, context, disableLifecycleMethods, providers, wrapper, wrapperProps };
  const Provider = contextProvider(tree);
  const probed = (jsx) =>
    providers.reduce(
      (inner, provider) => React.cloneElement(provider, {}, inner),
      React.createElement(Provider, null, React.createElement(Probe, { jsx, tree })),
    );
  const view = render(probed(ui), renderOptions);
  const visible = (probe) =>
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
    rerender: (next) => view.rerender(probed(next)),
    rerenderWith: (props, nextContext = tree.context) => {
      tree.context = nextContext;
      view.rerender(probed(React.cloneElement(tree.root.jsx, props)));
    },
  });
}

/** Renders as usual, and keeps hold of the root component: its `instance`, its props, and `rerenderWith`. */
export const renderComponent = (ui, options = {}) =>
  renderTree(ui, options, 'root');

/** Renders as usual, and keeps a node for each component and element, for the `…ByComponent` queries. */
export const renderTracked = (ui, options = {}) =>
  renderTree(ui, options, 'deep');

/**
 * Renders one component, with a stub in place of each that it renders. A stub is an element such as `<stub-button>`
 * that shows its children, class, id and data attributes. Given a stub's node, this renders the component behind it.
 */
export function renderShallow(ui, options = {}) {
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
export const renderStubbed = (children) => renderShallow(React.createElement(() => children));

/** Renders stub after stub, until the output is of this type. */
export function renderShallowUntil(node, type) {
  const view = renderShallow(node);
  return isOfType(view.output, type) || !isComponent(view.output.type) ? view : renderShallowUntil(view.output, type);
}

/** The node of a DOM element or a stub. */
export function nodeOf(target) {
  const node = target && (probesByNode.has(target) ? target : nodesByElement.get(target));
  if (!node) throw new Error(`Expected a node or an element of a rendered tree, but got ${target}`);
  return node;
}

/** A copy of a node, or of a list of them, that keeps its props and children when the tree changes. */
export function frozen(target) {
  if (!target || Array.isArray(target)) return target && target.map(frozen);
  const probe = probesByNode.get(target)();
  const children = frozen(target.children);
  const copy = Object.assign(Object.create(probe), { jsx: probe.jsx, childNodes: () => children });
  return makeNode(() => copy);
}

/** The props that React gave to a DOM element or a stub. */
export const propsOf = (target) => nodeOf(target).props;

function isEqual(actual, expected, allowsMore = false) {
  if (Object.is(actual, expected)) return true;
  if (typeof actual !== 'object' || typeof expected !== 'object' || !actual || !expected) return false;
  if (expected instanceof Date || expected instanceof RegExp)
    return String(actual.valueOf()) === String(expected.valueOf());
  const keys = React.isValidElement(expected)
    ? ['type', 'key', 'props']
    : Object.keys(allowsMore ? expected : { ...actual, ...expected });
  return keys.every((key) => isEqual(actual[key], expected[key], allowsMore));
}

function isOfType(node, type) {
  if (typeof type === 'string') return type === '*' ? node.name !== null : node.name === type;
  return node.type !== null && withoutMemo(node.type) === withoutMemo(type);
}

export const hasClass = (target, names) =>
  ` ${propsOf(target).className || ''} `.replace(/\s/g, ' ').includes(` ${names} `);

/** Finds nodes by their component, display name or tag; `'*'` is any. Without a place, it looks in every tree. */
export function queryAllByComponent(type, query = {}) {
  const from = (targets, pick) =>
    flatMap(flatten(targets).filter(Boolean).map(nodeOf), pick);
  const everywhere = () =>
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

export function getAllByComponent(type, query) {
  const nodes = queryAllByComponent(type, query);
  if (nodes.length === 0) throw new Error(`Found no ${nameOf(type)} that matches`);
  return nodes;
}

export function queryByComponent(type, query) {
  const nodes = queryAllByComponent(type, query);
  if (nodes.length > 1) throw new Error(`Found ${nodes.length} of ${nameOf(type)}, where one was expected`);
  return nodes[0] || null;
}

export const getByComponent = (type, query) =>
  queryByComponent(type, query) || getAllByComponent(type, query)[0];

/** A node's text, in which a stubbed component reads `<Name />`. */
export function textOf(target) {
  const node = nodeOf(target);
  const { isStub, tree } = probesByNode.get(node)();
  if (isStub && typeof node.type === 'function') return `<${node.name} />`;
  if (typeof node.type === 'string' && tree.depth !== 'shallow') return node.element.textContent;
  return isText(node.jsx) ? String(node.jsx) : node.children.map(textOf).join('');
}

/** A value for `toMatchSnapshot` that prints as JSX, with each component's name and props. */
export function snapshotOf(target) {
  if (Array.isArray(target))
    return target.length > 1 ? target.map(snapshotOf) : target.length ? snapshotOf(target[0]) : null;
  const node = nodeOf(target);
  if (node.name === null) return typeof node.jsx === 'function' ? '[function]' : node.jsx;
  const props = node.key === null ? {} : { key: node.key };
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

function isLike(actual, expected, loosely) {
  const text = (value) => (loosely ? String(value).trim() : String(value));
  if (isText(actual) && isText(expected)) return text(actual) === text(expected);
  if (!React.isValidElement(actual) || !React.isValidElement(expected)) return actual === expected;
  const childrenOf = ({ props }) =>
    flatten(props.children).reduce((list, child) => {
      if (isText(child) && isText(list[list.length - 1]))
        return list.slice(0, -1).concat(`${list[list.length - 1]}${child}`);
      return child === null || child === undefined || child === false || child === '' ? list : list.concat([child]);
    }, []);
  const [has, wants] = [childrenOf(actual), childrenOf(expected)];
  const names = Object.keys(loosely ? expected.props : { ...actual.props, ...expected.props });
  const isOpen = (name) =>
    name === 'children' || (loosely && [null, undefined].includes(expected.props[name]));
  return (
    actual.type === expected.type &&
    names.every((name) => isOpen(name) || isEqual(actual.props[name], expected.props[name])) &&
    has.length === wants.length &&
    wants.every((child, index) => isLike(has[index], child, loosely))
  );
}

/** Whether a node was made from this JSX. With `loosely`, it may have more props. */
export const isJsx = (target, jsx, { loosely = false } = {}) =>
  isLike(nodeOf(target).jsx, jsx, loosely);

/** Whether a node, or one below it, was made from this JSX. */
export const containsJsx = (target, jsx, options) =>
  flatten(target).some((top) => nodeOf(top).subtree.some((node) => isJsx(node, jsx, options)));

/** Calls a handler among a node's props, if it has that handler, inside `act`. */
export function callProp(target, name, ...args) {
  const handler = propsOf(target)[name];
  let result;
  act(() => {
    result = handler && handler(...args);
  });
  return result;
}

/** Gives a made-up event to an element's handler and to those above it, where no real event would do. */
export function callHandlers(target, name, fields = {}) {
  const node = nodeOf(nodeOf(target).element);
  const event = {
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
  const isOff = ({ type, props }) =>
    props.disabled && /Click|^onMouse(Down|Move|Up|Enter)/.test(name) && /^(button|input|select|textarea)$/.test(type);
  const steps = [
    ...elements
      .slice()
      .reverse()
      .map((above) => [above, `${name}Capture`]),
    ...elements.map((above) => [above, name]),
  ];
  act(() => {
    for (const [above, handler] of steps) {
      if (above.props[handler] && !isOff(above) && !event.cancelBubble)
        above.props[handler](Object.assign(event, { currentTarget: above.element }, fields));
    }
  });
}
