import type * as t from '@babel/types';
import { dottedName, isCast, isMember, keyName, parentOf } from '../syntax/ast.js';
import { getMember, keyOf, setMember, spreadItems } from './members.js';
import { holderOf } from './scope.js';
import type { Machine, Scope, Value } from './types.js';
import { across, either, is, isPrimitive, unknown } from './values.js';

function assignName(machine: Machine, name: string, value: Value, scope: Scope, declares: boolean): void {
  if (declares) {
    if ((is(value, 'closure') || is(value, 'class')) && machine.isWritable(value.born)) value.name ??= name;
    scope.cells.set(name, { value });
    return;
  }
  const holder = holderOf(scope, name) ?? scope;
  const cell = holder.cells.get(name);
  // A module's variables are shared, and stay as they are. But Babel's helpers replace themselves and then call that.
  const replacesHelper = is(cell?.value, 'closure') && !machine.isWritable(holder.born) && scope.parent === holder;
  if (machine.pass && typeof cell?.value === 'number' && !machine.isWritable(holder.born))
    machine.pass.facts.counts = true;
  if (cell && !replacesHelper) cell.value = machine.written(holder.born, cell.value, value);
  else if (replacesHelper || is(value, 'wrapper')) scope.cells.set(name, { value });
}

function give(machine: Machine, target: t.Node, value: Value, scope: Scope, declares: boolean): void {
  if (declares) assignPattern(machine, target, value, scope, true);
  else assign(machine, target, value, scope);
}

function orDefault(machine: Machine, { right }: t.AssignmentPattern, value: Value, scope: Scope): Value {
  return across(value, (option) => {
    const mayBeRenderer =
      is(option, 'unknown') && !option.path?.includes(':') && /^(?:mount|shallow)$/.test(dottedName(right) ?? '');
    return option === undefined || mayBeRenderer ? machine.evaluate(right, scope) : option;
  });
}

function restOf(machine: Machine, value: Value, taken: readonly Value[]): Value {
  return across(value, (option) => {
    if (!is(option, 'object')) return unknown;
    const rest = machine.object(undefined, option.open);
    option.fields.forEach((field, name) => taken.includes(name) || rest.fields.set(name, field));
    return rest;
  });
}

/** Gives a value to a name or takes it apart, in a declaration or in an assignment. */
export function assignPattern(machine: Machine, pattern: t.Node, value: Value, scope: Scope, declares: boolean): void {
  switch (pattern.type) {
    case 'Identifier':
      machine.tracer?.bound(pattern, value, scope);
      return assignName(machine, pattern.name, value, scope, declares);
    case 'AssignmentPattern':
      return give(machine, pattern.left, orDefault(machine, pattern, value, scope), scope, declares);
    case 'ObjectPattern': {
      const taken: Value[] = [];
      for (const property of pattern.properties) {
        if (property.type === 'RestElement')
          return give(machine, property.argument, restOf(machine, value, taken), scope, declares);
        const key = keyName(property) ?? machine.evaluate(property.key, scope);
        taken.push(key);
        const part = isPrimitive(value) ? unknown : getMember(machine, value, key, property);
        give(machine, property.value, part, scope, declares);
      }
      return;
    }
    case 'ArrayPattern': {
      // A wrapper gives its React elements.
      const givesElements = is(value, 'wrapper') && parentOf(pattern)?.type === 'VariableDeclarator';
      const { items, loose } = spreadItems(machine, givesElements ? unknown : value, pattern);
      for (const [index, element] of pattern.elements.entries()) {
        if (element?.type === 'RestElement')
          give(machine, element.argument, machine.array(items.slice(loose ? 0 : index), loose), scope, declares);
        else if (element) give(machine, element, loose ? either(...items) : items[index], scope, declares);
      }
      return;
    }
    case 'TSParameterProperty':
      if (pattern.parameter.type === 'Identifier')
        setMember(machine, scope.receiver?.self, pattern.parameter.name, value, pattern);
      return give(machine, pattern.parameter, value, scope, declares);
    default:
  }
}

export function assign(machine: Machine, target: t.Node, value: Value, scope: Scope): void {
  if (isCast(target)) return assign(machine, target.expression, value, scope);
  if (!isMember(target)) return assignPattern(machine, target, value, scope, false);
  setMember(machine, machine.evaluate(target.object, scope), keyOf(machine, target, scope), value, target);
}
