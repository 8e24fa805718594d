import { expect, it } from 'vitest';
import { component, mixedTest, read, reportOf, repository, run, simpleTest, tree } from './command.js';

/** It looks at the props of a child, so it needs the helper file. */
const shallowTest = `import React from 'react';
import { shallow } from 'enzyme';
import { Greeting } from './Greeting';

const Page = () => <main><Greeting name="Ada" /></main>;

it('passes the name on', () => {
  expect(shallow(<Page />).find(Greeting).prop('name')).toBe('Ada');
});
`;

const files = Object.fromEntries(
  ['a', 'b', 'c', 'd'].flatMap((folder) =>
    Object.entries({
      Greeting: component,
      'simple.test': simpleTest,
      'mixed.test': mixedTest,
      'shallow.test': shallowTest,
    }).map(([name, text]) => [`src/${folder}/${name}.js`, text]),
  ),
);
files['src/broken.test.js'] = `${simpleTest}}`;

it('gives the same files and report with any number of threads', () => {
  const [one, three] = [repository(files), repository(files)];
  const report = reportOf(one, '--jobs', '1');
  expect(report).toMatchObject({ totals: { tests: 16, left: 4 }, failures: [{ path: 'src/broken.test.js' }] });
  expect(reportOf(three, '--jobs', '3')).toEqual(report);
  expect(tree(three)).toEqual(tree(one));
});

it('ends where one run would, folder by folder or shard by shard', () => {
  const [whole, byFolder, byShard] = [repository(files), repository(files), repository(files)];
  const report = reportOf(whole);
  expect(report.changed).toContain('src/rtl-helpers.js');

  for (const folder of ['c', 'a', 'd', 'b']) run(byFolder, [`src/${folder}`, '--no-report']);
  expect(tree(byFolder)).toEqual(tree(whole));

  const parts = [1, 2, 3].map((index) => `.git/shard-${index}.json`);
  parts.forEach((part, index) => run(byShard, ['--shard', `${index + 1}/3`, '--report', part]));
  expect(tree(byShard)).toEqual(tree(whole));
  expect(reportOf(byShard, 'merge', ...parts)).toEqual(report);
  expect(run(byShard, ['merge', ...parts.slice(1)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('shard 1/3'),
  });
});

it('leaves a test that needs the helper file with --idiomatic-only', () => {
  const root = repository({ 'src/a.test.js': shallowTest });
  expect(reportOf(root, '--idiomatic-only').changed).not.toContain('src/rtl-helpers.js');
  expect(read(root, 'src/a.test.js')).toContain('shallow(<Page />)');
});

it("does not replace a file of the project's that has the helper file's name", () => {
  const root = repository({ 'src/a.test.js': shallowTest, 'src/rtl-helpers.js': 'export const ours = 1;\n' });
  const before = tree(root);
  expect(run(root, ['--no-report'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('rtl-helpers.js is in the way'),
  });
  expect(tree(root)).toEqual(before);
});
