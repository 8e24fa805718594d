import { describe, expect, it } from 'vitest';
import { finishProject } from '../../src/migration/index.js';
import { read, repository, simpleTest, tree } from '../cli/command.js';
import type { Files } from '../project/temporary-project.js';
import { replacePackageManagers } from './package-managers.js';

const enzymePackages = [
  '@types/enzyme',
  '@wojtekmaj/enzyme-adapter-react-17',
  'enzyme',
  'enzyme-to-json',
  'jest-enzyme',
];
const others = ['enzyme-to-rtl', 'eslint-plugin-enzyme-deprecation', 'react', 'jest'];
const devDependencies = Object.fromEntries([...enzymePackages, ...others].map((name) => [name, '*']));
const adapter =
  "import Enzyme from 'enzyme';\nimport Adapter from 'enzyme-adapter-react-16';\n\nEnzyme.configure({ adapter: new Adapter() });\n";
const helper = "import { mount } from 'enzyme';\nexport const mountWithStore = (element) => mount(element);\n";

const project = (files: Files): string =>
  repository({
    'package.json': { devDependencies },
    'jest.config.json': '{ "setupFilesAfterEnv": ["<rootDir>/setup.js"] }\n',
    'setup.js': adapter,
    ...files,
  });

async function after(files: Files): Promise<Record<string, string | undefined>> {
  const { edits, blockers } = await finishProject({ cwd: project(files), dryRun: true });
  expect(blockers).toEqual([]);
  return Object.fromEntries(edits.map(({ path, after: text }) => [path, text]));
}

it('removes the packages, the set-up and a helper that nothing imports', async () => {
  const calls = replacePackageManagers();
  const cwd = project({ 'src/support.js': helper });
  const before = tree(cwd);
  await finishProject({ cwd, dryRun: true });
  expect([tree(cwd), calls()]).toEqual([before, []]);

  await finishProject({ cwd });

  expect(calls()).toEqual([`npm uninstall ${enzymePackages.join(' ')}`]);
  expect(Object.keys(tree(cwd))).toEqual(['jest.config.json', 'package.json', 'src/Greeting.js']);
  expect(read(cwd, 'jest.config.json')).toBe('{ }\n');
});

it('declares the packages that came only with Enzyme and are still needed', async () => {
  const calls = replacePackageManagers();
  const installed = {
    enzyme: { dependencies: { cheerio: '*', 'lodash.escape': '*', 'prop-types': '*', 'react-test-renderer': '*' } },
    react: { dependencies: { 'prop-types': '*' } },
    'hook-tester': { peerDependencies: { react: '*', 'react-test-renderer': '*' } },
    cheerio: { version: '1.0.0-rc.3' },
    'lodash.escape': { version: '4.0.1' },
    'prop-types': { version: '15.8.1' },
    'react-test-renderer': { version: '16.14.0' },
  };
  const cwd = project({
    'package.json': { devDependencies: { enzyme: '*', 'hook-tester': '*', react: '*' } },
    'src/page.test.js': "import cheerio from 'cheerio';\nimport PropTypes from 'prop-types';\n",
    'src/support.js': `import escape from 'lodash.escape';\n${helper}`,
    ...Object.fromEntries(Object.entries(installed).map(([name, own]) => [`node_modules/${name}/package.json`, own])),
  });

  const { notices } = await finishProject({ cwd });

  expect(calls()).toEqual([
    'npm uninstall enzyme',
    'npm install --save-dev cheerio@1.0.0-rc.3 react-test-renderer@16.14.0',
  ]);
  expect(notices).toEqual([
    expect.stringMatching(/^src\/page.test.js needs cheerio/),
    expect.stringMatching(/^hook-tester needs react-test-renderer.* Upgrade it together with React/),
  ]);
});

it('lists what still uses Enzyme, also where the config ignores it, and changes nothing', async () => {
  const calls = replacePackageManagers();
  const cwd = project({
    'enzyme-to-rtl.config.json': { ignore: ['legacy'] },
    'legacy/a.test.js': simpleTest,
    'src/support.js': helper,
    'src/b.test.js': "import '#unknown-alias/support';\n",
    'src/broken.test.js': "import { mount from 'enzyme';\n",
    'setup.js': `${adapter}afterEach(() => {\n  localStorage.clear();\n  Enzyme.configure({});\n});\n`,
  });
  const before = tree(cwd);

  const { blockers } = await finishProject({ cwd });

  expect(blockers.map(({ path, line, what }) => `${path}:${line} ${what}`)).toEqual([
    'legacy/a.test.js:2 imports enzyme',
    expect.stringContaining('src/broken.test.js:1 could not be checked: syntax error'),
    'src/support.js:1 imports enzyme',
    'setup.js:5 mixes Enzyme with other set-up; take it out by hand',
  ]);
  expect([tree(cwd), calls()]).toEqual([before, []]);
});

it('takes its edits back where the package manager fails', async () => {
  replacePackageManagers('exit 1');
  const cwd = project({ 'src/support.js': helper });
  const before = tree(cwd);
  await expect(finishProject({ cwd })).rejects.toThrow('No file was changed.');
  expect(tree(cwd)).toEqual(before);
});

it.each<[string, Files]>([
  ["the package's imports", { 'package.json': { devDependencies, imports: { '#kit': './src/support.js' } } }],
  ["the package's exports", { 'package.json': { devDependencies, exports: { './kit': './src/support.js' } } }],
  ['a mapped name', { 'jest.config.json': { moduleNameMapper: { kit: '<rootDir>/src/support.js' } } }],
  ['a mock', { 'src/a.test.js': "jest.mock('./support');\n" }],
])('keeps a helper that may be loaded through %s', async (_, files) => {
  const { blockers, edits } = await finishProject({
    cwd: project({ 'src/support.js': helper, ...files }),
    dryRun: true,
  });
  expect(blockers.map(({ path }) => path)).toContain('src/support.js');
  expect(edits).toEqual([]);
});

describe('a set-up file', () => {
  it.each([
    [
      `import '@testing-library/jest-dom';\n${adapter}\n// Used by the charts.\nwindow.scrollTo = () => {};\n`,
      "import '@testing-library/jest-dom';\n\n// Used by the charts.\nwindow.scrollTo = () => {};\n",
    ],
    [
      "const chai = require('chai'), { mount } = require('enzyme');\r\n\r\n// Set Enzyme up.\r\nchai.use(require('chai-enzyme')());\r\nglobal.mountIt = (x) => mount(x);\r\n\r\nObject.assign(global, { chai, mount });\r\n",
      "const chai = require('chai');\r\n\r\nObject.assign(global, { chai });\r\n",
    ],
    [
      "import { createSerializer } from 'enzyme-to-json';\n\nwindow.mount = 1;\n\nexpect.addSnapshotSerializer(createSerializer({ mode: 'deep' }));\n",
      'window.mount = 1;\n',
    ],
  ])('keeps all else as it is (%#)', async (before, expected) => {
    expect(await after({ 'setup.js': before })).toEqual({ 'setup.js': expected });
  });

  it('loses the import of a module that was only about Enzyme', async () => {
    const setup =
      "import { mountWithStore } from './support';\nglobal.mountWithStore = mountWithStore;\nglobal.a = 1;\n";
    const support = `import React from 'react';\n${helper}`;
    expect(await after({ 'setup.js': setup, 'support.js': support })).toStrictEqual({
      'setup.js': 'global.a = 1;\n',
      'support.js': undefined,
    });
  });

  it('is emptied and not deleted where a script names it', async () => {
    const scripts = { test: 'mocha --require ./setup.js --require enzyme-thing' };
    const { edits, notices } = await finishProject({ cwd: project({ 'package.json': { scripts } }), dryRun: true });
    expect(edits).toMatchObject([{ path: 'setup.js', after: '' }]);
    expect(notices).toEqual(['package.json still mentions enzyme-thing. Take that out by hand.']);
  });
});

describe('a global that the set-up loses, in a package with another set-up', () => {
  async function blockersOf(text: string): Promise<unknown> {
    const cwd = project({
      'setup.js': `${adapter}global.mount = Enzyme.mount;\n`,
      'other/package.json': { scripts: { test: 'vitest' } },
      'other/vitest.config.js': 'export default {};\n',
      'other/main.ts': text,
    });
    return (await finishProject({ cwd, dryRun: true })).blockers;
  }

  it.each([
    'mount(page);',
    'window.mount(page);',
    '(global as any).mount(page);',
    'const { mount } = global; mount(page);',
  ])('is used by %s', async (use) => {
    expect(await blockersOf(`// Start.\n${use}\n`)).toContainEqual({
      path: 'other/main.ts',
      line: 2,
      what: 'uses the global mount',
    });
  });

  it.each(["import { mount } from 'svelte';\nmount(page);", "app.mount('#root');", '// mount(page)'])(
    'is not used by %j',
    async (text) => expect(await blockersOf(text)).toEqual([]),
  );
});

describe('a config', () => {
  it.each([
    [
      'jest.config.js',
      "module.exports = {\n  testEnvironment: 'enzyme',\n  testEnvironmentOptions: { enzymeAdapter: 'react16' },\n  setupFilesAfterEnv: ['jest-enzyme', 'other', './setup'],\n  snapshotSerializers: [require.resolve('enzyme-to-json/serializer')]\n};\n",
      "module.exports = {\n  testEnvironment: 'jsdom',\n  setupFilesAfterEnv: ['other']\n};\n",
    ],
    [
      'jest.config.js',
      "module.exports = {\n  setupFiles: [\n    'first', // Why\n    'jest-enzyme', // Matchers\n    // Why not\n    'other',\n    './setup'\n  ]\n};\n",
      "module.exports = {\n  setupFiles: [\n    'first', // Why\n    // Why not\n    'other'\n  ]\n};\n",
    ],
    [
      'tsconfig.json',
      '{\n\t// Types\n\t"compilerOptions": { "types": ["jest-enzyme", "jest"], },\n}\n',
      '{\n\t// Types\n\t"compilerOptions": { "types": ["jest"], },\n}\n',
    ],
  ])('loses its entries in %s', async (name, before, expected) => {
    expect((await after({ [name]: before }))[name]).toBe(expected);
  });

  it('loses them in YAML', async () => {
    const files = {
      'package.json': { scripts: { test: 'mocha' } },
      '.mocharc.yml': 'require:\n  - ./setup.js\nexit: true\n',
    };
    expect(await after(files)).toStrictEqual({ '.mocharc.yml': 'exit: true\n', 'setup.js': undefined });
  });
});

it("removes each package's own dependencies in a monorepo", async () => {
  const cwd = project({
    'yarn.lock': '',
    'packages/a/package.json': { devDependencies: { enzyme: '3' } },
    'packages/a/index.js': '',
  });
  const { commands } = await finishProject({ cwd, dryRun: true });
  expect(commands.map(({ folder, words }) => `${folder}: ${words.slice(0, 3).join(' ')}`)).toEqual([
    '.: yarn remove @types/enzyme',
    'packages/a: yarn remove enzyme',
  ]);
});
