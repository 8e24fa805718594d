import type { Node } from '@babel/types';
import { narrow } from '../../model/match.js';
import { domNodes, isExact, type Observation } from '../../model/tree.js';
import { callOn } from '../../syntax/ast.js';
import { lookUp, observe } from './lookups.js';
import { copyFields, getMember } from '../members.js';
import { elementBehind, renderingOf } from '../render.js';
import type { Machine, Native, Renderer, Tree, Value, Wrapper } from '../types.js';
import { is, native, unknown } from '../values.js';

function renderTree(
  machine: Machine,
  site: Node,
  given: Pick<Tree, 'renderer' | 'element' | 'options' | 'isOutput'>,
): Value {
  const { tracer } = machine;
  if (!tracer) return unknown;
  const tree: Tree = {
    renderer: given.renderer,
    firstElement: given.element,
    element: given.element,
    options: given.options,
    isOutput: given.isOutput,
    suite: tracer.suite,
    run: tracer.run,
    site,
    current: undefined,
    isStateUnknown: false,
    changed: false,
    version: 0,
    renderings: [],
    propChanges: [],
  };
  tracer.rendered(tree);
  renderingOf(machine, tree);
  return { kind: 'wrapper', tree, site };
}

/** Enzyme's `mount`, `shallow` or `render`. */
export function enzymeRenderer(renderer: Renderer): Native {
  return native(`enzyme:${renderer}`, (machine, args, site) => {
    const result = renderTree(machine, site, { renderer, element: args[0], options: args[1] });
    machine.tracer?.invoked(renderer, args, site, result);
    return result;
  });
}

/** A function of enzyme-to-json. */
export const serializer = native('enzyme-to-json', (machine, args, site) => {
  machine.tracer?.invoked('toJson', args, site, unknown);
  return unknown;
});

/** `enzymeFind(wrapper, Styled)` of styled-components, which is a `find` of that component's class. */
export const styledFinder = native('enzymeFind', (machine, args, site) => {
  const [wrapper] = args;
  if (is(wrapper, 'wrapper')) return callWrapper(machine, wrapper, 'find', [unknown], site);
  machine.tracer?.calledUnknown(machine, 'styled-components/test-utils:enzymeFind', args, site);
  return unknown;
});

const iterators = new Set(
  'map each forEach findWhere filterWhere someWhere everyWhere flatMap reduce reduceRight'.split(' '),
);
const changers = new Set('simulate setProps setState setContext unmount mount detach simulateError'.split(' '));

function elementOf({ nodes, unsure, partial }: Observation): Value {
  const [node] = nodes;
  return (node && nodes.length === 1 && !unsure && !partial && elementBehind(node)) || unknown;
}

function iterate(machine: Machine, wrapper: Wrapper, name: string, callback: Value, site: Node): Value[] {
  const from = observe(machine, wrapper);
  const item = (held: Observation): Wrapper => ({ kind: 'wrapper', tree: wrapper.tree, site, held, isItem: true });
  // What `reduce` has gathered so far comes first, and so does the index in Cheerio.
  const each = (held: Observation, index: Value): Value =>
    wrapper.tree.renderer === 'render'
      ? machine.call(callback, [index, item(held)], site)
      : machine.call(callback, [...(name.startsWith('reduce') ? [unknown] : []), item(held), index], site);
  if (name !== 'findWhere' && isExact(from) && from.nodes.length > 0 && from.nodes.length <= 8)
    return from.nodes.map((node, index) => each({ roots: from.roots, nodes: [node] }, index));
  const candidates = name === 'findWhere' ? lookUp(false, from, name, undefined) : undefined;
  return [machine.doubt(() => each({ ...from, ...candidates, unsure: true }, unknown))];
}

function change(machine: Machine, tree: Tree, name: string, props: Value, site: Node): void {
  machine.tracer?.timePasses(true);
  Object.assign(tree, { isStateUnknown: true, changed: true });
  if (name === 'setProps') tree.propChanges.push({ call: site, isSure: !machine.inDoubt });
  if (name !== 'setProps' || !is(tree.element, 'element')) return;
  const merged = machine.object(tree.element.props.fields, tree.element.props.open);
  copyFields(merged, machine.inDoubt ? { kind: 'choice', options: [props, undefined] } : props);
  tree.element = { ...tree.element, props: merged };
  tree.current = undefined;
  renderingOf(machine, tree);
}

function readProp(machine: Machine, wrapper: Wrapper, name: Value, site: Node): Value {
  const element = elementOf(observe(machine, wrapper));
  const value = is(element, 'element') ? getMember(machine, element.props, name, site) : unknown;
  const later: Native['call'] = (caller, args, at) => {
    caller.tracer?.calledUnknown(caller, 'prop', args, at);
    const result = caller.doubt(() => caller.call(value, args, site));
    return is(result, 'element') ? result : unknown;
  };
  // Calling a function from the props counts as a change to the tree.
  if (is(value, 'closure') && !/^on[A-Z]/.test(String(name))) return native('prop', later);
  return is(value, 'element') || typeof value === 'string' ? value : { kind: 'unknown', path: 'prop' };
}

function renderProp(machine: Machine, wrapper: Wrapper, name: Value, args: readonly Value[], site: Node): Value {
  const element = elementOf(observe(machine, wrapper));
  const render = is(element, 'element') ? getMember(machine, element.props, name, site) : unknown;
  const output = is(render, 'closure') ? machine.call(render, args, site) : unknown;
  return renderTree(machine, site, {
    renderer: wrapper.tree.renderer,
    element: output,
    options: undefined,
    isOutput: true,
  });
}

/** The markup of a mounted tree is its own DOM. */
function markupOf({ tree }: Wrapper, seen: Observation, site: Node): Wrapper {
  const held = narrow(seen, domNodes(seen.nodes), () => true);
  return { kind: 'wrapper', tree: { ...tree, renderer: 'render', original: tree }, site, held };
}

function resultOf(machine: Machine, wrapper: Wrapper, name: string, args: readonly Value[], site: Node): Value {
  const { tree } = wrapper;
  const [first] = args;
  const results = iterators.has(name) ? iterate(machine, wrapper, name, first, site) : [];
  const held = lookUp(tree.renderer === 'render', observe(machine, wrapper), name, first);
  if (held) return { kind: 'wrapper', tree, site, held, version: wrapper.version ?? tree.version };
  if (changers.has(name)) change(machine, tree, name, first, site);
  if (changers.has(name) || name === 'update' || name === 'forEach' || name === 'each') return wrapper;
  const again = (renderer: Renderer, element: Value): Value =>
    renderTree(machine, site, { renderer, element, options: tree.options });
  switch (name) {
    case 'map':
      return machine.array(results, true);
    case 'dive':
    case 'shallow':
      return again('shallow', elementOf(observe(machine, wrapper)));
    case 'root':
      return { kind: 'wrapper', tree, site };
    case 'until':
      return again('shallow', unknown);
    case 'render':
      if (tree.renderer === 'shallow') return again('render', elementOf(observe(machine, wrapper)));
      return markupOf(wrapper, observe(machine, wrapper), site);
    case 'renderProp':
      // Enzyme's own gives a function; that of enzyme-extensions takes the arguments at once and gives a wrapper.
      if (args.length !== 1 || (machine.usesEnzymeExtensions && !callOn(site)))
        return renderProp(machine, wrapper, first ?? 'children', args.slice(1), site);
      return native('renderProp', (later, more, at) => {
        const result = renderProp(later, wrapper, first, more, at);
        later.tracer?.invoked('renderProp()', more, at, result);
        return result;
      });
    case 'prop':
      return readProp(machine, wrapper, first, site);
    case 'props':
    case 'invoke':
    case 'get':
    case 'getElement':
      return { kind: 'unknown', path: 'prop' };
    case 'instance':
    case 'getDOMNode':
      return { kind: 'unknown', path: name === 'instance' ? name : 'document.node', truthy: true };
    default:
      return unknown;
  }
}

/** Follows a call of a wrapper's method. */
export function callWrapper(
  machine: Machine,
  wrapper: Wrapper,
  name: string,
  args: readonly Value[],
  site: Node,
): Value {
  const result = resultOf(machine, wrapper, name, args, site);
  machine.tracer?.invoked(name, args, site, result);
  return result;
}
