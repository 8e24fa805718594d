import { resolve } from 'node:path';
import { Project } from '../project/project.js';
import { clearLeftovers } from '../verify/runner/journal.js';
import { loadConfig, withConfig, type Config } from './config.js';
import { overridesOf, type Selection, type SharedOptions } from './options.js';

export interface Run<Options> {
  readonly cwd: string;
  readonly config: Config | undefined;
  /** Those that were given, and the config's for the rest. */
  readonly options: Options & SharedOptions;
  readonly project: Project;
}

/** What every command starts with: it reads the config, and removes what a killed run left. */
export function beginRun<Options extends SharedOptions & Selection>(given: Options): Run<Options> {
  const cwd = resolve(given.cwd ?? '.');
  const config = loadConfig({ cwd, config: given.config });
  const options = withConfig(given, config);
  clearLeftovers(cwd);
  return { cwd, config, options, project: new Project(overridesOf(options)) };
}
