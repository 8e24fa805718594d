import type { Node } from '@babel/types';
import { endOf, forEachChild, startOf } from '../../syntax/ast.js';
import { parseSource } from '../../syntax/parse.js';

/** A statement's range, and the lists of statements in the blocks directly inside it. */
export interface Statement {
  readonly start: number;
  readonly end: number;
  readonly blocks: readonly (readonly Statement[])[];
}

function listOf(nodes: readonly Node[], text: string): Statement[] {
  return nodes
    .filter((node) => node.type !== 'EmptyStatement')
    .map((node) => {
      const blocks: Statement[][] = [];
      const collect = (child: Node): void => {
        if (child.type !== 'BlockStatement') return forEachChild(child, collect);
        const inner = listOf(child.body, text);
        if (inner.length > 0) blocks.push(inner);
      };
      collect(node);
      // Without semicolons, the one that guards the next line is parsed as the end of this statement.
      const own = text.slice(startOf(node), endOf(node));
      const guard = own.endsWith(';') && /\n[ \t]*;$/.test(own.slice(-200));
      const end = guard ? startOf(node) + own.slice(0, -1).trimEnd().length : endOf(node);
      return { start: startOf(node), end, blocks: blocks.sort((a, b) => (a[0]?.start ?? 0) - (b[0]?.start ?? 0)) };
    });
}

export function statementsOf(text: string, path: string): Statement[] {
  return listOf(parseSource(text, path).program.body, text);
}

export function everyStatement(list: readonly Statement[]): Statement[] {
  return list.flatMap((statement) => [statement, ...statement.blocks.flatMap(everyStatement)]);
}

/** The ranges of a statement's own text: before, between and after the statements inside it. */
export function ownRanges({ start, end, blocks }: Statement): { start: number; end: number }[] {
  return [...blocks, undefined].map((block, index) => ({
    start: blocks[index - 1]?.at(-1)?.end ?? start,
    end: block?.[0]?.start ?? end,
  }));
}
