import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { checkout, commit, git, plainEnvironment, read, run, tree } from '../cli/command.js';
import { namesOf, readRun } from '../fixtures/runners.js';
import { temporaryProject, writeFiles } from '../project/temporary-project.js';

const quietNpm = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };

function npm(cwd: string, ...words: string[]): void {
  const env = { ...plainEnvironment, ...quietNpm };
  const { status, stderr } = spawnSync('npm', words, { cwd, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
}

/** Runs the command, which has to succeed, and commits what it did. */
function step(root: string, ...words: string[]): string {
  const { status, stdout, stderr } = run(root, words, quietNpm);
  expect(status, stdout + stderr).toBe(0);
  commit(root);
  return stdout;
}

/** Runs the app's own test script, which has to succeed, and gives the names of the tests. */
function passingTests(root: string, ...flags: string[]): string[] {
  npm(root, 'test', '--', '--json', '--outputFile=node_modules/results.json', '--runInBand', ...flags);
  return namesOf(readRun(root, join(root, 'node_modules/results.json')).passed);
}

const installedMajor = (root: string, name: string): number =>
  parseInt(JSON.parse(read(root, `node_modules/${name}/package.json`)).version);

/** The code blocks in one section of the guide. */
function guide(heading: string): string[] {
  const sections = read(checkout, 'docs/migration.md').split('\n## ');
  const section = sections.find((text) => text.includes(`. ${heading}\n`))!;
  return [...section.matchAll(/```\w+\n([^]*?)\n```/g)].map(([, code]) => code!);
}

// The packages are really installed, so this test needs the npm registry.
it('takes the example app from a dry run to React 19 without Enzyme', () => {
  const root = temporaryProject({ '.gitignore': 'node_modules\n' });
  const filter = (path: string): boolean => basename(path) !== 'node_modules';
  cpSync(join(checkout, 'examples/bookshop'), root, { recursive: true, filter });
  npm(root, 'install');
  git(root, 'init', '--quiet');
  commit(root);
  const tests = passingTests(root, '--ci');
  expect(tests).toHaveLength(8);

  const original = tree(root);
  expect(step(root, '--dry-run')).toContain('Would convert 7 of 8');
  expect(tree(root)).toEqual(original);

  step(root, 'setup');
  expect(installedMajor(root, '@testing-library/react')).toBe(12);
  step(root, 'check', '--update');
  writeFiles(root, { 'src/basket/New.test.jsx': read(root, 'src/basket/Basket.test.jsx') });
  expect(run(root, ['check'])).toMatchObject({ status: 1, stdout: expect.stringContaining('New.test.jsx') });
  git(root, 'clean', '--force', '--quiet');

  expect(step(root, 'src/catalogue', '--no-report')).toContain('Converted 5 of 5');
  expect(passingTests(root, '--ci')).toEqual(tests);
  expect(step(root, 'src/basket', '--no-report', '--verify')).toContain('Converted 2 of 3');
  step(root, 'check');
  expect(run(root, ['finish'])).toMatchObject({ status: 1, stdout: expect.stringContaining('Basket.test.jsx') });

  const [blocker, fix] = guide('Work off the leftovers')[1]!
    .split('\n')
    .map((line) => line.slice(1));
  writeFiles(root, { 'src/basket/Basket.test.jsx': read(root, 'src/basket/Basket.test.jsx').replace(blocker!, fix!) });
  commit(root);
  expect(step(root, '--no-report', '--strict')).toContain('Converted 1 of 1');
  expect(read(root, 'src/basket/Basket.test.jsx')).not.toContain('TODO');

  step(root, 'finish');
  for (const command of guide('Upgrade React')[0]!.split('\n')) npm(root, ...command.split(' ').slice(1));
  expect(installedMajor(root, 'react')).toBe(19);
  expect(read(root, 'package-lock.json')).not.toContain('enzyme');
  expect(existsSync(join(root, 'node_modules/enzyme'))).toBe(false);
  expect(passingTests(root, '--ci')).toEqual(tests);
}, 600_000);
