import { expect, it } from 'vitest';
import { fileRunsOf } from '../../src/verify/runner/file-run.js';

const file = 'a.test.js';
const watched = (assertions) => ({ is: 'test-end', file, name: 'a', assertions });
const reported = (status) => ({ is: 'file-end', file, tests: [{ name: 'a', status }] });

it.each([
  ['passed', 'failed'],
  ['failed', 'passed'],
])('gives each project its own count where they report %s and then %s', (first, second) => {
  const events = [watched(0), watched(1), reported(first), reported(second)];

  const { tests } = fileRunsOf(events, undefined, false).get(file);

  expect(Object.fromEntries(tests.map(({ status, assertions }) => [status, assertions]))).toEqual({
    passed: 1,
    failed: 0,
  });
});
