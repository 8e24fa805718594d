import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { applyPatch } from 'diff';
import { existsSync, openSync } from 'node:fs';
import { Chalk } from 'chalk';
import { expect, it, onTestFinished, vi } from 'vitest';
import { printDiff } from '../../src/cli/diff.js';
import { printSummary } from '../../src/cli/summary.js';
import { withProgress, type Terminal } from '../../src/cli/terminal.js';
import { buildReport, type TestReport } from '../../src/report.js';
import { renderReport } from '../../src/reporters/index.js';
import { writeFiles } from '../project/temporary-project.js';
import { convertedTest, fileOf, reportOf } from '../reporters/sample-report.js';
import { bin, git, repository, run, simpleTest, tree } from './command.js';

function printed(print: (terminal: Terminal) => void): string {
  let output = '';
  print({ paint: new Chalk({ level: 0 }), write: (text) => (output += text) });
  return output;
}

it('replaces its own reports, and no other file', () => {
  const root = repository({ 'src/a.test.js': simpleTest, 'NOTES.md': 'Mine\n' });
  const before = tree(root);
  for (const name of ['NOTES.md', 'package.json']) {
    expect(run(root, ['--report', name])).toMatchObject({ status: 2, stderr: expect.stringContaining('is no report') });
  }
  expect(tree(root)).toEqual(before);
  const words = ['--dry-run', ...['md', 'json', 'sarif', 'html'].map((ending) => `--report=out.${ending}`)];
  expect([run(root, words).status, run(root, words).status]).toEqual([0, 0]);
});

it('prints a diff that applies to a file with a byte-order mark', () => {
  const root = repository({ 'src/a.test.js': `\ufeff${simpleTest}` });
  writeFiles(root, { 'a.diff': run(root, ['--dry-run', '--diff']).stdout });
  git(root, 'apply', 'a.diff');
  expect(tree(root)['src/a.test.js']).toMatch(/^\xef\xbb\xbfimport[^]*@testing-library/);
});

it('prints a diff that turns any text into any other', () => {
  const text = fc
    .array(fc.nat(12), { minLength: 1, maxLength: 40, size: 'max' })
    .map((lines) => lines.map((line) => line || '').join('\n'));
  const property = fc.property(text, text, (before, after) => {
    const patch = printed((terminal) => printDiff({ path: 'a', before, after }, terminal));
    expect(applyPatch(before, patch)).toBe(after);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it.skipIf(!existsSync('/dev/full'))('says in one line that standard output is full', () => {
  const options = { cwd: repository({}), stdio: ['ignore', openSync('/dev/full', 'w'), 'pipe'] as const };
  const { status, stderr } = spawnSync(process.execPath, [bin, '--dry-run'], { ...options, stdio: [...options.stdio] });
  expect([status, String(stderr)]).toEqual([1, 'error: cannot write to standard output: the disk is full\n']);
});

it('exits with status 2 for a baseline that is a folder', () => {
  expect(run(repository({}), ['check', '--update', '--baseline', 'src']).status).toBe(2);
});

it('logs progress at intervals, with an estimate', async () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => void [vi.useRealTimers(), write.mockRestore()]);
  await withProgress(async (report) => {
    report({ phase: 'Recording', done: 0, total: 9 });
    report({ phase: 'Recording', done: 1, total: 9 });
    vi.advanceTimersByTime(31_000);
  }, true);
  expect(write.mock.calls.map(([line]) => line)).toEqual([
    'Recording: 0/9 files, 0s\n',
    'Recording: 1/9 files, 15s, about 2m 0s left in this step\n',
    'Recording: 1/9 files, 30s, about 4m 0s left in this step\n',
  ]);
});

it('groups rollbacks by cause, in totals that add up', () => {
  const test = { name: 't', line: 3, before: '', after: '', findings: [] };
  const left = (why: string): TestReport => ({
    ...test,
    outcome: 'left',
    findings: (['rolled-back', 'debug'] as const).map((pattern) => ({
      pattern,
      line: 3,
      column: 1,
      code: '',
      why,
      instead: '',
    })),
  });
  const tests: TestReport[] = [
    left('Error: No role "list"\nmore'),
    left('TypeError: x is not a function'),
    left('Error: No role "row"'),
    ...(['verified', 'skipped', 'unverified'] as const).map((verdict) => ({
      ...test,
      outcome: 'idiomatic' as const,
      verdict,
    })),
  ];
  const nothing = { changed: [], failures: [], notices: [], steps: [] };
  const report = buildReport({
    ...nothing,
    dryRun: true,
    verification: 'full',
    files: [{ path: 'a.js', tests, findings: [] }],
  });
  const summary = printed((terminal) => printSummary(report, [], terminal));
  expect(summary).toContain(
    '(rolled-back)\nRolled back, by cause:\n  2  No role … (a.js:3)\n  1  TypeError: x is not a function (a.js:3)\n',
  );
  expect(summary).toContain(
    '1 of 3 converted tests ran before and after, and passed. The runner skips 1. 1 could not be run.',
  );
});

it('gives the tests by grade, the reasons for the helper file, and each loss', () => {
  const helperUse = { line: 8, column: 1, code: "panel.prop('id')", why: 'The prop `id` changes nothing in the DOM.' };
  const report = reportOf([
    fileOf(
      'a.js',
      convertedTest('shows', { isPlain: true, losses: [{ line: 6, column: 1, what: 'the names of handlers' }] }),
      convertedTest('passes', { outcome: 'literal', isPlain: false, helperUse }),
    ),
  ]);
  expect(report.totals.plain).toBe(1);
  expect(printed((terminal) => printSummary(report, [], terminal))).toContain(
    ': 1 plain, 1 on the helper file, 0 left on Enzyme.\nOn the helper file:\n' +
      '  1  The prop `id` changes nothing in the DOM.\nNo longer checked:\n  a.js:5 shows: the names of handlers\n',
  );
  for (const format of ['markdown', 'html'] as const) {
    expect(renderReport(report, format)).toContain("`panel.prop('id')` (was line 8). The prop `id` changes nothing");
    expect(renderReport(report, format)).toContain('the names of handlers (was line 6)');
  }
  expect(reportOf([fileOf('a.js', convertedTest('of an earlier version'))]).totals).not.toHaveProperty('plain');
});

it('counts like reasons for the helper file together, and drops only the names that differ', () => {
  const tests = ['Row', 'Cell'].map((child) => {
    const helperUse = { line: 8, column: 1, code: 'shallow(<A />)', why: `\`shallow\` did not render \`${child}\`.` };
    return convertedTest(child, { outcome: 'literal', isPlain: false, helperUse });
  });
  const report = reportOf([fileOf('a.js', ...tests)]);
  expect(printed((terminal) => printSummary(report, [], terminal))).toContain('  2  `shallow` did not render ….\n');
});
