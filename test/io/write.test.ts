import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { readDecoded } from '../../src/io/read.js';
import { writeChanges, type Change } from '../../src/io/write.js';
import { temporaryProject } from '../project/temporary-project.js';

afterEach(() => void vi.restoreAllMocks());

const replacing = (path: string): Change => ({ path, original: readDecoded(path), text: 'new' });
const listing = (root: string): string[] => fs.readdirSync(root).filter((name) => name !== '.git');

it('creates, replaces and deletes, and keeps the mode', () => {
  const root = temporaryProject({ 'a.js': 'old', 'b.snap': 'old' });
  fs.chmodSync(join(root, 'a.js'), 0o750);
  const deletion = { ...replacing(join(root, 'b.snap')), text: undefined };
  writeChanges([{ path: join(root, 'lib/c.js'), text: 'helper' }, replacing(join(root, 'a.js')), deletion], root);
  expect(listing(root)).toEqual(['a.js', 'lib']);
  expect(fs.readFileSync(join(root, 'a.js'), 'utf8')).toBe('new');
  expect(fs.statSync(join(root, 'a.js')).mode & 0o777).toBe(0o750);
});

it('does not overwrite a file that changed after it was read', () => {
  const root = temporaryProject({ 'a.js': 'old' });
  const change = replacing(join(root, 'a.js'));
  fs.writeFileSync(change.path, 'saved by an editor');
  expect(() => writeChanges([change], root)).toThrow('a.js changed after it was read');
  expect(fs.readFileSync(change.path, 'utf8')).toBe('saved by an editor');
});

it('does not replace a read-only file', () => {
  const root = temporaryProject({ 'a.js': 'old' });
  const change = replacing(join(root, 'a.js'));
  fs.chmodSync(root, 0o777);
  fs.chmodSync(change.path, 0o444);
  const script = `
    import { writeChanges } from '${new URL('../../dist/io/write.js', import.meta.url)}';
    if (process.getuid() === 0) process.setuid('nobody');
    writeChanges([${JSON.stringify(change)}], '.');`;
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: root,
    encoding: 'utf8',
  });
  expect(stderr).toContain('a.js is read-only');
  expect(fs.readFileSync(change.path, 'utf8')).toBe('old');
});

it('does not replace a file with a new one', () => {
  const root = temporaryProject({ 'a.js': 'old' });
  expect(() => writeChanges([{ path: join(root, 'a.js'), text: 'new' }], root)).toThrow('a.js is in the way');
});

it('writes through a symlink inside the project, and through none that leaves it', () => {
  const [root, outside] = [temporaryProject({ 'a.js': 'old' }), temporaryProject({ 'b.js': 'old' })];
  fs.symlinkSync('a.js', join(root, 'link.js'));
  fs.symlinkSync(outside, join(root, 'away'));
  writeChanges([replacing(join(root, 'link.js'))], root);
  expect(fs.readFileSync(join(root, 'a.js'), 'utf8')).toBe('new');
  expect(() => writeChanges([replacing(join(root, 'away/b.js'))], root)).toThrow('leads outside the project');
  expect(() => writeChanges([{ path: join(root, 'away/deep/c.js'), text: 'new' }], root)).toThrow('leads outside');
  expect(listing(outside)).toEqual(['b.js']);
});

it('changes nothing when the disk fills up', () => {
  const root = temporaryProject({ 'a.js': 'old' });
  vi.spyOn(fs, 'fsyncSync')
    .mockImplementationOnce(() => {})
    .mockImplementationOnce(() => {
      throw Object.assign(new Error('no space left'), { code: 'ENOSPC', syscall: 'fsync' });
    });
  expect(() =>
    writeChanges([{ path: join(root, 'helper.js'), text: 'new' }, replacing(join(root, 'a.js'))], root),
  ).toThrow('no space');
  expect(listing(root)).toEqual(['a.js']);
  expect(fs.readFileSync(join(root, 'a.js'), 'utf8')).toBe('old');
});

it('leaves whole files when it is killed between two, and clears its drafts the next time', () => {
  const root = temporaryProject({ 'a.js': 'old' });
  const script = `
    import fs from 'node:fs';
    import { readDecoded } from '${new URL('../../dist/io/read.js', import.meta.url)}';
    import { writeChanges } from '${new URL('../../dist/io/write.js', import.meta.url)}';
    const rename = fs.renameSync;
    fs.renameSync = (from, to) => { rename(from, to); process.kill(process.pid, 'SIGKILL'); };
    writeChanges([{ path: 'helper.js', text: 'helper' }, { path: 'a.js', original: readDecoded('a.js'), text: 'new' }], '.');`;
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: root }).signal).toBe('SIGKILL');
  expect(['helper.js', 'a.js'].map((name) => fs.readFileSync(join(root, name), 'utf8'))).toEqual(['helper', 'old']);
  expect(listing(root)).toHaveLength(3);
  writeChanges([replacing(join(root, 'a.js'))], root);
  expect(listing(root)).toEqual(['a.js', 'helper.js']);
});
