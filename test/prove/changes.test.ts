import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { portablePath } from '../../src/io/paths.js';
import { Project } from '../../src/project/project.js';
import { Base } from '../../src/prove/base.js';
import { findChanges } from '../../src/prove/pairs.js';
import { discover } from '../../src/run/files/discover.js';
import { commit, git, manifest, repository, run, simpleTest } from '../cli/command.js';
import { writeFiles } from '../project/temporary-project.js';

async function changesIn(cwd: string): Promise<Record<'tests' | 'helpers' | 'unread', string[]>> {
  const present = await discover({ cwd });
  const { pairs, helpers, unread } = findChanges(new Base(cwd, 'HEAD'), new Project(), present, () => true);
  const names = (paths: string[]): string[] => paths.map((path) => portablePath(cwd, path)).sort();
  return {
    tests: names(pairs.flatMap(({ old }) => old.map(({ path }) => path))),
    helpers: names(helpers.map(({ path }) => path)),
    unread: names([...unread.keys()]),
  };
}

const emptied = "it('greets', () => {});\n";

it('tells test support by its code and its importers, in any folder and behind any index', async () => {
  const root = repository({
    'kit/index.js': "module.exports = { ...require('./draw'), ...require('./page') };",
    'kit/draw.js': "exports.draw = require('enzyme').mount;",
    'kit/page.js': "exports.heading = (tree) => tree.find('h1').text();",
    'src/same.js': 'export const same = (a, b) => expect(a).toBe(b);',
    'src/tests/Exam.js': "import { grade } from './grade';\nexport const Exam = () => <p>{grade()}</p>;",
    'src/tests/grade.js': 'export const grade = () => 1;',
    'src/a.test.js': "import { draw, heading } from '../kit';\nit('a', () => heading(draw(null)));",
    'src/b.test.js': `import { same } from './same';\n${simpleTest}`,
    'src/c.test.js': `import { Exam } from './tests/Exam';\nimport { grade } from './tests/grade';\n${simpleTest}`,
  });
  const changed = ['kit/page.js', 'src/same.js', 'src/tests/Exam.js', 'src/tests/grade.js'];
  writeFiles(root, Object.fromEntries(changed.map((name) => [name, 'export {};'])));
  expect(await changesIn(root)).toEqual({
    tests: ['src/a.test.js', 'src/b.test.js'],
    helpers: ['kit/page.js', 'src/same.js'],
    unread: [],
  });
});

it('takes the tests of a set-up file that has lost code, and not of one that has grown', async () => {
  const setUp = 'global.same = (a, b) => expect(a).toBe(b);\n';
  const root = repository({
    'package.json': { ...manifest, jest: { setupFilesAfterEnv: ['./setup.js'] } },
    'setup.js': setUp,
    'src/a.test.js': simpleTest,
  });
  writeFiles(root, { 'setup.js': `import '@testing-library/jest-dom';\n${setUp}` });
  expect((await changesIn(root)).tests).toEqual([]);
  writeFiles(root, { 'setup.js': 'global.same = () => {};\n' });
  expect((await changesIn(root)).tests).toEqual(['src/a.test.js']);
});

it('looks into submodules and at files that git is told to overlook, and names another repository', async () => {
  const root = repository({ 'src/a.test.js': simpleTest });
  const inner = repository({ 'src/b.test.js': simpleTest });
  git(root, '-c', 'protocol.file.allow=always', 'submodule', '--quiet', 'add', inner, 'parts');
  commit(root);
  git(root, 'clone', '--quiet', inner, 'other');
  git(root, 'update-index', '--assume-unchanged', 'src/a.test.js');
  writeFiles(root, { 'src/a.test.js': emptied, 'parts/src/b.test.js': emptied });
  expect(await changesIn(root)).toMatchObject({ tests: ['parts/src/b.test.js', 'src/a.test.js'], unread: ['other'] });
});

it('does not pass where git cannot give an old file', () => {
  const root = repository({ 'src/a.test.js': simpleTest });
  const hash = git(root, 'rev-parse', 'HEAD:src/a.test.js').trim();
  writeFiles(root, { 'src/a.test.js': emptied });
  rmSync(join(root, '.git/objects', hash.slice(0, 2), hash.slice(2)), { force: true });
  expect(run(root, ['prove'])).toMatchObject({ status: 2, stderr: expect.stringContaining('git cannot compare') });
});
