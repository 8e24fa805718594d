import type * as Vm from 'node:vm';
import log = require('./log.cjs');

/** Jest gives tests a copy of `process`, which hears of no error. */
const outerProcess = (log.load('vm') as typeof Vm).runInThisContext('process') as NodeJS.EventEmitter;

/** Takes the errors that nothing catches away from the runner, and gives the function that hands them back. */
export = function takeErrors(listener: (error: unknown) => void): () => void {
  const taken = ['unhandledRejection', 'uncaughtException'].map((event) => {
    const others = outerProcess.rawListeners(event) as (() => void)[];
    outerProcess.removeAllListeners(event).on(event, listener);
    return { event, others };
  });
  return () => {
    for (const { event, others } of taken) {
      outerProcess.removeAllListeners(event);
      for (const other of others) outerProcess.on(event, other);
    }
  };
};
