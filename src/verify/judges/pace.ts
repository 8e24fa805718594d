import type { Judge } from './judge.js';

/** Below so many milliseconds of processor time, no test is slow. */
const leastTime = 2500;
const mostTimes = 25;

/** Rejects a form that makes a test many times slower, as a real event does that reaches costly listeners. */
export const judgePace: Judge = ({ tests }) =>
  new Map(
    tests.flatMap(({ index, isExact, before: { time: had = Infinity }, after: { time: has = 0 } }) =>
      !isExact && has > Math.max(leastTime, mostTimes * had)
        ? [[index, `It takes over ${mostTimes} times as long as it did.`]]
        : [],
    ),
  );
