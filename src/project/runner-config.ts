import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { isInside } from '../io/paths.js';
import { firstFile, foldersInRepository, isFile, readIfPossible } from './disk.js';
import type { Runner } from './environment.js';
import { glob } from './glob.js';
import { installedAt, rangeIn, readManifest, type Manifest } from './manifest.js';
import { prefixAlias, type Alias } from './resolver.js';
import {
  isSettings,
  listOf,
  readStaticValue,
  regExpOf,
  settingsOf,
  stringsOf,
  unreadable,
  type Settings,
} from './static-value.js';
import { argumentsOf } from './nyc.js';
import { findTestScript, flagValues, reactScripts, splitCommands, type TestScript } from './test-script.js';

/** What the config of a package's runner says, in one shape for all runners. */
export interface RunnerConfig {
  readonly runner: Runner;
  readonly runRoot: string;
  /** The folder that this config holds for. */
  readonly scope: string;
  /** The folders of Jest's `projects`, each of which has a config of its own. */
  readonly projects: readonly string[];
  readonly file?: string;
  readonly injectsGlobals: boolean;
  readonly testEnvironment?: string;
  /** Absolute paths, with or without an extension, and package names. */
  readonly setup: readonly string[];
  /** Those of `setup` that run late enough to register matchers. */
  readonly matcherSetup: readonly string[];
  readonly aliases: readonly Alias[];
  /** Folders in which bare specifiers are looked up. */
  readonly moduleRoots: readonly string[];
  readonly cleansUp: boolean;
  readonly fakeTimers: boolean;
  readonly resetsMocks: boolean;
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
  readonly scope: string;
  readonly manifest: Manifest | undefined;
  readonly script: TestScript | undefined;
}

const withEndings = (name: string, endings: string): string[] => endings.split(' ').map((end) => `${name}.${end}`);

const configNames = {
  jest: withEndings('jest.config', 'js ts mjs mts cjs cts json'),
  vitest: withEndings('vitest.config', 'ts mts cts js mjs cjs'),
  mocha: [...withEndings('.mocharc', 'cjs js yaml yml jsonc json'), 'test/mocha.opts'],
  jasmine: ['spec/support/jasmine.json', 'spec/support/jasmine.mjs', 'jasmine.json'],
  karma: withEndings('karma.conf', 'js cjs ts'),
  tape: [],
  ava: withEndings('ava.config', 'js cjs mjs'),
};
const known = ['jest', 'vitest', 'mocha', 'jasmine', 'karma', 'tape', 'ava'] as const;

const readers: Partial<Record<Runner, (site: Site) => Reading>> = {
  jest: readJest,
  vitest: readVitest,
  jasmine: readJasmine,
  karma: readKarma,
  mocha: (site) => readRequired(site, 'mocha'),
  tape: (site) => readRequired(site, 'tape'),
  ava: (site) => readRequired(site, 'ava'),
};

function runnerAt({ folder, manifest, script }: Site): Runner | undefined {
  return script?.runner ?? known.find((runner) => firstFile(folder, configNames[runner]) ?? manifest?.[runner]);
}

function declaredRunner({ manifest }: Site): Runner | undefined {
  return known.find((runner) => rangeIn(manifest, runner)) ?? (rangeIn(manifest, 'react-scripts') ? 'jest' : undefined);
}

/** Reads the config of the nearest runner, from the package's root up to the top of its repository. */
export function readRunnerConfig(root: string, chosen?: Runner, scope = root): RunnerConfig {
  const sites = foldersInRepository(root).map((folder): Site => {
    const manifest = readManifest(folder);
    return { folder, root, scope, manifest, script: findTestScript(manifest) };
  });
  const configured = sites.find((site) => (chosen ? runnerAt(site) === chosen : runnerAt(site)));
  const site = configured ?? sites.find(declaredRunner) ?? (sites[0] as Site);
  const runner = chosen ?? runnerAt(site) ?? declaredRunner(site) ?? 'unknown';
  const reading = readers[runner]?.({ ...site, script: site.script?.runner === runner ? site.script : undefined });
  const blank = {
    scope,
    projects: [],
    injectsGlobals: true,
    setup: [],
    aliases: [],
    moduleRoots: [],
    cleansUp: false,
    fakeTimers: false,
    resetsMocks: false,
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

/** One config among those that hold together, with the folder that its paths start from. */
interface Layer {
  readonly layer: Settings;
  readonly base: string;
  readonly file?: string;
}

function layerOf(layer: Settings, folder: string, file?: string): Layer {
  return { layer, file, base: resolve(folder, stringsOf(layer.rootDir)[0]?.replace('<rootDir>', '.') ?? '.') };
}

/** Each of Jest's `projects` is a config, or a glob of config files and folders. */
function projectsOf({ layer, base }: Layer): Layer[] {
  return listOf(layer.projects).flatMap((project) => {
    if (typeof project !== 'string') return layerOf(settingsOf(project), base);
    const pattern = project.replace(/^<rootDir>\/?|^\.\/|\/$/g, '');
    return (pattern ? glob([pattern], base, { onlyFiles: false, dot: true }) : [base]).flatMap((path) => {
      const file = isFile(path) ? path : firstFile(path, [...configNames.jest, 'package.json']);
      if (file === path && !/\.([cm]?[jt]s|json)$/.test(path)) return [];
      return layerOf(load(file, 'jest'), file ? dirname(file) : path, file);
    });
  });
}

function readJest(site: Site): Reading {
  const own = site.root === site.folder ? undefined : firstFile(site.root, configNames.jest);
  const topFile = own ?? configFile(site, 'jest');
  const top = layerOf(load(topFile, 'jest'), topFile ? dirname(topFile) : site.folder, topFile);
  const rootDir = top.base;
  const at = (value: string, base = rootDir): string => value.replace('<rootDir>', base);
  const projects = projectsOf(top);
  const holding = projects.filter(({ base }) => isInside(base, site.scope));
  const nearest = holding.filter(({ base }) => holding.every((other) => other.base.length <= base.length));
  const { layer: settings, file } = nearest.length === 1 && nearest[0]?.file ? nearest[0] : top;
  const layers = [top, ...nearest].flatMap((one) => [{ ...one, layer: presetOf(one.layer, one.base) }, one]);
  const args = site.script?.args ?? [];
  const setting = (key: string): unknown => layers.map(({ layer }) => layer[key]).findLast((one) => one !== undefined);
  const injectsGlobals = setting('injectGlobals') !== false && !flagValues(args, '--injectGlobals').includes('false');
  const entries = (...keys: string[]): string[] =>
    layers.flatMap(({ layer, base }) =>
      keys.flatMap((key) => stringsOf(layer[key])).map((entry) => entryIn(base, at(entry, base))),
    );
  const isApp = site.script ? reactScripts.includes(site.script.bin) : rangeIn(site.manifest, 'react-scripts');
  const appSetup = isApp && firstFile(site.folder, withEndings('src/setupTests', 'js ts tsx jsx'));
  const flagged = flagValues(args, '--setupFilesAfterEnv').map((entry) => entryIn(rootDir, at(entry)));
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
    injectsGlobals,
    projects: projects.map(({ base }) => base),
    testEnvironment: flagValues(args, '--env', '--testEnvironment').at(-1) ?? stringsOf(setting('testEnvironment'))[0],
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
    cleansUp: injectsGlobals,
    resetsMocks: Boolean(setting('resetMocks') ?? isApp) || setting('restoreMocks') === true,
    fakeTimers: layers.some(
      ({ layer }) =>
        /^(fake|legacy|modern)$/.test(stringsOf(layer.timers).join()) ||
        settingsOf(layer.fakeTimers).enableGlobally === true,
    ),
    unread: unreadKeys(settings, ['setupFiles', 'setupFilesAfterEnv', 'moduleNameMapper']),
  };
}

function mapperAlias(source: string, targets: readonly string[]): Alias[] {
  const pattern = regExpOf(source);
  const alias: Alias = (specifier) => {
    const match = pattern?.exec(specifier);
    return match
      ? targets.map((target) => target.replace(/\$(\d+)/g, (_, group: string) => match[Number(group)] ?? ''))
      : [];
  };
  return [alias];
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
    injectsGlobals: globals,
    cleansUp: globals && test.isolate !== false,
    resetsMocks: test.mockReset === true || test.restoreMocks === true,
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

/** The config of a runner whose set-up is what it is told to require. */
function readRequired(site: Site, runner: 'mocha' | 'tape' | 'ava'): Reading {
  const file = configFile(site, runner);
  const settings = runner === 'mocha' ? loadMocha(file) : load(file, runner);
  const flagged = flagValues(site.script ? argumentsOf(site.script, site.folder) : [], '--require', '-r', '--file');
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
  return {
    file,
    settings,
    setup: [
      ...stringsOf(settings.requires).map((entry) => entryIn(site.folder, entry)),
      ...glob(stringsOf(settings.helpers), cwd, { ignore: [] }),
    ],
    unread: unreadKeys(settings, ['helpers']),
  };
}

function readKarma(site: Site): Reading {
  const named = site.script?.args.map((word) => resolve(site.folder, word)).find(isFile);
  return { file: named ?? configFile(site, 'karma'), settings: {} };
}
