// `--tasks`: one file for each test that someone has to finish, an index of them, and a guide.
import fs from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { quote } from 'shell-quote';
import { UsageError } from '../failure.js';
import { ownFile } from '../io/own-files.js';
import { portablePath } from '../io/paths.js';
import { readText } from '../io/read.js';
import { writeOutput } from '../io/write.js';
import type { TestConversion } from '../model/conversion.js';
import { isFile, isFolder } from '../project/disk.js';
import { Base } from '../prove/base.js';
import { code, fenced, prose } from '../reporters/markdown.js';
import type { Handover } from '../verify/handover.js';
import type { Converted } from './visit.js';
import { groupBy } from '../collections/groups.js';

/** The version of `index.json`, which `schemas/tasks.schema.json` describes. */
const tasksVersion = 1;

const guide = ownFile('templates/SKILL.md');

interface Task {
  readonly file: string;
  readonly test: string;
  readonly state: 'left' | 'helper-file';
  /** The words of each command that has to exit 0. */
  readonly accept: readonly (readonly string[])[];
}

/** One list for each component, with one item for each of its lines. */
function breakagesInWords(breakages: Handover['breakages'], cwd: string): string[] {
  const unproved = 'Keep what it means to check. The command can only show that it passes, and then exits 3.';
  if (!breakages) return [`That is not known, since it cannot run twice in one process. ${unproved}`];
  if (breakages.length === 0) return [`It catches none of the breakages that are tried. ${unproved}`];
  return [...groupBy(breakages, ({ path }) => path)].flatMap(([path, sites]) => [
    `In ${code(portablePath(cwd, path))}, when:`,
    [
      ...groupBy(
        sites.toSorted((one, other) => one.line - other.line),
        ({ line }) => line,
      ),
    ]
      .map(([line, own]) => `- line ${line}: ${own.map(({ change }) => prose(change)).join('; ')}`)
      .join('\n'),
  ]);
}

function taskText(
  { file, test, state, accept }: Task,
  conversion: TestConversion,
  handover: Handover,
  cwd: string,
): string {
  const { surroundings, page, rejections, breakages } = handover;
  const section = (title: string, ...parts: string[]): string[] => (parts.length > 0 ? [`## ${title}`, ...parts] : []);
  const reasons = [...conversion.findings, ...(conversion.helperUse ? [conversion.helperUse] : [])].map(
    (reason) =>
      `- ${code(reason.code)}: ${prose(reason.why)}${'instead' in reason ? ` ${prose(String(reason.instead))}` : ''}`,
  );
  return `${[
    `# Rewrite ${code(test)}`,
    `It is in ${code(file)}, and ${state === 'left' ? 'still uses Enzyme' : 'needs the helper file'}. Rewrite it in plain Testing Library, as [the guide](SKILL.md) says.`,
    ...section('Why it is not plain', reasons.join('\n')),
    ...section('The Enzyme test', fenced(conversion.before)),
    ...section('What it used', ...(surroundings.length > 0 ? [fenced(surroundings.join('\n'))] : [])),
    ...section('As it stands now', ...(state === 'left' ? [] : [fenced(conversion.after)])),
    ...section('What it renders', ...(page === undefined ? [] : [fenced(page)])),
    ...section(
      'Forms that did not hold',
      ...rejections.flatMap(({ form, error }) => [fenced(form), fenced(error, 'text')]),
    ),
    ...section('It has to fail', ...breakagesInWords(breakages, cwd)),
    ...section('Accepted by', fenced(accept.map((words) => quote([...words])).join('\n'), 'sh')),
  ].join('\n\n')}\n`;
}

/** Throws a `UsageError` where tasks could not be written, so that it is known before any test runs. */
export function planTasks(name: string, cwd: string): (files: readonly Converted[]) => number {
  const folder = resolve(cwd, name);
  if (isFile(folder) || (isFolder(folder) && fs.readdirSync(folder).length > 0))
    throw new UsageError(`--tasks ${name}: it is not an empty folder. Choose another, or delete it.`);
  const base = new Base(cwd, 'HEAD').commit;
  return (files) => {
    const all = files.flatMap(({ path, conversion, handovers = [] }) =>
      handovers.flatMap((handover) => {
        const test = conversion.tests.find(({ index }) => index === handover.index);
        const holder = test?.outcome === 'left' ? (conversion.split?.path ?? path) : path;
        return test ? { test, handover, file: portablePath(cwd, holder), old: portablePath(cwd, path) } : [];
      }),
    );
    const tasks = all.map(({ test, handover, file, old }, at) => {
      const state = test.outcome === 'left' ? 'left' : 'helper-file';
      const accept = handover.names.map((one) => ['enzyme-to-rtl', 'prove', '--base', base, '--test', one, '--', old]);
      const task: Task = { file, test: test.name, state, accept };
      const page = `${String(at + 1).padStart(4, '0')}-${basename(file)
        .replace(/\..*/, '')
        .replace(/[^\w-]/g, '-')}.md`;
      writeOutput(join(folder, page), taskText(task, test, handover, cwd));
      return { task: page, ...task };
    });
    writeOutput(join(folder, 'SKILL.md'), readText(guide));
    writeOutput(
      join(folder, 'index.json'),
      `${JSON.stringify({ version: tasksVersion, kind: 'tasks', base, tasks }, null, 2)}\n`,
    );
    return tasks.length;
  };
}
