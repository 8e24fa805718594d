// The command of a runner that the probe does not run in. It only has to print TAP or to write JUnit XML.
import { basename } from 'node:path';
import { UsageError } from '../../failure.js';
import { ownFile } from '../../io/own-files.js';
import { packageManagerOf } from '../../packages/package-manager.js';
import { isAtLeast, type Environment, type Runner } from '../../project/environment.js';
import { installedVersion, readManifest } from '../../project/manifest.js';
import { commandsIn, findTestScript, parseTestScript, type TestScript } from '../../project/test-script.js';
import { isOldJest, programOf, requireReact, shellFor, variablesFor, withoutDropped } from '../runner/command.js';
import { argumentsOf } from '../../project/nyc.js';
import { adapters, type Adapter } from '../runner/runners.js';

export interface TapCommand {
  readonly runner: Runner;
  /** Where it would run in the project. */
  readonly cwd: string;
  readonly words: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  /** The runner's config, which Karma's reporter has to load. */
  readonly configFile?: string;
}

/** What makes a runner print TAP, and the flags that would keep it from that or from ending. */
interface Dialect extends Pick<Adapter, 'dropped'> {
  argumentsFrom(own: readonly string[], environment: Environment): string[];
}

const probe = (name: string): string => ownFile(`dist/verify/probe/${name}`);
const none = /^$/;

const dialects: Partial<Record<Runner, Dialect>> = {
  tape: { dropped: { plain: none, valued: none }, argumentsFrom: (own) => [...own] },
  ava: {
    dropped: { plain: /^(-[wuvt]|--(watch|updateSnapshots|verbose|tap|failFast))$/, valued: none },
    argumentsFrom: (own) => [...own, '--tap'],
  },
  mocha: { dropped: (adapters.mocha as Adapter).dropped, argumentsFrom: (own) => [...own, '--reporter', 'tap'] },
  jest: {
    dropped: (adapters.jest as Adapter).dropped,
    argumentsFrom: (own) => [...own, `--reporters=${probe('jest-tap.cjs')}`, '--ci=false', '--silent'],
  },
  jasmine: {
    dropped: { plain: /^--failFast$/, valued: /^--(reporter|random|seed)$/ },
    argumentsFrom: (own) => [...own, `--reporter=${probe('jasmine-tap.cjs')}`, '--random=false'],
  },
  karma: {
    dropped: { plain: /^--(no-)?(singleRun|autoWatch)$/, valued: /^--reporters$/ },
    argumentsFrom: (own, { configFile = '' }) => [
      ...['start', probe('karma-tap.cjs'), '--single-run', '--no-auto-watch', '--reporters=enzyme-to-rtl'],
      ...own.filter((word) => word !== 'start' && basename(word) !== basename(configFile)),
    ],
  },
};

function hasProbe(runner: Runner, { root, libraries }: Environment): boolean {
  if (runner === 'jest') return !isOldJest(libraries.jest);
  return runner === 'mocha' ? isAtLeast(installedVersion(root, 'mocha') ?? '7.1', '7.1') : runner in adapters;
}

/** The runner in a line that the user gave, with the commands before it, such as a build. */
function scriptIn(line: string, root: string): TestScript | undefined {
  const commands = commandsIn(line);
  const scripts = commands.map((command) => parseTestScript(command, readManifest(root)));
  const at = scripts.findIndex(Boolean);
  const script = scripts[at];
  return script && { ...script, prelude: [...commands.slice(0, at), ...script.prelude] };
}

/** A line that names no runner is run as it is. A reporter that it pipes TAP into would hide that. */
function asShellLine(line: string | undefined, { runRoot }: Environment): string[] {
  if (!line) {
    const example = `"${packageManagerOf(runRoot)} test"`;
    throw new UsageError(`No test runner was found in ${runRoot}. Pass --test-command, such as ${example}.`);
  }
  const unpiped = line.replace(/\s\|\s[^|&;'"]*$/, '');
  return process.platform === 'win32' ? ['cmd', '/d', '/s', '/c', unpiped] : ['sh', '-c', unpiped];
}

/** Undefined where the package's tests run with the probe. */
export function tapCommand(environment: Environment, given: string | undefined): TapCommand | undefined {
  const { root, runRoot: cwd } = environment;
  const manifest = readManifest(cwd);
  const found = given === undefined ? findTestScript(manifest) : scriptIn(given, cwd);
  const script = given !== undefined || found?.runner === environment.runner ? found : undefined;
  const runner = script?.runner ?? environment.runner;
  if (hasProbe(runner, environment)) return undefined;
  requireReact(environment);
  const dialect = script && dialects[runner];
  const words = dialect
    ? [
        ...shellFor(script.prelude),
        ...programOf(script, root),
        ...dialect.argumentsFrom(withoutDropped(argumentsOf(script, cwd), dialect)[0], environment),
      ]
    : asShellLine(given ?? manifest?.scripts?.test, environment);
  const env = { ...variablesFor(environment), ...script?.env };
  // Create React App would watch otherwise.
  if (runner === 'jest') env.CI = 'true';
  if (runner === 'tape')
    env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(probe('tape-errors.cjs'))}`;
  return { runner, cwd, words, env, configFile: environment.configFile };
}
