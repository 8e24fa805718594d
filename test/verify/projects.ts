import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryProject, type Files } from '../project/temporary-project.js';

export type RunnerName = 'jest' | 'vitest' | 'mocha';

export const runnerNames: readonly RunnerName[] = ['jest', 'vitest', 'mocha'];

const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));

const adapter = `const Adapter = require('enzyme-adapter-react-16');
require('enzyme').configure({ adapter: new Adapter() });
`;

const browser = `const { window } = new (require('jsdom').JSDOM)('', { url: 'http://localhost/', pretendToBeVisual: true });
for (const name of ['window', 'document', 'navigator', 'Node', 'HTMLElement', 'MutationObserver']) {
  Object.defineProperty(globalThis, name, { value: window[name], configurable: true, writable: true });
}
require('@babel/register');
`;

const babel = {
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-react', '@babel/preset-typescript'],
};

const configs: Record<RunnerName, Files> = {
  jest: {
    'package.json': {
      scripts: { test: 'jest --watchAll --coverage' },
      jest: {
        testEnvironment: 'jsdom',
        setupFilesAfterEnv: ['./setup.cjs'],
        snapshotSerializers: ['enzyme-to-json/serializer'],
      },
    },
    'babel.config.json': babel,
    'setup.cjs': adapter,
  },
  vitest: {
    'package.json': { scripts: { test: 'vitest' } },
    'vitest.config.mjs': `export default {
  cacheDir: '${join(modules, '.vite').replaceAll('\\', '/')}',
  test: { globals: true, environment: 'jsdom', setupFiles: ['./setup.cjs'] },
};\n`,
    'setup.cjs': adapter,
  },
  mocha: {
    'package.json': { scripts: { test: 'mocha' }, devDependencies: { chai: '4' } },
    '.mocharc.json': { require: ['./setup.cjs'], spec: 'src/*.test.jsx', bail: true },
    'babel.config.json': babel,
    'setup.cjs': `${browser}${adapter}globalThis.expect = require('chai').expect;\n`,
  },
};

const counter = `import React from 'react';

export class Label extends React.Component {
  render() {
    return <b>{this.props.text}</b>;
  }
}

export function Counter() {
  const [count, setCount] = React.useState(0);
  return (
    <div className="counter">
      <Label text={\`Count: \${count}\`} />
      <>
        <button onClick={() => setCount(count + 1)}>More</button>
      </>
    </div>
  );
}
`;

/** A project with a real runner, React, Enzyme and Testing Library, and a `Counter` in `src`. */
export function projectWith(runner: RunnerName, files: Files): string {
  const root = temporaryProject({ ...configs[runner], 'src/Counter.jsx': counter, ...files });
  symlinkSync(modules, join(root, 'node_modules'), 'junction');
  return root;
}

/** Every file and folder of a project, with each file's text. */
export function treeOf(root: string, folder = root): Record<string, string> {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== 'node_modules');
  return Object.assign(
    {},
    ...entries.map((entry) => {
      const path = join(folder, entry.name);
      const name = relative(root, path);
      return entry.isDirectory() ? { [name]: '/', ...treeOf(root, path) } : { [name]: readFileSync(path, 'utf8') };
    }),
  ) as Record<string, string>;
}
