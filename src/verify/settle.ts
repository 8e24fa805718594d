import { basename } from 'node:path';
import { groupBy } from '../groups.js';
import { SourceError } from '../model.js';
import type { Attempt } from './attempt.js';
import type { Baseline, Fault } from './baseline.js';
import { errorText } from './error-text.js';
import type { Runs, Submission } from './stage.js';
import type { Trial } from './trial.js';

/** Work that yields what it needs run and goes on with the results, so that one run can serve many files. */
export type Steps<Result> = AsyncGenerator<readonly Submission[], Result, Runs>;

/** A file in a runner's process. One without a trial is not being converted, but has to keep passing. */
export interface Member {
  readonly path: string;
  readonly baseline: Baseline;
  readonly trial?: Trial;
}

/** A converted test that may be why another fails. */
interface Suspect {
  readonly trial: Trial;
  readonly index: number;
}

type Faults = Map<Member, Fault[]>;

/** How often the culprit of one file's faults is looked for, before all that stand under suspicion are rolled back. */
const mostSearches = 2;

const isSame = (a: Fault, b: Fault): boolean => a.name === b.name;

/** Settles the files that share a process, in the order in which they run: one under Jest, and all under Mocha. */
export class Settlement {
  private readonly trials: readonly Trial[];
  private readonly searches = new Map<Member, number>();
  /** The test that was last found to make a member's other tests fail. */
  private readonly culprits = new Map<Member, Suspect>();

  constructor(
    private readonly members: readonly Member[],
    private readonly root: string,
  ) {
    this.trials = members.flatMap(({ trial }) => trial ?? []);
  }

  /** Ends once what the trials hold has run, exactly so and without a fault. */
  async *steps(): Steps<void> {
    while (!this.trials.every((trial) => trial.isUnchanged)) {
      const { faults, runs } = yield* this.run((trial) => trial.attempt);
      const [first] = faults;
      if (!first) {
        const changed = this.trials.filter((trial) => this.keepSnapshots(trial, runs));
        if (changed.length === 0) return;
      } else if (!(await this.stepDownOwn(faults))) yield* this.protect(...first);
    }
  }

  private async *run(attemptOf: (trial: Trial) => Attempt | Promise<Attempt>): Steps<{ faults: Faults; runs: Runs }> {
    const attempts = new Map<Trial | undefined, Attempt>();
    for (const trial of this.trials) attempts.set(trial, await attemptOf(trial));
    const runs = yield [...attempts.values()].map((attempt) => attempt.submission());
    const faults: Faults = new Map();
    for (const member of this.members) {
      const attempt = attempts.get(member.trial);
      const split = attempt?.conversion.split;
      const own = [member.path, ...(split ? [split.path] : [])].map((path) => runs.get(path));
      const found = member.baseline.faultsIn(own, attempt?.converted ?? new Set());
      if (found.length > 0) faults.set(member, found);
      const tests = own.flatMap((run) => run?.tests ?? []);
      if (member.trial)
        member.trial.passing = tests.filter(({ status }) => status === 'passed').map(({ name }) => name);
    }
    return { faults, runs };
  }

  private keepSnapshots(trial: Trial, runs: Runs): boolean {
    try {
      return trial.attempt.keepSnapshots(runs.get(trial.candidate.path), (name) => trial.baseline.indexesOf(name));
    } catch (error) {
      trial.giveUp(error);
      return true;
    }
  }

  /** Moves the converted tests that are at fault themselves. Gives whether there were any. */
  private async stepDownOwn(faults: Faults): Promise<boolean> {
    let moved = false;
    for (const [{ trial }, found] of faults) {
      const own = found.flatMap(({ index = -1, error }) =>
        trial?.attempt.converted.has(index) ? [[index, error] as const] : [],
      );
      if (own.length === 0) continue;
      await trial?.stepDown(new Map(own.reverse()));
      moved = true;
    }
    return moved;
  }

  /** Deals with faults in code that was not converted: a test left on Enzyme, another test, or the file as a whole. */
  private async *protect(member: Member, faults: readonly Fault[]): Steps<void> {
    const [fault] = faults as [Fault];
    const error = errorText(fault.error, this.root);
    const victim = fault.name === undefined ? basename(member.path) : `"${fault.name}"`;
    const cause = `It made ${victim} fail: ${error}`;
    const known = this.culprits.get(member);
    if (known?.trial.attempt.converted.has(known.index)) return known.trial.stepDown(new Map([[known.index, cause]]));

    const searches = this.searches.get(member) ?? 0;
    if (searches === 0) {
      const control = (yield* this.run((trial) => trial.original())).faults.get(member) ?? [];
      const flaky = faults.filter((found) => control.some((other) => isSame(found, other)));
      for (const found of flaky) member.baseline.excuse(found);
      if (flaky.length > 0) return;
    }
    this.searches.set(member, searches + 1);

    const suspects = this.suspectsFor(member, fault);
    if (suspects.length === 0 && searches > 0) return this.giveUp(member, faults, `${victim} fails at times: ${error}`);
    const count = searches > mostSearches ? suspects.length : yield* this.fewestToHold(member, faults, suspects);
    const culprit = suspects[count - 1];
    if (culprit && searches < mostSearches) {
      this.culprits.set(member, culprit);
      return culprit.trial.stepDown(new Map([[culprit.index, cause]]));
    }
    for (const [trial, held] of groupBy(suspects.slice(0, count), (suspect) => suspect.trial)) {
      await trial.rollBack(
        held.map(({ index }) => index),
        cause,
      );
    }
  }

  /** Nothing is converted any more, so the file goes back to the very text that the baseline ran. */
  private giveUp({ trial, baseline }: Member, faults: readonly Fault[], cause: string): void {
    for (const fault of faults) baseline.excuse(fault);
    if (trial && !trial.isUnchanged) trial.giveUp(new SourceError(cause));
  }

  /** The converted tests, likeliest first: those that ran before the fault, from the nearest back, and then the rest. */
  private suspectsFor(member: Member, fault: Fault): Suspect[] {
    const home = this.members.indexOf(member);
    const all = this.members.flatMap(({ trial, baseline }, at) =>
      [...(trial?.attempt.converted ?? [])]
        .map((index) => ({ trial: trial as Trial, index, position: baseline.positionOf(index) }))
        .sort((a, b) => a.position - b.position)
        .map((suspect) => ({ ...suspect, isEarlier: at < home || (at === home && suspect.position < fault.position) })),
    );
    const likeliest = [
      ...all.filter(({ isEarlier }) => isEarlier).reverse(),
      ...all.filter(({ isEarlier }) => !isEarlier),
    ];
    // A file that does not load has itself to blame.
    return likeliest.toSorted((a, b) => Number(b.trial === member.trial) - Number(a.trial === member.trial));
  }

  /** By bisection, how many of the first suspects have to be on Enzyme for the faults to go away. */
  private async *fewestToHold(member: Member, faults: readonly Fault[], suspects: readonly Suspect[]): Steps<number> {
    let [tooFew, enough] = [0, suspects.length];
    while (enough - tooFew > 1) {
      const count = tooFew === 0 ? 1 : Math.floor((tooFew + enough) / 2);
      const held = groupBy(suspects.slice(0, count), (suspect) => suspect.trial);
      const found = yield* this.run((trial) => trial.without(held.get(trial)?.map(({ index }) => index) ?? []));
      const persists = found.faults.get(member)?.some((other) => faults.some((fault) => isSame(fault, other)));
      if (persists) tooFew = count;
      else enough = count;
    }
    return enough;
  }
}
