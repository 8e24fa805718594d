import { createHash } from 'node:crypto';
import { basename, extname } from 'node:path';
import type { Options } from 'prettier';
import { UsageError } from '../failure.js';
import { readJson } from '../io/json.js';
import { ownFile } from '../io/own-files.js';
import { formatOfHelpers } from '../run/helper-format.js';
import { format } from '../run/prettier/fit.js';

/** For each released helper file, a digest of each of its lines. `scripts/helper-digests.js` writes it. */
export const digestsPath = ownFile('templates/helper-digests.json');

/** The layout of the template. */
export const ownLayout: Options = { singleQuote: true, printWidth: 120 };

/** A layout that owes nothing to the one before it, so that formatting counts as no edit. */
export async function normalised(path: string, text: string): Promise<string> {
  const result = await format({ path, text }, { ...ownLayout, objectWrap: 'collapse' });
  if (result === undefined) throw new UsageError(`${basename(path)} does not parse. Put that right first.`);
  return result;
}

export const digestOf = (line: string): string => createHash('sha1').update(line).digest('base64url').slice(0, 7);

/** Names a helper file's format and language, such as `2.ts`. */
export const releaseOf = (path: string, text: string): string => `${formatOfHelpers(text)}${extname(path)}`;

/**
 * The released text that a normalised helper file started as, as far as a merge needs it: a line that is neither in
 * that file nor in its next version is left as its digest.
 */
export function releasedTextOf(path: string, present: string, next: string): string {
  const digests = (readJson(digestsPath) as Partial<Record<string, string>>)[releaseOf(path, present)] ?? '';
  const lines = new Map([present, next].flatMap((text) => text.split('\n').map((line) => [digestOf(line), line])));
  return digests
    .split(' ')
    .map((digest) => lines.get(digest) ?? digest)
    .join('\n');
}
