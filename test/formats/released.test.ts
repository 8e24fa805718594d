// The files in `released` are as a release wrote them for the example app, or read them. They never change.
import { Ajv } from 'ajv';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { helperFileText } from '../../src/convert/helper-file.js';
import {
  checkProject,
  mergeProofs,
  mergeReports,
  renderProof,
  renderReport,
  type PatternReport,
} from '../../src/index.js';
import { normalised, releasedTextOf } from '../../src/migration/helper-digests.js';
import { readBaseline, writeBaseline } from '../../src/run/ratchet/baseline.js';
import { loadConfig } from '../../src/run/config.js';
import { readReports } from '../../src/run/merge.js';
import { readProofs } from '../../src/run/prove-project.js';
import { checkout, read } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const released = join(checkout, 'test/formats/released');

it('reads every key of config 1', () => {
  const sample = JSON.parse(read(released, 'config.json'));
  const { $schema, version, ...options } = sample;
  expect(loadConfig({ cwd: released, config: 'config.json' })?.options).toEqual(options);
  expect(new Ajv().validate(JSON.parse(read(checkout, 'schemas/config.schema.json')), sample)).toBe(true);
});

it('finds no growth against baseline 1, and writes it back as it was', async () => {
  const cwd = temporaryProject({ 'enzyme-to-rtl-baseline.json': read(released, 'baseline.json') });
  cpSync(join(checkout, 'examples/bookshop'), cwd, { recursive: true });
  expect(await checkProject({ cwd })).toMatchObject({ files: 3, growth: [], removed: 0, failures: [] });
  writeBaseline(join(cwd, 'copy.json'), readBaseline(join(released, 'baseline.json')));
  expect(read(cwd, 'copy.json')).toBe(read(released, 'baseline.json'));
});

it.each(['1/rtl-helpers.js', '1/rtl-helpers.ts', '2/rtl-helpers.js', '2/rtl-helpers.ts'])(
  'knows helpers-%s as unedited',
  async (name) => {
    const text = await normalised(name, read(released, `helpers-${name}`));
    expect(releasedTextOf(name, text, helperFileText(name))).toBe(text);
  },
);

it('keeps all of proof 1 in a merge, and renders it in every format', async () => {
  const merged = mergeProofs((await readProofs([join(released, 'proof.json')])) ?? []);
  expect(merged).toMatchObject(JSON.parse(read(released, 'proof.json')));
  for (const format of ['markdown', 'sarif', 'html', 'annotations'] as const) {
    expect(renderProof(merged, format)).toContain('src/catalogue/Book.jsx');
  }
});

it('keeps all of report 1 in a merge, and renders it in every format', async () => {
  const merged = mergeReports(await readReports([join(released, 'report.json')]));
  // The wording of a pattern is that of the version which merges.
  const { patterns, ...sample } = JSON.parse(read(released, 'report.json'));
  expect(merged).toMatchObject({
    ...sample,
    patterns: patterns.map(({ title, why, instead, ...sums }: PatternReport) => sums),
  });
  for (const format of ['markdown', 'sarif', 'html', 'annotations'] as const) {
    expect(renderReport(merged, format)).toContain('src/basket/Basket.test.jsx');
  }
});
