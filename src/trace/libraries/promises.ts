import type { Node } from '@babel/types';
import type { Closure, Machine, Value } from '../types.js';
import { either, is, native, unknownTruthy, unknown, wrappersIn } from '../values.js';

// A promise of a wrapper, or of an object with wrappers, is followed as that value itself.

const holdsWrappers = (value: Value): boolean => wrappersIn(value).length > 0;

/** What `new Promise` gives. */
export function newPromise(machine: Machine, executor: Closure, site: Node): Value {
  const results: Value[] = [];
  const resolve = native('resolve', (_, [value]) => void (holdsWrappers(value) && results.push(value)));
  if (!machine.pass) machine.tracer?.timePasses();
  machine.doubt(() => machine.call(executor, [resolve, unknown], site));
  return results.length > 0 ? either(...results) : unknownTruthy;
}

/** The result of a promise's method on such a value, or on what `import()` gave; undefined for any other call. */
export function callPromiseMethod(
  machine: Machine,
  target: Value,
  name: Value,
  callback: Value,
  site: Node,
): { value: Value } | undefined {
  if (name !== 'then' && name !== 'catch' && name !== 'finally') return undefined;
  if (!holdsWrappers(target) && !is(target, 'namespace')) return undefined;
  if (!machine.pass) machine.tracer?.timePasses();
  const result = machine.doubt(() => machine.call(callback, [name === 'then' ? target : unknown], site));
  return { value: name !== 'then' ? target : holdsWrappers(result) ? result : unknownTruthy };
}
