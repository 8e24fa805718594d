import { resolve } from 'node:path';
import { compareText, portablePath } from '../io/paths.js';
import { clearEnvironments } from '../project/read-environment.js';
import { buildReport, type Report } from '../report.js';
import { applyConversions } from './apply.js';
import { loadConfig, withConfig } from './config.js';
import { discover } from './discover.js';
import { fileReportsOf } from './file-reports.js';
import { fileOptionsOf, overridesOf, type ProjectOptions } from './options.js';
import { visitAll } from './pool.js';
import { clearPrettierConfigs, prettierNotice } from './prettier/config.js';
import { byPackage, stepsOf } from './steps.js';
import type { Converted } from './visit.js';

/** A file that was written or deleted, or in a dry run would be. */
export interface FileEdit {
  readonly path: string;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  /** Undefined for a deleted file. */
  readonly after: string | undefined;
}

export interface ProjectResult {
  readonly report: Report;
  readonly edits: readonly FileEdit[];
}

async function prettierNotices(files: readonly Converted[], cwd: string): Promise<string[]> {
  const changed = files.filter(({ original, conversion }) => conversion.output !== original.text);
  const notices = await Promise.all(changed.map(({ path }) => prettierNotice(path, cwd)));
  return notices.filter((notice) => notice !== undefined);
}

/**
 * Converts files and writes them. A file that cannot be converted is left untouched and listed in the report's
 * `failures`. Throws a `UsageError`, before any change, where the run cannot start.
 */
export async function convertProject(given: ProjectOptions = {}): Promise<ProjectResult> {
  const cwd = resolve(given.cwd ?? '.');
  const config = loadConfig({ cwd, config: given.config });
  const options = withConfig(given, config);
  const overrides = overridesOf(options);
  clearEnvironments();
  clearPrettierConfigs();
  const paths = await discover({ ...options, cwd }, config);
  const visited = await visitAll(paths, { file: fileOptionsOf(options), overrides }, options);
  const conversions = visited.filter((result) => 'conversion' in result);
  const { converted, changes, failed } = applyConversions(conversions, cwd, options);
  const packages = [...byPackage(converted, overrides)];
  const edits = changes
    .map(({ path, original, text }) => ({ path: portablePath(cwd, path), before: original?.text, after: text }))
    .sort((a, b) => compareText(a.path, b.path));
  const report = buildReport({
    dryRun: options.dryRun ?? false,
    verification: 'none',
    shard: options.shard,
    files: converted.flatMap((file) => fileReportsOf(file, cwd, !options.dryRun)),
    changed: edits.map((edit) => edit.path),
    failures: [...visited.filter((result) => 'failure' in result), ...failed].map(({ path, failure }) => {
      return { path: portablePath(cwd, path), ...failure };
    }),
    notices: [
      ...packages.flatMap(([environment]) => environment.notices),
      ...(options.prettier === false ? [] : await prettierNotices(converted, cwd)),
    ],
    steps: packages.flatMap(([environment, files]) => stepsOf(environment, files, cwd)),
  });
  return { report, edits };
}
