import { addTo } from '../collections/groups.js';
import type { Place } from '../model/conversion.js';

interface Lines {
  readonly texts: readonly string[];
  readonly keys: readonly string[];
  readonly indexes: ReadonlyMap<string, readonly number[]>;
}

function indexed(texts: readonly string[]): Lines {
  // A test's first line is the same line after it has become `async`.
  const keys = texts.map((line) => line.replace('async ', '').trim());
  const indexes = new Map<string, number[]>();
  keys.forEach((key, index) => addTo(indexes, key, index));
  return { texts, keys, indexes };
}

const linesOf = (text: string): Lines => indexed(text.split(/\r\n|[\n\r\u2028\u2029]/));

/** The positions of lines that both texts have just once, as far as they are in the same order in both. */
export function commonAnchors(before: readonly string[], after: readonly string[]): [number, number][] {
  const [old, now] = [indexed(before), indexed(after)];
  interface Chain {
    readonly pair: [number, number];
    readonly previous: Chain | undefined;
  }
  // The longest rising subsequence: of each length, the chain that ends earliest.
  const chains: Chain[] = [];
  old.keys.forEach((key, index) => {
    const at = now.indexes.get(key)?.[0];
    if (at === undefined || now.indexes.get(key)?.length !== 1 || old.indexes.get(key)?.length !== 1) return;
    const length = chains.findLastIndex(({ pair }) => pair[1] < at) + 1;
    chains[length] = { pair: [index, at], previous: chains[length - 1] };
  });
  const pairs: [number, number][] = [];
  for (let chain = chains.at(-1); chain; chain = chain.previous) pairs.push(chain.pair);
  return pairs.reverse();
}

const indentOf = (line = ''): number => line.length - line.trimStart().length;

/**
 * Finds a place of the old text in the new one. Its line is counted from the nearest line above it that both texts
 * have just once, such as the name of its test. A place whose line is gone stays as it is.
 */
export function placesIn(before: string, after: string): (place: Place) => Place {
  if (before === after) return ({ line, column }) => ({ line, column });
  const [old, now] = [linesOf(before), linesOf(after)];
  const isAnchor = (key = ''): boolean => old.indexes.get(key)?.length === 1 && now.indexes.get(key)?.length === 1;

  return ({ line, column }) => {
    const key = old.keys[line - 1] ?? '';
    let anchor = line - 1;
    let repeats = 0;
    for (; anchor >= 0 && !isAnchor(old.keys[anchor]); anchor--) if (old.keys[anchor] === key) repeats++;
    const start = now.indexes.get(old.keys[anchor] ?? '\n')?.[0] ?? 0;
    const all = now.indexes.get(key) ?? [];
    const first = all.findIndex((index) => index >= start);
    const index = (first < 0 ? undefined : all[first + Math.max(repeats - 1, 0)]) ?? all.at(-1);
    if (index === undefined) return { line, column };
    return {
      line: index + 1,
      column: Math.max(1, column + indentOf(now.texts[index]) - indentOf(old.texts[line - 1])),
    };
  };
}
