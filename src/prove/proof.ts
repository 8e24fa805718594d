import { UsageError } from '../failure.js';
import { compareText } from '../io/paths.js';
import type { Place } from '../model/conversion.js';
import type { Shard } from '../report.js';

/** The version of the JSON format, which `schemas/proof.schema.json` describes. */
export const proofVersion = 1;

/** A small change to a component. */
export interface Mutant extends Place {
  readonly path: string;
  readonly change: string;
}

/** One that old tests caught. */
export interface Breakage extends Mutant {
  /** The old tests that caught it and whose counterparts do not. */
  readonly tests: readonly string[];
  /** Another new test that catches it. Then the suite has not lost it. */
  readonly caughtBy?: string;
}

/** Code that the old tests ran and the new ones do not. */
export interface CoverageGap extends Place {
  readonly path: string;
  /** Which way a condition went. Absent for a whole line. */
  readonly branch?: string;
}

/** The first five are losses. A test that is `unjudged` could not be held to any breakage. */
export type TestProblem = 'vanished' | 'no-counterpart' | 'fails' | 'skipped' | 'flaky' | 'renamed' | 'unjudged';

export interface TestNote {
  /** Empty where the note is about the whole file. */
  readonly name: string;
  readonly problem: TestProblem;
  readonly detail?: string;
}

export interface FileProof {
  /** The test file as it was. */
  readonly path: string;
  /** The old tests that pass on the work tree's components. */
  readonly tests: number;
  /** The breakages that they caught, and those of them that the new tests catch. */
  readonly caught: number;
  readonly stillCaught: number;
  readonly breakages: readonly Breakage[];
  readonly coverage: readonly CoverageGap[];
  readonly notes: readonly TestNote[];
  /** The breakages that the budget left no time for. */
  readonly untried?: readonly Mutant[];
}

export interface ProofTotals {
  readonly files: number;
  readonly tests: number;
  readonly caught: number;
  readonly stillCaught: number;
  readonly missed: number;
  /** Neither caught nor missed: a new test ran on without end, or could not be repeated. */
  readonly undecided: number;
  readonly lostLines: number;
  readonly lostBranches: number;
  readonly lostTests: number;
  /** The tests that could not be compared, and the files of which nothing or only a part could. */
  readonly uncomparedTests: number;
  readonly uncomparedFiles: number;
  readonly untried: number;
}

/** What `prove` found. Paths are relative to the folder that it ran in, with forward slashes. */
export interface Proof {
  readonly version: typeof proofVersion;
  readonly kind: 'proof';
  /** The hash of the commit with the old tests. */
  readonly base: string;
  readonly shard?: Shard;
  readonly totals: ProofTotals;
  readonly files: readonly FileProof[];
  readonly notices: readonly string[];
}

export const isLostTest = ({ problem }: TestNote): boolean => problem !== 'renamed' && problem !== 'unjudged';

export function hasLosses({ totals }: Proof): boolean {
  return totals.missed + totals.lostLines + totals.lostBranches + totals.lostTests > 0;
}

/** Whether everything that changed was compared, and nothing is lost. */
export function isProved(proof: Proof): boolean {
  const { undecided, uncomparedTests, uncomparedFiles, untried } = proof.totals;
  return !hasLosses(proof) && undecided + uncomparedTests + uncomparedFiles + untried === 0;
}

/** Says why a file was not compared. */
export const fileNote = (detail: string): TestNote => ({ name: '', problem: 'unjudged', detail });

export function uncomparedFile(path: string, cause: string): FileProof {
  return { path, tests: 0, caught: 0, stillCaught: 0, breakages: [], coverage: [], notes: [fileNote(cause)] };
}

export function buildProof({ base, shard, files, notices }: Omit<Proof, 'version' | 'kind' | 'totals'>): Proof {
  const sum = (count: (file: FileProof) => number): number => files.reduce((total, file) => total + count(file), 0);
  const [caught, stillCaught] = [sum((file) => file.caught), sum((file) => file.stillCaught)];
  const missed = sum(({ breakages }) => breakages.filter(({ caughtBy }) => caughtBy === undefined).length);
  const lostBranches = sum(({ coverage }) => coverage.filter(({ branch }) => branch !== undefined).length);
  const unjudged = ({ notes }: FileProof): TestNote[] => notes.filter(({ problem }) => problem === 'unjudged');
  return {
    version: proofVersion,
    kind: 'proof',
    base,
    ...(shard && { shard }),
    totals: {
      files: files.length,
      tests: sum(({ tests }) => tests),
      caught,
      stillCaught,
      missed,
      undecided: caught - stillCaught - missed,
      lostLines: sum(({ coverage }) => coverage.length) - lostBranches,
      lostBranches,
      lostTests: sum(({ notes }) => notes.filter(isLostTest).length),
      uncomparedTests: sum((file) => unjudged(file).filter(({ name }) => name !== '').length),
      uncomparedFiles: sum((file) => Number(unjudged(file).some(({ name }) => name === ''))),
      untried: sum(({ untried = [] }) => untried.length),
    },
    files: files.toSorted((a, b) => compareText(a.path, b.path)),
    notices: [...new Set(notices)].sort(compareText),
  };
}

/** One proof from those of shards or folders. Of a file that is in several, the last counts. */
export function joinProofs(proofs: readonly Proof[]): Proof {
  const [base = '', other] = new Set(proofs.map((proof) => proof.base));
  if (other !== undefined) throw new UsageError('The proofs come from runs with different bases.');
  const files = new Map(proofs.flatMap((proof) => proof.files.map((file) => [file.path, file])));
  return buildProof({ base, files: [...files.values()], notices: proofs.flatMap(({ notices }) => notices) });
}
