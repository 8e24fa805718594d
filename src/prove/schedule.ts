import type { Progress } from '../progress.js';
import type { Effort } from './trials.js';

/** Under a budget the starts are short, so that the clock is looked at often. */
const mostTries = { usual: 600, underBudget: 150 };

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((total, each) => total + each, 0);

/** Shares the time among the files, and tells how far the whole run has come. A file's size stands for its work. */
export class Schedule {
  private readonly deadline: number;
  private readonly inHand = new Map<Effort, number>();
  private sizeDone = 0;
  private filesDone = 0;
  /** The test runs of the starts that are over, and the present start. */
  private runs = 0;
  private present: Progress | undefined;

  /** `budget` is in minutes. */
  constructor(
    private readonly sizes: readonly number[],
    private readonly filesAtOnce: number,
    private readonly settings: { readonly budget?: number; readonly eachTest?: boolean },
  ) {
    this.deadline = performance.now() + (settings.budget ?? Infinity) * 60_000;
  }

  /** Takes up a file, with its share of the time that is left. Undefined where none is. The first files are always looked at. */
  begin(size: number): Effort | undefined {
    const [{ budget, eachTest }, now] = [this.settings, performance.now()];
    if (now >= this.deadline && this.filesDone + this.inHand.size >= this.filesAtOnce) return undefined;
    const end = now + (this.deadline - now) * Math.min(1, this.filesAtOnce / (this.sizes.length - this.filesDone));
    const isOver = budget === undefined ? undefined : (): boolean => performance.now() >= end;
    const effort = { mostTries: isOver ? mostTries.underBudget : mostTries.usual, eachTest, isOver };
    this.inHand.set(effort, size);
    return effort;
  }

  end(effort: Effort): void {
    this.sizeDone += this.inHand.get(effort) ?? 0;
    this.filesDone++;
    this.inHand.delete(effort);
  }

  /** From the first breakage on, the progress of one start becomes that of the whole run. Its total is an estimate. */
  overall(progress: Progress): Progress {
    if (!this.present && progress.unit === undefined) return progress;
    if (progress.phase !== this.present?.phase && this.present?.unit) this.runs += this.present.total;
    this.present = progress;
    const { done, total } = progress.unit ? progress : { done: 0, total: 0 };
    // The files whose breakages have been counted stand for the rest.
    const counted = [...this.inHand].filter(([{ ahead }]) => ahead !== undefined);
    const known = this.runs + total + sum(counted.map(([{ ahead = 0 }]) => ahead));
    const share = (this.sizeDone + sum(counted.map(([, size]) => size))) / sum(this.sizes);
    const whole = Math.round(known / (share || 1));
    return { phase: 'Breaking components', done: this.runs + done, total: whole, unit: 'test runs' };
  }
}
