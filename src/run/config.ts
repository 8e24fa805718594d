import { closest } from 'fastest-levenshtein';
import { dirname, join, resolve } from 'node:path';
import { isRecord, readJson } from '../io/json.js';
import { portablePath } from '../io/paths.js';
import { foldersInRepository, isFile } from '../project/disk.js';
import { readManifest } from '../project/manifest.js';
import { readRequired, UsageError } from '../failure.js';
import { eventStyles, queryStyles, runners, type Selection, type SharedOptions } from './options.js';

export const configName = 'enzyme-to-rtl.config.json';
const manifestKey = 'enzyme-to-rtl';

export interface Config {
  /** Where its globs start. */
  readonly folder: string;
  readonly options: SharedOptions;
}

interface Rule {
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isExport = (value: unknown): boolean => isRecord(value) && isText(value.module) && isText(value.name);
const text: Rule = { expected: 'a string that is not empty', accepts: isText };
const flag: Rule = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };
const texts: Rule = { expected: 'a list of strings', accepts: (value) => Array.isArray(value) && value.every(isText) };
const oneOf = (choices: readonly unknown[]): Rule => ({
  expected: choices.map((choice) => JSON.stringify(choice)).join(' or '),
  accepts: (value) => choices.includes(value),
});
const recordOf = (example: string, accepts: Rule['accepts']): Rule => ({
  expected: `an object such as ${example}`,
  accepts: (value) => isRecord(value) && Object.values(value).every(accepts),
});

/** The keys of a config file, which `schemas/config.schema.json` describes for editors. */
export const configRules: Readonly<Record<keyof SharedOptions | '$schema' | 'version', Rule>> = {
  $schema: text,
  version: oneOf([1]),
  ignore: texts,
  queryStyle: oneOf(queryStyles),
  events: oneOf(eventStyles),
  idiomaticOnly: flag,
  preferPlain: flag,
  split: flag,
  prettier: flag,
  eslint: flag,
  testIdAttribute: text,
  testCommand: text,
  runner: oneOf(runners),
  helperFile: { expected: 'a path that ends in .js or .ts', accepts: (value) => /\.[jt]s$/.test(String(value)) },
  renderHelper: { expected: 'an object such as { "module": "./test/utils", "name": "render" }', accepts: isExport },
  setupFiles: texts,
  aliases: recordOf('{ "~": "src" }', isText),
  globals: recordOf('{ "mount": { "module": "enzyme", "name": "mount" } }', isExport),
};

function validate(value: unknown, name: string): SharedOptions {
  if (!isRecord(value)) throw new UsageError(`${name}: the options must be an object.`);
  for (const [key, given] of Object.entries(value)) {
    const rule = Object.hasOwn(configRules, key) ? configRules[key as keyof typeof configRules] : undefined;
    if (!rule) {
      const nearest = closest(key, Object.keys(configRules));
      throw new UsageError(`${name}: unknown option ${JSON.stringify(key)}. Did you mean "${nearest}"?`);
    }
    if (!rule.accepts(given)) throw new UsageError(`${name}: "${key}" must be ${rule.expected}.`);
  }
  const { $schema, version, ...options } = value;
  return options;
}

function readConfigFile(path: string, cwd: string): Config {
  const name = portablePath(cwd, path);
  if (/\.[cm]?[jt]s$/.test(path)) throw new UsageError(`${name}: the config file must be JSON.`);
  const value = readRequired(name, () => readJson(path));
  return { folder: dirname(path), options: validate(value, name) };
}

/** The named config, or the nearest one at or above `cwd`. Throws a `UsageError` for one that is not valid. */
export function loadConfig({ cwd = process.cwd(), config }: Pick<Selection, 'cwd' | 'config'>): Config | undefined {
  if (config === false) return undefined;
  if (config !== undefined) return readConfigFile(resolve(cwd, config), cwd);
  for (const folder of foldersInRepository(resolve(cwd))) {
    if (isFile(join(folder, configName))) return readConfigFile(join(folder, configName), cwd);
    const value = readManifest(folder)?.[manifestKey];
    const name = `"${manifestKey}" in ${portablePath(cwd, join(folder, 'package.json'))}`;
    if (value !== undefined) return { folder, options: validate(value, name) };
  }
  return undefined;
}

/** Options that are given win over the config's. Its `ignore` is not among them, since `discover` applies both. */
export function withConfig<Given extends SharedOptions>(
  given: Given,
  config: Config | undefined,
): Given & SharedOptions {
  const { ignore, ...shared } = config?.options ?? {};
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...shared, ...(Object.fromEntries(defined) as Given) };
}
