import type { Steps } from '../verify/runner/experiment.js';
import { isCatch } from '../verify/mutants/comparison.js';
import type { Outcome } from '../verify/mutants/replayer.js';
import type { Site } from '../verify/mutants/sites.js';
import { recordOf, Search, type Pace, type Test } from './search.js';

/** How far one file's proof goes. */
export interface Effort extends Pace {
  /** Every old test is tried on every mutant, which shows the tests that are weaker while their file is not. */
  readonly eachTest?: boolean;
  /** Under a budget: whether the time is up. */
  readonly isOver?: () => boolean;
}

/** Under a budget the mutants are taken in lots, of which the first is this large and each later one twice as large. */
const firstLot = 16;

/** Breaks the components under one file's old tests, and then under its new ones wherever an old one noticed. */
export class Trials {
  readonly before: Search;
  readonly after: Search;

  /** The tests are those that pass. A counterpart need not be among them. */
  constructor(
    private readonly old: readonly Test[],
    private readonly now: readonly Test[],
    private readonly counterparts: ReadonlyMap<Test, Test>,
    private readonly effort: Effort,
  ) {
    const outcomeOf = (test: Test, { id }: Site): Outcome => {
      const { problem, outcomes } = recordOf(test);
      return (problem === undefined && outcomes.get(id)) || { is: 'undecided' };
    };
    this.before = new Search(old, (test, site) => isCatch(outcomeOf(test, site), site), 'none', effort);
    this.after = new Search(now, (test, site) => outcomeOf(test, site).is === 'caught', 'first', effort);
  }

  /** Whether a test's new form makes fewer assertions. */
  isShortened(test: Test): boolean {
    return (this.counterparts.get(test)?.assertions ?? Infinity) < (test.assertions ?? 0);
  }

  async *run(mutants: readonly Site[]): Steps<void> {
    const { isOver } = this.effort;
    if (!isOver) return yield* this.settle(mutants);
    const ranked = mutants.toSorted((a, b) => this.riskOf(b) - this.riskOf(a));
    for (let size = firstLot; ranked.length > 0 && !isOver(); size *= 2) yield* this.settle(ranked.splice(0, size));
  }

  /** What no new test reaches is lost if it was caught. Next comes what a shortened test reached, and what no DOM shows. */
  private riskOf({ id, kind, isUnseen }: Site): number {
    const reaching = this.old.filter((test) => recordOf(test).surveyed?.has(id));
    if (reaching.length === 0) return -1;
    const isBypassed = !this.now.some((test) => recordOf(test).surveyed?.has(id));
    const isShortened = reaching.some((test) => this.isShortened(test));
    return (isBypassed ? 4 : 0) + (isShortened ? 2 : 0) + (isUnseen || kind === 'condition' ? 1 : 0);
  }

  private async *settle(mutants: readonly Site[]): Steps<void> {
    const { before, after, old, now, counterparts } = this;
    const { eachTest, isOver } = this.effort;
    const passingForm = (test: Test): Test | undefined => now.find((other) => other === counterparts.get(test));
    const counterpartsFor = (site: Site): Test[] =>
      old.flatMap((test) => (before.catches(test, site) && passingForm(test)) || []);
    const open = (): Site[] => mutants.filter((site) => before.catcherOf(site) && !after.catcherOf(site));
    // An old test's failure is taken on trust only where a new test fails too.
    const isDoubted = (test: Test, site: Site): boolean => {
      const other = eachTest ? passingForm(test) : undefined;
      return before.catches(test, site) && (other ? !after.catches(other, site) : !after.catcherOf(site));
    };
    // A catch that is not confirmed leaves its mutant to the tests that were spared it.
    do {
      yield* eachTest ? before.exhaust(mutants) : before.untilCaught(mutants, isOver);
      const isBlind = (test: Test): boolean =>
        this.isShortened(test) && !mutants.some((site) => before.catches(test, site));
      const blind = old.filter(isBlind);
      yield* before.exhaust(mutants, () => (isOver?.() ? [] : blind.filter(isBlind)));
      yield* after.exhaust(mutants, counterpartsFor);
      yield* after.untilCaught(open());
      // A loss names all the old tests that caught it.
      if (!isOver) yield* before.exhaust(open());
      yield* before.confirm((test) => mutants.filter((site) => isDoubted(test, site)));
    } while (!isOver?.() && mutants.some((site) => before.isDue(site)));
  }
}
