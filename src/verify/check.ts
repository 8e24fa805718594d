import { basename } from 'node:path';
import { groupBy } from '../collections/groups.js';
import { remembered } from '../collections/remembered.js';
import type { Attempt } from './attempt.js';
import type { Baseline, Fault } from './baseline.js';
import { errorText } from './runner/error-text.js';
import { allReplays, together, type Runs, type Steps } from './runner/experiment.js';
import { plainName } from './runner/file-run.js';
import type { Trial } from './trial.js';
import { findLeaks, reviseOrBlame } from './leaks.js';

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

/** Among fewer earlier tests than these, bisection is as quick as a run that tries each of them. */
const fewestForOneRun = 4;

const isSame = (a: Fault, b: Fault): boolean => a.name === b.name;

/** Checks the files that share a process, in the order in which they run: one under Jest, and all under Mocha. */
export class Check {
  private readonly trials: readonly Trial[];
  private readonly searches = new Map<Member, number>();
  /** The tests that were last found to make a member's other tests fail. */
  private readonly culprits = new Map<Member, { readonly trial: Trial; readonly indexes: readonly number[] }>();
  private readonly restored = remembered((_: Trial) => new Map<number, number>());

  constructor(
    private readonly members: readonly Member[],
    private readonly root: string,
    /** Judges a file whose tests pass, and gives whether any of them moved. */
    private readonly judge: (trial: Trial) => Steps<boolean>,
  ) {
    this.trials = members.flatMap(({ trial }) => trial ?? []);
  }

  /** Ends once what the trials hold has run, exactly so and without a fault. */
  async *steps(): Steps<void> {
    while (!this.trials.every((trial) => trial.isUnchanged)) {
      const { faults, runs } = yield* this.run((trial) => trial.attempt);
      const [first] = faults;
      if (first) {
        if (!(yield* this.reviseOwn(faults))) yield* this.protect(...first);
        continue;
      }
      // A file's other snapshots are recorded in the run after its inline ones.
      const complete = this.trials.filter(({ attempt }) => !attempt.hasBlanks);
      const recorded = this.trials.filter((trial) => this.keepSnapshots(trial, runs));
      const moved = yield* together(complete.map(this.judge), allReplays);
      if (recorded.length === 0 && !moved.includes(true)) return;
    }
  }

  private async *run(attemptOf: (trial: Trial) => Attempt | Promise<Attempt>): Steps<{ faults: Faults; runs: Runs }> {
    const attempts = new Map<Trial | undefined, Attempt>();
    for (const trial of this.trials) attempts.set(trial, await attemptOf(trial));
    const runs = yield [...attempts.values()].map((attempt) => attempt.experiment());
    const faults: Faults = new Map();
    for (const member of this.members) {
      const attempt = attempts.get(member.trial);
      const split = attempt?.conversion.split;
      const own = [member.path, ...(split ? [split.path] : [])].map((path) => runs.get(path));
      const found = member.baseline.faultsIn(own, attempt?.converted ?? new Set());
      if (found.length > 0) faults.set(member, found);
      const tests = own.flatMap((run) => run?.tests ?? []);
      if (!member.trial) continue;
      member.trial.passing = tests.filter(({ status }) => status === 'passed');
      member.trial.readsMachine = own.some((run) => run?.readsMachine);
    }
    return { faults, runs };
  }

  private keepSnapshots(trial: Trial, runs: Runs): boolean {
    try {
      return trial.attempt.keepSnapshots(runs.get(trial.file.path), (name) => trial.baseline.indexesOf(name));
    } catch (error) {
      trial.giveUp(error);
      return true;
    }
  }

  /** Revises the converted tests that are at fault themselves. Gives whether there were any. */
  private async *reviseOwn(faults: Faults): Steps<boolean> {
    const work = [...faults].flatMap(([{ trial }, found]) => {
      const own = found.filter(({ index = -1 }) => trial?.attempt.converted.has(index));
      return trial && own.length > 0 ? [reviseOrBlame(trial, own, this.restored(trial))] : [];
    });
    return (yield* together(work)).length > 0;
  }

  /** Deals with faults in code that was not converted: a test left on Enzyme, another test, or the file as a whole. */
  private async *protect(member: Member, faults: readonly Fault[]): Steps<void> {
    const [fault] = faults as [Fault];
    const error = errorText(fault.error, this.root);
    const victim = fault.name === undefined ? basename(member.path) : `"${fault.name}"`;
    const cause = `It made ${victim} fail: ${error}`;
    if (await this.reviseCulprits(member, cause)) return;

    const searches = this.searches.get(member) ?? 0;
    if (searches === 0) {
      const control = (yield* this.run((trial) => trial.original())).faults.get(member) ?? [];
      const flaky = faults.filter((found) => control.some((other) => isSame(found, other)));
      // Where the file as a whole fails as the user has it too, no conversion of it can be shown to pass.
      if (member.trial?.passing.length === 0 && flaky.some(({ name }) => name === undefined)) {
        return this.giveUp(member, faults, `${victim} fails at times, also on Enzyme: ${error}`);
      }
      for (const found of flaky) member.baseline.excuse(found);
      if (flaky.length > 0) return;
    }
    this.searches.set(member, searches + 1);

    if (searches < mostSearches) yield* this.findLeaking(member, fault);
    if (await this.reviseCulprits(member, cause)) return;

    const suspects = this.suspectsFor(member, fault);
    if (suspects.length === 0 && searches > 0) return this.giveUp(member, faults, `${victim} fails at times: ${error}`);
    const count = searches > mostSearches ? suspects.length : yield* this.fewestToHold(member, faults, suspects);
    const culprit = suspects[count - 1];
    if (culprit && searches < mostSearches) {
      this.culprits.set(member, { trial: culprit.trial, indexes: [culprit.index] });
      return void (await this.reviseCulprits(member, cause));
    }
    for (const [trial, held] of groupBy(suspects.slice(0, count), (suspect) => suspect.trial)) {
      await trial.rollBack(
        held.map(({ index }) => index),
        cause,
      );
    }
  }

  /** Gives whether any of the known culprits was still converted. */
  private async reviseCulprits(member: Member, cause: string): Promise<boolean> {
    const { trial, indexes = [] } = this.culprits.get(member) ?? {};
    const converted = indexes.filter((index) => trial?.attempt.converted.has(index));
    await trial?.revise(new Map(converted.map((index) => [index, cause])));
    return converted.length > 0;
  }

  /** Looks for the tests of a file after each of which a later one fails. One run finds them all, unlike bisection. */
  private async *findLeaking(member: Member, { name = '' }: Fault): Steps<void> {
    const { trial, baseline } = member;
    const [order, victim] = [baseline.passedNames(), plainName(name)];
    if (!trial || trial.attempt.conversion.split || order.indexOf(victim) < fewestForOneRun) return;
    const leaks = yield* findLeaks(trial.attempt, order, [victim]);
    const indexes = (leaks.get(victim) ?? []).flatMap((culprit) => baseline.indexesOf(culprit));
    this.culprits.set(member, { trial, indexes });
  }

  private async giveUp({ trial, baseline }: Member, faults: readonly Fault[], cause: string): Promise<void> {
    for (const fault of faults) baseline.excuse(fault);
    if (trial && !trial.isUnchanged) await trial.leaveAsItIs(cause);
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
