import { structuredPatch } from 'diff';
import { createHash } from 'node:crypto';
import type { FileEdit } from '../run/convert-project.js';
import { printable, type Terminal } from './terminal.js';

/** Prints a unified diff, which `git apply` takes. */
export function printDiff({ path, before, after }: FileEdit, { paint, write }: Terminal): void {
  const { hunks } = structuredPatch(path, path, before ?? '', after ?? '', '', '', { context: 3 });
  const name = (side: string, text: string | undefined): string =>
    text === undefined ? '/dev/null' : `${side}/${printable(path)}${path.includes(' ') ? '\t' : ''}`;
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const lines = [
    paint.bold(`--- ${name('a', before)}`),
    paint.bold(`+++ ${name('b', after)}`),
    ...hunks.flatMap((hunk) => [
      paint.cyan(`@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`),
      ...hunk.lines.map((line) =>
        line.startsWith('+') ? paint.green(line) : line.startsWith('-') ? paint.red(line) : line,
      ),
    ]),
  ];
  const text = `${lines.join('\n')}\n`;
  if (!process.env.GITHUB_ACTIONS || !/^\s*::/m.test(text)) return write(text);
  // GitHub Actions would obey a line of code that starts with two colons.
  const token = createHash('sha256').update(text).digest('hex');
  write(`::stop-commands::${token}\n${text}::${token}::\n`);
}
