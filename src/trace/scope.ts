import type { Machine } from './machine.js';
import type { Klass, Value } from './values.js';

export interface Cell {
  value: Value;
  /** Of an import: gives the value, each time that it is read. */
  readonly load?: (machine: Machine) => Value;
}

/** What a function's body knows about the call that it runs in. */
export interface Receiver {
  readonly self: Value;
  readonly home?: Klass;
  readonly args: readonly Value[];
}

export class Scope {
  readonly cells = new Map<string, Cell>();

  constructor(
    /** The module that the code is in. */
    readonly path: string,
    readonly born: number,
    readonly parent?: Scope,
    readonly receiver: Receiver | undefined = parent?.receiver,
  ) {}

  /** The scope that declares a name. */
  holderOf(name: string): Scope | undefined {
    return this.cells.has(name) ? this : this.parent?.holderOf(name);
  }

  cellOf(name: string): Cell | undefined {
    return this.cells.get(name) ?? this.parent?.cellOf(name);
  }
}
