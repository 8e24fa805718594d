import { basename, dirname, join } from 'node:path';
import type { Options } from 'prettier';
import { portablePath } from '../../io/paths.js';
import { firstFile, foldersInRepository, readIfPossible } from '../../project/disk.js';
import { installedAt, majorVersion, readManifest } from '../../project/manifest.js';
import { isSettings, listOf, readStaticValue, settingsOf, stringsOf, unreadable } from '../../project/static-value.js';
import type { Settings } from '../../project/static-value.js';
import { remembered } from '../../collections/remembered.js';
import { ignoreTest } from '../files/ignore-files.js';

interface Config {
  readonly file: string;
  /** Undefined where the text does not show them. */
  readonly settings: Settings | undefined;
  readonly isIgnored: (path: string) => boolean;
}

const scripts = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
const names = [
  '.prettierrc',
  ...['json', 'yaml', 'yml', 'json5', ...scripts].map((ending) => `.prettierrc.${ending}`),
  ...scripts.map((ending) => `prettier.config.${ending}`),
  '.prettierrc.toml',
];

/** The options that shape JavaScript. Plugins are left out, since loading one would run it. */
const layoutOptions = [
  'arrowParens',
  'bracketSameLine',
  'bracketSpacing',
  'experimentalOperatorPosition',
  'experimentalTernaries',
  'jsxBracketSameLine',
  'jsxSingleQuote',
  'objectWrap',
  'printWidth',
  'quoteProps',
  'semi',
  'singleAttributePerLine',
  'singleQuote',
  'tabWidth',
  'trailingComma',
  'useTabs',
];

const oldDefaults: Readonly<Record<number, Options>> = {
  1: { trailingComma: 'none', arrowParens: 'avoid' },
  2: { trailingComma: 'es5' },
};

async function readData(file: string): Promise<unknown> {
  const value = /(rc|\.ya?ml)$/.test(file) ? undefined : readStaticValue(file);
  if (value !== undefined) return value;
  const text = readIfPossible(file) ?? '';
  try {
    return text.trimStart().startsWith('{') && !text.includes('#')
      ? readStaticValue(file)
      : ((await import('yaml')).parse(text) ?? {});
  } catch {
    return unreadable;
  }
}

/** A config may be no more than the name of a file or a package that holds it. */
async function follow(value: unknown, folder: string): Promise<unknown> {
  if (typeof value !== 'string') return value;
  const shared = value.startsWith('.') ? undefined : installedAt(folder, value);
  const main = shared ? String(readManifest(shared)?.main ?? 'index') : value;
  const file = firstFile(shared ?? folder, [main, `${main}.js`, `${main}.json`]);
  return file ? readData(file) : unreadable;
}

async function readConfig(
  folder: string,
  configOf: (folder: string) => Promise<Config | undefined>,
): Promise<Config | undefined> {
  const inManifest = readManifest(folder)?.prettier;
  const file = inManifest ? join(folder, 'package.json') : firstFile(folder, names);
  if (!file) return foldersInRepository(folder).length > 1 ? configOf(dirname(folder)) : undefined;
  const value = await follow(inManifest ?? (await readData(file)), folder);
  const isKnown = isSettings(value) && !value[unreadable] && layoutOptions.every((key) => value[key] !== unreadable);
  return { file, settings: isKnown ? value : undefined, isIgnored: ignoreTest('.prettierignore', folder) };
}

async function overridesFor(path: string, file: string, settings: Settings): Promise<Settings> {
  if (!settings.overrides) return {};
  const { default: picomatch } = await import('picomatch');
  const name = portablePath(dirname(file), path);
  const matches = (globs: unknown): boolean =>
    stringsOf(globs).some((glob) => picomatch.isMatch(glob.includes('/') ? name : basename(path), glob, { dot: true }));
  const matching = listOf(settings.overrides)
    .map(settingsOf)
    .filter(({ files, excludeFiles }) => matches(files) && !matches(excludeFiles));
  return Object.assign({}, ...matching.map(({ options }) => options)) as Settings;
}

async function editorConfigFor(path: string): Promise<Options> {
  if (!foldersInRepository(dirname(path)).some((folder) => firstFile(folder, ['.editorconfig']))) return {};
  const { parseSync } = await import('editorconfig');
  const found: Record<string, unknown> = parseSync(path, { root: foldersInRepository(dirname(path)).at(-1) });
  const useTabs = found.indent_style === 'tab';
  const width = useTabs ? found.tab_width : found.indent_size;
  return {
    useTabs,
    ...(typeof width === 'number' && { tabWidth: width }),
    ...(typeof found.max_line_length === 'number' && { printWidth: found.max_line_length }),
  };
}

async function optionsOf(path: string, config: Config | undefined): Promise<Options | undefined> {
  if (!config?.settings || config.isIgnored(path)) return undefined;
  const settings = { ...config.settings, ...(await overridesFor(path, config.file, config.settings)) };
  return {
    ...oldDefaults[majorVersion(dirname(config.file), 'prettier') ?? 3],
    ...(await editorConfigFor(path)),
    ...Object.fromEntries(layoutOptions.filter((key) => key in settings).map((key) => [key, settings[key]])),
  };
}

export interface PrettierConfigs {
  /** The options that the project's own Prettier would format a file with; undefined where it would not. */
  optionsFor(path: string): Promise<Options | undefined>;
  /** What to tell the user where a file's Prettier config cannot be read. */
  noticeFor(path: string, cwd: string): Promise<string | undefined>;
}

/** Reads each config once, and runs none. */
export function createPrettierConfigs(): PrettierConfigs {
  const configOf = remembered((folder: string): Promise<Config | undefined> => readConfig(folder, configOf));
  return {
    optionsFor: async (path) => optionsOf(path, await configOf(dirname(path))),
    async noticeFor(path, cwd) {
      const config = await configOf(dirname(path));
      if (!config || config.settings) return undefined;
      return `${portablePath(cwd, config.file)} does not show Prettier's options without being run. Run Prettier on the changed files.`;
    },
  };
}
