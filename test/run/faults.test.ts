import { basename } from 'node:path';
import { expect, it, vi } from 'vitest';
import type * as emit from '../../src/emit/tidy.js';
import { convertProject } from '../../src/run/convert-project.js';
import { read, repository, simpleTest } from '../cli/command.js';

const faults: Record<string, (text: string) => string> = {
  'forgets.test.js': (text) => `${text}missing();`,
  'garbles.test.js': (text) => `${text})`,
  'throws.test.js': () => {
    throw new TypeError('undefined is not a function');
  },
};

vi.mock('../../src/emit/tidy.js', async (original) => {
  const actual = await original<typeof emit>();
  const tidy: typeof emit.tidy = (source, ...rest) => {
    const tidied = actual.tidy(source, ...rest);
    return { ...tidied, text: faults[basename(source.path)]?.(tidied.text) ?? tidied.text };
  };
  return { ...actual, tidy };
});

it('owns up to a fault of its own, leaves that file untouched, and converts the rest', async () => {
  const cwd = repository({
    'src/forgets.test.js': simpleTest,
    'src/garbles.test.js': simpleTest,
    'src/throws.test.js': simpleTest,
    'src/works.test.js': simpleTest,
  });
  const { report } = await convertProject({ cwd });
  expect(report.failures).toMatchObject([
    {
      path: 'src/forgets.test.js',
      fault: 'tool',
      cause: expect.stringContaining('`missing`, which it does not declare'),
    },
    { path: 'src/garbles.test.js', fault: 'tool', cause: expect.stringContaining('the converted code does not parse') },
    { path: 'src/throws.test.js', fault: 'tool', cause: expect.stringContaining('a bug in enzyme-to-rtl') },
  ]);
  expect(report.changed).toEqual(['src/works.test.js']);
  expect(read(cwd, 'src/garbles.test.js')).toBe(simpleTest);
});
