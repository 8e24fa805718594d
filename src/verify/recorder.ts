import MagicString from 'magic-string';
import { isStatement, walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import type { SourceFile } from '../convert/index.js';
import type { RecordingPlan, Span } from '../evidence/evidence.js';

/** The global that the probe defines. */
export const probeName = '__enzymeToRtl';

/** Wraps each site in a call to the recorder, and makes each test and branch say that it runs. Lines keep their numbers. */
export function withRecorder({ path, text }: SourceFile, plan: RecordingPlan, recording: number): string {
  const statements = new Set<string>();
  walk(parseSource(text, path), (node) => {
    if (isStatement(node)) statements.add(`${node.start}:${node.end}`);
  });
  const preceded = ({ start, end }: Span, call: string): Span & { open: string; close: string } =>
    statements.has(`${start}:${end}`)
      ? { start, end, open: `{ ${probeName}.${call}; `, close: ' }' }
      : { start, end, open: `(${probeName}.${call}, `, close: ')' };
  const wraps = [
    ...plan.tests.map((test) => preceded(test, `test(${recording}, ${test.index})`)),
    ...(plan.branches ?? []).map((branch, at) => preceded(branch, `branch(${at})`)),
    ...plan.sites.map(({ inquiries, ...site }, at) => ({
      ...site,
      open: `${probeName}.site(${recording}, ${at}, (`,
      close: inquiries ? `), ${JSON.stringify(inquiries)})` : '))',
    })),
  ];
  const edited = new MagicString(text);
  for (const { start, end, open, close } of wraps.sort((a, b) => a.start - b.start || b.end - a.end)) {
    edited.appendRight(start, open).prependLeft(end, close);
  }
  return edited.toString();
}
