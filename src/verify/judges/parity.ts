import type { Argument, HandlerCall } from '../mutants/replay-plan.js';
import type { Judge } from './judge.js';

/** A time that a test takes from the clock differs from run to run, so only its day counts. */
function withoutTime(value: string): string {
  if (/^\d{13}$/.test(value)) return new Date(Number(value)).toDateString();
  return value.replace(/^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d\.\d{3}Z$/, '$1');
}

const isSame = (old: string, now: Argument | undefined): boolean =>
  typeof now === 'string' && withoutTime(old) === withoutTime(now);

/** A made-up event lacks most fields, and a real one may lack the made-up ones, so only those in both count. */
function isLike(old: Argument, now: Argument | undefined): boolean {
  if (old === null || typeof old === 'string') return old === null || isSame(old, now);
  const fields = typeof now === 'object' ? now : undefined;
  return Object.entries(old).every(([name, value]) => isSame(value, fields?.[name] ?? value));
}

/** The first of the old calls that the new ones lack, in that order. They may have others in between. */
export function firstMissing(old: readonly HandlerCall[], now: readonly HandlerCall[]): HandlerCall | undefined {
  let from = 0;
  return old.find(({ handler, args }) => {
    const matches = (call: HandlerCall, at: number): boolean =>
      at >= from && call.handler === handler && args.every((arg, position) => isLike(arg, call.args[position]));
    return (from = now.findIndex(matches) + 1) === 0;
  });
}

/** Rejects a test whose actions do not call the component's handlers as the old one's did. */
export const judgeParity: Judge = async function* ({ tests, comparison }) {
  const inexact = tests.filter(({ isExact }) => !isExact);
  const calls = yield* comparison.handlerCalls(inexact.map(({ name }) => name));
  const objections = new Map<number, string>();
  for (const { index, name } of inexact) {
    const [old, now] = calls.get(name) ?? [];
    const missing = old && now && firstMissing(old, now);
    const place = missing && comparison.placeOf(missing.handler);
    if (place) objections.set(index, `It did not call a handler as the Enzyme test did.\nThe handler is at ${place}.`);
  }
  return objections;
};
