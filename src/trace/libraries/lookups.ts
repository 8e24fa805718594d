import { allOf, findSelector, matchesCompound, narrow, type NodeTest } from '../../model/match.js';
import {
  allNodes,
  domNodes,
  isExact,
  isOpaque,
  lineOf,
  propOf,
  type Observation,
  type TreeNode,
} from '../../model/tree.js';
import { parseSelector } from '../../syntax/selector.js';
import { elementBehind, renderingOf } from '../render.js';
import type { Machine, Value, Wrapper } from '../types.js';
import { is, isPrimitive } from '../values.js';

/** What a wrapper holds now. */
export function observe(machine: Machine, wrapper: Wrapper): Observation {
  if (wrapper.held) return wrapper.held;
  const { roots } = renderingOf(machine, wrapper.tree);
  return narrow({ roots, nodes: [] }, roots, () => true);
}

const withoutMemo = (type: Value): Value =>
  is(type, 'special') && type.is === 'memo' ? withoutMemo(type.inner) : type;

function testFor(selector: Value): NodeTest {
  if (selector === undefined) return () => true;
  if (typeof selector === 'string') {
    const [compound, next] = parseSelector(selector) ?? [];
    return (node) => (compound && !next ? matchesCompound(node, compound) : undefined);
  }
  if (is(selector, 'object')) {
    const matches = (node: TreeNode, name: string, wanted: Value): boolean | undefined => {
      const value = propOf(node, name);
      return value !== undefined && (isOpaque(value) || !isPrimitive(wanted)) ? undefined : value === wanted;
    };
    return (node) =>
      node.kind !== 'text' && allOf([...selector.fields].map(([name, wanted]) => matches(node, name, wanted)));
  }
  const wanted = withoutMemo(selector);
  return (node) => {
    const type = withoutMemo(elementBehind(node)?.type);
    if (node.kind === 'text') return false;
    if (!is(wanted, 'unknown') && !is(wanted, 'choice')) return type === wanted;
    if (!is(wanted, 'unknown') || !wanted.path?.includes(':')) return undefined;
    return is(type, 'unknown') && (type.path ? type.path === wanted.path : undefined);
  };
}

function pick(from: Observation, index: Value): Observation {
  if (typeof index !== 'number' || !isExact(from)) return { ...from, unsure: from.unsure || from.nodes.length > 1 };
  return { roots: from.roots, nodes: from.nodes.slice(index).slice(0, 1) };
}

/** What a method that gives another wrapper of the same tree would hold; undefined for any other method. */
export function lookUp(isStatic: boolean, from: Observation, method: string, selector: Value): Observation | undefined {
  const test = testFor(selector);
  const children = (): TreeNode[] => from.nodes.flatMap((node) => node.children);
  switch (method) {
    case 'find': {
      const start = isStatic
        ? narrow(
            from,
            domNodes(from.nodes).flatMap((node) => (node.kind === 'unseen' ? node : node.children)),
            () => true,
          )
        : from;
      const parsed = typeof selector === 'string' ? parseSelector(selector) : undefined;
      return parsed ? findSelector(start, parsed) : narrow(start, allNodes(start.nodes), test);
    }
    case 'filter':
      return narrow(from, from.nodes, test);
    case 'not':
      return narrow(from, from.nodes, (node) => (test(node) === undefined ? undefined : !test(node)));
    case 'hostNodes':
      return narrow(from, from.nodes, (node) => node.kind === 'host');
    case 'at':
    case 'eq':
      return pick(from, selector);
    case 'first':
    case 'last':
      return pick(from, method === 'first' ? 0 : -1);
    case 'children':
      return narrow(from, children(), test);
    case 'childAt':
      return pick(
        narrow(from, children(), () => true),
        selector,
      );
    case 'parent':
      return narrow(
        from,
        from.nodes.flatMap((node) => lineOf(node, from.roots)[1] ?? []),
        test,
      );
    case 'parents':
      return narrow(
        from,
        from.nodes.flatMap((node) => lineOf(node, from.roots).slice(1)),
        test,
      );
    case 'closest':
      return pick(
        narrow(
          from,
          from.nodes.flatMap((node) => lineOf(node, from.roots)),
          test,
        ),
        0,
      );
    case 'findWhere':
      return narrow(from, allNodes(from.nodes), () => undefined);
    case 'filterWhere':
    case 'slice':
      return narrow(from, from.nodes, () => undefined);
    default:
      return undefined;
  }
}
