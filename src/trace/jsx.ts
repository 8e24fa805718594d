import type * as t from '@babel/types';
import { evaluate, readName } from './expressions.js';
import type { Machine } from './machine.js';
import { copyFields, getMember } from './members.js';
import type { Scope } from './scope.js';
import { across, either, is, isHolder, unknown, type Element, type Obj, type Special, type Value } from './values.js';

export const fragment: Special = { kind: 'special', is: 'fragment', fields: new Map(), born: 0 };

function applyDefaults({ fields, open }: Obj, defaults: Obj): void {
  defaults.fields.forEach((fallback, name) => {
    const given = fields.get(name);
    if (given === undefined) fields.set(name, open && !fields.has(name) ? unknown : fallback);
    else if (is(given, 'choice'))
      fields.set(name, either(...given.options.map((option) => (option === undefined ? fallback : option))));
  });
}

/** Builds an element from props that it may keep. */
export function makeElement(type: Value, props: Obj, children: readonly Value[], machine: Machine): Element {
  const hasRef = props.fields.get('ref') !== undefined;
  props.fields.delete('ref');
  props.fields.delete('key');
  if (children.length > 0)
    props.fields.set('children', children.length === 1 ? children[0] : machine.array([...children]));
  const defaults = isHolder(type) ? type.fields.get('defaultProps') : undefined;
  if (is(defaults, 'object')) applyDefaults(props, defaults);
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
  if (!/[^ \t\r\n]/.test(raw)) return '';
  return raw
    .split(/[ \t]*\r?\n[ \t]*/)
    .filter(Boolean)
    .join(' ');
}

const evaluateInside = (machine: Machine, node: t.Node, scope: Scope): Value =>
  evaluate(machine, node.type === 'JSXExpressionContainer' ? node.expression : node, scope);

const makeAnyElement = (type: Value, props: Obj, children: readonly Value[], machine: Machine): Value =>
  across(type, (option) => makeElement(option, machine.object(props.fields, props.open), children, machine));

export function evaluateJsx(machine: Machine, node: t.JSXElement | t.JSXFragment, scope: Scope): Value {
  const props = machine.object();
  for (const attribute of node.type === 'JSXElement' ? node.openingElement.attributes : []) {
    if (attribute.type === 'JSXSpreadAttribute') copyFields(props, evaluate(machine, attribute.argument, scope));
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
