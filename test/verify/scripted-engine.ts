import { join } from 'node:path';
import type { RecordingPlan, Verification } from '../../src/evidence/evidence.js';
import type { FileConversion, TestConversion } from '../../src/model/conversion.js';
import { ruleIds, type RuleUse } from '../../src/model/rules.js';
import { Project } from '../../src/project/project.js';
import { readCandidate } from '../../src/run/visit.js';
import { verifyFiles, type Engine, type Verified, type VerifyResult } from '../../src/verify/index.js';
import type { Judge } from '../../src/verify/judges/judge.js';

/** A test whose converted forms are given, so that a check can be made to fail in any way. */
export interface ScriptedTest {
  readonly name: string;
  /** The body on Enzyme. What stands between « and » is a site. */
  readonly enzyme: string;
  /** The body with no ban, with one, and so on; the last holds for any more. Without any, the test is left. */
  readonly forms?: readonly string[];
  readonly call?: string;
  /** Its first form has a loss that the user accepted. */
  readonly isTraded?: boolean;
}

export interface Script {
  readonly tests: readonly ScriptedTest[];
  /** Code above the tests, before the conversion and while any test is left. */
  readonly enzymeHead?: string;
  readonly head?: string;
  readonly extra?: Partial<FileConversion>;
}

const imports = "import React from 'react';\nimport { Counter } from './Counter';\n";
const enzymeImport = "import { mount, shallow, render as markup } from 'enzyme';\n";
const libraryImport = "import { fireEvent, render, screen } from '@testing-library/react';\n";

const testText = ({ name, call = 'it' }: ScriptedTest, body: string): string =>
  `${call}('${name}', () => {\n  ${body}\n});\n`;
const plain = (text: string): string => text.replace(/[«»]/g, '');

function markedText({ tests, head = '', enzymeHead = enzymeImport }: Script): string {
  return `${imports}${enzymeHead}${head}${tests.map((test) => testText(test, test.enzyme)).join('')}`;
}

export const textOf = (script: Script): string => plain(markedText(script));

export function planOf(script: Script): RecordingPlan {
  const marked = markedText(script);
  const sites: { start: number; end: number }[] = [];
  const open: { start: number; end: number }[] = [];
  for (const { 0: mark, index } of marked.matchAll(/[«»]/g)) {
    const at = plain(marked.slice(0, index)).length;
    if (mark === '«') open.push(sites[sites.push({ start: at, end: at }) - 1]!);
    else open.pop()!.end = at;
  }
  let from = 0;
  const tests = script.tests.map((test, index) => {
    const body = `{\n  ${plain(test.enzyme)}\n}`;
    const start = textOf(script).indexOf(body, from);
    from = start + body.length;
    return { index, start, end: from };
  });
  return { sites, tests };
}

const uses = ruleIds.map((rule): RuleUse => ({
  rule,
  ban: rule,
  code: '',
  start: 0,
  place: 'body',
  onlyChecks: false,
}));

function convert(script: Script, verification: Verification | undefined): FileConversion {
  const tests = script.tests.map((test, index): TestConversion => {
    const [bans, rollback] = [verification?.bans?.get(index)?.size ?? 0, verification?.rollbacks?.get(index)];
    const body = rollback ? undefined : (test.forms?.[bans] ?? test.forms?.at(-1));
    const before = plain(testText(test, test.enzyme));
    const place = { line: 1, column: 1, code: '', instead: '' };
    const findings = rollback ? [{ ...place, pattern: rollback.pattern, why: rollback.cause }] : [];
    const outcome = body === undefined ? 'left' : bans === 0 ? 'idiomatic' : 'literal';
    const losses = test.isTraded && bans === 0 ? [{ line: 1, column: 1, what: 'A prop.' }] : undefined;
    const after = body ? testText(test, body) : before;
    return { index, name: test.name, line: 1, outcome, findings, before, after, losses };
  });
  const converted = tests.filter(({ outcome }) => outcome !== 'left');
  const snapping = converted.filter(({ after }) => after.includes('Snapshot('));
  const heads = [
    converted.length < tests.length ? (script.enzymeHead ?? enzymeImport) : '',
    converted.length > 0 ? libraryImport : '',
    plain(script.head ?? ''),
  ];
  return {
    output: [imports, ...heads, ...tests.map(({ after }) => after)].join(''),
    tests,
    findings: [],
    support: [],
    staleSnapshots: snapping.map(({ name }) => ({ name })),
    snapshotsToRecord: snapping.length,
    packages: ['@testing-library/react'],
    ruleUses: new Map(tests.map(({ index }) => [index, uses])),
    ...script.extra,
  };
}

export interface ScriptedRun extends VerifyResult {
  readonly verified: readonly Verified[];
  /** The number of files in each run, the recording included. */
  readonly runs: readonly number[];
  /** How often the runner was started on broken components. */
  readonly replays: number;
  /** What each file's first conversion was given. */
  readonly given: ReadonlyMap<string, Verification | undefined>;
}

/** Verifies files of a project that hold the texts of these scripts. */
export async function verifyScripts(
  root: string,
  scripts: Record<string, Script>,
  testCommand?: string,
  judges: readonly Judge[] = [],
): Promise<ScriptedRun> {
  const byPath = new Map(Object.entries(scripts).map(([name, script]) => [join(root, name), script]));
  const given = new Map<string, Verification | undefined>();
  const engine: Engine<undefined> = {
    open: ({ path, text }) => ({
      text,
      plan: planOf(byPath.get(path)!),
      convert: (verification) => {
        if (verification && !given.has(path)) given.set(path, verification);
        return Promise.resolve(convert(byPath.get(path)!, verification));
      },
    }),
  };
  const phases = new Map<string, number>();
  const replays = new Set<string>();
  const onProgress = ({ phase, total }: { phase: string; total: number }): void => {
    if (/^(Recording|Checking)/.test(phase)) phases.set(phase, total);
    if (phase.startsWith('Breaking')) replays.add(phase);
  };
  const project = new Project();
  const candidates = [...byPath.keys()].map((path) => readCandidate(path, project)!);
  const result = await verifyFiles(candidates, { engine, file: undefined, judges, testCommand, onProgress });
  const verified = result.files.filter((file) => 'verdicts' in file);
  return { ...result, verified, runs: [...phases.values()], replays: replays.size, given };
}

export const filesOf = (scripts: Record<string, Script>): Record<string, string> =>
  Object.fromEntries(Object.entries(scripts).map(([name, script]) => [name, textOf(script)]));

/** For each test by name: its outcome, its verdict, and the cause where it is held back. */
export function summaryOf({ conversion, verdicts }: Verified): Record<string, string> {
  return Object.fromEntries(
    conversion.tests.map(({ name, index, outcome, findings }) => [
      name,
      [outcome, verdicts.get(index), ...findings.map(({ pattern, why }) => `${pattern}: ${why}`)]
        .filter(Boolean)
        .join(', '),
    ]),
  );
}
