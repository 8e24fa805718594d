import { distance } from 'fastest-levenshtein';
import { compareText, portablePath } from '../io/paths.js';
import { counted } from '../reporters/wording.js';
import { errorText } from '../verify/runner/error-text.js';
import { together, type Steps } from '../verify/runner/experiment.js';
import type { TestRun } from '../verify/runner/file-run.js';
import { misses, sitesOf } from '../verify/mutants/comparison.js';
import type { Replayer } from '../verify/mutants/replayer.js';
import { isMutant, type Mutated, type Site } from '../verify/mutants/sites.js';
import { fileNote, type Breakage, type CoverageGap, type FileProof, type Mutant, type TestNote } from './proof.js';
import { recordOf, type Test } from './search.js';
import { Trials, type Effort } from './trials.js';

/** What the first run of some files showed. */
export interface Survey {
  readonly tests: readonly Test[];
  /** Why a file has no tests. */
  readonly error?: string;
  /** One of the files did not load. */
  readonly isPartial: boolean;
}

/** One file's tests, old and new, with each old one's new form. */
export interface Sides {
  readonly before: Survey;
  readonly after: Survey;
  readonly counterparts: ReadonlyMap<Test, Test>;
  /** Where only one test is compared: the file's other new tests, whose coverage still counts. */
  readonly beside?: readonly Test[];
}

const passes = ({ status }: TestRun): boolean => status === 'passed';

export async function* survey(files: readonly Replayer[]): Steps<Survey> {
  const runs = yield* together(files.map((file) => file.survey()));
  return {
    tests: files.flatMap((file, at) => runs[at]?.tests.map((test) => ({ ...test, file })) ?? []),
    error: runs.map((run) => (run ? run.error : 'The test runner does not run its file.')).find(Boolean),
    isPartial: runs.some((run) => !run || (run.error !== undefined && !run.tests.some(passes))),
  };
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

/** Says what the breakages do not show of an old test that has a counterpart. */
function doubtAbout(test: Test, trials: Trials, mutants: readonly Site[]): string | undefined {
  const { before } = trials;
  const untried = mutants.filter((site) => before.isOpen(test, site) && !before.catcherOf(site));
  if (untried.length > 0)
    return `The old test was not tried on ${counted(untried.length, 'breakage')}, since others spoiled its process.`;
  const isBlind =
    mutants.some((site) => before.catcherOf(site)) &&
    trials.isShortened(test) &&
    !mutants.some((site) => before.catches(test, site));
  return isBlind ? 'It catches no breakage, and its new form makes fewer assertions.' : undefined;
}

/** Why a file whose old tests catch nothing was not compared. Tests that only render are, if they reach anything. */
function whyEmpty(old: readonly Test[], mutants: readonly Site[]): string | undefined {
  const isReached = ({ id }: Site): boolean => old.some((test) => recordOf(test).surveyed?.has(id));
  if (old.length > 0 && !mutants.some(isReached)) return 'Its old tests run no component that can be broken.';
  return old.some(({ assertions }) => assertions) ? 'Its old tests catch no breakage.' : undefined;
}

/** The tests that fail as they are. A new one might catch what is listed as missed. */
function notesOnFailures({ before, after, counterparts }: Sides, cwd: string): TestNote[] {
  const paired = new Set(counterparts.values());
  const failing = (tests: readonly Test[], why: string): TestNote[] =>
    tests
      .filter((test) => test.status === 'failed' && !paired.has(test))
      .map(({ name, error = '' }) => ({ name, problem: 'unjudged', detail: `${why}: ${errorText(error, cwd)}` }));
  return [
    ...(before.isPartial ? [fileNote(`It no longer loads as it was: ${errorText(before.error ?? '', cwd)}`)] : []),
    ...failing(before.tests, "The old test fails on today's components"),
    ...failing(after.tests, 'It is a new test, and fails'),
  ];
}

/** Finds what one file's old tests caught and its new ones miss. */
export async function* compare(
  sides: Sides,
  subjects: readonly Mutated[],
  effort: Effort,
  cwd: string,
): Steps<Omit<FileProof, 'path'>> {
  const { before, after, counterparts } = sides;
  const sites = sitesOf(subjects);
  const mutants = [...sites.values()].filter(isMutant);
  const [old, now] = [before.tests.filter(passes), after.tests.filter(passes)];
  const trials = new Trials(old, now, counterparts, effort);
  yield* trials.run(mutants);

  const described = ({ path, line, column, change }: Site): Mutant => ({
    path: portablePath(cwd, path),
    line,
    column,
    change,
  });
  const caught = mutants.filter((site) => trials.before.catcherOf(site));
  const breakages = caught.flatMap((site): Breakage | [] => {
    const catcher = trials.after.catcherOf(site);
    const lets = (test: Test | undefined): boolean =>
      !test || !passes(test) || recordOf(test).isFlaky === true || misses(recordOf(test), site.id);
    const found = old.filter((test) => trials.before.catches(test, site));
    const weaker = found.filter((test) => lets(counterparts.get(test)));
    // A test whose failures prove nothing catches nothing. Only for its own old form is the question left open.
    const isMissed =
      weaker.length === found.length && now.every((test) => lets(test) || recordOf(test).problem !== undefined);
    // A test that has no counterpart is listed by itself, and not again for each breakage that another test catches.
    const isListed = catcher
      ? effort.eachTest && weaker.some((test) => counterparts.get(test)?.status === 'passed')
      : isMissed;
    return isListed ? { ...described(site), tests: weaker.map(({ name }) => name), caughtBy: catcher?.name } : [];
  });
  const untried = mutants.filter((site) => trials.before.isDue(site));
  const isFinished = untried.length === 0;
  const empty = isFinished && caught.length === 0 ? whyEmpty(old, mutants) : undefined;
  const notesOn = (test: Test): TestNote[] => {
    const notes = noteOn(test, counterparts.get(test), after, cwd);
    const isPaired = notes.every(({ problem }) => problem === 'renamed');
    const detail = isPaired && isFinished ? doubtAbout(test, trials, mutants) : undefined;
    return detail === undefined ? notes : [...notes, { name: test.name, problem: 'unjudged', detail }];
  };
  return {
    tests: old.length,
    caught: caught.length,
    stillCaught: caught.filter((site) => trials.after.catcherOf(site)).length,
    breakages: breakages.sort(byPlace),
    coverage: gapsOf(old, [...now, ...(sides.beside ?? [])], sites, cwd),
    notes: [...(empty ? [fileNote(empty)] : []), ...old.flatMap(notesOn), ...notesOnFailures(sides, cwd)],
    ...(!isFinished && { untried: untried.map(described).sort(byPlace) }),
  };
}
