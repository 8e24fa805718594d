import type { Run, Suite } from './types.js';

export const runsOf = (suite: Suite): Run[] =>
  suite.children.flatMap((child) => ('test' in child ? child : runsOf(child)));

/** A suite and those around it, outermost first. */
export const suitesAround = (suite: Suite): Suite[] =>
  suite.parent ? [...suitesAround(suite.parent), suite] : [suite];
