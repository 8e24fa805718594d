import { expect, it } from 'vitest';
import { Merger } from '../../src/evidence/merge.js';
import type { Observation, TreeNode } from '../../src/model/tree.js';

const host = (name: string, props: TreeNode['props'] = {}, ...children: TreeNode[]): TreeNode => ({
  kind: 'host',
  name,
  props,
  children,
});

/** A wrapper that holds the last child of a form. */
const lastOf = (...children: TreeNode[]): Observation => ({
  roots: [host('form', {}, ...children)],
  nodes: children.slice(-1),
});

it('adds what the source shows of a handler to the values that a run showed', () => {
  const traced = lastOf(host('input', { value: { is: 'unknown' }, onChange: { is: 'function', keepsValue: true } }));
  const recorded = lastOf(host('label'), host('input', { value: 'Ada', onChange: { is: 'function', id: 0 } }));

  const { roots, nodes } = new Merger().merge(recorded, traced);

  expect(nodes[0]?.props).toEqual({ value: 'Ada', onChange: { is: 'function', id: 0, keepsValue: true } });
  expect(roots[0]?.children.map(({ name }) => name)).toEqual(['label', 'input']);
  expect(roots[0]?.children[1]).toBe(nodes[0]);
});

it('keeps what the source works out on demand', () => {
  class Handler {
    readonly is = 'function';

    get goesOnSoon(): boolean {
      return true;
    }
  }
  const recorded = lastOf(host('button', { onClick: { is: 'function', id: 0 } }));
  const { nodes } = new Merger().merge(recorded, lastOf(host('button', { onClick: new Handler() })));
  expect(nodes[0]?.props.onClick).toMatchObject({ id: 0, goesOnSoon: true });
});

it('adds nothing from a node of another name', () => {
  const traced = lastOf(host('select', { onChange: { is: 'function', keepsValue: true } }));
  const recorded = lastOf(host('input', { onChange: { is: 'function', id: 0 } }));
  expect(new Merger().merge(recorded, traced).nodes).toEqual(recorded.nodes);
});
