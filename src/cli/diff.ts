import { diffArrays } from 'diff';
import { createHash } from 'node:crypto';
import type { FileEdit } from '../run/changes.js';
import { commonAnchors } from '../run/places.js';
import { printable, type Terminal } from './terminal.js';

const context = 3;
/** Beyond this many changed lines between two anchors, the search for the shortest diff is given up. */
const maxEditLength = 500;

/** Each line after its sign. The texts are compared piece by piece, since the whole takes quadratic time. */
function signedLines(before: readonly string[], after: readonly string[]): string[] {
  const cuts = [[0, 0], ...commonAnchors(before, after), [before.length, after.length]];
  return cuts.slice(1).flatMap(([oldEnd, newEnd], index) => {
    const [old, now] = [before.slice(cuts[index]?.[0], oldEnd), after.slice(cuts[index]?.[1], newEnd)];
    const parts = diffArrays(old, now, { maxEditLength }) ?? [
      { removed: true, added: false, value: old },
      { removed: false, added: true, value: now },
    ];
    return parts.flatMap(({ added, removed, value }) =>
      value.map((line) => (added ? '+' : removed ? '-' : ' ') + line),
    );
  });
}

function hunksOf(lines: readonly string[]): string[] {
  const output: string[] = [];
  const next = { old: 1, now: 1 };
  const isShown = (at: number): boolean =>
    lines.slice(Math.max(0, at - context), at + context + 1).some((line) => line[0] !== ' ');
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  for (let start = 0, end = 1; start < lines.length; start = end++) {
    const shown = isShown(start);
    while (end < lines.length && isShown(end) === shown) end++;
    const part = lines.slice(start, end);
    const [old = 0, now = 0] = ['+', '-'].map((sign) => part.filter((line) => line[0] !== sign).length);
    if (shown) output.push(`@@ -${range(next.old, old)} +${range(next.now, now)} @@\n`);
    for (const line of shown ? part : [])
      output.push(line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`);
    next.old += old;
    next.now += now;
  }
  return output.map((line) => line.slice(0, -1));
}

/** Prints a unified diff, which `git apply` takes. */
export function printDiff({ path, before, after, bom }: FileEdit, { paint, write }: Terminal): void {
  const linesOf = (text: string | undefined): string[] =>
    text ? `${bom ? '\ufeff' : ''}${text}`.split(/(?<=\n)/) : [];
  const name = (side: string, text: string | undefined): string =>
    text === undefined ? '/dev/null' : `${side}/${printable(path)}${path.includes(' ') ? '\t' : ''}`;
  const colours: Record<string, (text: string) => string> = { '@': paint.cyan, '+': paint.green, '-': paint.red };
  const lines = [
    paint.bold(`--- ${name('a', before)}`),
    paint.bold(`+++ ${name('b', after)}`),
    ...hunksOf(signedLines(linesOf(before), linesOf(after))).map((line) => colours[line.charAt(0)]?.(line) ?? line),
  ];
  const text = `${lines.join('\n')}\n`;
  if (!process.env.GITHUB_ACTIONS || !/^\s*::/m.test(text)) return write(text);
  // GitHub Actions would obey a line of code that starts with two colons.
  const token = createHash('sha256').update(text).digest('hex');
  write(`::stop-commands::${token}\n${text}::${token}::\n`);
}
