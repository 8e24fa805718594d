import type * as Timers from 'node:timers';
import type * as Vm from 'node:vm';
import guard = require('../guard.cjs');
import log = require('../log.cjs');
import settle = require('../settle.cjs');
import takeErrors = require('../take-errors.cjs');

type Fields = Record<string, unknown>;

const { setImmediate } = log.load('timers') as typeof Timers;
const outerProcess = (log.load('vm') as typeof Vm).runInThisContext('process') as NodeJS.Process;
const tick = (): Promise<void> => new Promise((resolve) => setImmediate(resolve)).then(settle.reads);

function describe(error: unknown): string {
  const message = String((error as Error | undefined)?.message ?? error);
  return `throws: ${message.split('\n', 1)[0]?.slice(0, 300)}`;
}

/** Replaces a property where there is one, and gives the function that puts it back. */
function replace(holder: object | undefined, name: string, value: unknown): () => void {
  if (!holder || !(name in holder)) return () => {};
  const own = Object.getOwnPropertyDescriptor(holder, name);
  Reflect.defineProperty(
    holder,
    name,
    own?.configurable === false ? { value } : { value, configurable: true, writable: true },
  );
  return () => (own ? Reflect.defineProperty(holder, name, own) : Reflect.deleteProperty(holder, name));
}

/**
 * Runs code that no test asked for, without effects, a console or timers of its own. `work` may give a function that
 * undoes it. Each timer that it sets is called once, so that what it would do later shows too.
 */
async function contained(
  work: () => (() => void) | Promise<void>,
): Promise<{ trouble?: string; milliseconds: number }> {
  const start = outerProcess.cpuUsage();
  const troubles: string[] = [];
  const timers = new Map<unknown, unknown>();
  let timerCount = 0;
  const refuse = (name: string, result?: unknown): unknown =>
    function (this: unknown): unknown {
      troubles.unshift(`calls ${name}`);
      return result ?? this;
    };
  const attempt = <Result,>(step: () => Result): Result | void => {
    try {
      return step();
    } catch (error) {
      troubles.push(describe(error));
    }
  };
  // Negative, so that no real timer has the number.
  const setTimer = (callback: unknown): number => (timers.set(--timerCount, callback), timerCount);
  const globals = new Set([globalThis, Reflect.get(globalThis, 'window') ?? globalThis] as Fields[]);
  const undo = [
    takeErrors((error) => troubles.push(describe(error))),
    ...['log', 'info', 'debug', 'warn', 'error'].map((name) => replace(console, name, () => {})),
    ...[...globals].flatMap((scope) => [
      replace(scope, 'fetch', refuse('fetch', new Promise(() => {}))),
      replace((scope.XMLHttpRequest as { prototype: object } | undefined)?.prototype, 'send', refuse('XMLHttpRequest')),
      replace(scope.navigator as object | undefined, 'sendBeacon', refuse('sendBeacon', true)),
      ...['WebSocket', 'EventSource'].map((name) => replace(scope, name, refuse(name))),
      ...['setTimeout', 'setInterval', 'requestAnimationFrame'].map((name) => replace(scope, name, setTimer)),
      ...['clearTimeout', 'clearInterval', 'cancelAnimationFrame'].map((name) =>
        replace(scope, name, (timer: unknown) => timers.delete(timer)),
      ),
    ]),
  ];
  await guard.forbid(
    (effect) => troubles.unshift(`tries to ${effect}`),
    async () => {
      const end = await Promise.resolve(attempt(work)).catch((error: unknown) => void troubles.push(describe(error)));
      await tick();
      for (const [timer, callback] of [...timers]) if (timers.has(timer)) attempt(callback as () => void);
      await tick();
      if (end) attempt(end);
      await tick();
    },
  );
  for (const restore of undo.reverse()) restore();
  return { trouble: troubles[0], milliseconds: outerProcess.cpuUsage(start).user / 1000 };
}

export = contained;
