import { createHash } from 'node:crypto';
import { type Evidence, type Rollback } from '../evidence/evidence.js';
import { describeFailure, type Failure } from '../failure.js';
import type { FileConversion, TestConversion } from '../model/conversion.js';
import { doubts, type Doubt, type Verdict } from '../model/verdict.js';
import { endOf, startOf } from '../syntax/ast.js';
import { Attempt, type OwnSnapshots } from './attempt.js';
import { Baseline, isEnzymeLoadError } from './baseline.js';
import type { InputFile, OpenFile } from './engine.js';
import { errorText, isProbeError } from './runner/error-text.js';
import type { FileRun, TestRun } from './runner/file-run.js';
import { reachedCode } from './reached-code.js';
import { remembered } from '../collections/remembered.js';
import { type Ban, judgedRules } from '../model/rules.js';
import { Bans, statementAt, type Miss } from './blame.js';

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

/** For each converted test, a digest of all the code that runs for it. */
function formsOf(path: string, { output, tests, ruleUses }: FileConversion): Map<number, string> {
  const reached = reachedCode({ path, text: output });
  const forms = new Map<number, string>();
  let from = 0;
  for (const { index, after } of tests.filter(({ outcome }) => outcome !== 'left')) {
    const start = output.indexOf(after, from);
    const parts = (start < 0 ? [] : reached({ start, end: (from = start + after.trimEnd().length) })).map((node) =>
      // Which other names an import has is up to the other tests.
      node.type === 'ImportDeclaration' ? node.source.value : output.slice(startOf(node), endOf(node)),
    );
    // The same code is another test once it stands with those that change its tree.
    const mayBeApart = ruleUses?.get(index)?.some(({ rule }) => rule === 'parted-suite');
    forms.set(
      index,
      createHash('sha1')
        .update(`${index} ${mayBeApart} ${start < 0 ? output : parts.sort().join('\n')}`)
        .digest('hex'),
    );
  }
  return forms;
}

/** One file's tests, each of which is revised until it has a form that holds. */
export class Trial {
  /** Set once a conversion has thrown. The file then stays as it is. */
  failure: Failure | undefined;
  /** The tests that passed in the last run. */
  passing: readonly TestRun[] = [];
  /** The last run asked for the time, the time zone or the locale. */
  readsMachine = false;
  /** The tests that are held only to passing. */
  private readonly unjudged = new Set<number>();
  /** The error of each form that did not hold. Other bans may lead to the same form again. */
  private readonly rejected = new Map<string, Rejection>();
  private readonly forms = new WeakMap<FileConversion, Map<number, string>>();

  private readonly bansOf = remembered((_index: number) => new Bans());
  private readonly rollbacks = new Map<number, Rollback>();

  private constructor(
    readonly file: RecordedFile,
    readonly baseline: Baseline,
    public attempt: Attempt,
  ) {}

  /** Converts with all the evidence, and leaves the tests that failed before. Throws what the first conversion throws. */
  static async open(file: RecordedFile): Promise<Trial> {
    const { path, environment, run, snapshots, opened } = file;
    const evidence = isEnzymeLoadError(run) ? undefined : file.readEvidence();
    const conversion = await opened.convert({ evidence, isUnjudged: () => file.hasNoJudge === true });
    const baseline = new Baseline(run, conversion.tests, (environment.versions.react ?? 0) < 18);
    const trial = new Trial(file, baseline, new Attempt(path, conversion, snapshots));
    let isOutdated = evidence !== undefined && trial.isUnproven;
    for (const { index, isExact, outcome } of conversion.tests) {
      const past = baseline.pastOf(index);
      const cause = past.is === 'failed' ? errorText(past.error, environment.root) : undefined;
      // With no old run to compare it with, no judge can confirm a form.
      const lacksJudge = past.is !== 'passed' && outcome !== 'left' && !isExact;
      if (cause !== undefined) trial.rollbacks.set(index, { pattern: 'failed-before', cause });
      else if (lacksJudge) trial.banJudgedRules(index);
      isOutdated ||= cause !== undefined || lacksJudge;
    }
    if (isOutdated) trial.attempt = await trial.convert();
    return trial;
  }

  private get isUnproven(): boolean {
    return this.attempt.conversion.tests.every(({ index }) => this.baseline.pastOf(index).is === 'unproven');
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
    return this.rollbacks.has(index);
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
    return this.convert(this.evidence(), new Map([...this.rollbacks, ...held]));
  }

  /** Bans rules for each test, given with its error, until it has a form that is new. With none left, it is rolled back. */
  async revise(errors: ReadonlyMap<number, string | Miss>): Promise<void> {
    if (errors.size === 0) return;
    const evidence = this.evidence();
    const { path, environment } = this.file;
    const { output, tests, ruleUses } = this.attempt.conversion;
    let revisions = Array.from(errors, ([index, given]) => {
      const miss = typeof given === 'string' ? { error: given } : given;
      const { error } = miss;
      const [form, cause] = [
        tests.find((test) => test.index === index)?.after ?? '',
        errorText(error, environment.root),
      ];
      this.rejected.set(this.formOf(index) ?? '', { index, form, error: cause });
      if (process.env.ENZYME_TO_RTL_DEBUG && !this.isRolledBack(index))
        console.error(
          `${path} does not hold with the bans [${[...this.bansOf(index).all].join()}]: ${cause}\n${form}\n`,
        );
      const next = this.bansOf(index).after(miss, cause, statementAt(path, output, error));
      return { index, error, next, uses: ruleUses?.get(index) ?? [], last: [] as Ban[] };
    });
    while (revisions.length > 0 && !this.failure) {
      for (const revision of revisions) {
        const { index, error, next, uses } = revision;
        revision.last = this.isRolledBack(index) ? [] : next(uses);
        if (revision.last.length === 0) this.rollbacks.set(index, this.rollback(error));
      }
      const { converted, conversion } = (this.attempt = await this.convert(evidence));
      revisions = revisions.filter(
        ({ index }) =>
          !this.isRolledBack(index) && (!converted.has(index) || this.rejected.has(this.formOf(index) ?? '')),
      );
      for (const revision of revisions) {
        // A ban that leaves no form at all is taken back, since another may still give one.
        if (converted.has(revision.index)) revision.uses = conversion.ruleUses?.get(revision.index) ?? [];
        else for (const ban of revision.last) this.bansOf(revision.index).all.delete(ban);
      }
    }
    // A conversion that ignored a rollback would be tried for ever.
    if ([...this.attempt.converted].some((index) => this.isRolledBack(index))) {
      this.giveUp(new Error('a test that was rolled back stayed converted'));
    }
  }

  async rollBack(indexes: readonly number[], error: string): Promise<void> {
    for (const index of indexes) this.rollbacks.set(index, this.rollback(error));
    await this.revise(new Map(indexes.map((index) => [index, error])));
  }

  /**
   * Bans the rules that need a judge for these tests. The `unjudged` ones get the very forms of a conversion from source.
   * Gives whether that changed the file.
   */
  async retreat(indexes: readonly number[], unjudged: readonly number[]): Promise<boolean> {
    const judged = indexes.filter((index) => !this.bansOf(index).all.has('likely'));
    if (judged.length === 0 && unjudged.every((index) => this.unjudged.has(index))) return false;
    for (const index of unjudged) this.unjudged.add(index);
    for (const index of judged) this.banJudgedRules(index);
    const attempt = await this.convert();
    const isChanged = attempt.conversion.output !== this.attempt.unfilled;
    if (isChanged) this.attempt = attempt;
    return isChanged;
  }

  /** Lifts all that was decided about a test, since its faults were another's. */
  async restore(index: number): Promise<void> {
    this.rollbacks.delete(index);
    this.bansOf(index).all.clear();
    for (const [form, rejection] of this.rejected) if (rejection.index === index) this.rejected.delete(form);
    this.attempt = await this.convert();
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

  private banJudgedRules(index: number): void {
    for (const rule of judgedRules) this.bansOf(index).all.add(rule);
  }

  private rollback(error: string): Rollback {
    const cause = errorText(error, this.file.environment.root);
    // The old test ran, so a name that is now undefined or code that now does not parse is none of the user's.
    const isOurs = isProbeError(error) || /^(ReferenceError: .* is not defined|SyntaxError: .*\(\d+:\d+\))/.test(cause);
    return { pattern: 'rolled-back', cause: isOurs ? `A bug in enzyme-to-rtl, not in this test: ${cause}` : cause };
  }

  private evidence(): Evidence | undefined {
    return this.isUnproven ? undefined : this.file.readEvidence();
  }

  private async convert(evidence = this.evidence(), rollbacks = new Map(this.rollbacks)): Promise<Attempt> {
    if (this.failure) return this.attempt;
    const bans = new Map(this.attempt.conversion.tests.map(({ index }) => [index, new Set(this.bansOf(index).all)]));
    const isUnjudged = (index: number): boolean => this.isUnjudged(index);
    try {
      const conversion = await this.file.opened.convert({ evidence, bans, rollbacks, isUnjudged });
      return new Attempt(this.file.path, conversion, this.file.snapshots);
    } catch (error) {
      this.giveUp(error);
      return this.attempt;
    }
  }
}
