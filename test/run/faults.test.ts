import { expect, it, vi } from 'vitest';
import type * as engine from '../../src/convert/index.js';
import { convertProject } from '../../src/run/convert-project.js';
import { read, repository, simpleTest } from '../cli/command.js';

vi.mock('../../src/convert/index.js', async (original) => {
  const actual = await original<typeof engine>();
  const convertFile: typeof engine.convertFile = (file, ...rest) => {
    if (file.source.path.endsWith('throws.test.js')) throw new TypeError('undefined is not a function');
    const conversion = actual.convertFile(file, ...rest);
    return file.source.path.endsWith('garbles.test.js')
      ? { ...conversion, output: `${conversion.output})` }
      : conversion;
  };
  return { ...actual, convertFile };
});

it('owns up to a fault of its own, leaves that file untouched, and converts the rest', async () => {
  const cwd = repository({
    'src/garbles.test.js': simpleTest,
    'src/throws.test.js': simpleTest,
    'src/works.test.js': simpleTest,
  });
  const { report } = await convertProject({ cwd });
  expect(report.failures).toMatchObject([
    { path: 'src/garbles.test.js', fault: 'tool', cause: expect.stringContaining('the converted code does not parse') },
    { path: 'src/throws.test.js', fault: 'tool', cause: expect.stringContaining('a bug in enzyme-to-rtl') },
  ]);
  expect(report.changed).toEqual(['src/works.test.js']);
  expect(read(cwd, 'src/garbles.test.js')).toBe(simpleTest);
});
