import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { SourceError } from '../syntax/source-error.js';
import { decode, encode, type Decoded } from './encoding.js';

const largestReadable = 64 * 1024 * 1024;

/** Reads a file of any supported encoding. Throws a `SourceError` where it is not text, and what Node throws. */
export function readDecoded(path: string): Decoded {
  const stats = statSync(path);
  if (!stats.isFile()) throw new SourceError('it is not a regular file');
  if (stats.size > largestReadable) throw new SourceError('it is too large to read (over 64 MB)');
  return decode(readFileSync(path));
}

/** A file's text without a byte-order mark. Throws as `readDecoded` does. */
export function readText(path: string): string {
  return readDecoded(path).text;
}

/** As `readDecoded`, but a file that does not exist gives undefined. */
export function readIfPresent(path: string): Decoded | undefined {
  return statSync(path, { throwIfNoEntry: false }) && readDecoded(path);
}

/** Whether the file still holds what was read from it. */
export function isUnchanged(path: string, original: Decoded): boolean {
  return readFileSync(path).equals(encode(original.text, original.encoding));
}

/** The first few thousand bytes of a file of any size, as UTF-8. */
export function readStart(path: string): string {
  const [descriptor, bytes] = [openSync(path, 'r'), Buffer.alloc(4096)];
  try {
    return bytes.toString('utf8', 0, readSync(descriptor, bytes)).replace(/^\ufeff/, '');
  } finally {
    closeSync(descriptor);
  }
}
