import assertions = require('./assertions.cjs');
import declarers = require('./declarers.cjs');
import log = require('./log.cjs');
import replaying = require('./replay.cjs');
import watch = require('./watch.cjs');

type Vitest = Parameters<typeof watch.watchTests>[0] &
  ReturnType<Parameters<typeof replaying>[0]>['api'] & {
    readonly vi: { clearAllMocks(): void };
    readonly expect: { getState: Parameters<typeof watch.watchTests>[1] };
    readonly assert: unknown;
  };

function startFile(): void {
  const fileNow = (): string => (Reflect.get(globalThis, '__vitest_worker__') as { filepath: string }).filepath;
  const file = fileNow();
  watch.startFile(file, () => fileNow() !== file);
}

// Before the file's other imports run. Without isolation this module loads only once, so `start` does it again.
startFile();
assertions.countNodeAssert();
try {
  if (log.settings.chai) assertions.countChai(require(log.settings.chai) as Record<string, unknown>);
} catch {
  // An ES module: Vitest's own Chai, as a rule, whose `assert` is counted below.
}

/** Vitest 1 starts the name of a test with that of its file, which is a copy. */
const fileName = /^.*?enzyme-to-rtl-copy\..*? > /;

declarers.options.hasDone = false;
const recorder = Reflect.get(globalThis, '__enzymeToRtl') as object;

// Only the test file can import the running Vitest, so it passes it in.
Object.assign(recorder, {
  start(vitest: Vitest): void {
    startFile();
    assertions.countMethods(vitest.assert);
    const state = (): ReturnType<Vitest['expect']['getState']> => {
      const now = vitest.expect.getState();
      return { ...now, currentTestName: now.currentTestName?.replace(fileName, '') };
    };
    Object.assign(recorder, {
      end: watch.watchTests(vitest, state),
      ...replaying(() => ({ api: vitest, state: state as () => object, clearMocks: () => vitest.vi.clearAllMocks() })),
    });
  },
});
