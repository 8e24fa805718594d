// An ESLint rule: imports among the parts of `src` point one way, and no files import each other in a circle.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';

/** From the lowest up. A part may import only those before it. */
export const parts = [
  ...['collections', 'version', 'progress', 'patterns', 'syntax', 'failure', 'io', 'model'],
  ...['project', 'packages', 'report', 'reporters', 'trace', 'evidence', 'lower', 'transforms', 'solve', 'emit'],
  ...['simplify', 'snapshots', 'convert', 'verify', 'prove', 'run', 'migration', 'cli', 'index', 'transform'],
];

/** The project's own files that a text imports, types and `import()` included. */
function importsOf(path, text) {
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ pos, target: join(dirname(path), fileName.replace(/js$/, 'ts')) }));
}

/** Makes the rule for the sources in a folder. */
export function importDirection(root) {
  const partOf = (path) =>
    relative(root, path)
      .split(sep)[0]
      .replace(/\.[cm]?ts$/, '');
  const graph = new Map();

  /** The files that lead from one to another by imports, if any do. */
  function wayBetween(from, to, seen = new Set()) {
    if (from === to) return [to];
    if (seen.has(from) || !existsSync(from)) return undefined;
    seen.add(from);
    if (!graph.has(from)) graph.set(from, importsOf(from, readFileSync(from, 'utf8')));
    for (const { target } of graph.get(from)) {
      const rest = wayBetween(target, to, seen);
      if (rest) return [from, ...rest];
    }
    return undefined;
  }

  function faultOf(path, target) {
    const [own, other] = [partOf(path), partOf(target)];
    const unknown = [own, other].find((part) => !parts.includes(part));
    if (unknown) return `Give "${unknown}" a place among the parts in scripts/import-direction.js.`;
    if (parts.indexOf(other) > parts.indexOf(own)) return `"${own}" is below "${other}", and may not import it.`;
    const circle = own === other && wayBetween(target, path);
    return circle && `This import closes a circle: ${circle.map((file) => relative(root, file)).join(' > ')}.`;
  }

  return {
    create: ({ filename, sourceCode, report }) => ({
      Program() {
        for (const { target, pos } of importsOf(filename, sourceCode.text)) {
          const message = faultOf(filename, target);
          if (message) report({ message, loc: sourceCode.getLocFromIndex(pos) });
        }
      },
    }),
  };
}
