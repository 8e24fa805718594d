import { groupBy } from '../collections/groups.js';
import type { Block } from '../syntax/blocks.js';
import type { SnapshotSelection } from '../model/conversion.js';
import { runsOf, suitesAround } from '../trace/suites.js';
import type { Trace } from '../trace/trace.js';
import type { Run } from '../trace/types.js';

/** What a table fills into a title, as it stands once the title is escaped: `%s`, `%$` or `$row.name`. */
const placeholder = /%(?:[sdifjoOp#%]|\\\$)|\\\$[\w#]+(?:\\\.\w+)*/g;

/** Jest puts a colon before a snapshot's hint, and Vitest an arrow. */
const hint = '(?:(?::| >) .*)?';

function patternOf(title: string | undefined, block: Block | undefined): string {
  if (title === undefined) return '.*';
  const escaped = title.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return block?.table ? escaped.replace(placeholder, '.*') : escaped;
}

function namePatternOf({ test, suite, title }: Run): string {
  const suites = suitesAround(suite).slice(1);
  return [...suites.map((each) => patternOf(each.title, each.block)), patternOf(title, test)].join(' (?:> )?');
}

/** A name that a test could have, under Jest and under Vitest. What a table or the code fills in is a made-up word. */
function namesOf({ test, suite, title }: Run): string[] {
  const parts = [...suitesAround(suite).slice(1), { title, block: test }];
  if (parts.some((part) => part.title === undefined)) return [];
  const filled = parts.map(({ title: own = '', block }) =>
    block?.table ? own.replace(/%[sdifjoOp#$]|\$[\w#.]+/g, '\0') : own,
  );
  return [' ', ' > '].map((joint) => filled.join(joint));
}

const fitting = (pattern: string): RegExp => new RegExp(`^${pattern}${hint}$`, 's');

/** Tests of one name count their snapshots on from each other. Gives the counters of some of them. */
function countersOf({ unknownCalls }: Trace, namesakes: readonly Run[], tests: ReadonlySet<Block>): number[] {
  const uses = [...unknownCalls.values()]
    .flat()
    .filter(({ path }) => path.startsWith('expect') && path.endsWith('Snapshot'));
  const owners = namesakes.flatMap((run) => uses.filter((use) => use.run === run).map(() => run.test));
  return owners.flatMap((test, at) => (tests.has(test) ? at + 1 : []));
}

/** Selects the snapshot entries of some tests, and none of any other. */
export function snapshotsOf(trace: Trace, tests: ReadonlySet<Block>): SnapshotSelection[] {
  const byPattern = groupBy(tests.size > 0 ? runsOf(trace.file) : [], namePatternOf);
  const isChosen = ({ test }: Run): boolean => tests.has(test);
  const others = [...byPattern].filter(([, runs]) => !runs.some(isChosen));
  return [...byPattern].flatMap(([pattern, runs]) => {
    if (!runs.some(isChosen)) return [];
    // A placeholder or a hint may fit the name of another test, whose entries are its own.
    const fits = fitting(pattern);
    const excepted = others
      .filter(([, [run]]) => run && namesOf(run).some((name) => fits.test(name)))
      .map(([other]) => other);
    const name = (excepted.length > 0 ? `(?!(?:${excepted.join('|')})${hint}$)` : '') + pattern + hint;
    const hasNamesake = !runs.every(isChosen) && runs.every(({ title, test }) => title !== undefined && !test.table);
    return hasNamesake ? { name, counters: countersOf(trace, runs, tests) } : { name };
  });
}
