import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { installCommand, testingLibraryPackages } from '../../src/packages/install-command.js';
import { mayUseEnzyme } from '../../src/project/may-use-enzyme.js';
import { environmentOf } from '../../src/project/project.js';
import { temporaryProject } from './temporary-project.js';

describe('environmentOf', () => {
  it("reads Jest's config, its set-up and its aliases without running them", () => {
    const root = temporaryProject({
      'package.json': { scripts: { test: 'npm run unit', unit: 'TZ=UTC jest' }, devDependencies: { react: '^17.0.2' } },
      'jest.config.js': `throw new Error('ran');
        const setup = ['<rootDir>/setup.js'];
        module.exports = { setupFilesAfterEnv: [...setup, 'jest-enzyme'], moduleNameMapper: { '^~/(.*)$': '<rootDir>/src/$1' } };`,
      'setup.js': `import Enzyme from 'enzyme';
        import { configure } from '@testing-library/react';
        // import '@testing-library/jest-dom';
        configure({ testIdAttribute: 'data-qa' });
        global.mount = Enzyme.mount;
        document.createRange = () => ({});`,
      'src/Button.jsx': '',
    });
    const environment = environmentOf(join(root, 'src/Button.test.js'));
    expect(environment).toMatchObject({
      runner: 'jest',
      versions: { react: 17 },
      cleansUp: true,
      loadsJestDom: false,
      loadsJestEnzyme: true,
      breaksUserEvent: true,
      testIdAttribute: 'data-qa',
      globals: { mount: { module: 'enzyme', name: 'mount' } },
      helperFile: join(root, 'rtl-helpers.js'),
      notices: [],
    });
    expect(environment.resolve('~/Button', join(root, 'src/a.js'))).toBe(join(root, 'src/Button.jsx'));
  });

  it('reads a set-up file that Mocha loads like a test', () => {
    const root = temporaryProject({
      'package.json': { scripts: { test: 'mocha --recursive' } },
      'test/support/enzyme.js': `import Enzyme from 'enzyme';
      import Adapter from 'enzyme-adapter-react-16';
      Enzyme.configure({ adapter: new Adapter(), disableLifecycleMethods: true });
      global.mount = Enzyme.mount;`,
    });
    expect(environmentOf(root)).toMatchObject({
      setupFiles: [join(root, 'test/support/enzyme.js')],
      disablesLifecycleMethods: true,
      globals: { mount: { module: 'enzyme', name: 'mount' } },
    });
  });

  it("finds Create React App's set-up file and tsconfig's paths", () => {
    const root = temporaryProject({
      'package.json': {
        scripts: { test: 'react-scripts test' },
        dependencies: { 'react-scripts': '5', typescript: '4' },
      },
      'tsconfig.json': '{ /* note */ "compilerOptions": { "baseUrl": "src", "paths": { "@/*": ["*"] } }, }',
      'src/setupTests.ts': "import '@testing-library/jest-dom';",
      'src/ui/index.tsx': '',
    });
    const environment = environmentOf(root);
    expect(environment).toMatchObject({
      runner: 'jest',
      loadsJestDom: true,
      helperFile: join(root, 'src/rtl-helpers.ts'),
    });
    expect(environment.resolve('@/ui', join(root, 'src/a.ts'))).toBe(join(root, 'src/ui/index.tsx'));
  });

  it.each([
    ['vitest', { 'vitest.config.ts': 'export default defineConfig({ test: { globals: true } });' }, true],
    ['vitest', { 'vitest.config.ts': 'export default defineConfig({ test: {} });' }, false],
    ['mocha', { '.mocharc.yml': 'require:\n  - ./setup.js\n' }, false],
  ])('knows whether %s cleans up with %j', (runner, files, cleansUp) => {
    expect(environmentOf(temporaryProject({ 'package.json': {}, ...files }))).toMatchObject({ runner, cleansUp });
  });

  it('gives each package of a monorepo its own React and runner', () => {
    const root = temporaryProject({
      'package.json': { workspaces: ['*'], scripts: { test: 'jest' } },
      'old/package.json': { dependencies: { react: '16.14.0' } },
      'new/package.json': { dependencies: { react: '^18' }, scripts: { test: 'vitest run' } },
    });
    expect(environmentOf(join(root, 'old'))).toMatchObject({ runner: 'jest', runRoot: root, versions: { react: 16 } });
    expect(environmentOf(join(root, 'new'))).toMatchObject({ runner: 'vitest', versions: { react: 18 } });
  });

  it("puts a folder in the nearest package, which a component's own package.json does not make", () => {
    const root = temporaryProject({
      'package.json': { scripts: { test: 'jest' } },
      'src/Button/package.json': { main: 'Button.js' },
      'src/Button/tests/a.test.js': '',
      'src/admin/package.json': { scripts: { test: 'mocha' } },
      'src/admin/tests/b.test.js': '',
    });
    expect(environmentOf(join(root, 'src/Button/tests/a.test.js')).root).toBe(root);
    expect(environmentOf(join(root, 'src/admin/tests/b.test.js')).root).toBe(join(root, 'src/admin'));
  });

  it('names the option that stands in for config which has to be run', () => {
    const root = temporaryProject({ 'package.json': {}, 'jest.config.js': 'module.exports = { setupFiles: find() };' });
    expect(environmentOf(root).notices).toEqual([expect.stringContaining('"setupFiles" option')]);
    expect(environmentOf(root, { setupFiles: [] }).notices).toEqual([]);
  });
});

describe('mayUseEnzyme', () => {
  it('follows helpers, also round an import cycle', () => {
    const root = temporaryProject({
      'package.json': {},
      'helpers/index.js': "export * from './mounting';",
      'helpers/mounting.js': "import './index'; export { mount } from 'enzyme';",
      'sum.js': '',
    });
    const uses = (text: string): boolean => mayUseEnzyme(join(root, 'a.test.js'), text, environmentOf(root));
    expect(uses("import { mount } from './helpers'; it('a', () => {});")).toBe(true);
    expect(uses("import sum from './sum'; it('a', () => {});")).toBe(false);
  });
});

describe('installCommand', () => {
  it("fits the versions to React, in the project's own package manager", () => {
    const root = temporaryProject({ 'package.json': { dependencies: { react: '^16.14.0' } }, 'yarn.lock': '' });
    expect(installCommand(environmentOf(root), testingLibraryPackages)).toMatch(
      /^yarn add --dev @testing-library\/dom@8 .* @testing-library\/react@12 @testing-library\/user-event@14$/,
    );
  });
});
