import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { environmentOf } from '../../src/project/project.js';
import { UsageError } from '../../src/failure.js';
import { runnerCommand } from '../../src/verify/runner/command.js';
import { temporaryProject, writeFiles, type Files } from '../project/temporary-project.js';
import { projectWith, treeOf, type RunnerName } from './projects.js';
import { filesOf, summaryOf, verifyScripts } from './scripted-engine.js';

const script = { tests: [{ name: 'mounts', enzyme: '«mount(<Counter />)»;', forms: ['render(<Counter />);'] }] };
const scripts = { 'src/a.test.jsx': script };
const installed = (name: string): Files => ({ [`node_modules/${name}/package.json`]: { bin: { [name]: 'cli.js' } } });

async function refusal(root: string, testCommand?: string): Promise<string> {
  const before = treeOf(root);
  const error: unknown = await verifyScripts(root, scripts, testCommand).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(treeOf(root)).toEqual(before);
  return (error as UsageError).message;
}

describe('a run that cannot start', () => {
  it('names a runner that is not installed, and the command for a missing Testing Library', async () => {
    const root = projectWith('jest', filesOf(scripts));
    rmSync(join(root, 'node_modules'));
    expect(await refusal(root)).toMatch(/needs jest, which is not installed .* Run "npm install"/);
    writeFiles(root, installed('jest'));
    expect(await refusal(root)).toMatch(
      /needs @testing-library\/react\. .* npm install --save-dev @testing-library\/dom@/,
    );
  });

  it.each<[RunnerName, Files, RegExp]>([
    ['jest', { 'package.json': { jest: { preset: 'nowhere' } } }, /^Jest did not start: .*Preset nowhere not found/],
    ['jest', { 'setup.cjs': "throw new Error('no set-up');" }, /^Jest loads no test file: .*no set-up/],
    ['jest', { 'package.json': { jest: { testMatch: ['**/*.spec.js'] } } }, /^Jest runs none of the chosen files/],
    ['vitest', { 'vitest.config.mjs': "throw new Error('no config');" }, /^Vitest did not start: .*no config/],
    ['mocha', { 'setup.cjs': "throw new Error('no set-up');" }, /^Mocha did not start: .*no set-up/],
  ])('gives the cause under %s: %j', async (runner, files, message) => {
    expect(await refusal(projectWith(runner, { ...filesOf(scripts), ...files }))).toMatch(message);
  });

  it('refuses a command that needs a shell, or that does not exist', async () => {
    const root = projectWith('jest', filesOf(scripts));
    expect(await refusal(root, 'tsc && jest')).toContain('no shell');
    expect(await refusal(root, 'no-such-program')).toMatch(/did not start: .*ENOENT/);
  });
});

describe('the command', () => {
  it.each([
    ['TZ=UTC jest --coverage --watch --reporters default -c ci.json', undefined, 'jest/cli.js -c ci.json'],
    ['tsc && node --expose-gc node_modules/.bin/jest -u', undefined, '--expose-gc jest/cli.js'],
    ['react-scripts test --env=jsdom', undefined, 'react-scripts/cli.js test --env=jsdom'],
    ['jest -i', 'npm test -- --bail 2', 'jest/cli.js -i'],
    ['jest --watch-all --reporters default jest-junit -c ci.json', undefined, 'jest/cli.js -c ci.json'],
    [
      'vitest run src --no-watch --config ci.js lib --pool=forks app',
      undefined,
      'vitest/cli.js --config ci.js --pool=forks',
    ],
    ['jest', 'xvfb-run -a jest --watchAll', '-a jest'],
    ['jest', 'node scripts/test.js', 'scripts/test.js'],
  ])('for the script "%s" and the option %s', (test, given, expected) => {
    const root = temporaryProject({
      'package.json': { scripts: { test } },
      ...installed('jest'),
      ...installed('react-scripts'),
      ...installed('vitest'),
    });
    const { words } = runnerCommand(environmentOf(root), given);
    expect(
      words
        .slice(1)
        .filter((word) => word !== '--maxWorkers=2')
        .join(' ')
        .replace(join(root, 'node_modules/'), ''),
    ).toBe(expected);
  });

  it('gives Mocha the files where its config names none', async () => {
    const root = projectWith('mocha', { ...filesOf(scripts), '.mocharc.json': {} });
    const { verified } = await verifyScripts(root, scripts, 'mocha --require ./setup.cjs');
    expect(summaryOf(verified[0]!)).toEqual({ mounts: 'idiomatic, verified' });
  });
});
