import type { Node } from '@babel/types';
import { callClosure, methodOf } from './functions.js';
import type { Machine } from './machine.js';
import {
  across,
  either,
  is,
  isHolder,
  isPrimitive,
  optionsOf,
  partsOf,
  unknown,
  type Items,
  type Obj,
  type Value,
} from './values.js';

function fieldOf(machine: Machine, object: Obj, name: string): Value {
  const value = object.fields.get(name);
  if (value !== undefined || object.fields.has(name)) return value;
  const method = methodOf(object.instanceOf, name);
  if (method?.node.type === 'ClassMethod' && method.node.kind === 'get')
    return callClosure(machine, method, [], object);
  if (name === 'constructor' && object.instanceOf) return object.instanceOf;
  return method ?? (object.open || name in Object.prototype ? unknown : undefined);
}

function getAnyMember(machine: Machine, target: Value, key: Value, site: Node): Value {
  return across(target, (option) => across(key, (name) => getMember(machine, option, name, site)));
}

export function getMember(machine: Machine, target: Value, key: Value, site: Node): Value {
  const kind = isPrimitive(target) ? undefined : target.kind;
  if (kind === 'choice' || is(key, 'choice')) return getAnyMember(machine, target, key, site);
  if (kind === 'wrapper') {
    machine.trace?.read(typeof key === 'string' ? key : '', site);
    return key === 'should' ? { kind: 'unknown', path: 'expect' } : unknown;
  }
  if (!isPrimitive(key)) return either(unknown, ...partsOf(target).filter((value) => is(value, 'wrapper')));
  const name = String(key);
  if (name === 'should') return { kind: 'unknown', path: 'expect' };
  if (isPrimitive(target))
    return typeof target === 'string' && name === 'length' ? target.length : target ? unknown : undefined;
  switch (target.kind) {
    case 'object':
      return fieldOf(machine, target, name);
    case 'array':
      if (name === 'length') return target.loose ? unknown : target.items.length;
      if (!/^\d+$/.test(name)) return unknown;
      return target.loose ? either(undefined, ...target.items) : target.items[Number(name)];
    case 'element':
      return name === 'props' ? target.props : name === 'type' ? target.type : unknown;
    case 'namespace':
      return target.get(machine, name);
    case 'unknown':
      return target.path === undefined ? unknown : { kind: 'unknown', path: `${target.path}.${name}` };
    case 'closure':
    case 'class':
    case 'special':
      if (target.fields.has(name)) return target.fields.get(name);
      if (name === 'name' && target.kind !== 'special') return target.name ?? unknown;
      return name === 'prototype' || name in Function.prototype ? unknown : undefined;
    default:
      return unknown;
  }
}

export function setMember(machine: Machine, target: Value, key: Value, value: Value, site: Node): void {
  for (const option of optionsOf(target)) {
    if (is(option, 'wrapper')) machine.trace?.stored(option, site);
    else if (is(option, 'array') && machine.isWritable(option.born)) {
      option.items.push(value);
      option.loose = true;
    } else if (isHolder(option) && isPrimitive(key)) {
      machine.set(option, String(key), option === target ? value : either(option.fields.get(String(key)), value));
    } else if (isHolder(option) && machine.isWritable(option.born)) option.open = true;
    else if (is(option, 'unknown')) machine.trace?.stored(value, site);
  }
}

/** What `{ ...source }` does to an object that is being built. */
export function copyFields(object: Obj, source: Value): void {
  if (is(source, 'object') && !source.open) source.fields.forEach((value, name) => object.fields.set(name, value));
  else if (!isPrimitive(source)) copyUncertainFields(object, optionsOf(source));
}

function copyUncertainFields(object: Obj, sources: readonly Value[]): void {
  const objects = sources.filter((option) => is(option, 'object'));
  if (sources.some((option) => is(option, 'unknown') || is(option, 'namespace')) || objects.some(({ open }) => open)) {
    object.open = true;
    for (const [name, value] of object.fields) object.fields.set(name, either(value, unknown));
  }
  for (const name of new Set(objects.flatMap(({ fields }) => [...fields.keys()]))) {
    const old = object.fields.get(name);
    const values = sources.map((option) =>
      is(option, 'object') && option.fields.has(name) ? option.fields.get(name) : old,
    );
    object.fields.set(name, values.length === 1 ? values[0] : either(...values));
  }
}

/** What iterating over a value gives. */
export function spreadItems(machine: Machine, value: Value, site: Node): Items {
  if (is(value, 'array')) return value;
  if (is(value, 'wrapper')) machine.trace?.stored(value, site);
  return { items: optionsOf(value).flatMap((option) => (is(option, 'array') ? option.items : unknown)), loose: true };
}
