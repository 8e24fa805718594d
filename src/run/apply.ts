import { checkChange, writeChanges, type Change } from '../io/write.js';
import { boundaries, changesOf } from './changes.js';
import { describeFailure, UsageError } from '../failure.js';
import { requireCommitted } from './files/git.js';
import type { ProjectOptions } from './options.js';
import type { Converted, Failed } from './visit.js';

export interface Applied {
  readonly converted: readonly Converted[];
  /** Each changed file once. */
  readonly changes: readonly Change[];
  readonly failed: readonly Failed[];
}

/**
 * Writes conversions, or in a dry run finds out whether they could be written. One that cannot leaves its files
 * untouched. Throws a `UsageError`, before any write, where work that git does not hold would be replaced.
 */
export function applyConversions(files: readonly Converted[], cwd: string, options: ProjectOptions): Applied {
  const boundaryOf = boundaries(cwd);
  const failed: Failed[] = [];
  const attempt = <Result>(path: string, work: () => Result): Result[] => {
    try {
      return [work()];
    } catch (error) {
      failed.push({ path, failure: describeFailure(error) });
      return [];
    }
  };

  const checked = new Set<string>();
  const plans = files.flatMap((file) =>
    attempt(file.path, () => {
      const changes = changesOf(file);
      for (const change of changes.filter(({ path }) => !checked.has(path))) {
        checkChange(change, boundaryOf(file.path));
        checked.add(change.path);
      }
      return { file, changes };
    }),
  );
  if (!options.dryRun && !options.force) {
    const replaced = plans.flatMap(({ changes }) => changes.flatMap(({ path, original }) => (original ? path : [])));
    requireCommitted(replaced, cwd);
  }

  const swept = new Set<string>();
  const made = new Map<string, Change>();
  const converted = plans.flatMap(({ file, changes }, done) =>
    attempt(file.path, () => {
      const fresh = changes.filter(({ path }) => !made.has(path));
      if (!options.dryRun) {
        options.onProgress?.({ phase: 'Writing', done, total: plans.length });
        writeChanges(fresh, boundaryOf(file.path), swept);
      }
      for (const change of fresh) made.set(change.path, change);
      return file;
    }),
  );
  return { converted, changes: [...made.values()], failed };
}

/** Writes each file once: as soon as its result stands, so that an interrupted run keeps it, or else in the end. */
export class Writer {
  private readonly early = new Map<string, Applied>();

  constructor(
    private readonly cwd: string,
    private readonly options: ProjectOptions,
  ) {}

  writeEarly(file: Converted): void {
    if (this.options.dryRun) return;
    try {
      this.early.set(file.path, applyConversions([file], this.cwd, { ...this.options, onProgress: undefined }));
    } catch (error) {
      // It is refused again in the end, and until then the other files go on.
      if (!(error instanceof UsageError)) throw error;
    }
  }

  /** Gives what became of all the files. */
  writeRest(files: readonly Converted[]): Applied {
    const rest = files.filter(({ path }) => !this.early.has(path));
    const all = [...this.early.values(), applyConversions(rest, this.cwd, this.options)];
    return {
      converted: all.flatMap(({ converted }) => converted),
      changes: all.flatMap(({ changes }) => changes),
      failed: all.flatMap(({ failed }) => failed),
    };
  }
}
