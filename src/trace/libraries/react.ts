import type { Node } from '@babel/types';
import { fragment, makeElement } from '../elements.js';
import { goesOnSoon } from '../handlers.js';
import { copyFields } from '../members.js';
import { mapItems } from '../methods.js';
import { contextValue, stateSetter } from '../render.js';
import type { Items, Machine, Native, Special, Value } from '../types.js';
import { across, unknownData, either, fromMaybe, is, isPrimitive, native, unknown } from '../values.js';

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
  const value = !pass?.knowsState(site)
    ? unknownData
    : is(initial, 'closure')
      ? machine.call(initial, [], site)
      : initial;
  return machine.array([value, stateSetter(pass, site)]);
}

const useEffect: Native['call'] = (machine, [effect, inputs], site) => {
  const { pass } = machine;
  if (pass && goesOnSoon(effect)) pass.facts.goesOnSoon = true;
  if (pass && !(is(inputs, 'array') && inputs.items.length === 0)) pass.facts.watchesUpdates = true;
  pass?.effects.push(
    () => (pass.facts.tearsDown = machine.call(effect, [], site) !== undefined || pass.facts.tearsDown),
  );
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
      is(option, 'element')
        ? build(
            machine,
            option.type,
            [option.props, option.hasKey ? machine.object([['key', unknownData]]) : undefined, props],
            children,
          )
        : unknown,
    ),
  isValidElement: (_, [value]) =>
    across(value, (option) => fromMaybe(is(option, 'unknown') ? undefined : is(option, 'element'))),
  memo: (machine, [inner]) => special(machine, 'memo', inner),
  lazy: (machine) => special(machine, 'lazy'),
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
  useMemo: (machine, [compute], site) => machine.call(compute, [], site),
  useCallback: (_, [callback]) => callback,
  useContext: (machine, [context]) => contextValue(machine.pass, context),
  useEffect,
  useLayoutEffect: useEffect,
  useInsertionEffect: useEffect,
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

const namespace = (prefix: string): Value => ({ kind: 'namespace', get: (_, name) => reactExport(prefix + name) });

const known: ReadonlyMap<string, Value> = new Map([
  ...Object.entries(functions).map(([name, call]): [string, Value] => [name, native(name, call)]),
  ['default', namespace('')],
  ['Children', namespace('Children.')],
  ['Fragment', fragment],
  ['StrictMode', fragment],
  ['Suspense', { ...fragment, is: 'suspense' }],
]);

/** An export of `react` or `react-dom`. */
export function reactExport(name: string): Value {
  return known.get(name) ?? { kind: 'unknown', path: `react:${name}`, truthy: true };
}
