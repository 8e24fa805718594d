import type { Decoded } from '../io/encoding.js';
import type { Change } from '../io/write.js';
import type { FileConversion } from '../model/conversion.js';
import { divideSnapshots } from '../snapshots/plan-changes.js';
import { keyOfEntry, parseSnapFile, printSnapFile, snapPathOf } from '../snapshots/snap-file.js';
import type { SnapEntry, SnapFile } from '../snapshots/snap-file.js';
import type { Draft, DraftRun, Experiment } from './runner/experiment.js';
import { blanksIn, fillings, withHints, type Blank } from './inline-snapshots.js';
import { readIfPresent } from '../io/read.js';

/** The snapshot file that a test file has now, or where it would be. */
export interface OwnSnapshots {
  readonly path: string;
  readonly original: Decoded | undefined;
  readonly file: SnapFile | undefined;
}

export function snapshotsAt(path: string): OwnSnapshots {
  const original = readIfPresent(path);
  return { path, original, file: original && parseSnapFile(original.text, path) };
}

/** One converted form of a file, with the snapshots that it has recorded so far. */
export class Attempt {
  /** The indexes of the tests that are off Enzyme. */
  readonly converted: ReadonlySet<number>;
  /** The text before any inline snapshot was filled in. */
  readonly unfilled: string;
  private blanks: readonly Blank[];
  private kept: SnapFile | undefined;
  private readonly moved: SnapFile | undefined;
  private hasRecorded = false;

  constructor(
    private readonly path: string,
    public conversion: FileConversion,
    private readonly snapshots: OwnSnapshots,
  ) {
    this.unfilled = conversion.output;
    this.converted = new Set(conversion.tests.filter(({ outcome }) => outcome !== 'left').map(({ index }) => index));
    this.blanks = conversion.snapshotsToRecord > 0 ? blanksIn({ path, text: conversion.output }) : [];
    const divided = snapshots.file && divideSnapshots(snapshots.file, conversion);
    this.kept = divided?.kept;
    this.moved = divided?.moved;
  }

  /** Some inline snapshots have no value yet. */
  get hasBlanks(): boolean {
    return this.blanks.length > 0;
  }

  experiment(): Experiment {
    const { output, split, support } = this.conversion;
    const text = this.blanks.length > 0 ? withHints(output, this.blanks) : output;
    const drafts: [Draft, ...Draft[]] = [{ path: this.path, text, snapshots: this.kept && printSnapFile(this.kept) }];
    if (split) drafts.push({ path: split.path, text: split.text, snapshots: this.moved && printSnapFile(this.moved) });
    return { phase: 'Checking', path: this.path, drafts, support };
  }

  /**
   * Keeps the snapshots that converted tests wrote in a run without faults. Gives true where there were any, since
   * then what would be written has not run yet.
   */
  keepSnapshots(run: DraftRun | undefined, indexesOf: (name: string) => readonly number[]): boolean {
    const written = run?.snapshots === undefined ? undefined : parseSnapFile(run.snapshots, this.snapshots.path);
    const names = (run?.tests ?? [])
      .map(({ name }) => name)
      .filter((name) => indexesOf(name).some((index) => this.converted.has(index)));
    const isConverted = (entry: SnapEntry): boolean =>
      names.some(
        (name) => entry.name === name || entry.name.startsWith(`${name}: `) || entry.name.startsWith(`${name} > `),
      );
    if (this.blanks.length > 0) {
      this.fillBlanks(written?.entries.filter(isConverted) ?? []);
      return true;
    }
    if (!written || this.hasRecorded) return false;
    const had = new Set(this.snapshots.file?.entries.map(keyOfEntry));
    const kept = new Map(this.kept?.entries.map((entry) => [keyOfEntry(entry), entry]));
    const { lineEnd } = this.kept ?? written;
    // In the runner's order, and with the entries that stay as they were written.
    const entries = written.entries.flatMap((entry) => {
      const isWanted = isConverted(entry) || had.has(keyOfEntry(entry));
      return kept.get(keyOfEntry(entry)) ?? (isWanted ? { ...entry, text: entry.text.replace(/\r?\n/g, lineEnd) } : []);
    });
    if (entries.length <= kept.size) return false;
    this.kept = { ...(this.kept ?? written), entries };
    return (this.hasRecorded = true);
  }

  private fillBlanks(entries: readonly SnapEntry[]): void {
    const { output, tests } = this.conversion;
    const inserts = fillings(output, this.blanks, entries);
    const filled = (text: string): string => {
      const start = output.indexOf(text);
      const inside = start < 0 ? [] : inserts.filter(({ at }) => at > start && at < start + text.length);
      return inside.reduceRight(
        (rest, { at, code }) => rest.slice(0, at - start) + code + rest.slice(at - start),
        text,
      );
    };
    const filledTests = tests.map((test) => ({ ...test, after: filled(test.after) }));
    this.conversion = { ...this.conversion, output: filled(output), tests: filledTests };
    this.blanks = [];
  }

  snapshotChanges(): Change[] {
    const { path, original, file } = this.snapshots;
    const { split } = this.conversion;
    const changes: Change[] = [];
    const movedText = this.moved && printSnapFile(this.moved);
    if (split && movedText)
      changes.push({ path: snapPathOf(split.path), text: movedText, encoding: original?.encoding });
    const text = this.kept && printSnapFile(this.kept);
    if (text !== (file && printSnapFile(file))) changes.push({ path, original, text });
    return changes;
  }
}
