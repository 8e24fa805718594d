import type { AssignmentExpression, Node } from '@babel/types';
import { groupBy } from '../groups.js';
import { functionAround, parentOf, startOf, endOf } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { isWrite, type Binding, type Name } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';

/** The assignment to a name, where that is a statement of its own. */
export function assignmentOf(name: Node): AssignmentExpression | undefined {
  const parent = parentOf(name);
  const isPlain = parent?.type === 'AssignmentExpression' && parent.operator === '=' && parent.left === name;
  return isPlain && parentOf(parent)?.type === 'ExpressionStatement' ? parent : undefined;
}

interface LocalUse {
  readonly test: Node;
  readonly write: Name;
  readonly reads: readonly Name[];
}

/** The uses of a shared variable in each test, if only tests use it, and each assigns it once and before all else. */
export function localUses({ blocks }: Source, { id }: Binding, uses: readonly Name[]): LocalUse[] | undefined {
  const locals = [...groupBy(uses, (use) => blockAround(use, blocks))].map(([block, [write, ...reads]]) => {
    const test = block?.kind === 'test' && block.body !== functionAround(id) ? block.body : undefined;
    const assignment = write && assignmentOf(write);
    const isFirst = assignment && parentOf(parentOf(assignment) as Node) === test?.body;
    const fits = isFirst && reads.every((use) => !isWrite(use) && startOf(use) > endOf(assignment));
    return test && write && fits ? { test, write, reads } : undefined;
  });
  return locals.length > 0 && locals.every((local) => local !== undefined) ? locals : undefined;
}

/** Where the value starts that is assigned to a name, with any parenthesis around it. */
export const valueStart = ({ text }: Source, name: Node): number =>
  endOf(name) + (/^\s*=\s*/.exec(text.slice(endOf(name), endOf(name) + 200))?.[0].length ?? 0);
