import type { Node } from '@babel/types';
import { allNodes, type PropValue, type TreeNode } from '../model/tree.js';
import { fragment } from './elements.js';
import { callClosure, initialise } from './functions.js';
import { FunctionProp, goesOnSoon } from './handlers.js';
import { copyFields } from './members.js';
import type { Element, Klass, Machine, Obj, Rendering, RenderPass, Tree, Value } from './types.js';
import {
  unknownData,
  is,
  isUnknownData,
  isHolder,
  isPrimitive,
  methodOf,
  native,
  optionsOf,
  partsOf,
  unknown,
  wordsOf,
} from './values.js';

const stepsPerRendering = 30_000;

const newPass = (knowsState: RenderPass['knowsState']): RenderPass => ({
  facts: { hasRefs: false, effectsMatter: false, listens: false, tearsDown: false },
  inEffect: false,
  effects: [],
  lifecycles: [],
  contexts: new Map(),
  touched: new Set(),
  knowsState,
});

/** The function that sets the state of a class or of a call of `useState`. */
export const stateSetter = (pass: RenderPass | undefined, owner: Node): Value =>
  native('setState', (machine, _, site) => {
    if (!machine.pass) machine.tracer?.calledUnknown(machine, 'callback', [], site);
    pass?.touched.add(owner);
    if (pass?.inEffect) pass.facts.effectsMatter = true;
    return undefined;
  });

/** The element that a node was made from. */
export const elementBehind = (node: TreeNode): Element | undefined =>
  node instanceof ElementNode ? node.element : undefined;

/** Whether an empty string may stand among a node's children. Before React 18 it is a node of the DOM. */
export const hasEmptyText = (node: TreeNode): boolean =>
  partsOf(elementBehind(node)?.props.fields.get('children')).flatMap(optionsOf).includes('');

/** Whether a component returns a fragment or a list, and so could put several nodes in the DOM. */
export const mayHaveSeveralRoots = (node: TreeNode): boolean =>
  node instanceof ElementNode &&
  node.kind === 'component' &&
  (node.returnsList || node.children.some(mayHaveSeveralRoots));

const isList = (output: Value): boolean =>
  optionsOf(output).some((option) =>
    is(option, 'element')
      ? option.type === fragment && isList(option.props.fields.get('children'))
      : is(option, 'array'),
  );

const leaf = (kind: 'unseen' | 'text', name = ''): TreeNode => ({ kind, name, props: {}, children: [] });

/** The name that Enzyme gives a component, or the empty string where the source does not show it. */
export function displayName(type: Value): string {
  if (!isHolder(type) || type.kind === 'object') return '';
  if (type.kind === 'special' && (type.is === 'lazy' || type.is === 'suspense'))
    return type.is === 'lazy' ? 'lazy' : 'Suspense';
  const given = type.fields.get('displayName');
  if (given !== undefined) return typeof given === 'string' ? given : '';
  if (type.kind !== 'special') return type.name ?? '';
  if (type.is === 'provider' || type.is === 'consumer')
    return type.is === 'provider' ? 'ContextProvider' : 'ContextConsumer';
  const inner = displayName(type.inner);
  return inner && `${type.is === 'memo' ? 'Memo' : 'ForwardRef'}(${inner})`;
}

function propValue(value: Value): PropValue | undefined {
  if (isPrimitive(value)) return value;
  if (value.kind === 'unknown' && value.path === 'spy') return { is: 'function', isSpy: true };
  if (value.kind === 'unknown' || value.kind === 'choice') {
    const { words, sure } = wordsOf(value);
    return { is: 'unknown', words, sure };
  }
  if (value.kind === 'closure' || value.kind === 'native') return new FunctionProp(value);
  if (value.kind === 'object') return { is: 'object', keys: value.open ? ['*'] : [...value.fields.keys()] };
  if (value.kind === 'class') return { is: 'function' };
  return { is: value.kind === 'element' ? 'element' : 'object' };
}

function propsOf({ props: { fields } }: Element): TreeNode['props'] {
  const props: Record<string, PropValue> = {};
  fields.forEach((value, name) => {
    const prop = name === 'children' && !isPrimitive(value) && !is(value, 'closure') ? undefined : propValue(value);
    if (prop !== undefined) props[name] = prop;
  });
  return props;
}

/** Most nodes are never asked for their props, so those are worked out on demand. */
class ElementNode implements TreeNode {
  readonly kind: 'host' | 'component';
  readonly name: string;
  readonly open: boolean | undefined;
  readonly isClass: boolean;
  readonly doubt: TreeNode['doubt'];
  private known?: TreeNode['props'];

  constructor(
    readonly element: Element,
    readonly children: readonly TreeNode[],
    readonly returnsList = false,
  ) {
    const { type, props } = element;
    this.kind = typeof type === 'string' ? 'host' : 'component';
    this.name = typeof type === 'string' ? type : displayName(type);
    this.open = props.open;
    this.isClass = is(type, 'class');
  }

  get hasKey(): boolean | undefined {
    return this.element.hasKey;
  }

  get origin(): string | undefined {
    const { type } = this.element;
    return is(type, 'unknown') ? type.path : undefined;
  }

  get props(): TreeNode['props'] {
    return (this.known ??= propsOf(this.element));
  }
}

const updateMethods = ['componentWillReceiveProps', 'componentWillUpdate']
  .flatMap((name) => [name, `UNSAFE_${name}`])
  .concat('componentDidUpdate');

function renderClass(machine: Machine, pass: RenderPass, klass: Klass, props: Obj): Value {
  const setState = stateSetter(pass, klass.node);
  const self = machine.object(undefined, true, klass);
  self.fields.set('props', props).set('setState', setState).set('forceUpdate', setState).set('context', unknownData);
  initialise(machine, klass, self, [props, unknown]);
  const method = (name: string): Value => self.fields.get(name) ?? methodOf(klass, name);
  for (const name of ['componentWillMount', 'UNSAFE_componentWillMount'])
    machine.call(method(name), [], klass.node, self);
  const derived = machine.call(
    klass.fields.get('getDerivedStateFromProps'),
    [props, self.fields.get('state')],
    klass.node,
  );
  if (derived) {
    const state = machine.object();
    for (const part of [self.fields.get('state'), derived]) copyFields(state, part);
    self.fields.set('state', state);
  }
  if (!pass.knowsState(klass.node)) {
    // Plain fields are state too, which any method may have changed.
    for (const [name, value] of self.fields) if (isPrimitive(value)) self.fields.set(name, unknownData);
    self.fields.set('state', unknownData);
  }
  pass.facts.tearsDown ||= method('componentWillUnmount') !== undefined;
  pass.facts.goesOnSoon ||= goesOnSoon(method('componentDidMount'), self);
  pass.facts.watchesUpdates ||=
    klass.fields.has('getDerivedStateFromProps') || updateMethods.some((name) => method(name) !== undefined);
  pass.lifecycles.push(() => machine.call(method('componentDidMount'), [], klass.node, self));
  return machine.call(method('render') ?? unknown, [], klass.node, self);
}

/** Components of other packages, and mocks, that are known to render their children and nothing else. */
const passesThrough = /(?:Provider|Router)#?$/;

function outputOf(machine: Machine, pass: RenderPass, type: Value, props: Obj, takesRef = false): Value {
  if (is(type, 'class')) return renderClass(machine, pass, type, props);
  if (is(type, 'closure')) {
    pass.facts.takesSecondParameter ||= !takesRef && type.node.params.length > 1;
    return callClosure(machine, type, [props, unknown]);
  }
  if (is(type, 'special') && (type.is === 'memo' || type.is === 'forwardRef'))
    return outputOf(machine, pass, type.inner, props, type.is === 'forwardRef');
  if (is(type, 'special') && type.is === 'provider') return props.fields.get('children');
  return is(type, 'unknown') && passesThrough.test(type.path ?? '') ? props.fields.get('children') : unknown;
}

function nodesOfElement(machine: Machine, pass: RenderPass, element: Element, deep: boolean): TreeNode[] {
  const { type, props } = element;
  const below = (value: Value): TreeNode[] => nodesOf(machine, pass, value, deep);
  const children = props.fields.get('children') ?? (props.open ? unknown : undefined);
  pass.facts.hasRefs ||= Boolean(element.hasRef);
  if (typeof type === 'string')
    return [new ElementNode(element, below(props.fields.has('dangerouslySetInnerHTML') ? unknown : children))];
  if (is(type, 'special') && type.is === 'fragment') return below(children);
  if (is(type, 'special') && type.is === 'portal')
    return [{ kind: 'portal', name: 'Portal', props: {}, children: below(children) }];
  pass.facts.hasLazy ||= is(type, 'special') && type.is === 'lazy';
  if (!deep) return [new ElementNode(element, below(children))];
  if (is(type, 'special') && type.is === 'provider') {
    const outer = pass.contexts.get(type.inner);
    pass.contexts.set(type.inner, props.fields.get('value'));
    const nodes = below(children);
    if (outer === undefined) pass.contexts.delete(type.inner);
    else pass.contexts.set(type.inner, outer);
    return nodes;
  }
  if (is(type, 'special') && type.is === 'consumer') {
    return below(is(children, 'closure') ? callClosure(machine, children, [contextValue(pass, type.inner)]) : unknown);
  }
  if (is(type, 'special') && type.is === 'lazy') return [leaf('unseen')];
  if (is(type, 'special') && type.is === 'suspense') {
    // Only what the source does not show can suspend.
    const content = below(children);
    const maySuspend = allNodes(content).some(({ kind }) => kind === 'unseen');
    const fallback = maySuspend ? doubted(below(props.fields.get('fallback')), 'maybe') : [];
    return [new ElementNode(element, [...content, ...fallback])];
  }
  if (machine.depth > 40) return [leaf('unseen')];
  machine.depth++;
  try {
    const output = outputOf(machine, pass, type, props);
    return [new ElementNode(element, below(output), isList(output))];
  } finally {
    machine.depth--;
  }
}

export function contextValue(pass: RenderPass | undefined, context: Value): Value {
  if (pass?.contexts.has(context)) return pass.contexts.get(context);
  return is(context, 'object') && !pass?.contexts.has(unknown) ? context.fields.get('defaultValue') : unknown;
}

function doubted(nodes: TreeNode[], doubt: TreeNode['doubt']): TreeNode[] {
  for (const node of nodes) if (doubt && node.doubt !== 'many') Object.assign(node, { doubt });
  return nodes;
}

function nodesOfEach(machine: Machine, pass: RenderPass, values: readonly Value[], deep: boolean): TreeNode[] {
  const nodes: TreeNode[] = [];
  for (const value of values) for (const node of nodesOf(machine, pass, value, deep)) nodes.push(node);
  return nodes;
}

function nodesOf(machine: Machine, pass: RenderPass, value: Value, deep: boolean): TreeNode[] {
  machine.step();
  if (isPrimitive(value))
    return (typeof value === 'string' && value) || typeof value === 'number' ? [leaf('text', String(value))] : [];
  switch (value.kind) {
    case 'element':
      return nodesOfElement(machine, pass, value, deep);
    case 'array':
      return doubted(nodesOfEach(machine, pass, value.items, deep), value.loose ? 'many' : undefined);
    case 'choice':
      return doubted(nodesOfEach(machine, pass, value.options, deep), 'maybe');
    case 'unknown':
      return [isUnknownData(value) ? { ...leaf('text'), open: true, doubt: 'maybe' } : leaf('unseen')];
    case 'object':
      return [leaf('unseen')];
    default:
      return [];
  }
}

function renderOnce(machine: Machine, tree: Tree, pass: RenderPass): TreeNode[] {
  const { element, options, renderer } = tree;
  machine.pass = pass;
  // A wrapping component may provide any context.
  if (is(options, 'object') ? options.fields.has('wrappingComponent') : options) pass.contexts.set(unknown, unknown);
  if (renderer !== 'shallow') return nodesOf(machine, pass, element, true);
  let output: Value = tree.isOutput ? element : unknown;
  if (!tree.isOutput && is(element, 'element') && !is(element.type, 'unknown')) {
    output = typeof element.type === 'string' ? element : outputOf(machine, pass, element.type, element.props);
  }
  const nodes = nodesOf(machine, pass, output, false);
  const isArray = optionsOf(output).every((option) => is(option, 'array'));
  const isFragment = optionsOf(output).some(
    (option) => is(option, 'array') || (is(option, 'element') && option.type === fragment),
  );
  return isFragment ? [{ kind: 'portal', name: 'Fragment', props: {}, children: nodes, isList: isArray }] : nodes;
}

function renderSettled(machine: Machine, tree: Tree): Rendering {
  const pass = newPass(() => !tree.isStateUnknown);
  let roots = renderOnce(machine, tree, pass);
  const follow = (work: readonly (() => void)[]): void => machine.doubt(() => work.forEach((effect) => effect()));
  pass.inEffect = true;
  follow(pass.effects);
  const { effectsMatter } = pass.facts;
  follow(pass.lifecycles);
  if (pass.touched.size > 0 && !tree.isStateUnknown)
    roots = renderOnce(
      machine,
      tree,
      newPass((owner) => !pass.touched.has(owner)),
    );
  return { ...pass.facts, roots, effectsMatter };
}

/** Renders a tree in the abstract, as it is now. */
export function renderingOf(machine: Machine, tree: Tree): Rendering {
  if (tree.current) return tree.current;
  const { pass } = machine;
  // A component of the test file may look at the tree that it is in.
  tree.current = { roots: [leaf('unseen')], hasRefs: true, effectsMatter: false, listens: false, tearsDown: false };
  machine.within(stepsPerRendering, () => (tree.current = renderSettled(machine, tree)));
  machine.pass = pass;
  tree.renderings.push(tree.current);
  return tree.current;
}
