import { Ajv } from 'ajv';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { counterpartsOf } from '../../src/prove/compare.js';
import { renderProof } from '../../src/prove/formats.js';
import { buildProof, type FileProof, type Proof } from '../../src/prove/proof.js';
import { checkout, read, repository, run, simpleTest } from '../cli/command.js';

it('reports nothing on an unchanged tree', () => {
  const { status, stdout } = run(repository({ 'src/Greeting.test.js': simpleTest }), ['prove']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^No Enzyme test has changed since \w{7}/)]);
});

it('says why it cannot run', () => {
  const root = repository({ 'src/Greeting.test.js': simpleTest });
  rmSync(join(root, 'src/Greeting.test.js'));
  expect(run(root, ['prove'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Enzyme is no longer installed'),
  });
  expect(run(root, ['prove', '--base', 'nowhere'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such commit'),
  });
  expect(run(root, ['prove', '--ignore', 'Greeting.*']).status).toBe(0);
  expect(run(root, ['--prove'])).toMatchObject({ status: 2, stderr: expect.stringContaining('only with --verify') });
});

const fileProof = (path: string): FileProof => ({
  path,
  tests: 2,
  caught: 4,
  stillCaught: 3,
  breakages: [{ path: 'src/A.jsx', line: 3, column: 5, change: '`<b>` is removed', tests: ['is <i>bold</i>'] }],
  coverage: [],
  notes: [],
});
const shard = (index: number): Proof =>
  buildProof({
    base: 'abcdef012345',
    shard: { index, count: 2 },
    files: [fileProof(`${index}.test.js`)],
    notices: [],
  });

it('merges the proofs of shards into any format, over its own earlier reports', () => {
  const root = repository({ '1.json': shard(1), '2.json': shard(2) });
  const words = [
    'merge',
    '1.json',
    '2.json',
    ...['md', 'json', 'sarif', 'html'].flatMap((end) => ['--report', `all.${end}`]),
  ];
  expect(run(root, ['merge', '1.json']).stderr).toContain('shard 2/2 is missing');
  expect([run(root, words).status, run(root, words).status]).toEqual([1, 1]);
  expect(read(root, 'all.md')).toContain('caught 8 breakages of the components. The new tests catch 6 of them (75%).');
  expect(
    new Ajv().validate(JSON.parse(read(checkout, 'schemas/proof.schema.json')), JSON.parse(read(root, 'all.json'))),
  ).toBe(true);
  expect(JSON.parse(read(root, 'all.sarif')).runs[0].results).toHaveLength(2);
  expect(read(root, 'all.html')).toContain('is &#60;i&#62;bold');
  expect(renderProof(shard(1), 'annotations', 'app')).toMatch(
    /^::error file=app\/src\/A.jsx,line=3,col=5,.*`<b>` is removed/,
  );
});

it('pairs a test with the one of its name, or else with a similar one', () => {
  const named = (...names: string[]) => names.map((name) => ({ name }));
  const pairs = counterpartsOf(
    named('A opens', 'A opens twice', 'A is red'),
    named('A opens', 'A opens thrice', 'B closes'),
  );
  expect([...pairs].map(([old, now]) => [old.name, now.name])).toEqual([
    ['A opens', 'A opens'],
    ['A opens twice', 'A opens thrice'],
  ]);
});
