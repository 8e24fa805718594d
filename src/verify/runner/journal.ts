import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { foldersUp, isInside, realPathOf } from '../../io/paths.js';
import { isAlive } from '../../io/processes.js';
import { UsageError } from '../../failure.js';

export const journalName = '.enzyme-to-rtl-journal';
/** Part of the name of every copy of a test file. */
export const copyMark = 'enzyme-to-rtl-copy.';

const journalVersion = 1;
export const scratchPrefix = 'enzyme-to-rtl-verify-';

interface Header {
  readonly version: number;
  readonly pid: number;
  readonly scratch: string;
}

/** Paths are relative to the journal. A file without the mark in its name is ours only while it has this hash. */
type Entry = { readonly file: string; readonly hash?: string } | { readonly folder: string };

const hashOf = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

function read(path: string): [Partial<Header>?, ...Entry[]] {
  const text = fs.statSync(path, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(path, 'utf8') : '';
  return text.split('\n').flatMap((line): object[] => {
    try {
      return [Object(JSON.parse(line)) as object];
    } catch {
      // The line that a kill cut short. What it was to announce was never made.
      return [];
    }
  }) as [Partial<Header>?, ...Entry[]];
}

function remove(entry: Entry, home: string): void {
  try {
    const path = resolve(home, 'file' in entry ? entry.file : entry.folder);
    if (!isInside(realPathOf(home), realPathOf(dirname(path)))) return;
    if ('folder' in entry) fs.rmdirSync(path);
    else if (basename(path).includes(copyMark) || hashOf(fs.readFileSync(path)) === entry.hash) fs.unlinkSync(path);
  } catch {
    // It is gone already, or it is a folder that has other files by now.
  }
}

/** Removes a journal and all that it lists, unless it is by now another process's than `owner`'s. */
export function undoJournal(path: string, owner: number | undefined): void {
  const [header, ...entries] = read(path);
  if (header?.pid !== owner) return;
  for (const entry of entries.reverse()) remove(entry, dirname(path));
  const scratch = String(header?.scratch);
  if (basename(scratch).startsWith(scratchPrefix) && dirname(scratch) === realPathOf(tmpdir())) {
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
  fs.rmSync(path, { force: true });
}

const isRunning = (pid = 0): boolean => pid > 0 && pid !== process.pid && isAlive(pid);

// eslint-disable-next-line no-restricted-syntax -- A journal names only its process, so this is a fact of the process.
const openHere = new Set<string>();

/**
 * Removes what a killed `--verify` left in the project around a folder. Throws a `UsageError` while one is still at
 * work there, since its temporary files would be taken for the project's.
 */
export function clearLeftovers(folder: string): void {
  for (const path of foldersUp(resolve(folder)).map((above) => join(above, journalName))) {
    if (!fs.existsSync(path)) continue;
    const [header] = read(path);
    if (header && header.version !== journalVersion) {
      throw new UsageError(`${path} is from another version of enzyme-to-rtl. Delete it and the files that it lists.`);
    }
    if (openHere.has(path) || isRunning(header?.pid)) {
      throw new UsageError(`Process ${header?.pid} is running --verify here. Wait for it, or else delete ${path}.`);
    }
    undoJournal(path, header?.pid);
  }
}

/** Lists each temporary file before it is made, so that whoever comes next can remove it. */
export class Journal {
  readonly path: string;
  /** A folder outside the project, which goes with the journal. */
  readonly scratch: string;
  private entries: Entry[] = [];
  private readonly headerSize: number;

  constructor(readonly home: string) {
    clearLeftovers(home);
    this.path = join(home, journalName);
    this.scratch = fs.mkdtempSync(join(realPathOf(tmpdir()), scratchPrefix));
    const header: Header = { version: journalVersion, pid: process.pid, scratch: this.scratch };
    try {
      fs.writeFileSync(this.path, `${JSON.stringify(header)}\n`, { flag: 'wx' });
    } catch (error) {
      fs.rmdirSync(this.scratch);
      throw new UsageError(`--verify cannot keep its journal in ${home}: ${(error as Error).message}`);
    }
    this.headerSize = fs.statSync(this.path).size;
    openHere.add(this.path);
  }

  /** Announces a file that is about to be made, here or by the runner, with the folders that it needs. */
  announce(path: string, text?: string): void {
    const folders = foldersUp(dirname(path)).filter((folder) => !fs.existsSync(folder));
    const entries: Entry[] = [
      ...folders.reverse().map((folder) => ({ folder: relative(this.home, folder) })),
      { file: relative(this.home, path), hash: text === undefined ? undefined : hashOf(text) },
    ];
    fs.appendFileSync(this.path, entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    this.entries.push(...entries);
  }

  /** Removes all that has been announced. */
  clear(): void {
    for (const entry of this.entries.reverse()) remove(entry, this.home);
    this.entries = [];
    // A helper file that was announced may be written for good before the run ends.
    fs.truncateSync(this.path, this.headerSize);
  }

  close(): void {
    openHere.delete(this.path);
    undoJournal(this.path, process.pid);
  }
}
