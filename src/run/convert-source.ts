import { resolve } from 'node:path';
import type { FileConversion } from '../model/conversion.js';
import { environmentOf } from '../project/project.js';
import { loadConfig, withConfig } from './config.js';
import { convertOne } from './convert-one.js';
import { fileOptionsOf, overridesOf, type Selection, type SharedOptions } from './options.js';

export interface SourceOptions
  extends Omit<SharedOptions, 'ignore' | 'testCommand' | 'eslint'>, Pick<Selection, 'cwd' | 'config'> {
  /**
   * Where the text belongs. The extension picks the syntax, and the folder leads to the package and the components.
   * The file need not exist. By default `source.test.jsx`.
   */
  readonly path?: string;
}

/** Converts the text of one file, and writes nothing. Throws a `SourceError` for text that cannot be converted. */
export async function convertSource(source: string, given: SourceOptions = {}): Promise<FileConversion> {
  const options = withConfig(given, loadConfig(given));
  const path = resolve(options.cwd ?? '.', options.path ?? 'source.test.jsx');
  const mark = source.startsWith('\ufeff') ? '\ufeff' : '';
  const environment = environmentOf(path, overridesOf(options));
  const conversion = await convertOne({ path, text: source.slice(mark.length) }, environment, fileOptionsOf(options));
  return { ...conversion, output: mark + conversion.output };
}
