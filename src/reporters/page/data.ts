// What the HTML report hands to its script. The script is compiled apart, for the browser, so this imports nothing.

export interface PageFinding {
  readonly pattern: string;
  readonly line: number;
  readonly code: string;
  /** Positions in the page's `sentences`, since most findings repeat them. */
  readonly why: number;
  readonly instead: number;
}

export interface PageTest {
  readonly name: string;
  readonly line: number;
  readonly grade: 'plain' | 'spy' | 'helper' | 'left';
  readonly verdict?: string;
  /** Positions in the page's `sentences`: why it needs the helper file, and what it no longer checks. */
  readonly helperUse?: number;
  readonly losses?: readonly number[];
  readonly findings?: readonly PageFinding[];
}

export interface PageFile {
  readonly path: string;
  readonly tests: readonly PageTest[];
  readonly findings?: readonly PageFinding[];
}

export interface PageData {
  readonly files: readonly PageFile[];
  readonly sentences: readonly string[];
  /** The code of this many files is packed together, in the element `code-N`. */
  readonly filesPerPack: number;
}

/** A pack once it is unzipped: for each file, for each test, its code before and after. */
export type CodePack = readonly (readonly (readonly [before: string, after: string])[])[];
