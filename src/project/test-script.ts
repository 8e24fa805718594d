import { basename } from 'node:path';
import { parse } from 'shell-quote';
import type { Runner } from './environment.js';
import type { Manifest } from './manifest.js';

/** A command that starts a runner. */
export interface TestScript {
  readonly runner: Runner;
  /** The executable's name, such as `jest` or `react-scripts`. */
  readonly bin: string;
  readonly args: readonly string[];
  /** Variables that the command sets first. */
  readonly env: Readonly<Record<string, string>>;
  /** Flags of `node` before the runner's path. */
  readonly nodeArgs: readonly string[];
}

/** Front ends that run Jest with Create React App's config. */
export const reactScripts = ['react-scripts', 'craco', 'react-app-rewired', 'rescripts'];

const runners = new Map<string, Runner>([
  ['jest', 'jest'],
  ['vitest', 'vitest'],
  ['mocha', 'mocha'],
  ['_mocha', 'mocha'],
  ['jasmine', 'jasmine'],
  ...reactScripts.map((name): [string, Runner] => [name, 'jest']),
]);

/** The words of each command in a line of shell. Nothing is expanded but variables. */
export function splitCommands(line: string): string[][] {
  const commands: string[][] = [[]];
  for (const entry of parse(line, process.env, { escape: process.platform === 'win32' ? '^' : '\\' })) {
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

/** Finds the runner in a line of shell, following `npm run` and the like into the package's scripts. */
export function parseTestScript(line: string, manifest?: Manifest, depth = 0): TestScript | undefined {
  for (const words of splitCommands(line)) {
    const names = words.map((word) => basename(word).replace(/\.(c?js|mjs|cmd)$/, ''));
    const at = names.findIndex((name) => runners.has(name));
    const bin = names[at] ?? '';
    const runner = runners.get(bin);
    const before = at < 0 ? words : words.slice(0, at);
    if (runner && (!reactScripts.includes(bin) || words.includes('test'))) {
      const nodeArgs = before.includes('node') ? before.slice(before.indexOf('node') + 1) : [];
      return { runner, bin, args: words.slice(at + 1), env: variablesIn(before), nodeArgs };
    }
    if (depth > 4 || !names.some((name) => /^(npm|yarn|pnpm|run-s|run-p|npm-run-all)$/.test(name))) continue;
    for (const [index, word] of words.entries()) {
      const script = manifest?.scripts?.[word];
      const inner = typeof script === 'string' ? parseTestScript(script, manifest, depth + 1) : undefined;
      if (!inner) continue;
      const more = words.includes('--') ? words.slice(words.indexOf('--') + 1) : [];
      return { ...inner, args: [...inner.args, ...more], env: { ...variablesIn(words.slice(0, index)), ...inner.env } };
    }
  }
  return undefined;
}

/** The script that runs the package's tests. */
export function findTestScript(manifest: Manifest | undefined): TestScript | undefined {
  const scripts = manifest?.scripts ?? {};
  const others = Object.keys(scripts).filter((name) => /^(test|unit|spec|jest|mocha)/.test(name) && !/e2e/.test(name));
  for (const name of ['test', 'test:unit', ...others]) {
    try {
      const found = typeof scripts[name] === 'string' ? parseTestScript(scripts[name], manifest) : undefined;
      if (found) return found;
    } catch {
      // Shell syntax that the splitter rejects; another script may be plainer.
    }
  }
  return undefined;
}

/** Every value that the arguments give to a flag, under any of its names. */
export function flagValues(args: readonly string[], ...names: string[]): string[] {
  return args.flatMap((word, at) => {
    if (names.includes(word)) return args.slice(at + 1, at + 2);
    return names.some((name) => word.startsWith(`${name}=`)) ? [word.slice(word.indexOf('=') + 1)] : [];
  });
}
