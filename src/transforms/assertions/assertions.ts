import type { Assertion, Read } from '../../model/steps.js';
import { dottedName, isCall, parentOf } from '../../syntax/ast.js';
import { customAssertions } from './custom-matchers.js';
import { withSubject } from './expect.js';
import { domAssertions } from './jest-dom.js';
import { valuesOf } from '../reads/readers.js';
import { typeAssertions } from '../reads/root-type.js';
import { stepOf, type Strategy } from '../scene.js';
import { select } from '../lookups/wrappers.js';

/** An assertion with jest-dom's matchers, or on the elements themselves. */
export const assertOnDom: Strategy<Assertion> = (scene, assertion) => {
  const read = stepOf(scene, assertion.from) as Read;
  return domAssertions(scene, select(scene, read.from), assertion, read);
};

export const assertOnType: Strategy<Assertion> = (scene, assertion) => {
  const read = stepOf(scene, assertion.from) as Read;
  return read.what === 'type' ? typeAssertions(scene, select(scene, read.from), assertion) : [];
};

/** The same matcher, on what replaces the value that it was given. */
export const assertOnValue: Strategy<Assertion> = function* (scene, assertion) {
  const read = stepOf(scene, assertion.from) as Read;
  if (read.what === 'matched') return yield* customAssertions(scene, select(scene, read.from), assertion, read);
  for (const value of valuesOf(scene, select(scene, read.from), read, assertion))
    yield value && withSubject(scene, assertion, value);
};

export const readValue: Strategy<Read> = function* (scene, read) {
  const selection = select(scene, read.from);
  // An `expect` without a matcher checks only that Enzyme found one node to read from.
  const call = parentOf(read.node);
  const isIgnored =
    isCall(call) && dottedName(call.callee) === 'expect' && parentOf(call)?.type === 'ExpressionStatement';
  if (isIgnored && read.what === 'prop' && scene.allows('shown-element', read.node))
    yield selection.dom('one', 'presence');
  yield* valuesOf(scene, selection, read);
};
