import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { UsageError } from '../../failure.js';
import { encode, utf8 } from '../../io/encoding.js';
import { foldersUp, isInside, realPathOf } from '../../io/paths.js';
import { readIfPresent } from '../../io/read.js';

const linked = new Set(['node_modules', '.git']);

/**
 * A copy of the repository in a temporary folder. Any command finds a converted file there under its own name, whether
 * it reads files itself, builds them first or bundles them for a browser.
 */
export class Mirror {
  readonly folder: string;
  private texts: ReadonlyMap<string, string> = new Map();

  constructor(
    private readonly home: string,
    scratch: string,
  ) {
    this.folder = join(scratch, basename(home));
    const filter = (from: string, to: string): boolean => {
      if (linked.has(basename(from))) fs.symlinkSync(from, to, 'junction');
      const entry = fs.lstatSync(from);
      return !linked.has(basename(from)) && (entry.isFile() || entry.isDirectory() || entry.isSymbolicLink());
    };
    fs.cpSync(home, this.folder, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true, filter });
  }

  pathOf(path: string): string {
    return join(this.folder, relative(this.home, realPathOf(path)));
  }

  /** A text with the user's paths in place of the copy's. */
  asAtHome(text: string): string {
    return text.replaceAll(this.folder, this.home);
  }

  /** Gives these files these texts, and every other file its own again. */
  show(texts: ReadonlyMap<string, string>): void {
    for (const path of new Set([...this.texts.keys(), ...texts.keys()])) {
      if (texts.get(path) === this.texts.get(path)) continue;
      const [copy, original] = [this.pathOf(path), readIfPresent(path)];
      const nearest = foldersUp(dirname(copy)).find((folder) => fs.existsSync(folder)) ?? '';
      if (!isInside(this.folder, realPathOf(nearest)))
        throw new UsageError(`${path} is outside the repository, so its tests cannot run in a copy of that.`);
      const text = texts.get(path) ?? original?.text;
      fs.mkdirSync(dirname(copy), { recursive: true });
      fs.rmSync(copy, { force: true });
      if (text !== undefined) fs.writeFileSync(copy, encode(text, original?.encoding ?? utf8));
    }
    this.texts = texts;
  }
}
