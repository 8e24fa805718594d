import type { Node } from '@babel/types';
import { longestList } from '../members.js';
import type { Machine, Value } from '../types.js';
import { is } from '../values.js';

const counting = (start: Value, end: Value): [Value, Value][] | undefined =>
  typeof start === 'number' && typeof end === 'number' && end - start <= longestList / 10
    ? Array.from({ length: Math.max(0, end - start) }, (_, index) => [start + index, index])
    : undefined;

/** The values and keys that lodash goes through, where the source shows them all. */
function entriesOf(method: string, [first, second]: readonly Value[]): [Value, Value][] | undefined {
  if (method === 'times') return counting(0, first ?? 0);
  if (method === 'range') return second === undefined ? counting(0, first) : counting(first, second);
  if (is(first, 'array')) return first.loose ? undefined : first.items.map((item, index) => [item, index]);
  return is(first, 'object') && !first.open ? [...first.fields].map(([key, value]) => [value, key]) : undefined;
}

/** Follows the functions of lodash that tests and their helpers use as loops. Undefined for any other call. */
export function callLodash(machine: Machine, path: string, args: readonly Value[], site: Node): Value {
  const method = /^lodash(?:-es)?(?::default\.|[:/.])(times|range|map|each|forEach)(?::default)?$/.exec(path)?.[1];
  const callback = args[1];
  const fits = args.length <= 2 && (method === 'range' || is(callback, 'closure'));
  const entries = method && fits && !machine.isHurried ? entriesOf(method, args) : undefined;
  const results = entries?.map((entry) => (method === 'range' ? entry[0] : machine.call(callback, entry, site)));
  return results && (method === 'each' || method === 'forEach' ? args[0] : machine.array(results));
}
