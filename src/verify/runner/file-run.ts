import { normalize } from 'node:path';
import { groupBy } from '../../collections/groups.js';
import type { RunEvent, TestResult, TestWatch } from './events.js';

interface Watch extends TestWatch {
  /** The first effect that the guard refused since the test before, and for a file's last test also after it. */
  readonly refused?: string;
}

/** A test's result, with what the probe saw of it. */
export type TestRun = TestResult & Partial<Watch>;

/** What one run showed of one file. */
export interface FileRun {
  readonly tests: readonly TestRun[];
  /** What went wrong outside its tests. */
  readonly error?: string;
  /** The runner hung or died in this file. Then `tests` holds at most the test that it was in. */
  readonly interrupted?: boolean;
  /** Its code asked for the time, the time zone or the locale. */
  readonly readsMachine?: boolean;
  /** The modules of the providers that it could not load, each with the cause. */
  readonly unloadable?: ReadonlyMap<string, string>;
  /** The processor time of all its tests, in milliseconds. */
  readonly time?: number;
  /** Where the runner keeps the file's snapshots. */
  readonly snapPath?: string;
}

export const sameSpacing = (name: string): string => name.replace(/\s+/g, ' ').trim();

/** A test's name, whichever runner joined its titles. */
export const plainName = (name: string): string => sameSpacing(name).replace(/ >(?= )/g, '');

function joined(results: readonly TestResult[], watches: readonly Watch[], projects: number): TestRun[] {
  const byName = groupBy(watches, ({ name }) => sameSpacing(name));
  // Projects run side by side and report in any order. Of a test's runs, one that failed is taken to have got least far.
  const unordered = new Set([...byName.values()].filter(({ length }) => projects > 1 && length === projects));
  for (const own of unordered) own.sort((a, b) => a.assertions - b.assertions);
  const watchOf = ({ name, status }: TestResult): Watch | undefined => {
    const own = status === 'skipped' ? undefined : byName.get(sameSpacing(name));
    return own && unordered.has(own) && status === 'failed' ? own.shift() : own?.pop();
  };
  // From the end, since a test that was retried was watched more than once.
  return results
    .toReversed()
    .map((result) => ({ ...watchOf(result), ...result }))
    .reverse();
}

function watchesIn(events: readonly RunEvent[]): Watch[] {
  const watches: Watch[] = [];
  let refused: string | undefined;
  for (const event of events) {
    if (event.is === 'refusal') refused ??= event.effect;
    if (event.is !== 'test-end') continue;
    const { name, assertions, time, timers, index } = event;
    watches.push({ name, assertions, time, timers, index, refused });
    refused = undefined;
  }
  return watches.map((watch) => (watch === watches.at(-1) ? { ...watch, refused: watch.refused ?? refused } : watch));
}

/**
 * The files that a run got through, by path. For a run that did not end by itself, `cutShort` says why, and the files
 * that it was in are among them.
 */
export function fileRunsOf(
  events: readonly RunEvent[],
  cutShort: string | undefined,
  serial: boolean,
): Map<string, FileRun> {
  const runs = new Map<string, FileRun>();
  const ofFiles = events.filter((event) => 'file' in event);
  const lastActive = ofFiles.findLast(({ is }) => is === 'file-start' || is === 'test-start')?.file;
  for (const [file, own] of groupBy(ofFiles, (event) => normalize(event.file))) {
    // A file that belongs to several projects of one config runs once in each.
    const ends = own.filter((event) => event.is === 'file-end');
    const results = ends.length > 0 ? ends.flatMap(({ tests }) => tests) : undefined;
    const error = own.find((event) => event.is === 'file-error')?.error;
    const last = own.findLast((event) => event.is === 'test-start');
    const snapPath = last?.snapPath;
    if (results || error !== undefined) {
      const tests = joined(results ?? [], watchesIn(own), ends.length);
      const unloadable = new Map(
        own.flatMap((event) => (event.is === 'unloadable' ? [[event.module, event.trouble]] : [])),
      );
      const time = own.reduce((sum, event) => sum + (event.is === 'test-end' ? event.time : 0), 0);
      runs.set(file, {
        tests,
        error,
        snapPath,
        unloadable,
        time,
        readsMachine: own.some(({ is }) => is === 'machine'),
      });
    } else if (cutShort && (!serial || file === normalize(lastActive ?? ''))) {
      const tests = last ? [{ name: last.name, status: 'failed', error: cutShort } as const] : [];
      runs.set(file, { tests, error: cutShort, interrupted: true, snapPath });
    }
  }
  return runs;
}
