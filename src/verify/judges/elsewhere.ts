import { errorText } from '../runner/error-text.js';
import type { Elsewhere } from '../runner/events.js';
import type { Phase } from '../runner/experiment.js';
import { failuresOf, type Judge } from './judge.js';

/** Every time of day falls on another date in one of these zones, and no machine has both locales. */
const places: readonly (readonly [Phase, Elsewhere])[] = [
  ['Checking in the west', { zone: 'Pacific/Pago_Pago', locale: 'de-DE', days: 400.3 }],
  ['Checking in the east', { zone: 'Pacific/Kiritimati', locale: 'en-IN', days: 199.6 }],
];

/** Rejects a test that fails in another time zone, in another locale or on another day, where its Enzyme form passes. */
export const judgeElsewhere: Judge = async function* ({ file, tests, forms, readsMachine }) {
  const objections = new Map<number, string>();
  for (const [phase, elsewhere] of readsMachine ? places : []) {
    const now = yield* failuresOf({ ...forms.now, phase, elsewhere });
    const failing = tests.filter(({ index, name }) => now.has(name) && !objections.has(index));
    const old = failing.length > 0 ? yield* failuresOf({ ...forms.old, phase, elsewhere }) : now;
    for (const { index, name } of failing.filter((test) => !old.has(test.name))) {
      const error = errorText(now.get(name)?.error ?? '', file.environment.root);
      objections.set(
        index,
        `It depended on the date, the time zone or the locale, and the Enzyme test did not.\n${error}`,
      );
    }
  }
  return objections;
};
judgeElsewhere.comesLast = true;
