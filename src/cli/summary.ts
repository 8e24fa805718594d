import type { FileFailure, Report } from '../report.js';
import { assurance, counted, headline, number, stepLabel } from '../reporters/wording.js';
import { printable, terminalOn, type Terminal } from './terminal.js';

const mostPatterns = 5;

/** Failures and notices go to standard error, whatever the rest does. */
export function printProblems(failures: readonly FileFailure[], notices: readonly string[] = []): void {
  const { paint, write } = terminalOn(process.stderr);
  for (const notice of notices) write(`${paint.yellow('note:')} ${printable(notice)}\n`);
  for (const { path, cause } of failures) write(`${paint.red('error:')} ${printable(`${path}: ${cause}`)}\n`);
}

function nextSteps(report: Report, { paint }: Terminal): string[] {
  const { dryRun, changed, steps, verification, totals, failures } = report;
  const commands = steps.map((step) => `${printable(stepLabel(step))}: ${paint.cyan(step.command)}`);
  if (dryRun && changed.length > 0) return ['Run again without --dry-run.', ...commands];
  if (changed.length > 0) {
    return [...commands, verification === 'none' ? 'Run your tests, and review the diff.' : 'Review the diff.'];
  }
  if (totals.filesDone < totals.files) return ['Rewrite what is left by hand; a report says how for each place.'];
  return failures.length > 0 ? ['Fix or --ignore the files named above, and run again.'] : [];
}

export function printSummary(report: Report, written: readonly string[], terminal: Terminal): void {
  const { paint, write } = terminal;
  const { patterns, changed, failures, dryRun } = report;
  const shown = patterns.slice(0, mostPatterns);
  const width = Math.max(0, ...shown.map(({ tests, places }) => number(tests || places).length));
  const steps = nextSteps(report, terminal);
  const changes = dryRun
    ? `Dry run: ${counted(changed.length, 'file')} would change.`
    : `Changed ${counted(changed.length, 'file')}.`;
  const lines = [
    paint.bold(headline(report)),
    ...shown.map(
      ({ id, title, tests, places }) =>
        `  ${paint.yellow(number(tests || places).padStart(width))}  ${title} ${paint.dim(`(${id})`)}`,
    ),
    ...(patterns.length > shown.length ? [`  and ${counted(patterns.length - shown.length, 'more pattern')}`] : []),
    ...(failures.length > 0
      ? [paint.red(`${counted(failures.length, 'file')} could not be converted and stayed untouched.`)]
      : []),
    [changes, assurance(report)].join(' ').trim(),
    ...(written.length > 0 ? [`Report: ${printable(written.join(', '))}`] : []),
    ...(steps.length > 0 ? ['', paint.bold('Next:'), ...steps.map((step, index) => `  ${index + 1}. ${step}`)] : []),
  ];
  write(`${lines.join('\n')}\n`);
}
