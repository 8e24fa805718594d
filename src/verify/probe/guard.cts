// Decides which effects a test file may have. Its Enzyme tests show what is usual for it, and nothing else is let through.
import type { copyMark } from '../runner/journal.js';
import callers = require('./callers.cjs');
import effects = require('./effects.cjs');
import log = require('./log.cjs');

type Listener = NonNullable<typeof effects.state.listener>;
type Effect = Parameters<Listener['admits']>[0];

interface Watch extends Listener {
  readonly file: string;
  /** What has to be undone once the file is over. */
  readonly undo: (() => void)[];
}

const { basename, dirname, join, sep } = log.load('path') as typeof import('node:path');
const { tmpdir } = log.load('os') as typeof import('node:os');

const mark: typeof copyMark = 'enzyme-to-rtl-copy.';
const scratch = dirname(__dirname) + sep;
const caches = /[\\/]node_modules[\\/]\.(cache|vite)\b/;

/** The run's own files, the runners' caches, and the terminal. */
function isHarmless({ verb, target }: Effect): boolean {
  if (verb !== 'write' && verb !== 'delete') return false;
  const leadsToSnapshots = (folder: string): boolean => (folder + sep).startsWith(target + sep) && !log.exists(target);
  return (
    target.startsWith(scratch) ||
    basename(target).includes(mark) ||
    log.settings.snapshotFolders.some(leadsToSnapshots) ||
    caches.test(target) ||
    /^\/dev\/(null|tty|std\w+)$/.test(target)
  );
}

/** Whether a module is being compiled. A compiler keeps a cache, and may have a process of its own. */
function isCompiling(): boolean {
  const sites = callers(isCompiling, 100);
  // Node's loader has either called a module's own code, or a hook that compiles it.
  const loader = sites.find((site) => site.getFileName() === 'node:internal/modules/cjs/loader');
  return (
    sites.some((site) => /@jest[\\/]transform|@babel[\\/]register[\\/].*cache/.test(site.getFileName() ?? '')) ||
    (loader !== undefined && !loader.getFunctionName()?.includes('_compile'))
  );
}

/** The name of a new file, without what is likely to be another in each run: a time, a hash, any temporary name. */
function patternOf(path: string): string {
  const name = dirname(path) === tmpdir() ? '*' : basename(path).replace(/(?=[\da-f-]*\d)[\da-f-]{6,}/g, '*');
  return join(dirname(path), name);
}

/** A command's arguments may be secrets, so only its program is named. */
const commandOf = (line: string): string => `${basename(line.split(' ', 1).join())} (${log.digest(line).slice(0, 8)})`;

/** Gives the function that says by which names an effect is known, the most exact first, and notes what it makes. */
function namer(): Pick<Listener, 'made'> & { namesOf(effect: Effect): string[] } {
  const fresh = new Map<string, string>();
  return {
    made: (path) => fresh.set(path, patternOf(`${path.slice(0, -6)}X`)),
    namesOf({ verb, target }) {
      // The blank makes the last name end like any other.
      const replaced = (text: string, [path, pattern]: [string, string]): string =>
        [sep, ' '].reduce((rest, end) => rest.replaceAll(path + end, pattern + end), text);
      const steady = [...fresh].reduce(replaced, `${target} `).slice(0, -1);
      if (verb === 'run') return [`run ${commandOf(steady)}`];
      if (verb === 'connect to' || steady !== target) return [`${verb} ${steady}`, `${verb} ${target}`];
      const isNew = verb === 'write' && patternOf(target) !== target && !log.exists(target);
      if (isNew) fresh.set(target, patternOf(target));
      return [`${verb} ${target}`, ...(isNew ? [`${verb} ${patternOf(target)}`] : [])];
    },
  };
}

const current = (): Watch | undefined => effects.state.listener as Watch | undefined;

/** Ends the watch over a file. The runner may then do as it likes. */
function leave(): void {
  const watch = current();
  effects.state.listener = undefined;
  for (const undo of watch?.undo.reverse() ?? []) undo();
}

/** Watches a test file from now on. `isOver` is for a runner that goes on to another file without a word. */
function enter(file: string, isOver = (): boolean => false): void {
  leave();
  effects.watchRequests();
  const { isBaseline, allowed, sharesProcess } = log.settings;
  const usual = new Set(allowed[file]);
  const { namesOf, made } = namer();
  function admits(effect: Effect): boolean {
    if (isHarmless(effect) || isOver()) return true;
    const names = namesOf(effect);
    const isUsual = isBaseline ? names.every((name) => usual.has(name)) : names.some((name) => usual.has(name));
    if (isUsual || isCompiling()) return true;
    if (isBaseline) for (const name of names) log.emit({ is: 'effect', file, effect: (usual.add(name), name) });
    else if (current() === watch) log.emit({ is: 'refusal', file, effect: names[0] ?? '' });
    return isBaseline;
  }
  const watch: Watch = { file, admits, made, undo: [] };
  effects.state.listener = watch;
  if (!sharesProcess) effects.state.origin.enterWith(watch);
}

/** Runs code that no test asked for. It may have no effect at all, also not later, and `object` hears of each try. */
async function forbid(object: (effect: string) => void, work: () => Promise<void>): Promise<void> {
  const { namesOf } = namer();
  const strict: Listener = {
    admits: (effect) => isHarmless(effect) || isCompiling() || (object(namesOf(effect)[0] ?? ''), false),
  };
  effects.state.strict = strict;
  try {
    await effects.state.origin.run(strict, work);
  } finally {
    effects.state.strict = undefined;
  }
}

export = { enter, leave, forbid, current };
