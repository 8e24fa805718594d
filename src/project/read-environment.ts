import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { isFile, isFolder, readIfPossible } from './disk.js';
import { runsWithoutDom } from './dom.js';
import type { Environment, EnvironmentOverrides, GlobalSource } from './environment.js';
import { placeHelperFile } from './helper-file.js';
import { findPackageRoot, majorVersion, readManifest } from './manifest.js';
import { createResolver, prefixAlias, type Resolver } from './resolver.js';
import { readRunnerConfig, type RunnerConfig } from './runner-config.js';
import { readSetup } from './setup-files.js';
import { readCompilerPaths } from './tsconfig.js';
import { findUnnamedSetup } from './unnamed-setup.js';

const roots = new Map<string, string>();
const environments = new Map<string, Environment>();

/** A folder in a package, without a package.json or a repository of its own, belongs where the one above it does. */
function rootOf(folder: string): string {
  const known = roots.get(folder);
  if (known) return known;
  const isPlain =
    dirname(folder) !== folder && !['package.json', '.git'].some((name) => existsSync(join(folder, name)));
  const above = isPlain ? rootOf(dirname(folder)) : undefined;
  const root = above && isFile(join(above, 'package.json')) ? above : findPackageRoot(folder);
  roots.set(folder, root);
  return root;
}

/** The environment of the package that a file or folder belongs to. Each package is read once. */
export function environmentOf(path: string, overrides: EnvironmentOverrides = {}): Environment {
  return environmentIn(isFolder(path) ? resolve(path) : dirname(resolve(path)), overrides);
}

/** The same for the absolute path of a folder, without a look at the disk once its package is known. */
export function environmentIn(folder: string, overrides: EnvironmentOverrides): Environment {
  const root = rootOf(folder);
  const key = JSON.stringify([root, overrides]);
  const environment = environments.get(key) ?? readEnvironment(root, overrides);
  environments.set(key, environment);
  return environment;
}

/** Forgets all that was read, for a process that goes on after files have changed. */
export function clearEnvironments(): void {
  roots.clear();
  environments.clear();
}

function resolverFor(root: string, config: RunnerConfig, overrides: EnvironmentOverrides): Resolver {
  const compiler = readCompilerPaths(root);
  const given = Object.entries(overrides.aliases ?? {}).map(([prefix, target]) =>
    prefixAlias(prefix.replace(/\/?\*$/, ''), [resolve(root, target.replace(/\/?\*$/, ''))]),
  );
  const moduleRoots = [...config.moduleRoots, ...(compiler.baseUrl ? [compiler.baseUrl] : [])];
  return createResolver(root, [...given, ...config.aliases, ...compiler.aliases], moduleRoots);
}

function noticesOf(
  root: string,
  config: RunnerConfig,
  unparsed: readonly string[],
  overrides: EnvironmentOverrides,
): string[] {
  const shown = (path: string): string => relative(process.cwd(), path).replaceAll('\\', '/');
  const manifest = join(root, 'package.json');
  const notices =
    isFile(manifest) && !readManifest(root)
      ? [`${shown(manifest)} is not valid JSON, so its settings are unknown.`]
      : [];
  for (const option of ['setupFiles', 'aliases'] as const) {
    const keys = config.unread.filter((key) => /alias|Mapper/.test(key) === (option === 'aliases'));
    if (keys.length === 0 || overrides[option] || !config.file) continue;
    notices.push(
      `${shown(config.file)} does not show ${keys.join(' and ')} without being run. The "${option}" option stands in.`,
    );
  }
  if (!overrides.globals) {
    notices.push(
      ...unparsed.map(
        (path) =>
          `The set-up file ${shown(path)} does not parse. The "globals" and "testIdAttribute" options stand in.`,
      ),
    );
  }
  return notices;
}

function readEnvironment(root: string, overrides: EnvironmentOverrides): Environment {
  const config = readRunnerConfig(root, overrides.runner);
  const modules = { resolve: resolverFor(root, config, overrides), read: readIfPossible };
  const sharesProcess = config.runner !== 'jest' && config.runner !== 'vitest';
  const entries = [
    ...config.setup,
    ...(overrides.setupFiles ?? []).map((path) => resolve(root, path)),
    ...(sharesProcess ? findUnnamedSetup(root) : []),
  ];
  const { unparsed, callsCleanup, makesDom, ...setup } = readSetup(entries, modules);
  const givenGlobals = Object.entries(overrides.globals ?? {}).map(([name, source]): [string, GlobalSource] => [
    name,
    { ...source, module: modules.resolve(source.module, join(root, 'package.json')) ?? source.module },
  ]);
  // This test environment makes Enzyme's three functions globals.
  const builtIn = config.settings.testEnvironment === 'enzyme' ? ['shallow', 'mount', 'render'] : [];
  return {
    ...setup,
    ...modules,
    root,
    runner: config.runner,
    runRoot: config.runRoot,
    configFile: config.file,
    versions: {
      react: majorVersion(root, 'react'),
      testingLibrary: majorVersion(root, '@testing-library/react'),
      userEvent: majorVersion(root, '@testing-library/user-event'),
      jestDom: majorVersion(root, '@testing-library/jest-dom'),
    },
    hasChaiEnzyme: majorVersion(root, 'chai-enzyme') !== undefined,
    lacksDom: !makesDom && runsWithoutDom(config),
    cleansUp: config.cleansUp || callsCleanup,
    fakeTimers: config.fakeTimers || setup.fakeTimers,
    testIdAttribute: overrides.testIdAttribute ?? setup.testIdAttribute ?? 'data-testid',
    globals: {
      ...Object.fromEntries(builtIn.map((name) => [name, { module: 'enzyme', name }])),
      ...setup.globals,
      ...Object.fromEntries(givenGlobals),
    },
    helperFile: overrides.helperFile ? resolve(root, overrides.helperFile) : placeHelperFile(root, config),
    notices: noticesOf(root, config, unparsed, overrides),
  };
}
