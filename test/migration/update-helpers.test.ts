import { format } from 'prettier';
import { expect, it } from 'vitest';
import { helperFileText } from '../../src/convert/helper-file.js';
import { convertProject, updateHelpers } from '../../src/index.js';
import { checkout, read, repository, run, simpleTest } from '../cli/command.js';

const released = (name: string): string => read(checkout, `templates/format-1/${name}`);
const laidOut = (text: string, options: object): Promise<string> => format(text, { parser: 'babel-ts', ...options });
const ownLayout = { singleQuote: true, printWidth: 120 };

it.each(['rtl-helpers.js', 'rtl-helpers.ts'])('notices and replaces a %s that was only formatted', async (name) => {
  const cwd = repository({
    [`src/${name}`]: await laidOut(released(name), { semi: false }),
    'src/a.test.js': simpleTest,
  });
  const notices = async (): Promise<readonly string[]> => (await convertProject({ cwd, dryRun: true })).report.notices;
  expect(await notices()).toEqual([expect.stringContaining('enzyme-to-rtl update-helpers')]);

  expect(await updateHelpers({ cwd })).toMatchObject({ edits: [{ path: `src/${name}` }], conflicts: [] });

  expect(read(cwd, `src/${name}`)).toBe(await laidOut(helperFileText(name), { ...ownLayout, filepath: name }));
  expect([await notices(), (await updateHelpers({ cwd })).edits]).toEqual([[], []]);
});

it("keeps what was added, in the project's layout and line ends", async () => {
  const added = 'export const mine = () => "kept"';
  const text = `${await laidOut(released('rtl-helpers.js'), { semi: false })}\n${added}\n`.replaceAll('\n', '\r\n');
  const cwd = repository({ 'test/kit.js': text, '.prettierrc': { semi: false } });
  expect((await updateHelpers({ cwd })).conflicts).toEqual([]);
  const expected = `${await laidOut(helperFileText('kit.js'), { semi: false })}\n${added}\n`;
  expect(read(cwd, 'test/kit.js')).toBe(expected.replaceAll('\n', '\r\n'));
});

it('keeps both sides of a conflict, and names its place', () => {
  const cwd = repository({
    'src/rtl-helpers.js': released('rtl-helpers.js').replace('format 1.', 'format 1. Ask Bo.'),
  });
  expect(run(cwd, ['update-helpers'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('src/rtl-helpers.js:1\n'),
  });
  expect(read(cwd, 'src/rtl-helpers.js')).toMatch(/^<{7} yours\n.*Ask Bo\.[^]*format 2\./);
});
