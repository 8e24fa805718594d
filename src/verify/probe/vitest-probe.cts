import assertions = require('./assertions.cjs');
import log = require('./log.cjs');
import watch = require('./watch.cjs');

type Vitest = Parameters<typeof watch.watchTests>[0] & {
  readonly expect: { getState: Parameters<typeof watch.watchTests>[1] };
  readonly assert: unknown;
};

assertions.countNodeAssert();
try {
  if (log.settings.chai) assertions.countChai(require(log.settings.chai) as Record<string, unknown>);
} catch {
  // An ES module: Vitest's own Chai, as a rule, whose `assert` is counted below.
}

const recorder = Reflect.get(globalThis, '__enzymeToRtl') as object;

// Only the test file can import the running Vitest, so it passes it in.
Object.assign(recorder, {
  start(vitest: Vitest): void {
    assertions.countMethods(vitest.assert);
    Object.assign(recorder, { end: watch.watchTests(vitest, () => vitest.expect.getState()) });
  },
});
