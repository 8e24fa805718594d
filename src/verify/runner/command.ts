import { availableParallelism } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { foldersUp } from '../../io/paths.js';
import { isFile, readIfPossible } from '../../project/disk.js';
import type { Environment } from '../../project/environment.js';
import { declaredRange, installedAt, readManifest } from '../../project/manifest.js';
import {
  commandsIn,
  findTestScript,
  parseTestScript,
  setsVariables,
  splitCommands,
  variablesIn,
} from '../../project/test-script.js';
import type { TestScript } from '../../project/test-script.js';
import { packageManagerOf, usesPlugAndPlay } from '../../packages/package-manager.js';
import { UsageError } from '../../failure.js';
import { argumentsOf } from '../../project/nyc.js';
import { adapters, type Adapter } from './runners.js';

/** How to start a package's runner, less the flags and files of one run. */
export interface RunnerCommand {
  readonly adapter: Adapter;
  readonly words: readonly string[];
  /** The command's own choice of files, where that could not stay among the words. */
  readonly filters: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

const packagesOfBins: Readonly<Record<string, string>> = {
  _mocha: 'mocha',
  craco: '@craco/craco',
  rescripts: '@rescripts/cli',
};

const isFlag = (word = '-'): boolean => word.startsWith('-');

const inCamelCase = (flag: string): string =>
  flag.replace(/(?<!^-|^|^--no)-([a-z])/g, (_, letter: string) => letter.toUpperCase());

export function withoutDropped(
  args: readonly string[],
  { dropped, addsFilters }: Pick<Adapter, 'dropped' | 'addsFilters'>,
): [kept: string[], filters: string[]] {
  const [kept, filters]: [string[], string[]] = [[], []];
  for (let at = 0; at < args.length; at++) {
    const word = args[at] ?? '';
    const [name = '', value] = word.split('=');
    const flag = inCamelCase(name);
    const mayBeValue = kept.at(-1) === args[at - 1] && /^-[^=]+$/.test(args[at - 1] ?? '');
    if (dropped.listed?.test(flag)) while (!isFlag(args[at + 1])) at++;
    else if (dropped.valued.test(flag)) at += value === undefined ? 1 : 0;
    else if (dropped.plain.test(flag)) at += /^(true|false|\d+)$/.test(args[at + 1] ?? '') ? 1 : 0;
    else if (!addsFilters || isFlag(word) || mayBeValue) kept.push(word);
    else filters.push(word);
  }
  return [kept, filters];
}

/** The words that start an installed runner, without a package manager in between. */
export function programOf({ bin, toolkit, nodeArgs, loaders }: TestScript, root: string): string[] {
  if (toolkit && !usesPlugAndPlay(root)) return [...loaders, toolkit, bin];
  if (usesPlugAndPlay(root)) {
    const isModern = !foldersUp(root).some((folder) =>
      readIfPossible(join(folder, 'yarn.lock'))?.includes('lockfile v1'),
    );
    return ['yarn', 'run', ...(isModern ? ['--binaries-only'] : []), ...loaders, bin];
  }
  const name = packagesOfBins[bin] ?? bin;
  const folder = installedAt(root, name) ?? installedAt(root, `${name}-cli`);
  const bins = folder && (readManifest(folder)?.bin as string | Record<string, string> | undefined);
  const file = typeof bins === 'string' ? bins : (bins?.[bin] ?? bins?.[name]);
  if (folder && file) return [...loaders, process.execPath, ...nodeArgs, join(folder, file)];
  const fix = `Run "${packageManagerOf(root)} install", or pass --test-command.`;
  throw new UsageError(`Running the tests needs ${name}, which is not installed in ${root}. ${fix}`);
}

function detectedScript({ runRoot, runner }: Environment): TestScript {
  const script = findTestScript(readManifest(runRoot));
  if (script?.runner === runner) return script;
  const isApp = runner === 'jest' && declaredRange(runRoot, 'react-scripts');
  const plain = { env: {}, nodeArgs: [], loaders: [], prelude: [] };
  return { ...plain, runner, bin: isApp ? 'react-scripts' : runner, args: isApp ? ['test'] : [] };
}

/** Jest and Vitest keep a core free, which on a machine with two is half of it, though this process only waits. */
function workerFlags({ configFile }: Environment, args: readonly string[], adapter: Adapter): string[] {
  const settings = `${args.join(' ')} ${(configFile && readIfPossible(configFile)) ?? ''}`;
  const isChosen = /max-?workers|run-?in-?band|(^| )-[iw]\b|poolOptions|fileParallelism/i.test(settings);
  return availableParallelism() === 2 && !isChosen && !adapter.sharesProcess ? ['--maxWorkers=2'] : [];
}

function givenWords(line: string): string[] {
  const [words, ...more] = commandsIn(line).flatMap((command) =>
    setsVariables(command) ? [] : splitCommands(command),
  );
  if (words && more.length === 0) return words;
  throw new UsageError('--test-command takes one command, since no shell runs it: no &&, pipes or redirections.');
}

/** The words that run the commands which set variables, and then become the rest of the command. */
export function shellFor(prelude: readonly string[]): string[] {
  if (prelude.length === 0) return [];
  if (process.platform !== 'win32')
    return [isFile('/bin/bash') ? 'bash' : 'sh', '-c', `${prelude.join(' && ')} && exec "$@"`, 'sh'];
  throw new UsageError(`"${prelude[0]}" cannot be run on Windows. Set the variables, and pass --test-command.`);
}

/** The probe does not run in it. */
export const isOldJest = (version = ''): boolean => parseInt(version) > 0 && parseInt(version) < 24;

export function requireReact({ versions: { react } }: Environment): void {
  if (react !== undefined && react < 16)
    throw new UsageError(`Testing Library needs React 16 or later, and this is React ${react}. Upgrade React first.`);
}

/** The variables that a package's script would have. */
export function variablesFor({ root }: Environment): NodeJS.ProcessEnv {
  const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  const bins = foldersUp(root).map((folder) => join(folder, 'node_modules', '.bin'));
  return { ...process.env, [pathKey]: [...bins, process.env[pathKey]].join(delimiter), FORCE_COLOR: '0' };
}

/** The project's own command, or the one given. Throws a `UsageError` where there is none that can be started. */
export function runnerCommand(environment: Environment, given: string | undefined): RunnerCommand {
  const { runRoot: cwd } = environment;
  const words = given === undefined ? [] : givenWords(given);
  const named = given === undefined ? detectedScript(environment) : parseTestScript(given, readManifest(cwd));
  const runner = named?.runner ?? environment.runner;
  const adapter = adapters[runner];
  if (!adapter) {
    const found = runner === 'unknown' ? `found none in ${cwd}` : `cannot drive ${runner}`;
    throw new UsageError(`prove runs Jest, Vitest or Mocha, and ${found}. Pass --test-command, such as "jest".`);
  }
  const { jest } = environment.libraries;
  if (isOldJest(jest))
    throw new UsageError(
      `prove needs Jest 24 or later, and this is Jest ${jest}. Upgrade it (to react-scripts 3 in Create React App).`,
    );
  requireReact(environment);
  const env = variablesFor(environment);

  const first = Math.max(
    0,
    words.findIndex((word) => !/^\w+=/.test(word)),
  );
  const [program = '', ...args] = words.slice(first);
  if (
    named &&
    (given === undefined ||
      /^(npm|npx|yarn|pnpm|bunx?)$/.test(basename(program)) ||
      program === named.bin ||
      program === named.loaders[0])
  ) {
    const [kept, filters] = withoutDropped(argumentsOf(named, cwd), adapter);
    const started = [...shellFor(named.prelude), ...programOf(named, environment.root), ...kept];
    const workers = given === undefined ? workerFlags(environment, named.args, adapter) : [];
    return { adapter, cwd, filters, words: [...started, ...workers], env: { ...env, ...named.env } };
  }
  // A wrapper of the project's own, which has to pass its arguments on to the runner.
  const own = args.slice(0, args.length - (named?.args.length ?? 0));
  const [kept, filters] = withoutDropped(args.slice(own.length), adapter);
  const started = [...shellFor(given ? commandsIn(given).filter(setsVariables) : []), program, ...own, ...kept];
  return { adapter, cwd, filters, words: started, env: { ...env, ...variablesIn(words.slice(0, first)) } };
}
