import { expect, it } from 'vitest';
import { allReplays, together, type Experiment, type Phase, type Steps } from '../../src/verify/runner/experiment.js';

const phases: Record<string, Phase> = {
  C: 'Checking',
  L: 'Looking for leaks',
  O: 'Breaking components under the old tests',
  N: 'Breaking components under the new tests',
};

async function* needing(path: string, letters: string): Steps<string> {
  for (const letter of letters) {
    const replay = letter === 'C' ? undefined : { series: [], repeats: 'none', ranges: [] };
    yield [{ phase: phases[letter], path, replay } as unknown as Experiment];
  }
  return path;
}

async function startsOf(needs: Record<string, string>, sharing?: typeof allReplays) {
  const work = Object.entries(needs).map(([path, letters]) => needing(path, letters));
  const steps = together(work, sharing);
  const starts: string[] = [];
  let next = await steps.next(new Map());
  for (; !next.done; next = await steps.next(new Map())) starts.push(next.value.map(({ path }) => path).join(''));
  expect(next.value).toEqual(Object.keys(needs));
  return starts;
}

it('lets a file that needs more checks share the later ones of the others', async () => {
  expect(await startsOf({ a: 'CCC', b: 'COCC', c: 'CO' }, allReplays)).toEqual(['abc', 'bc', 'ab', 'ab']);
});

it('puts replays of every kind in one start, but never a check, which needs the components as they are', async () => {
  expect(await startsOf({ a: 'L', b: 'O', c: 'N', d: 'C' }, allReplays)).toEqual(['abc', 'd']);
});

it('keeps the old and the new tests apart by default, since each may have overrides of its own', async () => {
  expect(await startsOf({ a: 'O', b: 'N', c: 'O' })).toEqual(['ac', 'b']);
});

it('takes up more work while the slowest piece goes on', async () => {
  async function* needing(path: string, starts: number) {
    for (let start = 0; start < starts; start++) yield [{ phase: 'Checking', path }] as never;
    return path;
  }
  const work = [needing('slow', 3), needing('a', 1), needing('b', 1), needing('c', 1)];
  const starts: string[] = [];

  const steps = together(work, undefined, 2);
  let next = await steps.next(new Map());
  for (; !next.done; next = await steps.next(new Map())) starts.push(next.value.map(({ path }) => path).join());

  expect(starts).toEqual(['slow,a', 'slow,b', 'slow,c']);
  expect(next.value).toEqual(['slow', 'a', 'b', 'c']);
});
