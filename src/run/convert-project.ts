import { dirname } from 'node:path';
import { groupBy } from '../collections/groups.js';
import { portablePath } from '../io/paths.js';
import { toolchainNotices } from '../project/dom.js';
import { buildReport, type Report, type Results } from '../report.js';
import { counted } from '../reporters/wording.js';
import { Writer } from './apply.js';
import { beginRun, type Run } from './begin.js';
import { editsOf, type FileEdit } from './changes.js';
import { discover } from './files/discover.js';
import { withReactDom } from './react-dom-only.js';
import { createLinters, eslintNotices } from './eslint/eslint.js';
import { fileReportsOf } from './file-reports.js';
import { helperNotices } from './helper-format.js';
import { fileOptionsOf, type ProjectOptions } from './options.js';
import { visitAll } from './pool.js';
import { createPrettierConfigs } from './prettier/config.js';
import { stepsOf } from './steps.js';
import { removeUnusedHelperCopies } from './unused-helper-copies.js';
import { withUnfollowed, type Converted, type Failed } from './visit.js';

export interface ProjectResult {
  readonly report: Report;
  readonly edits: readonly FileEdit[];
}

interface Conversions extends Pick<Results, 'verification' | 'notices'> {
  readonly files: readonly (Converted | Failed)[];
}

async function convertAll(
  paths: readonly string[],
  { cwd, options, project }: Run<ProjectOptions>,
  writer: Writer,
): Promise<Conversions> {
  if (!options.verify) {
    return {
      files: await visitAll(paths, project, fileOptionsOf(options), options),
      verification: 'none',
      notices: [],
    };
  }
  const { convertVerified } = await import('./verified.js');
  const checked = (file: Converted): Converted => withUnfollowed(file, project.environmentOf(file.path));
  const verified = await convertVerified(paths, cwd, options, project, (file) => writer.writeEarly(checked(file)));
  return { ...verified, files: verified.files.map((one) => ('conversion' in one ? checked(one) : one)) };
}

async function prettierNotices(files: readonly Converted[], { cwd, project }: Run<ProjectOptions>): Promise<string[]> {
  const changed = files.filter(({ original, conversion }) => conversion.output !== original.text);
  const notices = await Promise.all(
    changed.map(({ path }) => project.perRun(createPrettierConfigs).noticeFor(path, cwd)),
  );
  return notices.filter((notice) => notice !== undefined);
}

/**
 * Converts files and writes them. A file that cannot be converted is left untouched and listed in the report's
 * `failures`. Throws a `UsageError`, before any change, where the run cannot start.
 */
export async function convertProject(given: ProjectOptions = {}): Promise<ProjectResult> {
  const run = beginRun(given);
  try {
    return await convertIn(run);
  } finally {
    for (const linter of run.project.perRun(createLinters).values()) linter.close();
  }
}

async function convertIn(run: Run<ProjectOptions>): Promise<ProjectResult> {
  const { cwd, config, options, project } = run;
  const { paths, notices: elsewhere } = withReactDom(await discover({ ...options, cwd }, config), project);
  const writeTasks =
    options.verify && options.tasks ? (await import('./tasks.js')).planTasks(options.tasks, cwd) : undefined;
  const writer = new Writer(cwd, options);
  const { files, verification, notices } = await convertAll(paths, run, writer);
  const { converted, changes, failed } = writer.writeRest(files.filter((file) => 'conversion' in file));
  const packages = [...groupBy(converted, ({ path }) => project.environmentIn(dirname(path)))];
  const edits = editsOf([...changes, ...(await removeUnusedHelperCopies(paths, changes, run))], cwd);
  const lint: string[] = [];
  // In a dry run the new code would import files that are not there.
  for (const [environment, own] of options.dryRun ? [] : packages) {
    const texts = own.map(({ path, original, conversion }) => ({
      path,
      text: original.text,
      output: conversion.output,
    }));
    lint.push(...(await eslintNotices(texts, environment, cwd)));
  }
  const helperFiles = [project.environmentOf(cwd), ...packages.map(([environment]) => environment)].map(
    ({ helperFile }) => helperFile,
  );
  const report = buildReport({
    dryRun: options.dryRun ?? false,
    verification,
    shard: options.shard,
    files: converted.flatMap((file) => fileReportsOf(file, cwd, !options.dryRun)),
    changed: edits.map((edit) => edit.path),
    failures: [...files.filter((file) => 'failure' in file), ...failed].map(({ path, failure }) => {
      return { path: portablePath(cwd, path), ...failure };
    }),
    notices: [
      ...notices,
      ...(writeTasks
        ? [`${options.tasks} has ${counted(writeTasks(converted), 'task')}. Its SKILL.md says how to finish them.`]
        : []),
      ...elsewhere,
      ...lint,
      ...helperNotices(helperFiles, cwd),
      ...packages.flatMap(([environment]) => [...environment.notices, ...toolchainNotices(environment)]),
      ...(options.prettier === false ? [] : await prettierNotices(converted, run)),
    ],
    steps: packages.flatMap(([environment, files]) => stepsOf(environment, files, cwd)),
  });
  return { report, edits };
}
