import { errorText } from '../runner/error-text.js';
import { plainName } from '../runner/file-run.js';
import { failuresOf, type Judge } from './judge.js';

/**
 * A user's click also hovers, and so may start a tooltip's timer, which fires in whichever test happens to be running
 * then. Rejects a test that leaves more timers than it did, where something fails once each test waits for its timers.
 */
export const judgeLateTimers: Judge = async function* ({ file, tests, forms }) {
  const leaving = tests.filter(({ before, after }) => (after.timers ?? 0) > (before.timers ?? 0));
  const waiting = { phase: 'Waiting for timers', waitsForTimers: true } as const;
  const now = leaving.length > 0 ? yield* failuresOf({ ...forms.now, ...waiting }) : new Map<string, never>();
  const old = now.size > 0 ? yield* failuresOf({ ...forms.old, ...waiting }) : now;
  const order = file.run.tests.map(({ name }) => plainName(name));
  const objections = new Map<number, string>();
  for (const [victim, { error = '' }] of now) {
    const earlier = order.slice(0, order.indexOf(victim) + 1).slice(-2);
    const culprits = old.has(victim) ? [] : leaving.filter(({ name }) => earlier.includes(name));
    const cause = errorText(error, file.environment.root);
    for (const { index } of culprits) objections.set(index, `It left a timer that makes a test fail.\n${cause}`);
  }
  return objections;
};
judgeLateTimers.comesLast = true;
judgeLateTimers.suspects = 'user-event';
