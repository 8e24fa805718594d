import { resolve } from 'node:path';
import { encode } from '../io/encoding.js';
import { writeChanges } from '../io/write.js';
import { SourceError } from '../syntax/source-error.js';
import { Project } from '../project/project.js';
import { findingsOf } from '../report.js';
import { boundaries, changesOf } from './changes.js';
import { loadConfig, withConfig } from './config.js';
import { convertOne } from './convert-one.js';
import { UsageError } from '../failure.js';
import { fileReportsOf } from './file-reports.js';
import { fileOptionsOf, overridesOf, queryStyles, type Selection, type SharedOptions } from './options.js';
import { readCandidate } from './visit.js';

/** The flags of a jscodeshift run, which passes on those that it does not know. */
export interface CodemodOptions extends SharedOptions, Pick<Selection, 'config'> {
  readonly dry?: boolean;
}

/** jscodeshift passes `--query-style` on as it is spelled. */
function inCamelCase(flags: CodemodOptions): CodemodOptions {
  const camel = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  const given = Object.fromEntries(Object.entries(flags).map(([name, value]) => [camel(name), value]));
  return given.noPrettier ? { ...given, prettier: false } : given;
}

/**
 * Converts a file for jscodeshift, which writes the text that this gives. The files that go with it are written here.
 * Gives undefined for a file without Enzyme.
 */
export async function runCodemod(
  name: string,
  flags: CodemodOptions,
  report: (message: string) => void,
): Promise<string | undefined> {
  const [cwd, path] = [process.cwd(), resolve(name)];
  const options = withConfig(inCamelCase(flags), loadConfig({ config: flags.config }));
  const fileOptions = fileOptionsOf(options);
  if (!queryStyles.includes(fileOptions.queryStyle))
    throw new UsageError(`queryStyle must be ${queryStyles.join(' or ')}`);
  const candidate = readCandidate(path, new Project(overridesOf(options)));
  if (!candidate) return undefined;
  const { original, environment } = candidate;
  if (original.encoding.charset !== 'utf-8') {
    throw new SourceError('jscodeshift writes only UTF-8; convert this file with the enzyme-to-rtl command');
  }
  const conversion = await convertOne({ path, text: original.text }, environment, fileOptions);
  const converted = { path, original, conversion };
  const others = changesOf(converted).filter((change) => change.path !== path);
  if (!options.dry) writeChanges(others, boundaries(cwd)(path));
  for (const finding of findingsOf(fileReportsOf(converted, cwd, !options.dry))) {
    report(`${finding.path}:${finding.line} ${finding.pattern}: ${finding.why} ${finding.instead}`);
  }
  return encode(conversion.output, original.encoding).toString();
}
