import { groupBy } from '../../collections/groups.js';
import { portablePath } from '../../io/paths.js';
import type { Steps } from '../runner/experiment.js';
import type { HandlerCall } from './replay-plan.js';
import type { Outcome, Replayer, Request, TestRecord } from './replayer.js';
import { isMutant, onlyLostItsWay, type Mutated, type Site } from './sites.js';
import { wordOf } from './words.js';

/** A second start is for tests that need their earlier ones, and for those that a mutant spoiled the process for. */
const mostStarts = 2;
const mostBypassed = 4;
const mostAtFirst = 24;

export const sitesOf = (subjects: readonly Mutated[]): Map<number, Site> =>
  new Map(subjects.flatMap(({ sites }) => sites.map((site) => [site.id, site])));

/** Whether an old test's outcome under a mutant is a catch. */
export const isCatch = ({ is, error, isShallowCrash }: Outcome, site: Site): boolean =>
  is === 'caught' && !isShallowCrash && !onlyLostItsWay(site, error);

/** The mutants that an old test is known to catch. */
function caughtBy({ problem, outcomes }: TestRecord, sites: ReadonlyMap<number, Site>): Site[] {
  return [...(problem === undefined ? outcomes : [])].flatMap(([id, outcome]) => {
    const site = sites.get(id);
    return site && isCatch(outcome, site) ? [site] : [];
  });
}

/** Whether a test is known to pass under a mutant. One that never reaches it does. */
export const misses = ({ problem, reached, outcomes }: TestRecord, id: number): boolean =>
  problem === undefined && (reached?.has(id) === false || outcomes.get(id)?.is === 'missed');

/** A test whose two forms are compared. */
export interface Compared {
  readonly index: number;
  readonly name: string;
  /** The user has accepted that it misses the breakages which leave its page as it is. */
  readonly hasLosses: boolean;
  /** The props that it leaves to other tests, and the names of those tests. */
  readonly leaves: { readonly props: readonly string[]; readonly keepers: readonly string[] };
}

/** The old and the new form of one file, on the same components. */
export class Comparison {
  readonly mutants: readonly Site[];
  private readonly sites: ReadonlyMap<number, Site>;

  constructor(
    readonly old: Replayer,
    readonly now: Replayer,
    subjects: readonly Mutated[],
    private readonly root: string,
  ) {
    this.sites = sitesOf(subjects);
    this.mutants = [...this.sites.values()].filter(isMutant);
  }

  placeOf(id: number): string | undefined {
    const site = this.sites.get(id);
    return site && `${portablePath(this.root, site.path)}:${site.line}`;
  }

  problemOf(test: string): string | undefined {
    return this.old.recordOf(test).problem ?? this.now.recordOf(test).problem;
  }

  /** Every breakage that each of these old tests catches. A test that cannot be repeated has no entry. */
  async *catchesOf(tests: readonly string[]): Steps<Map<string, Site[]>> {
    const switches = this.mutants.map(({ id }) => id);
    if (switches.length > 0)
      yield* this.old.attempt(
        tests.map((test) => ({ test, switches })),
        2 * mostStarts,
      );
    const repeatable = tests.filter((test) => this.old.recordOf(test).problem === undefined);
    return new Map(repeatable.map((test) => [test, caughtBy(this.old.recordOf(test), this.sites)]));
  }

  /** Says why, for each test that passes under a mutant that its old form catches. */
  async *objections<Test extends Compared>(
    tests: readonly Test[],
    switchesFor: (test: Test) => readonly number[],
    mostFor?: (test: Test) => number,
  ): Steps<Map<number, string>> {
    if (this.mutants.length === 0) return new Map();
    const isThorough = mostFor === undefined;
    const starts = isThorough ? 2 * mostStarts : mostStarts;
    const tries = tests.map((test) => ({
      test: test.name,
      switches: switchesFor(test),
      most: mostFor?.(test),
      watchesPage: test.hasLosses,
    }));
    // Until a test has run, nothing is known of the switches that it reaches, and each try costs a round.
    const first = tries.map((one) => ({ ...one, most: Math.min(one.most ?? 0, mostAtFirst) }));
    if (!isThorough) yield* this.old.attemptWith(this.now, first);
    if (!isThorough) yield* this.old.attempt(first, 1);
    if (!isThorough) yield* this.old.attemptWith(this.now, tries);
    yield* this.old.attempt(tries, starts);
    const owedBy = ({ name }: Test): Site[] =>
      caughtBy(this.old.recordOf(name), this.sites).filter(
        // A tree that was rendered before its switch went on is mounted anew for another tag, which any test notices.
        ({ kind }) => isThorough || kind !== 'tag' || !this.old.recordOf(name).needsEarlier,
      );
    const missedBy = (test: Test): Site[] => {
      const record = this.now.recordOf(test.name);
      return owedBy(test).filter(
        ({ id }) => misses(record, id) && (!test.hasLosses || record.outcomes.get(id)?.changesPage),
      );
    };
    const request = ({ name, hasLosses }: Test, sites: Site[]): Request => ({
      test: name,
      switches: sites.map(({ id }) => id),
      watchesPage: hasLosses,
    });
    // A test whose handlers are called is run even without a mutant, which saves `handlerCalls` a start.
    const requests = tests
      .map((test) => request(test, owedBy(test)))
      .filter(({ test, switches }) => switches.length > 0 || this.callsOf(this.old, test)?.length);
    yield* this.now.attempt(requests, starts, isThorough ? 'all' : 'none');
    const leftBy = (test: Test): Site[] =>
      missedBy(test).filter(
        ({ words, isSpread }) => isSpread ?? test.leaves.props.some((prop) => words.includes(wordOf(prop))),
      );
    const kept = groupBy(
      tests.flatMap((test) => test.leaves.keepers.flatMap((keeper) => leftBy(test).map(({ id }) => ({ keeper, id })))),
      ({ keeper }) => keeper,
    );
    yield* this.old.attempt(
      Array.from(kept, ([test, own]) => ({ test, switches: [...new Set(own.map(({ id }) => id))] })),
      starts,
    );
    const lostBy = (test: Test): Site[] => {
      const caught = test.leaves.keepers.flatMap((keeper) => caughtBy(this.old.recordOf(keeper), this.sites));
      const left = leftBy(test);
      return missedBy(test).filter((site) => !left.includes(site) || !caught.includes(site));
    };
    yield* this.old.confirm(
      tests.map((test) => request(test, [...lostBy(test), ...this.bypassedBy(test.name)])),
      starts,
    );
    const objections = new Map<number, string>();
    for (const test of tests) {
      const [missed] = lostBy(test);
      if (!missed) continue;
      objections.set(
        test.index,
        `It checked less than the Enzyme test.\nIt still passed when ${missed.change} at ${this.placeOf(missed.id)}.`,
      );
    }
    return objections;
  }

  /** The calls of the components' handlers in the old and the new form, for the tests whose old form makes any. */
  async *handlerCalls(tests: readonly string[]): Steps<Map<string, (readonly HandlerCall[] | undefined)[]>> {
    if (![...this.sites.values()].some(({ kind }) => kind === 'handler')) return new Map();
    yield* this.old.attempt(
      tests.map((test) => ({ test, switches: [] })),
      1,
    );
    const acting = tests.filter((test) => this.callsOf(this.old, test)?.length);
    yield* this.now.attempt(
      acting.map((test) => ({ test, switches: [] })),
      1,
    );
    return new Map(acting.map((test) => [test, [this.callsOf(this.old, test), this.callsOf(this.now, test)]]));
  }

  /** Untried mutants of the branches and statements that only the old form runs. The new one cannot catch them. */
  private bypassedBy(test: string): Site[] {
    const [old, now] = [this.old.recordOf(test), this.now.recordOf(test)];
    return this.mutants
      .filter(
        ({ id, kind }) =>
          (kind === 'condition' || kind === 'call') && old.reached?.has(id) && !old.outcomes.has(id) && misses(now, id),
      )
      .slice(0, mostBypassed);
  }

  private callsOf(side: Replayer, test: string): HandlerCall[] | undefined {
    return side.recordOf(test).calls?.filter(({ handler }) => this.sites.has(handler));
  }
}
