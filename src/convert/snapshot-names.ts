import type { Block } from '../analysis/blocks.js';
import type { SnapshotSelection } from '../model.js';
import type { Trace } from '../trace/index.js';
import { runsOf, suitesAround } from '../trace/suites.js';

function patternOf(title: string | undefined, block: Block | undefined): string {
  if (title === undefined) return '.*';
  const escaped = title.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return block?.table ? escaped.replace(/%[sdifjop#]|\\\$[\w#]+(?:\\\.\w+)*/g, '.*') : escaped;
}

/** Selects the snapshot entries of some tests. */
export function snapshotsOf(trace: Trace, tests: ReadonlySet<Block>): SnapshotSelection[] {
  const names = runsOf(trace.file).flatMap(({ test, suite, title }) => {
    if (!tests.has(test)) return [];
    const suites = suitesAround(suite).slice(1);
    return `${[...suites.map((each) => patternOf(each.title, each.block)), patternOf(title, test)].join(' (?:> )?')}(?:(?::| >) .*)?`;
  });
  return [...new Set(names)].map((name) => ({ name }));
}
