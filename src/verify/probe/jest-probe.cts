import assertions = require('./assertions.cjs');
import log = require('./log.cjs');
import replaying = require('./replay.cjs');
import watch = require('./watch.cjs');

type Hooks = Parameters<typeof watch.watchTests>[0] & ReturnType<Parameters<typeof replaying>[0]>['api'];
type State = ReturnType<Parameters<typeof watch.watchTests>[1]>;

declare const jest: {
  clearAllMocks(): void;
  doMock(name: string, factory: () => unknown): void;
  requireActual(name: string): Record<string, unknown>;
};

for (const name of ['assert', 'assert/strict']) {
  try {
    const assert = assertions.countedAssert(jest.requireActual(name));
    for (const spelling of [name, `node:${name}`]) jest.doMock(spelling, () => assert);
  } catch {
    // Older versions of Jest know neither the prefix nor the subpath, so no test imports them.
  }
}

try {
  if (log.settings.chai) assertions.countChai(jest.requireActual(log.settings.chai));
} catch {
  // A Chai that Jest cannot require is not the one that these tests use.
}

// Jest takes a stack for each test and hook and maps it to the source, which is a fifth of a replay's time.
const runnersError = (log.load('vm') as { runInThisContext(code: string): object }).runInThisContext('Error');
const usualStacks = Symbol.for('enzyme-to-rtl.usualStacks');
// The runner's own `Error` outlasts this file, so what an earlier replay did to it is undone.
Object.assign(runnersError, Reflect.get(runnersError, usualStacks), { [usualStacks]: undefined });
if (log.settings.isReplay) {
  const { stackTraceLimit, prepareStackTrace } = runnersError as ErrorConstructor;
  Reflect.set(runnersError, usualStacks, { stackTraceLimit, prepareStackTrace });
  // A stack that is not mapped is cheap, and shows whether a component crashed.
  Object.assign(Error, { stackTraceLimit: 20, prepareStackTrace: undefined });
  Object.assign(runnersError, { stackTraceLimit: 0, prepareStackTrace: undefined });
}

// The runs of a replay depend on their order, and no flag turns off a `randomize` in the config.
const circus = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
if (circus) Object.assign(Reflect.get(globalThis, circus) as object, { randomize: false });

/** A query by role that fails lists every role in the document, which takes longer than most tests. */
function shortenQueryErrors(): void {
  try {
    const { configure } = jest.requireActual(log.settings.domLibrary ?? '') as { configure(options: object): void };
    configure({ _disableExpensiveErrorDiagnostics: true });
  } catch {
    // Then the errors are only slower.
  }
}

// A set-up file may have put Chai's `expect` in the place of Jest's, so the state is taken from where Jest keeps it.
const stateNow = (): State => (Reflect.get(globalThis, Symbol.for('$$jest-matchers-object')) as { state: State }).state;
watch.startFile(stateNow().testPath);

const hooks = ('beforeEach' in globalThis ? globalThis : require('@jest/globals')) as Hooks;

Object.assign(Reflect.get(globalThis, '__enzymeToRtl') as object, {
  end: watch.watchTests(hooks, stateNow),
  ...replaying(() => ({
    api: hooks,
    needsTests: true,
    abandonsTests: true,
    state: stateNow as () => object,
    clearMocks: () => jest.clearAllMocks(),
    shortenQueryErrors,
  })),
});
