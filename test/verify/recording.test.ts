import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Observation, TreeNode } from '../../src/model/tree.js';
import { projectWith, runnerNames } from './projects.js';
import { filesOf, planOf, verifyScripts, type Script } from './scripted-engine.js';

const outline = ({ kind, name, children }: TreeNode): string =>
  kind === 'text' ? JSON.stringify(name) : `${name}(${children.map(outline).join(' ')})`;

const show = ({ roots, nodes }: Observation): string =>
  `${nodes.map(outline).join(' ')} in ${roots.map(outline).join(' ')}`;

const script: Script = {
  head: `let shared;
describe('outside', () => { «shallow(<Counter />)»; it.skip('nothing', () => {}); });
beforeEach(() => { shared = «mount(<Counter />)»; });
afterEach(() => { «shared».unmount(); });
`,
  tests: [
    {
      name: 'mounted',
      enzyme: "const label = «shared.find('b')»;\n  shared.find('button').simulate('click');\n  «label».text();",
    },
    {
      name: 'shallow',
      enzyme: "««shallow(<Counter />)».find('Label')».props();\n  «shallow(<Counter />).find('a')»;\n  «42»;",
    },
    { name: 'static', enzyme: "«markup(<Counter />).find('button')»;" },
  ],
};

describe.each(runnerNames)('under %s', (runner) => {
  it('records what each site held, by test', async () => {
    const scripts = { 'src/a.test.jsx': script };
    const root = projectWith(runner, filesOf(scripts));
    const evidence = (await verifyScripts(root, scripts)).given.get(join(root, 'src/a.test.jsx'))?.evidence;
    const at = (site: number, test?: number): readonly Observation[] =>
      evidence!.observations(planOf(script).sites[site]!, test);

    const mounted = (count: number): string => `Counter(div(Label(b("Count: ${count}")) button("More")))`;
    const shallow = 'div(Label() button("More"))';
    expect(at(0).map(show)).toEqual([`${shallow} in ${shallow}`]);
    expect([0, 1, undefined].map((test) => at(1, test).length)).toEqual([1, 1, 0]);
    expect(at(2, 0).map(show)).toEqual([`${mounted(1)} in ${mounted(1)}`]);
    expect([...at(3, 0), ...at(4, 0)].map(show)).toEqual(Array(2).fill(`b("Count: 0") in ${mounted(0)}`));
    expect(at(5, 1)[0]?.nodes).toMatchObject([
      { kind: 'component', name: 'Label', isClass: true, props: { text: 'Count: 0' }, children: [] },
    ]);
    expect(at(5, 1).map(show)).toEqual([`Label() in ${shallow}`]);
    expect(at(6, 1)[0]?.roots[0]?.children[1]?.props).toEqual({
      onClick: { is: 'function', id: 0, arity: 0 },
      children: 'More',
    });
    expect(at(7, 1).map(show)).toEqual([` in ${shallow}`]);
    expect(at(8, 1)).toEqual([]);
    expect(at(9, 2).map(show)).toEqual(['button("More") in div(b("Count: 0") button("More"))']);
    expect(at(9, 2)[0]?.roots[0]?.props).toEqual({ className: 'counter' });
  });
});
