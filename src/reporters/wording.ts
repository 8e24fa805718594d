import {
  convertedTestsOf,
  grades,
  gradesIn,
  type Counts,
  type Doubt,
  type Grade,
  type Report,
  type Step,
} from '../report.js';

export const number = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Rounded down, so that 100% means all. */
export function share({ tests, left }: Counts): string {
  return tests === 0 ? '-' : `${Math.floor(((tests - left) * 100) / tests)}%`;
}

export const gradeTitles: Readonly<Record<Grade, string>> = {
  plain: 'plain',
  spy: 'with a spy',
  helper: 'on the helper file',
  left: 'left on Enzyme',
};

/** Such as "7 plain, 2 on the helper file, 0 left on Enzyme". The grades in between stand only where they have tests. */
export function byGrade(counts: Counts): string {
  const all = gradesIn(counts);
  const shown = grades.filter((grade) => all[grade] > 0 || grade === 'plain' || grade === 'left');
  return shown.map((grade) => `${number(all[grade])} ${gradeTitles[grade]}`).join(', ');
}

/** The result in one sentence. */
export function headline({ totals, dryRun, failures }: Report): string {
  const { tests, left, files } = totals;
  if (files === 0) return failures.length > 0 ? 'No test was converted.' : 'No Enzyme tests were found.';
  if (tests === 0)
    return `No Enzyme tests were found, but other code uses Enzyme, or may, in ${counted(files, 'file')}.`;
  const verb = dryRun ? 'Would convert' : 'Converted';
  return `${verb} ${number(tests - left)} of ${counted(tests, 'Enzyme test')} (${share(totals)}) in ${counted(files, 'file')}: ${byGrade(totals)}.`;
}

/** How far the result can be trusted; undefined where nothing was converted. */
export function assurance({ verification, files, totals }: Report): string | undefined {
  const converted = totals.tests - totals.left;
  if (converted === 0) return undefined;
  if (verification === 'none') return 'The result has not been run yet.';
  const all = convertedTestsOf(files);
  const passes = all.filter(({ verdict }) => verdict === 'verified');
  const [verified, skipped] = [passes.length, all.filter(({ verdict }) => verdict === 'skipped').length];
  const unjudged = passes.filter(({ doubts }) => doubts?.includes('not-judged')).length;
  const word = unjudged === verified && verified > 0 ? 'Run, but not judged' : 'Verified';
  const cases = files.flatMap(({ tests }) => tests).reduce((sum, test) => sum + (test.cases ?? 1), 0);
  const passed = `${number(verified)} of ${counted(converted, 'converted test')}`;
  return [
    verification === 'full'
      ? `${word}: ${passed} ran before and after, and passed.`
      : `${passed} ran and passed. There was no baseline, since the Enzyme tests could not run.`,
    ...(unjudged > 0 && unjudged < verified ? [`No judge saw ${number(unjudged)} of them.`] : []),
    ...(skipped > 0 ? [`The runner skips ${number(skipped)}.`] : []),
    ...(converted > verified + skipped ? [`${number(converted - verified - skipped)} could not be run.`] : []),
    ...(cases > totals.tests
      ? [`Counting each row of a table, as the runner does, there are ${counted(cases, 'Enzyme test')}.`]
      : []),
  ].join(' ');
}

export const doubtTitles: Readonly<Record<Doubt, string>> = {
  'reads-other':
    "They read something else than before, such as the page for a child's prop, or run effects that did not run",
  'not-judged': 'They pass, but were not tried on broken components',
  'no-assertion': 'No assertion was counted in them, on Enzyme either',
};

export function stepLabel({ purpose, folder }: Step): string {
  const action = purpose === 'install' ? 'Install Testing Library' : 'Record the new snapshots';
  return folder === '.' ? action : `${action}, in ${folder}`;
}

export const oneLine = (text: string): string => text.replace(/\s*[\r\n\u2028\u2029]\s*/g, ' ');

export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
