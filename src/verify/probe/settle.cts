import type * as Timers from 'node:timers';
import type * as Vm from 'node:vm';
import log = require('./log.cjs');

const { setTimeout } = log.load('timers') as typeof Timers;
const outerProcess = (log.load('vm') as typeof Vm).runInThisContext('process') as NodeJS.Process;

const mostWaits = 100;

const isBusy = (): boolean =>
  outerProcess.getActiveResourcesInfo().some((name) => /^(FSReq|CloseReq|GetAddrInfo)/.test(name));

/** Waits for the reads that are under way, so that what follows from one is put down to the code that began it. */
export = async function settle(): Promise<void> {
  for (let waits = 0; waits < mostWaits && isBusy(); waits++) await new Promise((resolve) => setTimeout(resolve, 2));
};
