import fs from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { groupBy } from '../../collections/groups.js';
import { readIfPossible, sizeOf } from '../../project/disk.js';
import { glob } from '../../project/glob.js';
import type { Progress } from '../../progress.js';
import { startupError } from '../runner/error-text.js';
import type { Experiment, Runs } from '../runner/experiment.js';
import type { FileRun, TestRun } from '../runner/file-run.js';
import type { Journal } from '../runner/journal.js';
import type { Supervisor } from '../runner/supervisor.js';
import type { TapCommand } from './command.js';
import { Mirror } from './mirror.js';
import { testsInJunit, testsInTap } from './results.js';
import { isTagged, untagged, withTaggedTitles } from './titles.js';

/** How long a command may print nothing, in seconds. A bundler is silent for long. */
const patience = 300;

type Result = ReturnType<typeof untagged>;

const keyOf = ({ file, name }: Result): string => `${file} ${name}`;

/**
 * A run that ended early says nothing of the tests that it did not get to. So the first test of each gap has failed,
 * unless the test before it did, and the others count as before: the run is repeated once that fault is mended.
 */
function withGapsFilled(before: readonly Result[], now: readonly Result[], error: string): Result[] {
  const byKey = groupBy(now, keyOf);
  let isExplained = false;
  const known = before.map((test): Result => {
    const found = byKey.get(keyOf(test))?.shift();
    if (!found && (isExplained || test.status !== 'passed')) return test;
    const result: Result = found ?? { ...test, status: 'failed', error };
    isExplained =
      test.status === 'passed' && (result.status === 'failed' || Number(result.assertions) < Number(test.assertions));
    return result;
  });
  return [...known, ...[...byKey.values()].flat()];
}

/** Runs a package's whole suite by its own command, in a copy of the repository. */
export class Suite {
  private readonly mirror: Mirror;
  private readonly output: string;
  private baseline: readonly Result[] | undefined;
  private starts = 0;

  constructor(
    private readonly command: TapCommand,
    private readonly paths: readonly string[],
    private readonly means: { journal: Journal; supervisor: Supervisor; report?: (progress: Progress) => void },
  ) {
    this.mirror = new Mirror(means.journal.home, means.journal.scratch);
    this.output = join(means.journal.scratch, 'output.txt');
  }

  /** The results of the first run are the baseline. Those of tests in no chosen file stand under the package's folder. */
  async run(experiments: readonly Experiment[]): Promise<Runs> {
    // Single tests cannot be run again, so such an experiment shows nothing.
    if (experiments.some(({ replay }) => replay)) return new Map();
    const texts = experiments.flatMap(({ path, drafts, support }) => [
      ...support.filter((file) => !fs.existsSync(file.path)),
      ...drafts.map((draft) => ({ ...draft, text: withTaggedTitles(draft, this.paths.indexOf(path)) })),
    ]);
    this.mirror.show(new Map(texts.map(({ path, text }) => [path, text])));
    const started = Date.now();
    const ended = await this.start();
    const printed = this.mirror.asAtHome(readIfPossible(this.output) ?? '');
    const results = this.resultsIn(printed, started).map(untagged);
    const error = `The test command ${ended}: ${startupError(printed, this.command.cwd)}`;
    const before = this.baseline;
    this.baseline ??= results;
    if (results.length > 0) return this.byFile(before ? withGapsFilled(before, results, error) : results);
    // What does not load is most likely a file that the error names.
    const culprit = before && this.paths.find((path) => printed.includes(relative(this.command.cwd, path)));
    return this.byFile(before ?? []).set(culprit ?? this.command.cwd, { tests: [], error });
  }

  private byFile(results: readonly Result[]): Map<string, FileRun> {
    const groups = groupBy(results, ({ file = -1 }) => this.paths[file] ?? this.command.cwd);
    return new Map([...groups].map(([path, tests]) => [path, { tests }]));
  }

  private resultsIn(printed: string, started: number): TestRun[] {
    const tap = testsInTap(printed, (comment) => this.command.runner === 'tape' || isTagged(comment));
    if (tap.length > 0) return tap;
    const reports = glob(['**/*.xml'], this.mirror.folder);
    const fresh = reports.filter((path) => fs.statSync(path).mtimeMs >= started).sort();
    return [printed, ...fresh.map((path) => this.mirror.asAtHome(readIfPossible(path) ?? ''))].flatMap(testsInJunit);
  }

  /** Resolves to how the command ended, as the rest of a sentence about it. */
  private async start(): Promise<string> {
    const { journal, supervisor, report } = this.means;
    const { words, cwd, env, configFile } = this.command;
    const phase = this.starts++ === 0 ? 'Running the old tests' : `Checking (run ${this.starts - 1})`;
    const own = {
      ENZYME_TO_RTL_CONFIG: configFile && this.mirror.pathOf(configFile),
      BABEL_CACHE_PATH: join(journal.scratch, 'babel-cache.json'),
    };
    const running = supervisor.run({
      words,
      cwd: this.mirror.pathOf(cwd),
      env: { ...env, ...own },
      output: this.output,
    });
    const limit = Number(process.env.ENZYME_TO_RTL_HANG_SECONDS) || patience;
    report?.({ phase, done: 0, total: this.paths.length });
    for (let [size, heard] = [0, performance.now()]; performance.now() - heard < limit * 1000;) {
      const how = await Promise.race([running, sleep(200)]);
      if (how !== undefined) return `ended with ${how}`;
      if (sizeOf(this.output) !== size) [size, heard] = [sizeOf(this.output), performance.now()];
    }
    supervisor.stopRunner();
    await running;
    return `printed nothing for ${limit} seconds`;
  }
}
