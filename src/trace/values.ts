import type { Maybe } from '../model/tree.js';
import { isEnzymeModule } from '../syntax/imports.js';
import type { Closure, Items, Klass, Native, Obj, Primitive, Special, Unknown, Value, Wrapper } from './types.js';

type Composite = Exclude<Value, Primitive>;

export const unknown: Unknown = { kind: 'unknown' };
export const unknownTruthy: Unknown = { kind: 'unknown', truthy: true };

/** A string, a number or a part of a component's state: unknown, but no element. */
export const unknownData: Unknown = { kind: 'unknown', path: 'data' };

export const isUnknownData = (value: Value): boolean =>
  is(value, 'unknown') && Boolean(value.path?.startsWith('data') || value.sure);

/** Whether a value comes from Enzyme or from a package around it, and is none of those that are followed. */
export const isFromEnzyme = (value: Value): boolean =>
  is(value, 'unknown') && isEnzymeModule(/^([^:#]+):[^#]*$/.exec(value.path ?? '')?.[1]);

export const isPrimitive = (value: Value): value is Primitive => typeof value !== 'object' || value === null;

export const is = <Kind extends Composite['kind']>(
  value: Value,
  kind: Kind,
): value is Extract<Composite, { kind: Kind }> => typeof value === 'object' && value !== null && value.kind === kind;

export const isHolder = (value: Value): value is Obj | Closure | Klass | Special =>
  !isPrimitive(value) && 'fields' in value;

export const native = (name: string, call: Native['call']): Native => ({ kind: 'native', name, call });

export const optionsOf = (value: Value): readonly Value[] => (is(value, 'choice') ? value.options : [value]);

/** The items of a list, or the values of an object. */
export const partsOf = (value: Value): readonly Value[] =>
  is(value, 'array') ? value.items : is(value, 'object') ? [...value.fields.values()] : [];

const mostOptions = 8;

function addOption(options: Value[], option: Value): void {
  if ((options.length <= mostOptions || is(option, 'wrapper')) && !options.includes(option)) options.push(option);
}

/** A value that is one of these. */
export function either(...values: Value[]): Value {
  if (values.length === 1 || (values.length === 2 && values[0] === values[1])) return values[0];
  const options: Value[] = [];
  for (const value of values) {
    if (!is(value, 'choice')) addOption(options, value);
    else for (const option of value.options) addOption(options, option);
  }
  if (options.length <= 1) return options[0];
  if (options.length <= mostOptions) return { kind: 'choice', options };
  // A wrapper must never get lost, since its uses have to be rewritten.
  return { kind: 'choice', options: [unknown, ...options.filter((option) => is(option, 'wrapper'))] };
}

/** Applies an operation to each value that this one may be. */
export const across = (value: Value, operation: (option: Value) => Value): Value =>
  is(value, 'choice') ? either(...value.options.map(operation)) : operation(value);

function agreed(answers: readonly Maybe[]): Maybe {
  return answers.every((answer) => answer === answers[0]) ? answers[0] : undefined;
}

export function truthOf(value: Value): Maybe {
  if (isPrimitive(value)) return Boolean(value);
  if (value.kind === 'choice') return agreed(value.options.map(truthOf));
  return value.kind === 'unknown' ? value.truthy : true;
}

export function isNullish(value: Value): Maybe {
  if (isPrimitive(value)) return value === undefined || value === null;
  if (value.kind === 'choice') return agreed(value.options.map(isNullish));
  return value.kind === 'unknown' && !value.truthy && !value.words ? undefined : false;
}

export function areSame(left: Value, right: Value): Maybe {
  if (is(left, 'choice')) return agreed(left.options.map((option) => areSame(option, right)));
  if (is(right, 'choice')) return areSame(right, left);
  if (!is(left, 'unknown') && !is(right, 'unknown')) return left === right;
  const [one, other] = [truthOf(left), truthOf(right)];
  return one !== undefined && other !== undefined && one !== other ? false : undefined;
}

export const fromMaybe = (answer: Maybe): Value => answer ?? either(true, false);

/** Reads a value as a list of class names. */
export function wordsOf(value: Value): Pick<Unknown, 'words' | 'sure'> {
  if (isPrimitive(value)) {
    const words = value ? String(value).split(/\s+/).filter(Boolean) : [];
    return { words, sure: words };
  }
  if (value.kind === 'unknown') return value;
  if (value.kind !== 'choice') return {};
  const all = value.options.map(wordsOf);
  return {
    words: all.every(({ words }) => words) ? ([] as string[]).concat(...all.map(({ words = [] }) => words)) : undefined,
    sure: all[0]?.sure?.filter((word) => all.every(({ sure }) => sure?.includes(word))),
  };
}

/** Joins lists of class names with spaces. */
export function joinWords(parts: readonly Value[]): Value {
  if (parts.every(isPrimitive)) return parts.filter(Boolean).join(' ');
  const sure: string[] = [];
  let words: string[] | undefined = [];
  for (const part of parts.map(wordsOf)) {
    if (part.sure) sure.push(...part.sure);
    words = part.words && words?.concat(part.words);
  }
  return { kind: 'unknown', words, sure, truthy: sure.length > 0 || undefined };
}

/** A loop that doubles a string must not fill the memory. */
const longestString = 10_000;

export function concatenate(left: Value, right: Value): Value {
  if (isPrimitive(left) && isPrimitive(right))
    return String(left).length > longestString ? unknownData : `${left}${right}`;
  if (left === '' || right === '')
    return across(left === '' ? right : left, (part) => (isPrimitive(part) ? `${part}` : part));
  if (is(left, 'choice')) return across(left, (option) => concatenate(option, right));
  if (is(right, 'choice')) return across(right, (option) => concatenate(left, option));
  const apart =
    (typeof left === 'string' && left.endsWith(' ')) || (typeof right === 'string' && right.startsWith(' '));
  return apart
    ? joinWords([left, right])
    : { kind: 'unknown', path: unknownData.path, truthy: truthOf(left) || truthOf(right) || undefined };
}

export function methodOf(klass: Value, name: string): Closure | undefined {
  return is(klass, 'class') ? (klass.methods.get(name) ?? methodOf(klass.parent, name)) : undefined;
}

/** The wrappers that a value is, or has as fields. */
export function wrappersIn(value: Value): Wrapper[] {
  const fields = optionsOf(value).flatMap((option) =>
    is(option, 'object') ? [...option.fields.values()].flatMap(optionsOf) : [option],
  );
  return fields.filter((field) => is(field, 'wrapper'));
}

/** A list, or a stand-in for it where it has more items than are worth following. */
export function atMost(most: number, list: Items): Items {
  if (list.items.length <= most) return list;
  return { items: [unknown, ...new Set(list.items.filter((item) => wrappersIn(item).length > 0))], loose: true };
}
