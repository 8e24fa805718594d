import { SourceError } from '../syntax/source-error.js';
import { readText } from './read.js';

/** Reads a JSON file of any supported encoding. Throws a `SourceError` where it is not JSON, and what Node throws. */
export function readJson(path: string): unknown {
  const text = readText(path);
  if (/^<{7}( |$)/m.test(text)) throw new SourceError('it has merge conflict markers');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SourceError(`it is not valid JSON (${(error as Error).message.replace(/\s+/g, ' ')})`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
