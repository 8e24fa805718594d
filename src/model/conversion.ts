import type { PatternId } from '../patterns.js';
import type { RuleUse } from './rules.js';

export type QueryStyle = 'role' | 'text' | 'selector';

export type EventStyle = 'user-event' | 'fire-event';

/** The choices that shape converted code. */
export interface ConvertOptions {
  readonly queryStyle: QueryStyle;
  /** `fire-event` does without user-event, which is slower. */
  readonly events?: EventStyle;
  /** Leave every test that would need the helper file. */
  readonly idiomaticOnly: boolean;
  /** Move a file's leftovers to `Foo.enzyme.test.js`. */
  readonly split: boolean;
  /** Also take a plain form that loses what no user could observe. */
  readonly preferPlain?: boolean;
}

export const defaultOptions: ConvertOptions = { queryStyle: 'role', idiomaticOnly: false, split: false };

/** Lines and columns count from 1, in the text as it was before the conversion. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** Something that keeps code on Enzyme. */
export interface Finding extends Place {
  readonly pattern: PatternId;
  readonly code: string;
  readonly why: string;
  readonly instead: string;
}

export type Outcome = 'idiomatic' | 'literal' | 'left';

/** One `it` or `test` call that uses Enzyme, itself or through a hook. A table or a loop counts once. */
export interface TestConversion {
  /** The call's position among all the file's tests, with Enzyme or without. */
  readonly index: number;
  readonly name: string;
  readonly line: number;
  readonly outcome: Outcome;
  /** Empty unless the test is left. */
  readonly findings: readonly Finding[];
  readonly before: string;
  readonly after: string;
  /** It is converted, and does without the helper file. */
  readonly isPlain?: boolean;
  /** It does without the helper file by a spy on a child component. */
  readonly usesSpy?: boolean;
  /** Of a test on the helper file: the first place that needs it. */
  readonly helperUse?: HelperUse;
  /** What it no longer checks under `preferPlain`. */
  readonly losses?: readonly Loss[];
  /** The details that it no longer checks, each with the index of a test that still does. */
  readonly details?: readonly { readonly prop: string; readonly owner: string; readonly keeper: number }[];
  /** Each of its forms checks what Enzyme's did by construction, so no judge has to confirm that it can fail. */
  readonly isExact?: boolean;
  /** One of its checks reads something else than Enzyme's did, such as the DOM for a child's prop. */
  readonly readsOther?: boolean;
}

export interface HelperUse extends Place {
  readonly code: string;
  readonly why: string;
  /** What the test would no longer check under `--prefer-plain`, where that would make it plain. */
  readonly loss?: string;
}

export interface Loss extends Place {
  readonly what: string;
}

/** A new file that converted tests import. Its text is the same whichever test asks for it. */
export interface SupportFile {
  readonly path: string;
  readonly text: string;
}

/** Selects snapshot entries by the name of their test. */
export interface SnapshotSelection {
  /** The source of a regular expression for an entry's whole key, less the trailing counter. */
  readonly name: string;
  /** The counters to select; all of them when absent. */
  readonly counters?: readonly number[];
}

/** The leftovers of a file, moved out by the `split` option. */
export interface SplitFile extends SupportFile {
  /** The entries that move with them. */
  readonly snapshots: readonly SnapshotSelection[];
}

export interface FileConversion {
  /** The new text, which is the old one when nothing changes. */
  readonly output: string;
  readonly tests: readonly TestConversion[];
  /** Findings that belong to no test, such as those of a helper module. */
  readonly findings: readonly Finding[];
  readonly support: readonly SupportFile[];
  /** Entries in Enzyme's format that the converted tests no longer match. */
  readonly staleSnapshots: readonly SnapshotSelection[];
  /** How many snapshot assertions, inline ones included, have to be recorded again. */
  readonly snapshotsToRecord: number;
  readonly split?: SplitFile;
  /** The packages that the new text imports and the old one did not. */
  readonly packages: readonly string[];
  /** Only while tests are verified: by test index, the rules that its form rests on. */
  readonly ruleUses?: ReadonlyMap<number, readonly RuleUse[]>;
}

/** A call into Enzyme. */
export interface EnzymeUse extends Place {
  /** The function or method, such as `shallow` or `find`. */
  readonly api: string;
}

export { SourceError } from '../syntax/source-error.js';
