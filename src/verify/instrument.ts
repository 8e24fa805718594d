import MagicString from 'magic-string';
import { walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import type { SourceFile } from '../convert/index.js';
import type { RecordingPlan, Span } from '../evidence/evidence.js';

/** The global that the probe defines. */
const probeName = '__enzymeToRtl';

const declaration = `declare const ${probeName}: { site<T>(r: number, s: number, value: T): T; test(r: number, t: number): void; start(vitest: unknown): void; end(): void };`;

/** Wraps each site in a call to the recorder, and makes each test's body say its index. Lines keep their numbers. */
export function withRecorder({ path, text }: SourceFile, plan: RecordingPlan, recording: number): string {
  const blocks = new Set<unknown>();
  walk(parseSource(text, path), (node) => {
    if (node.type === 'BlockStatement') blocks.add(node.start);
  });
  const wraps: (Span & { open: string; close: string })[] = [
    ...plan.tests.map(({ start, end, index }) => {
      const call = `${probeName}.test(${recording}, ${index})`;
      const isBlock = blocks.has(start);
      return { start, end, open: isBlock ? `{ ${call}; ` : `(${call}, `, close: isBlock ? ' }' : ')' };
    }),
    ...plan.sites.map((site, at) => ({ ...site, open: `${probeName}.site(${recording}, ${at}, (`, close: '))' })),
  ];
  const edited = new MagicString(text);
  for (const { start, end, open, close } of wraps.sort((a, b) => a.start - b.start || b.end - a.end)) {
    edited.appendRight(start, open).prependLeft(end, close);
  }
  return edited.toString();
}

/**
 * Makes a file load the probe, which is a module's path, before all else. The import shares a line with the first
 * statement, and so stays below any docblock. Under Mocha the runner loads the probe, and only types are added.
 */
export function withProbe({ path, text }: SourceFile, probe: string | undefined): string {
  const { body, sourceType } = parseSource(text, path).program;
  const types = /\.[cm]?tsx?$/.test(path) ? declaration : '';
  const specifier = JSON.stringify(probe?.replaceAll('\\', '/'));
  const isVitest = probe?.endsWith('vitest-probe.cjs');
  const loading = isVitest
    ? `import ${specifier}; import * as ${probeName}Vitest from 'vitest'; ${probeName}.start(${probeName}Vitest);`
    : sourceType === 'module' || types
      ? `import ${specifier};`
      : `require(${specifier});`;
  const at = body[0]?.start ?? text.length;
  if (probe === undefined) return text.slice(0, at) + types + text.slice(at);
  return `${text.slice(0, at)}${loading}${types}${text.slice(at)}\n;${probeName}.end();\n`;
}
