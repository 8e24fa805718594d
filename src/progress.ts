/** How far a phase of a run has come. */
export interface Progress {
  readonly phase: string;
  readonly done: number;
  readonly total: number;
  /** What is counted; files unless given. */
  readonly unit?: string;
  /** A file that has been running for long. */
  readonly slowFile?: string;
}
