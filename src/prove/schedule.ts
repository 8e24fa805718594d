import type { Progress } from '../progress.js';
import type { Effort } from './trials.js';

/** Under a budget the starts are short, so that the clock is looked at often. */
const mostTries = { usual: 600, underBudget: 150 };

/** Shares the time among the batches of files, and tells how far the whole run has come. */
export class Schedule {
  private readonly deadline: number;
  private batchDeadline = 0;
  private efforts: Effort[] = [];
  private filesBegun = 0;
  /** Those of them whose breakages have been counted, which stand for the rest in the estimate. */
  private filesCounted = 0;
  /** The test runs of the starts that are over, and the present start. */
  private runs = 0;
  private present: Progress | undefined;

  /** `budget` is in minutes. */
  constructor(
    private readonly files: number,
    private readonly settings: { readonly budget?: number; readonly eachTest?: boolean },
  ) {
    this.deadline = performance.now() + (settings.budget ?? Infinity) * 60_000;
  }

  /** The first batch is always looked at. */
  get isOver(): boolean {
    return this.filesBegun > 0 && performance.now() >= this.deadline;
  }

  /** A batch gets its files' share of the time that is left. */
  beginBatch(files: number): void {
    const now = performance.now();
    this.batchDeadline = now + ((this.deadline - now) * files) / (this.files - this.filesBegun);
    this.filesBegun += files;
    this.efforts = [];
  }

  /** For one file of the present batch. */
  newEffort(): Effort {
    const { budget, eachTest } = this.settings;
    const isOver = budget === undefined ? undefined : (): boolean => performance.now() >= this.batchDeadline;
    const effort = { mostTries: isOver ? mostTries.underBudget : mostTries.usual, ahead: 0, eachTest, isOver };
    this.efforts.push(effort);
    return effort;
  }

  /** From the first breakage on, the progress of one start becomes that of the whole run. Its total is an estimate. */
  overall(progress: Progress): Progress {
    if (!this.present && progress.unit === undefined) return progress;
    if (progress.phase !== this.present?.phase && this.present?.unit) this.runs += this.present.total;
    this.present = progress;
    if (progress.unit) this.filesCounted = this.filesBegun;
    const { done, total } = progress.unit ? progress : { done: 0, total: 0 };
    const begun = this.runs + total + this.efforts.reduce((sum, { ahead }) => sum + ahead, 0);
    const whole = Math.round((begun * this.files) / this.filesCounted);
    return { phase: 'Breaking components', done: this.runs + done, total: whole, unit: 'test runs' };
  }
}
