import { largestGroup } from '../../collections/groups.js';
import type { SupportFile } from '../../model/conversion.js';
import type { Elsewhere } from './events.js';
import type { FileRun } from './file-run.js';
import type { Replayed, ReplayPlan } from '../mutants/replay-plan.js';

/** A text to run as if it were at `path`. */
export interface Draft {
  readonly path: string;
  readonly text: string;
  readonly snapshots: string | undefined;
}

/** What happens in the first three is taken as what is usual for the project. */
export const phases = [
  'Recording',
  'Running the old tests',
  'Running the new tests',
  'Checking',
  'Recording again',
  'Looking for leaks',
  'Checking in the west',
  'Checking in the east',
  'Waiting for timers',
  'Breaking components under the old tests',
  'Breaking components under the new tests',
] as const;

export type Phase = (typeof phases)[number];

/** What runs in the place of one of the user's test files. */
export interface Experiment {
  readonly phase: Phase;
  readonly path: string;
  readonly drafts: readonly [Draft, ...Draft[]];
  /** New files that the drafts import. */
  readonly support: readonly SupportFile[];
  /** Texts that the runner reads in place of those of the project's modules, by path. */
  readonly overrides?: ReadonlyMap<string, string>;
  /** Runs single tests of the only draft, a text of `withReplay`, again and again, each time with another switch on. */
  readonly replay?: ReplayPlan;
  /** All experiments of one phase run in the same place. */
  readonly elsewhere?: Elsewhere;
  readonly waitsForTimers?: boolean;
}

export interface DraftRun extends FileRun {
  /** The text of the snapshot file after the run. */
  readonly snapshots?: string;
  readonly replayed?: readonly Replayed[];
}

/** By the path of the draft, or of the project's own file where the runner ran that as well, in running order. */
export type Runs = ReadonlyMap<string, DraftRun>;

/** Work that yields experiments which can share a start of the runner, and goes on with their results. */
export type Steps<Result> = AsyncGenerator<readonly Experiment[], Result, Runs>;

/** Runs whatever some work asks for, until it is done. */
export async function complete<Result>(
  steps: Steps<Result>,
  run: (experiments: readonly Experiment[]) => Promise<Runs>,
): Promise<Result> {
  let next = await steps.next(new Map());
  while (!next.done) next = await steps.next(await run(next.value));
  return next.value;
}

/** Experiments with the same key can share a start, and so their overrides. */
export type Sharing = (experiment: Experiment) => unknown;

const byPhase: Sharing = ({ phase }) => phase;

/** For work whose replays override nothing but the components, and whose checks need those as they are. */
export const allReplays: Sharing = ({ phase, replay }) => (replay ? 'replay' : phase);

/**
 * Advances the work side by side, and gives its results in order. Each start goes to the largest group that can share it,
 * so that a file which needs many is served by the starts that others need anyway. At most `most` pieces are in hand, and
 * more are taken up once half of those are done.
 */
export async function* together<Result>(
  work: readonly Steps<Result>[],
  sharing: Sharing = byPhase,
  most = Infinity,
): Steps<Result[]> {
  const results: Result[] = [];
  const waiting = new Map<number, readonly Experiment[]>();
  let [begun, runs]: [number, Runs] = [0, new Map()];

  async function advance(at: number): Promise<void> {
    const next = await (work[at] as Steps<Result>).next(runs);
    if (!next.done) return void waiting.set(at, next.value);
    results[at] = next.value;
    waiting.delete(at);
  }

  for (;;) {
    if (waiting.size <= most / 2) while (begun < work.length && waiting.size < most) await advance(begun++);
    if (waiting.size === 0) return results;
    const largest = largestGroup(waiting, ([, [first]]) => first && sharing(first));
    runs = yield largest.flatMap(([, asked]) => asked);
    for (const [at] of largest) await advance(at);
  }
}
