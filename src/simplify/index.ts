// What a person does before committing. It works on syntax, and what it gives is what gets checked.
import { applyEdits, type Edit } from '../emit/edits.js';
import { walk } from '../syntax/ast.js';
import { Source } from '../syntax/source.js';
import { dropInferredType, pickBeforeCast } from './annotations.js';
import { dropDeadParameter, foldBranches } from './branches.js';
import { sayWithChaiDom } from './chai-dom.js';
import { moveCommentsIntoAct, moveDirectivePastSpy } from './comments.js';
import { splitPattern } from './declarations.js';
import { sayAttribute, sayFocus, sayMatchingText, sayNoAttribute, sayPresence, sayText } from './dom-matchers.js';
import { joinShortSubject } from './layout.js';
import { dropEcho, dropTautology, sayComparison, sayLength } from './matchers.js';
import { nameRepeatedQuery } from './repeated-queries.js';
import { nameReturnedView } from './returned-views.js';
import type { Draft, Simplification } from './rule.js';
import { dropUnreadSpy } from './unread-spies.js';
import { findInsteadOfWait, joinWaitAndQuery } from './waits.js';

/** The rules that write a matcher of jest-dom. */
const withJestDom = [dropEcho, sayText, sayMatchingText, sayAttribute, sayNoAttribute, sayPresence, sayFocus];

const simplifications: readonly Simplification[] = [
  foldBranches,
  dropDeadParameter,
  dropInferredType,
  nameReturnedView,
  sayComparison,
  sayLength,
  ...withJestDom,
  sayWithChaiDom,
  dropTautology,
  findInsteadOfWait,
  joinWaitAndQuery,
  dropUnreadSpy,
  pickBeforeCast,
  splitPattern,
  moveCommentsIntoAct,
  moveDirectivePastSpy,
  nameRepeatedQuery,
  joinShortSubject,
];

const mostRounds = 8;

const touch = (one: Edit, other: Edit): boolean => one.start <= other.end && other.start <= one.end;

/** Applies the rules until none has anything to do. Of two that want the same text, the second waits a round. */
export function simplify(first: Draft): { source: Source; addsJestDom: boolean } {
  let [draft, addsJestDom] = [first, false];
  for (let round = 0; round < mostRounds; round++) {
    const { source } = draft;
    const taken: Edit[] = [];
    walk(source.ast.program, (node) => {
      for (const rule of simplifications) {
        const edits = rule(node, draft);
        if (edits.length === 0 || edits.some((edit) => taken.some((other) => touch(edit, other)))) continue;
        taken.push(...edits);
        addsJestDom ||= withJestDom.includes(rule);
      }
    });
    if (taken.length === 0) break;
    draft = { ...draft, source: new Source(source.path, applyEdits(source.text, taken)) };
  }
  return { source: draft.source, addsJestDom };
}
