import { UsageError } from '../failure.js';
import { Source } from '../syntax/source.js';
import { plainName } from '../verify/runner/file-run.js';
import type { Sides, Survey } from './compare.js';
import type { FilePair } from './pairs.js';
import type { Test } from './search.js';

const endsWithWords = (whole: string, end: string): boolean => ` ${plainName(whole)}`.endsWith(` ${plainName(end)}`);

function spellsOut({ old }: FilePair, name: string): boolean {
  try {
    return old
      .flatMap(({ path, text }) => [...new Source(path, text).blocks.values()])
      .map(({ kind, call }) => (kind === 'test' ? call.arguments[0] : undefined))
      .some((title) => title?.type === 'StringLiteral' && endsWithWords(name, title.value));
  } catch {
    return false;
  }
}

/** The files to look for a test in: those that have its title, or all where none has, since a table may make it. */
export function pairsWith(pairs: readonly FilePair[], name: string): readonly FilePair[] {
  const likely = pairs.filter((pair) => spellsOut(pair, name));
  return likely.length > 0 ? likely : pairs;
}

/** The old test with this full name, or else with this title. Throws a `UsageError` where that fits several. */
export function testNamed({ tests }: Survey, name: string): Test | undefined {
  const exact = tests.find((test) => test.name === plainName(name));
  const found = exact ? [exact] : tests.filter((test) => endsWithWords(test.name, name));
  if (found.length < 2) return found[0];
  throw new UsageError(`--test fits several tests. Give one of: ${found.map((test) => `"${test.name}"`).join(', ')}`);
}

/** Leaves one old test and its new form, so that no other test can catch a breakage for it. */
export function narrowed({ after, counterparts }: Sides, test: Test): Sides {
  const other = counterparts.get(test);
  return {
    before: { tests: [test], isPartial: false },
    after: other ? { tests: [other], isPartial: false } : { ...after, tests: [] },
    counterparts,
    beside: after.tests.filter((each) => each !== other && each.status === 'passed'),
  };
}
