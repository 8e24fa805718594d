import { groupBy } from '../collections/groups.js';
import { together, type Steps } from '../verify/runner/experiment.js';
import type { TestRun } from '../verify/runner/file-run.js';
import type { Replayer, TestRecord } from '../verify/mutants/replayer.js';
import type { Site } from '../verify/mutants/sites.js';
import type { Repeats } from '../verify/mutants/replay-plan.js';

/** A test with the file that runs it. */
export interface Test extends TestRun {
  readonly file: Replayer;
}

/** What one file's proof may spend, and what it still has to do. */
export interface Pace {
  /** How many tries go into one start of the file. The runner holds what they make until the file ends. */
  readonly mostTries: number;
  /** About how many tries are due after the present start, once that is known. */
  ahead?: number;
}

/** A test is given up after so many starts that it did not get through. */
const mostStalls = 4;

export const recordOf = ({ file, name }: Test): TestRecord => file.recordOf(name);

/** Tries mutants on the tests of one side, old or new. */
export class Search {
  private readonly stalls = new Map<Test, number>();

  constructor(
    private readonly tests: readonly Test[],
    readonly catches: (test: Test, site: Site) => boolean,
    private readonly repeats: Repeats,
    private readonly pace: Pace,
  ) {}

  catcherOf(site: Site): Test | undefined {
    return this.tests.find((test) => this.catches(test, site));
  }

  /** Whether a try could still show something new. */
  isOpen(test: Test, { id }: Site): boolean {
    const { problem, reached, outcomes } = recordOf(test);
    return problem === undefined && reached?.has(id) === true && !outcomes.has(id);
  }

  /** Whether there is a test left to try, and none has caught it. */
  isDue(site: Site): boolean {
    return !this.catcherOf(site) && this.tests.some((test) => this.mayTry(test, site));
  }

  /** Tries each mutant on one test after another, until one catches it. */
  untilCaught(sites: readonly Site[], isOver: () => boolean = () => false): Steps<void> {
    const testsFor = (site: Site): Test[] => (isOver() || this.catcherOf(site) ? [] : this.likeliestFirst(site));
    return this.run(sites, testsFor, true);
  }

  /** Tries each mutant on all of the tests that are given for it. */
  exhaust(sites: readonly Site[], testsFor: (site: Site) => readonly Test[] = () => this.tests): Steps<void> {
    return this.run(sites, testsFor, false);
  }

  /** Tries again, each with a control of its own, what tests were once seen to catch. */
  confirm(sitesFor: (test: Test) => readonly Site[]): Steps<void[]> {
    return together(
      [...groupBy(this.tests, ({ file }) => file)].map(([file, own]) =>
        file.confirm(
          own.map((test) => ({ test: test.name, switches: sitesFor(test).map(({ id }) => id) })),
          mostStalls,
        ),
      ),
    );
  }

  private mayTry(test: Test, site: Site): boolean {
    return this.isOpen(test, site) && (this.stalls.get(test) ?? 0) < mostStalls;
  }

  /** A test that has caught the mutant before this one, or whose name has one of its words, is likely to catch it. */
  private likeliestFirst(site: Site): Test[] {
    const scored = this.tests
      .filter((test) => this.mayTry(test, site))
      .map((test) => {
        const name = test.name.toLowerCase();
        const isNear = [-2, -1, 1, 2].some((step) => recordOf(test).outcomes.get(site.id + step)?.is === 'caught');
        return { test, score: Number(isNear) + Number(site.words.some((word) => name.includes(word))) };
      });
    return scored.sort((a, b) => b.score - a.score).map(({ test }) => test);
  }

  /** A failure under it has been seen. Where that was no catch, the next test's may be none either. */
  private hasFailed({ id }: Site): boolean {
    return this.tests
      .map(recordOf)
      .some(({ outcomes, suspects }) => outcomes.get(id)?.is === 'caught' || suspects.has(id));
  }

  /** The tries for one start: each mutant's first test, then each one's second, for as long as there is room. */
  private nextTries(sites: readonly Site[], testsFor: (site: Site) => readonly Test[]): Map<Test, Site[]> {
    const tries = sites.flatMap((site) =>
      testsFor(site)
        .filter((test) => this.mayTry(test, site))
        .map((test, turn) => ({ site, test, turn })),
    );
    let room = this.pace.mostTries / (this.repeats === 'none' ? 1 : 2);
    const chosen = tries
      .sort((a, b) => a.turn - b.turn)
      .filter(({ test }) => {
        if (room <= 0) return false;
        room -= recordOf(test).needsEarlier ? this.tests.indexOf(test) + 1 : 1;
        return true;
      });
    // As a rule, the new tests have about as many runs to come as the old ones have mutants.
    const following = this.repeats === 'none' ? new Set(tries.map(({ site }) => site)).size : 0;
    this.pace.ahead = tries.length - chosen.length + following;
    return new Map([...groupBy(chosen, ({ test }) => test)].map(([test, own]) => [test, own.map(({ site }) => site)]));
  }

  private async *run(sites: readonly Site[], testsFor: (site: Site) => readonly Test[], stops: boolean): Steps<void> {
    for (let tries = this.nextTries(sites, testsFor); tries.size > 0; tries = this.nextTries(sites, testsFor)) {
      const spare = new Set([...new Set([...tries.values()].flat())].filter((site) => stops && !this.hasFailed(site)));
      const idsOf = (own: readonly Site[]): number[] => own.map(({ id }) => id);
      yield* together(
        [...groupBy(tries, ([{ file }]) => file)].map(([file, own]) => {
          const requests = own.map(([{ name }, due]) => ({
            test: name,
            switches: idsOf(due),
            spare: idsOf(due.filter((site) => spare.has(site))),
          }));
          return file.attempt(requests, 1, this.repeats);
        }),
      );
      for (const [test, due] of tries) {
        const isSpared = (site: Site): boolean => spare.has(site) && this.hasFailed(site);
        if (due.some((site) => this.isOpen(test, site) && !isSpared(site)))
          this.stalls.set(test, (this.stalls.get(test) ?? 0) + 1);
      }
    }
  }
}
