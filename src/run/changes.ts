import { basename, dirname } from 'node:path';
import { compareText, isInside, portablePath, repositoryOf } from '../io/paths.js';
import { readIfPresent } from '../io/read.js';
import type { Change } from '../io/write.js';
import { SourceError, type SupportFile } from '../model/conversion.js';
import { findPackageRoot } from '../project/manifest.js';
import { planSnapshotChanges } from '../snapshots/plan-changes.js';
import { isOutdated, updateAdvice } from './helper-format.js';
import type { Converted } from './visit.js';

const exportedName = /^(?:export (?:async )?(?:function|const|class) |(?:module\.)?exports\.)(\w+)/gm;

/** A support file that exists is the project's by now. It may have been edited, but has to offer what tests import. */
function supportChanges({ path, text }: SupportFile, users: readonly string[]): Change[] {
  const present = readIfPresent(path)?.text;
  if (present === undefined) return [{ path, text }];
  if (present === text) return [];
  const isEarlier = isOutdated(present);
  const has = (code: string, name: string): boolean => new RegExp(`\\b${name}\\b`).test(code);
  const missing = Array.from(text.matchAll(exportedName), ([, name = '']) => name).find(
    (name) => !has(present, name) && (!isEarlier || users.some((code) => has(code, name))),
  );
  if (missing && isEarlier)
    throw new SourceError(`${basename(path)} is from an earlier version, and has no ${missing}. ${updateAdvice}`);
  if (missing) throw new SourceError(`${basename(path)} is in the way: it exists already and has no ${missing}`);
  return [];
}

/**
 * All that one conversion writes, in an order that is safe to interrupt: what the test imports and what is moved out
 * of it exist before it changes, and old snapshots go only after it has.
 */
export function changesOf({ path, original, conversion, snapshotChanges }: Converted): Change[] {
  const { output, split, support } = conversion;
  const snapshots = snapshotChanges ?? planSnapshotChanges(path, conversion);
  return [
    ...support.flatMap((file) =>
      supportChanges(file, [output, ...support.flatMap((other) => (other === file ? [] : other.text))]),
    ),
    ...snapshots.filter((change) => !change.original),
    ...(split ? [{ path: split.path, text: split.text, encoding: original.encoding }] : []),
    ...(output === original.text ? [] : [{ path, original, text: output }]),
    ...snapshots.filter((change) => change.original),
  ];
}

/** Gives the folder that a file's changes must stay in: the repository or else the package that the run is about. */
export function boundaries(cwd: string): (path: string) => string {
  const around = (folder: string): string => repositoryOf(folder) ?? findPackageRoot(folder);
  const home = around(cwd);
  return (path) => (isInside(home, path) ? home : around(dirname(path)));
}

/** A file that was written or deleted, or in a dry run would be. */
export interface FileEdit {
  readonly path: string;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  /** Undefined for a deleted file. */
  readonly after: string | undefined;
  /** The file starts with a byte-order mark, which the texts leave out. */
  readonly bom?: true;
}

export function editsOf(changes: readonly Change[], cwd: string): FileEdit[] {
  return changes
    .map(({ path, original, text, encoding }): FileEdit => {
      const marked = (original?.encoding ?? encoding)?.bom ? ({ bom: true } as const) : {};
      return { path: portablePath(cwd, path), before: original?.text, after: text, ...marked };
    })
    .sort((a, b) => compareText(a.path, b.path));
}
