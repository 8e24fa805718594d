import { closeSync, openSync, readSync } from 'node:fs';
import { sizeOf } from '../../project/disk.js';

function bytesFrom(path: string, offset: number): Buffer {
  const bytes = Buffer.alloc(Math.max(0, sizeOf(path) - offset));
  if (bytes.length === 0) return bytes;
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
  } finally {
    closeSync(descriptor);
  }
}

/** The whole lines of JSON from a byte offset on, and the offset after them. The writer may be in the middle of one. */
export function readLines<Line>(path: string, offset = 0): { lines: Line[]; end: number } {
  const bytes = bytesFrom(path, offset);
  const lines: Line[] = [];
  let start = 0;
  for (let end; (end = bytes.indexOf(0x0a, start)) >= 0; start = end + 1) {
    lines.push(JSON.parse(bytes.toString('utf8', start, end)) as Line);
  }
  return { lines, end: offset + start };
}

/** The last few thousand characters of a file. */
export const readEnd = (path: string): string => bytesFrom(path, Math.max(0, sizeOf(path) - 16_000)).toString('utf8');
