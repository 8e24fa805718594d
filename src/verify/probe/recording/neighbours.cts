// The values that a mistake would most likely put in the place of a prop or of a key of the state.
import log = require('../log.cjs');

type Fields = Record<string, unknown>;

const mostLiterals = 10;
const mostSiblings = 3;
const largestCount = 10_000;

const texts = new Map<string, string>();

function textOf(path: string): string {
  if (!texts.has(path)) texts.set(path, log.readText(path));
  return texts.get(path) ?? '';
}

/** The code of a component, also inside `memo` or `forwardRef`. It may be a package's. */
function codeOf(type: unknown): string {
  const { type: inner, render } = Object(type) as Fields;
  return typeof type === 'function' ? String(type) : (inner ?? render) ? codeOf(inner ?? render) : '';
}

/** The words that stand nearest to this one, as strings or keys. A component that treats two alike names them together. */
function companionsOf(word: string, sources: readonly string[]): string[] {
  const found = sources
    .filter((source) => source.includes(word))
    .flatMap((source) => {
      const words = [...source.matchAll(/(['"`])([\w -]{1,30})\1|(?<=[{,]\s*)(\w+)(?=:)/g)].map(
        (match) => match[2] ?? match[3],
      );
      const places = words.flatMap((other, at) => (other === word ? at : []));
      return words.map((other = '', at) => ({
        other,
        distance: Math.min(...places.map((place) => Math.abs(place - at))),
      }));
    })
    .filter(({ distance }) => distance <= mostLiterals)
    .sort((one, other) => one.distance - other.distance);
  return [...new Set(found.map(({ other }) => other))].slice(0, mostLiterals + 1);
}

function nearTexts(value: string): string[] {
  const otherCase = value === value.toLowerCase() ? value.toUpperCase() : value.toLowerCase();
  // Each number in it by itself, as the year, the month and the day of a date.
  const counted = [...value.matchAll(/\d+/g)].slice(0, 6).map(({ 0: digits, index }) => {
    const next = String(Number(digits) + (Number(digits) > 1 ? -1 : 1)).padStart(digits.length, '0');
    return value.slice(0, index) + next + value.slice(index + digits.length);
  });
  return [`x ${value}`, `${value} x`, otherCase, value.slice(0, -1), ...counted];
}

/** A number may say how often a loop runs, so a time stamp in the place of a count would never finish rendering. */
function mayBeSwapped(one: unknown, other: unknown): boolean {
  if (typeof one !== typeof other || one === other) return false;
  const sizes = typeof one === 'number' ? [one, Number(other)].map(Math.abs) : [0];
  return Math.max(...sizes) <= Math.max(largestCount, 10 * Math.min(...sizes));
}

/** Changes to an object, each of which makes one key's value wrong: a near one, a companion in the source, or swapped with a sibling's. */
export = function neighboursOf(holder: Fields, key: string, type: unknown, paths: readonly string[]): Fields[] {
  const value = holder[key];
  const near =
    typeof value === 'string'
      ? [...nearTexts(value), ...companionsOf(value, [codeOf(type), ...paths.map(textOf)])]
      : typeof value === 'number'
        ? [value - 1, value + 0.25, -value, value * 10]
        : [];
  const siblings = Object.keys(holder).filter((name) => mayBeSwapped(value, holder[name]));
  return [
    ...[...new Set<unknown>(near)].filter((other) => other !== value).map((other) => ({ [key]: other })),
    ...siblings
      .slice(0, Object(value) === value || value === null ? 0 : mostSiblings)
      .map((name) => ({ [key]: holder[name], [name]: value })),
  ];
};
