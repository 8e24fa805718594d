import { lowestRung, type Evidence, type Rollback, type Rung, type Verification } from '../evidence/evidence.js';
import type { FileConversion } from '../model.js';
import type { Verdict } from '../report.js';
import { describeFailure, type Failure } from '../failure.js';
import type { Candidate } from '../run/visit.js';
import { Attempt, type OwnSnapshots } from './attempt.js';
import { Baseline, isEnzymeLoadError } from './baseline.js';
import { errorText } from './error-text.js';
import type { FileRun } from './file-run.js';

/** What a trial starts from. */
export interface Brief {
  readonly candidate: Candidate;
  /** The file's run before the conversion. */
  readonly run: FileRun;
  readonly snapshots: OwnSnapshots;
  /** Read anew for each use, since the recordings of a whole project would not fit in memory. */
  readEvidence(): Evidence;
  convert(verification: Verification): Promise<FileConversion>;
}

type Standings = Map<number, Rung | Rollback>;

const importing = /^(import\b[^;'"]*['"][^'"]*['"]|(const|var|let)\b[^=;]*=\s*require\([^)]*\)[.\w]*);?\s*/gm;

/** The code that tests share, such as hooks and helpers. */
function sharedCode({ output, tests }: FileConversion): string {
  return tests.reduce((rest, { after }) => rest.replace(after, ''), output).replace(importing, '');
}

/** One test file on its way from the boldest conversion to one that holds. */
export class Trial {
  /** Set once a conversion has thrown. The file then stays as it is. */
  failure: Failure | undefined;
  /** The names of the tests that passed in the last run. */
  passing: readonly string[] = [];

  private constructor(
    private readonly brief: Brief,
    readonly baseline: Baseline,
    private readonly standings: Standings,
    public attempt: Attempt,
  ) {}

  /** Converts with all the evidence, and leaves the tests that failed before. Throws what the conversion throws. */
  static async open(brief: Brief): Promise<Trial> {
    const { candidate, run, snapshots } = brief;
    const { root, versions } = candidate.environment;
    const standings: Standings = new Map();
    const evidence = isEnzymeLoadError(run) ? undefined : brief.readEvidence();
    let conversion = await brief.convert({ evidence, standings });
    const baseline = new Baseline(run, conversion.tests, (versions.react ?? 0) < 18);
    for (const { index } of conversion.tests) {
      const past = baseline.pastOf(index);
      if (past.is === 'failed') standings.set(index, { pattern: 'failed-before', cause: errorText(past.error, root) });
    }
    const isUnproven = conversion.tests.every(({ index }) => baseline.pastOf(index).is === 'unproven');
    if (standings.size > 0 || (isUnproven && evidence)) {
      conversion = await brief.convert({ evidence: isUnproven ? undefined : evidence, standings });
    }
    return new Trial(brief, baseline, standings, new Attempt(candidate.path, conversion, snapshots));
  }

  get candidate(): Candidate {
    return this.brief.candidate;
  }

  /** Enzyme could not run some of the tests. */
  get lacksBaseline(): boolean {
    return this.attempt.conversion.tests.some(({ index }) => this.baseline.pastOf(index).is === 'unproven');
  }

  get isUnchanged(): boolean {
    const { output, split } = this.attempt.conversion;
    return output === this.candidate.original.text && !split;
  }

  /** The file as the user has it. */
  original(): Attempt {
    const { path, original } = this.candidate;
    const nothing = { tests: [], findings: [], support: [], staleSnapshots: [], snapshotsToRecord: 0, packages: [] };
    return new Attempt(path, { ...nothing, output: original.text }, this.brief.snapshots);
  }

  /** The current attempt with these tests on Enzyme, to see what they do to others. */
  async without(indexes: readonly number[]): Promise<Attempt> {
    if (indexes.length === 0) return this.attempt;
    const held = indexes.map((index) => [index, { pattern: 'rolled-back', cause: 'It is held back.' }] as const);
    return this.convert(new Map([...this.standings, ...held]), this.evidence());
  }

  /** Moves each test, given with its error, to the next rung on which its code differs, or else rolls it back. */
  async stepDown(errors: ReadonlyMap<number, string>): Promise<void> {
    const evidence = this.evidence();
    const before = this.attempt.conversion;
    if (process.env.ENZYME_TO_RTL_DEBUG) this.explain(errors);
    const [textsBefore, sharedBefore] = [textsOf(before), sharedCode(before)];
    for (let moving = [...errors.keys()]; moving.length > 0 && !this.failure;) {
      for (const index of moving) {
        const rung = this.standings.get(index) ?? 0;
        if (typeof rung === 'number' && rung < lowestRung) this.standings.set(index, (rung + 1) as Rung);
        else this.standings.set(index, this.rollback(errors.get(index) ?? ''));
      }
      this.attempt = await this.convert(this.standings, evidence);
      const { conversion, converted } = this.attempt;
      const [texts, isSharedSame] = [textsOf(conversion), sharedCode(conversion) === sharedBefore];
      moving = moving.filter(
        (index) =>
          typeof this.standings.get(index) === 'number' &&
          (!converted.has(index) || (isSharedSame && texts.get(index) === textsBefore.get(index))),
      );
    }
    // A conversion that ignored a rollback would be tried for ever.
    const stuck = [...this.attempt.converted].find((index) => typeof this.standings.get(index) === 'object');
    if (stuck !== undefined) this.giveUp(new Error('a test that was rolled back stayed converted'));
  }

  async rollBack(indexes: readonly number[], error: string): Promise<void> {
    for (const index of indexes) this.standings.set(index, lowestRung);
    await this.stepDown(new Map(indexes.map((index) => [index, error])));
  }

  giveUp(error: unknown): void {
    this.failure ??= describeFailure(error);
    this.attempt = this.original();
  }

  /** What the runs showed of each test. One that passes and is still on Enzyme has no verdict. */
  verdicts(): Map<number, Verdict> {
    const passed = new Set(this.passing.flatMap((name) => this.baseline.indexesOf(name)));
    const verdicts = new Map<number, Verdict>();
    for (const { index, outcome } of this.attempt.conversion.tests) {
      const { is } = this.baseline.pastOf(index);
      if (is === 'failed') verdicts.set(index, 'failed-before');
      else if (is === 'skipped') verdicts.set(index, 'skipped');
      else if (outcome !== 'left') verdicts.set(index, passed.has(index) ? 'verified' : 'unverified');
    }
    return verdicts;
  }

  private explain(errors: ReadonlyMap<number, string>): void {
    const { path, environment } = this.candidate;
    for (const { index, line, after } of this.attempt.conversion.tests.filter((test) => errors.has(test.index))) {
      const error = errorText(errors.get(index) ?? '', environment.root);
      console.error(
        `${path}:${line} does not hold on rung ${Number(this.standings.get(index) ?? 0)}: ${error}\n${after}\n`,
      );
    }
  }

  private rollback(error: string): Rollback {
    return { pattern: 'rolled-back', cause: errorText(error, this.candidate.environment.root) };
  }

  private evidence(): Evidence | undefined {
    const isUnproven = this.attempt.conversion.tests.every(
      ({ index }) => this.baseline.pastOf(index).is === 'unproven',
    );
    return isUnproven ? undefined : this.brief.readEvidence();
  }

  private async convert(standings: Standings, evidence: Evidence | undefined): Promise<Attempt> {
    try {
      const conversion = await this.brief.convert({ evidence, standings: new Map(standings) });
      return new Attempt(this.candidate.path, conversion, this.brief.snapshots);
    } catch (error) {
      this.giveUp(error);
      return this.attempt;
    }
  }
}

function textsOf({ tests }: FileConversion): Map<number, string> {
  return new Map(tests.map(({ index, after }) => [index, after]));
}
