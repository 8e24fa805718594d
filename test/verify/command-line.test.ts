import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clearLeftovers } from '../../src/verify/index.js';
import { bin, plainEnvironment, read, reportOf, run } from '../cli/command.js';
import { temporaryProject, writeFiles } from '../project/temporary-project.js';
import { projectWith, runnerNames, treeOf, type RunnerName } from './projects.js';

const testFile = 'src/Counter.test.jsx';

/** The last test passes only beside a wrapper that is still mounted, so the one before it cannot be converted. */
const counterTest = (equals: string): string => `import React from 'react';
import { mount } from 'enzyme';
import { Counter } from './Counter';

it('counts', () => {
  const wrapper = mount(<Counter />);
  wrapper.find('button').simulate('click');
  expect(wrapper.find('b').text()).${equals}('Count: 1');
});

let isMounted = false;
function Lingering() {
  React.useLayoutEffect(() => {
    isMounted = true;
    return () => {
      isMounted = false;
    };
  }, []);
  return <p>Here</p>;
}

it('stays mounted', () => {
  expect(mount(<Lingering />).text()).${equals}('Here');
});

it('relies on that', () => {
  expect(isMounted).${equals}(true);
});
`;

/** While the file `stall` is there, a run says which process it is in and never ends. */
const stalling = `
it('stalls', async () => {
  const { existsSync, renameSync, writeFileSync } = await import('fs');
  const { SIGNALS } = process.env;
  if (!SIGNALS || !existsSync(SIGNALS + '/stall')) return;
  writeFileSync(SIGNALS + '/draft', String(process.pid));
  renameSync(SIGNALS + '/draft', SIGNALS + '/pid');
  while (existsSync(SIGNALS + '/stall'));
});
`;

const equalsUnder = (runner: RunnerName): string => (runner === 'mocha' ? 'to.equal' : 'toBe');
const patiently = { timeout: 90_000, interval: 100 };

/** A process that has ended but that no parent has asked after still has its number. */
function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

interface Stalled {
  readonly root: string;
  readonly before: Record<string, string>;
  readonly command: ChildProcess;
  readonly runnerPid: number;
}

async function stalledRun(runner: RunnerName): Promise<Stalled> {
  const root = projectWith(runner, { [testFile]: counterTest(equalsUnder(runner)) + stalling });
  const signals = temporaryProject({ stall: '' });
  const before = treeOf(root);
  const env = { ...plainEnvironment, SIGNALS: signals };
  const command = spawn(process.execPath, [bin, '--verify', '--force'], { cwd: root, env, stdio: 'ignore' });
  onTestFinished(() => void command.kill('SIGKILL'));
  await expect.poll(() => existsSync(join(signals, 'pid')), patiently).toBe(true);
  return { root, before, command, runnerPid: Number(read(signals, 'pid')) };
}

describe.each(runnerNames)('under %s', (runner) => {
  it('converts one test and rolls another back', () => {
    const root = projectWith(runner, { [testFile]: counterTest(equalsUnder(runner)) });

    const { verification, files } = reportOf(root, '--verify', '--force');

    expect(verification).toBe('full');
    expect(files[0]?.tests).toMatchObject([
      { name: 'counts', verdict: 'verified' },
      { name: 'stays mounted', outcome: 'left', findings: [{ pattern: 'rolled-back' }] },
    ]);
    expect(read(root, testFile)).toContain("from '@testing-library/react'");
  });

  it('leaves the tree as it was, and no runner alive, after kill -9', async () => {
    const { root, before, command, runnerPid } = await stalledRun(runner);
    expect(treeOf(root)).toMatchObject(before);

    command.kill('SIGKILL');

    await expect.poll(() => isAlive(runnerPid), patiently).toBe(false);
    await expect.poll(() => existsSync(join(root, '.enzyme-to-rtl-journal')), patiently).toBe(false);
    expect(treeOf(root)).toEqual(before);
  });
});

it('refuses a second run at the same time, and has cleared up by the time that Ctrl-C ends the first', async () => {
  const { root, before, command, runnerPid } = await stalledRun('jest');
  expect(run(root, ['--dry-run'])).toMatchObject({ status: 2, stderr: expect.stringContaining('is running --verify') });

  command.kill('SIGINT');
  await once(command, 'exit');

  expect(treeOf(root)).toEqual(before);
  await expect.poll(() => isAlive(runnerPid), patiently).toBe(false);
});

it('leaves the tree as it was in a dry run', () => {
  const root = projectWith('jest', { [testFile]: counterTest('toBe') });
  const before = treeOf(root);
  expect(reportOf(root, '--verify', '--dry-run').changed).toEqual([testFile]);
  expect(treeOf(root)).toEqual(before);
});

describe('after a run that nothing cleared up for', () => {
  it('the next removes what the journal lists', async () => {
    const { root, before, command } = await stalledRun('jest');
    const left = Object.entries(treeOf(root)).filter(([name, text]) => !(name in before) && text !== '/');
    command.kill('SIGINT');
    await once(command, 'exit');
    writeFiles(root, Object.fromEntries(left));

    expect(run(root, ['--dry-run']).status).toBe(0);

    expect(left.map(([name]) => name)).toEqual(['.enzyme-to-rtl-journal', 'src/enzyme-to-rtl-copy.Counter.test.jsx']);
    expect(treeOf(root)).toEqual(before);
  });

  it('a journal removes no file of the user, and none outside its folder', () => {
    const lines = [
      { version: 1 },
      { file: 'own.js' },
      { file: 'edited.js', hash: '0' },
      { file: '../enzyme-to-rtl-copy.js' },
    ];
    const root = temporaryProject({ 'enzyme-to-rtl-copy.js': '', 'app/own.js': '', 'app/edited.js': '' });
    const before = treeOf(root);
    writeFiles(root, { 'app/.enzyme-to-rtl-journal': `${lines.map((line) => JSON.stringify(line)).join('\n')}\n{"fi` });

    clearLeftovers(join(root, 'app'));

    expect(treeOf(root)).toEqual(before);
  });
});
