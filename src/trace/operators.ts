import type { Value } from './types.js';
import {
  across,
  areSame,
  concatenate,
  unknownData,
  fromMaybe,
  is,
  isNullish,
  isPrimitive,
  truthOf,
  unknown,
} from './values.js';

const arithmetic: Readonly<Record<string, (left: number, right: number) => Value>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
};

const not = (answer: boolean | undefined): Value => fromMaybe(answer === undefined ? undefined : !answer);

export function binary(operator: string, left: Value, right: Value): Value {
  if (operator === '===') return fromMaybe(areSame(left, right));
  if (operator === '!==') return not(areSame(left, right));
  if (operator === '==' || operator === '!=') {
    const sameType = isPrimitive(left) && typeof left === typeof right;
    const answer = right === null || right === undefined ? isNullish(left) : sameType ? left === right : undefined;
    return operator === '==' ? fromMaybe(answer) : not(answer);
  }
  if (operator === 'in' && typeof left === 'string' && is(right, 'object')) {
    return fromMaybe(right.fields.has(left) || (right.open ? undefined : false));
  }
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) return concatenate(left, right);
  const apply = arithmetic[operator];
  return apply && isPrimitive(left) && isPrimitive(right) ? apply(left as number, right as number) : unknownData;
}

function typeOf(value: Value): Value {
  if (isPrimitive(value)) return typeof value;
  if (value.kind === 'unknown') return value.words ? 'string' : value.path === 'spy' ? 'function' : unknown;
  return value.kind === 'closure' || value.kind === 'class' || value.kind === 'native' ? 'function' : 'object';
}

export function unary(operator: string, value: Value): Value {
  if (operator === '!') return not(truthOf(value));
  if (operator === 'typeof') return across(value, typeOf);
  if (operator === 'void') return undefined;
  if (!isPrimitive(value)) return unknown;
  return operator === '-' ? -Number(value) : operator === '+' ? Number(value) : ~Number(value);
}
