// What stands in for `jest-worker` in a Jest that stays from run to run.
import log = require('./log.cjs');

type FarmType = new (module: string, options: unknown) => { end(): Promise<unknown> };

interface Runner {
  runTests(...args: unknown[]): unknown;
}

const neverEnding = { end: () => Promise.resolve({ forceExited: false }) };

const patched = new WeakSet<Runner>();
let hasRun = false;
let kept: { readonly key: string; readonly farm: object; end(): Promise<unknown> } | undefined;

export = {
  /** Workers serve the next run too, unless it has other projects, or a global set-up has given it other variables. */
  kept: (Farm: FarmType): FarmType =>
    new Proxy(Farm, {
      construct(_, args: ConstructorParameters<FarmType>): object {
        const key = log.digest([args, { ...process.env, JEST_WORKER_ID: undefined }]);
        // What they print is passed on already.
        if (kept?.key === key) return Object.assign(kept.farm, { getStdout: () => null, getStderr: () => null });
        void kept?.end();
        const farm = new Farm(...args);
        kept = { key, farm, end: farm.end.bind(farm) };
        return Object.assign(farm, neverEnding);
      },
    }),

  /** For the index of the project's files, once it is built: a few changed files are read sooner than a worker starts. */
  onlyAtFirst: (Farm: FarmType): FarmType =>
    new Proxy(Farm, {
      construct: (_, args: ConstructorParameters<FarmType>): object =>
        hasRun ? { ...(require(args[0]) as object), ...neverEnding } : new Farm(...args),
    }),

  /** Jest runs a few files in its own process to save the start of workers, but these have started already. */
  prefer(type: object): void {
    const runner = (type as { prototype?: Runner }).prototype;
    if (!runner || patched.has(runner)) return;
    patched.add(runner);
    runner.runTests = new Proxy(runner.runTests, {
      apply(run, self, args: unknown[]): unknown {
        hasRun = true;
        return run.apply(self, kept ? [...args.slice(0, -1), { ...(args.at(-1) as object), serial: false }] : args);
      },
    });
  },

  end: async (): Promise<void> => void (await kept?.end()),
};
