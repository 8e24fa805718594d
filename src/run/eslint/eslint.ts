import type { Node } from '@babel/types';
import { fork, type ChildProcess } from 'node:child_process';
import { applyEdits, type Edit } from '../../emit/edits.js';
import { groupBy } from '../../collections/groups.js';
import { ownFile } from '../../io/own-files.js';
import { portablePath } from '../../io/paths.js';
import type { FileConversion } from '../../model/conversion.js';
import type { Environment } from '../../project/environment.js';
import { declaredRange, installedAt } from '../../project/manifest.js';
import { dottedName, isCall, isMember, memberName, walk } from '../../syntax/ast.js';
import { moduleOfStatement } from '../../syntax/imports.js';
import { parseSource } from '../../syntax/parse.js';
import type { LintAnswer, LintMessage, LintRequest } from './eslint-process.js';
import { withEdits } from '../prettier/fit.js';

const program = ownFile('dist/run/eslint/eslint-process.js');
/** One fix may make room for the next. */
const mostPasses = 10;
const patience = 120_000;

/** One package's ESLint, in a process of its own. After a failure it finds nothing. */
class Linter {
  failure: string | undefined;
  private readonly child: ChildProcess;
  private readonly answers = new Map<string, Promise<readonly LintMessage[]>>();
  private last: Promise<readonly LintMessage[]> = Promise.resolve([]);

  constructor(cwd: string) {
    this.child = fork(program, { cwd, stdio: ['ignore', 'ignore', 'ignore', 'ipc'], execArgv: [] });
    this.child.on('error', () => undefined).unref();
    this.child.channel?.unref();
  }

  lint(request: LintRequest): Promise<readonly LintMessage[]> {
    const key = `${request.path}\0${request.text}`;
    const answer = this.answers.get(key) ?? (this.last = this.last.then(() => this.ask(request)));
    this.answers.set(key, answer);
    return answer;
  }

  close(): void {
    this.child.kill();
  }

  private ask(request: LintRequest): Promise<readonly LintMessage[]> {
    if (this.failure) return Promise.resolve([]);
    return new Promise((resolve) => {
      const settle = (answer: LintAnswer): void => {
        clearTimeout(timer);
        this.child.off('message', settle).off('exit', end);
        if ('error' in answer) this.failure = answer.error;
        resolve('error' in answer ? [] : answer.messages);
      };
      const end = (): void => settle({ error: 'it ended, or did not answer' });
      const timer = setTimeout(end, patience);
      this.child.on('message', settle).on('exit', end);
      this.child.send(request, (error) => error && end());
    });
  }
}

/** The linters that a run has started, by folder. Whoever owns the run closes them. */
export const createLinters = (): Map<string, Linter> => new Map();

function linterOf({ root, perRun }: Environment): Linter | undefined {
  const linters = perRun(createLinters);
  const isUsed = (): boolean => ['eslint', 'react-scripts'].some((name) => declaredRange(root, name));
  if (!linters.has(root) && isUsed() && installedAt(root, 'eslint')) linters.set(root, new Linter(root));
  return linters.get(root);
}

const linesOf = (text: string): string[] => text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.trim());

/** What ESLint says about the lines that the conversion wrote, or by a rule that the file did not break before. */
async function ourMessages(linter: Linter, original: LintRequest, text: string): Promise<LintMessage[]> {
  const messages = (await linter.lint({ path: original.path, text })).filter(({ ruleId }) => ruleId !== null);
  const [old, lines] = [new Set(linesOf(original.text)), linesOf(text)];
  const isWritten = ({ line }: LintMessage): boolean => !old.has(lines[line - 1] ?? '');
  const broken = new Set(messages.every(isWritten) ? [] : (await linter.lint(original)).map(({ ruleId }) => ruleId));
  return messages.filter((message) => isWritten(message) || !broken.has(message.ruleId));
}

/** The fixes that do not touch each other, as ESLint picks them. */
function fixesOf(messages: readonly LintMessage[]): Edit[] {
  const fixes = messages.flatMap(({ fix }) => (fix ? { start: fix.range[0], end: fix.range[1], text: fix.text } : []));
  const picked: Edit[] = [];
  for (const fix of fixes.sort((a, b) => a.start - b.start))
    if (fix.start > (picked.at(-1)?.end ?? -1)) picked.push(fix);
  return picked;
}

/** What a text calls, and the values that it gives. A change of layout or of style leaves these as they are. */
function meaningOf({ path, text }: LintRequest): string | undefined {
  const parts: unknown[] = [];
  try {
    for (const statement of parseSource(text, path).program.body.filter((each) => !moduleOfStatement(each))) {
      walk(statement, (node) => {
        if (!isCall(node)) return;
        for (let callee: Node = node.callee; ; callee = callee.object) {
          parts.push(isMember(callee) ? memberName(callee) : dottedName(callee));
          if (!isMember(callee)) break;
        }
        parts.push(
          node.arguments.map((argument) => ('value' in argument ? argument.value : argument.type === 'RegExpLiteral')),
        );
      });
    }
  } catch {
    return undefined;
  }
  return JSON.stringify(parts);
}

/** The fixes of those rules that keep the meaning. Another matcher or query could pass where the one that we chose fails. */
function harmlessFixes(messages: readonly LintMessage[], file: LintRequest): Edit[] {
  const fixable = messages.filter(({ fix }) => fix);
  const meaning = fixable.length > 0 ? meaningOf(file) : undefined;
  const keepsMeaning = (own: readonly LintMessage[]): boolean =>
    meaningOf({ ...file, text: applyEdits(file.text, fixesOf(own)) }) === meaning;
  const kept = [...groupBy(fixable, ({ ruleId }) => ruleId).values()].filter(keepsMeaning).flat();
  return kept.length > 0 && keepsMeaning(kept) ? fixesOf(kept) : [];
}

/** Applies the project's own ESLint fixes to what a conversion wrote. This runs the user's code. */
export async function fitToEslint(
  original: LintRequest,
  given: FileConversion,
  environment: Environment,
): Promise<FileConversion> {
  const linter = given.output === original.text ? undefined : linterOf(environment);
  let conversion = given;
  for (let pass = 0; linter && pass < mostPasses; pass++) {
    const fixes = harmlessFixes(await ourMessages(linter, original, conversion.output), {
      ...original,
      text: conversion.output,
    });
    if (fixes.length === 0) break;
    // A message without a rule is a syntax error.
    const next = await linter.lint({ path: original.path, text: applyEdits(conversion.output, fixes) });
    if (next.some(({ ruleId }) => ruleId === null)) break;
    conversion = withEdits(conversion, fixes);
  }
  return conversion;
}

type Converted = LintRequest & { readonly output: string };

async function ourErrors(linter: Linter, { path, text, output }: Converted): Promise<LintMessage[]> {
  return output === text
    ? []
    : (await ourMessages(linter, { path, text }, output)).filter(({ severity }) => severity > 1);
}

/** Names the errors that ESLint has no fix for in these written files, by rule, and says where it could not run. */
export async function eslintNotices(
  files: readonly Converted[],
  environment: Environment,
  cwd: string,
): Promise<string[]> {
  const linters = environment.perRun(createLinters);
  let linter = linters.get(environment.root);
  if (!linter) return [];
  const suspects: Converted[] = [];
  for (const file of files) if ((await ourErrors(linter, file)).length > 0) suspects.push(file);
  // That process and its plugins remember the project without the files that the run has added.
  if (suspects.length > 0 && !linter.failure) {
    linter.close();
    linters.set(environment.root, (linter = new Linter(environment.root)));
  }
  const errors: { rule: string | null; place: string }[] = [];
  for (const file of suspects)
    for (const { ruleId, line } of await ourErrors(linter, file))
      errors.push({ rule: ruleId, place: `${portablePath(cwd, file.path)}:${line}` });
  if (linter.failure) return [`ESLint could not run (${linter.failure}), so its fixes were not applied.`];
  return [...groupBy(errors, ({ rule }) => rule)].map(([rule, own]) => {
    const places = own.slice(0, 3).map(({ place }) => place);
    const more = own.length > places.length ? ` and ${own.length - places.length} more` : '';
    return `The new code breaks the ESLint rule ${rule}, at ${places.join(', ')}${more}.`;
  });
}
