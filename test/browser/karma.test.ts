import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { projectWith } from '../verify/projects.js';

it('runs the tests in a browser, after a build, without following a link', async () => {
  const root = projectWith('mocha', {
    'package.json': { scripts: { test: 'karma start --auto-watch' } },
    '.mocharc.json': {},
    'karma.conf.js': `process.env.CHROME_BIN = process.env.CHROMIUM_PATH ?? 'chromium';
module.exports = (config) => config.set({
  frameworks: ['mocha'],
  files: ['bundle.js'],
  plugins: [require('karma-mocha'), require('karma-chrome-launcher')],
  listenAddress: '127.0.0.1',
  browsers: ['Headless'],
  customLaunchers: { Headless: { base: 'ChromeHeadless', flags: ['--no-sandbox'] } },
});`,
    'build.mjs': `import { build } from 'rolldown';
// Enzyme loads some modules of Node, and these tests use none of them.
const banner = 'var process = { env: {} }, require = () => new Proxy({}, { get: () => function () {} });';
await build({
  input: 'src/Menu.test.jsx',
  platform: 'browser',
  moduleTypes: { '.js': 'jsx' },
  transform: { jsx: 'react', define: { global: 'window', 'process.env.NODE_ENV': '"development"' } },
  output: { file: 'bundle.js', format: 'iife', banner },
});`,
    'src/Menu.test.jsx': `import React from 'react';
import { expect } from 'chai';
import { mount } from 'enzyme';
import './adapter';
import { Counter } from './Counter';

const Menu = ({ onPick }) => <a href="/elsewhere" onClick={() => onPick('home')}>Home</a>;

describe('Menu', () => {
  it('picks', () => {
    const picks = [];
    mount(<Menu onPick={(pick) => picks.push(pick)} />).find('a').simulate('click');
    expect(picks).to.eql(['home']);
  });

  it('counts', () => {
    const wrapper = mount(<Counter />);
    wrapper.find('button').simulate('click');
    expect(wrapper.find('b').text()).to.equal('Count: 1');
  });
});
`,
    'src/adapter.js': `import Adapter from 'enzyme-adapter-react-16';
import { configure } from 'enzyme';
configure({ adapter: new Adapter() });`,
  });
  const testCommand = 'node build.mjs && karma start';
  const { report } = await convertProject({
    cwd: root,
    paths: ['src/Menu.test.jsx'],
    verify: true,
    force: true,
    testCommand,
  });
  expect(report.files[0].tests.map(({ verdict, doubts }) => [verdict, doubts])).toEqual([
    ['verified', ['not-judged']],
    ['verified', ['not-judged']],
  ]);
  const text = readFileSync(join(root, 'src/Menu.test.jsx'), 'utf8');
  expect(text).toMatch(/callHandlers\(.*'onClick'\)/);
  expect(text).toContain('await user.click(');
});
