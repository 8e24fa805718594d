import { join } from 'node:path';
import type { Runner } from '../../project/environment.js';

/** What differs between the runners. */
export interface Adapter {
  readonly title: string;
  /**
   * Flags of the project's command that would keep a run from ending, write files, or hide results. They are spelled in
   * camel case, and take no value, one value or a list.
   */
  readonly dropped: { readonly plain: RegExp; readonly valued: RegExp; readonly listed?: RegExp };
  /** The command's own paths would run beside the chosen files, so they are dropped too. */
  readonly addsFilters?: boolean;
  /** The flags for one run, given the folder of the probe. */
  flags(probe: string): string[];
  /** The module that a copy imports to be watched. Without one, the flags load the probe. */
  readonly probe?: string;
  /** The module of the probe that keeps the runner's processes from one run to the next. */
  readonly resident?: string;
  /** All files run in one process, so each run is of the whole suite. */
  readonly sharesProcess: boolean;
}

const jest: Adapter = {
  title: 'Jest',
  dropped: {
    plain:
      /^(-[ubof]|--(no-)?(watch(All)?|coverage|collectCoverage|ci|json|updateSnapshot|bail|onlyChanged|onlyFailures|lastCommit|findRelatedTests|silent|passWithNoTests|forceExit|runTestsByPath|notify|randomize|detectOpenHandles|colors?))$/,
    valued: /^--(outputFile|changedSince|shard|testResultsProcessor)$/,
    listed: /^--reporters$/,
  },
  flags: (probe) => [
    `--reporters=${join(probe, 'jest-reporter.cjs')}`,
    ...['--watchAll=false', '--coverage=false', '--ci=false', '--bail=0', '--silent', '--forceExit'],
    ...['--passWithNoTests', '--runTestsByPath'],
  ],
  probe: 'jest-probe.cjs',
  resident: 'resident.cjs',
  sharesProcess: false,
};

const vitest: Adapter = {
  title: 'Vitest',
  dropped: {
    plain: /^(run|watch|dev|-[uw]|--(no-)?(run|watch|coverage(\..*)?|update|ui|open|changed|silent|passWithNoTests))$/,
    valued: /^--(reporter|outputFile(\..*)?|shard|bail)$/,
  },
  addsFilters: true,
  flags: (probe) => [
    `--reporter=${join(probe, 'vitest-reporter.mjs')}`,
    ...['--coverage.enabled=false', '--bail=0', '--silent=true', '--passWithNoTests', '--run'],
  ],
  probe: 'vitest-probe.cjs',
  sharesProcess: false,
};

const mocha: Adapter = {
  title: 'Mocha',
  dropped: {
    plain: /^(-[wbp]|--(no-)?(watch|bail|parallel|exit))$/,
    valued: /^(-[ROj]|--(reporter|reporterOptions?|jobs))$/,
  },
  flags: (probe) => [
    `--require=${join(probe, 'mocha-loader.cjs')}`,
    `--reporter=${join(probe, 'mocha-reporter.cjs')}`,
    ...['--no-watch', '--no-bail', '--no-parallel', '--exit'],
  ],
  sharesProcess: true,
};

export const adapters: Partial<Record<Runner, Adapter>> = { jest, vitest, mocha };
