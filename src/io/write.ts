import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { SourceError } from '../syntax/source-error.js';
import { encode, utf8, type Decoded, type Encoding } from './encoding.js';
import { isInside, realPathOf } from './paths.js';
import { isAlive } from './processes.js';
import { isUnchanged } from './read.js';

/** A file to create, replace or delete. */
export interface Change {
  readonly path: string;
  /** What was read from the file. Absent for a new file, which never replaces one that exists. */
  readonly original?: Decoded;
  /** The new text; undefined deletes the file. */
  readonly text: string | undefined;
  /** For a new file, which is otherwise UTF-8. */
  readonly encoding?: Encoding;
}

interface Staged {
  readonly change: Change;
  readonly target: string;
  readonly draft: string | undefined;
}

const draftName = /^\.enzyme-to-rtl-(\d+)-[\da-f]+\.tmp$/;

/** Removes the drafts that a killed run left in a folder. */
function sweep(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const pid = draftName.exec(name)?.[1];
    if (pid && !isAlive(Number(pid))) fs.rmSync(join(folder, name), { force: true });
  }
}

/** Writes the bytes beside the target, with its mode and owner, ready to be renamed over it. */
function writeDraft(target: string, bytes: Buffer, swept: Set<string>): string {
  const folder = dirname(target);
  fs.mkdirSync(folder, { recursive: true });
  if (!swept.has(folder)) sweep(folder);
  swept.add(folder);
  const draft = join(folder, `.enzyme-to-rtl-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  const descriptor = fs.openSync(draft, 'wx');
  try {
    fs.writeFileSync(descriptor, bytes);
    if (stats && process.getuid?.() === 0) fs.fchownSync(descriptor, stats.uid, stats.gid);
    if (stats) fs.fchmodSync(descriptor, stats.mode);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
  return draft;
}

function bytesOf(change: Change, text: string): Buffer {
  return encode(text, change.original?.encoding ?? change.encoding ?? utf8);
}

/** The system decides, not the mode alone: root, as in many containers, may write a file that has no write bit. */
function mayWrite(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where a change will land. Throws a `SourceError` where it must not be made. Writes nothing. */
export function checkChange(change: Change, root: string): string {
  const name = basename(change.path);
  const target = realPathOf(change.path);
  if (!isInside(realPathOf(root), target)) throw new SourceError(`${name} leads outside the project, to ${target}`);
  const stats = fs.lstatSync(target, { throwIfNoEntry: false });
  if (!change.original) {
    // Another shard may have written the same file a moment ago.
    const same = stats?.isFile() && fs.readFileSync(target).equals(bytesOf(change, change.text ?? ''));
    if (stats && !same) throw new SourceError(`${name} is in the way: it exists already`);
  } else if (!stats || !isUnchanged(target, change.original)) {
    throw new SourceError(`${name} changed after it was read`);
  } else if (!mayWrite(target)) {
    throw new SourceError(`${name} is read-only`);
  }
  return target;
}

/**
 * Makes changes that belong together, in their order, inside `root`. All are checked and written out before the first
 * takes effect, so a refusal or a full disk changes nothing; each then takes effect atomically. `swept` holds the
 * folders that need no further look for the drafts of a killed run.
 */
export function writeChanges(changes: readonly Change[], root: string, swept = new Set<string>()): void {
  const staged: Staged[] = [];
  try {
    for (const change of changes) {
      const target = checkChange(change, root);
      const draft = change.text === undefined ? undefined : writeDraft(target, bytesOf(change, change.text), swept);
      staged.push({ change, target, draft });
    }
    // Writing the drafts took time, in which an editor may have saved.
    for (const { change } of staged) checkChange(change, root);
    for (const { target, draft } of staged) {
      if (draft) fs.renameSync(draft, target);
      else fs.rmSync(target, { force: true });
    }
  } catch (error) {
    for (const { draft } of staged) if (draft) fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Atomically writes a file that is ours to replace, such as a report. A symlink at that path is replaced, not followed. */
export function writeOutput(path: string, text: string, encoding: Encoding = utf8): void {
  const draft = writeDraft(path, encode(text, encoding), new Set());
  try {
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
