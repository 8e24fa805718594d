import MagicString from 'magic-string';
import { walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import type { SourceFile } from '../convert/index.js';
import type { RecordingPlan, Span } from '../evidence/evidence.js';

/** The global that the probe defines. */
export const probeName = '__enzymeToRtl';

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
