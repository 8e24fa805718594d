// A config for Karma: the project's own, with a reporter that prints TAP.
import path = require('node:path');
import tapLine = require('./tap-line.cjs');

interface Config {
  basePath: string;
  plugins: unknown[];
}

type Configure = (config: Config) => unknown;

interface Spec {
  readonly suite: readonly string[];
  readonly description: string;
  readonly skipped: boolean;
  readonly success: boolean;
  readonly log: readonly string[];
}

const reporter = {
  onSpecComplete(_: unknown, { suite, description, skipped, success, log }: Spec): void {
    process.stdout.write(
      tapLine([...suite, description].join(' '), skipped ? 'skipped' : success ? 'passed' : 'failed', log[0]),
    );
  },
  onBrowserError(_: unknown, error: string | { readonly message: string }): void {
    process.stdout.write(`\nError: ${typeof error === 'string' ? error : error.message}\n`);
  },
};

export = async (config: Config): Promise<void> => {
  const file = process.env.ENZYME_TO_RTL_CONFIG ?? path.resolve('karma.conf.js');
  const own = require(file) as Configure & { default?: Configure };
  // Karma before version 6.3 does not wait for a config, so nothing is awaited that need not be.
  const result = (own.default ?? own)(config);
  if (result instanceof Promise) await result;
  config.basePath = path.resolve(path.dirname(file), config.basePath);
  config.plugins.push({ 'reporter:enzyme-to-rtl': ['value', reporter] });
};
