import { createRequire } from 'node:module';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { firstFile, foldersInRepository, isFile, readIfPossible } from './disk.js';
import type { Runner } from './environment.js';
import { installedAt, rangeIn, readManifest, type Manifest } from './manifest.js';
import { prefixAlias, type Alias } from './resolver.js';
import {
  isSettings,
  listOf,
  readStaticValue,
  settingsOf,
  stringsOf,
  unreadable,
  type Settings,
} from './static-value.js';
import { findTestScript, flagValues, reactScripts, splitCommands, type TestScript } from './test-script.js';

/** What the config of a package's runner says, in one shape for all runners. */
export interface RunnerConfig {
  readonly runner: Runner;
  readonly runRoot: string;
  readonly file?: string;
  /** Absolute paths, with or without an extension, and package names. */
  readonly setup: readonly string[];
  /** Those of `setup` that run late enough to register matchers. */
  readonly matcherSetup: readonly string[];
  readonly aliases: readonly Alias[];
  /** Folders in which bare specifiers are looked up. */
  readonly moduleRoots: readonly string[];
  readonly cleansUp: boolean;
  readonly fakeTimers: boolean;
  /** The settings as they were read. */
  readonly settings: Settings;
  /** Keys that matter here and that only running the config would give. */
  readonly unread: readonly string[];
}

type Reading = Partial<RunnerConfig> & { readonly settings: Settings };

interface Site {
  readonly folder: string;
  /** The package that the config is read for; in a monorepo it may be below `folder`. */
  readonly root: string;
  readonly manifest: Manifest | undefined;
  readonly script: TestScript | undefined;
}

const withEndings = (name: string, endings: string): string[] => endings.split(' ').map((end) => `${name}.${end}`);

const configNames = {
  jest: withEndings('jest.config', 'js ts mjs mts cjs cts json'),
  vitest: withEndings('vitest.config', 'ts mts cts js mjs cjs'),
  mocha: [...withEndings('.mocharc', 'cjs js yaml yml jsonc json'), 'test/mocha.opts'],
  jasmine: ['spec/support/jasmine.json', 'spec/support/jasmine.mjs', 'jasmine.json'],
};
const known = ['jest', 'vitest', 'mocha', 'jasmine'] as const;

function runnerAt({ folder, manifest, script }: Site): Runner | undefined {
  return script?.runner ?? known.find((runner) => firstFile(folder, configNames[runner]) ?? manifest?.[runner]);
}

function declaredRunner({ manifest }: Site): Runner | undefined {
  return known.find((runner) => rangeIn(manifest, runner)) ?? (rangeIn(manifest, 'react-scripts') ? 'jest' : undefined);
}

/** Reads the config of the nearest runner, from the package's root up to the top of its repository. */
export function readRunnerConfig(root: string, chosen?: Runner): RunnerConfig {
  const sites = foldersInRepository(root).map((folder): Site => {
    const manifest = readManifest(folder);
    return { folder, root, manifest, script: findTestScript(manifest) };
  });
  const configured = sites.find((site) => (chosen ? runnerAt(site) === chosen : runnerAt(site)));
  const site = configured ?? sites.find(declaredRunner) ?? (sites[0] as Site);
  const runner = chosen ?? runnerAt(site) ?? declaredRunner(site) ?? 'unknown';
  const read = { jest: readJest, vitest: readVitest, mocha: readMocha, jasmine: readJasmine, unknown: undefined }[
    runner
  ];
  const reading = read?.({ ...site, script: site.script?.runner === runner ? site.script : undefined });
  const blank = {
    setup: [],
    aliases: [],
    moduleRoots: [],
    cleansUp: false,
    fakeTimers: false,
    unread: [],
    settings: {},
  };
  return { ...blank, runner, runRoot: site.folder, matcherSetup: reading?.setup ?? [], ...reading };
}

function load(file: string | undefined, key: string): Settings {
  if (!file) return {};
  const value = readStaticValue(file);
  const settings = basename(file) === 'package.json' ? (settingsOf(value)[key] ?? {}) : value;
  return isSettings(settings) ? settings : { [unreadable]: true };
}

function configFile({ folder, manifest, script }: Site, runner: (typeof known)[number]): string | undefined {
  const given = flagValues(script?.args ?? [], '--config', ...(runner === 'mocha' ? [] : ['-c']));
  const named = given.map((path) => resolve(folder, path)).find(isFile);
  return (
    named ?? firstFile(folder, configNames[runner]) ?? (manifest?.[runner] ? join(folder, 'package.json') : undefined)
  );
}

function unreadKeys(settings: Settings, keys: readonly string[]): string[] {
  const hasGap = (value: unknown): boolean =>
    value === unreadable ||
    (Array.isArray(value) && value.some(hasGap)) ||
    (isSettings(value) && (value[unreadable] === true || Object.values(value).some(hasGap)));
  return keys.filter((key) => (key in settings ? hasGap(settings[key]) : settings[unreadable]));
}

/** A file of the project where one has that name, and otherwise a package. */
function entryIn(folder: string, entry: string): string {
  const path = resolve(folder, entry);
  return entry.startsWith('.') || ['', '.js', '.ts'].some((end) => isFile(path + end)) ? path : entry;
}

function presetOf(settings: Settings, rootDir: string): Settings {
  if (typeof settings.preset !== 'string') return {};
  const name = settings.preset.replace('<rootDir>', '.');
  const place = name.startsWith('.') ? resolve(rootDir, name) : installedAt(rootDir, name);
  const file = place && (isFile(place) ? place : firstFile(place, withEndings('jest-preset', 'json js cjs mjs')));
  return file ? settingsOf(readStaticValue(file)) : {};
}

function readJest(site: Site): Reading {
  const own = site.root === site.folder ? undefined : firstFile(site.root, configNames.jest);
  const file = own ?? configFile(site, 'jest');
  const settings = load(file, 'jest');
  const rootDir = resolve(file ? dirname(file) : site.folder, stringsOf(settings.rootDir)[0] ?? '.');
  const at = (value: string, base = rootDir): string => value.replace('<rootDir>', base);
  const projects = listOf(settings.projects).flatMap((project) => {
    const path = typeof project === 'string' ? resolve(rootDir, at(project)) : undefined;
    if (path && !isFile(path)) return [];
    const layer = path ? load(path, 'jest') : settingsOf(project);
    const base = resolve(path ? dirname(path) : rootDir, at(stringsOf(layer.rootDir)[0] ?? '.'));
    return relative(base, site.root).startsWith('..') ? [] : [{ layer, base }];
  });
  const layers = [
    { layer: presetOf(settings, rootDir), base: rootDir },
    { layer: settings, base: rootDir },
    ...projects,
  ];
  const entries = (...keys: string[]): string[] =>
    layers.flatMap(({ layer, base }) =>
      keys.flatMap((key) => stringsOf(layer[key])).map((entry) => entryIn(base, at(entry, base))),
    );
  const isApp = site.script ? reactScripts.includes(site.script.bin) : rangeIn(site.manifest, 'react-scripts');
  const appSetup = isApp && firstFile(site.folder, withEndings('src/setupTests', 'js ts tsx jsx'));
  const flagged = flagValues(site.script?.args ?? [], '--setupFilesAfterEnv').map((entry) =>
    entryIn(rootDir, at(entry)),
  );
  const matcherSetup = [
    ...entries('setupFilesAfterEnv', 'setupTestFrameworkScriptFile'),
    ...flagged,
    ...(appSetup ? [appSetup] : []),
  ];
  const folders = layers.flatMap(({ layer, base }) =>
    [...stringsOf(layer.modulePaths), ...stringsOf(layer.moduleDirectories)].map((entry) =>
      resolve(base, at(entry, base)),
    ),
  );
  return {
    file,
    settings,
    setup: [...entries('setupFiles'), ...matcherSetup],
    matcherSetup,
    aliases: layers.toReversed().flatMap(({ layer, base }) =>
      Object.entries(settingsOf(layer.moduleNameMapper)).flatMap(([source, targets]) =>
        mapperAlias(
          source,
          stringsOf(targets).map((target) => at(target, base)),
        ),
      ),
    ),
    moduleRoots: [
      ...folders,
      ...stringsOf(site.script?.env.NODE_PATH).map((entry) => resolve(site.folder, entry)),
    ].filter((folder) => basename(folder) !== 'node_modules'),
    cleansUp: settings.injectGlobals !== false,
    fakeTimers: layers.some(
      ({ layer }) =>
        /^(fake|legacy|modern)$/.test(stringsOf(layer.timers).join()) ||
        settingsOf(layer.fakeTimers).enableGlobally === true,
    ),
    unread: unreadKeys(settings, ['setupFiles', 'setupFilesAfterEnv', 'moduleNameMapper']),
  };
}

function mapperAlias(source: string, targets: readonly string[]): Alias[] {
  try {
    const pattern = new RegExp(source);
    const alias: Alias = (specifier) => {
      const match = pattern.exec(specifier);
      return match
        ? targets.map((target) => target.replace(/\$(\d+)/g, (_, group: string) => match[Number(group)] ?? ''))
        : [];
    };
    return [alias];
  } catch {
    return [];
  }
}

function readVitest(site: Site): Reading {
  const file =
    configFile(site, 'vitest') ?? firstFile(site.folder, withEndings('vite.config', 'ts mts cts js mjs cjs'));
  const settings = load(file, 'vitest');
  const test = settingsOf(settings.test ?? (settings[unreadable] && { [unreadable]: true }));
  const resolving = settingsOf(settings.resolve);
  const base = resolve(site.folder, stringsOf(test.root ?? settings.root)[0] ?? '.');
  const aliases = [test.alias, resolving.alias]
    .flatMap((alias) =>
      Array.isArray(alias)
        ? alias.map(settingsOf)
        : Object.entries(settingsOf(alias)).map(([find, replacement]): Settings => ({ find, replacement })),
    )
    .flatMap(({ find, replacement }): Alias[] => {
      if (typeof replacement !== 'string') return [];
      // Vite takes a leading slash for the project's root as well.
      const targets = [replacement, join(base, replacement)];
      if (typeof find === 'string') return [prefixAlias(find, targets)];
      if (!(find instanceof RegExp)) return [];
      return [
        (specifier) => (specifier.search(find) < 0 ? [] : targets.map((target) => specifier.replace(find, target))),
      ];
    });
  const globals = test.globals === true || site.script?.args.includes('--globals') === true;
  return {
    file,
    settings,
    aliases,
    setup: stringsOf(test.setupFiles).map((entry) => entryIn(base, entry)),
    cleansUp: globals && test.isolate !== false,
    unread: [...unreadKeys(test, ['setupFiles']), ...unreadKeys(resolving, ['alias'])],
  };
}

function loadMocha(file: string | undefined): Settings {
  if (!file || !/\.(ya?ml|opts)$/.test(file)) return load(file, 'mocha');
  const text = readIfPossible(file) ?? '';
  try {
    if (!file.endsWith('.opts'))
      return settingsOf((createRequire(import.meta.url)('yaml') as typeof import('yaml')).parse(text));
    const words = text.split('\n').flatMap((line) => splitCommands(line).flat());
    return { require: flagValues(words, '--require', '-r'), file: flagValues(words, '--file') };
  } catch {
    return { [unreadable]: true };
  }
}

function readMocha(site: Site): Reading {
  const file = configFile(site, 'mocha');
  const settings = loadMocha(file);
  const flagged = flagValues(site.script?.args ?? [], '--require', '-r', '--file');
  const entries = [...stringsOf(settings.require), ...stringsOf(settings.file), ...flagged];
  return {
    file,
    settings,
    setup: entries.map((entry) => entryIn(site.folder, entry)),
    moduleRoots: stringsOf(site.script?.env.NODE_PATH).map((entry) => resolve(site.folder, entry)),
    unread: unreadKeys(settings, ['require']),
  };
}

function readJasmine(site: Site): Reading {
  const file = configFile(site, 'jasmine');
  const settings = load(file, 'jasmine');
  const cwd = resolve(site.folder, stringsOf(settings.spec_dir)[0] ?? '.');
  const glob = createRequire(import.meta.url)('fast-glob') as typeof import('fast-glob');
  const helpers = glob
    .sync(stringsOf(settings.helpers), { cwd, suppressErrors: true, followSymbolicLinks: false })
    .sort();
  return {
    file,
    settings,
    setup: [
      ...stringsOf(settings.requires).map((entry) => entryIn(site.folder, entry)),
      ...helpers.map((path) => resolve(cwd, path)),
    ],
    unread: unreadKeys(settings, ['helpers']),
  };
}
