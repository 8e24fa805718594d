import { stripVTControlCharacters } from 'node:util';
import { copyMark, scratchPrefix } from './journal.js';
import { probeName } from '../recording/recorder.js';

const mostLines = 8;
const mostCharacters = 600;

/** The head of a runner's error, as a report can show it: no colours, no stack, no DOM dump, no absolute paths. */
export function errorText(error: string, root: string): string {
  const lines = stripVTControlCharacters(error)
    // Jest puts a page of advice before a syntax error.
    .replace(/^[^]*Jest encountered an unexpected token[^]*?^\s*(?=SyntaxError: )/m, '')
    .replaceAll(copyMark, '')
    .replaceAll(`${root}/`, '')
    .replaceAll(`${root}\\`, '')
    .split('\n')
    .map((line) => line.trimEnd())
    .filter((line) => line !== '');
  const end = lines.findIndex(
    (line, at) => at > 0 && /^\s+at |^(Ignored nodes|Here are the (accessible|matching)|Require stack)/.test(line),
  );
  const text = lines.slice(0, Math.min(mostLines, end < 0 ? mostLines : end)).join('\n');
  return text.length > mostCharacters ? `${text.slice(0, mostCharacters)}…` : text;
}

/** The part of what a runner printed that says why it did not start, on one line. */
export function startupError(output: string, root: string): string {
  const lines = stripVTControlCharacters(output).split('\n');
  const from = lines.findIndex((line) => /^\W*(\w*Error\b|ERROR|Validation Error|Cannot |failed to load)/.test(line));
  const text = errorText(lines.slice(from < 0 ? -mostLines : from).join('\n'), root);
  return text
    .replace(/^\s*Configuration Documentation:[^]*/m, '')
    .replace(/[\s●]+/g, ' ')
    .trim();
}

/** Whether an error arose in the code that watches the tests. Assertions only pass through it. */
export function isProbeError(error: string): boolean {
  const [, frame = ''] = /^\s+at (.*)/m.exec(error) ?? [];
  const message = stripVTControlCharacters(error).replace(/^\s*>?\s*\d+ [| ].*|^\s+at .*/gm, '');
  return (
    message.includes(probeName) || (frame.includes(scratchPrefix) && !/(assertions|effects|machine)\.cjs/.test(frame))
  );
}

/** Whether a query of Testing Library found no element, or several where it wanted one. */
export const isQueryError = (error: string): boolean =>
  /^(?:\w*Error: )?(?:Unable to find|Found multiple elements)/m.test(stripVTControlCharacters(error));
