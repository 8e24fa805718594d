// The runner gives each file to one worker. So the portions of a heavy file run side by side, as files of other names.
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isJestLike, type Environment } from '../../project/environment.js';
import { allReplays, together, type Steps } from '../runner/experiment.js';

const mostLanes = 8;

/** Other runners have one process for all files. */
export const lanesIn = ({ runner }: Environment): number =>
  isJestLike(runner) ? Math.min(availableParallelism(), mostLanes) : 1;

/** A sibling whose name starts and ends alike, so that the project's patterns match it too. */
export const pathInLane = (path: string, lane: number): string =>
  lane === 0 ? path : join(dirname(path), basename(path).replace(/^(?:(?:test|spec)[-_])?/, `$&lane-${lane}.`));

export async function* inLanes<Portion>(
  portions: readonly Portion[],
  lanes: number,
  play: (portion: Portion, lane: number) => Steps<void>,
): Steps<void> {
  for (let at = 0; at < portions.length; at += lanes)
    yield* together(portions.slice(at, at + lanes).map(play), allReplays);
}
