import { groupBy } from '../collections/groups.js';
import { portablePath } from '../io/paths.js';
import type { Finding, Loss, TestConversion } from '../model/conversion.js';
import type { FileReport, Plainness, TestReport } from '../report.js';
import { placesIn } from './places.js';
import type { Converted } from './visit.js';

/** The details that a test leaves to others, in one sentence for each of those. */
function detailsLeftBy({ details = [], line }: TestConversion, all: readonly TestConversion[]): Loss[] {
  return Array.from(
    groupBy(details, ({ keeper }) => keeper),
    ([keeper, own]) => {
      const props = [...new Set(own.map(({ prop, owner }) => `\`${prop}\` of \`${owner}\``))];
      const { name } = all.find(({ index }) => index === keeper) ?? {};
      return { line, column: 1, what: `The test "${name}" still checks ${props.join(', ')}.` };
    },
  );
}

/** What a report says about one file. Once it is written, lines are those of the files as they now stand. */
export function fileReportsOf(
  { path, original, conversion, verdicts, doubts, cases }: Converted,
  cwd: string,
  written: boolean,
): FileReport[] {
  const reportOf = (
    at: string,
    text: string,
    tests: readonly (TestConversion & Plainness)[],
    findings: readonly Finding[],
  ): FileReport => {
    const move = placesIn(original.text, written ? text : original.text);
    const moved = (finding: Finding): Finding => ({ ...finding, ...move(finding) });
    return {
      path: portablePath(cwd, at),
      tests: tests.map((test): TestReport => {
        const { index, name, line, outcome, findings: own, before, after, isPlain, usesSpy, helperUse } = test;
        const losses = test.details ? detailsLeftBy(test, conversion.tests) : test.losses;
        return {
          name,
          line: move({ line, column: 1 }).line,
          outcome,
          verdict: verdicts?.get(index),
          cases: cases?.get(index),
          findings: own.map(moved),
          ...(outcome !== 'left' && { isPlain, usesSpy, helperUse, losses }),
          ...(outcome !== 'left' && doubts?.get(index)?.length ? { doubts: doubts.get(index) } : {}),
          before,
          after,
        };
      }),
      findings: findings.map(moved),
    };
  };
  const { output, tests, findings, split } = conversion;
  const reports =
    written && split
      ? [
          reportOf(
            path,
            output,
            tests.filter((test) => test.outcome !== 'left'),
            [],
          ),
          reportOf(
            split.path,
            split.text,
            tests.filter((test) => test.outcome === 'left'),
            findings,
          ),
        ]
      : [reportOf(path, output, tests, findings)];
  return reports.filter((report) => report.tests.length + report.findings.length > 0);
}
