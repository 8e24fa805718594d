// A test on a shared tree may go on from what an earlier one did. After a test that sets `open`, one that takes it back
// checks that the tree closes. On a tree of its own it would pass too, and check nothing.
import type { Knowledge } from '../evidence/facts.js';
import type { Action } from '../model/steps.js';
import { contains, endOf, keyName, startOf, withoutCasts } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import { groupBy } from '../collections/groups.js';
import { remembered } from '../collections/remembered.js';
import type { RuleId } from '../model/rules.js';
import { runsOf, runsServed } from '../trace/suites.js';
import type { Moment } from '../trace/trace.js';
import type { Suite, Tree } from '../trace/types.js';
import type { Analysis } from './analysis.js';

/** What one test, or the `beforeAll` of some, does to a tree. */
interface Change {
  readonly tests: readonly Block[];
  readonly actions: readonly Action[];
}

/** The props that an action sets. Undefined where it may change anything. */
function propsSetBy({ method, args: [given] }: Action): string[] | undefined {
  const object = method === 'setProps' && given ? withoutCasts(given.node) : undefined;
  const keys = object?.type === 'ObjectExpression' ? object.properties.map(keyName) : [undefined];
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

const usersOf = (tree: Tree): Block[] => runsOf(tree.suite).flatMap(({ test, trees }) => (trees.has(tree) ? test : []));

/** The tests that were seen to leave a tree as they found it: it had one look in them, which the next to see it saw too. */
function leavingAsFound(knowledge: Knowledge, tree: Tree): Block[] {
  const looksIn = (test: Block): Set<unknown> =>
    new Set(
      knowledge.recordingOf(tree, ({ run, isStale }) => run?.test === test && !isStale).map(({ roots }) => roots),
    );
  const users = usersOf(tree).map((test) => ({ test, looks: looksIn(test) }));
  return users.flatMap(({ test, looks }, at) => {
    const [look] = users.slice(0, at + 1).findLast((each) => each.looks.size > 0)?.looks ?? [];
    const next = users.slice(at + 1).find((each) => each.looks.size > 0);
    return look !== undefined && looks.size <= 1 && next?.looks.has(look) !== false ? test : [];
  });
}

function changesOf({ model, trace }: Analysis, knowledge: Knowledge, tree: Tree): Change[] {
  const idle = leavingAsFound(knowledge, tree);
  const all = model.steps.filter((step): step is Action => step.kind === 'act' && step.method !== 'update');
  const byOwner = groupBy(trace.changes.get(tree) ?? [], ({ run, hook, suite }) => run ?? hook ?? suite);
  return [...byOwner.values()].flatMap((moments) => {
    const { run, hook, suite } = moments[0] as Moment;
    const own = model.tests.find(({ block }) => block === run?.test)?.steps;
    const actions = all.filter(({ id, node }) => (own ? own.includes(id) : hook && contains(hook.call, node)));
    const setsNothing = actions.every(({ method }) => !method.startsWith('set'));
    // A state may change without showing.
    const checksState = model.steps.some(
      (step) => step.kind === 'read' && step.what === 'state' && own?.includes(step.id),
    );
    const isIdle = run !== undefined && idle.includes(run.test) && setsNothing && !checksState;
    return isIdle ? [] : { tests: runsServed(run, suite).map(({ test }) => test), actions };
  });
}

/** Whether a change may undo an earlier one or add to it. A prop that a hook sets for both starts afresh in each. */
function overlaps(earlier: Change, later: Change): boolean {
  const common = earlier.actions.filter((action) => later.actions.includes(action) && propsSetBy(action));
  const reset = common.flatMap((action) => propsSetBy(action) ?? []);
  const [before, after] = [earlier, later].map(({ actions }) =>
    actions.length === 0
      ? [undefined]
      : actions.flatMap((action) => propsSetBy(action)?.filter((key) => !reset.includes(key)) ?? [undefined]),
  ) as [(string | undefined)[], (string | undefined)[]];
  return before.some((one) => after.some((other) => one === undefined || other === undefined || one === other));
}

/** Whether a test ends on an action, and so leaves it to the next ones to check what that did. */
function leavesCheck({ tests: [test, other], actions }: Change): boolean {
  const last = test?.body?.body.type === 'BlockStatement' ? test.body.body.body.at(-1) : undefined;
  return (
    !other &&
    last !== undefined &&
    actions.some(({ node }) => startOf(node) === startOf(last) && endOf(node) <= endOf(last))
  );
}

/** The chains that the source and the recording show. */
function chainsIn(changes: readonly Change[], users: readonly Block[]): Block[][] {
  return changes.flatMap((change, at) => {
    const isOutside = ({ tests }: Change): boolean => !change.tests.every((test) => tests.includes(test));
    const earlier = changes.slice(0, at).filter((other) => isOutside(other) && overlaps(other, change));
    const next = changes[at + 1]?.tests[0];
    const readers = users.slice(users.indexOf(change.tests[0] as Block) + 1, next && users.indexOf(next));
    const chain = [...earlier.flatMap(({ tests }) => tests), ...(leavesCheck(change) ? readers : [])];
    return chain.length > 0 ? [[...chain, ...change.tests]] : [];
  });
}

/** Which tests of a file may do without what others did to a tree that they share. */
export class Histories {
  private readonly seenChains = remembered((tree: Tree) =>
    chainsIn(changesOf(this.analysis, this.knowledge, tree), usersOf(tree)),
  );

  /** `isBanned` says whether a test has a ban of a rule, at any step. */
  constructor(
    private readonly analysis: Analysis,
    private readonly knowledge: Knowledge,
    private readonly isBanned: (test: Block, rule: RuleId) => boolean,
  ) {}

  /** The sets of tests that have to run on one and the same tree. A test that did not hold apart goes with all that change it. */
  chainsOn(tree: Tree): Block[][] {
    const changers = this.analysis.trace.changes.get(tree)?.flatMap(({ run, suite }) => runsServed(run, suite)) ?? [];
    const tied = changers.length > 0 ? usersOf(tree).filter((test) => this.isBanned(test, 'parted-suite')) : [];
    return [...this.seenChains(tree), ...(tied.length > 0 ? [[...tied, ...changers.map(({ test }) => test)]] : [])];
  }

  /** Whether each test of a suite may get trees of its own, for a run to bear out. */
  mayRenderAnew(suite: Suite, trees: readonly Tree[]): boolean {
    const isAllowed = runsOf(suite).every(({ test }) => !this.isBanned(test, 'own-tree'));
    return isAllowed && trees.every((tree) => this.chainsOn(tree).length === 0);
  }

  /** Whether the tests that convert may go on with a tree of their own, without these. */
  mayLeave(tree: Tree, left: ReadonlyMap<Block, unknown>): boolean {
    const isAllowed = usersOf(tree).every((test) => left.has(test) || !this.isBanned(test, 'parted-suite'));
    return isAllowed && !this.chainsOn(tree).some((chain) => chain.some((test) => left.has(test)));
  }
}
