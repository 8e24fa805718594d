import tapLine = require('./tap-line.cjs');

interface Spec {
  readonly fullName: string;
  readonly status: string;
  readonly failedExpectations: readonly { readonly message: string }[];
}

/** A reporter for Jasmine. */
export = class {
  specDone({ fullName, status, failedExpectations: [failure] }: Spec): void {
    process.stdout.write(
      tapLine(fullName, status === 'passed' || status === 'failed' ? status : 'skipped', failure?.message),
    );
  }
};
