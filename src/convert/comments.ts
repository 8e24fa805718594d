import type { Finding } from '../model/conversion.js';
import { todo } from '../model/names.js';
import { patterns } from '../patterns.js';
import { closest, isInBlock, startOf } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import { startWithComments, testsOf } from '../emit/layout.js';

const longestError = 200;
const rollback = {
  start: 'The converted test did not hold: ',
  end: ` ${patterns['rolled-back'].instead} [rolled-back]`,
};

/** It has no line number, which the next edit would outdate. */
function commentOf({ pattern, why, instead }: Finding): string {
  if (pattern !== 'rolled-back')
    return `${pattern === 'failed-before' ? patterns[pattern].why : why} ${instead} [${pattern}]`.replace(/\s+/g, ' ');
  const error = why.replace(/\s+/g, ' ').trim();
  return rollback.start + (error.length > longestError ? `${error.slice(0, longestError - 1)}…` : error) + rollback.end;
}

/** The one comment above a test that is left: that of its first finding, unless the file has another that still holds. */
export function commentFor(findings: readonly Finding[], text: string, earlierError: string | undefined): string {
  const comments = findings.map((finding) =>
    commentOf(finding.pattern === 'rolled-back' ? { ...finding, why: earlierError ?? finding.why } : finding),
  );
  return comments.find((comment) => text.includes(comment)) ?? comments[0] ?? '';
}

/** The tests whose comment says that they were rolled back, each with the error that it gives. */
export function rollbacksIn(source: Source): Map<Block, string> {
  const prefix = ` ${todo}: `;
  const comments = (source.ast.comments ?? []).filter(
    ({ value }) => value.startsWith(prefix) && value.endsWith('[rolled-back]'),
  );
  const found = (comments.length > 0 ? testsOf(source) : []).flatMap((test) => {
    const statement = closest(test.call, isInBlock) ?? test.call;
    const from = startWithComments(source, statement);
    const text = comments
      .find(({ start = 0 }) => start >= from && start < startOf(statement))
      ?.value.slice(prefix.length);
    return text === undefined ? [] : [[test, text.replace(rollback.start, '').replace(rollback.end, '')] as const];
  });
  return new Map(found);
}
