import { resolve } from 'node:path';
import { compareText, portablePath } from '../io/paths.js';
import { clearEnvironments } from '../project/read-environment.js';
import { buildReport, type FileReport, type Report } from '../report.js';
import { applyConversions } from './apply.js';
import { discover } from './discover.js';
import { fileOptionsOf, overridesOf, type ProjectOptions } from './options.js';
import { visitAll } from './pool.js';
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

function fileReportOf({ path, conversion }: Converted, cwd: string): FileReport {
  return {
    path: portablePath(cwd, path),
    tests: conversion.tests.map(({ name, line, outcome, findings, before, after }) => {
      return { name, line, outcome, findings, before, after };
    }),
    findings: conversion.findings,
  };
}

/**
 * Converts files and writes them. A file that cannot be converted is left untouched and listed in the report's
 * `failures`. Throws a `UsageError`, before any change, where the run cannot start.
 */
export async function convertProject(options: ProjectOptions = {}): Promise<ProjectResult> {
  const cwd = resolve(options.cwd ?? '.');
  const overrides = overridesOf(options);
  clearEnvironments();
  const paths = await discover({ ...options, cwd });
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
    files: converted
      .map((file) => fileReportOf(file, cwd))
      .filter((file) => file.tests.length + file.findings.length > 0),
    changed: edits.map((edit) => edit.path),
    failures: [...visited.filter((result) => 'failure' in result), ...failed].map(({ path, failure }) => {
      return { path: portablePath(cwd, path), ...failure };
    }),
    notices: packages.flatMap(([environment]) => environment.notices),
    steps: packages.flatMap(([environment, files]) => stepsOf(environment, files, cwd)),
  });
  return { report, edits };
}
