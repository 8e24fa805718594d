import type * as t from '@babel/types';
import { fragment, makeElement } from './elements.js';
import { readName } from './libraries/globals.js';
import { copyFields, getMember } from './members.js';
import type { Machine, Obj, Scope, Value } from './types.js';
import { across, is, unknown } from './values.js';

function typeOf(machine: Machine, name: t.JSXOpeningElement['name'], scope: Scope, isWhole: boolean): Value {
  if (name.type === 'JSXMemberExpression') {
    return getMember(machine, typeOf(machine, name.object, scope, false), name.property.name, name);
  }
  if (name.type !== 'JSXIdentifier') return unknown;
  if (name.name === 'this') return scope.receiver?.self;
  return isWhole && /^[a-z]/.test(name.name) ? name.name : readName(machine, name.name, scope);
}

/** JSX drops the white space around line breaks. */
function textOf(raw: string): string {
  if (!raw.includes('\n')) return raw;
  if (!/[^ \t\r\n]/.test(raw)) return '';
  return raw
    .split(/[ \t]*\r?\n[ \t]*/)
    .filter(Boolean)
    .join(' ');
}

const evaluateInside = (machine: Machine, node: t.Node, scope: Scope): Value =>
  machine.evaluate(node.type === 'JSXExpressionContainer' ? node.expression : node, scope);

const makeAnyElement = (type: Value, props: Obj, children: readonly Value[], machine: Machine): Value =>
  across(type, (option) => makeElement(option, machine.object(props.fields, props.open), children, machine));

export function evaluateJsx(machine: Machine, node: t.JSXElement | t.JSXFragment, scope: Scope): Value {
  const props = machine.object();
  for (const attribute of node.type === 'JSXElement' ? node.openingElement.attributes : []) {
    if (attribute.type === 'JSXSpreadAttribute') copyFields(props, machine.evaluate(attribute.argument, scope));
    else if (attribute.name.type === 'JSXIdentifier')
      props.fields.set(attribute.name.name, attribute.value ? evaluateInside(machine, attribute.value, scope) : true);
  }
  const children: Value[] = [];
  for (const child of node.children) {
    if (child.type === 'JSXText') {
      const text = textOf(child.value);
      if (text) children.push(text);
    } else if (child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression')
      children.push(evaluateInside(machine, child, scope));
  }
  const type = node.type === 'JSXElement' ? typeOf(machine, node.openingElement.name, scope, true) : fragment;
  return is(type, 'choice')
    ? makeAnyElement(type, props, children, machine)
    : makeElement(type, props, children, machine);
}
