import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { declaredRange } from '../../project/manifest.js';
import type { RunnerCommand } from './command.js';
import type { ProbeSettings, RunEvent, RunnerOrder } from './events.js';
import type { Supervisor } from './supervisor.js';
import { readEnd, readLines } from './log-file.js';

/** How long a runner may show no progress, in seconds: at first, and at least in later runs. */
const patience = { first: 180, least: 45 };
/** How long it may linger after its last result, in seconds. */
const lingering = 10;
/** After so many seconds, progress names a file. */
const slowAfter = 20;

export interface Start {
  readonly files: readonly string[];
  readonly settings: ProbeSettings;
  /** The file that holds the text to read in place of each of these. */
  readonly standIns: Readonly<Record<string, string>>;
  /** A promise that is rejected with no handler does not end the process. */
  readonly isLenient: boolean;
  /** Says how many files have ended and how many tests have started, and names a file that has run for long. */
  onProgress(files: number, tests: number, slowFile?: string): void;
}

export interface Outcome {
  readonly events: readonly RunEvent[];
  /** How the runner ended, as the rest of a sentence about it. */
  readonly ended: string;
  readonly hung: boolean;
  /** The end of what it printed. */
  readonly output: string;
}

export const isComplete = ({ events }: Outcome): boolean => events.some(({ is }) => is === 'end');

const hasStandIns = ({ standIns }: Start): boolean => Object.keys(standIns).length > 0;

/** One runner at a time, with the probe of a folder. One that can wait for more files is kept for the next run. */
export class RunnerProcess {
  private idle: { readonly ended: Promise<string>; readonly hadStandIns: boolean } | undefined;
  private turn = 0;
  private longestSilence = 0;
  private readonly output: string;

  constructor(
    private readonly command: RunnerCommand,
    private readonly supervisor: Supervisor,
    private readonly folder: string,
  ) {
    this.output = join(dirname(folder), 'output.txt');
  }

  async run(start: Start): Promise<Outcome> {
    // ts-jest would go on checking types against the texts that stood in.
    if (this.idle?.hadStandIns && !hasStandIns(start) && declaredRange(this.command.cwd, 'ts-jest')) await this.close();
    const isUsed = this.idle !== undefined;
    const outcome = await this.serve(start);
    // What an earlier run left behind may have ended it.
    return isUsed && !isComplete(outcome) && !outcome.hung ? this.serve(start) : outcome;
  }

  /** Lets a runner that is waiting end by itself. */
  async close(): Promise<void> {
    const { idle } = this;
    if (!idle) return;
    this.idle = undefined;
    this.order({ files: [], isLenient: true });
    const timer = setTimeout(() => this.supervisor.stopRunner(), lingering * 1000);
    await idle.ended.finally(() => clearTimeout(timer));
  }

  private write(name: string, value: unknown): void {
    // A runner that is waiting must not read half of it.
    fs.writeFileSync(join(this.folder, 'next.json'), JSON.stringify(value));
    fs.renameSync(join(this.folder, 'next.json'), join(this.folder, name));
  }

  private order({ files, isLenient }: Omit<RunnerOrder, 'turn'>): void {
    this.write('order.json', { turn: ++this.turn, files, isLenient } satisfies RunnerOrder);
  }

  private spawn(start: Start): Promise<string> {
    const { adapter, words, cwd } = this.command;
    const env = { ...this.command.env };
    const addOption = (option: string): void => void (env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} ${option}`);
    const preload = (name: string): void => addOption(`--require ${JSON.stringify(join(this.folder, name))}`);
    if (adapter.resident) preload(adapter.resident);
    else {
      preload('effects.cjs');
      // A thread cannot change its time zone.
      if (start.settings.elsewhere) env.TZ = start.settings.elsewhere.zone;
      if (start.isLenient) addOption('--unhandled-rejections=warn');
      if (hasStandIns(start)) {
        preload('overrides.cjs');
        // This cache keeps one text for each file, so the broken components would push the real ones out.
        env.BABEL_CACHE_PATH = join(dirname(this.folder), 'babel-cache.json');
      }
    }
    const { output } = this;
    return this.supervisor.run({ words: [...words, ...adapter.flags(this.folder), ...start.files], cwd, env, output });
  }

  private async serve(start: Start): Promise<Outcome> {
    const { isBaseline } = start.settings;
    const log = join(this.folder, 'events.jsonl');
    fs.writeFileSync(log, '');
    this.write('settings.json', start.settings);
    this.write('overrides.json', start.standIns);
    this.order(start);
    const ended = this.idle?.ended ?? this.spawn(start);
    this.idle = undefined;
    const gone: { how?: string; error?: unknown } = {};
    ended.then(
      (how) => (gone.how = how),
      (error: unknown) => (gone.error = error),
    );

    const usual = isBaseline ? patience.first : patience.least + 3 * this.longestSilence;
    const events: RunEvent[] = [];
    const limitNow = (): number =>
      Number(process.env.ENZYME_TO_RTL_HANG_SECONDS) || (events.length > 0 ? usual : patience.first);
    const counts = new Map<RunEvent['is'], number>();
    const runningSince = new Map<string, number>();
    let [offset, heard, hung] = [0, performance.now(), false];
    while (gone.how === undefined && !counts.has('idle')) {
      await sleep(50);
      if (gone.error) throw gone.error;
      const silence = (performance.now() - heard) / 1000;
      const news = readLines<RunEvent>(log, offset);
      if (news.end > offset) {
        [offset, heard] = [news.end, performance.now()];
        for (const event of news.lines) {
          counts.set(event.is, (counts.get(event.is) ?? 0) + 1);
          events.push(event);
          if (event.is === 'file-end') runningSince.delete(event.file);
          else if (event.is === 'test-start' && !runningSince.has(event.file)) runningSince.set(event.file, heard);
        }
        if (isBaseline) this.longestSilence = Math.max(this.longestSilence, silence);
      } else if (silence > (counts.has('end') ? lingering : limitNow())) {
        hung = true;
        this.supervisor.stopRunner();
      }
      const [slow] = [...runningSince].find(([, since]) => performance.now() - since > slowAfter * 1000) ?? [];
      start.onProgress(counts.get('file-end') ?? 0, counts.get('test-start') ?? 0, slow);
    }
    if (gone.how === undefined) this.idle = { ended, hadStandIns: hasStandIns(start) };
    if (counts.has('worn') || !counts.has('end')) await this.close();
    const how = hung ? `showed no progress for ${Math.round(limitNow())} seconds` : `ended with ${gone.how}`;
    return { events, ended: how, hung, output: readEnd(this.output) };
  }
}
