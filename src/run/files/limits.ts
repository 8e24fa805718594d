import type { Node } from '@babel/types';
import { forEachChild } from '../../syntax/ast.js';
import { parseSource } from '../../syntax/parse.js';
import type { SourceFile } from '../../convert/index.js';
import { SourceError } from '../../syntax/source-error.js';

export const largestFile = 1_000_000;
export const deepestNesting = 400;

export function checkNesting({ text, path }: SourceFile): void {
  let level: Node[] = [parseSource(text, path)];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > deepestNesting) throw new SourceError(`its code is nested more than ${deepestNesting} levels deep`);
    const next: Node[] = [];
    for (const node of level) forEachChild(node, (child) => next.push(child));
    level = next;
  }
}

/** Counts brackets without parsing, those in strings too. A bracket costs up to four levels of the syntax tree. */
function mayBeTooDeep(text: string): boolean {
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x28 || code === 0x5b || code === 0x7b) depth++;
    else if (code === 0x29 || code === 0x5d || code === 0x7d) depth = Math.max(0, depth - 1);
    if (depth > deepestNesting / 4) return true;
  }
  return false;
}

function checkConflictMarkers(text: string): void {
  const start = text.includes('<<<<<<<') ? text.search(/^<{7}( |$)/m) : -1;
  if (start < 0 || !/^>{7}( |$)/m.test(text.slice(start))) return;
  throw new SourceError(`it has merge conflict markers at line ${text.slice(0, start).split('\n').length}`);
}

function parses({ text, path }: SourceFile): boolean {
  try {
    parseSource(text, path);
    return true;
  } catch {
    return false;
  }
}

/** Does work on a file that is within the limits, and throws a `SourceError` for one that is not. */
export function withinLimits<Result>(file: SourceFile, work: () => Result): Result {
  if (file.text.length > largestFile) {
    throw new SourceError(`it is over the limit of ${largestFile.toLocaleString('en')} characters`);
  }
  if (mayBeTooDeep(file.text)) checkNesting(file);
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError && error.message.startsWith('syntax error')) {
      if (parses(file)) throw new Error(`the converted code does not parse (${error.message})`, { cause: error });
      // Markers in a string are only data, so they are looked for once the file has failed to parse.
      checkConflictMarkers(file.text);
    }
    // A stack overflow on code of ordinary depth is our own fault.
    if (error instanceof RangeError) checkNesting(file);
    throw error;
  }
}
