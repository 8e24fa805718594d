import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { environmentOf } from '../../src/project/project.js';
import { findTestScript, parseTestScript } from '../../src/project/test-script.js';
import { runnerCommand } from '../../src/verify/runner/command.js';
import { temporaryProject } from './temporary-project.js';
import { argumentsOf } from '../../src/project/nyc.js';
import { tapCommand } from '../../src/verify/unjudged/command.js';

/** A package whose Jest prints the variable that it gets, and its arguments. */
function projectWith(scripts: object, version = '29.7.0'): string {
  const root = temporaryProject({
    'package.json': { scripts },
    'node_modules/jest/package.json': { version, bin: 'cli.js' },
    'node_modules/jest/cli.js': 'console.log(process.env.ZONE, ...process.argv.slice(2));',
    'node_modules/.bin/env-cmd': '#!/bin/sh\nexport $(cat "$2"); shift 2; exec "$@"\n',
    '.env.test': 'ZONE=east\n',
    'env.sh': 'export ZONE=east\n',
  });
  chmodSync(join(root, 'node_modules/.bin/env-cmd'), 0o755);
  return root;
}

it.each([
  'export ZONE=east && jest -i',
  'export SIDE=east; cross-env ZONE=$SIDE jest -i',
  'env-cmd -f .env.test jest -i',
  'env-cmd -f .env.test npm run jest',
  '. ./env.sh && jest -i',
  'export $(cat .env.test | xargs) && npm run jest',
  'ZONE=$(echo east) jest -i',
  'jest --clearCache && ZONE=east jest -i --detectOpenHandles 2>&1',
])('starts the runner as "%s" does', (test) => {
  const environment = environmentOf(projectWith({ test, jest: 'jest -i' }));
  for (const given of [undefined, 'npm test']) {
    const {
      words: [program = '', ...args],
      cwd,
      env,
    } = runnerCommand(environment, given);
    expect(execFileSync(program, args, { cwd, env, encoding: 'utf8' })).toBe('east -i\n');
  }
});

it('starts the runner through a toolkit that the test script names', () => {
  const { words } = runnerCommand(
    environmentOf(projectWith({ test: 'TZ=GMT our-scripts jest --coverage' })),
    undefined,
  );
  expect(words.slice(0, 2)).toEqual(['our-scripts', 'jest']);
});

it('has Mocha load what nyc would have', () => {
  const root = temporaryProject({ '.nycrc': '{ "require": ["@babel/register"] }' });
  const script = parseTestScript('nyc -i ./dom.js mocha test')!;
  expect(argumentsOf(script, root)).toEqual(['--require', '@babel/register', '--require', './dom.js', 'test']);
});

it('takes Jest from jest-cli, where the project has only that', () => {
  const root = temporaryProject({
    'package.json': { scripts: { test: 'jest' }, devDependencies: { 'jest-cli': '25' } },
    'node_modules/jest-cli/package.json': { version: '25.3.0', bin: { jest: 'bin/jest.js' } },
  });
  expect(runnerCommand(environmentOf(root), undefined).words[1]).toBe(join(root, 'node_modules/jest-cli/bin/jest.js'));
});

it('has Jest 23 print TAP for --verify', () => {
  const { words } = tapCommand(environmentOf(projectWith({ test: 'jest --watch' }, '23.6.0')), undefined)!;
  expect(words.slice(-3)).toEqual([expect.stringMatching(/^--reporters=.*jest-tap\.cjs$/), '--ci=false', '--silent']);
  expect(words).not.toContain('--watch');
});

it('refuses Jest 23 by name for prove', () => {
  expect(() => runnerCommand(environmentOf(projectWith({ test: 'jest' }, '23.6.0')), undefined)).toThrow(
    'this is Jest 23.6',
  );
});

it.each([
  [{ test: 'karma start && mocha server' }, 'karma'],
  [{ test: 'karma start && jest' }, 'jest'],
  [{ test: 'run-s server browser', server: 'mocha', browser: 'karma start' }, 'karma'],
  [{ test: 'tape api.js', 'test:unit': 'vitest' }, 'vitest'],
  [{ test: 'nyc ava' }, 'ava'],
])('takes from %j the runner %s', (scripts, runner) => {
  expect(findTestScript({ scripts })?.runner).toBe(runner);
});
