import type { TestResult } from '../runner/events.js';
import log from './log.cjs';
import { excludeIgnored } from './vitest-ignored.mjs';

interface TaskError {
  readonly message?: string;
  readonly stack?: string;
  readonly VITEST_TEST_PATH?: string;
}

interface Task {
  readonly name: string;
  readonly filepath?: string;
  readonly projectName?: string;
  readonly tasks?: readonly Task[];
  readonly result?: { readonly state: string; readonly errors?: readonly TaskError[] };
}

interface Vitest {
  readonly config: { readonly snapshotOptions: { updateSnapshot: string } };
  readonly projects: Parameters<typeof excludeIgnored>[0];
}

const textOf = (error: TaskError | undefined): string | undefined => error?.stack ?? error?.message;

/** A suite's own error, from a `beforeAll` hook say, is the failure of the tests that it kept from running. */
function resultsOf({ name, tasks, result }: Task, above: readonly string[], suiteError?: string): TestResult[] {
  const error = textOf(result?.errors?.[0]) ?? suiteError;
  if (tasks) return tasks.flatMap((task) => resultsOf(task, [...above, name], error));
  const status =
    error !== undefined || result?.state === 'fail' ? 'failed' : result?.state === 'pass' ? 'passed' : 'skipped';
  return [{ name: [...above, name].filter(Boolean).join(' > '), status, error }];
}

export default class VitestReporter {
  private readonly reported = new Set<string>();

  async onInit(vitest: Vitest): Promise<void> {
    // No flag says "write new snapshots and replace none" on a CI machine.
    vitest.config.snapshotOptions.updateSnapshot = 'new';
    // The runs of a replay depend on their order.
    for (const { config } of [vitest, ...vitest.projects])
      Object.assign(Reflect.get(config, 'sequence') as object, { shuffle: false, concurrent: false });
    await excludeIgnored(vitest.projects);
    log.emit({ is: 'begin' });
  }

  onTestModuleQueued({ moduleId }: { moduleId: string }): void {
    log.emit({ is: 'file-start', file: moduleId });
  }

  onTestModuleEnd({ task }: { task: Task }): void {
    this.report(task);
  }

  onTestRunEnd(modules: readonly { task: Task }[], errors: readonly TaskError[]): void {
    this.onFinished(
      modules.map(({ task }) => task),
      errors,
    );
  }

  /** Before version 3 this is the only event with results. */
  onFinished(files: readonly Task[] = [], errors: readonly TaskError[] = []): void {
    for (const file of files) this.report(file);
    for (const error of errors) {
      const file = error.VITEST_TEST_PATH;
      if (file) log.emit({ is: 'file-error', file, error: textOf(error) ?? 'An unhandled error' });
    }
    log.emit({ is: 'end' });
  }

  private report({ filepath: file, projectName, tasks = [], result }: Task): void {
    if (file === undefined || this.reported.has(`${projectName}:${file}`)) return;
    this.reported.add(`${projectName}:${file}`);
    const error = textOf(result?.errors?.[0]);
    if (error !== undefined) log.emit({ is: 'file-error', file, error });
    log.emit({ is: 'file-end', file, tests: tasks.flatMap((task) => resultsOf(task, [])) });
  }
}
