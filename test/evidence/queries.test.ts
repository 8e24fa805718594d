// @vitest-environment jsdom
import { within } from '@testing-library/dom';
import fc from 'fast-check';
import { createElement, type ReactNode } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, it, vi } from 'vitest';
import { chooseQuery } from '../../src/evidence/queries.js';
import { allNodes, type TreeNode } from '../../src/model/tree.js';

const text = fc
  .constantFrom('Save', 'Open', ' Save ', 'a  b')
  .map((name): TreeNode => ({ kind: 'text', name, props: {}, children: [] }));

const sometimes = <Value>(...values: Value[]): fc.Arbitrary<Value | undefined> =>
  fc.oneof({ weight: 8, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: fc.constantFrom(...values) });

const common = {
  role: sometimes('button', 'alert', 'tab', 'presentation', 'heading'),
  'aria-label': sometimes('Save', 'Close', ''),
  'aria-hidden': sometimes<string | boolean>('true', true, false),
  hidden: sometimes(true, false),
  title: sometimes('Save', 'Tip'),
  id: sometimes('field', 'caption'),
  'aria-labelledby': sometimes('caption', 'caption field', ''),
};

function element(names: string, own: object, children: fc.Arbitrary<TreeNode[]>): fc.Arbitrary<TreeNode> {
  return fc
    .tuple(fc.constantFrom(...names.split(' ')), fc.record({ ...common, ...own }), children)
    .map(([name, props, below]) => ({
      kind: 'host',
      name,
      props: JSON.parse(JSON.stringify(props)),
      children: below,
    }));
}

const none = fc.constant<TreeNode[]>([]);
const { nodes } = fc.letrec<{ nodes: TreeNode[] }>((tie) => ({
  nodes: fc.array(
    fc.oneof(
      { maxDepth: 2 },
      text,
      element(
        'input',
        {
          type: fc.constantFrom(undefined, 'checkbox', 'password', 'submit', 'search', 'number'),
          placeholder: sometimes('Name'),
          value: sometimes('Send'),
        },
        none,
      ),
      element('img', { alt: fc.constantFrom(undefined, '', 'Logo') }, none),
      element('textarea select hr progress', {}, none),
      element('div span button h1 h2 ul li nav section form header p b td', {}, tie('nodes')),
      element('a', { href: fc.constantFrom(undefined, '', '/home') }, tie('nodes')),
      element('label', { htmlFor: fc.constantFrom(undefined, 'field') }, tie('nodes')),
    ),
    { minLength: 1, maxLength: 3 },
  ),
}));

/** Built by hand, since the HTML parser would move what is nested wrongly. */
function domOf(node: TreeNode, made: Map<TreeNode, Node>): Node {
  if (node.kind === 'text') return document.createTextNode(node.name);
  const holder = document.createElement('template');
  holder.innerHTML = renderToStaticMarkup(createElement(node.name, node.props) as ReactNode & JSX.Element);
  const dom = document.importNode(holder.content.firstElementChild!);
  dom.append(...node.children.map((child) => domOf(child, made)));
  made.set(node, dom);
  return dom;
}

it('chooses only queries with which Testing Library finds that one element', () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const kinds = new Set<string>();
  const property = fc.property(nodes, (roots) => {
    const made = new Map<TreeNode, Node>();
    document.body.replaceChildren(...roots.map((root) => domOf(root, made)));
    for (const node of allNodes(roots).filter(({ kind }) => kind === 'host')) {
      const settings = { style: 'role', testIdAttribute: 'data-testid', isShallow: false, readsText: false } as const;
      const query = chooseQuery([{ roots, scope: roots, targets: [node] }], settings, () => true);
      if (!query) continue;
      const { by, value, ...options } = query;
      const found = within(document.body)[`queryAllBy${by}` as 'queryAllByRole'](value, options);
      expect(
        found.map((each) => each === made.get(node)),
        `${JSON.stringify(query)} in ${document.body.innerHTML}`,
      ).toEqual([true]);
      kinds.add(by);
    }
  });
  fc.assert(property, { seed: 16, numRuns: 400 });
  expect([...kinds].sort()).toEqual(['AltText', 'LabelText', 'PlaceholderText', 'Role', 'Text', 'Title']);
});

it.each([
  [{}, { by: 'Role', value: 'textbox', name: 'City' }],
  [{ title: 'City' }, { by: 'Role', value: 'textbox', name: 'City' }],
  [{ title: 'Required' }, { by: 'LabelText', value: 'City' }],
])('finds a field whose label has %j by %j', (props, query) => {
  const field = { kind: 'host', name: 'input', props: { id: 'city' }, children: [] };
  const children = [{ kind: 'text', name: 'City', props: {}, children: [] }];
  const roots = [{ kind: 'host', name: 'label', props: { htmlFor: 'city', ...props }, children }, field];
  const settings = { style: 'role', testIdAttribute: 'data-testid', isShallow: false, readsText: false };
  expect(chooseQuery([{ roots, scope: roots, targets: [field] }], settings, () => true)).toEqual(query);
});
