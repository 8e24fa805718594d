import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { read } from '../cli/command.js';
import { writeFiles } from '../project/temporary-project.js';
import { projectWith } from './projects.js';
import { filesOf, summaryOf, verifyScripts } from './scripted-engine.js';

const note = (name: string): string => `require('fs').appendFileSync('${name}', process.pid + '\\n');`;

/** Verifies two files, of which one moves down, under a Jest with two workers and this global set-up. */
async function verifyWith(globalSetup: string, check = '') {
  const enzyme = `${check}\n  ${note('workers')}\n  expect(«mount(<Counter />)».text()).toBe('Count: 0More');`;
  const holding = (text: string): string =>
    `${check}\n  ${note('workers')}\n  expect(render(<Counter />).container.textContent).toBe('${text}');`;
  const good = holding('Count: 0More');
  const scripts = {
    'src/a.test.jsx': { tests: [{ name: 'holds', enzyme, forms: [good] }] },
    'src/b.test.jsx': { tests: [{ name: 'moves', enzyme, forms: [holding('Count: 1More'), good] }] },
  };
  const root = projectWith('jest', { ...filesOf(scripts), 'global.cjs': `module.exports = () => {${globalSetup}};` });
  writeFiles(root, {
    'package.json': read(root, 'package.json').replace('--coverage', '--maxWorkers=2 --globalSetup=./global.cjs'),
  });

  const { verified } = await verifyScripts(root, scripts);

  expect(verified.map(summaryOf)).toEqual([
    { holds: expect.stringContaining(', verified') },
    { moves: expect.stringContaining(', verified') },
  ]);
  return (name: string): string[] => read(root, name).trim().split('\n');
}

it('starts Jest and its workers once, and runs the global set-up each time from the same variables', async () => {
  const noted = await verifyWith(
    `${note('runs')} process.env.MARKS = (process.env.MARKS ?? '') + '*';`,
    "expect(process.env.MARKS).toBe('*');",
  );

  expect(noted('runs')).toHaveLength(3);
  expect(new Set(noted('runs')).size).toBe(1);
  expect(new Set(noted('workers')).size).toBe(2);
});

it('gives the tests the variables of the latest global set-up', async () => {
  const noted = await verifyWith(
    `${note('runs')} process.env.RUNS = require('fs').readFileSync('runs', 'utf8');`,
    "expect(process.env.RUNS).toBe(require('fs').readFileSync('runs', 'utf8'));",
  );

  expect(noted('runs')).toHaveLength(3);
});

it('starts Jest again, and blames no test, where it ends in a later run', async () => {
  const noted = await verifyWith(`if (globalThis.hasRun) process.exit(1); globalThis.hasRun = true; ${note('runs')}`);

  expect(new Set(noted('runs')).size).toBe(3);
});

it("keeps a file's other tests where one fails on a value that refers to itself", async () => {
  const passing = `import React from 'react';
import { mount } from 'enzyme';
it('holds', () => {
  expect(mount(<p>Hi</p>).text()).toBe('Hi');
});
`;
  const failing =
    "it('fails', () => {\n  const loop = {};\n  loop.loop = loop;\n  expect(loop).toBe(mount(<p />).text());\n});\n";
  const root = projectWith('jest', { 'src/a.test.jsx': passing + failing, 'src/b.test.jsx': passing });
  writeFiles(root, { 'package.json': read(root, 'package.json').replace('--coverage', '--maxWorkers=2') });

  const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify: true });

  expect(report.files[0]?.tests.map(({ verdict }) => verdict)).toEqual(['verified', 'failed-before']);
});
