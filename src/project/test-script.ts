import { basename } from 'node:path';
import { parse } from 'shell-quote';
import { isJestLike, type Runner } from './environment.js';
import type { Manifest } from './manifest.js';

/** A command that starts a runner. */
export interface TestScript {
  readonly runner: Runner;
  /** The executable's name, such as `jest` or `react-scripts`. */
  readonly bin: string;
  /** A toolkit's program that takes that name as its first word, such as `fedx-scripts`. It may have a runner of its own. */
  readonly toolkit?: string;
  readonly args: readonly string[];
  /** Variables that the command sets first. */
  readonly env: Readonly<Record<string, string>>;
  /** Where nyc starts the runner: the words between the two. */
  readonly nycArgs?: readonly string[];
  /** Flags of `node` before the runner's path. */
  readonly nodeArgs: readonly string[];
  /** The words of programs that load variables and then start the rest, such as `env-cmd -f .env.test`. */
  readonly loaders: readonly string[];
  /** Earlier commands that set variables in a way that takes a shell, such as `. ./env.sh`, as they are written. */
  readonly prelude: readonly string[];
}

/** Front ends that run Jest with Create React App's config. */
export const reactScripts = ['react-scripts', 'craco', 'react-app-rewired', 'rescripts'];

const runners = new Map<string, Runner>([
  ['jest', 'jest'],
  ['vitest', 'vitest'],
  ['mocha', 'mocha'],
  ['_mocha', 'mocha'],
  ['jasmine', 'jasmine'],
  ['karma', 'karma'],
  ['tape', 'tape'],
  ['ava', 'ava'],
  ...reactScripts.map((name): [string, Runner] => [name, 'jest']),
]);

/** The words of each command in a line of shell. Nothing is expanded but variables. */
export function splitCommands(line: string, env: Readonly<Record<string, string>> = {}): string[][] {
  const commands: string[][] = [[]];
  for (const entry of parse(line, { ...process.env, ...env }, { escape: process.platform === 'win32' ? '^' : '\\' })) {
    if (typeof entry === 'string') commands.at(-1)?.push(entry);
    else if ('pattern' in entry) commands.at(-1)?.push(entry.pattern);
    else commands.push([]);
  }
  return commands.filter((words) => words.length > 0);
}

export function variablesIn(words: readonly string[]): Record<string, string> {
  const pairs = words.map((word) => /^([A-Za-z_]\w*)=(.*)$/s.exec(word)).filter((match) => match !== null);
  return Object.fromEntries(pairs.map(([, name = '', value = '']) => [name, value]));
}

/** The commands of a line of shell as they are written. */
export function commandsIn(line: string): string[] {
  const commands = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\$\([^)]*\)|`[^`]*`|\\.|>&|[^&|;\n])+/g) ?? [];
  return commands.map((command) => command.trim()).filter(Boolean);
}

/** Whether a command only sets variables for those after it. */
export const setsVariables = (command: string): boolean =>
  /^(export|source|\.|set|unset) /.test(command) || /^\w+=("[^"]*"|'[^']*'|\$\([^)]*\)|\S)*$/.test(command);

const needsShell = (command: string): boolean => /^(source|\.|unset) |^set [-+]|\$\(|`/.test(command);

/** With one of these flags a runner ends without running tests. */
const idleFlags = /^--(clear-?cache|show-?config|list-?tests|version|help|init)$/i;

/** A loader's own words end where the next program starts. */
function loadersIn(before: readonly string[]): string[] {
  const start = before.findIndex((word) => /^(env-cmd|dotenv|dotenvx|dotenv-flow|better-env)$/.test(basename(word)));
  const words = start < 0 ? [] : before.slice(start);
  const end = words.findIndex((word) =>
    /^(node|npx|npm|yarn|pnpm|bunx?|run-[sp]|npm-run-all|cross-env|nyc|c8)$/.test(word),
  );
  return end < 0 ? words : words.slice(0, end);
}

/** Finds the runner in a line of shell, following `npm run` and the like into the package's scripts. */
export function parseTestScript(line: string, manifest?: Manifest, known = runners, depth = 0): TestScript | undefined {
  const env: Record<string, string> = {};
  const prelude: string[] = [];
  for (const command of commandsIn(line)) {
    if (setsVariables(command)) {
      if (needsShell(command)) prelude.push(command);
      else Object.assign(env, variablesIn(splitCommands(command, env).flat()));
      continue;
    }
    const plain = command.replace(/ \d>&?\S+/g, '');
    const computed = plain.match(/(?<=^|\s)\w+="?(?:\$\([^)]*\)|`[^`]*`)"?/g) ?? [];
    const [words = []] = splitCommands(
      computed.reduce((rest, one) => rest.replace(one, ''), plain),
      env,
    );
    const around = (
      before: readonly string[],
      inner?: TestScript,
    ): Pick<TestScript, 'env' | 'loaders' | 'prelude' | 'nycArgs'> => ({
      nycArgs: before.includes('nyc') ? before.slice(before.indexOf('nyc') + 1) : inner?.nycArgs,
      env: { ...env, ...variablesIn(before), ...inner?.env },
      loaders: [...loadersIn(before), ...(inner?.loaders ?? [])],
      prelude: [...prelude, ...computed.map((one) => `export ${one}`), ...(inner?.prelude ?? [])],
    });
    const names = words.map((word) => basename(word).replace(/\.(c?js|mjs|cmd)$/, ''));
    const at = names.findIndex((name) => known.has(name));
    const bin = names[at] ?? '';
    const runner = known.get(bin);
    const isScript = words[at - 1] === 'run' && manifest?.scripts?.[bin] !== undefined;
    if (runner && !isScript && (!reactScripts.includes(bin) || words.includes('test'))) {
      if (words.some((word) => idleFlags.test(word))) continue;
      const before = words.slice(0, at);
      const nodeArgs = before.includes('node') ? before.slice(before.indexOf('node') + 1) : [];
      const toolkit = before.at(-1)?.endsWith('-scripts') ? before.at(-1) : undefined;
      return { runner, bin, toolkit, args: words.slice(at + 1), nodeArgs, ...around(before) };
    }
    if (depth > 4 || !names.some((name) => /^(npm|yarn|pnpm|bun|run-s|run-p|npm-run-all)$/.test(name))) continue;
    for (const [index, word] of words.entries()) {
      const script = manifest?.scripts?.[word];
      const inner = typeof script === 'string' ? parseTestScript(script, manifest, known, depth + 1) : undefined;
      if (!inner) continue;
      const more = words.includes('--', index) ? words.slice(words.indexOf('--', index) + 1) : [];
      return { ...inner, args: [...inner.args, ...more], ...around(words.slice(0, index), inner) };
    }
  }
  return undefined;
}

function firstScript(manifest: Manifest | undefined, known: typeof runners, only?: string[]): TestScript | undefined {
  const scripts = manifest?.scripts ?? {};
  const others = Object.keys(scripts).filter((name) => /^(test|unit|spec|jest|mocha)/.test(name) && !/e2e/.test(name));
  for (const name of only ?? ['test', 'test:unit', ...others]) {
    try {
      const found = typeof scripts[name] === 'string' ? parseTestScript(scripts[name], manifest, known) : undefined;
      if (found) return found;
    } catch {
      // Shell syntax that the splitter rejects; another script may be plainer.
    }
  }
  return undefined;
}

/**
 * The script that runs the package's tests. Beside Jest or Vitest, a runner such as Karma seldom has those of
 * components. Where `test` starts both Mocha and Karma, it is Karma that has them.
 */
export function findTestScript(manifest: Manifest | undefined): TestScript | undefined {
  const any = firstScript(manifest, runners);
  const karma = any?.runner === 'mocha' ? firstScript(manifest, new Map([['karma', 'karma']]), ['test']) : undefined;
  const first = karma ?? any;
  const isMinor = first && ['karma', 'tape', 'ava'].includes(first.runner);
  return (isMinor && firstScript(manifest, new Map([...runners].filter(([, runner]) => isJestLike(runner))))) || first;
}

/** Every value that the arguments give to a flag, under any of its names. */
export function flagValues(args: readonly string[], ...names: string[]): string[] {
  return args.flatMap((word, at) => {
    if (names.includes(word)) return args.slice(at + 1, at + 2);
    return names.some((name) => word.startsWith(`${name}=`)) ? [word.slice(word.indexOf('=') + 1)] : [];
  });
}
