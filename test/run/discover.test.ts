import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { portablePath } from '../../src/io/paths.js';
import { loadConfig } from '../../src/run/config.js';
import { discover } from '../../src/run/files/discover.js';
import type { Selection } from '../../src/run/options.js';
import { temporaryProject } from '../project/temporary-project.js';

const project = (...names: string[]): string => temporaryProject(Object.fromEntries(names.map((name) => [name, ''])));

async function found(cwd: string, selection: Selection = {}): Promise<string[]> {
  return (await discover({ cwd, ...selection }, loadConfig({ cwd }))).map((path) => portablePath(cwd, path));
}

it('takes source files, and neither packages nor declarations', async () => {
  const root = project('b.tsx', 'a.mjs', '.config/c.js', 'd.d.ts', 'e.min.js', 'f.css', 'node_modules/g/index.js');
  expect(await found(root)).toEqual(['.config/c.js', 'a.mjs', 'b.tsx']);
});

it('takes files, folders and globs, and each file once', async () => {
  const root = project('src/a.test.js', 'src/a.js', 'lib/b.js', 'c.js', 'd.js');
  expect(await found(root, { paths: ['src/*.test.js', 'lib', 'lib/b.js', './c.js'] })).toEqual([
    'c.js',
    'lib/b.js',
    'src/a.test.js',
  ]);
  expect(await found(root, { paths: [join(root, 'src/*.{test,spec}.js')] })).toEqual(['src/a.test.js']);
});

it('takes spaces, brackets and Windows separators', async () => {
  const root = project('my app/(shop)/[id].test.tsx', 'my app/(shop)/i.test.tsx');
  expect(await found(root, { paths: ['my app\\(shop)\\[id].test.tsx'] })).toEqual(['my app/(shop)/[id].test.tsx']);
  expect(await found(root, { paths: ['my app/(shop)'] })).toHaveLength(2);
  expect(await found(root, { paths: ['my app\\**\\*.tsx'] })).toHaveLength(2);
  expect(await found(root, { ignore: ['my app/(shop)'] })).toEqual([]);
});

it('honours .gitignore at every level, except for what is named outright', async () => {
  const root = temporaryProject({
    '.gitignore': 'build\r\n*.gen.js\r\n',
    'src/.gitignore': '!kept.gen.js',
    'build/a.js': '',
    'src/b.gen.js': '',
    'src/kept.gen.js': '',
  });
  expect(await found(root)).toEqual(['src/kept.gen.js']);
  expect(await found(root, { paths: ['build', 'src/b.gen.js'] })).toEqual(['build/a.js', 'src/b.gen.js']);
});

it("adds the given globs to the config's, which start at its folder", async () => {
  const files = { 'web/old/a.js': '', 'web/b.stories.js': '', 'web/c.js': '' };
  const root = temporaryProject({ ...files, 'enzyme-to-rtl.config.json': { ignore: ['web/old'] } });
  expect(await found(join(root, 'web'), { ignore: ['*.stories.js'] })).toEqual(['c.js']);
});

it('is not caught in a loop of symlinks', async () => {
  const root = project('src/a.js');
  symlinkSync('..', join(root, 'src/up'));
  expect(await found(root)).toEqual(['src/a.js']);
});

it('lists a file once where a named symlink leads to it or to its folder', async () => {
  const root = project('src/a.js', 'src/b.js');
  symlinkSync('src', join(root, 'alias'));
  symlinkSync('src/a.js', join(root, 'link.js'));
  expect(await found(root, { paths: ['alias', 'link.js', 'src'] })).toEqual(['src/a.js', 'src/b.js']);
});

it('reads .gitignore from the top of the nearest repository', async () => {
  const files = { 'web/a.gen.js': '', 'web/b.js': '', 'web/inner/.git/HEAD': '', 'web/inner/c.gen.js': '' };
  const root = temporaryProject({ ...files, '.gitignore': '*.gen.js' });
  expect(await found(join(root, 'web'))).toEqual(['b.js', 'inner/c.gen.js']);
});

it('refuses a path that names nothing', async () => {
  await expect(found(project('a.js'), { paths: ['src'] })).rejects.toThrow('No such file or folder');
});

it('puts each file in one shard, and a split file with its source', async () => {
  const names = Array.from({ length: 30 }, (_, index) => [`${index}.enzyme.test.js`, `${index}.test.js`]).flat();
  const root = project(...names);
  const shards = await Promise.all([1, 2, 3].map((index) => found(root, { shard: { index, count: 3 } })));
  expect(shards.flat().sort()).toEqual(names.sort());
  for (const shard of shards) expect(new Set(shard.map((name) => parseInt(name))).size * 2).toBe(shard.length);
  expect(Math.min(...shards.map((shard) => shard.length))).toBeGreaterThan(0);
});
