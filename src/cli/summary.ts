import { groupBy } from '../collections/groups.js';
import type { Finding } from '../model/conversion.js';
import { patterns } from '../patterns.js';
import { convertedTestsOf, rollbackCausesOf, type FileFailure, type Report } from '../report.js';
import { assurance, counted, headline, number, shortened, stepLabel } from '../reporters/wording.js';
import { printable, terminalOn, type Terminal } from './terminal.js';

const mostRows = 5;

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

/** The largest groups, and one row for the rest, so that the figures add up. */
function tally(groups: readonly (readonly [number, string])[], { paint }: Terminal): string[] {
  const sorted = groups.toSorted(([a], [b]) => b - a);
  const rest = sorted.length > mostRows + 1 ? sorted.splice(mostRows) : [];
  if (rest.length > 0) sorted.push([rest.reduce((sum, [count]) => sum + count, 0), `for ${rest.length} other reasons`]);
  const width = Math.max(0, ...sorted.map(([count]) => number(count).length));
  return sorted.map(([count, text]) => `  ${paint.yellow(number(count).padStart(width))}  ${text}`);
}

/** Each test that is left counts once, for the first thing that holds it. */
function leftovers({ files }: Report, terminal: Terminal): string[] {
  const { paint } = terminal;
  const byPattern = (findings: readonly Finding[]): [number, string][] =>
    [...groupBy(findings, ({ pattern }) => pattern)].map(([id, own]) => [
      own.length,
      `${patterns[id].title} ${paint.dim(`(${id})`)}`,
    ]);
  const held = files.flatMap(({ tests }) => tests.flatMap(({ findings }) => findings.slice(0, 1)));
  const loose = files.flatMap(({ findings }) => findings);
  const causes = rollbackCausesOf(files).map(({ cause, tests, example }): [number, string] => [
    tests,
    `${printable(shortened(cause, 100))} ${paint.dim(printable(`(${example})`))}`,
  ]);
  return [
    ...tally(byPattern(held), terminal),
    ...(causes.length > 0 ? ['Rolled back, by cause:', ...tally(causes, terminal)] : []),
    ...(loose.length > 0
      ? [`Also left, in ${counted(loose.length, 'place')} outside those tests:`, ...tally(byPattern(loose), terminal)]
      : []),
  ];
}

const mostLosses = 5;

const quotedName = /`[^`]*`/g;

/** One wording for reasons that differ only in their quoted names. A name stays where they all have it. */
function commonWording(reasons: readonly string[]): string {
  const names = reasons.map((reason) => reason.match(quotedName) ?? []);
  let position = -1;
  return (reasons[0] ?? '').replace(quotedName, (name) => {
    position++;
    return names.every((own) => own[position] === name) ? name : '…';
  });
}

function reasonsUnder(title: string, reasons: readonly string[], terminal: Terminal): string[] {
  const groups = [...groupBy(reasons, (why) => why.replace(quotedName, '…')).values()];
  const rows = groups.map((own) => [own.length, printable(shortened(commonWording(own), 100))] as const);
  return reasons.length > 0 ? [title, ...tally(rows, terminal)] : [];
}

/** Why tests are on the helper file, and which check less than they did. */
function plainness(report: Report, terminal: Terminal): string[] {
  const tests = convertedTestsOf(report.files);
  const uses = tests.flatMap(({ helperUse }) => helperUse ?? []);
  const trades = uses.flatMap(({ loss }) => loss ?? []);
  const losses = tests.flatMap(({ path, line, name, losses: own = [] }) =>
    own.map(({ what }) => `  ${printable(`${path}:${line} ${name}: ${what}`)}`),
  );
  const more = losses.length > mostLosses ? [`  … and ${number(losses.length - mostLosses)} more, in the report.`] : [];
  return [
    ...reasonsUnder(
      'On the helper file:',
      uses.map(({ why }) => why),
      terminal,
    ),
    ...reasonsUnder(
      `--prefer-plain would make up to ${number(trades.length)} of them plain, at this price:`,
      trades,
      terminal,
    ),
    ...(losses.length > 0
      ? [terminal.paint.yellow('No longer checked:'), ...losses.slice(0, mostLosses), ...more]
      : []),
  ];
}

export function printSummary(report: Report, written: readonly string[], terminal: Terminal): void {
  const { paint, write } = terminal;
  const { changed, failures, dryRun } = report;
  const steps = nextSteps(report, terminal);
  const changes = dryRun
    ? `Dry run: ${counted(changed.length, 'file')} would change.`
    : `Changed ${counted(changed.length, 'file')}.`;
  const lines = [
    paint.bold(headline(report)),
    ...leftovers(report, terminal),
    ...plainness(report, terminal),
    ...(failures.length > 0
      ? [paint.red(`${counted(failures.length, 'file')} could not be converted and stayed untouched.`)]
      : []),
    [changes, assurance(report)].join(' ').trim(),
    ...(written.length > 0 ? [`Report: ${printable(written.join(', '))}`] : []),
    ...(steps.length > 0 ? ['', paint.bold('Next:'), ...steps.map((step, index) => `  ${index + 1}. ${step}`)] : []),
  ];
  write(`${lines.join('\n')}\n`);
}
