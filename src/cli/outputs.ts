import { dirname, resolve } from 'node:path';
import { foldersUp, portablePath, repositoryOf } from '../io/paths.js';
import { readStart } from '../io/read.js';
import { writeOutput } from '../io/write.js';
import { isFile, isFolder, sizeOf } from '../project/disk.js';
import { hasLeftovers, type Report } from '../report.js';
import { formatOf, isReport, renderReport, type ReportFormat } from '../reporters/index.js';
import { describeFailure, UsageError } from '../failure.js';
import { printProblems, printSummary } from './summary.js';
import { terminalOn, type Terminal } from './terminal.js';

export interface OutputFlags {
  /** File names, and `-` for standard output. */
  readonly report?: readonly string[] | false;
  readonly annotations?: boolean;
  readonly strict?: boolean;
}

/** Where a run's results go. */
export interface Outputs {
  readonly files: readonly { readonly name: string; readonly format: ReportFormat }[];
  readonly jsonToStdout: boolean;
  /** For the diff, the annotations and the summary: standard error where the JSON has standard output. */
  readonly terminal: Terminal;
}

/** Throws a `UsageError` for a report that could not be written, so that it is known before any change. */
export function planOutputs(names: readonly string[]): Outputs {
  const files = [...new Set(names)]
    .filter((name) => name !== '-')
    .map((name) => {
      const format = formatOf(name);
      if (!format) throw new UsageError(`--report ${name}: the name must end in .md, .json, .sarif or .html, or be -.`);
      if (isFolder(name)) throw new UsageError(`--report ${name}: it is a folder.`);
      if (foldersUp(dirname(resolve(name))).some(isFile))
        throw new UsageError(`--report ${name}: its folder is a file.`);
      if (sizeOf(name) > 0 && !isReport(readStart(name))) {
        throw new UsageError(
          `--report ${name}: it exists and is no report of this tool. Choose another name, or delete it.`,
        );
      }
      return { name, format };
    });
  const jsonToStdout = names.includes('-');
  return { files, jsonToStdout, terminal: terminalOn(jsonToStdout ? process.stderr : process.stdout) };
}

/** The way from the top of the repository to the current folder. */
export function repositoryBase(): string {
  return portablePath(repositoryOf(process.cwd()) ?? process.cwd(), process.cwd());
}

/** Writes the reports and the annotations, and gives the names of the files that could be written. */
export function writeReports(
  render: (format: ReportFormat, base: string) => string,
  { files, jsonToStdout, terminal }: Outputs,
  flags: OutputFlags,
): string[] {
  const base = repositoryBase();
  const written = files.filter(({ name, format }) => {
    try {
      writeOutput(resolve(name), render(format, base));
      return true;
    } catch (error) {
      printProblems([{ path: name, ...describeFailure(error) }]);
      return false;
    }
  });
  if (jsonToStdout) process.stdout.write(render('json', ''));
  if (flags.annotations) terminal.write(render('annotations', base));
  return written.map(({ name }) => name);
}

/** Writes the reports and the summary, and gives the exit status. */
export function deliver(report: Report, outputs: Outputs, flags: OutputFlags): number {
  const { files, terminal } = outputs;
  printProblems(report.failures, report.notices);
  const written = writeReports((format, base) => renderReport(report, format, base), outputs, flags);
  printSummary(report, written, terminal);
  const isTooLax = flags.strict === true && hasLeftovers(report);
  if (isTooLax) terminal.write(`${terminal.paint.red('--strict: code is left on Enzyme.')}\n`);
  return isTooLax || report.failures.length > 0 || written.length < files.length ? 1 : 0;
}
