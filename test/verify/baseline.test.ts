import { expect, it } from 'vitest';
import type { TestConversion } from '../../src/model/conversion.js';
import { Baseline } from '../../src/verify/baseline.js';
import type { FileRun } from '../../src/verify/runner/file-run.js';

const runWith = (...counts: number[]) =>
  ({
    tests: ['mounts', 'polls'].map((name, index) => ({ name, index, status: 'passed', assertions: counts[index] })),
  }) as unknown as FileRun;

function faultyWith(...counts: number[]) {
  const baseline = new Baseline(runWith(3, 3), [{ index: 0, name: 'mounts' } as TestConversion]);
  return baseline.faultsIn([runWith(...counts)], new Set([0])).map(({ name }) => name);
}

it('holds a converted test to its number of assertions, and a test without Enzyme to making any', () => {
  expect(faultyWith(2, 3)).toEqual(['mounts']);
  expect(faultyWith(3, 2)).toEqual([]);
  expect(faultyWith(3, 0)).toEqual(['polls']);
});
