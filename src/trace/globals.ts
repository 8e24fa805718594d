import { isAbsolute } from 'node:path';
import { remembered } from '../remembered.js';
import type { Machine } from './machine.js';
import { copyFields } from './members.js';
import { moduleExport, requireFrom } from './modules.js';
import { packageExport } from './packages.js';
import type { Scope } from './scope.js';
import {
  across,
  fromMaybe,
  is,
  isHolder,
  isPrimitive,
  native,
  truthOf,
  unknown,
  type Namespace,
  type Native,
  type Obj,
  type Value,
} from './values.js';

const listing =
  (pick: (machine: Machine, entry: [string, Value]) => Value): Native['call'] =>
  (machine, [object]) => {
    if (!is(object, 'object')) return machine.array([unknown], true);
    const items = [...object.fields].map((entry) => pick(machine, entry));
    return machine.array(object.open ? [...items, unknown] : items, object.open);
  };

const builtIns = new Map<string, Native['call']>(
  Object.entries({
    'Object.keys': listing((_, [key]) => key),
    'Object.values': listing((_, [, value]) => value),
    'Object.entries': listing((machine, entry) => machine.array(entry)),
    'Object.freeze': (_, [object]) => object,
    'Object.assign': (machine, [target, ...sources]) => {
      if (!isHolder(target) || !machine.isWritable(target.born)) return target;
      for (const source of sources) copyFields(target as Obj, source);
      return target;
    },
    'Object.fromEntries': (machine, [entries]) => {
      const pairs = is(entries, 'array') && !entries.loose ? entries.items : [unknown];
      const known = pairs.flatMap((pair) => (is(pair, 'array') && isPrimitive(pair.items[0]) ? [pair.items] : []));
      return machine.object(
        known.map(([key, value]) => [String(key), value]),
        known.length < pairs.length,
      );
    },
    'Array.isArray': (_, [value]) =>
      across(value, (option) => fromMaybe(is(option, 'unknown') ? undefined : is(option, 'array'))),
    'Promise.resolve': (_, [value]) => (is(value, 'wrapper') ? value : unknown),
  } satisfies Record<string, Native['call']>),
);

const builtInObject = remembered((name: string): Namespace => {
  const memberOf = remembered((member: string): Value => {
    const known = builtIns.get(`${name}.${member}`);
    return known ? native(member, known) : unknown;
  });
  return { kind: 'namespace', get: (_, member) => memberOf(member) };
});

/** The value of a name that nothing declares. */
export function globalValue(machine: Machine, name: string, scope: Scope): Value {
  const source = Object.hasOwn(machine.environment.globals, name) ? machine.environment.globals[name] : undefined;
  if (source)
    return isAbsolute(source.module)
      ? moduleExport(machine, source.module, source.name)
      : packageExport(source.module, source.name);
  switch (name) {
    case 'undefined':
      return undefined;
    case 'arguments':
      return scope.receiver ? machine.array([...scope.receiver.args]) : unknown;
    case 'require':
      return native(name, (later, [specifier]) =>
        typeof specifier === 'string' ? requireFrom(later, specifier, scope.path) : unknown,
      );
    case 'Boolean':
      return native(name, (_, [value]) => fromMaybe(truthOf(value)));
    case 'String':
      return native(name, (_, [value]) => (isPrimitive(value) ? String(value) : unknown));
    case 'Object':
    case 'Array':
    case 'Promise':
      return builtInObject(name);
    default:
      return { kind: 'unknown', path: name };
  }
}
