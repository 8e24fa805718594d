import type { Node } from '@babel/types';
import type { Environment } from '../project/environment.js';
import { remembered } from '../collections/remembered.js';
import { call } from './calls.js';
import { evaluate } from './expressions.js';
import { configuredGlobal } from './libraries/globals.js';
import { importFrom, modulesOf, type Modules } from './modules.js';
import type { Arr, Klass, Machine, Obj, RenderPass, Scope, Tracer, Value } from './types.js';
import { unknownData, either } from './values.js';

/** Thrown when code takes too long to follow. What it would have given is then unknown. */
class OutOfSteps extends Error {}

/**
 * Follows code, and never executes it: whatever the source does not show is `unknown`. Where a condition is unknown,
 * both branches are followed "in doubt", and their writes only add possibilities.
 */
export class Interpreter implements Machine {
  private readonly modules: Modules;
  /** Writes to anything older than this are in doubt. */
  private doubtSince = 0;
  /** Writes to anything older than this are made any number of times. */
  private repeatsSince = 0;
  /** Writes to anything older than this are dropped. */
  private readonly frozenBefore: number;
  /** The spans of the clock in which modules were loaded, in order: their values are shared between test files. */
  private readonly loads: { readonly start: number; readonly end: number }[] = [];
  /** The value of each import that has been read, by importer, specifier and name. */
  private readonly imports = remembered((importer: string) =>
    remembered((specifier: string) => remembered((name: string) => importFrom(this, specifier, importer, name))),
  );
  private steps = Infinity;
  private hurriesBelow = 0;
  /** The functions that the test has given a made-up result, as with `spyOn(React, 'useContext').mockReturnValue(…)`. */
  readonly stubbed = new Set<Value>();
  /** The functions that are being followed. */
  readonly stack: Node[] = [];
  depth = 0;
  /** Set while a component renders. */
  pass?: RenderPass;

  constructor(
    readonly environment: Environment,
    /** Absent while a module is loaded. */
    readonly tracer?: Tracer,
    /** The modules that the test file replaces with mocks. */
    readonly mocked: ReadonlySet<string> = new Set(),
    /** `renderProp` takes its arguments in one call. */
    readonly usesEnzymeExtensions = false,
  ) {
    this.modules = modulesOf(environment);
    this.frozenBefore = this.now();
  }

  evaluate(node: Node, scope: Scope): Value {
    return evaluate(this, node, scope);
  }

  call(callee: Value, args: readonly Value[], site: Node, self?: Value): Value {
    return call(this, callee, args, site, self);
  }

  import(specifier: string, importer: string, name: string): Value {
    // A module that is still loading may not have all its exports yet.
    return this.tracer ? this.imports(importer)(specifier)(name) : importFrom(this, specifier, importer, name);
  }

  global(name: string): Value {
    return configuredGlobal(this, name);
  }

  /** Does work whose values outlive this machine, and which it must therefore never change. */
  loading<Result>(work: (loader: Machine) => Result): Result {
    const start = this.now();
    const result = work(new Interpreter(this.environment));
    this.loads.push({ start, end: this.now() });
    return result;
  }

  /** Does work with a budget of its own, and says whether that was enough. */
  within(budget: number, work: () => void): boolean {
    const { steps, hurriesBelow } = this;
    Object.assign(this, { steps: budget, hurriesBelow: budget / 2 });
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof OutOfSteps) return false;
      throw error;
    } finally {
      Object.assign(this, { steps, hurriesBelow });
    }
  }

  step(): void {
    if (--this.steps < 0) throw new OutOfSteps();
  }

  /** Half the budget is spent, so loops, long lists and recursion are only summed up. */
  get isHurried(): boolean {
    return this.steps < this.hurriesBelow;
  }

  now(): number {
    return ++this.modules.clock;
  }

  get inDoubt(): boolean {
    return this.doubtSince > 0;
  }

  /** Follows code that may or may not run, or that `repeats` any number of times. */
  doubt<Result>(work: () => Result, repeats = false): Result {
    const { doubtSince, repeatsSince } = this;
    this.doubtSince = this.now();
    if (repeats) this.repeatsSince = this.doubtSince;
    try {
      return work();
    } finally {
      this.doubtSince = doubtSince;
      this.repeatsSince = repeatsSince;
    }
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
    if (this.isCertain(born)) return value;
    return born < this.repeatsSince && typeof old === 'number' && typeof value === 'number'
      ? unknownData
      : either(old, value);
  }

  object(entries?: Iterable<readonly [string, Value]>, open?: boolean, instanceOf?: Klass): Obj {
    return { kind: 'object', fields: new Map(entries), open, born: this.now(), instanceOf };
  }

  array(items: Value[], loose?: boolean): Arr {
    this.steps -= items.length >> 2;
    return { kind: 'array', items, loose, born: this.now() };
  }

  scope(parent: Scope, receiver = parent.receiver): Scope {
    return { path: parent.path, born: this.now(), cells: new Map(), parent, receiver };
  }
}
