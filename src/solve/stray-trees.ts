// Trees that are used where no clean-up between tests would leave them alone.
import type { Node } from '@babel/types';
import { closest, contains, dottedName, isCall, someNode, type FunctionNode } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import { runsOf } from '../trace/suites.js';
import type { Visit } from '../trace/trace.js';
import type { Tree } from '../trace/types.js';
import type { Analysis } from './analysis.js';

/** The trees of a `describe` without tests. Its body runs all the same, and stays on Enzyme. */
export const untestedTrees = ({ trace }: Analysis): Tree[] =>
  trace.trees.filter(({ run, suite }) => !run && suite.block && runsOf(suite).length === 0);

/** The places where a test uses a tree that an earlier test made, each with both tests. */
export function borrowedTrees({ trace }: Analysis): [Node, Block[]][] {
  const found: [Node, Block[]][] = [];
  for (const [site, visits] of trace.visits) {
    const isBorrowed = ({ run, wrapper: { tree } }: Visit): boolean =>
      run !== undefined && tree.run !== undefined && tree.run.test !== run.test && contains(run.test.call, site);
    if (visits.every(isBorrowed))
      found.push([
        site,
        visits.flatMap(({ run, wrapper }) => [run, wrapper.tree.run].flatMap((one) => one?.test ?? [])),
      ]);
  }
  return found;
}

/** The places where a timer's callback uses a tree though its test does not wait, and so after the clean-up. */
export function lateUses({ source, trace }: Analysis): [Node, Block[]][] {
  const isTimer = (node: Node): boolean =>
    isCall(node) && /^set(?:Immediate|Timeout)$/.test(dottedName(node.callee) ?? '');
  const waits = (body: FunctionNode, given: number): boolean =>
    body.async === true ||
    body.params.length > given ||
    body.body.type !== 'BlockStatement' ||
    someNode(body, ({ type }) => type === 'ReturnStatement');
  return [...trace.visits].flatMap(([site, [visit]]): [Node, Block[]][] => {
    const test = visit?.fakeTimers ? undefined : visit?.run?.test;
    const timer = test?.body && !waits(test.body, visit?.run?.args.length ?? 0) ? closest(site, isTimer) : undefined;
    return test && timer && blockAround(timer, source.blocks) === test ? [[site, [test]]] : [];
  });
}
