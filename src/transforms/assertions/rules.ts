// What the rules that write jest-dom's matchers have in common.
import type { Code } from '../../model/code.js';
import type { Argument, Assertion, Read } from '../../model/steps.js';
import type { Value } from '../../trace/types.js';
import type { RuleContext } from '../rule-context.js';
import type { Selection } from '../lookups/selection.js';

export type Forms = Iterable<Code | undefined>;

/** Gives the assertions on the DOM that are as strict as one on what a wrapper gave. */
export type Rule = (ctx: RuleContext, selection: Selection, assertion: Assertion, read: Read) => Forms;

export const isEquality = ({ claim }: Assertion): boolean => claim === 'equal' || claim === 'deepEqual';

export function isAlways(ctx: RuleContext, argument: Argument | undefined, test: (value: Value) => boolean): boolean {
  const values = ctx.facts.options(argument);
  return values.length > 0 && values.every(test);
}

export const isString = (value: Value): boolean => typeof value === 'string';
