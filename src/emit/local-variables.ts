import type { AssignmentExpression, Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { contains, endOf, functionAround, parentOf, startOf } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import { isWrite, type Binding, type Name } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import type { Edit } from './edits.js';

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

/** The uses of a shared variable in each test or hook, if only those use it, and each assigns it once and before all else. */
export function localUses({ blocks }: Source, { id }: Binding, uses: readonly Name[]): LocalUse[] | undefined {
  const locals = [...groupBy(uses, (use) => blockAround(use, blocks))].map(([block, [write, ...reads]]) => {
    const test = block?.kind !== 'suite' && block?.body !== functionAround(id) ? block?.body : undefined;
    const assignment = write && assignmentOf(write);
    const isFirst = assignment && parentOf(parentOf(assignment) as Node) === test?.body;
    const fits = isFirst && reads.length > 0 && reads.every((use) => !isWrite(use) && startOf(use) > endOf(assignment));
    return test && write && fits ? { test, write, reads } : undefined;
  });
  return locals.length > 0 && locals.every((local) => local !== undefined) ? locals : undefined;
}

/** Leaves the value that is assigned to a name, with any parenthesis around it. */
export function removingTarget({ text }: Source, name: Node): Edit {
  const operator = /^\s*=\s*/.exec(text.slice(endOf(name), endOf(name) + 200))?.[0] ?? '';
  return { start: startOf(name), end: endOf(name) + operator.length, text: '' };
}

/** The assignments to a shared variable in tests that do not read it, where no other test could see them either. */
export function deadWrites({ blocks }: Source, uses: readonly Name[]): Name[] {
  const [writes, reads] = [uses.filter(isWrite), uses.filter((use) => !isWrite(use))];
  const blockOf = (use: Name): Block | undefined => blockAround(use, blocks);
  const isGivenAnew = (read: Name): boolean =>
    blockOf(read)?.kind === 'test' &&
    writes.some((write) => {
      const block = blockOf(write);
      const suite = block?.kind === 'beforeEach' ? blockAround(block.call, blocks) : undefined;
      return suite ? contains(suite.call, read) : block === blockOf(read) && startOf(write) < startOf(read);
    });
  const isUnread = (write: Name): boolean =>
    blockOf(write)?.kind === 'test' && reads.every((read) => blockOf(read) !== blockOf(write));
  return reads.every(isGivenAnew) ? writes.filter((write) => assignmentOf(write) && isUnread(write)) : [];
}
