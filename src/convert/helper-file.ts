import { readFileSync } from 'node:fs';
import { ownFile } from '../io/own-files.js';
import type { SupportFile } from '../model/conversion.js';
import type { Environment } from '../project/environment.js';
import { remembered } from '../collections/remembered.js';

/** The build writes the JavaScript form, which would take a tenth of a small run. */
export const helperTemplates = {
  typed: ownFile('templates/rtl-helpers.ts'),
  plain: ownFile('dist/rtl-helpers.js'),
};

/** The text of the helper file, in the language that its path asks for. */
export const helperFileText = (path: string): string =>
  readFileSync(path.endsWith('.ts') ? helperTemplates.typed : helperTemplates.plain, 'utf8').replaceAll('\r\n', '\n');

const createHelperFiles = (): ((path: string) => SupportFile) =>
  remembered((path: string) => ({ path, text: helperFileText(path) }));

/** One object for each path, so that the results of a thread carry the long text only once. */
export const helperFileAt = (environment: Environment): SupportFile =>
  environment.perRun(createHelperFiles)(environment.helperFile);
