import type { Node } from '@babel/types';
import { someNode } from '../syntax/ast.js';
import type { Trace } from '../trace/trace.js';

/**
 * The calls that declare another module's tests and give those a function of this file that needs Enzyme, as in
 * `itForwardsProps(setup)`. These tests stay on Enzyme, and so need that function as it is.
 */
export function examplesOnEnzyme(trace: Trace): Node[] {
  const { source, visits, mentions, lost, foreignCalls } = trace;
  const needsEnzyme = (code: Node, seen: Set<Node>): boolean =>
    !seen.has(code) &&
    seen.add(code) &&
    someNode(code, (node) => {
      const declaration = source.scopes.bindingOf(node)?.declaration;
      const isUse = visits.has(node) || mentions.has(node) || lost.has(node) || foreignCalls.has(node);
      return isUse || (declaration !== undefined && needsEnzyme(declaration, seen));
    });
  const declaresOwnTests = (call: Node): boolean => someNode(call, (node) => source.blocks.has(node));
  return [...trace.sharedCalls.keys()].filter((call) => !declaresOwnTests(call) && needsEnzyme(call, new Set()));
}
