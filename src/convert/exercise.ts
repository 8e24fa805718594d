// Calls all that a helper module exports as its callers might, so that the trace reaches each use of Enzyme in it.
import type { Node } from '@babel/types';
import { standIns } from '../model/names.js';
import type { Source } from '../syntax/source.js';
import { construct } from '../trace/functions.js';
import type { Closure, Machine, Native, Value } from '../trace/types.js';
import { either, is, isHolder, methodOf, native, optionsOf } from '../trace/values.js';
import type { Slots } from '../transforms/rendering/slots.js';
import { slotsOf } from './helper-slots.js';

const any: Value = { kind: 'unknown', path: standIns.value };
const selector: Value = { kind: 'unknown', path: standIns.selector };

class Exercise {
  /** What the export gives, where that is a root at one time and found nodes at another. */
  readonly mixed: Value[] = [];
  private readonly seen = new Set<Node | Value>();

  constructor(
    private readonly exported: Value,
    private readonly source: Source,
    private readonly machine: Machine,
    /** The functions that give a mounted wrapper and a shallow one. */
    private readonly makers: readonly Value[],
    private readonly site: Node,
  ) {}

  /** A function's arguments: once all of them, and once without those that have a function as their default. */
  private argumentsFor(callee: Closure | undefined): Value[][] {
    const { machine, source } = this;
    const slots: Slots = callee?.scope.path === source.path ? slotsOf(source, callee.node) : new Map();
    const valueAt = (slot: string): Value => {
      const taken = slots.get(slot);
      if (taken === undefined || taken === 'selector') return taken ? selector : any;
      return machine.call(this.makers[Number(taken === 'shallow')], [], this.site);
    };
    const argumentAt = (index: number): Value => {
      const keyed = [...slots.keys()].filter((slot) => slot.startsWith(`${index}.`));
      const fields = keyed.map((slot) => [slot.slice(slot.indexOf('.') + 1), valueAt(slot)] as const);
      return fields.length > 0 ? machine.object(fields, true) : valueAt(`${index}`);
    };
    const parameters: readonly Node[] = callee?.node.params ?? [];
    const hasDefault = (each: Node): boolean =>
      each.type === 'AssignmentPattern' && each.right.type.includes('Function');
    const all = parameters.map((_, index) => argumentAt(index));
    return parameters.some(hasDefault)
      ? [all, parameters.map((each, at) => (hasDefault(each) ? undefined : all[at]))]
      : [all];
  }

  private call(callee: Closure, self: Value): void {
    for (const args of this.argumentsFor(callee)) {
      const result = this.machine.call(callee, args, this.site, self);
      const wrappers = optionsOf(result).flatMap((option) => (is(option, 'wrapper') ? option : []));
      // What may be a root or found nodes is a list of nodes. Callers learn that of an export, and not of its members.
      const isMixed = new Set(wrappers.map(({ held }) => !held)).size > 1;
      const hasItems = new Set(wrappers.map(({ isItem }) => !isItem)).size > 1;
      if (isMixed && !hasItems && callee === this.exported) this.mixed.push(...wrappers);
      else if (isMixed || hasItems) this.machine.tracer?.stored(result, this.site);
      this.use(result);
    }
  }

  use(given: Value, self?: Value): void {
    for (const value of optionsOf(given).filter(isHolder)) {
      const key = 'node' in value ? value.node : value;
      if (this.seen.has(key)) continue;
      this.seen.add(key);
      if (is(value, 'closure')) this.call(value, self);
      // A class with a parent that the source does not show is a component.
      if (is(value, 'class') && !is(value.parent, 'unknown'))
        for (const args of this.argumentsFor(methodOf(value, 'constructor')))
          this.use(construct(this.machine, value, args, this.site));
      for (const field of [...value.fields.values()]) this.use(field, value);
      for (
        let klass: Value = is(value, 'object') ? value.instanceOf : undefined;
        is(klass, 'class');
        klass = klass.parent
      )
        for (const [name, method] of klass.methods) if (name !== 'constructor') this.use(method, value);
    }
  }
}

/** The function of a made-up test. It takes an export and two functions that make wrappers, and gives what has to share a form. */
export const exercising = (source: Source): Native =>
  native(standIns.caller, (machine, [value, ...makers], site) => {
    const exercise = new Exercise(value, source, machine, makers, site);
    exercise.use(value);
    return either(...exercise.mixed);
  });
