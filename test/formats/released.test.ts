// The files in `released` are as version 0.1.0 wrote them for the example app, or read them. They never change.
import { Ajv } from 'ajv';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkProject, mergeReports, renderReport, type PatternReport } from '../../src/index.js';
import { readBaseline, writeBaseline } from '../../src/run/baseline.js';
import { loadConfig } from '../../src/run/config.js';
import { readReports } from '../../src/run/merge.js';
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
