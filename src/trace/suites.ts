import type { Run, Suite } from './types.js';

export const runsOf = (suite: Suite): Run[] =>
  suite.children.flatMap((child) => ('test' in child ? child : runsOf(child)));

/** The runs that code serves: its own or, outside any test, all those of its suite. */
export const runsServed = (run: Run | undefined, suite: Suite): Run[] => (run ? [run] : runsOf(suite));

/** A suite and those around it, outermost first. */
export const suitesAround = (suite: Suite): Suite[] =>
  suite.parent ? [...suitesAround(suite.parent), suite] : [suite];
