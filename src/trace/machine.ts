import type { Node } from '@babel/types';
import type { Environment } from '../project/environment.js';
import type { Trace } from './trace.js';
import type { RenderPass } from './render.js';
import { Scope, type Receiver } from './scope.js';
import { either, type Arr, type Holder, type Klass, type Obj, type Value } from './values.js';

/** Thrown when code takes too long to follow. What it would have given is then unknown. */
export class OutOfSteps extends Error {}

/** Counts what all machines make, so that values of cached modules are older than anything in a test. */
let clock = 0;

/**
 * The state of an abstract run: code is followed, never executed, and whatever the source does not show is `unknown`.
 * Where a condition is unknown, both branches are followed "in doubt", and their writes only add possibilities.
 */
export class Machine {
  /** Writes to anything older than this are in doubt. */
  private doubtSince = 0;
  /** Writes to anything older than this are dropped. */
  private frozenBefore = ++clock;
  /** The spans of the clock in which modules were loaded, in order: their values are shared between test files. */
  private readonly loads: { readonly start: number; readonly end: number }[] = [];
  depth = 0;
  /** Set while a component renders. */
  pass?: RenderPass;
  /** `renderProp` takes its arguments in one call. */
  usesEnzymeExtensions = false;
  /** The modules that the test file replaces with mocks. */
  readonly mocked = new Set<string>();
  /** The value of each import that has been read. */
  readonly imports = new Map<Node, Value>();

  constructor(
    readonly environment: Environment,
    public steps: number,
    /** Absent while a module is loaded. */
    readonly trace?: Trace,
  ) {}

  now(): number {
    return ++clock;
  }

  step(): void {
    if (--this.steps < 0) throw new OutOfSteps();
  }

  get inDoubt(): boolean {
    return this.doubtSince > 0;
  }

  /** Follows code that may or may not run. */
  doubt<Result>(work: () => Result): Result {
    const before = this.doubtSince;
    this.doubtSince = ++clock;
    try {
      return work();
    } finally {
      this.doubtSince = before;
    }
  }

  /** Runs work whose values outlive this machine, and which it must therefore never change. */
  share<Result>(work: () => Result): Result {
    const start = ++clock;
    const result = work();
    this.loads.push({ start, end: ++clock });
    return result;
  }

  isWritable(born: number): boolean {
    if (born < this.frozenBefore) return false;
    const load = this.loads.findLast(({ start }) => start < born);
    return !load || born > load.end;
  }

  isCertain(born: number): boolean {
    return born >= this.doubtSince;
  }

  /** What a place holds after a write to it. */
  written(born: number, old: Value, value: Value): Value {
    if (!this.isWritable(born)) return old;
    return this.isCertain(born) ? value : either(old, value);
  }

  set(holder: Holder, name: string, value: Value): void {
    if (this.isWritable(holder.born))
      holder.fields.set(name, this.written(holder.born, holder.fields.get(name), value));
  }

  object(entries?: Iterable<readonly [string, Value]>, open?: boolean, instanceOf?: Klass): Obj {
    return { kind: 'object', fields: new Map(entries), open, born: ++clock, instanceOf };
  }

  array(items: Value[], loose?: boolean): Arr {
    // Long lists cost steps too, or a loop that doubles one would fill the memory.
    this.steps -= items.length >> 2;
    return { kind: 'array', items, loose, born: ++clock };
  }

  scope(parent: Scope, receiver?: Receiver): Scope {
    return new Scope(parent.path, ++clock, parent, receiver);
  }
}
