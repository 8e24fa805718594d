import MagicString from 'magic-string';
import { endOf, memberName, startOf, walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import type { SourceFile } from '../convert/index.js';
import { lineEndOf } from '../emit/style.js';
import type { Span } from '../evidence/evidence.js';
import type { SnapEntry } from '../snapshots/snap-file.js';

// The runners would write inline snapshots themselves, but Jest then formats the whole file, and needs Prettier 2 for
// it. So each is recorded as an ordinary snapshot under a hint, and moved into the text from there.

/** A call of an inline snapshot matcher that has no value yet. */
export interface Blank {
  readonly matcher: Span;
  /** Where its value goes, and whether another argument comes before it. */
  readonly at: number;
  readonly follows: boolean;
}

const hintOf = ({ at }: Blank): string => `enzyme-to-rtl-inline-${at}`;

export function blanksIn({ path, text }: SourceFile): Blank[] {
  const blanks: Blank[] = [];
  if (!text.includes('InlineSnapshot')) return blanks;
  walk(parseSource(text, path), (node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const last = node.arguments.at(-1);
    if (!/^to(Match|ThrowErrorMatching)InlineSnapshot$/.test(memberName(node.callee) ?? '')) return;
    if (last && last.type !== 'ObjectExpression') return;
    const matcher = { start: startOf(node.callee.property), end: endOf(node.callee.property) };
    blanks.push({ matcher, at: last ? endOf(last) : endOf(node) - 1, follows: last !== undefined });
  });
  return blanks;
}

/** The text with an ordinary snapshot matcher for each blank. */
export function withHints(text: string, blanks: readonly Blank[]): string {
  const edited = new MagicString(text);
  for (const blank of blanks) {
    const { start, end } = blank.matcher;
    edited.update(start, end, text.slice(start, end).replace('Inline', ''));
    edited.appendLeft(blank.at, `${blank.follows ? ', ' : ''}'${hintOf(blank)}'`);
  }
  return edited.toString();
}

/** The value of an entry as the runners write it inline: its lines stand one step further in than the call's. */
function literalOf(entry: SnapEntry, text: string, at: number): string {
  const lines = entry.text.slice(entry.text.indexOf('`] = `') + '`] = '.length, -';'.length).split(/\r?\n/);
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', at) + 1, at))?.[0] ?? '';
  const step = margin.includes('\t') ? '\t' : '  ';
  const indented = lines.map((line, row) =>
    row === 0 || line === '' ? line : margin + (row < lines.length - 1 ? step : '') + line,
  );
  return indented.join(lineEndOf(text));
}

/** What to insert into the text, in its order, for each blank that one of the entries has the value of. */
export function fillings(
  text: string,
  blanks: readonly Blank[],
  entries: readonly SnapEntry[],
): { at: number; code: string }[] {
  return blanks
    .flatMap((blank) => {
      const entry = entries.find(({ name }) => name.endsWith(hintOf(blank)));
      return entry ? [{ at: blank.at, code: (blank.follows ? ', ' : '') + literalOf(entry, text, blank.at) }] : [];
    })
    .sort((a, b) => a.at - b.at);
}
