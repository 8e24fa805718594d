import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildDigest } from '../../src/run/ratchet/baseline.js';
import { writeFiles } from '../project/temporary-project.js';
import { commit, git, mixedTest, read, repository, run, simpleTest } from './command.js';

const baseline = 'enzyme-to-rtl-baseline.json';

function withBaseline(): string {
  const root = repository({ 'src/b.test.js': simpleTest, 'src/a.test.js': mixedTest });
  expect(run(root, ['check', '--update']).status).toBe(0);
  return root;
}

it('says how to make a baseline', () => {
  expect(run(repository({}), ['check'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('enzyme-to-rtl check --update'),
  });
});

it('writes a sorted line for each file', () => {
  expect(read(withBaseline(), baseline)).toBe(`{
  "version": 1,
  "countedBy": "${buildDigest()}",
  "files": {
    "src/a.test.js": { "find": 1, "mount": 2, "text": 1 },
    "src/b.test.js": { "find": 1, "mount": 1, "text": 1 }
  }
}
`);
});

it('lets lines move, from any folder', () => {
  const root = withBaseline();
  writeFiles(root, { 'src/b.test.js': `// One\n// Two\n${simpleTest}` });
  expect([run(root, ['check']).status, run(join(root, 'src'), ['check']).status]).toEqual([0, 0]);
});

it('names the places where a file has gained, even if another has lost', () => {
  const root = withBaseline();
  rmSync(join(root, 'src/a.test.js'));
  writeFiles(root, {
    'src/b.test.js': `${simpleTest}it('more', () => mount(<p />));\n`,
    'src/new.test.js': simpleTest,
  });
  const { status, stdout } = run(root, ['check', '--annotations']);
  expect(status).toBe(1);
  expect(stdout).toContain('src/b.test.js has 2 calls of mount, where the baseline allows 1');
  expect(stdout).toContain('  src/b.test.js:9:18\n');
  expect(stdout).toContain('::error file=src/new.test.js,line=6,');
});

it('takes growth for growth, also in the commit that has the baseline', () => {
  const root = withBaseline();
  writeFiles(root, { 'src/b.test.js': `${simpleTest}it('more', () => mount(<p />));\n` });
  commit(root);
  expect(run(root, ['check']).status).toBe(1);
});

it('tells growth from the counting of another version, or says that it cannot', () => {
  const files = { 'src/a.test.js': { mount: 1 } };
  const root = repository({
    'src/a.test.js': simpleTest,
    'src/b.test.js': simpleTest,
    [baseline]: { version: 1, files },
  });
  writeFiles(root, { 'src/a.test.js': `// Moved\n${simpleTest}` });
  commit(root);
  expect(run(root, ['check'])).toMatchObject({ status: 0, stdout: expect.stringContaining('In 2 files this version') });

  writeFiles(root, { 'src/a.test.js': `${simpleTest}it('more', () => mount(<p />));\n` });
  commit(root);
  expect(run(root, ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^src\/a.test.js has 2 calls of mount, .*\n.*\n.*\nEnzyme use has grown\. /),
  });

  git(root, 'clone', '--quiet', '--depth=1', '--no-local', '.', 'shallow');
  expect(run(join(root, 'shallow'), ['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('or this version of enzyme-to-rtl counts more calls'),
  });
});

it('counts split leftovers with their file, and offers to keep a gain', () => {
  const root = withBaseline();
  run(root, ['--split']);
  expect(run(root, ['check'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('6 fewer than the baseline'),
  });
});

it('updates only the files that it is given, and drops those that are gone', () => {
  const root = withBaseline();
  writeFiles(root, { 'src/c.test.js': simpleTest, 'src/d.test.js': simpleTest });
  rmSync(join(root, 'src/a.test.js'));
  run(root, ['check', '--update', 'src/c.test.js']);
  expect(Object.keys(JSON.parse(read(root, baseline)).files)).toEqual(['src/b.test.js', 'src/c.test.js']);
});

it('fails on a file that it cannot read, and keeps its allowance', () => {
  const root = withBaseline();
  const before = read(root, baseline);
  writeFiles(root, { 'src/a.test.js': `${mixedTest}}` });
  expect(run(root, ['check', '--update'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('src/a.test.js: syntax error'),
  });
  expect(read(root, baseline)).toBe(before);
});

it("keeps the baseline's encoding and line ends", () => {
  const root = withBaseline();
  const saved = Buffer.from(`\ufeff${read(root, baseline).replaceAll('\n', '\r\n')}`, 'utf16le');
  writeFiles(root, { [baseline]: saved });
  expect([run(root, ['check']).status, run(root, ['check', '--update']).status]).toEqual([0, 0]);
  expect(readFileSync(join(root, baseline))).toEqual(saved);
});

it('settles a merge conflict in the baseline by an update, and replaces no other file', () => {
  const root = withBaseline();
  writeFiles(root, { [baseline]: `<<<<<<< HEAD\n${read(root, baseline)}` });
  expect(run(root, ['check'])).toMatchObject({ status: 2, stderr: expect.stringContaining('merge conflict markers') });
  expect([run(root, ['check', '--update']).status, run(root, ['check']).status]).toEqual([0, 0]);
  expect(run(root, ['check', '--update', '--baseline', 'package.json']).stderr).toContain('it is not a baseline');
});
