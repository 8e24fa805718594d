import type { Steps } from '../runner/experiment.js';
import { plainName } from '../runner/file-run.js';
import { handOver, type Handover } from '../handover.js';
import type { Trial } from '../trial.js';
import { Comparison } from '../mutants/comparison.js';
import type { Components } from '../mutants/components.js';
import { lanesIn } from '../mutants/lanes.js';
import { Replayer } from '../mutants/replayer.js';
import { judgeElsewhere } from './elsewhere.js';
import type { Judge, JudgedTest, Submission } from './judge.js';
import { judgePace } from './pace.js';
import { judgeParity } from './parity.js';
import { judgeSabotage } from './sabotage.js';
import { groupBy } from '../../collections/groups.js';
import type { Miss } from '../blame.js';
import { judgeLateTimers } from './late-timers.js';

export const defaultJudges: readonly Judge[] = [judgePace, judgeSabotage, judgeParity, judgeElsewhere, judgeLateTimers];

/** The processor time that the tests of one lot may be expected to take before the judges, in milliseconds. */
const lotTime = 60_000;
/** A test that is tried on all that it reaches gets this share of its components' breakages, and at least so many. */
const expectedTries = { usual: 8, risky: 80, riskyShare: 1 / 3 };

/** The budget is looked at between lots, so that a heavy file gets some of its tests judged and not none. */
function lotsOf(tests: readonly JudgedTest[], mutants: number): JudgedTest[][] {
  const riskyTries = Math.max(expectedTries.risky, mutants * expectedTries.riskyShare);
  const lots: JudgedTest[][] = [];
  let time = Infinity;
  for (const rows of groupBy(tests, ({ index }) => index).values()) {
    if (time > lotTime) {
      lots.push([]);
      time = 0;
    }
    lots.at(-1)?.push(...rows);
    for (const { isExact, isRisky, after } of rows)
      time += isExact ? 0 : (after.time ?? 0) * (isRisky ? riskyTries : expectedTries.usual);
  }
  return lots;
}

const indexesOf = (tests: readonly JudgedTest[]): number[] => tests.map(({ index }) => index);

/** Puts one file's passing tests before the judges, each form of a test once. */
export class Panel {
  /** The tests that could not be run repeatedly, and so were held only to passing. */
  readonly unrepeatable = new Set<number>();
  /** The file used up its budget before all its tests were judged. */
  wasCutShort = false;
  private readonly accepted = new Set<string | undefined>();
  /** The forms that the judges who come last have accepted too. */
  private readonly confirmed = new Set<string | undefined>();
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
    const passing = this.passingTests();
    const notIn = (forms: ReadonlySet<unknown>): JudgedTest[] =>
      passing.filter(({ index }) => !forms.has(trial.formOf(index)));
    if (notIn(this.confirmed).length === 0) return false;
    const forms = this.forms();
    const comparison = this.compare(forms);
    const objections = new Map<number, Miss>();
    /** Gives the tests that none of some judges objects to. */
    async function* hear(judges: readonly Judge[], all: JudgedTest[]): Steps<JudgedTest[]> {
      let tests = all;
      for (const judge of judges) {
        if (tests.length === 0) break;
        const found = judge({ file: trial.file, tests, forms, readsMachine: trial.readsMachine, comparison });
        for (const [index, error] of found instanceof Map ? found : yield* found)
          objections.set(index, { error, isObjection: true, suspect: judge.suspects });
        tests = tests.filter(({ index }) => !objections.has(index));
      }
      return tests;
    }

    const [first, last] = [this.judges.filter((one) => !one.comesLast), this.judges.filter((one) => one.comesLast)];
    const [held, late]: [JudgedTest[], JudgedTest[]] = [[], []];
    // The budget goes to the cheap tests first. One that needs the helper file anyway has the least to gain from it.
    const turnOf = ({ index, isRisky }: JudgedTest): number =>
      2 * Number(isRisky) - Number(trial.attempt.conversion.tests.some((test) => test.isPlain && test.index === index));
    const due = notIn(this.accepted).sort((one, other) => turnOf(one) - turnOf(other));
    for (const lot of lotsOf(due, comparison.mutants.length)) {
      if (this.isOverBudget()) late.push(...lot.filter(({ isExact }) => !isExact));
      else held.push(...(yield* hear(first, lot)));
    }
    this.wasCutShort ||= late.length > 0;
    for (const { index } of held) this.accepted.add(trial.formOf(index));
    const isSettled = objections.size === 0 && late.every(({ index }) => trial.isUnjudged(index));
    for (const { index } of isSettled ? yield* hear(last, notIn(this.confirmed)) : [])
      this.confirmed.add(trial.formOf(index));
    for (const index of objections.keys()) this.risky.add(index);
    await trial.revise(objections);
    const doubted = held.filter(({ isExact }) => !isExact);
    const unjudged = doubted.filter(({ name }) => comparison.problemOf(name) !== undefined);
    for (const { index, name } of unjudged) {
      this.unrepeatable.add(index);
      if (process.env.ENZYME_TO_RTL_DEBUG) console.error(`"${name}" is not judged: ${comparison.problemOf(name)}\n`);
    }
    const unbroken = comparison.mutants.length === 0 ? doubted : [];
    const isChanged = await trial.retreat(indexesOf(unbroken), indexesOf([...unjudged, ...late]));
    // Where the late tests had their safe forms already, no further round comes for the last judges.
    return isChanged || objections.size > 0 || (!isSettled && (yield* this.judge()));
  }

  handOver(): Steps<Handover[]> {
    return handOver(this.trial, this.compare(this.forms()));
  }

  private forms(): Submission['forms'] {
    return { old: this.trial.original().experiment(), now: this.trial.attempt.experiment() };
  }

  private passingTests(): JudgedTest[] {
    const { attempt, baseline, passing } = this.trial;
    const passed = new Map(passing.map((test) => [plainName(test.name), test]));
    return attempt.conversion.tests.flatMap((test) => {
      const { index, details = [] } = test;
      if (test.readsOther) this.risky.add(index);
      if (!attempt.converted.has(index)) return [];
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
    // A time on Enzyme includes the recorder's.
    const times = new Map(this.trial.passing.map(({ name, time }) => [plainName(name), time]));
    const order = baseline.passedNames().map((name) => ({ name, time: times.get(name) }));
    const lanes = lanesIn(file.environment);
    this.oldSide ??= new Replayer('old', () => old, subjects, order, lanes);
    const newSide = new Replayer('new', () => now, subjects, order, lanes);
    return new Comparison(this.oldSide, newSide, subjects, file.environment.root);
  }
}
