// A detail that several tests check in passing may be let go, as long as one test of the file still checks it.
import type { Detail } from '../model/needs.js';
import type { Site } from '../model/steps.js';
import type { Block } from '../syntax/blocks.js';
import type { Group } from './group.js';

/** For each test, the details that its present form lets go, or that it keeps. */
export function detailsOf(groups: readonly Group[], is: 'lets-go' | 'keeps'): Map<Block, Detail[]> {
  const entries = groups.flatMap(({ tests, choices, ctx }) =>
    tests.map(({ block, steps }) => {
      const needs = steps.flatMap((id) => choices.get(ctx.model.steps[id] as Site)?.needs ?? []);
      return [block, needs.flatMap((need) => (need.is === is && 'details' in need ? need.details : []))] as const;
    }),
  );
  return new Map(entries.filter(([, details]) => details.length > 0));
}

/** As few tests as will do to keep the details that no test keeps yet, taken greedily. */
export function missingKeepers(groups: readonly Group[], counts: (test: Block) => boolean): Block[] {
  const keeping = [...detailsOf(groups, 'keeps')].filter(([test]) => counts(test));
  const kept = new Set(keeping.flatMap(([, details]) => details.map(({ key }) => key)));
  const lettingGo = [...detailsOf(groups, 'lets-go')];
  const keepers: Block[] = [];
  for (;;) {
    const open = lettingGo.map(([test, details]) => ({
      test,
      keys: new Set(details.flatMap(({ key }) => (kept.has(key) ? [] : key))),
    }));
    const [best] = open.toSorted((one, other) => other.keys.size - one.keys.size);
    if (!best?.keys.size) return keepers;
    keepers.push(best.test);
    for (const key of best.keys) kept.add(key);
  }
}
