import { describe, expect, it } from 'vitest';
import { setupProject } from '../../src/migration/index.js';
import { read, repository, tree } from '../cli/command.js';
import { temporaryProject, writeFiles, type Files } from '../project/temporary-project.js';
import { replacePackageManagers } from './package-managers.js';

const manifest = (devDependencies: object, rest: object = {}): Files => ({
  'package.json': { devDependencies: { react: '^16.14.0', ...devDependencies }, ...rest },
});
const jest = manifest({ jest: '^29.7.0' });
const jestDom = '@testing-library/jest-dom';

describe('the packages', () => {
  it.each<[string, Files, RegExp]>([
    [
      'React 16 and Jest 26',
      manifest({ jest: '26' }),
      /^npm install --save-dev \S+dom@8 \S+jest-dom@5 \S+react@12 \S+user-event@14$/,
    ],
    [
      'Jest 24',
      manifest({ jest: '24' }),
      /dom@8 \S+jest-dom@5 \S+react@12 \S+user-event@13 mutationobserver-shim@0\.3$/,
    ],
    [
      'Testing Library 9',
      manifest({ jest: '26', '@testing-library/react': '^9.5.0' }),
      /dom@6 \S+jest-dom@5 \S+user-event@7$/,
    ],
    ['React 16 and Jest 29', jest, /^npm install --save-dev \S+dom@8 \S+jest-dom@6\.6 \S+react@12 /],
    [
      'React 19 and Yarn',
      { ...manifest({ jest: '30', react: '19' }), 'yarn.lock': '' },
      /^yarn add --dev \S+dom@10 \S+jest-dom@6\.6 \S+react@16 /,
    ],
    [
      'Mocha and pnpm',
      { ...manifest({ mocha: '10' }), 'pnpm-lock.yaml': '' },
      /^pnpm add --save-dev \S+dom@8 \S+react@12 \S+user-event@14$/,
    ],
    [
      'a second DOM library',
      manifest({
        mocha: '10',
        '@testing-library/react': '12',
        '@testing-library/dom': '10',
        '@testing-library/user-event': '14',
      }),
      /^npm install --save-dev @testing-library\/dom@8$/,
    ],
  ])('fit %s', (_, files, command) => {
    const calls = replacePackageManagers();
    setupProject({ cwd: repository(files) });
    expect(calls()).toEqual([expect.stringMatching(command)]);
  });
});

describe('the matchers', () => {
  const withSetup = { ...jest, 'jest.config.json': { setupFilesAfterEnv: ['<rootDir>/setup.js'] } };

  it.each<[string, Files, string, string]>([
    [
      'first in the set-up file, before jest-enzyme',
      { ...withSetup, 'setup.js': '/* eslint-env jest */\r\n\r\n// Matchers\r\nimport "jest-enzyme"\r\n' },
      'setup.js',
      `/* eslint-env jest */\r\n\r\nimport "${jestDom}"\r\n// Matchers\r\nimport "jest-enzyme"\r\n`,
    ],
    [
      'under the directive that the other imports need',
      { ...withSetup, 'setup.js': "// eslint-disable-next-line import/no-extraneous-dependencies\nimport 'enzyme';\n" },
      'setup.js',
      [jestDom, 'enzyme']
        .map((name) => `// eslint-disable-next-line import/no-extraneous-dependencies\nimport '${name}';\n`)
        .join(''),
    ],
    [
      'with require in CommonJS',
      { ...withSetup, 'setup.js': "'use strict';\nconst a = require('a');\n" },
      'setup.js',
      `'use strict';\nrequire('${jestDom}');\nconst a = require('a');\n`,
    ],
    [
      'first in the list, where that names jest-enzyme',
      {
        ...jest,
        'setup.js': '',
        'jest.config.js':
          "module.exports = {\n\tsetupFilesAfterEnv: [\n\t\t'jest-enzyme',\n\t\t'./setup.js',\n\t],\n};\n",
      },
      'jest.config.js',
      `module.exports = {\n\tsetupFilesAfterEnv: [\n\t\t'${jestDom}',\n\t\t'jest-enzyme',\n\t\t'./setup.js',\n\t],\n};\n`,
    ],
    [
      'under a new key, where the set-up runs before there is an expect',
      {
        ...jest,
        'setup.js': '',
        'jest.config.js': "const config = {\n  setupFiles: ['./setup.js'] // Early\n};\nmodule.exports = config;\n",
      },
      'jest.config.js',
      `const config = {\n  setupFiles: ['./setup.js'], // Early\n  setupFilesAfterEnv: ['${jestDom}']\n};\nmodule.exports = config;\n`,
    ],
    [
      'in package.json, where Jest has no config',
      { 'package.json': '{\n  "devDependencies": { "jest": "29", "react": "17" }\n}\n' },
      'package.json',
      `{\n  "devDependencies": { "jest": "29", "react": "17" },\n  "jest": {\n    "setupFilesAfterEnv": [\n      "${jestDom}"\n    ]\n  }\n}\n`,
    ],
    [
      "in Vitest's config",
      {
        ...manifest({ vitest: '3' }),
        'vitest.config.ts': "export default defineConfig({ test: { environment: 'jsdom' } });\n",
      },
      'vitest.config.ts',
      `export default defineConfig({ test: { environment: 'jsdom', setupFiles: ['${jestDom}/vitest'] } });\n`,
    ],
    [
      'in a new file for Create React App',
      manifest({ 'react-scripts': '5' }),
      'src/setupTests.js',
      `import '${jestDom}';\n`,
    ],
  ])('are registered %s, once', (_, files, name, expected) => {
    replacePackageManagers();
    const cwd = repository(files);
    expect(setupProject({ cwd }).edits.map(({ path }) => path)).toEqual([name]);
    expect(read(cwd, name)).toBe(expected);
    expect(setupProject({ cwd }).edits).toEqual([]);
  });

  it('are left to the user where the config is computed', () => {
    const cwd = repository({ ...jest, 'jest.config.js': "module.exports = { ...require('shared-config') };\n" });
    const { edits, notices } = setupProject({ cwd, dryRun: true });
    expect(edits).toEqual([]);
    expect(notices[0]).toContain(`Put "${jestDom}" first in its setupFilesAfterEnv`);
  });
});

it('changes and runs nothing in a dry run', () => {
  const calls = replacePackageManagers();
  const cwd = repository(jest);
  const before = tree(cwd);
  expect(setupProject({ cwd, dryRun: true })).toMatchObject({
    edits: [{ path: 'package.json' }],
    commands: [{ folder: '.' }],
  });
  expect([tree(cwd), calls()]).toEqual([before, []]);
});

it('registers nothing when the install fails', () => {
  replacePackageManagers('exit 1');
  const cwd = repository(jest);
  const before = tree(cwd);
  expect(() => setupProject({ cwd })).toThrow(/"npm install .*" failed/);
  expect(tree(cwd)).toEqual(before);
});

it('refuses uncommitted work before it installs, and a folder without React', () => {
  const calls = replacePackageManagers();
  const cwd = repository({ ...jest, 'jest.config.json': {} });
  writeFiles(cwd, { 'jest.config.json': { verbose: true } });
  expect(() => setupProject({ cwd })).toThrow('jest.config.json has uncommitted work');
  expect(() => setupProject({ cwd: temporaryProject({ 'package.json': { scripts: {} } }) })).toThrow(
    'does not depend on React',
  );
  expect(calls()).toEqual([]);
});

it('installs beside peers that conflict, as the project itself has to', () => {
  const calls = replacePackageManagers('case "$*" in *--legacy-peer-deps) ;; *) echo ERESOLVE >&2; exit 1;; esac');
  const { commands } = setupProject({ cwd: repository(jest) });
  expect(commands[0]?.words.at(-1)).toBe('--legacy-peer-deps');
  expect(calls()).toHaveLength(2);
});

it('gives the jsdom of Create React App 3 a MutationObserver, and refuses React 15 by name', () => {
  const { edits } = setupProject({ cwd: repository(manifest({ 'react-scripts': '3.4.1' })), dryRun: true });
  expect(edits[0]?.after).toBe(`import '${jestDom}';\nimport 'mutationobserver-shim';\n`);
  expect(() => setupProject({ cwd: repository(manifest({ react: '15' })) })).toThrow('this is React 15');
});

it('leaves that shim out where a test runs without a window', () => {
  const cwd = repository({ ...manifest({ jest: '24' }), 'src/server.test.js': '/** @jest-' + 'environment node */\n' });
  const result = setupProject({ cwd, dryRun: true });
  expect(JSON.stringify([result.edits, result.commands])).not.toContain('shim');
  expect(result.notices).toEqual([expect.stringContaining('where there is a window')]);
});

it('writes no key into the config that Jest 23 would ignore', () => {
  const cwd = repository(manifest({ jest: '^23.5.0' }, { jest: { setupFiles: ['raf/polyfill'] } }));
  const result = setupProject({ cwd, dryRun: true });
  expect(result.edits).toEqual([]);
  expect(result.notices).toContainEqual(expect.stringContaining('setupTestFrameworkScriptFile'));
});
