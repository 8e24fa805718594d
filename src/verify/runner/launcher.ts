import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { addTo } from '../../collections/groups.js';
import { ownFile } from '../../io/own-files.js';
import { declaredRange } from '../../project/manifest.js';
import { UsageError } from '../../failure.js';
import type { RunnerCommand } from './command.js';
import { startupError } from './error-text.js';
import type { Elsewhere, ProbeSettings } from './events.js';
import { fileRunsOf, type FileRun } from './file-run.js';
import type { Supervisor } from './supervisor.js';
import { isComplete, RunnerProcess, type Outcome, type Start } from './runner-process.js';

/** The most characters of file names on one command line. */
const longestLine = process.platform === 'win32' ? 6000 : 100_000;

/** One run of some files. */
export interface RunRequest {
  /** The copies to run, by their originals' paths. */
  readonly copies: ProbeSettings['copies'];
  readonly overrides: ReadonlyMap<string, Buffer>;
  /** The user's own tests run, and show what is usual: how long they pause, and which effects they have. */
  readonly isBaseline: boolean;
  readonly isReplay: boolean;
  readonly elsewhere?: Elsewhere;
  readonly waitsForTimers?: boolean;
  readonly snapshotFolders: readonly string[];
  onProgress: Start['onProgress'];
}

function chaiOf(root: string): string | undefined {
  try {
    return declaredRange(root, 'chai') && createRequire(join(root, 'package.json')).resolve('chai');
  } catch {
    return undefined;
  }
}

/** The copy of the DOM library that the project's React library loads. */
function domLibraryOf(root: string): string | undefined {
  try {
    return createRequire(createRequire(join(root, 'package.json')).resolve('@testing-library/react')).resolve(
      '@testing-library/dom',
    );
  } catch {
    return undefined;
  }
}

function fitting(files: readonly string[]): string[] {
  let length = 0;
  return files.filter((file, at) => (length += file.length + 1) <= longestLine || at === 0);
}

/** Runs files with one package's runner and the probe. A file in which it hangs or dies does not stop the others. */
export class Launcher {
  /** Inside a `node_modules`, so that the runners load the probe without transforming it. */
  readonly folder: string;
  private readonly chai: string | undefined;
  private readonly runner: RunnerProcess;
  /** What each file did in its baseline, by the path of the user's file. */
  private readonly effects = new Map<string, string[]>();
  private hasStrayRejections = false;
  /** Of a shared process: files that hung it before any conversion, and whether it has to be given the files. */
  private readonly hanging: string[] = [];
  private findsNoFiles = false;

  constructor(
    readonly command: RunnerCommand,
    supervisor: Supervisor,
    scratch: string,
  ) {
    this.folder = join(fs.mkdtempSync(join(scratch, 'package-')), 'node_modules');
    const probe = ownFile('dist/verify/probe');
    fs.mkdirSync(this.folder);
    for (const name of fs
      .readdirSync(probe, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.[cm]js$/.test(file))) {
      // A Jest config may send every file that does not end in `.js` through a transformer for assets.
      const ending = command.adapter.probe?.startsWith('jest') ? '.js' : '';
      fs.cpSync(join(probe, name), join(this.folder, name + ending));
    }
    this.chai = chaiOf(command.cwd);
    this.runner = new RunnerProcess(command, supervisor, this.folder);
  }

  close(): Promise<void> {
    return this.runner.close();
  }

  /**
   * Gives the results by the path that ran. A file that the runner does not take has none.
   * Throws a `UsageError` where the runner does not start.
   */
  async run({ overrides, onProgress, ...request }: RunRequest): Promise<Map<string, FileRun>> {
    const { copies, isBaseline, isReplay } = request;
    const standIns = this.standInsFor(overrides);
    const originals = new Map(Object.entries(copies).flatMap(([path, own]) => own.map((copy) => [copy, path])));
    const ran = [...this.effects.keys(), ...originals.keys()];
    const allowed = Object.fromEntries(ran.map((file) => [file, this.effects.get(originals.get(file) ?? file) ?? []]));
    const { sharesProcess } = this.command.adapter;
    const runs = new Map<string, FileRun>();
    let pending = Object.values(copies).flat();
    let earlierTests = 0;
    while (pending.length > 0) {
      const batch = sharesProcess ? pending : fitting(pending);
      const given = sharesProcess ? (this.findsNoFiles ? Object.keys(copies) : []) : batch;
      const omitted = [...this.hanging, ...runs.keys()];
      const settings = {
        chai: this.chai,
        domLibrary: domLibraryOf(this.command.cwd),
        ...request,
        omitted,
        sharesProcess,
        filters: this.command.filters,
        allowed,
      };
      const start: Start = {
        files: given,
        settings,
        standIns,
        isLenient: this.hasStrayRejections || isReplay,
        onProgress: (files, tests, slow) => onProgress(runs.size + files, earlierTests + tests, slow),
      };
      const outcome = await this.runner.run(start);
      const begin = outcome.events.find((event) => event.is === 'begin');
      if (!begin && sharesProcess && !this.findsNoFiles && outcome.output.includes('No test files found')) {
        this.findsNoFiles = true;
        continue;
      }
      if (!begin) this.refuse(outcome);
      this.noteEffects(outcome, originals);
      const found = this.fileRunsIn(outcome, batch);
      if (!sharesProcess && !outcome.hung && !start.isLenient) await this.retryCrashed(found, start, originals);
      for (const [file, run] of found) runs.set(file, run);
      earlierTests += outcome.events.filter((event) => event.is === 'test-start').length;
      const taken = new Set(isComplete(outcome) ? [...(begin.files ?? []), ...batch] : []);
      pending = (isReplay ? pending : (begin.files ?? pending)).filter((file) => !runs.has(file) && !taken.has(file));
    }
    if (!isBaseline) return runs;
    for (const [file, run] of sharesProcess && !isReplay ? runs : []) if (run.interrupted) this.hanging.push(file);
    return runs;
  }

  private noteEffects({ events }: Outcome, originals: ReadonlyMap<string, string>): void {
    for (const event of events)
      if (event.is === 'effect') addTo(this.effects, originals.get(event.file) ?? event.file, event.effect);
  }

  private standInsFor(overrides: RunRequest['overrides']): Start['standIns'] {
    const standIns = [...overrides].map(([path, bytes]) => {
      const standIn = join(this.folder, `override-${createHash('sha1').update(bytes).digest('hex')}.txt`);
      if (!fs.existsSync(standIn)) fs.writeFileSync(standIn, bytes);
      return [path, standIn] as const;
    });
    return Object.fromEntries(standIns);
  }

  private fileRunsIn(outcome: Outcome, batch: readonly string[]): Map<string, FileRun> {
    const { events, ended, output, hung } = outcome;
    const { adapter, cwd } = this.command;
    if (isComplete(outcome)) return fileRunsOf(events, undefined, adapter.sharesProcess);
    const said = !hung && /^\w*Error\b/m.test(output) ? `: ${startupError(output, cwd)}` : '';
    const error = `The test runner ${ended}${said}`;
    const found = fileRunsOf(events, error, adapter.sharesProcess);
    return found.size > 0 ? found : new Map(batch.map((file) => [file, { tests: [], error, interrupted: true }]));
  }

  /**
   * A promise that is rejected once its tests are over ends Jest's own process, but may go unseen in a worker, and Jest
   * chooses between them by the number of files. So a file that ended the runner is run again with that forgiven. Where
   * the tests did so on Enzyme too, it is forgiven from then on; otherwise it is an error of the file.
   */
  private async retryCrashed(
    found: Map<string, FileRun>,
    start: Start,
    originals: ReadonlyMap<string, string>,
  ): Promise<void> {
    const { isBaseline } = start.settings;
    const files = [...found].flatMap(([file, { interrupted }]) => (interrupted ? file : []));
    if (files.length === 0) return;
    const outcome = await this.runner.run({ ...start, files, isLenient: true, onProgress: () => undefined });
    this.noteEffects(outcome, originals);
    for (const [file, run] of this.fileRunsIn(outcome, [])) {
      if (run.interrupted) continue;
      this.hasStrayRejections ||= isBaseline;
      found.set(file, { ...run, error: run.error ?? (isBaseline ? undefined : found.get(file)?.error) });
    }
  }

  private refuse({ ended, output }: Outcome): never {
    const { adapter, cwd } = this.command;
    const cause = startupError(output, cwd) || `it ${ended}`;
    throw new UsageError(
      `${adapter.title} did not start: ${cause.replace(/\.$/, '')}. Put that right, or pass --test-command.`,
    );
  }
}
