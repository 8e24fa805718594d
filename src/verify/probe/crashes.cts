const isAssertion = (error: object): boolean =>
  'matcherResult' in error || /Assert/.test(String((error as Error).name));

/**
 * Whether an error came out of one of these modules while React DOM was not rendering. Under `shallow` a component has
 * no refs and its children never mount, so a breakage can make it crash where no real render would.
 */
export = function isShallowCrash(error: unknown, subjects: readonly string[] = []): boolean {
  if (typeof error !== 'object' || error === null || isAssertion(error)) return false;
  const stack = String((error as Error).stack).replaceAll('\\', '/');
  // What a callback of the test throws is its own check, though the component called it.
  const thrower = stack.split('\n').find((line) => /^\s+at .*\//.test(line) && !/node_modules\/|\bnode:/.test(line));
  return (
    subjects.some((path) => thrower?.includes(`${path.replaceAll('\\', '/')}:`)) &&
    !/node_modules\/(react-dom\/|enzyme\/build\/ReactWrapper)/.test(stack)
  );
};
