import { addTo } from '../collections/groups.js';
import { readIfPresent } from '../io/read.js';
import type { Change } from '../io/write.js';
import type { FileConversion } from '../model/conversion.js';
import { parseSnapFile, printSnapFile, renumbered, selector, snapPathOf } from './snap-file.js';
import type { SnapEntry, SnapFile } from './snap-file.js';

type SnapshotFacts = Pick<FileConversion, 'staleSnapshots' | 'split'>;

/** Tests of one name share a counter, so those that stay together close the gaps that the others leave. */
function without(entries: readonly SnapEntry[], gone: readonly SnapEntry[]): SnapEntry[] {
  const counters = new Map<string, number[]>();
  for (const { name, counter } of gone) addTo(counters, name, counter);
  return entries.map((entry) => {
    const earlier = counters.get(entry.name)?.filter((counter) => counter < entry.counter) ?? [];
    return renumbered(entry, entry.counter - earlier.length);
  });
}

/** The entries that stay valid for the converted file, and those that go with its split file. */
export function divideSnapshots(file: SnapFile, conversion: SnapshotFacts): { kept: SnapFile; moved: SnapFile } {
  const isStale = selector(conversion.staleSnapshots);
  const moves = selector(conversion.split?.snapshots ?? []);
  const moved = file.entries.filter(moves);
  const staying = file.entries.filter((entry) => !moves(entry));
  const valid = staying.filter((entry) => !isStale(entry));
  return { kept: { ...file, entries: without(valid, moved) }, moved: { ...file, entries: without(moved, staying) } };
}

/**
 * The changes to snapshot files that go with a conversion: stale entries are removed, an emptied file is deleted, and
 * the entries of leftovers follow them to the split file. Writes nothing. Throws a `SourceError` for a damaged file.
 */
export function planSnapshotChanges(testPath: string, conversion: SnapshotFacts): Change[] {
  if (conversion.staleSnapshots.length === 0 && !conversion.split?.snapshots.length) return [];
  const path = snapPathOf(testPath);
  const original = readIfPresent(path);
  if (!original) return [];
  const file = parseSnapFile(original.text, path);
  const { kept, moved } = divideSnapshots(file, conversion);
  const changes: Change[] = [];
  if (conversion.split && moved.entries.length > 0) {
    changes.push({ path: snapPathOf(conversion.split.path), text: printSnapFile(moved), encoding: original.encoding });
  }
  if (kept.entries.length < file.entries.length) changes.push({ path, original, text: printSnapFile(kept) });
  return changes;
}
