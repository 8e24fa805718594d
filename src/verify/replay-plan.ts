/** One test, to be run once as it is and then once under each switch that it reaches. */
export interface Series {
  readonly test: string;
  /** The tests that have to run before it each time. */
  readonly earlier: readonly string[];
  readonly switches: readonly number[];
  /** Stop after this many of the switches. Then none is on while the file's suites are declared. */
  readonly most?: number;
  /** One control follows the last switch, in place of one after each failure. */
  readonly controlsOnce?: boolean;
}

/** What `probe/replay.cts` is to do with one file. */
export interface ReplayPlan {
  /** Without any, the whole file runs once. */
  readonly series: readonly Series[];
  /** A test that fails under a switch runs under it again. */
  readonly repeats: boolean;
  /** The tests are the new ones, which use Testing Library. */
  readonly hasQueries?: boolean;
  /** The ranges of the switches that are of interest, each from its first number to past its last. */
  readonly ranges: readonly (readonly [number, number])[];
}

/** How often a plan has the runner start a test. */
export const roundsIn = ({ series, repeats }: ReplayPlan): number =>
  series.reduce((sum, { earlier, switches, most = Infinity, controlsOnce }) => {
    const tries = Math.min(switches.length, most);
    const controls = controlsOnce ? Math.min(tries, 1) : tries;
    return sum + (earlier.length + 1) * (1 + tries * (repeats ? 2 : 1) + controls);
  }, 0);

/** An argument, as far as two runs can compare it: a primitive, or the primitive fields of an object. */
export type Argument = string | Readonly<Record<string, string>> | null;

export interface HandlerCall {
  readonly handler: number;
  readonly args: readonly Argument[];
}

/** One run of one test. A failure under a switch is followed by a `control`, a run without it. */
export interface Replayed {
  readonly role: 'opening' | 'try' | 'repeat' | 'control';
  readonly test: string;
  readonly series?: number;
  readonly switch?: number;
  /** `started` is logged ahead of a try, for the case that the process does not get through it. */
  readonly status: 'started' | 'passed' | 'failed' | 'endless';
  readonly error?: string;
  /** How many tests of this name the runner had started before. */
  readonly occurrence?: number;
  /** Of an opening: the switches that would have made a difference, and the calls of handlers. */
  readonly reached?: readonly number[];
  readonly calls?: readonly HandlerCall[];
}
