import { describe, expect, it } from 'vitest';
import { convertProject, setupProject } from '../../src/index.js';
import { environmentOf } from '../../src/project/project.js';
import { component, simpleTest } from '../cli/command.js';
import { temporaryProject } from './temporary-project.js';

const app = (devDependencies, files = {}, rest = {}) =>
  temporaryProject({
    'package.json': { devDependencies: { react: '^16.14.0', jest: '26', ...devDependencies }, ...rest },
    'src/Greeting.js': component,
    'src/Greeting.test.js': simpleTest,
    ...files,
  });

const commandsOf = (cwd) => setupProject({ cwd, dryRun: true }).commands.map(({ words }) => words.join(' '));

describe('another renderer', () => {
  it.each([
    ['React Native', { 'react-native': '0.63' }, {}],
    ['React Native', { 'react-dom': '16' }, { jest: { preset: 'jest-expo' } }],
    ['Preact', { 'enzyme-adapter-preact-pure': '3' }, {}],
  ])('is named at once: %s', async (name, packages, rest) => {
    const cwd = app(packages, {}, rest);
    await expect(convertProject({ cwd, dryRun: true })).rejects.toThrow(`render with ${name}`);
    expect(() => commandsOf(cwd)).toThrow(`render with ${name}`);
  });

  it('costs a monorepo only that package', async () => {
    const native = {
      'native/package.json': { dependencies: { 'react-native': '0.63' } },
      'native/a.test.js': simpleTest,
    };
    const { report } = await convertProject({ cwd: app({}, native), dryRun: true });
    expect(report.changed).toEqual(['src/Greeting.test.js']);
    expect(report.notices).toEqual([expect.stringContaining('render with React Native')]);
  });

  it('is not the web side of a library for both', () => {
    const cwd = app({ 'react-native': '0.63', 'react-native-web': '0.14' });
    expect(environmentOf(cwd).otherRenderer).toBeUndefined();
  });
});

it('makes a dry run before the config that tsconfig.json extends is installed', async () => {
  const cwd = app({}, { 'tsconfig.json': { extends: '@company/tsconfig/base.json' } });
  const { report } = await convertProject({ cwd, dryRun: true });
  expect([report.failures, report.totals.idiomatic]).toEqual([[], 1]);
});

it('installs with Bun where that made the lockfile', () => {
  expect(commandsOf(app({}, { 'bun.lock': '' }))).toEqual([expect.stringMatching(/^bun add /)]);
});

it('sees a stub of createRange that the set-up takes from a package', () => {
  const cwd = app(
    { 'editor-stubs': '1' },
    {
      'setup.js': "require('editor-stubs');",
      'node_modules/editor-stubs/package.json': { name: 'editor-stubs', main: 'index.js' },
      'node_modules/editor-stubs/index.js': 'document.createRange = () => ({});',
    },
    { jest: { setupFiles: ['./setup.js'] } },
  );
  expect(environmentOf(cwd).breaksUserEvent).toBe(true);
});

it('gives tape a DOM before the adapter loads React', () => {
  const setup = "const Adapter = require('enzyme-adapter-react-16');\n";
  const cwd = app(
    { jest: undefined, tape: '5' },
    { 'setup.js': setup },
    { scripts: { test: 'tape -r ./setup.js src/*.js' } },
  );
  expect(commandsOf(cwd)).toEqual([expect.stringMatching(/ global-jsdom@26 jsdom@26$/)]);
  expect(setupProject({ cwd, dryRun: true }).edits).toMatchObject([
    { after: `require('global-jsdom/register');\n${setup}` },
  ]);
});

it('does not install user-event for a team that does without it', () => {
  expect(commandsOf(app({}, { 'enzyme-to-rtl.config.json': { events: 'fire-event' } })).join()).not.toContain(
    'user-event',
  );
});
