import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import assertions = require('./assertions.cjs');
import log = require('./log.cjs');
import replaying = require('./replay.cjs');
import watch = require('./watch.cjs');

interface Mocha {
  files: string[];
  readonly suite: Record<'suites' | 'tests', { readonly file?: string }[]>;
  loadFilesAsync?: (this: Mocha, ...args: unknown[]) => Promise<void>;
}

type Load = (this: unknown, name: string, ...rest: unknown[]) => unknown;

assertions.countNodeAssert();
Object.assign(
  Reflect.get(globalThis, '__enzymeToRtl') as object,
  replaying(() => {
    const { describe, suite, it, test, before, suiteSetup, after, suiteTeardown, beforeEach, setup } =
      globalThis as unknown as Record<string, never>;
    const bdd = { describe, it, beforeAll: before, afterAll: after, beforeEach };
    const tdd = { describe: suite, it: test, beforeAll: suiteSetup, afterAll: suiteTeardown, beforeEach: setup };
    return { api: (describe ? bdd : tdd) as never, state: () => ({}), clearMocks: () => undefined };
  }),
);

const modules = require('node:module') as { _load: Load };
const load = modules._load;
modules._load = function (name, ...rest): unknown {
  const loaded = load.call(this, name, ...rest);
  return /^(node:)?assert(\/strict)?$/.test(name) ? assertions.countedAssert(loaded as object) : loaded;
};

async function loadChai(file: string): Promise<Record<string, unknown>> {
  try {
    return require(file) as Record<string, unknown>;
  } catch {
    return (await import(url.pathToFileURL(file).href)) as Record<string, unknown>;
  }
}

/** The project's own files in their own order, with each copy in its original's place. */
function filesToLoad(found: readonly string[]): string[] {
  const { copies, omitted } = log.settings;
  const passedOver = new Set([...omitted, ...Object.values(copies).flat()]);
  const files = [...new Set(found.map((file) => path.resolve(file)))].filter((file) => !passedOver.has(file));
  // The original of a copy may be gone, and then the runner has found only the copy.
  files.push(...Object.keys(copies).filter((file) => !fs.existsSync(file)));
  return files.flatMap((file) => copies[file] ?? file).filter((file) => !omitted.includes(file));
}

const mocha = Object.values(require.cache)
  .map((module) => (module?.exports as { prototype?: Mocha } | undefined)?.prototype)
  .find((prototype) => prototype && Object.hasOwn(prototype, 'loadFilesAsync'));
const loadFiles = mocha?.loadFilesAsync;
if (!mocha || !loadFiles) throw new Error('enzyme-to-rtl --verify needs Mocha 7.1 or later.');

// Files are loaded one by one, so that one that throws does not keep the others from running.
mocha.loadFilesAsync = async function (...args): Promise<void> {
  const files = filesToLoad(this.files);
  if (log.settings.chai) assertions.countChai(await loadChai(log.settings.chai));
  log.emit({ is: 'begin', files });
  for (const file of files) {
    this.files = [file];
    log.emit({ is: 'file-start', file });
    watch.startFile(file);
    try {
      await loadFiles.apply(this, args);
    } catch (error) {
      log.emit({ is: 'file-error', file, error: (error as Error | undefined)?.stack ?? String(error) });
    }
  }
  this.files = files;
  watch.startFile('');
  // The other files may declare hooks for all, but their tests are of no use to the judges.
  const copies = new Set(Object.values(log.settings.copies).flat());
  for (const kind of log.settings.isReplay || log.settings.elsewhere ? (['suites', 'tests'] as const) : []) {
    this.suite[kind] = this.suite[kind].filter(({ file = '' }) => copies.has(file));
  }
};
