import type { Node } from '@babel/types';
import { remembered } from '../remembered.js';
import { call } from './calls.js';
import { fragment, makeElement } from './jsx.js';
import type { Machine } from './machine.js';
import { copyFields } from './members.js';
import { mapItems } from './methods.js';
import { contextValue } from './render.js';
import {
  across,
  datum,
  either,
  fromMaybe,
  is,
  isPrimitive,
  native,
  unknown,
  type Items,
  type Native,
  type Special,
  type Value,
} from './values.js';

const special = (machine: Machine, kind: Special['is'], inner?: Value): Special => ({
  kind: 'special',
  is: kind,
  inner,
  fields: new Map(),
  born: machine.now(),
});

function flatten(children: Value): Items {
  if (!is(children, 'array')) {
    const isAbsent = children === undefined || children === null || typeof children === 'boolean';
    return { items: isAbsent ? [] : [children], loose: is(children, 'unknown') };
  }
  const parts = children.items.map(flatten);
  return { items: parts.flatMap(({ items }) => items), loose: children.loose || parts.some(({ loose }) => loose) };
}

function useState(machine: Machine, initial: Value, site: Node): Value {
  const { pass } = machine;
  const value = !pass?.knowsState(site) ? datum : is(initial, 'closure') ? call(machine, initial, [], site) : initial;
  return machine.array([value, native('setState', () => void pass?.setsState(site))]);
}

const useEffect: Native['call'] = (machine, [effect], site) => {
  const { pass } = machine;
  pass?.effects.push(() => (pass.tearsDown = call(machine, effect, [], site) !== undefined || pass.tearsDown));
  return undefined;
};

function build(machine: Machine, type: Value, sources: readonly Value[], children: readonly Value[]): Value {
  return across(type, (option) => {
    const props = machine.object();
    for (const source of sources) copyFields(props, source);
    return makeElement(option, props, children, machine);
  });
}

const functions: Readonly<Record<string, Native['call']>> = {
  createElement: (machine, [type, props, ...children]) => build(machine, type, [props], children),
  cloneElement: (machine, [element, props, ...children]) =>
    across(element, (option) =>
      is(option, 'element') ? build(machine, option.type, [option.props, props], children) : unknown,
    ),
  isValidElement: (_, [value]) =>
    across(value, (option) => fromMaybe(is(option, 'unknown') ? undefined : is(option, 'element'))),
  memo: (machine, [inner]) => special(machine, 'memo', inner),
  forwardRef: (machine, [inner]) => special(machine, 'forwardRef', inner),
  createContext: (machine, [defaultValue]) => {
    const context = machine.object([['defaultValue', defaultValue]]);
    context.fields
      .set('Provider', special(machine, 'provider', context))
      .set('Consumer', special(machine, 'consumer', context));
    return context;
  },
  createPortal: (machine, [children]) => makeElement(special(machine, 'portal'), machine.object(), [children], machine),
  createRef: (machine) => machine.object([['current', unknown]]),
  useRef: (machine) => machine.object([['current', unknown]]),
  useState: (machine, [initial], site) => useState(machine, initial, site),
  useReducer: (machine, [, initial, init], site) => useState(machine, init ? unknown : initial, site),
  useMemo: (machine, [compute], site) => call(machine, compute, [], site),
  useCallback: (_, [callback]) => callback,
  useContext: (machine, [context]) => contextValue(machine.pass, context),
  useEffect,
  useLayoutEffect: useEffect,
  useImperativeHandle: () => undefined,
  'Children.only': (_, [children]) => children,
  'Children.toArray': (machine, [children]) => machine.array(flatten(children).items, flatten(children).loose),
  'Children.count': (_, [children]) => (is(children, 'element') ? 1 : children === undefined ? 0 : unknown),
  'Children.map': (machine, [children, callback], site) => {
    const list = flatten(children);
    return isPrimitive(children) && !children
      ? children
      : machine.array(mapItems(machine, list, callback, site), list.loose);
  },
  'Children.forEach': (machine, [children, callback], site) =>
    void either(...mapItems(machine, flatten(children), callback, site)),
};

/** An export of `react` or `react-dom`. */
export const reactExport: (name: string) => Value = remembered((name: string): Value => {
  if (name === 'default') return { kind: 'namespace', get: (_, member) => reactExport(member) };
  if (name === 'Children') return { kind: 'namespace', get: (_, member) => reactExport(`Children.${member}`) };
  if (name === 'Fragment' || name === 'StrictMode') return fragment;
  const known = Object.hasOwn(functions, name) ? functions[name] : undefined;
  return known ? native(name, known) : { kind: 'unknown', path: `react:${name}`, truthy: true };
});
