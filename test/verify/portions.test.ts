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

it('tries every switch of a heavy file in several runs, though each test may have only one start', async () => {
  const path = '/project/Heavy.test.js';
  const tests = ['a', 'b', 'c', 'd', 'e'];
  const switches = switchesUpTo(300);
  const replayer = new Replayer('old', () => ({ path, drafts: [{ path, text: '' }], support: [] }), []);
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
  const steps = replayer.attempt(
    tests.map((test) => ({ test, switches })),
    1,
  );
  for (let next = await steps.next(); !next.done;) {
    const { series } = next.value[0].replay;
    runs.push(series);
    next = await steps.next(new Map([[path, { tests: [], replayed: series.flatMap(linesOf) }]]));
  }

  // The first run only finds out what each test reaches.
  expect(namesIn(runs)).toEqual([tests, ['a', 'b'], ['c', 'd'], ['e']]);
  for (const [at, test] of tests.entries()) {
    const outcomes = [...replayer.recordOf(test).outcomes];
    expect(outcomes).toHaveLength(300);
    expect(outcomes.filter(([, { is }]) => is === 'caught').map(([id]) => id)).toEqual([at]);
  }
});
