import type { Node } from '@babel/types';
import type { Block } from '../syntax/blocks.js';
import type { PatternId } from '../patterns.js';

/** Thrown by a transform that cannot convert something. The tests that reach the place stay on Enzyme. */
export class Objection extends Error {
  constructor(
    readonly pattern: PatternId,
    readonly node: Node,
    /** Replaces the pattern's own words, with the user's names in it. */
    readonly why?: string,
    /** Where it holds for only some of the tests that reach the place. */
    readonly tests?: readonly Block[],
  ) {
    super(pattern);
    this.stack = undefined;
  }
}
