import type { Ban } from '../model/rules.js';
import { type Inquiry, type Observation, type SpyTarget, type TreeNode } from '../model/tree.js';

/** A range of the source text, in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What a recording run has to watch in one file. */
export interface RecordingPlan {
  /** Expressions that may give a wrapper. Each can be replaced by a call that takes it and returns it. They nest. */
  readonly sites: readonly (Span & { readonly inquiries?: readonly Inquiry[] })[];
  /** The body of each test's function, a block or an expression, with the test's `index`. */
  readonly tests: readonly (Span & { readonly index: number })[];
  /** Branches and bodies of functions, of which the run notes whether they ran. */
  readonly branches?: readonly Span[];
  /** The components that tests look for by name alone. No wrapper may ever hold one. */
  readonly sought?: readonly string[];
  /** Those whose end a test waits for. */
  readonly fleeting?: readonly string[];
  /** Its tests or hooks tell mocks what to give, which may be undone after each test. */
  readonly setsMocks?: true;
}

/** What a run of the Enzyme tests showed. */
export interface Evidence {
  /** Each value that a site gave while a test or its hooks ran, in order; outside any test for `undefined`. */
  observations(site: Span, test: number | undefined): readonly Observation[];
  /** For each wrapper that a site gave, the site that gave it first. */
  origins?(site: Span, test: number | undefined): readonly Span[];
  /** The strings that a site gave. */
  strings?(site: Span, test: number | undefined): readonly string[];
  /** Sought components that no wrapper held: as they looked while they were there, or else without any props. */
  readonly glimpses?: readonly TreeNode[];
  /** How to spy on a component that wrappers held. Without `namesake`, it has to be the only one of its name. */
  spyTarget?(name: string, namesake?: number): SpyTarget | undefined;
  /** Whether a branch ran in other tests, and not in this one. */
  skips?(branch: Span, test: number | undefined): boolean;
}

/** A test that has to stay as it is. */
export interface Rollback {
  readonly pattern: 'rolled-back' | 'failed-before';
  /** The error, or what else was the matter. */
  readonly cause: string;
}

/** What running the tests adds to a conversion. Its presence says that the result will be checked. */
export interface Verification {
  /** Absent where the Enzyme tests could not run. */
  readonly evidence?: Evidence;
  /** Both by test index. */
  readonly bans?: ReadonlyMap<number, ReadonlySet<Ban>>;
  readonly rollbacks?: ReadonlyMap<number, Rollback>;
  /** Whether a test will only be run. No judge sees it, so it takes the forms that are safe from source. */
  readonly isUnjudged?: (index: number) => boolean;
}
