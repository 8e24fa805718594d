import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { largestFile } from '../../src/run/files/limits.js';
import { temporaryProject } from '../project/temporary-project.js';
import { commit, component, read, reportOf, repository, run, simpleTest, tree } from './command.js';

describe('files as people save them', () => {
  const crlf = (text: string): string => text.replaceAll('\n', '\r\n');
  const noSemicolons = (text: string): string => text.replace(/;$/gm, '');
  const forms: Record<string, (text: string) => Buffer | string> = {
    CRLF: crlf,
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16 LE': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
    'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'Latin-1': (text) => Buffer.from(text.replace('greets', 'grüßt'), 'latin1'),
    'Windows-1252': (text) => Buffer.from(text.replace('greets', '\x93greets\x94 \x80'), 'latin1'),
    tabs: (text) => text.replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2)),
    'no semicolons': noSemicolons,
    'no final newline': (text) => text.trimEnd(),
    'a shebang': (text) => `#!/usr/bin/env node\n${text}`,
    'emoji and other scripts': (text) => text.replace('greets', '👩‍👩‍👧 挨拶 مرحبا'),
    'mixed line ends': (text) => text.replace('});\n', '});\r\n'),
  };

  it('converts each like the clean file, and keeps its form', () => {
    const pathOf = (form: string): string => `src/[id] ${form}.test.js`;
    const saved = Object.entries(forms).map(([form, save]) => [pathOf(form), save(simpleTest)]);
    const root = repository({ 'src/clean.test.js': simpleTest, ...Object.fromEntries(saved) });
    expect(reportOf(root).totals).toMatchObject({ filesDone: saved.length + 1 });
    const clean = read(root, 'src/clean.test.js');
    for (const [form, save] of Object.entries(forms)) {
      expect
        .soft(readFileSync(join(root, pathOf(form)), 'latin1'), form)
        .toBe(Buffer.from(save(clean)).toString('latin1'));
    }
  });

  it('writes a letter from another encoding so that a runner, which reads UTF-8, finds the same one', () => {
    const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');
    const button =
      "import React from 'react';\nexport default (props) => <button {...props}>Grüße {props.to}</button>;";
    const test = (from: string): string => `import React from 'react';
import { mount } from 'enzyme';
import Send from './${from}';
it('Grüße', () => {
  const onClick = jest.fn();
  mount(<div><button>No</button><Send className="send" to="Zoë" onClick={onClick} /></div>).find('button.send').simulate('click');
  expect(onClick).toHaveBeenCalled();
});
`;
    const root = repository({
      'src/New.js': button,
      'src/Old.js': latin1(button),
      'src/a.test.js': latin1(test('New')),
      'src/b.test.js': latin1(test('Old')),
      'src/c.test.js': test('Old'),
    });
    expect(reportOf(root).files.map(({ tests }) => tests[0]?.name)).toEqual(['Grüße', 'Grüße', 'Grüße']);
    const nameIn = (file: string, encoding: BufferEncoding): string | undefined =>
      /name: '(.*?)'/.exec(readFileSync(join(root, `src/${file}.test.js`), encoding))?.[1];
    expect([nameIn('a', 'latin1'), nameIn('b', 'latin1'), nameIn('c', 'utf8')]).toEqual([
      'Gr\\u00fc\\u00dfe Zoë',
      'Grüße Zoë',
      'Gr\ufffd\ufffde Zoë',
    ]);
  });

  it('reads a component in any encoding, and keeps the mode of the test', () => {
    const [clean, root] = [component, Buffer.from(`\ufeff${component}`, 'utf16le')].map((text) =>
      repository({ 'src/a.test.js': simpleTest, 'src/Greeting.js': text }),
    ) as [string, string];
    chmodSync(join(root, 'src/a.test.js'), 0o755);
    commit(root);
    for (const folder of [clean, root]) expect(run(folder).status).toBe(0);
    expect(read(root, 'src/a.test.js')).toBe(read(clean, 'src/a.test.js'));
    expect(statSync(join(root, 'src/a.test.js')).mode & 0o777).toBe(0o755);
  });
});

describe('bad input', () => {
  const smallHeap = { NODE_OPTIONS: '--max-old-space-size=512' };

  it.each<[string, string | Buffer, string]>([
    ['a syntax error', `${simpleTest}const = 1;`, 'syntax error: Unexpected token (9:6)'],
    [
      'conflict markers',
      `${simpleTest}<<<<<<< HEAD\na();\n=======\nb();\n>>>>>>> other\n`,
      'merge conflict markers at line 9',
    ],
    [
      'a binary file',
      Buffer.from(Array.from({ length: 4096 }, (_, index) => (index * 7) % 256)),
      'it is a binary file',
    ],
    [
      'a file past the size limit',
      simpleTest + 'a();\n'.repeat(largestFile / 5),
      'over the limit of 1,000,000 characters',
    ],
    ['deep brackets', `${simpleTest}x = ${'['.repeat(50_000)}${']'.repeat(50_000)};`, 'nested'],
    ['deep elements', `${simpleTest}x = ${'<a>'.repeat(50_000)}${'</a>'.repeat(50_000)};`, 'nested'],
    ['an endless chain', `${simpleTest}mount(<a />)${'.at(0)'.repeat(50_000)};`, 'nested'],
  ])('names %s, leaves it untouched, and converts the rest', (_, content, cause) => {
    const root = repository({ 'src/bad.test.js': content, 'src/good.test.js': simpleTest });
    const { status, stderr } = run(root, [], smallHeap);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: src\/bad.test.js: .*\n$/);
    expect(stderr).toContain(cause);
    expect(readFileSync(join(root, 'src/bad.test.js')).equals(Buffer.from(content))).toBe(true);
    expect(read(root, 'src/good.test.js')).toContain('@testing-library/react');
  });

  it('names a file that runs out of memory, and converts the rest', () => {
    const root = repository({
      'src/dense.test.js': simpleTest + 'a(b);'.repeat(190_000),
      'src/good.test.js': simpleTest,
    });
    const { status, stderr } = run(root, [], { NODE_OPTIONS: '--max-old-space-size=64' });
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^error: src\/dense.test.js: it needs more memory/),
    });
    expect(read(root, 'src/good.test.js')).toContain('@testing-library/react');
  });

  it('does not parse a file without Enzyme', () => {
    expect(run(repository({ 'src/draft.js': 'const = ;' }))).toMatchObject({ status: 0, stderr: '' });
  });

  it('gets through an import cycle, and a component that does not parse', () => {
    const root = repository({
      'src/a.test.js': simpleTest,
      'src/Greeting.js': "export * from './other';",
      'src/other.js': "export * from './Greeting';",
      'lib/a.test.js': simpleTest,
      'lib/Greeting.js': 'export const = ;',
    });
    expect(reportOf(root)).toMatchObject({ failures: [], totals: { tests: 2 } });
  });

  it('names a symlink that leads to itself', () => {
    const root = repository({});
    symlinkSync('loop.test.js', join(root, 'loop.test.js'));
    expect(run(root, ['loop.test.js'])).toMatchObject({
      status: 1,
      stderr: 'error: loop.test.js: its symlinks form a loop\n',
    });
  });

  it('writes nothing outside the project through a symlink', () => {
    const [root, outside] = [repository({}), temporaryProject({ 'a.test.js': simpleTest, 'Greeting.js': component })];
    const before = tree(outside);
    symlinkSync(outside, join(root, 'src/shared'));
    expect(run(root, ['--force']).status).toBe(0);
    expect(run(root, ['--force', 'src/shared']).stderr).toContain('leads outside the project');
    expect(tree(outside)).toEqual(before);
  });
});
