// Reshapes pieces of code that the transforms have written.
import type { Context } from '../solve/context.js';
import type { Card } from '../solve/needs.js';

/** Turns one element or node, or a list of them, into the card that is asked for. */
export function asCard(context: Context, code: string, from: Card, to: Card): string {
  if (from === to || (from === 'one' && to === 'maybe')) return code;
  if (from === 'all') return pick(code, '0', to);
  if (to === 'one') return context.source.isTypeScript ? `${code}!` : code;
  return from === 'one' ? `[${code}]` : `[${code}].filter(Boolean)`;
}

export function pick(list: string, index: string, card: Card): string {
  if (card === 'all')
    return /^\d+$/.test(index)
      ? `${asArray(list)}.slice(${index}, ${Number(index) + 1})`
      : `[${list}[${index}]].filter(Boolean)`;
  const item = `${list.replace(/^Array\.from\((.*\.children)\)$/s, '$1')}[${index}]`;
  return card === 'one' ? item : `(${item} || null)`;
}

/** `querySelectorAll` gives no array. */
export const asArray = (list: string): string =>
  /\.querySelectorAll(?:<\w+>)?\((?:[^()]|\([^()]*\))*\)$/.test(list) ? `Array.from(${list})` : list;

export const cast = (context: Context, code: string, type: string): string =>
  context.source.isTypeScript ? `(${code.replace(/!$/, '')} as ${type})` : code;

/** Code as it is written where it stands alone, as an argument that may be null. */
export const bare = (code: string): string =>
  code
    .replace(/^\((.*) as \w+\)$|^\((await .*\))\)$|^\(([^()]*(?:\(.*\))?\[[^[\]]+\] \|\| null)\)$/s, '$1$2$3')
    .replace(/!$/, '');

/** Code without parentheses that only guard it from its neighbours. */
export function unwrapped(code: string): string {
  if (!code.startsWith('(') || code.includes('\n')) return code;
  let depth = 0;
  const closesEarly = [...code.slice(0, -1)].some(
    (character) => (depth += Number(character === '(') - Number(character === ')')) === 0,
  );
  return closesEarly ? code : code.slice(1, -1);
}
