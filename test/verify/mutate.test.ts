import { transformSync } from '@babel/core';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { environmentOf } from '../../src/project/project.js';
import { firstMissing } from '../../src/verify/judges/parity.js';
import { Components } from '../../src/verify/mutants/components.js';
import { mutate } from '../../src/verify/mutants/mutate.js';
import { isMutant } from '../../src/verify/mutants/sites.js';
import { reachedCode } from '../../src/verify/reached-code.js';
import { temporaryProject } from '../project/temporary-project.js';

const require = createRequire(import.meta.url);
const React = require('react');
const { renderToStaticMarkup } = require('react-dom/server');

function markupOf(text: string, props: object): string {
  const presets = ['@babel/preset-react', '@babel/preset-typescript'];
  const { code } = transformSync(text, { filename: 'List.tsx', presets, configFile: false })!;
  return renderToStaticMarkup(React.createElement(new Function('React', `${code}; return List;`)(React), props));
}

const list = `function List({ items, title, most = 2, size, ...rest }: any) {
  const shown: string[] = [];
  for (let at = 0; at < items.length; at++) if (at < most) shown.push(items[at]);
  const style = { size };
  return(<ol className="list" data-size={style.size} {...rest} reversed>
      Fish &amp; chips,
      twice: {(title) || 'none'}
      {shown.sort().map((item) => <li key={item}>{item}</li>)}
      <input value={title} readOnly />
  </ol>);
}
List.defaultProps = { size: 3 };
`;

afterEach(() => vi.unstubAllGlobals());

describe('a mutated module', () => {
  const { text, sites } = mutate({ path: '/List.tsx', text: list });
  const props = { items: ['a', 'b', 'c'], title: 'T', id: 'x' };
  const original = markupOf(list, props);

  it('renders as before, with the probe and without', () => {
    expect(markupOf(text, props)).toBe(original);
    vi.stubGlobal('__enzymeToRtl', { switches: { on: () => false, handler: () => undefined } });
    expect(markupOf(text, props)).toBe(original);
  });

  it.each([
    ['`className="list"` is removed', ' class="list"', ''],
    ['`className="list"` has another value', '"list"', '"listx"'],
    ['`{...rest}` is removed', ' id="x"', ''],
    ['`reversed` has another value', ' reversed=""', ''],
    ['`<ol>` has another tag', /\bol\b/g, 'div'],
    ['`<li>` is removed', '<li>a</li><li>b</li>', ''],
    ['`at < most` has <= for <', '<li>b</li>', '<li>b</li><li>c</li>'],
    ['`at < most` is never true', '<li>a</li><li>b</li>', ''],
    ['`shown.push(items[at])` is skipped', '<li>a</li><li>b</li>', ''],
    ['`most = 2` has another value', '<li>b</li>', '<li>b</li><li>c</li>'],
    ['`shown.sort()` gives the opposite order', '<li>a</li><li>b</li>', '<li>b</li><li>a</li>'],
    ['`title` is never true', 'twice: T', 'twice: none'],
    ['`size` has another value', '"3"', '"4"'],
    ['the default `size: 3` has another value', '"3"', '"4"'],
    ['the text `Fish &amp; chips, twice:` is reworded', 'twice: T', 'twice: xT'],
  ])('with the switch %s', (change, from, to) => {
    const { id } = sites.filter(isMutant).find((site) => site.change === change)!;
    vi.stubGlobal('__enzymeToRtl', { switches: { on: (asked: number) => asked === id } });
    expect(original).not.toBe(original.replace(from, to));
    expect(markupOf(text, props)).toBe(original.replace(from, to));
  });

  it('leaves alone what compilers read', () => {
    const source = "export const A = () => { require('a'); return css`${b && c}`; };";
    expect(mutate({ path: '/A.js', text: source }).sites.filter(isMutant)).toEqual([]);
  });
});

it('finds the components under test through an index, a wrapper and a helper, and not their children', () => {
  const component = (name: string, head = ''): string =>
    `${head}export const ${name} = () => <p />;\nexport default ${name};`;
  const root = temporaryProject({
    'package.json': {},
    'src/index.js': "export { default as A } from './A';\nexport * from './B';\nexport * from './Unused';",
    'src/A.js': component('A', "import './Child';\n"),
    'src/B.js': component('B'),
    'src/C/index.js': "import C from './C';\nimport connect from 'connect';\nexport default connect(C);",
    'src/C/C.js': component('C'),
    'src/D.js': component('D'),
    'src/Child.js': component('Child'),
    'src/Unused.js': component('Unused'),
    'src/helper.js': "import { mount } from 'enzyme';\nimport D from './D';\nexport const show = () => mount(<D />);",
  });
  const text = "import { A, B } from '.';\nimport C from './C';\nimport { show } from './helper';";
  const found = new Components().testedBy({ path: join(root, 'src/a.test.js'), text }, environmentOf(root));
  expect(found.map(({ path }) => path)).toEqual(['A', 'B', 'C/C', 'D'].map((name) => join(root, `src/${name}.js`)));
});

it.each([
  ["import A from './common';", ['stories/A']],
  ["const { B } = require('./named');", ['tests/B']],
  ["it('a', () => require('./index').B);", ['tests/B']],
  ["it('a', () => import('./index').then(show));", ['stories/A', 'tests/B']],
  ["it('a', async () => { const { A } = await vi.importActual('~/index'); });", ['stories/A']],
  ["import * as all from './index';\nshow(all);", ['stories/A', 'tests/B']],
  ["import Kept from './kept';", ['kept', 'stories/A']],
  ["import { Example } from './example';", ['example', 'tests/B']],
  ["import { Frame, open } from './page';", ['tests/B']],
])('finds the components behind %s', (text, expected) => {
  const root = temporaryProject({
    'package.json': {},
    'src/stories/A.js': 'export default () => <></>;',
    'src/tests/B.js': 'export const B = () => <p />;',
    'src/index.js': "export { default as A } from './stories/A';\nexport * from './tests/B';",
    'src/common.js': "module.exports = require('./stories/A');",
    'src/named.js': "const A = require('./stories/A');\nmodule.exports = { A, B: require('./tests/B').B };",
    'src/kept.js': "import React from 'react';\nimport A from './stories/A';\nexport default React.memo(A);",
    'src/page.js':
      "import { B } from './tests/B';\nexport const Frame = () => <B />;\nexport const open = (page) => page.find('a');",
    'src/example.js': "import { B } from './tests/B';\nexport const Example = () => <B />;",
  });
  const environment = environmentOf(root, { aliases: { '~': 'src' } });
  const found = new Components().testedBy({ path: join(root, 'src/a.test.js'), text }, environment);
  expect(found.map(({ path }) => path).sort()).toEqual(expected.map((name) => join(root, `src/${name}.js`)));
});

it('gives the code that runs for a test, and not that of the others', () => {
  const own = "it('a', () => used())";
  const text = `function used() {}\nfunction other() {}\nbeforeEach(one);\ndescribe('x', () => { ${own}; it('b', other); });\ndescribe('y', () => { beforeEach(two); it('c', other); });`;
  const start = text.indexOf(own);
  const nodes = reachedCode({ path: 'a.js', text })({ start, end: start + own.length });
  expect(nodes.map((node) => text.slice(node.start!, node.end!))).toEqual([
    own,
    'beforeEach(one);',
    'function used() {}',
  ]);
});

it('compares the times among the arguments of a handler by their day', () => {
  const saving = (time: string) => [{ handler: 1, args: [{ time }, String(Date.parse(time))] }];
  expect(firstMissing(saving('2021-03-04T12:00:01.250Z'), saving('2021-03-04T12:00:07.000Z'))).toBeUndefined();
  expect(firstMissing(saving('2021-03-04T12:00:01.250Z'), saving('2021-03-05T12:00:01.250Z'))).toBeDefined();
});

it('compares calls of handlers in order, by the arguments that both have', () => {
  const change = (value: string) => ({ handler: 1, args: [{ value }] });
  const click = { handler: 2, args: [null] };
  expect(firstMissing([change('ab'), click], [change('a'), change('ab'), { handler: 2, args: [{}] }])).toBeUndefined();
  expect(firstMissing([change('ab')], [change('a')])).toEqual(change('ab'));
  expect(firstMissing([change('a'), click], [click, change('a')])).toBe(click);
  expect(firstMissing([click, click], [click])).toBe(click);
});

it('leaves what a macro reads as it is written', () => {
  const inMacros = ['<Count value={items.length} one="# item" other="# items" />', "say({ id: 'cart.title' })"];
  const text = `import { Count, say } from '@acme/words/macro';
export const Cart = ({ items }) => <p title={${inMacros[1]}}>${inMacros[0]}<Total /></p>;
const Total = () => <b />;
`;
  const mutated = mutate({ path: '/Cart.jsx', text });

  for (const code of inMacros) expect(mutated.text).toContain(code);
  expect(mutated.sites.map(({ change }) => change)).toContain('`<Total>` is removed');
  expect(mutated.sites.filter(({ change }) => change.includes('<Count'))).toEqual([]);
});
