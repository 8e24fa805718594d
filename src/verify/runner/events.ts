import { type Inquiry, type Observation, type SpyTarget, type TreeNode, type Variation } from '../../model/tree.js';

/** How one test ended. Each row of a table is one of these. */
export interface TestResult {
  /** The titles of its suites and its own, joined as the runner does in snapshot keys. */
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly error?: string;
}

/** What the probe saw of one test and its hooks. */
export interface TestWatch {
  readonly name: string;
  readonly assertions: number;
  /** The processor time that it took, in milliseconds. Unlike the clock, that does not grow on a busy machine. */
  readonly time: number;
  /** How many timers it set that were still to fire when it ended. */
  readonly timers?: number;
  /** The test's `index`, in a recording run that reached its body. */
  readonly index?: number;
}

/** One line of the log that the code in `probe/` keeps inside the runner. */
export type RunEvent =
  | { readonly is: 'begin'; readonly files?: readonly string[] }
  | { readonly is: 'file-start'; readonly file: string }
  | { readonly is: 'test-start'; readonly file: string; readonly name: string; readonly snapPath?: string }
  | ({ readonly is: 'test-end'; readonly file: string } & TestWatch)
  | { readonly is: 'file-end'; readonly file: string; readonly tests: readonly TestResult[] }
  /** An error outside any test, such as one that keeps the file from loading. */
  | { readonly is: 'file-error'; readonly file: string; readonly error: string }
  /** Something that a file did outside the process, such as "write /tmp/a", or that the guard kept it from doing. */
  | { readonly is: 'effect' | 'refusal'; readonly file: string; readonly effect: string }
  /** A module of the providers that cannot be loaded, and why. */
  | { readonly is: 'unloadable'; readonly file: string; readonly module: string; readonly trouble: string }
  /** A file has asked for the time, the time zone or the locale. */
  | { readonly is: 'machine'; readonly file: string }
  /** A replayed file is still declaring its rounds. With heavy suites that takes longer than a runner may be silent. */
  | { readonly is: 'declaring' }
  | { readonly is: 'end' }
  /** Of a runner that stays: it is waiting for an order, or it has grown too large to be given another. */
  | { readonly is: 'idle' | 'worn' };

/** What a runner that stays is to do next. Without files, it ends. */
export interface RunnerOrder {
  readonly turn: number;
  readonly files: readonly string[];
  readonly isLenient: boolean;
}

/** A wrapper at a site. Its nodes are given by their positions in the tree, in document order. */
export interface Sighting {
  readonly site: number;
  readonly test?: number;
  readonly tree: string;
  readonly nodes: readonly number[];
  readonly partial?: boolean;
  readonly isLate?: Observation['isLate'];
  /** The site that gave this wrapper first. */
  readonly origin?: number;
  /** The number of its tree's real rendering. */
  readonly real?: number;
  /** The number of the variation for each thing that the test reads here. */
  readonly varied?: Readonly<Partial<Record<Inquiry, number>>>;
  readonly methods?: Readonly<Record<string, number>>;
}

/** The branches that ran in one run of a test, and the strings that sites gave. */
export interface TestNotes {
  readonly test: number;
  readonly branches: readonly number[];
  readonly strings: readonly (readonly [site: number, value: string])[];
}

/** A shallow tree as `mount` renders it. The `id` of a node is the position of its counterpart in the shallow tree. */
export interface RealRendering {
  readonly real: number;
  readonly mounted?: readonly TreeNode[];
  readonly realWrapper?: Observation['realWrapper'];
  readonly stubs?: Observation['stubs'];
  readonly whyNotReal?: string;
}

/** One line of a file's recording. A tree comes before the sightings that name it. */
export type RecordingLine =
  | Sighting
  | TestNotes
  | RealRendering
  | { readonly glimpse: TreeNode }
  | { readonly component: string; readonly namesake: number; readonly spy?: SpyTarget }
  | (Variation & { readonly variation: number })
  | { readonly tree: string; readonly roots: readonly TreeNode[] };

/** Another machine on another day, so many days from now. */
export interface Elsewhere {
  readonly zone: string;
  readonly locale: string;
  readonly days: number;
}

/** What the probe has to know about a run. */
export interface ProbeSettings {
  /** The project's Chai, where it has one. */
  readonly chai?: string;
  readonly domLibrary?: string;
  /** For Mocha: the copies to load in place of each of these files. */
  readonly copies: Readonly<Record<string, readonly string[]>>;
  /** For Mocha: files to pass over. */
  readonly omitted: readonly string[];
  readonly isBaseline: boolean;
  readonly isReplay: boolean;
  readonly sharesProcess: boolean;
  /** For Vitest: the parts of paths that the project's command chooses its files by. */
  readonly filters: readonly string[];
  /** The folders that the runner may make for the copies' snapshots. */
  readonly snapshotFolders: readonly string[];
  readonly elsewhere?: Elsewhere;
  /** Each test ends only once the timers that it left have fired. */
  readonly waitsForTimers?: boolean;
  /** The effects that each file may have, by the path that runs. A baseline may have any. */
  readonly allowed: Readonly<Record<string, readonly string[]>>;
}
