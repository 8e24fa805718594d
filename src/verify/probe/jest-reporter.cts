import type { TestResult } from '../runner/events.js';
import guard = require('./guard.cjs');
import log = require('./log.cjs');

interface FileResult {
  readonly testExecError?: { readonly message?: string; readonly stack?: string | null };
  readonly failureMessage?: string | null;
  readonly testResults: readonly { fullName: string; status: string; failureMessages: readonly string[] }[];
}

export = class JestReporter {
  onRunStart(): void {
    log.emit({ is: 'begin' });
  }

  onTestStart({ path }: { path: string }): void {
    log.emit({ is: 'file-start', file: path });
  }

  onTestResult({ path }: { path: string }, { testExecError, failureMessage, testResults }: FileResult): void {
    guard.leave();
    if (testExecError) {
      const { message = '', stack } = testExecError;
      log.emit({
        is: 'file-error',
        file: path,
        error: stack?.includes(message) ? stack : `${message || failureMessage}\n${stack ?? ''}`,
      });
    }
    const tests = testResults.map(({ fullName, status, failureMessages }): TestResult => ({
      name: fullName,
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      error: failureMessages[0],
    }));
    log.emit({ is: 'file-end', file: path, tests });
  }

  onRunComplete(): void {
    guard.leave();
    log.emit({ is: 'end' });
  }
};
