import type { FileWriter } from '../emit/writer.js';
import type { RuleUse } from '../model/rules.js';
import type { Site } from '../model/steps.js';
import type { Analysis } from '../solve/analysis.js';
import type { Solution } from '../solve/index.js';
import { closest, contains, isStatement, startOf } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';

/** For each converted test, by its index: the rules that its form rests on, and the statements that they wrote. */
export function ruleUsesOf(
  { source, model }: Analysis,
  { groups }: Solution,
  writer: FileWriter,
): Map<number, RuleUse[]> {
  const entries = groups.flatMap(({ tests, asked }) =>
    tests.map(({ block, steps }) => {
      const uses = steps.flatMap((id) => {
        const site = model.steps[id] as Site;
        const statement = closest(site.node, isStatement) ?? site.node;
        const isBefore = blockAround(site.node, source.blocks)?.kind.startsWith('before');
        const place = contains(block.call, site.node) ? 'body' : isBefore ? 'before' : 'other';
        const common = { code: writer.written.get(statement) ?? '', start: startOf(statement), place } as const;
        const onlyChecks = site.kind === 'assert';
        return Array.from(asked.get(site) ?? [], ([ban, rule]): RuleUse => ({ rule, ban, onlyChecks, ...common }));
      });
      return [block.index, uses] as const;
    }),
  );
  return new Map(entries);
}
