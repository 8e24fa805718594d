import { expect, it } from 'vitest';
import { checkProject, convertProject, finishProject, findingsOf, hasLeftovers } from '../../src/index.js';
import { commit, repository, simpleTest, tree } from '../cli/command.js';
import { writeFiles, type Files } from '../project/temporary-project.js';

const testWith = (head: string, call: string): string =>
  `${head}\nit('shows', () => {\n  expect(${call}(<p />).text()).toBe('');\n});\n`;
const kit = { 'node_modules/kit/package.json': { peerDependencies: { enzyme: '3' } } };

it.each<[string, Files, string]>([
  [
    'an alias that does not resolve',
    { 'a.test.js': testWith("import { draw } from '@app/kit';", 'draw') },
    'does not resolve',
  ],
  [
    'a package built on Enzyme',
    { ...kit, 'a.test.js': testWith("import * as kit from 'kit';", 'kit.draw') },
    'built on Enzyme',
  ],
  ['an unknown global', { 'a.test.js': testWith('', 'mountWithStore') }, 'is a global'],
])('treats %s as Enzyme in every command', async (_, files, why) => {
  const cwd = repository(files);
  const { report } = await convertProject({ cwd, dryRun: true });
  expect(findingsOf(report.files)).toMatchObject([{ path: 'a.test.js', line: 3, why: expect.stringContaining(why) }]);
  expect(hasLeftovers(report)).toBe(true);
  expect(await checkProject({ cwd, update: true })).toMatchObject({ files: 1, uses: 1 });
  expect((await finishProject({ cwd, dryRun: true })).blockers).toMatchObject([{ path: 'a.test.js', line: 3 }]);
});

it("suspects neither Testing Library, nor an ordinary package, nor Yarn's own files", async () => {
  const cwd = repository({
    'node_modules/plain/package.json': {},
    'a.test.js': testWith("import { render } from '@testing-library/react';", 'render'),
    'b.test.js': testWith("import { mount } from 'plain';", 'mount'),
    '.pnp.cjs': 'enzyme ( not code',
  });
  expect((await convertProject({ cwd, dryRun: true })).report).toMatchObject({ files: [], failures: [] });
});

it('removes the copy of a helper once nothing imports it, unless git lacks it', async () => {
  const helper = "import { mount } from 'enzyme';\nexport const draw = (element) => mount(element);\n";
  const cwd = repository({
    'src/a.test.js': simpleTest,
    'src/b.test.js': "import './used.rtl';\n",
    ...Object.fromEntries(
      ['used', 'unused', 'edited'].flatMap((name) => [
        [`src/${name}.js`, helper],
        [`src/${name}.rtl.js`, ''],
      ]),
    ),
    'src/styles.rtl.js': '',
  });
  commit(cwd);
  writeFiles(cwd, { 'src/edited.rtl.js': '// Mine\n' });
  await convertProject({ cwd });
  const helperCopies = Object.keys(tree(cwd)).filter((name) => name.includes('.rtl.'));
  expect(helperCopies).toEqual(['src/edited.rtl.js', 'src/styles.rtl.js', 'src/used.rtl.js']);
});
