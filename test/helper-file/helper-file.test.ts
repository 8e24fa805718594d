import fastGlob from 'fast-glob';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { checkout, read } from '../cli/command.js';
import { convertFixture, copyFixtures, jestProject, packageWith, upgrade } from '../fixtures/project.js';
import { namesOf, runTests } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';

const babel = {
  presets: [
    ['@babel/preset-env', { targets: { node: 'current' } }],
    ['@babel/preset-react', { runtime: 'automatic' }],
  ],
};

describe('the helper file', () => {
  const root = packageWith({
    'package.json': { jest: { testEnvironment: 'jsdom' } },
    'babel.config.json': babel,
    'rtl-helpers.js': read(checkout, 'dist/rtl-helpers.js'),
    'behaviour.test.jsx': read(checkout, 'test/helper-file/behaviour.jsx'),
  });

  it.each([16, 18, 19])('behaves on React %i', async (react) => {
    if (react > 16) upgrade(root, react);
    const { passed, failed } = await runTests(root, 'jest', '--ci');
    expect(failed).toEqual([]);
    expect(passed.length).toBeGreaterThanOrEqual(40);
  });
});

describe('a helper file of format 1', () => {
  const root = packageWith(jestProject);
  const names = ['child-components', 'instances', 'render-options', 'render-props', 'shallow-isolation', 'typescript'];

  it('is left as it is, and serves newly converted tests', async () => {
    copyFixtures(join(root, 'src'), names);
    for (const name of names) await convertFixture(root, name);
    const helpers = fastGlob.sync('**/rtl-helpers.*', { cwd: root });
    const oldText = (path: string): string =>
      read(checkout, `test/formats/released/helpers-1/rtl-helpers${path.slice(-3)}`);
    writeFiles(root, Object.fromEntries(helpers.map((path) => [path, oldText(path)])));
    copyFixtures(join(root, 'src'), names);
    for (const name of names) expect((await convertFixture(root, name)).report.failures).toEqual([]);

    expect(helpers).not.toEqual([]);
    expect(helpers.map((path) => read(root, path))).toEqual(helpers.map(oldText));
    const { passed, failed } = await runTests(root, 'jest', '--ci=false');
    expect(failed).toEqual([]);
    expect(new Set(passed.map(({ file }) => file)).size).toBe(names.length);
  });
});

describe('a project that runs Enzyme on React 18', () => {
  const adapter = '@cfaester/enzyme-adapter-react-18';
  const root = packageWith({
    'package.json': {
      scripts: { test: 'jest' },
      devDependencies: { [adapter]: '^0.8.0', enzyme: '^3.11.0', jest: '^29.7.0', react: '^18.0.0' },
      jest: { testEnvironment: 'jsdom', setupFilesAfterEnv: ['./setup.js'] },
    },
    'babel.config.json': babel,
    'setup.js': `Object.assign(globalThis, { TextEncoder: require('util').TextEncoder, IS_REACT_ACT_ENVIRONMENT: true });
const { default: Adapter } = require('${adapter}');
require('enzyme').configure({ adapter: new Adapter() });
`,
    'src/Votes.jsx': `import { Component } from 'react';
export const Score = ({ points }) => <output>{points}</output>;
export class Votes extends Component {
  state = { points: 0 };
  add = () => this.setState(({ points }) => ({ points: points + 1 }));
  render() {
    return <div><Score points={this.state.points} /><button onClick={this.add}>Vote</button></div>;
  }
}
`,
    'src/Votes.test.jsx': `import { mount, shallow } from 'enzyme';
import { act } from 'react';
import { Score, Votes } from './Votes';

it('counts a click', () => {
  const wrapper = mount(<Votes />);
  wrapper.find('button').simulate('click');
  expect(wrapper.find('output').text()).toBe('1');
});

it('passes the points on', () => {
  const wrapper = shallow(<Votes />);
  wrapper.instance().add();
  expect(wrapper.find(Score).prop('points')).toBe(1);
});

it('starts at nothing', async () => {
  let wrapper;
  await act(async () => {
    wrapper = mount(<Votes />);
  });
  wrapper.update();
  expect(wrapper.find(Score).props()).toEqual({ points: 0 });
});
`,
  });

  it('converts whole under --verify, and passes', async () => {
    upgrade(root, 18);
    const modules = join(root, 'node_modules');
    const nearest = (name: string): string =>
      fastGlob.sync([`test/fixtures/react-18/node_modules/${name}`, `node_modules/${name}`], {
        cwd: checkout,
        absolute: true,
        onlyDirectories: true,
      })[0]!;
    // Copies, since links would find the old React.
    for (const name of [adapter, 'react-shallow-renderer'])
      cpSync(nearest(name), join(modules, name), { recursive: true, dereference: true });
    mkdirSync(join(modules, '.bin'));
    symlinkSync(join(checkout, 'node_modules/jest/bin/jest.js'), join(modules, '.bin/jest'));

    const { report } = await convertProject({ cwd: root, force: true, verify: true });
    expect(report.failures).toEqual([]);
    expect(report.totals).toMatchObject({ tests: 3, left: 0 });
    expect(read(root, 'src/Votes.test.jsx')).not.toContain('enzyme');
    const { passed, failed } = await runTests(root, 'jest');
    expect(failed).toEqual([]);
    expect(namesOf(passed)).toEqual(['counts a click', 'passes the points on', 'starts at nothing']);
  });
});
