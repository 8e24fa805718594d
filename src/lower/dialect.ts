import type { Node } from '@babel/types';
import type { Argument, Assertion, Read, StepId } from '../model/steps.js';
import type { Builder } from './builder.js';

/** What a matcher of jest-enzyme or chai-enzyme checks: a value of the wrapper, and a claim about it. */
export interface Check extends Pick<Assertion, 'claim' | 'expected'> {
  readonly read: Read;
}

export interface MatcherCall {
  readonly builder: Builder;
  /** The wrapper. */
  readonly from: StepId;
  readonly args: readonly Argument[];
  /** The words before the matcher, such as `contain`, and `continues` where more follow it. */
  readonly flags: ReadonlySet<string>;
  /** The argument of `exactly`. */
  readonly exactly?: Argument;
  readonly node: Node;
}

export type WrapperMatcher = (call: MatcherCall) => Check;

export const read = (
  { builder, node, from }: MatcherCall,
  what: Read['what'],
  ...args: (Argument | undefined)[]
): Read => builder.read(node, from, what, ...args);

export const holds =
  (what: Read['what']): WrapperMatcher =>
  (call) => ({ read: read(call, what, call.args[0]), claim: 'true' });

export const equals =
  (what: Read['what'], ...given: Argument[]): WrapperMatcher =>
  (call) => {
    const [expected] = call.args;
    const isPart = call.flags.has('contain') || call.flags.has('include');
    return { read: read(call, what, ...given), claim: !expected ? 'true' : isPart ? 'contain' : 'equal', expected };
  };

export function descendants(call: MatcherCall, selector: Argument | undefined, expected?: Argument): Check {
  const found = { ...call, from: call.builder.within(call.from, selector) };
  return expected
    ? { read: read(found, 'list'), claim: 'length', expected }
    : { read: read(found, 'exists'), claim: 'true' };
}
