import { isSimulate } from '../lower/usage.js';
import type { Finding } from '../model/conversion.js';
import type { Refusal } from '../model/needs.js';
import type { Analysis } from '../solve/analysis.js';
import { untestedTrees } from '../solve/stray-trees.js';
import { contains, functionAround } from '../syntax/ast.js';
import { findingOf } from './results.js';

/** What needs Enzyme or `Simulate` outside the tests that use Enzyme. */
export function looseFindings(analysis: Analysis): Finding[] {
  const { trace, model } = analysis;
  const simulated = [...trace.unknownCalls].filter(([, uses]) =>
    uses.every(({ path, run }) => isSimulate(path) && !run?.trees.size),
  );
  const uncalled = [...trace.lost.keys()].filter(
    (use) =>
      !trace.callers.has(functionAround(use) ?? use) && !model.tests.some(({ block }) => contains(block.call, use)),
  );
  const refusals: Refusal[] = [
    ...simulated.map(([node]) => ({ pattern: 'react-simulate', node }) as const),
    ...model.examples.map(
      (node) =>
        ({
          pattern: 'shared-helper',
          node,
          why: "It declares another module's tests, which get their wrappers from this file.",
        }) as const,
    ),
    ...uncalled.map((node) => ({ pattern: 'helper-module', node }) as const),
    ...[...new Set(untestedTrees(analysis).map(({ site }) => site))].map(
      (node) =>
        ({ pattern: 'shared-tree', node, why: 'The tree is rendered in a `describe` that has no test.' }) as const,
    ),
  ];
  return refusals.map((refusal) => findingOf(analysis, refusal));
}
