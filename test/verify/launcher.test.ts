import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { environmentOf } from '../../src/project/project.js';
import { runnerCommand } from '../../src/verify/runner/command.js';
import { Launcher } from '../../src/verify/runner/launcher.js';
import { RunnerProcess } from '../../src/verify/runner/runner-process.js';
import { projectWith } from './projects.js';

afterEach(() => vi.restoreAllMocks());

it('goes on counting when a runner that hung is started again', async () => {
  const root = projectWith('jest', {});
  const files = ['a.test.js', 'b.test.js'].map((name) => join(root, name));
  vi.spyOn(RunnerProcess.prototype, 'run').mockImplementation(async ({ files: [file], onProgress }) => {
    onProgress(0, 2);
    const starts = ['first', 'hangs'].map((name) => ({ is: 'test-start', file, name }));
    return { events: [{ is: 'begin' }, ...starts], ended: 'hung', hung: true, output: '' };
  });
  const onProgress = vi.fn();

  await new Launcher(runnerCommand(environmentOf(files[0]), undefined), undefined, root).run({
    copies: Object.fromEntries(files.map((file) => [file, [file]])),
    overrides: new Map(),
    onProgress,
  });

  expect(onProgress.mock.calls).toEqual([
    [0, 2, undefined],
    [1, 4, undefined],
  ]);
});
