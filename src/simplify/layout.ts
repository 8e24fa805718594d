import { endOf, startOf } from '../syntax/ast.js';
import { expectationAt } from './expectation.js';
import { isChanged, type Simplification } from './rule.js';
import { mark } from '../model/names.js';

/** `expect(` and `)` on lines of their own made room for a long chain of Enzyme's, which is gone. */
export const joinShortSubject: Simplification = (node, draft) => {
  const { source } = draft;
  const { subject, opening, call } = expectationAt(node) ?? {};
  if (!subject || !opening || !call || !source.slice(opening).includes('\n') || !isChanged(draft, subject)) return [];
  const inner = source.slice(subject);
  const line = `${source.indentOf(opening)}expect(${inner})${source.text.slice(endOf(opening), endOf(call))}`;
  const width = line.replace(new RegExp(`${mark}(?:\\w+${mark}\\w*)?`, 'g'), '').length;
  const fits =
    !line.includes('\n') &&
    subject.type !== 'SequenceExpression' &&
    width < draft.style.width &&
    source.commentsIn(call).length === 0;
  return fits ? [{ start: startOf(opening), end: endOf(opening), text: `expect(${inner})` }] : [];
};
