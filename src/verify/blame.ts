// Decides which rule to ban, and at which steps, after a form of a test did not hold.
import type { Node } from '@babel/types';
import { ruleIds, ruleOf, unliteralRules, type Ban, type RuleId, type RuleUse } from '../model/rules.js';
import { endOf, isStatement, startOf, walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { isQueryError } from './runner/error-text.js';
import { copyMark } from './runner/journal.js';

/** What went wrong with a form: its own error, or a judge's objection. */
export interface Miss {
  readonly error: string;
  readonly isObjection?: boolean;
  /** The rule that the judge takes for the cause. */
  readonly suspect?: RuleId;
}

/** The statement of a test file that an error's stack ends in. */
export function statementAt(path: string, text: string, error: string): string | undefined {
  const frame = error.split('\n').find((line) => /^\s+at /.test(line) && line.includes(copyMark));
  const line = Number(/:(\d+):\d+\)?\s*$/.exec(frame ?? '')?.[1]);
  let innermost: Node | undefined;
  if (line > 0)
    walk(parseSource(text, path).program, (node) => {
      const { start, end } = node.loc ?? {};
      if (isStatement(node) && node.type !== 'BlockStatement' && start && end && start.line <= line && line <= end.line)
        innermost = node;
    });
  return innermost && text.slice(startOf(innermost), endOf(innermost));
}

const wordsOf = (code: string): string[] => code.match(/[A-Za-z\d]+/g) ?? [];

/** The uses in the statement that failed. Its names were settled and its lines fitted since, so it is known by its words. */
function usesIn(statement: string, uses: readonly RuleUse[]): RuleUse[] {
  const words = wordsOf(statement);
  const shares = uses.map(({ code }) => {
    const own = new Set(wordsOf(code));
    return words.filter((word) => own.has(word)).length / words.length;
  });
  // A query is the tool's own code, even where its matcher has changed since.
  const best = Math.max(/By[A-Z]\w*\(/.test(statement) ? 0.5 : 0.75, ...shares);
  return uses.filter((_, at) => shares[at] === best);
}

/** The failing step, and those that ran before it and change something. */
function suspectsAmong(uses: readonly RuleUse[], statement: string | undefined): readonly RuleUse[] {
  if (statement === undefined) return uses;
  const failing = usesIn(statement, uses);
  const ranBefore = ({ place, start }: RuleUse): boolean =>
    place !== 'body' ||
    failing.length === 0 ||
    failing.some((step) => step.place === 'other' || (step.place === 'body' && start < step.start));
  return uses.filter(
    (use) => failing.includes(use) || use.rule === 'real-render' || (!use.onlyChecks && ranBefore(use)),
  );
}

const ofEvents = new Set<RuleId>(['real-range', 'form-action', 'any-key', 'loose-event', 'user-event']);

const mostLifts = 4;
const rankOf = (rule: RuleId): number => ruleIds.indexOf(rule);

/** The bans of one test. */
export class Bans {
  readonly all = new Set<Ban>();
  /** The bans that followed the last miss, and what that was. */
  private last?: { readonly bans: Ban[]; readonly cause: string };
  private readonly lifted = new Set<Ban>();
  private lifts = 0;

  /**
   * Gives the bans to try after a miss, one rule at a time, from the uses of the test's present form. `cause` tells one
   * miss from another. Where it is the same as before, the last bans were of no help and are lifted.
   */
  after(miss: Miss, cause: string, statement: string | undefined): (uses: readonly RuleUse[]) => Ban[] {
    const lifts = this.last?.cause === cause && this.lifts < mostLifts;
    const useless = lifts ? (this.last?.bans ?? []).filter((ban) => !this.lifted.has(ban)) : [];
    this.lifts += Number(useless.length > 0);
    for (const ban of useless) if (this.all.delete(ban)) this.lifted.add(ban);
    const { bans } = (this.last = { bans: [] as Ban[], cause });
    const turnOf = ({ rule, ban }: RuleUse, isFirstSuspect: boolean): number => {
      if (rule === miss.suspect) return -2;
      if (this.lifted.has(ban)) return rankOf('real-render') + 0.5;
      if (rule === 'query' && isQueryError(miss.error)) return rankOf(statement ? 'state-action' : 'form-action') - 0.5;
      return isFirstSuspect && ruleOf(rule).reads ? rankOf(rule) / ruleIds.length - 1 : rankOf(rule);
    };
    return (uses) => {
      const open = uses.filter(({ ban }) => !this.all.has(ban) && !bans.includes(ban));
      // A query that fails does so before the event of its own statement.
      const unsent = statement !== undefined && isQueryError(miss.error) ? usesIn(statement, open) : [];
      const suspects = suspectsAmong(open, statement).filter((use) => !unsent.includes(use) || !ofEvents.has(use.rule));
      const pool = suspects.length > 0 ? suspects : open;
      // Where no event came before a check that fails, the likeliest fault is in what it reads.
      const isInDoubt = !statement || isQueryError(miss.error) || pool.some(({ rule }) => ofEvents.has(rule));
      const checks = isInDoubt ? [] : usesIn(statement, pool);
      const turns = pool.map((use) => turnOf(use, miss.isObjection === true || checks.includes(use)));
      const own = pool.filter((_, at) => turns[at] === Math.min(...turns)).map(({ ban }) => ban);
      const next = own.length > 0 ? own : unliteralRules.filter((rule) => !this.all.has(rule) && !bans.includes(rule));
      for (const ban of next) this.all.add(ban);
      bans.push(...next);
      return next;
    };
  }
}
