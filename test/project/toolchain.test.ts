import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { environmentOf, Project } from '../../src/project/project.js';
import { temporaryProject, type Files } from './temporary-project.js';

const declaring = (devDependencies: object, rest: object = {}): Files => ({
  'package.json': { devDependencies: { react: '^16.14.0', ...devDependencies }, ...rest },
});

describe('the libraries', () => {
  it.each<[string, Files, object]>([
    [
      'are those that setup would install',
      declaring({ jest: '^29.7.0' }),
      { libraries: { react: '12.1', dom: '8.20', userEvent: '14.6', jestDom: '6.6', jest: '29.7' }, canWait: true },
    ],
    [
      'hold the DOM library that the React library loads',
      {
        ...declaring({ jest: '26' }),
        'node_modules/@testing-library/dom/package.json': { version: '10.4.0' },
        'node_modules/@testing-library/react/package.json': { version: '9.5.0' },
        'node_modules/@testing-library/react/node_modules/@testing-library/dom/package.json': { version: '6.12.2' },
      },
      { libraries: { react: '9.5', dom: '6.12', userEvent: '7.2' }, canWait: false },
    ],
    [
      "fit Jest 24's jsdom",
      declaring({ jest: '24.9.0' }),
      { libraries: { userEvent: '13.5', jestDom: '5.17', jsdom: 11 }, canWait: false, breaksUserEvent: false },
    ],
    [
      'may hold a user-event that cannot run',
      declaring({ jest: '24.9.0', '@testing-library/user-event': '^14.0.0' }),
      { breaksUserEvent: true },
    ],
    ...Object.entries({
      'cannot be awaited where an old Babel has no regenerator': [{}, true],
      'can where it targets Node': [{ targets: { node: 'current' } }, false],
    }).map(([name, [options, lacksAsync]]): [string, Files, object] => [
      name,
      {
        ...declaring({ jest: '26', 'babel-polyfill': '6' }),
        'babel.config.json': { presets: [['@babel/env', options]] },
        'node_modules/@babel/preset-env/package.json': { version: '7.12.1' },
      },
      { lacksAsync },
    ]),
    [
      'fit a newer jsdom that the command names',
      declaring({ 'react-scripts': '3.4.1' }, { scripts: { test: 'react-scripts test --env=jsdom-sixteen' } }),
      { libraries: { jest: '24.9', userEvent: '14.6' }, canWait: true },
    ],
    [
      'extend an expect that is no global',
      declaring({ jest: '27' }, { jest: { injectGlobals: false } }),
      { injectsGlobals: false, jestDomEntry: '@testing-library/jest-dom/jest-globals' },
    ],
    [
      'or cannot',
      declaring({ jest: '29', '@testing-library/jest-dom': '5.17.0' }, { jest: { injectGlobals: false } }),
      { jestDomEntry: undefined },
    ],
  ])('%s', (_, files, expected) => {
    expect(environmentOf(temporaryProject(files))).toMatchObject(expected);
  });

  it.each([
    ['6', 'setup.js', {}, false],
    ['6', 'setup.ts', {}, false],
    ['6', 'src/setup.ts', {}, true],
    ['6', 'setup.js', { types: ['@testing-library/jest-dom'] }, true],
    ['5', 'setup.js', {}, true],
    ['5', 'setup.js', { types: ['jest'] }, false],
  ])('show the types of jest-dom %s from %s with %j: %s', (version, setup, compilerOptions, expected) => {
    const root = temporaryProject({
      ...declaring({ '@testing-library/jest-dom': version }, { jest: { setupFilesAfterEnv: [`./${setup}`] } }),
      'tsconfig.json': { compilerOptions, include: ['src'] },
      [setup]: "import '@testing-library/jest-dom';",
    });
    expect(environmentOf(root).seesJestDomTypes).toBe(expected);
  });
});

it("resolves through a package's imports and exports, and through workspaces that are not installed", () => {
  const root = temporaryProject({
    'package.json': { workspaces: ['packages/*'] },
    'packages/app/package.json': {
      name: 'app',
      scripts: { test: 'jest' },
      imports: { '#lib/*': { require: './lib/*.js' }, '#kit': '@acme/kit/mount' },
      exports: { './own': './lib/a.js' },
    },
    'packages/app/tsconfig.json': { extends: 'not-installed', compilerOptions: { paths: { '~/*': ['./lib/*'] } } },
    'packages/app/lib/a.js': '',
    'packages/kit/package.json': { name: '@acme/kit', exports: { './mount': { import: './src/m.js' } } },
    'packages/kit/src/m.js': '',
  });
  const test = join(root, 'packages/app/src/a.test.js');
  const { resolve } = environmentOf(test);
  const [own, kit] = [join(root, 'packages/app/lib/a.js'), join(root, 'packages/kit/src/m.js')];
  const specifiers = ['#lib/a', 'app/own', '~/a', '#kit', '@acme/kit/mount', '#missing'];
  expect(specifiers.map((specifier) => resolve(specifier, test))).toEqual([own, own, own, kit, kit, undefined]);
});

it("gives each of Jest's projects its own set-up", () => {
  const root = temporaryProject({
    'package.json': { jest: { projects: ['<rootDir>/parts/*', { rootDir: 'inline', injectGlobals: false }] } },
    'parts/ui/jest.config.js': "module.exports = { setupFiles: ['<rootDir>/setup.js'] };",
    'parts/ui/setup.js': "global.mount = require('enzyme').mount;",
    'parts/api/index.js': '',
  });
  const project = new Project();
  const [ui, api, inline] = ['parts/ui/src', 'parts/api', 'inline'].map((name) =>
    project.environmentIn(join(root, name)),
  );
  expect(ui).toMatchObject({ runRoot: root, globals: { mount: { module: 'enzyme' } }, injectsGlobals: true });
  expect(api?.globals).toEqual({});
  expect(inline?.injectsGlobals).toBe(false);
});

describe('the helper file', () => {
  const library = { main: 'lib/index.js' };

  it.each<[string, string, object, Files, string]>([
    ['goes beside the set-up', 'config/jest/setup.js', {}, {}, 'config/jest/rtl-helpers.js'],
    ["goes into an application's source", 'src/setup.js', {}, {}, 'src/rtl-helpers.js'],
    ["stays out of a library's source", 'src/setup.js', library, {}, 'rtl-helpers.js'],
    ['stays out of a folder of tests', 'src/__tests__/setup.js', {}, {}, 'src/rtl-helpers.js'],
    ['stays where it is', 'test/setup.js', library, { 'src/rtl-helpers.js': '' }, 'src/rtl-helpers.js'],
  ])('%s', (_, setup, manifest, files, expected) => {
    const root = temporaryProject({
      'package.json': { ...manifest, jest: { setupFiles: [`./${setup}`] } },
      [setup]: '',
      ...files,
    });
    expect(relative(root, environmentOf(root).helperFile)).toBe(expected);
  });
});
