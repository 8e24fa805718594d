import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { declaredRange } from '../project/manifest.js';
import { UsageError } from '../failure.js';
import { builtPath } from './built-path.js';
import type { RunnerCommand } from './command.js';
import { startupError } from './error-text.js';
import type { ProbeSettings, RunEvent } from './events.js';
import { fileRunsOf, type FileRun } from './file-run.js';
import type { Guard } from './guard.js';
import { readEnd, readLines } from './log-file.js';

/** How long a runner may show no progress, in seconds: at first, and at least in later runs. */
const patience = { first: 180, least: 45 };
/** How long it may linger after its last result, in seconds. */
const lingering = 10;
/** The most characters of file names on one command line. */
const longestLine = process.platform === 'win32' ? 6000 : 100_000;

/** One run of some files. */
export interface RunRequest {
  /** The copies to run, by their originals' paths. */
  readonly copies: ProbeSettings['copies'];
  readonly overrides: ReadonlyMap<string, string>;
  /** The user's own tests run, and show what is usual: how long they pause, and which hosts they connect to. */
  readonly isBaseline: boolean;
  readonly isReplay: boolean;
  /** Says how many files have ended and how many tests have started. */
  onProgress(files: number, tests: number): void;
}

interface Start {
  readonly files: readonly string[];
  readonly settings: ProbeSettings;
  /** A promise that is rejected with no handler does not end the process. */
  readonly isLenient: boolean;
}

interface Outcome {
  readonly events: readonly RunEvent[];
  /** How the runner ended, as the rest of a sentence about it. */
  readonly ended: string;
  readonly hung: boolean;
  /** The end of what it printed. */
  readonly output: string;
}

const isComplete = ({ events }: Outcome): boolean => events.some(({ is }) => is === 'end');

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
  private isBaseline = true;
  /** Undefined while no test has passed in a baseline. */
  private hosts: string[] | undefined;
  private hasOverrides = false;
  private longestSilence = 0;
  private hasStrayRejections = false;
  /** Of a shared process: files that hung it before any conversion, and whether it has to be given the files. */
  private readonly hanging: string[] = [];
  private findsNoFiles = false;

  constructor(
    readonly command: RunnerCommand,
    private readonly guard: Guard,
    scratch: string,
  ) {
    this.folder = join(fs.mkdtempSync(join(scratch, 'package-')), 'node_modules');
    const probe = builtPath('probe');
    fs.mkdirSync(this.folder);
    for (const name of fs.readdirSync(probe).filter((file) => /\.[cm]js$/.test(file))) {
      // A Jest config may send every file that does not end in `.js` through a transformer for assets.
      const ending = command.adapter.probe?.startsWith('jest') ? '.js' : '';
      fs.copyFileSync(join(probe, name), join(this.folder, name + ending));
    }
    this.chai = chaiOf(command.cwd);
  }

  /**
   * Gives the results by the path that ran. A file that the runner does not take has none.
   * Throws a `UsageError` where the runner does not start.
   */
  async run({ copies, overrides, isBaseline, isReplay, onProgress }: RunRequest): Promise<Map<string, FileRun>> {
    this.isBaseline = isBaseline;
    this.override(overrides);
    const hosts = new Set(this.hosts);
    const { sharesProcess } = this.command.adapter;
    const runs = new Map<string, FileRun>();
    let pending = Object.values(copies).flat();
    while (pending.length > 0) {
      const batch = sharesProcess ? pending : fitting(pending);
      const given = sharesProcess ? (this.findsNoFiles ? Object.keys(copies) : []) : batch;
      const omitted = [...this.hanging, ...runs.keys()];
      const settings = {
        chai: this.chai,
        domLibrary: domLibraryOf(this.command.cwd),
        copies,
        omitted,
        isReplay,
        hosts: isBaseline ? undefined : this.hosts,
      };
      const launch = { files: given, settings, isLenient: this.hasStrayRejections || isReplay };
      const outcome = await this.launch(launch, (files, tests) => onProgress(runs.size + files, tests));
      const begin = outcome.events.find((event) => event.is === 'begin');
      if (!begin && sharesProcess && !this.findsNoFiles && outcome.output.includes('No test files found')) {
        this.findsNoFiles = true;
        continue;
      }
      if (!begin) this.refuse(outcome);
      for (const event of outcome.events) if (event.is === 'connect') hosts.add(event.host);
      const found = this.fileRunsIn(outcome, batch);
      if (!sharesProcess && !outcome.hung && !launch.isLenient) await this.retryCrashed(found, settings);
      for (const [file, run] of found) runs.set(file, run);
      const taken = new Set(isComplete(outcome) ? [...(begin.files ?? []), ...batch] : []);
      pending = (isReplay ? pending : (begin.files ?? pending)).filter((file) => !runs.has(file) && !taken.has(file));
    }
    if (!isBaseline) return runs;
    for (const [file, run] of sharesProcess && !isReplay ? runs : []) if (run.interrupted) this.hanging.push(file);
    if ([...runs.values()].some(({ tests }) => tests.some(({ status }) => status === 'passed')))
      this.hosts = [...hosts];
    return runs;
  }

  private override(overrides: ReadonlyMap<string, string>): void {
    const standIns = [...overrides].map(([path, text]) => {
      const standIn = join(this.folder, `override-${createHash('sha1').update(text).digest('hex')}.txt`);
      if (!fs.existsSync(standIn)) fs.writeFileSync(standIn, text);
      return [path, standIn];
    });
    fs.writeFileSync(join(this.folder, 'overrides.json'), JSON.stringify(Object.fromEntries(standIns)));
    this.hasOverrides = standIns.length > 0;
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
  private async retryCrashed(found: Map<string, FileRun>, settings: ProbeSettings): Promise<void> {
    const files = [...found].flatMap(([file, { interrupted }]) => (interrupted ? file : []));
    if (files.length === 0) return;
    const outcome = await this.launch({ files, settings, isLenient: true }, () => undefined);
    for (const [file, run] of this.fileRunsIn(outcome, [])) {
      if (run.interrupted) continue;
      this.hasStrayRejections ||= this.isBaseline;
      found.set(file, { ...run, error: run.error ?? (this.isBaseline ? undefined : found.get(file)?.error) });
    }
  }

  private refuse({ ended, output }: Outcome): never {
    const { adapter, cwd } = this.command;
    const cause = startupError(output, cwd) || `it ${ended}`;
    throw new UsageError(
      `${adapter.title} did not start: ${cause.replace(/\.$/, '')}. Put that right, or pass --test-command.`,
    );
  }

  private async launch({ files, settings, isLenient }: Start, onProgress: RunRequest['onProgress']): Promise<Outcome> {
    const { adapter, words, cwd } = this.command;
    const env = { ...this.command.env };
    const addOption = (option: string): void => void (env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} ${option}`);
    const preload = (name: string): void => addOption(`--require ${JSON.stringify(join(this.folder, name))}`);
    if (isLenient) addOption('--unhandled-rejections=warn');
    if (adapter.preload) preload(adapter.preload);
    if (this.hasOverrides) {
      preload('overrides.cjs');
      // This cache keeps one text for each file, so the broken components would push the real ones out.
      env.BABEL_CACHE_PATH = join(dirname(this.folder), 'babel-cache.json');
    }
    // No one reads the markup in an error of Testing Library's, which takes long to print.
    env.DEBUG_PRINT_LIMIT = this.isBaseline || !settings.isReplay ? env.DEBUG_PRINT_LIMIT : '0';
    const log = join(this.folder, 'events.jsonl');
    const output = join(dirname(this.folder), 'output.txt');
    fs.writeFileSync(join(this.folder, 'settings.json'), JSON.stringify(settings));
    fs.writeFileSync(log, '');

    const usual = this.isBaseline ? patience.first : patience.least + 3 * this.longestSilence;
    const events: RunEvent[] = [];
    const limitNow = (): number =>
      Number(process.env.ENZYME_TO_RTL_HANG_SECONDS) || (events.length > 0 ? usual : patience.first);
    let [offset, heard, hung, filesEnded, testsStarted] = [0, performance.now(), false, 0, 0];
    const listen = (): void => {
      const silence = (performance.now() - heard) / 1000;
      const news = readLines<RunEvent>(log, offset);
      if (news.end > offset) {
        [offset, heard] = [news.end, performance.now()];
        for (const event of news.lines) events.push(event);
        filesEnded += news.lines.filter(({ is }) => is === 'file-end').length;
        testsStarted += news.lines.filter(({ is }) => is === 'test-start').length;
        if (this.isBaseline) this.longestSilence = Math.max(this.longestSilence, silence);
      } else if (silence > (events.at(-1)?.is === 'end' ? lingering : limitNow())) {
        hung = true;
        this.guard.stopRunner();
      }
      onProgress(filesEnded, testsStarted);
    };
    const timer = setInterval(listen, 250);
    try {
      const how = await this.guard.run({
        words: [...words, ...adapter.flags(this.folder), ...files],
        cwd,
        env,
        output,
      });
      const ended = hung ? `showed no progress for ${Math.round(limitNow())} seconds` : `ended with ${how}`;
      for (const event of readLines<RunEvent>(log, offset).lines) events.push(event);
      return { events, ended, hung, output: readEnd(output) };
    } finally {
      clearInterval(timer);
    }
  }
}
