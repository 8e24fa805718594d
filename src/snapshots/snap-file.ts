import type { Node } from '@babel/types';
import { basename, dirname, join } from 'node:path';
import { parseSource } from '../syntax/parse.js';
import { lineEndOf } from '../emit/style.js';
import { SourceError, type SnapshotSelection } from '../model/conversion.js';

/** One `exports[key] = value;` statement. */
export interface SnapEntry {
  /** The key less its counter: the test's full name, and the hint if there is one. */
  readonly name: string;
  readonly counter: number;
  /** The statement as written, without the line ends after it. */
  readonly text: string;
}

/** The `.snap` format that Jest and Vitest share. */
export interface SnapFile {
  /** Everything before the first entry: the comment with the format's version, and a blank line. */
  readonly header: string;
  readonly entries: readonly SnapEntry[];
  readonly lineEnd: string;
  /** What follows the last entry. */
  readonly tail: string;
}

/** Where Jest and Vitest keep a test file's snapshots. */
export function snapPathOf(testPath: string): string {
  return join(dirname(testPath), '__snapshots__', `${basename(testPath)}.snap`);
}

function keyOf(statement: Node): string | undefined {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return undefined;
  const { left } = statement.expression;
  const key = left.type === 'MemberExpression' ? left.property : undefined;
  if (key?.type === 'StringLiteral') return key.value;
  return key?.type === 'TemplateLiteral' ? (key.quasis[0]?.value.cooked ?? undefined) : undefined;
}

function statementsOf(text: string, path: string): Node[] {
  try {
    return parseSource(text, path).program.body;
  } catch (error) {
    throw new SourceError(`${basename(path)} is not a snapshot file: ${(error as Error).message}`, { cause: error });
  }
}

/** Throws a `SourceError` where the text is not a list of entries. */
export function parseSnapFile(text: string, path: string): SnapFile {
  const statements = statementsOf(text, path);
  const entries = statements.map((statement): SnapEntry => {
    const [, name, counter] = /^(.*) (\d+)$/s.exec(keyOf(statement) ?? '') ?? [];
    if (name === undefined) {
      throw new SourceError(`${basename(path)} is not a snapshot file: line ${statement.loc?.start.line} is no entry`);
    }
    return { name, counter: Number(counter), text: text.slice(statement.start ?? 0, statement.end ?? 0) };
  });
  return {
    header: text.slice(0, statements[0]?.start ?? text.length),
    entries,
    lineEnd: lineEndOf(text),
    tail: text.slice(statements.at(-1)?.end ?? text.length),
  };
}

/** The file's text; undefined where it has no entries, since the runners delete such a file. */
export function printSnapFile({ header, entries, lineEnd, tail }: SnapFile): string | undefined {
  if (entries.length === 0) return undefined;
  return header + entries.map(({ text }) => text).join(lineEnd + lineEnd) + tail;
}

export const keyOfEntry = ({ name, counter }: SnapEntry): string => `${name} ${counter}`;

export function renumbered(entry: SnapEntry, counter: number): SnapEntry {
  if (counter === entry.counter) return entry;
  return { ...entry, counter, text: entry.text.replace(/ \d+(?=[`'"]\s*\]\s*=)/, ` ${counter}`) };
}

/** Whether an entry is one of those selected. */
export function selector(selections: readonly SnapshotSelection[]): (entry: SnapEntry) => boolean {
  const compiled = selections.map(({ name, counters }) => ({ pattern: new RegExp(`^(?:${name})$`, 's'), counters }));
  return (entry) =>
    compiled.some(({ pattern, counters }) => pattern.test(entry.name) && (counters?.includes(entry.counter) ?? true));
}
