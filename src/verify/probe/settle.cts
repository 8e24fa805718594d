import type * as Hooks from 'node:async_hooks';
import type * as Timers from 'node:timers';
import type * as Vm from 'node:vm';
import log = require('./log.cjs');

const { setTimeout } = log.load('timers') as typeof Timers;
const { createHook } = log.load('async_hooks') as typeof Hooks;
const outerProcess = (log.load('vm') as typeof Vm).runInThisContext('process') as NodeJS.Process;

const mostWaits = 100;

const isBusy = (): boolean =>
  outerProcess.getActiveResourcesInfo().some((name) => /^(FSReq|CloseReq|GetAddrInfo)/.test(name));

/** Waits for the reads that are under way, so that what follows from one is put down to the code that began it. */
async function reads(): Promise<void> {
  for (let waits = 0; waits < mostWaits && isBusy(); waits++) await pause(2);
}

interface Timer {
  readonly _idleTimeout: number;
  readonly _destroyed: boolean;
  readonly _repeat: number | null;
}

/** A shorter timer is React's own or fires at once, and a longer one is the runner's limit or outlasts the file. */
const delays = { least: 20, most: 1000 };

/** Starts to note timers. The function that it gives ends that, and gives the delays of those that are still to fire. */
function watchTimers(): () => number[] {
  const timers: Timer[] = [];
  const hook = createHook({ init: (_, type, __, timer) => void (type === 'Timeout' && timers.push(timer as Timer)) });
  hook.enable();
  return () => {
    hook.disable();
    const pending = timers.filter(({ _destroyed, _repeat }) => !_destroyed && !_repeat);
    return pending
      .map(({ _idleTimeout }) => _idleTimeout)
      .filter((delay) => delay >= delays.least && delay <= delays.most);
  };
}

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

export = { reads, watchTimers, pause };
