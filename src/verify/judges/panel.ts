import type { Steps } from '../runner/experiment.js';
import { plainName } from '../runner/file-run.js';
import { handOver, type Handover } from '../handover.js';
import type { Trial } from '../trial.js';
import { Comparison } from '../mutants/comparison.js';
import type { Components } from '../mutants/components.js';
import { Replayer } from '../mutants/replayer.js';
import { judgeElsewhere } from './elsewhere.js';
import type { Judge, JudgedTest, Submission } from './judge.js';
import { judgePace } from './pace.js';
import { judgeParity } from './parity.js';
import { judgeSabotage } from './sabotage.js';

export const defaultJudges: readonly Judge[] = [judgePace, judgeSabotage, judgeParity, judgeElsewhere];

const indexesOf = (tests: readonly JudgedTest[]): number[] => tests.map(({ index }) => index);

/** Puts one file's passing tests before the judges, each form of a test once. */
export class Panel {
  /** The tests that could not be run repeatedly, and so were held only to passing. */
  readonly unrepeatable = new Set<number>();
  /** The file used up its budget before all its tests were judged. */
  wasCutShort = false;
  private readonly accepted = new Set<string | undefined>();
  private readonly risky = new Set<number>();
  private oldSide: Replayer | undefined;

  constructor(
    private readonly trial: Trial,
    private readonly judges: readonly Judge[],
    private readonly components: Components,
    private readonly isOverBudget: () => boolean,
  ) {}

  /** Revises the tests that a judge rejects, and gives whether there were any. */
  async *judge(): Steps<boolean> {
    const { trial } = this;
    let tests = this.testsToJudge();
    if (tests.length === 0) return false;
    if (this.isOverBudget()) {
      const doubted = tests.filter(({ isExact }) => !isExact);
      this.wasCutShort ||= doubted.length > 0;
      return trial.retreat([], indexesOf(doubted));
    }
    const forms = this.forms();
    const comparison = this.compare(forms);
    const objections = new Map<number, string>();
    for (const judge of this.judges) {
      if (tests.length === 0) break;
      const found = judge({ file: trial.file, tests, forms, readsMachine: trial.readsMachine, comparison });
      for (const [index, reason] of found instanceof Map ? found : yield* found) objections.set(index, reason);
      tests = tests.filter(({ index }) => !objections.has(index));
    }
    for (const { index } of tests) this.accepted.add(trial.formOf(index));
    for (const index of objections.keys()) this.risky.add(index);
    await trial.revise(objections, true);
    const doubted = tests.filter(({ isExact }) => !isExact);
    const unjudged = doubted.filter(({ name }) => comparison.problemOf(name) !== undefined);
    for (const { index, name } of unjudged) {
      this.unrepeatable.add(index);
      if (process.env.ENZYME_TO_RTL_DEBUG) console.error(`"${name}" is not judged: ${comparison.problemOf(name)}\n`);
    }
    const unbroken = comparison.mutants.length === 0 ? doubted : [];
    return (await trial.retreat(indexesOf(unbroken), indexesOf(unjudged))) || objections.size > 0;
  }

  handOver(): Steps<Handover[]> {
    return handOver(this.trial, this.compare(this.forms()));
  }

  private forms(): Submission['forms'] {
    return { old: this.trial.original().experiment(), now: this.trial.attempt.experiment() };
  }

  private testsToJudge(): JudgedTest[] {
    const { attempt, baseline, passing } = this.trial;
    const passed = new Map(passing.map((test) => [plainName(test.name), test]));
    return attempt.conversion.tests.flatMap((test) => {
      const { index, details = [] } = test;
      if (test.readsOther) this.risky.add(index);
      if (!attempt.converted.has(index) || this.accepted.has(this.trial.formOf(index))) return [];
      const traits = {
        isExact: test.isExact === true,
        isRisky: this.risky.has(index),
        hasLosses: test.losses !== undefined,
        leaves: {
          props: details.map(({ prop }) => prop),
          keepers: [
            ...new Set(details.flatMap(({ keeper }) => baseline.passesOf(keeper).map(({ name }) => plainName(name)))),
          ],
        },
      };
      return baseline.passesOf(index).flatMap((before) => {
        const name = plainName(before.name);
        const after = passed.get(name);
        return after ? [{ index, name, ...traits, before, after }] : [];
      });
    });
  }

  private compare({ old, now }: Submission['forms']): Comparison {
    const { file, baseline } = this.trial;
    const subjects = this.components.testedBy({ path: file.path, text: file.original.text }, file.environment);
    const order = baseline.passedNames();
    this.oldSide ??= new Replayer('old', () => old, subjects, order);
    const newSide = new Replayer('new', () => now, subjects, order);
    return new Comparison(this.oldSide, newSide, subjects, file.environment.root);
  }
}
