import { readFileSync } from 'node:fs';
import type { SupportFile } from '../model.js';
import { remembered } from '../remembered.js';

/** The build writes the JavaScript form, which would take a tenth of a small run. The paths hold from `src` and `dist`. */
export const helperTemplates = {
  typed: new URL('../../templates/rtl-helpers.ts', import.meta.url),
  plain: new URL('../../dist/rtl-helpers.js', import.meta.url),
};

const textOf = remembered((template: URL) => readFileSync(template, 'utf8').replaceAll('\r\n', '\n'));

/** The text of the helper file, in the language that its path asks for. */
export function helperFileText(path: string): string {
  return textOf(path.endsWith('.ts') ? helperTemplates.typed : helperTemplates.plain);
}

/** One object for each path, so that the results of a thread carry the long text only once. */
export const helperFileAt = remembered((path: string): SupportFile => ({ path, text: helperFileText(path) }));
