import type { Experiment, Steps } from '../runner/experiment.js';
import { plainName, type TestRun } from '../runner/file-run.js';
import type { RecordedFile } from '../trial.js';
import type { Compared, Comparison } from '../mutants/comparison.js';
import type { RuleId } from '../../model/rules.js';

/** One run-time test whose converted form passes. Each row of a table is one of these. */
export interface JudgedTest extends Compared {
  /** Its form checks the same as the old one by construction. */
  readonly isExact: boolean;
  /** It reads something else than the old one did, or runs effects that did not run, in this form or an earlier one. */
  readonly isRisky: boolean;
  readonly before: TestRun;
  readonly after: TestRun;
}

/** A file whose converted tests pass. */
export interface Submission {
  readonly file: RecordedFile;
  /** Those whose present form has not been judged yet. */
  readonly tests: readonly JudgedTest[];
  /** The file as the user has it, and as it would be written. */
  readonly forms: Readonly<Record<'old' | 'now', Experiment>>;
  /** The converted file asked for the time, the time zone or the locale. */
  readonly readsMachine: boolean;
  /** Runs the old and the new tests on broken components. Judges share its results. */
  readonly comparison: Comparison;
}

/** Gives the reason for each test that has to be revised, by its index. It may run experiments to find out. */
export interface Judge {
  (submission: Submission): Steps<Map<number, string>> | Map<number, string>;
  /** It runs the whole file, and so waits until no other judge objects to any test there. */
  comesLast?: true;
  /** The rule to ban first after its objections. By default, those that decide what an assertion reads. */
  suspects?: RuleId;
}

/** The tests that fail in an experiment, by name. */
export async function* failuresOf(experiment: Experiment): Steps<Map<string, TestRun>> {
  const run = (yield [experiment]).get(experiment.path);
  return new Map(run?.tests.filter(({ status }) => status === 'failed').map((test) => [plainName(test.name), test]));
}
