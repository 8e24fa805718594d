import { createHash } from 'node:crypto';
import { lowestRung, type Evidence, type Rollback, type Rung } from '../evidence/evidence.js';
import { describeFailure, type Failure } from '../failure.js';
import { groupBy } from '../collections/groups.js';
import type { FileConversion, TestConversion } from '../model/conversion.js';
import { doubts, type Doubt, type Verdict } from '../model/verdict.js';
import { safeRung, selectorRung } from '../model/ladder.js';
import { endOf, startOf } from '../syntax/ast.js';
import { Attempt, type OwnSnapshots } from './attempt.js';
import { Baseline, isEnzymeLoadError } from './baseline.js';
import type { InputFile, OpenFile } from './engine.js';
import { errorText, isProbeError, isQueryError } from './runner/error-text.js';
import type { FileRun, TestRun } from './runner/file-run.js';
import { reachedCode } from './reached-code.js';

/** A test file, with what its run on Enzyme showed. */
export interface RecordedFile extends InputFile {
  readonly opened: OpenFile;
  readonly run: FileRun;
  readonly snapshots: OwnSnapshots;
  /** Read anew for each use, since the recordings of a whole project would not fit in memory. */
  readEvidence(): Evidence | undefined;
  /** The probe does not run in its runner. */
  readonly hasNoJudge?: boolean;
}

/** A form of a test that did not hold. */
export interface Rejection {
  readonly index: number;
  readonly form: string;
  readonly error: string;
}

type Standings = Map<number, Rung | Rollback>;

/** For each converted test, a digest of all the code that runs for it. */
function formsOf(path: string, { output, tests }: FileConversion): Map<number, string> {
  const reached = reachedCode({ path, text: output });
  const forms = new Map<number, string>();
  let from = 0;
  for (const { index, after } of tests.filter(({ outcome }) => outcome !== 'left')) {
    const start = output.indexOf(after, from);
    const parts = (start < 0 ? [] : reached({ start, end: (from = start + after.trimEnd().length) })).map((node) =>
      // Which other names an import has is up to the other tests.
      node.type === 'ImportDeclaration' ? node.source.value : output.slice(startOf(node), endOf(node)),
    );
    forms.set(
      index,
      createHash('sha1')
        .update(`${index} ${start < 0 ? output : parts.sort().join('\n')}`)
        .digest('hex'),
    );
  }
  return forms;
}

const rungBelow = (rung: Rung, error: string): Rung =>
  rung + 1 === selectorRung && !isQueryError(error) ? selectorRung + 1 : rung + 1;

/** One file's tests on their way down from the boldest conversion to one that holds. */
export class Ladder {
  /** Set once a conversion has thrown. The file then stays as it is. */
  failure: Failure | undefined;
  /** The tests that passed in the last run. */
  passing: readonly TestRun[] = [];
  /** The last run asked for the time, the time zone or the locale. */
  readsMachine = false;
  /** The tests that are held only to passing. */
  private readonly unjudged = new Set<number>();
  /** The error of each form that did not hold. A lower rung may give a form that a higher one had. */
  private readonly rejected = new Map<string, Rejection>();
  private readonly forms = new WeakMap<FileConversion, Map<number, string>>();

  private constructor(
    readonly file: RecordedFile,
    readonly baseline: Baseline,
    private readonly standings: Standings,
    public attempt: Attempt,
  ) {}

  /** Converts with all the evidence, and leaves the tests that failed before. Throws what the conversion throws. */
  static async open(file: RecordedFile): Promise<Ladder> {
    const { path, environment, run, snapshots, opened } = file;
    const standings: Standings = new Map();
    const evidence = isEnzymeLoadError(run) ? undefined : file.readEvidence();
    const isUnjudged = (): boolean => file.hasNoJudge === true;
    let conversion = await opened.convert({ evidence, standings: new Map(), isUnjudged });
    const baseline = new Baseline(run, conversion.tests, (environment.versions.react ?? 0) < 18);
    for (const { index, isExact, outcome } of conversion.tests) {
      const past = baseline.pastOf(index);
      if (past.is === 'failed')
        standings.set(index, { pattern: 'failed-before', cause: errorText(past.error, environment.root) });
      // With no old run to compare it with, no judge can confirm a bold form.
      else if (past.is !== 'passed' && outcome !== 'left' && !isExact) standings.set(index, safeRung);
    }
    const isUnproven = conversion.tests.every(({ index }) => baseline.pastOf(index).is === 'unproven');
    if (standings.size > 0 || (isUnproven && evidence)) {
      conversion = await opened.convert({
        evidence: isUnproven ? undefined : evidence,
        standings: new Map(standings),
        isUnjudged,
      });
    }
    return new Ladder(file, baseline, standings, new Attempt(path, conversion, snapshots));
  }

  /** Enzyme could not run some of the tests. */
  get lacksBaseline(): boolean {
    return this.attempt.conversion.tests.some(({ index }) => this.baseline.pastOf(index).is === 'unproven');
  }

  get isUnchanged(): boolean {
    const { output, split } = this.attempt.conversion;
    return output === this.file.original.text && !split;
  }

  isUnjudged(index: number): boolean {
    return this.file.hasNoJudge === true || this.unjudged.has(index);
  }

  rejectionsOf(index: number): Rejection[] {
    return [...this.rejected.values()].filter((rejection) => rejection.index === index);
  }

  isRolledBack(index: number): boolean {
    return typeof this.standings.get(index) === 'object';
  }

  /** Names the present code of a converted test, with the hooks and helpers that it reaches. */
  formOf(index: number, { conversion }: Attempt = this.attempt): string | undefined {
    if (!this.forms.has(conversion)) this.forms.set(conversion, formsOf(this.file.path, conversion));
    return this.forms.get(conversion)?.get(index);
  }

  /** The file as the user has it. */
  original(tests: FileConversion['tests'] = []): Attempt {
    const { path, original, snapshots } = this.file;
    const nothing = { findings: [], support: [], staleSnapshots: [], snapshotsToRecord: 0, packages: [] };
    return new Attempt(path, { ...nothing, tests, output: original.text }, snapshots);
  }

  /** The current attempt with these tests on Enzyme, to see what they do to others. */
  async without(indexes: readonly number[]): Promise<Attempt> {
    if (indexes.length === 0) return this.attempt;
    const held = indexes.map((index) => [index, this.rollback('It is held back.')] as const);
    return this.convert(new Map([...this.standings, ...held]), this.evidence());
  }

  /** Moves each test, given with its error, to the next rung with a form that is new, or else rolls it back. */
  async stepDown(errors: ReadonlyMap<number, string>): Promise<void> {
    if (errors.size === 0) return;
    const evidence = this.evidence();
    if (process.env.ENZYME_TO_RTL_DEBUG) this.explain(errors);
    for (const [index, error] of errors) {
      const form = this.attempt.conversion.tests.find((test) => test.index === index)?.after ?? '';
      this.rejected.set(this.formOf(index) ?? '', { index, form, error: errorText(error, this.file.environment.root) });
    }
    const before = new Map(this.standings);
    for (let moving = [...errors.keys()]; moving.length > 0 && !this.failure;) {
      for (const index of moving) {
        const [rung, error] = [this.standings.get(index) ?? 0, errors.get(index) ?? ''];
        const hasLower = typeof rung === 'number' && rung < lowestRung;
        this.standings.set(index, hasLower ? rungBelow(rung, error) : this.rollback(error));
      }
      this.attempt = await this.convert(this.standings, evidence);
      moving = moving.filter(
        (index) =>
          !this.isRolledBack(index) &&
          (!this.attempt.converted.has(index) || this.rejected.has(this.formOf(index) ?? '')),
      );
    }
    await this.undoNeedlessSteps(errors, before, evidence);
    // A conversion that ignored a rollback would be tried for ever.
    if ([...this.attempt.converted].some((index) => this.isRolledBack(index))) {
      this.giveUp(new Error('a test that was rolled back stayed converted'));
    }
  }

  async rollBack(indexes: readonly number[], error: string): Promise<void> {
    for (const index of indexes) this.standings.set(index, this.rollback(error));
    await this.stepDown(new Map(indexes.map((index) => [index, error])));
  }

  /**
   * Takes these tests off the rungs that need a judge. The `unjudged` ones get the very forms of a conversion from
   * source. Gives whether that changed the file.
   */
  async retreat(indexes: readonly number[], unjudged: readonly number[]): Promise<boolean> {
    const bold = indexes.filter((index) => Number(this.standings.get(index) ?? 0) < safeRung);
    if (bold.length === 0 && unjudged.every((index) => this.unjudged.has(index))) return false;
    for (const index of unjudged) this.unjudged.add(index);
    for (const index of bold) this.standings.set(index, safeRung);
    const attempt = await this.convert(this.standings, this.evidence());
    const isChanged = attempt.conversion.output !== this.attempt.unfilled;
    if (isChanged) this.attempt = attempt;
    return isChanged;
  }

  /** Puts a test back on the top rung, since its faults were another's. */
  async restore(index: number): Promise<void> {
    this.standings.delete(index);
    for (const [form, rejection] of this.rejected) if (rejection.index === index) this.rejected.delete(form);
    this.attempt = await this.convert(this.standings, this.evidence());
  }

  /** Leaves the very text that the baseline ran, without so much as a comment. Its tests still count. */
  async leaveAsItIs(error: string): Promise<void> {
    const indexes = this.attempt.conversion.tests.map(({ index }) => index);
    const untried = (index: number): boolean => this.attempt.converted.has(index) || !this.isRolledBack(index);
    await this.rollBack(indexes.filter(untried), error);
    this.attempt = this.original(this.attempt.conversion.tests.map((test) => ({ ...test, after: test.before })));
  }

  giveUp(error: unknown): void {
    this.failure ??= describeFailure(error);
    this.attempt = this.original();
  }

  /** What the runs showed of each test. One that passes and is still on Enzyme has no verdict. */
  verdicts(): Map<number, Verdict> {
    const passed = new Set(this.passing.flatMap(({ name }) => this.baseline.indexesOf(name)));
    const verdicts = new Map<number, Verdict>();
    for (const { index, outcome } of this.attempt.conversion.tests) {
      const { is } = this.baseline.pastOf(index);
      if (is === 'failed') verdicts.set(index, 'failed-before');
      else if (is === 'skipped') verdicts.set(index, 'skipped');
      else if (outcome !== 'left') verdicts.set(index, passed.has(index) ? 'verified' : 'unverified');
    }
    return verdicts;
  }

  doubts(): Map<number, Doubt[]> {
    const ofTest = ({ index, readsOther }: TestConversion): Doubt[] => {
      const passes = this.baseline.passesOf(index);
      const applies: Record<Doubt, boolean> = {
        'reads-other': readsOther === true,
        'not-judged': this.isUnjudged(index),
        'no-assertion': passes.length > 0 && passes.every(({ assertions }) => assertions === 0),
      };
      return doubts.filter((doubt) => applies[doubt]);
    };
    return new Map(this.attempt.conversion.tests.map((test) => [test.index, ofTest(test)]));
  }

  /**
   * Where tests had the same error and one of them moved further, the fault may have been in code that they share,
   * which is now written otherwise. The others go back to their rungs if that gives them a form that is new.
   */
  private async undoNeedlessSteps(
    errors: ReadonlyMap<number, string>,
    before: Standings,
    evidence: Evidence | undefined,
  ): Promise<void> {
    const rungOf = (index: number): number => Number(this.standings.get(index) ?? 0);
    const stepped = [...errors.keys()].filter((index) => !this.isRolledBack(index));
    const alike = groupBy(stepped, (index) => errorText(errors.get(index) ?? '', this.file.environment.root));
    let hopeful = [...alike.values()].flatMap((all) =>
      all.filter((index) => all.some((other) => rungOf(other) > rungOf(index))),
    );
    while (hopeful.length > 0 && !this.failure) {
      const earlier = hopeful.map((index) => [index, before.get(index) ?? 0] as const);
      const attempt = await this.convert(new Map([...this.standings, ...earlier]), evidence);
      const isNew = (index: number): boolean =>
        attempt.converted.has(index) && !this.rejected.has(this.formOf(index, attempt) ?? '');
      if (hopeful.every(isNew)) {
        for (const [index, rung] of earlier) this.standings.set(index, rung);
        this.attempt = attempt;
        return;
      }
      hopeful = hopeful.filter(isNew);
    }
  }

  private explain(errors: ReadonlyMap<number, string>): void {
    const { path, environment } = this.file;
    for (const { index, line, after } of this.attempt.conversion.tests.filter(
      (test) => errors.has(test.index) && !this.isRolledBack(test.index),
    )) {
      const error = errorText(errors.get(index) ?? '', environment.root);
      const rung = Number(this.standings.get(index) ?? 0);
      console.error(`${path}:${line} does not hold on rung ${rung}: ${error}\n${after}\n`);
    }
  }

  private rollback(error: string): Rollback {
    const cause = errorText(error, this.file.environment.root);
    // The old test ran, so a name that is now undefined or code that now does not parse is none of the user's.
    const isOurs = isProbeError(error) || /^(ReferenceError: .* is not defined|SyntaxError: .*\(\d+:\d+\))/.test(cause);
    return { pattern: 'rolled-back', cause: isOurs ? `A bug in enzyme-to-rtl, not in this test: ${cause}` : cause };
  }

  private evidence(): Evidence | undefined {
    const { tests } = this.attempt.conversion;
    const isUnproven = tests.every(({ index }) => this.baseline.pastOf(index).is === 'unproven');
    return isUnproven ? undefined : this.file.readEvidence();
  }

  private async convert(standings: Standings, evidence: Evidence | undefined): Promise<Attempt> {
    if (this.failure) return this.attempt;
    const isUnjudged = (index: number): boolean => this.isUnjudged(index);
    try {
      const conversion = await this.file.opened.convert({ evidence, standings: new Map(standings), isUnjudged });
      return new Attempt(this.file.path, conversion, this.file.snapshots);
    } catch (error) {
      this.giveUp(error);
      return this.attempt;
    }
  }
}
