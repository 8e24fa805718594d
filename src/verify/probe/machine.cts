// Notices when a test file asks for the time, the time zone or the locale, and can give it those of another place.
import type * as Vm from 'node:vm';
import type { Elsewhere } from '../runner/events.js';
import callers = require('./callers.cjs');
import guard = require('./guard.cjs');
import log = require('./log.cjs');

type Method = (...args: unknown[]) => unknown;

const outer = (log.load('vm') as typeof Vm).runInThisContext('globalThis') as typeof globalThis;
const { performance } = log.load('perf_hooks') as typeof globalThis;
const day = 24 * 60 * 60 * 1000;

/** These read the clock all the time, and show nothing of it. Leaving one out costs only a needless run. */
const tools =
  /^node:|node_modules[\\/](@?(jest|vitest|sinon|testing-library)[\w-]*|react(-dom|-test-renderer)?|scheduler|jsdom|mocha|enzyme[\w-]*|tiny\w+)[\\/]/;

const dateMethods =
  'getFullYear getMonth getDate getDay getHours getTime getTimezoneOffset toISOString toString toDateString valueOf';
const localeMethods = 'toLocaleString toLocaleDateString toLocaleTimeString';
const formats = 'DateTimeFormat NumberFormat RelativeTimeFormat Collator ListFormat DisplayNames PluralRules';

function replace(owner: object, name: string, handler: ProxyHandler<Method>): void {
  const original = Reflect.get(owner, name) as Method | undefined;
  if (!original) return;
  const proxy = new Proxy(original, handler);
  Reflect.set(owner, name, proxy);
  guard.current()?.undo.push(() => Reflect.get(owner, name) === proxy && Reflect.set(owner, name, original));
}

/** Calls `before` with the arguments of each call of these functions, and goes on with those that it gives. */
function precede(owner: object, names: string, before: (args: unknown[], trap: Method) => unknown[]): void {
  const apply = (method: Method, self: unknown, args: unknown[]): unknown =>
    Reflect.apply(method, self, before(args, apply as Method));
  const construct = (type: Method, args: unknown[], made: unknown): object =>
    Reflect.construct(type, before(args, construct as Method), made as Method) as object;
  for (const name of names.split(' ')) replace(owner, name, { apply, construct });
}

function precedeLocales(before: Parameters<typeof precede>[2]): void {
  for (const owner of [Date.prototype, Number.prototype]) precede(owner, localeMethods, before);
  precede(Intl, formats, before);
}

function watch(file: string): void {
  let hasRead = false;
  const note = (args: unknown[], trap: Method): unknown[] => {
    // A function of the engine's own, such as `String`, has no file.
    const caller = hasRead
      ? undefined
      : callers(trap, 2)
          .find((site) => site.getFileName())
          ?.getFileName();
    if (caller && !tools.test(caller) && !caller.startsWith(__dirname)) {
      hasRead = true;
      log.emit({ is: 'machine', file });
    }
    return args;
  };
  precede(Date, 'now', note);
  precede(Date.prototype, dateMethods, note);
  precedeLocales(note);
}

function move({ zone, locale, days }: Elsewhere): void {
  const { env } = outer.process;
  const { TZ } = env;
  env.TZ = zone;
  guard.current()?.undo.push(() => (TZ === undefined ? delete env.TZ : (env.TZ = TZ)));
  precedeLocales(([given, ...rest]) => [Object(given).length > 0 && given !== 'default' ? given : locale, ...rest]);
  // A set-up that fixes the date has made it no matter of the machine's.
  if (Math.abs(Date.now() - performance.timeOrigin - performance.now()) > day) return;
  // Jest's fake timers start from the clock outside the test's globals.
  for (const clock of new Set([Date, outer.Date]))
    replace(clock, 'now', { apply: (now, self) => (Reflect.apply(now, self, []) as number) + days * day });
  const clock = Date;
  replace(globalThis, 'Date', {
    construct: (type, args, made) => Reflect.construct(type, args.length > 0 ? args : [clock.now()], made) as object,
  });
}

/** Starts on a test file that the guard has just entered. */
export = function enter(file: string): void {
  const { elsewhere, isReplay } = log.settings;
  if (elsewhere) move(elsewhere);
  else if (!isReplay) watch(file);
};
