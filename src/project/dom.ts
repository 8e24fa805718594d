import { isAtLeast, isJestLike, type Environment } from './environment.js';
import { declaredRange, installedVersion, majorVersion, readManifest, versionOf } from './manifest.js';
import type { RunnerConfig } from './runner-config.js';
import { settingsOf, unreadable } from './static-value.js';
import { findTestScript, flagValues, type TestScript } from './test-script.js';

function isJestWithoutDom(
  { settings, file, runRoot, testEnvironment: chosen }: RunnerConfig,
  script: TestScript | undefined,
): boolean {
  if (settings.projects !== undefined) return false;
  if (chosen !== undefined) return chosen === 'node' || chosen === 'jest-environment-node';
  const hasOwnDefaults = script ? script.bin !== 'jest' : file === undefined;
  const hasPreset = settings.preset !== undefined && !String(settings.preset).startsWith('ts-jest');
  return !hasOwnDefaults && !hasPreset && !settings[unreadable] && (majorVersion(runRoot, 'jest') ?? 0) >= 27;
}

function isVitestWithoutDom({ settings }: RunnerConfig, script: TestScript | undefined): boolean {
  const args = script?.args ?? [];
  const test = settingsOf(settings.test);
  const isOpen = settings.test === unreadable || (settings.test === undefined ? settings : test)[unreadable] === true;
  const chosen = flagValues(args, '--environment').at(-1) ?? test.environment ?? (isOpen ? undefined : 'node');
  const hasOthers = ['browser', 'environmentMatchGlobs', 'projects', 'workspace'].some((key) => key in test);
  return chosen === 'node' && !hasOthers && !args.some((word) => /^--(?:dom|browser)/.test(word));
}

/** Whether the runner is known to give tests no DOM of its own. `shallow` did without one; Testing Library cannot. */
export function runsWithoutDom(config: RunnerConfig): boolean {
  const found = findTestScript(readManifest(config.runRoot));
  const script = found?.runner === config.runner ? found : undefined;
  if (config.runner === 'jest') return isJestWithoutDom(config, script);
  if (config.runner === 'vitest') return isVitestWithoutDom(config, script);
  return (
    config.runner !== 'unknown' && config.runner !== 'karma' && (script !== undefined || config.file !== undefined)
  );
}

const domPackages = ['jsdom', 'global-jsdom', 'jsdom-global', 'mocha-jsdom', 'happy-dom', 'browser-env'];

export const dependsOnDom = (root: string): boolean => domPackages.some((name) => declaredRange(root, name));

/** Files that share a process cannot ask for a DOM one by one: React looks for it once, when it is first loaded. */
function domNotices({ lacksDom, cannotHaveDom, runner }: Environment): string[] {
  if (!lacksDom || isJestLike(runner)) return [];
  const fix = cannotHaveDom
    ? '"enzyme-to-rtl setup" adds it.'
    : 'If there is none, require global-jsdom/register first.';
  return [`The set-up shows no DOM, and Testing Library needs one. ${fix}`];
}

/** The DOM library waits with a `MutationObserver`, which the jsdom of Jest 24 lacks. */
export const lacksObserver = ({ canWait, libraries }: Environment): boolean =>
  !canWait && isAtLeast(libraries.dom, '7');

/** What the package's versions keep converted tests from doing, and how to lift that. */
export function toolchainNotices(environment: Environment): string[] {
  const { root, libraries } = environment;
  const react = installedVersion(root, 'react') && versionOf(root, 'react');
  const without = (what: string): string =>
    `${what} cannot run on the jsdom of Jest ${libraries.jest}, so converted tests do without.`;
  const hasNewUserEvent = (libraries.jsdom ?? 16) < 16 && isAtLeast(libraries.userEvent, '14');
  return [
    ...domNotices(environment),
    react && !isAtLeast(react, '16.9') && `Converted tests need React 16.9 or later, and this is React ${react}.`,
    lacksObserver(environment) && `${without('waitFor and findBy')} "enzyme-to-rtl setup" adds what they need.`,
    hasNewUserEvent && `${without('user-event 14')} Version 13 can.`,
  ].filter((notice) => typeof notice === 'string');
}
