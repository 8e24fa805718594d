import { groupBy } from '../collections/groups.js';
import type { TestConversion } from '../model/conversion.js';
import { plainName, sameSpacing, type FileRun, type TestRun } from './runner/file-run.js';
import { nameMatcher } from './test-names.js';

/** A way in which a run fell short of the baseline. */
export interface Fault {
  /** The test's name at run time. A fault of the whole file has none. */
  readonly name?: string;
  readonly index?: number;
  /** How many of the file's tests ran before it in the baseline. */
  readonly position: number;
  readonly error: string;
}

/** How a test fared under Enzyme. `unproven`: Enzyme itself could not run it. */
export type Past =
  { readonly is: 'passed' | 'skipped' | 'unproven' } | { readonly is: 'failed'; readonly error: string };

const enzymePackages = String.raw`(@[\w-]+[\\/])?(enzyme(?!-to-rtl)|cheerio|react-test-renderer|react-shallow-renderer)`;
const missingEnzyme = new RegExp(String.raw`(find (module|package)|resolve import) ['"]${enzymePackages}`);
const insideEnzyme = new RegExp(String.raw`node_modules[\\/]${enzymePackages}`);

/** Whether an error that kept a file from loading is Enzyme's own: it is gone, or does not fit this React. */
export const isEnzymeLoadError = ({ tests, error = '', interrupted }: FileRun): boolean =>
  tests.length === 0 && !interrupted && (missingEnzyme.test(error) || insideEnzyme.test(error));

/** Whether a test's error arose in the adapter itself, and not in a component that it rendered. */
function isAdapterError(error = ''): boolean {
  const frame = /^\s+at .*[\\/].*/m.exec(error)?.[0] ?? '';
  return error.includes('Enzyme Internal Error') || (insideEnzyme.test(frame) && /adapter|renderer/.test(frame));
}

function shortfall(before: TestRun, after: TestRun | undefined): string | undefined {
  if (before.status !== 'passed') return undefined;
  if (!after || after.status === 'skipped') return 'It did not run.';
  if (after.refused) return `It tried to ${after.refused}, which the Enzyme tests of its file did not.`;
  if (after.status === 'failed') return after.error ?? 'It failed.';
  const [had, has] = [before.assertions ?? 0, after.assertions ?? Infinity];
  return has < had ? `It made ${has} assertion${has === 1 ? '' : 's'} where it had made ${had}.` : undefined;
}

/** Tests of one name, each with the one that it became. Leftovers may have moved, so order is only the first guess. */
function pairs(before: readonly TestRun[], after: readonly TestRun[]): [TestRun, TestRun | undefined][] {
  const strength = ({ status, assertions = 0 }: TestRun): number => (status === 'passed' ? assertions : -1);
  const sorted = (tests: readonly TestRun[]): TestRun[] => tests.toSorted((a, b) => strength(b) - strength(a));
  const strongest = sorted(after);
  const holds = sorted(before).every((test, at) => shortfall(test, strongest[at]) === undefined);
  return holds ? [] : before.map((test, at) => [test, after[at]]);
}

/** What a file's tests did before the conversion, and so have to do after it. */
export class Baseline {
  /** Tests that have been seen to fail without any conversion; `undefined` stands for errors outside tests. */
  private readonly flaky = new Set<string | undefined>();
  private readonly tests: readonly TestRun[];
  private readonly byIndex: ReadonlyMap<number | undefined, readonly TestRun[]>;
  private readonly byName: ReadonlyMap<string, readonly TestRun[]>;
  private readonly matching: (name: string) => number[];

  /** `enzymeFits` is false where the project's React is later than any that Enzyme supports. */
  constructor(
    private readonly run: FileRun,
    private readonly conversions: readonly TestConversion[] = [],
    private readonly enzymeFits = true,
  ) {
    const reached = new Set(run.tests.map(({ index }) => index));
    this.matching = nameMatcher(conversions);
    const usesEnzyme = new Set(conversions.map(({ index }) => index));
    this.tests = run.tests.map((test) => {
      // A test without Enzyme stays as it is, and one that polls with `waitFor` asserts more or less often by chance.
      if (test.index !== undefined)
        return usesEnzyme.has(test.index) ? test : { ...test, assertions: Math.min(1, test.assertions ?? 0) };
      const fitting = this.matching(test.name).filter((index) => test.status === 'failed' || !reached.has(index));
      return { ...test, index: fitting.find((index) => !reached.has(index)) ?? fitting[0] };
    });
    this.byIndex = groupBy(this.tests, ({ index }) => index);
    this.byName = groupBy(this.tests, ({ name }) => plainName(name));
  }

  pastOf(index: number): Past {
    const { error, interrupted } = this.run;
    if (isEnzymeLoadError(this.run)) return { is: 'unproven' };
    if (error !== undefined && (interrupted || this.tests.length === 0)) return { is: 'failed', error };
    const own = this.byIndex.get(index) ?? [];
    const failed = own.find(({ status }) => status === 'failed');
    if (!failed) return { is: own.some(({ status }) => status === 'passed') ? 'passed' : 'skipped' };
    const passes = (test: TestConversion): boolean =>
      this.byIndex.get(test.index)?.some(({ status }) => status === 'passed') ?? false;
    const isEnzymesFault = isAdapterError(failed.error) || (!this.enzymeFits && !this.conversions.some(passes));
    return isEnzymesFault ? { is: 'unproven' } : { is: 'failed', error: failed.error ?? 'It failed.' };
  }

  /** How many tests the runner counts for each that the source declares, where a table or a loop makes it several. */
  cases(): Map<number, number> {
    return new Map(
      [...this.byIndex].flatMap(([index, { length }]) => (index !== undefined && length > 1 ? [[index, length]] : [])),
    );
  }

  /** The runs of a test that passed. One in a table or a loop has several. */
  passesOf(index: number): TestRun[] {
    return (this.byIndex.get(index) ?? []).filter(({ status }) => status === 'passed');
  }

  /** The names of the tests that passed, in their order. */
  passedNames(): string[] {
    return [...new Set(this.tests.filter(({ status }) => status === 'passed').map(({ name }) => plainName(name)))];
  }

  /** How many tests ran before this one. */
  positionOf(index: number): number {
    return this.tests.findIndex((test) => test.index === index);
  }

  /** The tests that a name at run time may stand for. */
  indexesOf(name: string): number[] {
    const known = this.byName.get(plainName(name)) ?? [];
    return known.length > 0 ? known.flatMap(({ index }) => index ?? []) : this.matching(name);
  }

  excuse({ name }: Fault): void {
    this.flaky.add(name);
  }

  /** Compares a later run. `runs` has one entry for each file that the tests are in by now. */
  faultsIn(runs: readonly (FileRun | undefined)[], converted: ReadonlySet<number>): Fault[] {
    const position = this.tests.length;
    const tests = runs.flatMap((run) => run?.tests ?? []);
    const unproven = tests.flatMap(({ name, status, error = 'It failed.' }): Fault[] => {
      const owners = status === 'failed' ? this.indexesOf(name).filter((index) => converted.has(index)) : [];
      return owners
        .filter((index) => this.pastOf(index).is === 'unproven')
        .map((index) => ({ name, index, position, error }));
    });
    const broken = runs.find((run) => run?.error !== undefined && !this.wasAlike(run));
    // Where a file did not get through, the tests that are missing say nothing.
    const isWhole = !broken || (!broken.interrupted && broken.tests.length > 0);
    const after = groupBy(tests, ({ name }) => sameSpacing(name));
    const faults = [...groupBy(this.tests, ({ name }) => sameSpacing(name))].flatMap(([name, before]) =>
      (isWhole || after.has(name) ? pairs(before, after.get(name) ?? []) : []).flatMap(([test, later]): Fault[] => {
        const error = shortfall(test, later);
        return error === undefined ? [] : [{ name, index: test.index, position: this.tests.indexOf(test), error }];
      }),
    );
    const outside = broken?.error === undefined ? [] : [{ position, error: broken.error }];
    // However flaky a file is, a conversion that did not get to run has shown nothing.
    if (!isWhole && converted.size > 0 && faults.length === 0) return outside;
    return [...faults, ...unproven, ...outside]
      .filter((fault: Fault) => !this.flaky.has(fault.name) || converted.has(fault.index ?? -1))
      .sort((a, b) => a.position - b.position);
  }

  /** Whether the baseline had the same kind of error outside its tests. */
  private wasAlike(run: FileRun): boolean {
    if (isEnzymeLoadError(this.run)) return isEnzymeLoadError(run);
    const kind = ({ interrupted, tests }: FileRun): string => `${interrupted} ${tests.length === 0}`;
    return this.run.error !== undefined && (this.run.interrupted === true || kind(run) === kind(this.run));
  }
}
