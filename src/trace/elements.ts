import type { Element, Machine, Obj, Special, Value } from './types.js';
import { either, is, isHolder, unknown } from './values.js';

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
  const hasKey = props.fields.get('key') !== undefined;
  props.fields.delete('ref');
  props.fields.delete('key');
  if (children.length > 0)
    props.fields.set('children', children.length === 1 ? children[0] : machine.array([...children]));
  const defaults = isHolder(type) ? type.fields.get('defaultProps') : undefined;
  if (is(defaults, 'object')) applyDefaults(props, defaults);
  if (is(defaults, 'unknown') || (is(defaults, 'object') && defaults.open)) props.open = true;
  return { kind: 'element', type, props, hasRef, hasKey };
}
