import type { Node } from '@babel/types';
import { longestList } from './members.js';
import type { Arr, Items, Machine, Value } from './types.js';
import {
  atMost,
  unknownData,
  either,
  fromMaybe,
  is,
  isUnknownData,
  isPrimitive,
  joinWords,
  native,
  truthOf,
  unknown,
} from './values.js';

const pureStringMethods = new Set(
  `charAt concat endsWith includes indexOf lastIndexOf padEnd padStart replace slice split startsWith substr substring
  toFixed toLowerCase toString toUpperCase trim`.split(/\s+/),
);

/** Calls a function for each item, as `map` does. */
export function mapItems(machine: Machine, list: Items, callback: Value, site: Node): Value[] {
  const each = (): Value[] =>
    list.items.map((item, index) => machine.call(callback, [item, list.loose ? unknown : index, unknown], site));
  return list.loose ? machine.doubt(each) : each();
}

function callArrayMethod(machine: Machine, list: Arr, name: string, args: readonly Value[], site: Node): Value {
  const [first] = args;
  const most = !is(first, 'closure') ? longestList : machine.isHurried ? 8 : 300;
  const { items, loose } = atMost(most, list);
  const answers = (): (boolean | undefined)[] => mapItems(machine, { items, loose }, first, site).map(truthOf);
  const isPlain = (): boolean => !loose && items.every(isPrimitive) && args.every(isPrimitive);
  switch (name) {
    case 'map':
    case 'forEach':
      return machine.array(mapItems(machine, { items, loose }, first, site), loose);
    case 'filter': {
      const kept = answers();
      const keep = (item: Value, index: number): Value[] => (kept[index] === false ? [] : [item]);
      return machine.array(items.flatMap(keep), loose || kept.includes(undefined));
    }
    case 'find':
    case 'findIndex':
    case 'some':
    case 'every': {
      const found = answers();
      if (loose || found.includes(undefined)) return name === 'find' ? either(undefined, ...items) : unknown;
      if (name === 'find') return items[found.indexOf(true)];
      return name === 'findIndex'
        ? found.indexOf(true)
        : name === 'some'
          ? found.includes(true)
          : !found.includes(false);
    }
    case 'reduce': {
      const step = (sum: Value, item: Value, index: number): Value => machine.call(first, [sum, item, index], site);
      if (!loose && args.length > 1) return items.reduce(step, args[1]);
      machine.doubt(() => items.reduce(step, args.length > 1 ? args[1] : unknown));
      return unknown;
    }
    case 'push':
      if (!machine.isWritable(list.born)) return unknown;
      if (items !== list.items) Object.assign(list, { items, loose });
      items.push(...(machine.isCertain(list.born) ? args : args.map((item) => either(undefined, item))));
      list.loose ||= !machine.isCertain(list.born);
      return unknown;
    case 'concat': {
      const unsure = args.some(
        (part) => is(part, 'unknown') || is(part, 'choice') || (is(part, 'array') && part.loose),
      );
      return machine.array(
        [...items, ...args.flatMap((part) => (is(part, 'array') ? part.items : [part]))],
        loose || unsure,
      );
    }
    case 'slice':
      return !loose && args.every(isPrimitive)
        ? machine.array(items.slice(...(args as number[])))
        : machine.array([...items], true);
    case 'join':
      if (isPlain()) return items.join(first as string | undefined);
      return first === ' ' ? joinWords(loose ? items.map((item) => either(undefined, item)) : items) : unknown;
    case 'includes':
    case 'indexOf':
      return isPlain() ? (items as Value[])[name](first) : unknown;
    default:
      if (machine.isWritable(list.born) && /^(?:sort|reverse|splice|pop|shift|unshift|fill)$/.test(name)) {
        list.loose = true;
        list.items = [...items, unknown];
      }
      if (is(first, 'closure')) mapItems(machine, { items, loose: true }, first, site);
      return either(unknown, ...items.filter((item) => is(item, 'wrapper')));
  }
}

function callFunctionMethod(machine: Machine, callee: Value, name: string, args: readonly Value[], site: Node): Value {
  const [self, ...rest] = args;
  if (name === 'bind') {
    const bound = native('bound', (later, more, at) => later.call(callee, [...rest, ...more], at, self));
    return { ...bound, binds: [callee, self] };
  }
  const given = name === 'call' ? rest : is(rest[0], 'array') ? rest[0].items : [unknown];
  return machine.call(callee, given, site, self);
}

/** The result of one of JavaScript's own methods; undefined where the method is none of them. */
export function callBuiltIn(
  machine: Machine,
  target: Value,
  name: string,
  args: readonly Value[],
  site: Node,
): { value: Value } | undefined {
  if (is(target, 'array')) return { value: callArrayMethod(machine, target, name, args, site) };
  if (typeof target === 'string' || typeof target === 'number') {
    const method: unknown = pureStringMethods.has(name) && (target as unknown as Record<string, unknown>)[name];
    if (typeof method !== 'function' || !args.every(isPrimitive) || args.some((item) => Number(item) > 36))
      return { value: unknownData };
    const result = (method as (...args: unknown[]) => Value | string[]).apply(target, [...args]);
    return { value: Array.isArray(result) ? machine.array(result) : result };
  }
  if ((is(target, 'closure') || is(target, 'native')) && (name === 'call' || name === 'apply' || name === 'bind'))
    return { value: callFunctionMethod(machine, target, name, args, site) };
  const first = args[0];
  if (is(target, 'object') && name === 'hasOwnProperty' && typeof first === 'string') {
    return { value: fromMaybe(target.fields.has(first) || (target.open ? undefined : false)) };
  }
  if (is(target, 'unknown') && is(first, 'closure') && (name === 'map' || name === 'forEach')) {
    return {
      value: machine.array(
        mapItems(machine, { items: [isUnknownData(target) ? unknownData : unknown], loose: true }, first, site),
        true,
      ),
    };
  }
  if (is(target, 'unknown') && name === 'trim') return { value: target };
  return undefined;
}
