import type { Node } from '@babel/types';
import { callOn, isFunction, memberName, memberOn, someNode } from '../syntax/ast.js';
import { mayBeEnzymeMethod } from '../trace/lost.js';
import type { Trace } from '../trace/trace.js';
import { expectationOn } from './expectation.js';

/**
 * The calls that declare another module's tests and give those a function of this file that needs Enzyme, as in
 * `itForwardsProps(setup)`. These tests stay on Enzyme, and so need that function as it is.
 */
export function examplesOnEnzyme(trace: Trace): Node[] {
  const { source, visits, mentions, lost, foreignCalls } = trace;
  // Those tests are not followed, so only its use shows that a parameter gets a wrapper from them.
  const mayBeGivenWrapper = (name: Node): boolean => {
    const member = memberOn(name);
    const isUsedSo = member && callOn(member) ? mayBeEnzymeMethod(memberName(member) ?? '') : expectationOn(name);
    const binding = isUsedSo ? source.scopes.bindingOf(name) : undefined;
    return isFunction(binding?.declaration) && !trace.callers.has(binding.declaration);
  };
  const needsEnzyme = (code: Node, seen: Set<Node>): boolean =>
    !seen.has(code) &&
    seen.add(code) &&
    someNode(code, (node) => {
      const declaration = source.scopes.bindingOf(node)?.declaration;
      const isUse = visits.has(node) || mentions.has(node) || lost.has(node) || foreignCalls.has(node);
      return isUse || mayBeGivenWrapper(node) || (declaration !== undefined && needsEnzyme(declaration, seen));
    });
  return [...trace.sharedCalls.keys()].filter((call) => needsEnzyme(call, new Set()));
}
