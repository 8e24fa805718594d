import type { Assertion, Read } from '../../model/steps.js';
import { dottedName, isCall, parentOf } from '../../syntax/ast.js';
import { customAssertions } from './custom-matchers.js';
import { withSubject } from './expect.js';
import { domAssertions } from './jest-dom.js';
import { valuesOf } from '../reads/readers.js';
import { typeAssertions } from '../reads/root-type.js';
import { stepOf, type Strategy } from '../rule-context.js';
import { select } from '../lookups/wrappers.js';

/** An assertion with jest-dom's matchers, or on the elements themselves. */
export const assertOnDom: Strategy<Assertion> = (ctx, assertion) => {
  const read = stepOf(ctx, assertion.from) as Read;
  return domAssertions(ctx, select(ctx, read.from), assertion, read);
};

export const assertOnType: Strategy<Assertion> = (ctx, assertion) => {
  const read = stepOf(ctx, assertion.from) as Read;
  return read.what === 'type' ? typeAssertions(ctx, select(ctx, read.from), assertion) : [];
};

/** The same matcher, on what replaces the value that it was given. */
export const assertOnValue: Strategy<Assertion> = function* (ctx, assertion) {
  const read = stepOf(ctx, assertion.from) as Read;
  if (read.what === 'matched') return yield* customAssertions(ctx, select(ctx, read.from), assertion, read);
  for (const value of valuesOf(ctx, select(ctx, read.from), read, assertion))
    yield value && withSubject(ctx, assertion, value);
};

export const readValue: Strategy<Read> = function* (ctx, read) {
  const selection = select(ctx, read.from);
  // An `expect` without a matcher checks only that Enzyme found one node to read from.
  const call = parentOf(read.node);
  const isIgnored =
    isCall(call) && dottedName(call.callee) === 'expect' && parentOf(call)?.type === 'ExpressionStatement';
  if (isIgnored && read.what === 'prop' && ctx.allows('shown-element', read.node))
    yield selection.dom('one', 'presence');
  yield* valuesOf(ctx, selection, read);
};
