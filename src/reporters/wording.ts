import { convertedTestsOf, type Counts, type Doubt, type Report, type Step } from '../report.js';

export const number = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Rounded down, so that 100% means all. */
export function share({ tests, left }: Counts): string {
  return tests === 0 ? '-' : `${Math.floor(((tests - left) * 100) / tests)}%`;
}

/** The result in one sentence. */
export function headline({ totals, dryRun, failures }: Report): string {
  const { tests, left, files, idiomatic, literal } = totals;
  if (files === 0) return failures.length > 0 ? 'No test was converted.' : 'No Enzyme tests were found.';
  if (tests === 0)
    return `No Enzyme tests were found, but other code uses Enzyme, or may, in ${counted(files, 'file')}.`;
  const verb = dryRun ? 'Would convert' : 'Converted';
  const kinds = `${number(idiomatic)} idiomatic, ${number(literal)} literal, ${number(left)} left on Enzyme`;
  return `${verb} ${number(tests - left)} of ${counted(tests, 'Enzyme test')} (${share(totals)}) in ${counted(files, 'file')}: ${kinds}.`;
}

/** The share of converted tests that is plain; undefined where there are none, or it is not known. */
export function plainShare({ totals: { plain, tests, left } }: Report): string | undefined {
  const converted = tests - left;
  if (plain === undefined || converted === 0) return undefined;
  const rest = converted > plain ? `; ${number(converted - plain)} on the helper file` : '';
  return `Plain Testing Library: ${number(plain)} of ${counted(converted, 'converted test')} (${Math.floor((plain * 100) / converted)}%)${rest}.`;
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
