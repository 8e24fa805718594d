import type { Node } from '@babel/types';
import type { Maybe } from '../model/tree.js';
import type { Cell, Machine, Scope, Value } from './types.js';

/** The scope that declares a name. */
export function holderOf(scope: Scope | undefined, name: string): Scope | undefined {
  while (scope && !scope.cells.has(name)) scope = scope.parent;
  return scope;
}

export function cellOf(innermost: Scope, name: string): Cell | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const cell = scope.cells.get(name);
    if (cell) return cell;
  }
  return undefined;
}

export const valueIn = (machine: Machine, cell: Cell): Value => (cell.load ? cell.load(machine) : cell.value);

/** The answer to a condition, which the tracer may put in doubt. */
export const decide = (machine: Machine, node: Node, answer: Maybe, scope: Scope): Maybe =>
  machine.tracer?.path === scope.path ? machine.tracer.decided(node, answer) : answer;

/** Notes that a statement or a branch runs. */
export function reach(machine: Machine, node: Node, scope: Scope): void {
  if (machine.tracer?.path === scope.path) machine.tracer.reached(node);
}
