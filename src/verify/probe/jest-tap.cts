import tapLine = require('./tap-line.cjs');

interface FileResult {
  readonly failureMessage?: string | null;
  readonly testResults: readonly { fullName: string; status: string; failureMessages: readonly string[] }[];
}

/** A reporter for a Jest that is too old for the probe. */
export = class {
  onTestResult(_: unknown, { testResults, failureMessage }: FileResult): void {
    if (testResults.length === 0) process.stdout.write(`\n${failureMessage ?? ''}\n`);
    for (const { fullName, status, failureMessages } of testResults) {
      const [message] = failureMessages;
      process.stdout.write(tapLine(fullName, status === 'passed' || status === 'failed' ? status : 'skipped', message));
    }
  }
};
