/** One test, to be run once as it is and then once under each switch that it reaches. */
export interface Series {
  readonly test: string;
  /** The tests that have to run before it each time. */
  readonly earlier: readonly string[];
  readonly switches: readonly number[];
  /** Those of the switches that it need not try once another test of the run has caught them. */
  readonly spare?: readonly number[];
  /** Stop after this many of the switches. Then none is on while the file's suites are declared. */
  readonly most?: number;
  /** Runs it a second time without a switch, and tries none unless that passes too. */
  readonly reopens?: boolean;
  /** After so many tries, and after the last, there is a control if one of them failed. By default after each. */
  readonly controlsEvery?: number;
  /** Each run notes what the page showed. */
  readonly watchesPage?: boolean;
  /** The processor time of one run of the test, in milliseconds, where that is known. */
  readonly time?: number;
  /** In a file with both forms: this is of the new one, and tries only the switches under which that series failed. */
  readonly follows?: number;
}

/** Which failures under a switch are tried again. `first`: the first of each switch, and the first of each test. */
export type Repeats = 'none' | 'first' | 'all';

/** What `probe/replay.cts` is to do with one file. */
export interface ReplayPlan {
  /** Without any, the whole file runs once. */
  readonly series: readonly Series[];
  readonly repeats: Repeats;
  /** The tests are the new ones, which use Testing Library. */
  readonly hasQueries?: boolean;
  /** In a file with both forms: what the keys of the old form's snapshots start with. */
  readonly oldPrefix?: string;
  /** The ranges of the switches that are of interest, each from its first number to past its last. */
  readonly ranges: readonly (readonly [number, number])[];
  /** The switches of tags and classes. A test that no longer finds its element by one has not caught it. */
  readonly locators?: readonly number[];
  /** The paths of the modules that have those switches. */
  readonly subjects?: readonly string[];
}

/** How often a plan has the runner start a test. */
export const roundsIn = ({ series, repeats }: Pick<ReplayPlan, 'series' | 'repeats'>): number =>
  series.reduce((sum, { earlier, switches, most = Infinity, controlsEvery = 1, reopens }) => {
    const tries = Math.min(switches.length, most);
    const unbroken = (reopens ? 2 : 1) + Math.ceil(tries / controlsEvery);
    return sum + (earlier.length + 1) * (unbroken + tries * (repeats === 'none' ? 1 : 2));
  }, 0);

/**
 * Each round runs the bodies of its suites before any test starts, and the runner holds what they and the tests make
 * until the file ends. Thousands of rounds of a heavy file fill Node's heap.
 */
const mostRounds = 800;

/** A round that takes longer than so many milliseconds has a larger tree, and counts for more. */
const lightRound = 25;
/** A test that took still longer most often loaded modules, which it does only once. */
const heavyRound = 200;

const weightOf = (one: Series, repeats: Repeats): number =>
  roundsIn({ series: [one], repeats }) * Math.max(1, Math.min(one.time ?? 0, heavyRound) / lightRound);

/** A series that is too heavy for one run, in parts. One with `most` is short, and has yet to learn what it reaches. */
function partsOf(one: Series, repeats: Repeats): Series[] {
  const { switches, most } = one;
  if (most !== undefined || switches.length < 2 || weightOf(one, repeats) <= mostRounds) return [one];
  const half = Math.ceil(switches.length / 2);
  return [switches.slice(0, half), switches.slice(half)].flatMap((part) =>
    partsOf({ ...one, switches: part }, repeats),
  );
}

/** Divides a file's series among runs of the file, in their order. */
export function portionsOf(series: readonly Series[], repeats: Repeats): Series[][] {
  const portions: Series[][] = [];
  let weight = Infinity;
  for (const one of series.flatMap((whole) => partsOf(whole, repeats))) {
    const more = weightOf(one, repeats);
    if (weight + more > mostRounds || portions.at(-1)?.some(({ test }) => test === one.test)) {
      portions.push([]);
      weight = 0;
    }
    portions.at(-1)?.push(one);
    weight += more;
  }
  return portions;
}

/** An argument, as far as two runs can compare it: a primitive, or the primitive fields of an object. */
export type Argument = string | Readonly<Record<string, string>> | null;

export interface HandlerCall {
  readonly handler: number;
  readonly args: readonly Argument[];
}

/** One run of one test. Failures under a switch are followed by a `control`, a run without any. */
export interface Replayed {
  readonly role: 'opening' | 'reopening' | 'try' | 'repeat' | 'control';
  readonly test: string;
  readonly series?: number;
  readonly switch?: number;
  /** `started` is logged ahead of a try, for the case that the process does not get through it. */
  readonly status: 'started' | 'passed' | 'failed' | 'endless';
  readonly error?: string;
  /** The error is a component's own, outside any real render. */
  readonly isShallowCrash?: boolean;
  /** No line of the test file led to the error. It comes from a hook of the set-up, or from a timer. */
  readonly isForeign?: boolean;
  /** A digest of what the page showed, where that was asked for. */
  readonly page?: string;
  /** How many tests of this name the runner had started before. */
  readonly occurrence?: number;
  /** Of an opening: the switches that would have made a difference, and the calls of handlers. */
  readonly reached?: readonly number[];
  readonly calls?: readonly HandlerCall[];
}
