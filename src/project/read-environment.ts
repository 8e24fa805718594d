import { join, relative, resolve } from 'node:path';
import { remembered } from '../collections/remembered.js';
import { lacksAsync } from './babel.js';
import { isFile, readIfPossible } from './disk.js';
import { dependsOnDom, runsWithoutDom } from './dom.js';
import {
  isAtLeast,
  isJestLike,
  mayBeJestLike,
  type Environment,
  type EnvironmentOverrides,
  type GlobalSource,
} from './environment.js';
import { placeHelperFile } from './helper-file.js';
import { jestDomEntry, readLibraries } from './libraries.js';
import { declaredRange, installedAt, majorVersion, readManifest } from './manifest.js';
import { enzymeFinder, type Modules } from './may-use-enzyme.js';
import { otherRendererOf } from './other-renderers.js';
import { findRenderHelper } from './render-helper.js';
import { createResolver, packageOf, prefixAlias } from './resolver.js';
import type { RunnerConfig } from './runner-config.js';
import { readSetup } from './setup-files.js';
import { readCompiler, type Compiler } from './tsconfig.js';
import { findUnnamedSetup } from './unnamed-setup.js';

/** chai-dom gained that word in a patch release. */
const hasTagName = (root: string): boolean =>
  readIfPossible(join(installedAt(root, 'chai-dom') ?? root, 'chai-dom.js'))?.includes("'tagName'") === true;

function modulesOf(root: string, config: RunnerConfig, compiler: Compiler, overrides: EnvironmentOverrides): Modules {
  const given = Object.entries(overrides.aliases ?? {}).map(([prefix, target]) =>
    prefixAlias(prefix.replace(/\/?\*$/, ''), [resolve(root, target.replace(/\/?\*$/, ''))]),
  );
  const aliases = [...given, ...config.aliases, ...compiler.aliases];
  const files = { resolve: createResolver(root, aliases, config.moduleRoots), read: readIfPossible };
  return { ...files, reachesEnzyme: enzymeFinder(files) };
}

function doubtAbout(root: string, specifier: string): ReturnType<Environment['doubtAbout']> {
  const name = packageOf(specifier);
  const isData = /\.(?:json|s?css|less|svg|png|jpe?g|gif|md|html|graphql)$/.test(specifier);
  const folder = /^[.#]/.test(name) ? undefined : installedAt(root, name);
  const { dependencies, peerDependencies } = (folder && readManifest(folder)) || {};
  if (dependencies?.enzyme ?? peerDependencies?.enzyme) return 'enzyme-package';
  return folder || isData || declaredRange(root, name) || /^(?:react(?:-dom)?$|@testing-library\/|@jest\/)/.test(name)
    ? undefined
    : 'unknown';
}

/** Only version 5 has its types in `@types`. Otherwise the config has to name them, or a file that it compiles. */
function seesJestDomTypes({ types, includes }: Compiler, jestDom: string, importers: readonly string[]): boolean {
  const isNamed = types?.some((name) => name.includes('jest-dom')) ?? parseInt(jestDom) === 5;
  return isNamed || importers.some((path) => /\.[cm]?tsx?$/.test(path) && includes(path));
}

const noAsync =
  'Babel here compiles `async` to code that needs regeneratorRuntime, so tests get fireEvent in place of user-event. ' +
  'For user-event, give preset-env `targets: { node: "current" }` in tests before you convert.';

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

/** Reads what a conversion needs to know about a package, given its runner's config. */
export function readEnvironment(
  root: string,
  config: RunnerConfig,
  overrides: EnvironmentOverrides,
  perRun: Environment['perRun'],
): Environment {
  const { runner, runRoot, scope, injectsGlobals, testEnvironment } = config;
  const compiler = readCompiler(scope);
  const modules = modulesOf(root, config, compiler, overrides);
  const toolchain = { root, runner, injectsGlobals, testEnvironment };
  const libraries = readLibraries(toolchain);
  const { jsdom = Infinity } = libraries;
  const sharesProcess = !isJestLike(runner);
  const entries = [
    ...config.setup,
    ...(overrides.setupFiles ?? []).map((path) => resolve(root, path)),
    ...(sharesProcess ? findUnnamedSetup(root) : []),
  ];
  const { unparsed, callsCleanup, makesDom, addsObserver, jestDomImporters, ...setup } = readSetup(
    entries,
    modules,
    root,
  );
  const resolved = (source: GlobalSource): GlobalSource => ({
    ...source,
    module: modules.resolve(source.module, join(root, 'package.json')) ?? source.module,
  });
  const givenGlobals = Object.entries(overrides.globals ?? {}).map(
    ([name, source]) => [name, resolved(source)] as const,
  );
  const isWithoutAsync = lacksAsync(root, config, setup.setupFiles);
  const lacksDom = !makesDom && runsWithoutDom(config);
  const given = overrides.renderHelper;
  const findHelper = remembered(findRenderHelper);
  // This test environment makes Enzyme's three functions globals.
  const builtIn = testEnvironment === 'enzyme' ? ['shallow', 'mount', 'render'] : [];
  return {
    ...setup,
    ...modules,
    ...toolchain,
    perRun,
    doubtAbout: remembered((specifier) => doubtAbout(root, specifier)),
    runRoot,
    scope,
    libraries,
    canWait: isAtLeast(libraries.dom, '7') && (jsdom >= 14 || addsObserver),
    breaksUserEvent: setup.breaksUserEvent || (jsdom < 16 && isAtLeast(libraries.userEvent, '14')),
    stubsRange: setup.stubsRange && jsdom >= 16 && mayBeJestLike(runner),
    lacksAsync: isWithoutAsync,
    jestDomEntry: jestDomEntry(toolchain, libraries),
    seesJestDomTypes: seesJestDomTypes(compiler, libraries.jestDom, jestDomImporters),
    configFile: config.file,
    versions: {
      react: majorVersion(root, 'react'),
      testingLibrary: majorVersion(root, '@testing-library/react'),
      userEvent: majorVersion(root, '@testing-library/user-event'),
      jestDom: majorVersion(root, '@testing-library/jest-dom'),
    },
    otherRenderer: otherRendererOf(root, config),
    chaiDomHasTagName: setup.loadsChaiDom && hasTagName(root),
    hasChaiEnzyme: majorVersion(root, 'chai-enzyme') !== undefined,
    lacksDom,
    cannotHaveDom: lacksDom && sharesProcess && !dependsOnDom(root),
    cleansUp: config.cleansUp || callsCleanup,
    fakeTimers: config.fakeTimers || setup.fakeTimers,
    resetsMocks: config.resetsMocks,
    testIdAttribute: overrides.testIdAttribute ?? setup.testIdAttribute ?? 'data-testid',
    globals: {
      ...Object.fromEntries(builtIn.map((name) => [name, { module: 'enzyme', name }])),
      ...setup.globals,
      ...Object.fromEntries(givenGlobals),
    },
    helperFile: overrides.helperFile
      ? resolve(root, overrides.helperFile)
      : placeHelperFile(root, config, setup.setupFiles, compiler),
    renderHelper: () => (given ? { ...given, module: resolve(root, resolved(given).module) } : findHelper(scope)),
    notices: [
      ...noticesOf(root, config, unparsed, overrides),
      ...(isWithoutAsync && isAtLeast(libraries.userEvent, '14') ? [noAsync] : []),
    ],
  };
}
