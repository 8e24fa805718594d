import type { TestConversion } from '../model/conversion.js';
import { plainName as plain } from './runner/file-run.js';

/** What the runner or the code fills in: `%s`, `$row` and `${value}`. */
const placeholder = /%[a-zA-Z#$]|\$\{[^}]*\}|\$[\w.#]+/;

/**
 * Gives the indexes of the tests whose name in the source fits a name at run time best. This stands in where a test's
 * body was never reached, so that it could not say its index itself.
 */
export function nameMatcher(tests: readonly Pick<TestConversion, 'index' | 'name'>[]): (name: string) => number[] {
  const patterns = tests.map(({ index, name }) => {
    const parts = plain(name).split(placeholder);
    const source = parts.map((part) => part.replace(/[^\w ]/g, '\\$&')).join('.*');
    return { index, weight: parts.join('').length, pattern: new RegExp(`(^| )${source}$`) };
  });
  return (name) => {
    const fitting = patterns.filter(({ pattern }) => pattern.test(plain(name)));
    const best = Math.max(...fitting.map(({ weight }) => weight));
    return fitting.filter(({ weight }) => weight === best).map(({ index }) => index);
  };
}
