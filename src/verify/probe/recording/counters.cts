// Libraries count up the ids that they make, so the same tree has other numbers each time that one process renders it.

interface Matched {
  readonly pass: boolean;
  readonly actual?: string;
  readonly expected?: string;
}

interface SnapshotState {
  match?: (options: unknown) => Matched;
}

const ids = /\b(?:[\w-]*(?:\bid|Id)|for|htmlFor|aria-(?:\w+by|controls|owns))(?:=|": )"[^"]*"/g;

/** Some markup or a snapshot, without the numbers in its ids. */
const withoutCounters = (text = ''): string => text.replace(ids, (id) => id.replace(/\d+/g, ''));

const patched = new WeakSet<SnapshotState>();

/** Makes a runner take a snapshot that differs only by such numbers for the same. */
function forgiveIn(state: SnapshotState | undefined): void {
  const match = state?.match;
  if (!state || !match || patched.has(state)) return;
  patched.add(state);
  state.match = (options) => {
    const result = match.call(state, options);
    const { pass, actual, expected } = result;
    const isAlike = !pass && expected !== undefined && withoutCounters(actual) === withoutCounters(expected);
    return isAlike ? { ...result, pass: true } : result;
  };
}

export = { withoutCounters, forgiveIn };
