import { distance } from 'fastest-levenshtein';
import { groupBy } from '../groups.js';
import { compareText, portablePath } from '../io/paths.js';
import { counted } from '../reporters/wording.js';
import { errorText } from '../verify/error-text.js';
import { together, type Steps } from '../verify/experiment.js';
import type { TestRun } from '../verify/file-run.js';
import { caughtBy, misses, sitesOf } from '../verify/mutants/comparison.js';
import type { Replayer, TestRecord } from '../verify/mutants/replayer.js';
import { isMutant, type Mutated, type Site } from '../verify/mutants/sites.js';
import type { Repeats } from '../verify/replay-plan.js';
import { fileNote, type Breakage, type CoverageGap, type FileProof, type TestNote } from './proof.js';

/** A test with the file that runs it. */
export interface Test extends TestRun {
  readonly file: Replayer;
}

/** What the first run of some files showed. */
export interface Survey {
  readonly tests: readonly Test[];
  /** Why a file has no tests. */
  readonly error?: string;
  /** One of the files did not load. */
  readonly isPartial: boolean;
}

const mostStarts = 4;

const recordOf = ({ file, name }: Test): TestRecord => file.recordOf(name);
const passes = ({ status }: TestRun): boolean => status === 'passed';
const catches = (test: Test, id: number): boolean =>
  recordOf(test).problem === undefined && recordOf(test).outcomes.get(id)?.is === 'caught';

export async function* survey(files: readonly Replayer[]): Steps<Survey> {
  const runs = yield* together(files.map((file) => file.survey()));
  return {
    tests: files.flatMap((file, at) => runs[at]?.tests.map((test) => ({ ...test, file })) ?? []),
    error: runs.map((run) => (run ? run.error : 'The test runner does not run its file.')).find(Boolean),
    isPartial: runs.some((run) => !run || (run.error !== undefined && !run.tests.some(passes))),
  };
}

function attempt(
  tests: readonly Test[],
  switchesFor: (test: Test) => readonly number[],
  how: Repeats | 'confirm',
): Steps<void[]> {
  return together(
    [...groupBy(tests, ({ file }) => file)].map(([file, own]) => {
      const requests = own.map((test) => ({ test: test.name, switches: switchesFor(test) }));
      return how === 'confirm' ? file.confirm(requests, mostStarts) : file.attempt(requests, mostStarts, how);
    }),
  );
}

/** Pairs tests by their names, and then those that are left by how alike their names are. */
export function counterpartsOf<Named extends { name: string }>(
  old: readonly Named[],
  now: readonly Named[],
): Map<Named, Named> {
  const byName = new Map(now.map((test) => [test.name, test]));
  const pairs = new Map(old.flatMap((test) => (byName.has(test.name) ? [[test, byName.get(test.name) as Named]] : [])));
  const taken = new Set(pairs.values());
  const free = now.filter((test) => !taken.has(test));
  const likeness = (a: string, b: string): number => 1 - distance(a, b) / Math.max(a.length, b.length);
  const candidates = old
    .filter((test) => !pairs.has(test))
    .flatMap((test) => free.map((other) => ({ test, other, alike: likeness(test.name, other.name) })));
  for (const { test, other, alike } of candidates.sort((a, b) => b.alike - a.alike)) {
    if (alike < 0.7 || pairs.has(test) || taken.has(other)) continue;
    pairs.set(test, other);
    taken.add(other);
  }
  return pairs;
}

function gapsOf(
  old: readonly Test[],
  now: readonly Test[],
  sites: ReadonlyMap<number, Site>,
  cwd: string,
): CoverageGap[] {
  const reachedBy = (tests: readonly Test[]): Set<number> =>
    new Set(tests.flatMap((test) => [...(recordOf(test).surveyed ?? [])]));
  const [before, after] = [reachedBy(old), reachedBy(now)];
  const lost = [...sites.values()].filter(({ id }) => before.has(id) && !after.has(id));
  const lineOf = ({ path, line }: Site): string => `${path}:${line}`;
  const lines = new Map(lost.filter(({ kind }) => kind === 'line').map((site) => [lineOf(site), site]));
  const branches = lost.filter((site) => site.branch !== undefined && !lines.has(lineOf(site)));
  return [...lines.values(), ...branches]
    .map(({ path, line, column, branch }) => ({ path: portablePath(cwd, path), line, column, branch }))
    .sort(byPlace);
}

function byPlace(a: CoverageGap, b: CoverageGap): number {
  return compareText(a.path, b.path) || a.line - b.line || a.column - b.column;
}

/** An old test that one breakage after another spoils the process for does not get through them all. */
function noteOnUntried(test: Test, mutants: readonly number[]): TestNote[] {
  const { problem, reached, outcomes } = recordOf(test);
  const untried = mutants.filter((id) => reached?.has(id) && !outcomes.has(id));
  if (problem !== undefined || untried.length === 0) return [];
  const detail = `The old test was not tried on ${counted(untried.length, 'breakage')}, since others spoiled its process.`;
  return [{ name: test.name, problem: 'unjudged', detail }];
}

function noteOn(test: Test, other: Test | undefined, now: Survey, cwd: string): TestNote[] {
  const note = (problem: TestNote['problem'], detail?: string): TestNote[] => [
    { name: test.name, problem, detail: detail && errorText(detail, cwd) },
  ];
  if (!other && now.error !== undefined) return note('fails', now.error);
  if (!other) return note(now.tests.length === 0 ? 'vanished' : 'no-counterpart');
  if (!passes(other)) return other.status === 'skipped' ? note('skipped') : note('fails', other.error);
  const [before, after] = [recordOf(test), recordOf(other)];
  if (before.problem !== undefined) return note('unjudged', `The old test: ${before.problem}`);
  if (after.problem !== undefined) return note(after.isFlaky ? 'flaky' : 'unjudged', `The new test: ${after.problem}`);
  return other.name === test.name ? [] : note('renamed', other.name);
}

/** Breaks the components under the old tests, and then under the new ones wherever an old one noticed. */
export async function* compare(
  path: string,
  before: Survey,
  after: Survey,
  subjects: readonly Mutated[],
  cwd: string,
): Steps<FileProof> {
  const sites = sitesOf(subjects);
  const mutants = [...sites.values()].filter(isMutant).map(({ id }) => id);
  const [old, now] = [before.tests.filter(passes), after.tests.filter(passes)];
  const counterparts = counterpartsOf(before.tests, after.tests);
  const origins = new Map([...counterparts].map(([test, other]) => [other, test]));

  const caught = (test: Test | undefined): number[] =>
    test ? caughtBy(recordOf(test), sites).map(({ id }) => id) : [];
  const isOpen = (id: number): boolean => !now.some((test) => catches(test, id));

  yield* attempt(old, () => mutants, 'none');
  yield* attempt(now, (test) => caught(origins.get(test)), 'first');
  const open = [...new Set(old.flatMap(caught))].filter(isOpen);
  yield* attempt(now, () => open, 'first');
  // An old test's failure is taken on trust only where a new test fails too.
  const isDoubted = (other: Test | undefined, id: number): boolean =>
    other && passes(other) ? !catches(other, id) : isOpen(id);
  yield* attempt(old, (test) => caught(test).filter((id) => isDoubted(counterparts.get(test), id)), 'confirm');
  const catchers = groupBy(
    old.flatMap((test) => caughtBy(recordOf(test), sites).map((site) => ({ test, site }))),
    ({ site }) => site,
  );

  let stillCaught = 0;
  const breakages: Breakage[] = [];
  for (const [{ id, path: place, line, column, change }, found] of catchers) {
    const catcher = now.find((test) => catches(test, id));
    const lets = (test: Test | undefined): boolean =>
      !test || !passes(test) || recordOf(test).isFlaky === true || misses(recordOf(test), id);
    const tests = found.filter(({ test }) => lets(counterparts.get(test))).map(({ test }) => test.name);
    if (catcher) stillCaught++;
    // A test whose failures prove nothing catches nothing. Only for its own old form is the question left open.
    const isMissed =
      tests.length === found.length && now.every((test) => lets(test) || recordOf(test).problem !== undefined);
    // A test that has no counterpart is listed by itself, and not again for each breakage that another test catches.
    const isListed = catcher
      ? found.some(({ test }) => tests.includes(test.name) && counterparts.get(test)?.status === 'passed')
      : isMissed;
    if (isListed)
      breakages.push({ path: portablePath(cwd, place), line, column, change, tests, caughtBy: catcher?.name });
  }
  const unjudged =
    (why: string) =>
    ({ name, error = '' }: Pick<Test, 'name' | 'error'>): TestNote => ({
      name,
      problem: 'unjudged',
      detail: `${why}: ${errorText(error, cwd)}`,
    });
  const failing = before.tests.filter(({ status }) => status === 'failed');
  // It might catch what is listed as missed.
  const failingNew = after.tests.filter((test) => test.status === 'failed' && !origins.has(test));
  const unloaded = before.isPartial
    ? [fileNote(`It no longer loads as it was: ${errorText(before.error ?? '', cwd)}`)]
    : [];
  const isReached = (id: number): boolean => old.some((test) => recordOf(test).surveyed?.has(id));
  const isEmpty = catchers.size === 0 && (old.some(({ assertions }) => assertions) || !mutants.some(isReached));
  const why = mutants.some(isReached)
    ? 'Its old tests catch no breakage.'
    : 'Its old tests run no component that can be broken.';
  /** Where an old test catches nothing, the breakages say nothing about what it checked. */
  const noteOnBlind = (test: Test): TestNote[] => {
    const [made, makes] = [test.assertions ?? 0, counterparts.get(test)?.assertions ?? 0];
    if (isEmpty || makes >= made || caught(test).length > 0) return [];
    const detail = `It catches no breakage, and made ${counted(made, 'assertion')} where the new test makes ${makes}.`;
    return [{ name: test.name, problem: 'unjudged', detail }];
  };
  return {
    path,
    tests: old.length,
    caught: catchers.size,
    stillCaught,
    breakages: breakages.sort(byPlace),
    coverage: gapsOf(old, now, sites, cwd),
    notes: [
      ...unloaded,
      ...(isEmpty && old.length > 0 ? [fileNote(why)] : []),
      ...old.flatMap((test) => {
        const notes = noteOn(test, counterparts.get(test), after, cwd);
        if (notes.some(({ problem }) => problem !== 'renamed')) return notes;
        return [...notes, ...[...noteOnUntried(test, mutants), ...noteOnBlind(test)].slice(0, 1)];
      }),
      ...failing.map(unjudged("The old test fails on today's components")),
      ...failingNew.map(unjudged('It is a new test, and fails')),
    ],
  };
}
