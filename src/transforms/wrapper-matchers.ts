import type { Node } from '@babel/types';
import type { Argument, Context } from '../solve/context.js';
import { listOf, readers, within } from './readers.js';
import { propsOf, type Selection } from './selection.js';

/** What a matcher of jest-enzyme or chai-enzyme checks: a value of the wrapper, and a test of it. */
export interface Check {
  readonly subject: string;
  /** An object may have more keys than are expected: `subset` compares primitives, and `entries` any values. */
  readonly test: 'true' | 'equal' | 'deepEqual' | 'contain' | 'defined' | 'length' | 'subset' | 'entries' | 'keys';
  readonly expected?: string;
}

export interface MatcherCall {
  readonly context: Context;
  readonly selection: Selection;
  readonly args: readonly Argument[];
  /** The words before the matcher, such as `contain`. */
  readonly flags: ReadonlySet<string>;
  /** The argument of `exactly`. */
  readonly exactly?: string;
  readonly site: Node;
}

export type WrapperMatcher = (call: MatcherCall) => Check;

export const read = ({ context, selection, site }: MatcherCall, name: string, ...args: Argument[]): string =>
  readers[name]?.(context, selection, args, site) ?? '';

export const holds =
  (name: string): WrapperMatcher =>
  (call) => ({ subject: read(call, name, ...call.args.slice(0, 1)), test: 'true' });

export const equals =
  (name: string): WrapperMatcher =>
  (call) => {
    const [expected] = call.args;
    const isPart = call.flags.has('contain') || call.flags.has('include');
    return {
      subject: read(call, name),
      test: !expected ? 'true' : isPart ? 'contain' : 'equal',
      expected: expected?.text,
    };
  };

export function descendants(
  { context, selection, site }: MatcherCall,
  selector: Argument | undefined,
  count?: string,
): Check {
  const found = within(context, selection, selector);
  if (count !== undefined) return { subject: listOf(context, found), test: 'length', expected: count };
  return { subject: readers.exists?.(context, found, [], site) ?? '', test: 'true' };
}

export const ownProp = ({ context, selection }: MatcherCall, name: string): string =>
  propsOf(context, selection) + context.style.member(name);
