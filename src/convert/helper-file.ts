import { readFileSync } from 'node:fs';

/** The build writes the JavaScript form, which would take a tenth of a small run. The paths hold from `src` and `dist`. */
export const helperTemplates = {
  typed: new URL('../../templates/rtl-helpers.ts', import.meta.url),
  plain: new URL('../../dist/rtl-helpers.js', import.meta.url),
};

const texts = new Map<URL, string>();

/** The text of the helper file, in the language that its path asks for. */
export function helperFileText(path: string): string {
  const template = path.endsWith('.ts') ? helperTemplates.typed : helperTemplates.plain;
  const text = texts.get(template) ?? readFileSync(template, 'utf8').replaceAll('\r\n', '\n');
  texts.set(template, text);
  return text;
}
