import { expect, it } from 'vitest';
import { Replayer } from '../../src/verify/mutants/replayer.js';
import { portionsOf } from '../../src/verify/mutants/replay-plan.js';

const switchesUpTo = (count) => Array.from({ length: count }, (_, at) => at);
const seriesOf = (test, count) => ({ test, earlier: [], switches: switchesUpTo(count), controlsEvery: 8 });
const namesIn = (portions) => portions.map((portion) => portion.map(({ test }) => test));

it('keeps a light file in one run, and divides a very long series', () => {
  expect(namesIn(portionsOf([seriesOf('a', 20), seriesOf('b', 20)], 'all'))).toEqual([['a', 'b']]);
  expect(namesIn(portionsOf([seriesOf('a', 20), seriesOf('b', 1000), seriesOf('c', 20)], 'none'))).toEqual([
    ['a', 'b'],
    ['b', 'c'],
  ]);
});

it('gives a slow test fewer rounds in a run, and loses none of its switches', () => {
  const portions = portionsOf([{ ...seriesOf('page', 300), time: 250 }], 'none');

  expect(portions).toHaveLength(4);
  expect(portions.flat().flatMap(({ switches }) => switches)).toEqual(switchesUpTo(300));
});

it.each([
  [1, 4],
  [2, 3],
])(
  'tries every switch of a heavy file in %i lanes and %i starts, though each test may have only one',
  async (lanes, due) => {
    const path = '/project/Heavy.test.js';
    const tests = ['a', 'b', 'c', 'd', 'e'];
    const switches = switchesUpTo(300);
    const replayer = new Replayer('old', () => ({ path, drafts: [{ path, text: '' }], support: [] }), [], [], lanes);
    // Each test fails under the switch that has its position.
    const linesOf = ({ test, switches: tried }, series) => [
      { role: 'opening', test, series, status: 'passed', reached: switches },
      ...tried.map((id) => ({
        role: 'try',
        test,
        series,
        switch: id,
        status: tests[id] === test ? 'failed' : 'passed',
      })),
    ];

    const runs = [];
    let starts = 0;
    const steps = replayer.attempt(
      tests.map((test) => ({ test, switches })),
      1,
    );
    for (let next = await steps.next(); !next.done;) {
      runs.push(...next.value.map(({ replay }) => replay.series));
      starts++;
      const results = next.value.map(({ drafts, replay }) => [
        drafts[0].path,
        { tests: [], replayed: replay.series.flatMap(linesOf) },
      ]);
      next = await steps.next(new Map(results));
    }

    expect(starts).toBe(due);
    // The first run only finds out what each test reaches.
    expect(namesIn(runs)).toEqual([tests, ['a', 'b'], ['c', 'd'], ['e']]);
    for (const [at, test] of tests.entries()) {
      const outcomes = [...replayer.recordOf(test).outcomes];
      expect(outcomes).toHaveLength(300);
      expect(outcomes.filter(([, { is }]) => is === 'caught').map(([id]) => id)).toEqual([at]);
    }
  },
);
