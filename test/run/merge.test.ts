import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Report } from '../../src/report.js';
import { mergeReports, readReports } from '../../src/run/merge.js';
import { temporaryProject } from '../project/temporary-project.js';
import { reportOf, sample } from '../reporters/sample-report.js';

const shard = (index: number, count: number): Report => reportOf([], { shard: { index, count } });

it('joins the packages that shards lack into one command', () => {
  const needing = (packages: string): Report =>
    reportOf([], { steps: [{ purpose: 'install', folder: '.', command: `yarn add --dev ${packages}` }] });
  expect(mergeReports([needing('b@1 c@2'), needing('a@3 b@1')]).steps).toEqual(needing('a@3 b@1 c@2').steps);
});

it('counts a file once', () => {
  expect(mergeReports([sample, sample])).toEqual(sample);
});

it('refuses shards that do not make a whole', () => {
  expect(() => mergeReports([shard(1, 3), shard(3, 3)])).toThrow('The report of shard 2/3 is missing.');
  expect(() => mergeReports([shard(1, 1), shard(2, 2)])).toThrow('different numbers of shards');
});

it.each([
  [{ ...sample, version: 2 }, 'it has version 2'],
  [{ ...sample, files: [{ path: 'a.js' }] }, "it is not a report (/files/0 must have required property 'tests')"],
  [JSON.stringify(sample).replaceAll('rolled-back', 'later'), 'a pattern "later"'],
  ['# Markdown', 'it is not valid JSON'],
])('refuses what is not a report of this version', async (content, message) => {
  await expect(readReports([join(temporaryProject({ 'a.json': content }), 'a.json')])).rejects.toThrow(message);
});
