import type * as t from '@babel/types';
import { evaluate, readName } from './expressions.js';
import type { Machine } from './machine.js';
import { copyFields, getMember } from './members.js';
import type { Scope } from './scope.js';
import { across, is, isHolder, unknown, type Element, type Obj, type Special, type Value } from './values.js';

export const fragment: Special = { kind: 'special', is: 'fragment', fields: new Map(), born: 0 };

/** Builds an element from props that it may keep. */
export function makeElement(type: Value, props: Obj, children: readonly Value[], machine: Machine): Element {
  const hasRef = props.fields.get('ref') !== undefined;
  props.fields.delete('ref');
  props.fields.delete('key');
  if (children.length > 0)
    props.fields.set('children', children.length === 1 ? children[0] : machine.array([...children]));
  const defaults = isHolder(type) ? type.fields.get('defaultProps') : undefined;
  for (const [name, fallback] of is(defaults, 'object') ? defaults.fields : []) {
    const given = props.fields.get(name) ?? (props.open && !props.fields.has(name) ? unknown : props.fields.get(name));
    props.fields.set(
      name,
      across(given, (option) => (option === undefined ? fallback : option)),
    );
  }
  if (is(defaults, 'unknown') || (is(defaults, 'object') && defaults.open)) props.open = true;
  return { kind: 'element', type, props, hasRef };
}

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
  return raw
    .split(/[ \t]*\r?\n[ \t]*/)
    .filter(Boolean)
    .join(' ');
}

export function evaluateJsx(machine: Machine, node: t.JSXElement | t.JSXFragment, scope: Scope): Value {
  const props = machine.object();
  const inside = (child: t.Node): Value =>
    evaluate(machine, child.type === 'JSXExpressionContainer' ? child.expression : child, scope);
  for (const attribute of node.type === 'JSXElement' ? node.openingElement.attributes : []) {
    if (attribute.type === 'JSXSpreadAttribute') copyFields(props, inside(attribute.argument));
    else if (attribute.name.type === 'JSXIdentifier')
      props.fields.set(attribute.name.name, attribute.value ? inside(attribute.value) : true);
  }
  const children: Value[] = [];
  for (const child of node.children) {
    if (child.type === 'JSXText') {
      const text = textOf(child.value);
      if (text) children.push(text);
    } else if (child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression')
      children.push(inside(child));
  }
  const type = node.type === 'JSXElement' ? typeOf(machine, node.openingElement.name, scope, true) : fragment;
  if (!is(type, 'choice')) return makeElement(type, props, children, machine);
  return across(type, (option) => makeElement(option, machine.object(props.fields, props.open), children, machine));
}
