/** The functions that are running, the innermost first, from the caller of `from` on. */
export = function callers(from: (...args: never[]) => unknown, most: number): NodeJS.CallSite[] {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Object.assign(Error, { stackTraceLimit: most, prepareStackTrace: (_: unknown, sites: unknown) => sites });
  try {
    Error.captureStackTrace(holder, from);
    return Array.isArray(holder.stack) ? holder.stack : [];
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
};
