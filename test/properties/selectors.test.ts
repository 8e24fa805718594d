import Enzyme from 'enzyme';
import fc from 'fast-check';
import { createRequire } from 'node:module';
import { createElement, type ReactElement } from 'react';
import { expect, it } from 'vitest';
import { parseSelector } from '../../src/syntax/selector.js';
import { findSelector } from '../../src/model/match.js';
import type { TreeNode } from '../../src/model/tree.js';

const Adapter = createRequire(import.meta.url)('enzyme-adapter-react-16');
Enzyme.configure({ adapter: new Adapter() });

const components: Record<string, () => null> = {
  Item: () => null,
  'Connect(Item)': Object.assign(() => null, { displayName: 'Connect(Item)' }),
};

const type = fc.constantFrom('div', 'li', 'h1', ...Object.keys(components));
const props = fc.record(
  {
    className: fc.constantFrom('a', 'b', 'a b', 'a-b', ' a\tb', ''),
    id: fc.constantFrom('a', 'b', '1'),
    value: fc.constantFrom('a', 'a b', 'a-b', 'A', '', '1', 'true', 1, 0, -1, 1.5, true, false, null),
  },
  { requiredKeys: [] },
);

const { node: tree } = fc.letrec<{ node: TreeNode }>((tie) => ({
  node: fc
    .tuple(type, props, fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('node'), { maxLength: 4 })))
    .map(([name, props, children]) => ({ kind: name in components ? 'component' : 'host', name, props, children })),
}));

const page = fc
  .array(tree, { minLength: 3, maxLength: 6 })
  .map((children): TreeNode => ({ kind: 'host', name: 'div', props: {}, children }));

const joined = (...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> =>
  fc.tuple(...parts).map((all) => all.join(''));
const oneOf = (text: string): fc.Arbitrary<string> => fc.constantFrom(...text.split(','));

const attribute = joined(
  oneOf('[value,[value,[id,[className'),
  oneOf('=,=,=,~=,|=,^=,$=,*='),
  oneOf(`"a",'a',"a b","","1","true",1,0,-0,-1,01,1.5,1.50,true,false,null,a,undefined,"a" i`),
  oneOf(']'),
);
const filter = fc.oneof(oneOf('.a,.b,.a-b,#a,#b,[value],[id]'), attribute, oneOf(':first-child,:empty,:not(.a)'));
const compound = fc.oneof(type, filter, joined(fc.oneof(type, oneOf('*')), filter), joined(filter, filter));
const wellFormed = fc.oneof(compound, joined(compound, oneOf(' , ,>, > , + ,~'), compound));
const mangled = fc
  .tuple(wellFormed, fc.nat(20), fc.constantFrom(...' \t\n.#[]()"\':,>*-_1\\é'))
  .map(([text, at, mark]) => text.slice(0, at) + mark + text.slice(at));

/** The tree as JSX, with each node's place as its key. */
function elementOf(node: TreeNode, nodes: TreeNode[]): ReactElement {
  const key = nodes.push(node) - 1;
  const children = node.children.map((child) => elementOf(child, nodes));
  return createElement(components[node.name] ?? node.name, { ...node.props, key }, ...children);
}

/** Compares what a selector finds here and in Enzyme, and says whether the answer was exact and not empty. */
function compare(root: TreeNode, text: string): boolean {
  const selector = parseSelector(text);
  if (!selector) return false;
  const nodes: TreeNode[] = [];
  const element = elementOf(root, nodes);
  const wrapper = Enzyme.shallow(createElement(() => createElement('main', null, element))).childAt(0);
  let theirs: number[];
  try {
    theirs = wrapper.find(text).map((found) => Number(found.key()));
  } catch {
    // No passing test has a lookup that throws.
    return false;
  }
  const found = findSelector({ roots: [root], nodes: [root] }, selector);
  const ours = found.nodes.map((node) => nodes.indexOf(node));
  expect(ours).toEqual(found.unsure ? expect.arrayContaining(theirs) : theirs);
  return !found.unsure && ours.length > 0;
}

it('reads a selector as Enzyme does, or declines', () => {
  let exact = 0;
  const property = fc.property(page, fc.oneof(wellFormed, wellFormed, mangled), (root, text) => {
    if (compare(root, text)) exact++;
  });
  fc.assert(property, { seed: 16, numRuns: 2000 });
  expect(exact).toBeGreaterThan(200);
});
