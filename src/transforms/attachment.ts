import type { Node } from '@babel/types';
import type { Source } from '../syntax/source.js';
import type { Context } from '../solve/context.js';
import { is, optionsOf } from '../trace/values.js';

/** Whether a tree was mounted with `attachTo`. */
export const isAttached = ({ facts }: Context, site: Node): boolean =>
  facts
    .trees(site)
    .some(({ options }) => optionsOf(options).some((value) => is(value, 'object') && value.fields.has('attachTo')));

function hasLooseHost({ text }: Source): boolean {
  const names = [...text.matchAll(/\battachTo(?::\s*([\w.]+)|\s*[,}])/g)].map(([, name = 'attachTo']) => name);
  const isMade = (name: string): boolean =>
    name === 'document.createElement' || new RegExp(`\\b${name}\\b[^;\\n]*=\\s*document\\.createElement`).test(text);
  const isPlaced = (name: string): boolean => new RegExp(`\\bbody[!?]?\\.\\w+\\(\\s*${name}\\b`).test(text);
  return [...new Set(names)].some((name) => isMade(name) && !isPlaced(name));
}

const looseHosts = new WeakMap<Source, boolean>();

/** Whether its element may be outside the body: the file makes one, and is not seen to put it there. */
export function mayBeOutsideBody(context: Context, site: Node): boolean {
  const { source } = context;
  if (!isAttached(context, site)) return false;
  if (!looseHosts.has(source)) looseHosts.set(source, hasLooseHost(source));
  return looseHosts.get(source) === true;
}
