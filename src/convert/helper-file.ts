import { readFileSync } from 'node:fs';
import type { SupportFile } from '../model.js';
import type { Environment } from '../project/environment.js';
import { remembered } from '../remembered.js';

/** The build writes the JavaScript form, which would take a tenth of a small run. The paths hold from `src` and `dist`. */
export const helperTemplates = {
  typed: new URL('../../templates/rtl-helpers.ts', import.meta.url),
  plain: new URL('../../dist/rtl-helpers.js', import.meta.url),
};

/** The text of the helper file, in the language that its path asks for. */
export const helperFileText = (path: string): string =>
  readFileSync(path.endsWith('.ts') ? helperTemplates.typed : helperTemplates.plain, 'utf8').replaceAll('\r\n', '\n');

const createHelperFiles = (): ((path: string) => SupportFile) =>
  remembered((path: string) => ({ path, text: helperFileText(path) }));

/** One object for each path, so that the results of a thread carry the long text only once. */
export const helperFileAt = (environment: Environment): SupportFile =>
  environment.perRun(createHelperFiles)(environment.helperFile);
