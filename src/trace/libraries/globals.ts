import { isAbsolute } from 'node:path';
import { copyFields } from '../members.js';
import { moduleExport, requireFrom } from '../modules.js';
import { packageExport } from './packages.js';
import { cellOf, valueIn } from '../scope.js';
import type { Machine, Namespace, Native, Obj, Scope, Value } from '../types.js';
import { across, fromMaybe, is, isHolder, isPrimitive, native, truthOf, unknown } from '../values.js';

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

const builtInObject = (name: string): Namespace => ({
  kind: 'namespace',
  get(_, member) {
    const known = builtIns.get(`${name}.${member}`);
    return known ? native(member, known) : unknown;
  },
});

/** A global that the set-up defines. */
export function configuredGlobal(machine: Machine, name: string): Value {
  const source = Object.hasOwn(machine.environment.globals, name) ? machine.environment.globals[name] : undefined;
  if (!source) return undefined;
  return isAbsolute(source.module)
    ? moduleExport(machine, source.module, source.name)
    : packageExport(source.module, source.name);
}

/** The value of a name that nothing declares. */
function globalValue(machine: Machine, name: string, scope: Scope): Value {
  if (Object.hasOwn(machine.environment.globals, name)) return configuredGlobal(machine, name);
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

export function readName(machine: Machine, name: string, scope: Scope): Value {
  const cell = cellOf(scope, name);
  return cell ? valueIn(machine, cell) : globalValue(machine, name, scope);
}
