import type { Node } from '@babel/types';
import { dottedName, keyName } from '../analysis/ast.js';
import { assign, evaluate } from './expressions.js';
import type { Machine } from './machine.js';
import { getMember, spreadItems } from './members.js';
import type { Scope } from './scope.js';
import { across, either, is, isPrimitive, unknown, type Value } from './values.js';

function assignName(machine: Machine, name: string, value: Value, scope: Scope, declares: boolean): void {
  if (declares) {
    if ((is(value, 'closure') || is(value, 'class')) && machine.isWritable(value.born)) value.name ??= name;
    scope.cells.set(name, { value });
    return;
  }
  const holder = scope.holderOf(name) ?? scope;
  const cell = holder.cells.get(name);
  if (cell) cell.value = machine.written(holder.born, cell.value, value);
  else if (is(value, 'wrapper')) scope.cells.set(name, { value });
}

/** Gives a value to a name or takes it apart, in a declaration or in an assignment. */
export function assignPattern(machine: Machine, pattern: Node, value: Value, scope: Scope, declares: boolean): void {
  const give = (target: Node, part: Value): void =>
    declares ? assignPattern(machine, target, part, scope, true) : assign(machine, target, part, scope);
  switch (pattern.type) {
    case 'Identifier':
      machine.recorder?.bound(pattern, value, scope);
      return assignName(machine, pattern.name, value, scope, declares);
    case 'AssignmentPattern': {
      const orDefault = (option: Value): Value => {
        const mayBeRenderer = is(option, 'unknown') && /^(?:mount|shallow)$/.test(dottedName(pattern.right) ?? '');
        return option === undefined || mayBeRenderer ? evaluate(machine, pattern.right, scope) : option;
      };
      return give(pattern.left, across(value, orDefault));
    }
    case 'ObjectPattern': {
      const taken = new Set<Value>();
      for (const property of pattern.properties) {
        if (property.type === 'RestElement') {
          const rest = (option: Value): Value =>
            is(option, 'object')
              ? machine.object(
                  [...option.fields].filter(([key]) => !taken.has(key)),
                  option.open,
                )
              : unknown;
          give(property.argument, across(value, rest));
          continue;
        }
        const key = keyName(property) ?? evaluate(machine, property.key, scope);
        taken.add(key);
        give(property.value, isPrimitive(value) ? unknown : getMember(machine, value, key, property));
      }
      return;
    }
    case 'ArrayPattern': {
      const { items, loose } = spreadItems(machine, value, pattern);
      return pattern.elements.forEach((element, index) => {
        if (element?.type === 'RestElement')
          give(element.argument, machine.array(items.slice(loose ? 0 : index), loose));
        else if (element) give(element, loose ? either(...items) : items[index]);
      });
    }
    case 'TSParameterProperty':
      return give(pattern.parameter, value);
    default:
  }
}
