import { join } from 'node:path';
import { firstFile, readIfPossible } from './disk.js';
import { isAtLeast } from './environment.js';
import { installedVersion, majorVersion } from './manifest.js';
import type { RunnerConfig } from './runner-config.js';

const babelConfigs = [
  'babel.config.js',
  'babel.config.cjs',
  'babel.config.mjs',
  'babel.config.json',
  '.babelrc',
  '.babelrc.js',
  '.babelrc.json',
];

/** The texts that say how tests are compiled: the runner's config, Babel's, and the manifests. */
export function compilerSettings(root: string, config: RunnerConfig): string[] {
  const folders = [config.scope, root, config.runRoot];
  const files = [
    config.file,
    ...folders.flatMap((folder) => [firstFile(folder, babelConfigs), join(folder, 'package.json')]),
  ];
  return [...config.setup, ...files.map((file) => (file && readIfPossible(file)) ?? '')];
}

const givesRuntime =
  /regenerator|polyfill|transform-runtime|react-app|next\/babel|useBuiltIns|\bnode['"]?\s*:\s*(?:true|['"]?(?:current|\d))|current node/;

/**
 * Whether an `async` function would fail for want of `regeneratorRuntime`. Before Babel 7.18, preset-env compiles to
 * calls of that global unless it targets Node, and from version 24 on Jest no longer provides it.
 */
export function lacksAsync(root: string, config: RunnerConfig, setupFiles: readonly string[]): boolean {
  const isOld = (name: string): boolean => !isAtLeast(installedVersion(root, name) ?? '7.18', '7.18');
  const isProvided =
    config.runner === 'vitest' ||
    (majorVersion(root, 'jest') ?? 24) < 24 ||
    majorVersion(root, 'react-scripts') !== undefined;
  if (isProvided || !installedVersion(root, '@babel/preset-env') || !['@babel/core', '@babel/preset-env'].some(isOld))
    return false;
  // A manifest names packages that it may not use, so only its own settings count.
  const settings = compilerSettings(root, config).map((text) =>
    text.replace(/"(?:\w*[dD]ependencies|engines)"\s*:\s*\{[^}]*\}/g, ''),
  );
  const texts = [...settings, ...setupFiles.map((path) => readIfPossible(path) ?? '')];
  return (
    settings.some((text) => /@babel\/(?:preset-)?env/.test(text)) && !texts.some((text) => givesRuntime.test(text))
  );
}
