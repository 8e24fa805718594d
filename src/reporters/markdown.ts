import { groupBy } from '../collections/groups.js';
import {
  convertedTestsOf,
  findingsOf,
  gradesIn,
  rollbackCausesOf,
  type PatternReport,
  type PlacedFinding,
  type Report,
  type TestReport,
} from '../report.js';
import { doubts, type Doubt } from '../model/verdict.js';
import { assurance, counted, doubtTitles, headline, number, oneLine, share, shortened, stepLabel } from './wording.js';

/** GitHub takes 65,536 characters in a comment, and more in a job summary. The rest is room for a line of the user's. */
export const largestMarkdown = 65_000;

const mostToReadFirst = 20;

function longestTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

/** A code span, in which nothing is markup. */
export function code(raw: string): string {
  const text = shortened(oneLine(raw), 240);
  const ticks = '`'.repeat(longestTicks(text) + 1);
  return ticks.length > 1 || text === '' ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

/** A block of code, in which nothing is markup. */
export function fenced(text: string, language = 'jsx'): string {
  const fence = '`'.repeat(Math.max(3, longestTicks(text) + 1));
  return `${fence}${language}\n${text}\n${fence}`;
}

/** A sentence in which only code spans are markup. Spans are made anew, so that none can be left open. */
export function prose(raw: string): string {
  return shortened(oneLine(raw), 1000)
    .split(/(?<!`)`([^`]+)`(?!`)/)
    .map((part, index) =>
      index % 2 === 1 ? code(part) : part.replace(/[\\`*_[\]~|#$]/g, '\\$&').replace(/[&<>@]/g, entityOf),
    )
    .join('');
}

const entityOf = (char: string): string => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[char] ?? '&#64;';

const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
const cell = (text: string): string => code(text).replaceAll('|', '\\|');

/** The first `limit` lines of a list, and a line that says what was cut. */
function cut<Item>(items: readonly Item[], limit: number, noun: string, render: (item: Item) => string): string[] {
  const lines = items.slice(0, limit).map(render);
  const more = items.length - lines.length;
  return more > 0 ? [...lines, '', `_${counted(more, `more ${noun}`)} not shown._`] : lines;
}

function findingItem(finding: PlacedFinding, pattern: PatternReport): string {
  const [test] = finding.tests;
  const holds =
    finding.tests.length > 1
      ? `, for ${counted(finding.tests.length, 'test')}`
      : test === undefined
        ? ''
        : `, in ${code(test)}`;
  return [
    `- ${code(`${finding.path}:${finding.line}`)}${holds}: ${code(finding.code)}`,
    ...(finding.why === pattern.why ? [] : [`  - Why: ${prose(finding.why)}`]),
    ...(finding.instead === pattern.instead ? [] : [`  - Instead: ${prose(finding.instead)}`]),
  ].join('\n');
}

function patternSection(pattern: PatternReport, findings: readonly PlacedFinding[], limit: number): string[] {
  const { id, title, why, instead, places, tests, frees } = pattern;
  return [
    `### ${prose(title)} (${code(id)})`,
    '',
    `${counted(places, 'place')}, holding ${counted(tests, 'test')}; fixing them all would free ${number(frees)}.`,
    '',
    ...(limit > 0 ? [`**Why:** ${prose(why)}`, '', `**Instead:** ${prose(instead)}`, ''] : []),
    ...cut(findings, limit, 'place', (finding) => findingItem(finding, pattern)),
    '',
  ];
}

function render(report: Report, findings: readonly PlacedFinding[], limit: number): string {
  const { totals, folders, failures, notices, steps, patterns, files, shard } = report;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`## ${title}`, '', ...lines, ''] : [];
  const sums = (name: string, counts: Report['totals']): string => {
    const values = [counts.files, counts.filesDone, counts.tests, ...Object.values(gradesIn(counts))];
    return row([name, ...values.map(number), share(counts)]);
  };
  const table = [
    row(['Folder', 'Files', 'Files done', 'Tests', 'Plain', 'With a spy', 'Helper file', 'Left', 'Converted']),
    row(['---', ...Array<string>(8).fill('--:')]),
    sums('**Total**', totals),
    ...cut(folders, limit * 3, 'folder', (folder) => sums(cell(folder.path), folder)),
  ];
  const converted = convertedTestsOf(files);
  const listed = (noun: string, notesOf: (test: TestReport) => string[]): string[] => {
    const notes = converted.flatMap((test) => notesOf(test).map((note) => ({ test, note })));
    return cut(
      notes,
      limit,
      noun,
      ({ test, note }) => `- ${code(`${test.path}:${test.line}`)}, ${code(test.name)}: ${note}`,
    );
  };
  const toReadFirst = (doubt: Doubt): string[] => {
    const tests = converted.filter((test) => test.doubts?.includes(doubt));
    const placesIn = (own: typeof tests): string =>
      `line${own.length > 1 ? 's' : ''} ${own.map(({ line }) => line).join(', ')}`;
    const byFile = [...groupBy(tests, ({ path }) => path)];
    const items = cut(
      byFile,
      Math.min(limit, mostToReadFirst),
      'file',
      ([path, own]) => `- ${code(path)}, ${placesIn(own)}`,
    );
    return tests.length > 0 ? [`${doubtTitles[doubt]} (${counted(tests.length, 'test')}):`, '', ...items, ''] : [];
  };
  const lines = [
    `# Enzyme to React Testing Library${shard ? `, shard ${shard.index}/${shard.count}` : ''}`,
    '',
    [headline(report), assurance(report)].filter(Boolean).join(' '),
    '',
    ...(Number.isFinite(limit)
      ? ["_Cut to fit GitHub's size limit. The JSON and HTML reports have everything._", '']
      : []),
    ...section('Read these first', doubts.flatMap(toReadFirst)),
    ...section(
      'Next',
      cut(steps, limit, 'step', (step) => `- ${prose(stepLabel(step))}: ${code(step.command)}`),
    ),
    ...section(
      'Files that could not be converted',
      cut(failures, limit, 'file', ({ path, cause }) => `- ${code(path)}: ${prose(cause)}`),
    ),
    ...section(
      'Notices',
      cut(notices, limit, 'notice', (notice) => `- ${prose(notice)}`),
    ),
    ...section('By folder', totals.files > 0 ? table : []),
    ...section(
      'Converted but not verified',
      listed('test', ({ verdict = 'verified' }) => (verdict === 'verified' ? [] : [verdict])),
    ),
    ...section(
      'No longer checked',
      listed('item', ({ losses = [] }) => losses.map(({ what, line }) => `${prose(what)} (was line ${line})`)),
    ),
    ...section(
      'Rolled back, by cause',
      cut(
        rollbackCausesOf(files),
        limit,
        'cause',
        ({ cause, tests, example }) => `- ${counted(tests, 'test')}: ${code(cause)}, first at ${code(example)}`,
      ),
    ),
    ...section(
      'Left on Enzyme',
      patterns.flatMap((pattern) =>
        patternSection(
          pattern,
          findings.filter((finding) => finding.pattern === pattern.id),
          limit,
        ),
      ),
    ),
    ...section(
      'On the helper file',
      listed('test', ({ helperUse: use }) =>
        use ? [`${code(use.code)} (was line ${use.line}). ${prose(use.why)}`] : [],
      ),
    ),
  ];
  return `${lines
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trimEnd()}\n`;
}

/** The report for a pull request or a job summary. Where it is too long, every list is cut to the same length. */
export function renderMarkdown(report: Report): string {
  const findings = findingsOf(report.files);
  const fits = (text: string): boolean => Buffer.byteLength(text) <= largestMarkdown;
  const whole = render(report, findings, Infinity);
  if (fits(whole)) return whole;
  let [fitting, tooMany] = [0, 2048];
  while (tooMany - fitting > 1) {
    const middle = Math.floor((fitting + tooMany) / 2);
    if (fits(render(report, findings, middle))) fitting = middle;
    else tooMany = middle;
  }
  return render(report, findings, fitting);
}
