import { basename } from 'node:path';
import { expect, it, vi } from 'vitest';
import { parseSource } from '../../src/syntax/parse.js';
import { convertProject } from '../../src/run/convert-project.js';
import { repository, simpleTest } from '../cli/command.js';

vi.mock('../../src/syntax/parse.js', { spy: true });

it('parses a component once for all its tests, and one that no test renders never', async () => {
  const cwd = repository({ 'src/a.test.js': simpleTest, 'src/b.test.js': simpleTest, 'src/Other.js': 'export {};' });

  const { report } = await convertProject({ cwd, dryRun: true });

  const parsed = vi.mocked(parseSource).mock.calls.map(([, path]) => basename(path));
  expect(report.totals.filesDone).toBe(2);
  expect(parsed.filter((name) => /^[A-Z]/.test(name))).toEqual(['Greeting.js']);
});
