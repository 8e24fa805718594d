import { defaultOptions, type ConvertOptions, type EventStyle, type QueryStyle } from '../model/conversion.js';
import type { Progress } from '../progress.js';
import type { EnvironmentOverrides, Runner } from '../project/environment.js';
import type { Shard } from '../report.js';

export const queryStyles: readonly QueryStyle[] = ['role', 'text', 'selector'];
export const eventStyles: readonly EventStyle[] = ['user-event', 'fire-event'];
export const runners: readonly Runner[] = ['jest', 'vitest', 'mocha', 'jasmine', 'karma', 'tape', 'ava'];

/** The options that a team shares, which a config file can hold. */
export interface SharedOptions extends Partial<ConvertOptions>, EnvironmentOverrides {
  /** Globs of files and folders to pass over. */
  readonly ignore?: readonly string[];
  /** Fit changed lines to the project's Prettier config, where it has one. On by default. */
  readonly prettier?: boolean;
  /** Under `verify`, apply the fixes of the project's ESLint to changed lines. On by default. */
  readonly eslint?: boolean;
  /** The command that `verify` runs tests with, in place of the detected one. */
  readonly testCommand?: string;
}

/** Which files to visit. */
export interface Selection {
  /** Where relative paths start, in the options and in the results. By default the process's folder. */
  readonly cwd?: string;
  /** Files, folders and globs. By default `.`. */
  readonly paths?: readonly string[];
  readonly ignore?: readonly string[];
  readonly shard?: Shard;
  /** The config file, or `false` for none. By default the nearest one at or above `cwd`. */
  readonly config?: string | false;
}

export type { Progress };

export interface ProjectOptions extends SharedOptions, Selection {
  /** Change no file. */
  readonly dryRun?: boolean;
  /** Change files that have uncommitted work or are outside git, too. */
  readonly force?: boolean;
  /** Run the tests before and after, and keep only what holds. */
  readonly verify?: boolean;
  /** With `verify`: move a test down until it catches every breakage of its components that it caught before. */
  readonly prove?: boolean;
  /** With `verify`: an empty folder, which gets a task for each test that is left or on the helper file. */
  readonly tasks?: string;
  /** How many threads convert. By default it follows the number of files and of cores. */
  readonly jobs?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** All that shapes one file's new text. */
export interface FileOptions extends ConvertOptions {
  readonly prettier?: boolean;
  readonly eslint?: boolean;
}

export function fileOptionsOf(options: SharedOptions): FileOptions {
  return {
    queryStyle: options.queryStyle ?? defaultOptions.queryStyle,
    events: options.events,
    preferPlain: options.preferPlain,
    idiomaticOnly: options.idiomaticOnly ?? defaultOptions.idiomaticOnly,
    split: options.split ?? defaultOptions.split,
    prettier: options.prettier ?? true,
    eslint: options.eslint ?? true,
  };
}

export function overridesOf(options: EnvironmentOverrides): EnvironmentOverrides {
  const { runner, testIdAttribute, helperFile, renderHelper, globals, aliases, setupFiles } = options;
  return { runner, testIdAttribute, helperFile, renderHelper, globals, aliases, setupFiles };
}
