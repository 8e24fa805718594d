import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPathOf } from '../io/paths.js';
import { writeOutput } from '../io/write.js';
import type { SupportFile } from '../model.js';
import { readIfPossible } from '../project/disk.js';
import { snapPathOf } from '../snapshots/snap-file.js';
import type { Launcher } from './launcher.js';
import type { FileRun } from './file-run.js';
import { withProbe } from './instrument.js';
import { copyMark, type Journal } from './journal.js';

/** A text to run as if it were at `path`. */
export interface Draft {
  readonly path: string;
  readonly text: string;
  readonly snapshots: string | undefined;
}

/** What runs in the place of one of the user's test files. */
export interface Submission {
  readonly path: string;
  readonly drafts: readonly Draft[];
  readonly support: readonly SupportFile[];
}

export interface DraftRun extends FileRun {
  /** The text of the snapshot file after the run. */
  readonly snapshots?: string;
}

/** By the path of the draft, or of the project's own file where the runner ran that as well, in running order. */
export type Runs = ReadonlyMap<string, DraftRun>;

/** A sibling, so that relative imports and mocks resolve alike, with a name that the project's patterns match. */
export function copyPathOf(path: string): string {
  const name = basename(path);
  const prefix = /^(test|spec)[-_]/.exec(name)?.[0] ?? '';
  return join(realPathOf(dirname(path)), prefix + copyMark + name.slice(prefix.length));
}

/** Runs drafts as copies beside the user's files, which stay as they are. The copies last for one run. */
export class Stage {
  /** Where the snapshots of a copy are, in a project that has them in a place of its own choosing. */
  private readonly snapPaths = new Map<string, string>();

  constructor(
    private readonly launcher: Launcher,
    private readonly journal: Journal,
  ) {}

  /** Where the runner keeps a test file's snapshots, as far as the runs so far have shown. */
  snapPathOf(path: string): string {
    return this.snapPaths.get(copyPathOf(path))?.replace(copyMark, '') ?? snapPathOf(path);
  }

  async run(submissions: readonly Submission[], onFilesDone: (count: number) => void): Promise<Runs> {
    try {
      for (const submission of submissions) this.put(submission);
      const copies = submissions.map(({ path, drafts }): [string, string[]] => [
        realPathOf(path),
        drafts.map((draft) => copyPathOf(draft.path)),
      ]);
      const runs = await this.launcher.run(Object.fromEntries(copies), onFilesDone);
      const paths = new Map(submissions.flatMap(({ drafts }) => drafts.map(({ path }) => [copyPathOf(path), path])));
      return new Map(
        Array.from(runs, ([ran, run]): [string, DraftRun] => {
          const path = paths.get(ran);
          return path === undefined ? [ran, run] : [path, { ...run, snapshots: this.takeSnapshots(ran, run) }];
        }),
      );
    } finally {
      this.journal.clear();
    }
  }

  private snapPathOfCopy(copy: string): string {
    return this.snapPaths.get(copy) ?? snapPathOf(copy);
  }

  private takeSnapshots(copy: string, { snapPath }: FileRun): string | undefined {
    const isElsewhere = snapPath !== undefined && join(snapPath) !== this.snapPathOfCopy(copy);
    if (isElsewhere && basename(snapPath).includes(copyMark)) {
      this.snapPaths.set(copy, join(snapPath));
      this.journal.announce(snapPath);
    }
    return readIfPossible(this.snapPathOfCopy(copy));
  }

  private put({ drafts, support }: Submission): void {
    const { probe } = this.launcher.command.adapter;
    for (const { path, text } of support.filter((file) => !fs.existsSync(file.path))) {
      this.journal.announce(realPathOf(path), text);
      writeOutput(path, text);
    }
    for (const draft of drafts) {
      const copy = copyPathOf(draft.path);
      const snapPath = this.snapPathOfCopy(copy);
      this.journal.announce(copy);
      this.journal.announce(snapPath);
      writeAnew(copy, withProbe(draft, probe && join(this.launcher.folder, probe)));
      if (draft.snapshots !== undefined) writeAnew(snapPath, draft.snapshots);
    }
  }
}

/** Never writes through a link that has the name. */
function writeAnew(path: string, text: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.rmSync(path, { force: true });
  fs.writeFileSync(path, text, { flag: 'wx' });
}
