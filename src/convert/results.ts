import type { Node } from '@babel/types';
import { blockAround, type Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Finding, Place } from '../model.js';
import { patterns } from '../patterns.js';
import type { Objection } from '../solve/objection.js';

const longestCode = 160;

export const placeOf = ({ loc }: Node): Place => ({ line: loc?.start.line ?? 1, column: (loc?.start.column ?? 0) + 1 });

export function findingOf(source: Source, { pattern, node, why }: Objection): Finding {
  const whole = source.blocks.has(node) ? (source.slice(node).split('\n')[0] ?? '') : source.slice(node);
  const code = whole.replace(/\s*\n\s*(\.?)/g, (_, dot: string) => dot || ' ').trim();
  const shown = code.length > longestCode ? `${code.slice(0, longestCode - 1)}…` : code;
  return {
    pattern,
    ...placeOf(node),
    code: shown,
    why: why ?? patterns[pattern].why,
    instead: patterns[pattern].instead,
  };
}

/** It has no line number, which the next edit would outdate. */
function commentOf({ pattern, why, instead }: Finding): string {
  const isError = pattern === 'rolled-back' || pattern === 'failed-before';
  return `${isError ? patterns[pattern].why : why} ${instead} [${pattern}]`.replace(/\s+/g, ' ');
}

/** The one comment above a test that is left: that of its first finding, unless the file has another that still holds. */
export function commentFor(findings: readonly Finding[], text: string): string {
  const comments = findings.map(commentOf);
  return comments.find((comment) => text.includes(comment)) ?? comments[0] ?? '';
}

/** A test's title after those of its suites, as they are written. */
export function nameOf(source: Source, block: Block): string {
  const [title] = block.call.arguments;
  const own = title?.type === 'StringLiteral' ? title.value : title ? source.slice(title).replace(/^`|`$/g, '') : '';
  const around = blockAround(block.call, source.blocks);
  return around ? `${nameOf(source, around)} ${own}` : own;
}
