import type { Node } from '@babel/types';
import { isViewMember } from '../model/names.js';
import { lookupMethods, readMethods } from '../model/steps.js';
import { parentOf, type Member } from '../syntax/ast.js';
import { mayBeEnzymeMethod } from './lost.js';
import type { Closure, Items, Machine, Obj, Scope, Value } from './types.js';
import { across, atMost, either, is, isHolder, isPrimitive, methodOf, optionsOf, partsOf, unknown } from './values.js';

/** A loop that doubles a list must not fill the memory. */
export const longestList = 1000;

const globalObjects = new Set<unknown>(['global', 'globalThis', 'window']);

const isFreeName = (name: string): boolean =>
  !mayBeEnzymeMethod(name) && !isViewMember(name) && ![...lookupMethods, ...readMethods].some((each) => each === name);

const isGetter = (value: Value): value is Closure =>
  is(value, 'closure') && 'kind' in value.node && value.node.kind === 'get';

function fieldOf(machine: Machine, object: Obj, name: string): Value {
  const value = object.fields.get(name);
  const isOwn = value !== undefined || object.fields.has(name);
  const method = isOwn ? value : methodOf(object.instanceOf, name);
  if (isGetter(method)) return machine.call(method, [], method.node, object);
  if (isOwn) return value;
  if (name === 'constructor' && object.instanceOf) return object.instanceOf;
  return method ?? (object.open || name in Object.prototype ? unknown : undefined);
}

function getAnyMember(machine: Machine, target: Value, key: Value, site: Node): Value {
  return across(target, (option) => across(key, (name) => getMember(machine, option, name, site)));
}

export function getMember(machine: Machine, target: Value, key: Value, site: Node): Value {
  const kind = isPrimitive(target) ? undefined : target.kind;
  if (kind === 'choice' || is(key, 'choice')) return getAnyMember(machine, target, key, site);
  if (is(target, 'wrapper') && typeof key === 'string' && target.own?.has(key)) {
    machine.tracer?.usedOwn(site);
    return target.own.get(key);
  }
  if (kind === 'wrapper') {
    machine.tracer?.read(typeof key === 'string' ? key : '', site);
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
    case 'native':
      return name === 'default' && target.name.startsWith('enzyme') ? target : unknown;
    case 'unknown':
      if (globalObjects.has(target.path) && Object.hasOwn(machine.environment.globals, name))
        return machine.global(name);
      return target.path === undefined
        ? unknown
        : { kind: 'unknown', path: `${target.path}.${name}`, subject: target.subject };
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
    if (is(option, 'wrapper') && !option.held && typeof key === 'string' && isFreeName(key) && parentOf(site)) {
      (option.own ??= new Map()).set(key, value);
      machine.tracer?.usedOwn(site);
    } else if (is(option, 'wrapper')) machine.tracer?.stored(option, site);
    else if (is(option, 'array') && machine.isWritable(option.born)) {
      option.items.push(value);
      option.loose = true;
    } else if (isHolder(option) && isPrimitive(key)) {
      const old = option.fields.get(String(key));
      const given = option === target ? value : either(old, value);
      if (machine.isWritable(option.born)) option.fields.set(String(key), machine.written(option.born, old, given));
    } else if (isHolder(option) && machine.isWritable(option.born)) option.open = true;
    else if (is(option, 'unknown')) machine.tracer?.stored(value, site);
  }
}

/** What `{ ...source }` does to an object that is being built. */
export function copyFields(object: Obj, source: Value): void {
  if (is(source, 'object') && !source.open)
    source.fields.forEach((value, name) => object.fields.set(name, isGetter(value) ? unknown : value));
  else if (!isPrimitive(source)) copyUncertainFields(object, optionsOf(source));
  if (is(source, 'namespace')) source.known?.forEach((value, name) => object.fields.set(name, value));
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
  if (is(value, 'wrapper')) machine.tracer?.stored(value, site);
  return { items: optionsOf(value).flatMap((option) => (is(option, 'array') ? option.items : unknown)), loose: true };
}

export function keyOf(machine: Machine, node: Member, scope: Scope): Value {
  if (node.computed) return machine.evaluate(node.property, scope);
  return node.property.type === 'Identifier' ? node.property.name : unknown;
}

/** The values of a list with spreads. */
export function evaluateList(machine: Machine, nodes: readonly (Node | null)[], scope: Scope): Items {
  const items: Value[] = [];
  let loose = false;
  for (const node of nodes) {
    if (node?.type !== 'SpreadElement') items.push(node ? machine.evaluate(node, scope) : undefined);
    else {
      const spread = spreadItems(machine, machine.evaluate(node.argument, scope), node);
      const kept = atMost(longestList, spread);
      items.push(...kept.items);
      loose ||= Boolean(kept.loose);
    }
  }
  return { items, loose };
}
