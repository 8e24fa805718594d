import { groupBy } from '../collections/groups.js';
import type { Place } from '../model/conversion.js';
import { counted, number } from '../reporters/wording.js';
import { hasLosses, isLostTest, isProved, type Proof, type TestNote } from './proof.js';

/** One finding, in words. Code in `text` stands between backticks. */
export interface Entry extends Partial<Place> {
  readonly path: string;
  readonly text: string;
}

export interface Section {
  readonly id: string;
  readonly title: string;
  /** Its entries keep the proof from passing. */
  readonly fails: boolean;
  readonly entries: readonly Entry[];
}

const problems: Readonly<Record<TestNote['problem'], string>> = {
  vanished: 'is gone with its file.',
  'no-counterpart': 'has no counterpart.',
  fails: 'no longer passes:',
  skipped: 'is skipped now.',
  flaky: 'is flaky now.',
  renamed: 'is now called:',
  unjudged: 'was not compared.',
};

function listed(names: readonly string[]): string {
  const more = names.length > 3 ? ` and ${number(names.length - 3)} more` : '';
  return (
    names
      .slice(0, 3)
      .map((name) => `"${name}"`)
      .join(', ') + more
  );
}

/** The result, in a few sentences for a pull request. */
export function verdictOf(proof: Proof): string {
  const { files, tests, caught, stillCaught, missed, undecided, lostLines, lostBranches, lostTests } = proof.totals;
  const base = proof.base.slice(0, 7);
  if (files === 0) return `No Enzyme test has changed since ${base}, so nothing is lost.`;
  const share = caught > 0 ? ` (${Math.floor((stillCaught * 1000) / caught) / 10}%)` : '';
  const losses = [
    missed > 0 && counted(missed, 'breakage'),
    lostLines > 0 && `the coverage of ${counted(lostLines, 'line')}`,
    lostBranches > 0 && `the coverage of ${number(lostBranches)} ${lostBranches === 1 ? 'branch' : 'branches'}`,
    lostTests > 0 && counted(lostTests, 'test'),
  ].filter(Boolean);
  const { uncomparedTests, uncomparedFiles, untried } = proof.totals;
  const uncompared = [
    uncomparedFiles > 0 && counted(uncomparedFiles, 'file'),
    uncomparedTests > 0 && counted(uncomparedTests, 'test'),
  ].filter(Boolean);
  const gaps = [
    uncompared.length > 0 && `${uncompared.join(' and ')} could not be compared`,
    undecided > 0 && `${counted(undecided, 'breakage')} could not be decided`,
    untried > 0 && `the budget left no time for ${counted(untried, 'breakage')}`,
  ].filter(Boolean);
  const findings = hasLosses(proof)
    ? [`Lost: ${losses.join(', ')}`, ...gaps].join('; ')
    : `Not proved: ${gaps.join('; ')}`;
  return [
    `At ${base}, ${counted(tests, 'test')} in ${counted(files, 'Enzyme file')} caught ${counted(caught, 'breakage')} of the components.`,
    `The new tests catch ${number(stillCaught)} of them${share}.`,
    isProved(proof) ? 'Nothing is lost.' : `${findings}.`,
  ].join(' ');
}

/** All findings, the gravest first. Every format shows these. */
export function sectionsOf({ files }: Proof): Section[] {
  const breakages = (isLost: boolean): Entry[] =>
    files.flatMap((file) =>
      file.breakages
        .filter(({ caughtBy }) => (caughtBy === undefined) === isLost)
        .map(({ path, line, column, change, tests, caughtBy }) => {
          const now = isLost ? 'no new test there does' : `now it takes "${caughtBy}"`;
          return { path, line, column, text: `When ${change}, ${listed(tests)} in ${file.path} failed, and ${now}.` };
        }),
    );
  const notes = (keep: (note: TestNote) => boolean): Entry[] =>
    files.flatMap(({ path, notes: own }) =>
      own.filter(keep).map(({ name, problem, detail = '' }) => {
        return { path, text: `${name ? `"${name}"` : 'The file'} ${problems[problem]} ${detail}`.trim() };
      }),
    );
  const coverage = files.flatMap((file) =>
    file.coverage.map(({ branch, ...place }) => {
      return {
        ...place,
        text: `${file.path} no longer ${branch ? `has a case in which ${branch}` : 'runs this line'}.`,
      };
    }),
  );
  const undecided = files.flatMap(({ path, caught, stillCaught, breakages: own }) => {
    const count = caught - stillCaught - own.filter(({ caughtBy }) => caughtBy === undefined).length;
    return count > 0
      ? { path, text: `${counted(count, 'breakage')} that the old tests catch could not be decided.` }
      : [];
  });
  const untried = files.flatMap(({ path, untried: left = [] }) =>
    [...groupBy(left, (mutant) => mutant.path)].map(([component, { length }]) => {
      return { path, text: `${counted(length, 'breakage')} of ${component}.` };
    }),
  );
  const sections = [
    { id: 'missed-breakage', title: 'Breakages that the new tests miss', fails: true, entries: breakages(true) },
    { id: 'lost-test', title: 'Tests that are lost', fails: true, entries: notes(isLostTest) },
    { id: 'lost-coverage', title: 'Coverage that is lost', fails: true, entries: coverage },
    {
      id: 'unjudged-test',
      title: 'Tests that could not be compared',
      fails: true,
      entries: [...notes(({ problem }) => problem === 'unjudged'), ...undecided],
    },
    { id: 'untried-breakage', title: 'What the budget left no time for', fails: true, entries: untried },
    {
      id: 'weaker-test',
      title: 'Breakages that only another test still catches',
      fails: false,
      entries: breakages(false),
    },
    {
      id: 'renamed-test',
      title: 'Tests that were paired by a similar name',
      fails: false,
      entries: notes(({ problem }) => problem === 'renamed'),
    },
  ];
  return sections.filter(({ entries }) => entries.length > 0);
}

export const placeOf = ({ path, line }: Entry): string => (line === undefined ? path : `${path}:${line}`);
