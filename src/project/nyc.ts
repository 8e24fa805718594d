import { join } from 'node:path';
import { isFile } from './disk.js';
import { readManifest } from './manifest.js';
import { readStaticValue, settingsOf, stringsOf } from './static-value.js';
import { flagValues, type TestScript } from './test-script.js';

const configNames = ['.nycrc', '.nycrc.json', 'nyc.config.js', 'nyc.config.cjs'];

/** The arguments of a Mocha that nyc starts, after the modules that nyc would have loaded for it. Tests run without nyc. */
export function argumentsOf({ runner, args, nycArgs }: TestScript, folder: string): readonly string[] {
  if (!nycArgs || runner !== 'mocha') return args;
  const file = configNames.map((name) => join(folder, name)).find(isFile);
  const settings = settingsOf(file ? readStaticValue(file) : readManifest(folder)?.nyc);
  const modules = [...stringsOf(settings.require), ...flagValues(nycArgs, '--require', '-i')];
  return [...modules.flatMap((module) => ['--require', module]), ...args];
}
