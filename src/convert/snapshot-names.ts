import type { Block } from '../syntax/blocks.js';
import type { SnapshotSelection } from '../model.js';
import { type Trace } from '../trace/trace.js';
import { runsOf, suitesAround, type Run } from '../trace/suites.js';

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

/** A test's name under Jest and under Vitest; none where the source does not show all of it. */
function namesOf({ test, suite, title }: Run): string[] {
  const parts = [...suitesAround(suite).slice(1), { title, block: test }];
  if (parts.some((part) => part.title === undefined || part.block?.table)) return [];
  return [' ', ' > '].map((joint) => parts.map((part) => part.title).join(joint));
}

/** Selects the snapshot entries of some tests. */
export function snapshotsOf(trace: Trace, tests: ReadonlySet<Block>): SnapshotSelection[] {
  const runs = tests.size > 0 ? runsOf(trace.file) : [];
  const chosen = new Set(runs.filter(({ test }) => tests.has(test)).map(namePatternOf));
  const others = runs.filter((run) => !chosen.has(namePatternOf(run)));
  const [otherNames, otherPatterns] = [others.map(namesOf), others.map(namePatternOf)];
  return [...chosen].map((pattern) => {
    // A placeholder or a hint may fit the name of another test, whose entries are its own.
    const fits = new RegExp(`^${pattern}${hint}$`, 's');
    const excepted = otherPatterns.filter((_, at) => otherNames[at]?.some((name) => fits.test(name)));
    return { name: (excepted.length > 0 ? `(?!(?:${excepted.join('|')})${hint}$)` : '') + pattern + hint };
  });
}
