import { enzymeRenderer, serializer, styledFinder } from './enzyme.js';
import { materialUiExport } from './material-ui.js';
import { reactExport } from './react.js';
import type { Namespace, Value } from '../types.js';
import { across, either, is, isPrimitive, joinWords, native, truthOf } from '../values.js';

function classesOf(value: Value): Value {
  if (is(value, 'array'))
    return joinWords(value.items.map((item) => (value.loose ? either('', classesOf(item)) : classesOf(item))));
  if (!is(value, 'object'))
    return is(value, 'choice') ? across(value, classesOf) : value === true || !value ? '' : value;
  const words = [...value.fields].map(([name, on]) =>
    truthOf(on) === undefined ? either('', name) : truthOf(on) ? name : '',
  );
  return joinWords(value.open ? [...words, { kind: 'unknown' }] : words);
}

const classNames = native('classNames', (_, args) => joinWords(args.map(classesOf)));

/** A CSS module's class is a word of its own, whatever the bundler makes of it. */
const styleSheet: Namespace = {
  kind: 'namespace',
  get: (_, name) => (name === 'default' ? styleSheet : `${styleMark}${name}`),
};

/** Starts the stand-in for a class name that only the bundler knows. */
export const styleMark = '_css_';

export const isStandIn = (value: Value): boolean => isPrimitive(value) && String(value).includes(styleMark);

const renderers: ReadonlyMap<string, Value> = new Map(
  (['mount', 'shallow', 'render'] as const).map((name) => [name, enzymeRenderer(name)]),
);

/** An export of a module that is not the project's own; `*` is the module itself. */
export function packageExport(specifier: string, name: string): Value {
  const whole: Namespace = { kind: 'namespace', get: (_, member) => packageExport(specifier, member) };
  if (/\.(?:css|s[ac]ss|less|styl)$/.test(specifier))
    return name === '*' || name === 'default' ? styleSheet : `${styleMark}${name}`;
  if (specifier === 'classnames' || specifier === 'clsx') return classNames;
  if (specifier === 'react' || specifier === 'react-dom') return name === '*' ? whole : reactExport(name);
  if (/^enzyme(?:\/build(?:\/index(?:\.js)?)?)?$/.test(specifier)) {
    if (name === '*' || name === 'default') return { ...whole, known: renderers };
    if (renderers.has(name)) return renderers.get(name);
  }
  const renderer = renderers.get(/^enzyme\/(?:build\/)?(\w+)(?:\.js)?$/.exec(specifier)?.[1] ?? '');
  if (renderer) return renderer;
  if (specifier === 'enzyme-to-json' && name !== 'createSerializer') return serializer;
  if (specifier === 'styled-components/test-utils' && name === 'enzymeFind') return styledFinder;
  if (/^(?:vitest|@jest\/globals|chai)$/.test(specifier))
    return name === '*' || name === 'default' ? whole : { kind: 'unknown', path: name };
  const path = `${specifier}:${name === '*' ? 'default' : name}`;
  return materialUiExport(specifier, name) ?? { kind: 'unknown', path, truthy: true };
}
