import { posix } from 'node:path';
import { groupBy } from './collections/groups.js';
import { compareText } from './io/paths.js';
import type { Finding, Outcome, Place } from './model/conversion.js';
import { patterns, type PatternId } from './patterns.js';
import type { Failure } from './failure.js';
import type { Doubt, Verdict } from './model/verdict.js';

/** The version of the JSON format, which `schemas/report.schema.json` describes. */
export const reportVersion = 1;

export type { Doubt, Verdict };

/** How far a converted test is ordinary Testing Library code. Places are those of the Enzyme test, before the run. */
export interface Plainness {
  /** It does without the helper file. Absent in the reports of version 0.1.0. */
  readonly isPlain?: boolean;
  /** It does so by a spy on a child component. */
  readonly usesSpy?: boolean;
  /** The first place that needs the helper file. With a `loss`, `--prefer-plain` would do without at that price. */
  readonly helperUse?: Place & { readonly code: string; readonly why: string; readonly loss?: string };
  /** What it no longer checks. */
  readonly losses?: readonly (Place & { readonly what: string })[];
}

export interface TestReport extends Plainness {
  readonly name: string;
  readonly line: number;
  readonly outcome: Outcome;
  readonly verdict?: Verdict;
  /** Of a converted test that has run, where it has any. */
  readonly doubts?: readonly Doubt[];
  /** Of a table or a loop that has run: how many tests the runner counts for it. */
  readonly cases?: number;
  readonly findings: readonly Finding[];
  readonly before: string;
  readonly after: string;
}

export interface FileReport {
  readonly path: string;
  readonly tests: readonly TestReport[];
  /** Findings that belong to no test. */
  readonly findings: readonly Finding[];
}

export interface FileFailure extends Failure {
  readonly path: string;
}

/** A command for the user to run next. */
export interface Step {
  readonly purpose: 'install' | 'record-snapshots';
  readonly folder: string;
  readonly command: string;
}

/** The `index`-th of `count` parts, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What a run found. Paths are relative to the folder that it ran in, with forward slashes. */
export interface Results {
  readonly dryRun: boolean;
  /** `no-baseline`: the result was run, but the Enzyme tests could not be. */
  readonly verification: 'none' | 'full' | 'no-baseline';
  readonly shard?: Shard;
  readonly files: readonly FileReport[];
  /** Every file that was written or deleted, or in a dry run would be. */
  readonly changed: readonly string[];
  readonly failures: readonly FileFailure[];
  readonly notices: readonly string[];
  readonly steps: readonly Step[];
}

export interface Counts extends Readonly<Record<Outcome, number>> {
  readonly files: number;
  /** Files with nothing left on Enzyme. */
  readonly filesDone: number;
  readonly tests: number;
  /** Converted tests that do without the helper file. Absent where that is not known of each. */
  readonly plain?: number;
  /** Those of them that use a spy on a child component. Absent where there are none. */
  readonly spies?: number;
}

export interface FolderReport extends Counts {
  readonly path: string;
}

export interface PatternReport {
  readonly id: PatternId;
  readonly title: string;
  readonly why: string;
  readonly instead: string;
  /** The places where it occurs. */
  readonly places: number;
  /** The tests that it holds on Enzyme. */
  readonly tests: number;
  /** Those of them that nothing else holds. */
  readonly frees: number;
}

/** The one model that every format renders: the results in a fixed order, and their sums. */
export interface Report extends Results {
  readonly version: typeof reportVersion;
  readonly totals: Counts;
  readonly folders: readonly FolderReport[];
  /** Largest first. */
  readonly patterns: readonly PatternReport[];
}

/** A finding, once for its place, with the tests that it holds on Enzyme. */
export interface PlacedFinding extends Finding {
  readonly path: string;
  readonly tests: readonly string[];
}

/** Each finding once, by file and place. One in a hook or a helper is shared by several tests. */
export function findingsOf(files: readonly FileReport[]): PlacedFinding[] {
  return files.flatMap((file) => {
    const places = new Map<string, PlacedFinding & { tests: string[] }>();
    const testsAt = (finding: Finding): string[] => {
      const key = `${finding.line}:${finding.column}:${finding.pattern}`;
      const placed = places.get(key) ?? { ...finding, path: file.path, tests: [] };
      places.set(key, placed);
      return placed.tests;
    };
    file.findings.forEach(testsAt);
    for (const test of file.tests) for (const finding of test.findings) testsAt(finding).push(test.name);
    return [...places.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  });
}

/** Tests that `--verify` put back on Enzyme for the same reason. */
export interface RollbackCause {
  /** The first line of the error, with an ellipsis for each name, value or number in it. */
  readonly cause: string;
  readonly tests: number;
  /** The first of them, as `path:line`. */
  readonly example: string;
}

/** Most frequent first. */
export function rollbackCausesOf(files: readonly FileReport[]): RollbackCause[] {
  const rollbacks = files.flatMap(({ path, tests }) =>
    tests.flatMap(({ line, findings }) => {
      const error = findings.find(({ pattern }) => pattern === 'rolled-back')?.why;
      const cause = error
        ?.split('\n', 1)
        .join('')
        .replace(/^Error: | \/\/ .*$/g, '')
        .replace(/"[^"]*"|(?<!\w)'[^']*'|`[^`]*`|\b\d+\b/g, '…');
      return cause === undefined ? [] : { cause, example: `${path}:${line}` };
    }),
  );
  return [...groupBy(rollbacks, ({ cause }) => cause)]
    .map(([cause, own]) => ({ cause, tests: own.length, example: own[0]?.example ?? '' }))
    .sort((a, b) => b.tests - a.tests || compareText(a.cause, b.cause));
}

export function convertedTestsOf(files: readonly FileReport[]): (TestReport & { readonly path: string })[] {
  return files.flatMap(({ path, tests }) =>
    tests.flatMap((test) => (test.outcome === 'left' ? [] : { ...test, path })),
  );
}

/** The one scale that people read, from the best to the worst. */
export const grades = ['plain', 'spy', 'helper', 'left'] as const;

export type Grade = (typeof grades)[number];

/** A report of version 0.1.0 says only of its idiomatic tests that they are plain. */
export const gradeOf = ({ outcome, isPlain = outcome === 'idiomatic', usesSpy }: TestReport): Grade =>
  outcome === 'left' ? outcome : !isPlain ? 'helper' : usesSpy ? 'spy' : 'plain';

export function gradesIn({ tests, idiomatic, left, plain = idiomatic, spies = 0 }: Counts): Record<Grade, number> {
  return { plain: plain - spies, spy: spies, helper: tests - left - plain, left };
}

export function hasLeftovers({ totals }: Report): boolean {
  return totals.filesDone < totals.files;
}

function countsOf(files: readonly FileReport[]): Counts {
  const counts = { files: files.length, filesDone: 0, tests: 0, idiomatic: 0, literal: 0, left: 0 };
  for (const { tests, findings } of files) {
    for (const test of tests) counts[test.outcome]++;
    counts.tests += tests.length;
    if (findings.length === 0 && tests.every((test) => test.outcome !== 'left')) counts.filesDone++;
  }
  const converted = convertedTestsOf(files);
  if (converted.some(({ isPlain }) => isPlain === undefined)) return counts;
  const spies = converted.filter(({ usesSpy }) => usesSpy).length;
  return { ...counts, plain: converted.filter(({ isPlain }) => isPlain).length, ...(spies > 0 && { spies }) };
}

function foldersOf(files: readonly FileReport[]): FolderReport[] {
  const folders = groupBy(files, ({ path }) => posix.dirname(path));
  return [...folders].map(([path, inside]) => ({ path, ...countsOf(inside) })).sort(byPath);
}

function patternsOf(files: readonly FileReport[]): PatternReport[] {
  const sums = new Map<PatternId, { places: number; tests: number; frees: number }>();
  const sumOf = (id: PatternId): { places: number; tests: number; frees: number } => {
    const sum = sums.get(id) ?? { places: 0, tests: 0, frees: 0 };
    sums.set(id, sum);
    return sum;
  };
  for (const finding of findingsOf(files)) sumOf(finding.pattern).places++;
  for (const test of files.flatMap((file) => file.tests)) {
    const blockers = new Set(test.findings.map((finding) => finding.pattern));
    for (const id of blockers) {
      sumOf(id).tests++;
      if (blockers.size === 1) sumOf(id).frees++;
    }
  }
  return [...sums]
    .map(([id, sum]) => {
      const { title, why, instead } = patterns[id];
      return { id, title, why, instead, ...sum };
    })
    .sort((a, b) => b.tests - a.tests || b.places - a.places || compareText(a.id, b.id));
}

function byPath(a: { path: string }, b: { path: string }): number {
  return compareText(a.path, b.path);
}

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].sort(compareText);

export function buildReport(results: Results): Report {
  const files = [...results.files].sort(byPath);
  const steps = new Map(results.steps.map((step) => [`${step.purpose} ${step.folder} ${step.command}`, step]));
  return {
    version: reportVersion,
    dryRun: results.dryRun,
    verification: results.verification,
    ...(results.shard && { shard: results.shard }),
    totals: countsOf(files),
    folders: foldersOf(files),
    patterns: patternsOf(files),
    files,
    changed: distinct(results.changed),
    failures: [...results.failures].sort(byPath),
    notices: distinct(results.notices),
    steps: [...steps].sort(([a], [b]) => compareText(a, b)).map(([, step]) => step),
  };
}
