import { format } from 'prettier';
import { expect, it } from 'vitest';
import { helperFileText } from '../../src/convert/helper-file.js';
import { convertProject, updateHelpers } from '../../src/index.js';
import { normalised } from '../../src/migration/helper-digests.js';
import { checkout, read, repository, run, simpleTest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const released = (name: string): string => read(checkout, `test/formats/released/helpers-1/${name}`);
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
  const expected = `${await laidOut(await normalised('kit.js', helperFileText('kit.js')), { semi: false })}\n${added}\n`;
  expect(read(cwd, 'test/kit.js')).toBe(expected.replaceAll('\n', '\r\n'));
});

it('keeps an edit among the released lines, outside git too', async () => {
  const name = 'rtl-helpers.ts';
  const [old, next] = [await normalised(name, released(name)), await normalised(name, helperFileText(name))];
  // Four lines that the new version has too.
  const kept = old.match(/(.+\n){4}/g)?.find((lines) => next.includes(lines)) ?? '';
  const edited = kept.replace(/(.+\n){2}/, '$&// Ask Bo.\n');
  const cwd = temporaryProject({ 'package.json': {}, [name]: old.replace(kept, () => edited) });
  expect((await updateHelpers({ cwd, force: true })).conflicts).toEqual([]);
  expect(read(cwd, name)).toContain('// Ask Bo.');
  expect(read(cwd, name).replace(/ *\/\/ Ask Bo.\n/, '')).toBe(next);
});

it('keeps both sides of a conflict, and names its place', () => {
  const cwd = repository({
    'src/rtl-helpers.js': released('rtl-helpers.js').replace('format 1.', 'format 1. Ask Bo.'),
  });
  expect(run(cwd, ['update-helpers'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('src/rtl-helpers.js:1\n'),
  });
  expect(read(cwd, 'src/rtl-helpers.js')).toMatch(/^<{7} yours\n.*Ask Bo\.[^]*format (?!1\.)\d+\./);
});
