import { groupBy } from '../collections/groups.js';
import type { Test } from '../model/steps.js';
import type { Block } from '../syntax/blocks.js';
import type { Analysis } from './analysis.js';

/** The sets of tests that have a step in common, or of which one uses a wrapper that another made. */
export function linksOf({ model, reach }: Analysis): (readonly Block[])[] {
  const links = new Set<readonly Block[]>();
  for (const step of model.steps) {
    const tests = reach.testsNear(step.node);
    if (tests.length > 1) links.add(tests);
    for (const id of step.kind === 'carried' ? step.origins : []) {
      const makers = reach.testsNear(model.steps[id]?.node ?? step.node);
      if (makers !== tests && makers.length === 1 && !tests.includes(makers[0] as Block))
        links.add([...tests, ...makers]);
    }
  }
  return [...links];
}

/** Divides tests into groups that no link joins, so that each can be solved by itself. */
export function connected(tests: readonly Test[], links: readonly (readonly Block[])[]): Test[][] {
  const leaders = new Map(tests.map(({ block }) => [block, block]));
  const leaderOf = (test: Block): Block => (leaders.get(test) === test ? test : leaderOf(leaders.get(test) as Block));
  for (const link of links) {
    const [first, ...others] = new Set(link.filter((test) => leaders.has(test)).map(leaderOf));
    for (const other of others) leaders.set(other, first as Block);
  }
  return [...groupBy(tests, ({ block }) => leaderOf(block)).values()];
}
