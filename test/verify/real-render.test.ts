import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { allNodes, type Opaque, type TreeNode } from '../../src/model/tree.js';
import { projectWith, runnerNames } from './projects.js';
import { filesOf, planOf, verifyScripts, type Script } from './scripted-engine.js';

const outline = (nodes: readonly TreeNode[] = []): string =>
  nodes.map(({ kind, name, children }) => (kind === 'text' ? name : `${name}(${outline(children)})`)).join(' ');

const parts = (port: number): string => `import http from 'http';
import { Link } from 'react-router-dom';
const Store = React.createContext();
const Frame = ({ children, onClose }) => <p><i />{React.cloneElement(children, { title: 'more' })}<button onClick={onClose} /></p>;
const Needy = () => { if (!React.useContext(Store)) throw new Error('No store\\nat all'); return null; };
const Starts = ({ work }) => { React.useEffect(() => void work(), []); return null; };
const Pass = ({ children }) => children;
const around = (element) => shallow(<Pass>{element}</Pass>);
const url = 'http://127.0.0.1:${port}/';
let starts = 0;
`;

const router = `const { createContext, createElement, useContext } = require('react');
const Place = createContext();
exports.MemoryRouter = ({ children }) => createElement(Place.Provider, { value: { href: '/' } }, children);
exports.Link = function Link() { return createElement('a', { href: useContext(Place).href }); };
`;

const bodies = {
  linked: '<Frame onClose={() => {}}><i className="own">x</i></Frame>',
  provided: '<Store.Provider value={1}><Needy /></Store.Provider>',
  needy: '<Needy />',
  routed: '<Link />',
  counts: '<Starts work={() => starts++} />',
  requests:
    "<Starts work={() => Promise.resolve().then(() => { const r = new window.XMLHttpRequest(); r.open('GET', url); r.send(); })} />",
  connects: '<Starts work={() => setTimeout(() => http.get(url), 5000)} />',
  rejects: "<Starts work={async () => { throw new Error('Too late'); }} />",
};

describe.each(runnerNames)('under %s', (runner) => {
  it('records what shallow trees really render, with no effect on tests or servers', async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end()).on('connection', () => connections++);
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const script: Script = {
      head: parts((server.address() as AddressInfo).port),
      tests: Object.entries(bodies).map(([name, jsx]) => ({
        name,
        enzyme: `«around(${jsx})»;\n  if (starts > 0) throw new Error('A child has run.');`,
      })),
    };
    const scripts = { 'src/a.test.jsx': script };
    const root = projectWith(runner, { ...filesOf(scripts), 'src/node_modules/react-router-dom/index.js': router });
    const given = (await verifyScripts(root, scripts)).given.get(join(root, 'src/a.test.jsx'))!;
    const seen = planOf(script).sites.map((site, test) => given.evidence!.observations(site, test)[0]!);

    expect(given.bans).toBeUndefined();
    expect(connections).toBe(0);
    expect(
      seen.map(({ real, realWrapper = '', whyNotReal }) => whyNotReal ?? `${realWrapper} ${outline(real)}`.trim()),
    ).toEqual([
      'Frame(p(i() i(x) button()))',
      'Needy()',
      'throws: No store',
      'router Link(a())',
      'Starts()',
      'calls XMLHttpRequest',
      expect.stringMatching(/^tries to connect to 127\.0\.0\.1:\d+$/),
      'throws: Too late',
    ]);
    const [frame] = seen[0]!.nodes;
    const rendered = allNodes(seen[0]!.real!);
    expect(rendered.find(({ id }) => id === frame!.children[0]!.id)?.props.className).toBe('own');
    expect(rendered.at(-1)!.props.onClick).toEqual(frame!.props.onClose);
    expect((frame!.props.onClose as Opaque).id).toBe(0);
  });
});
