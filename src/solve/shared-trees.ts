import type { Node, VariableDeclaration } from '@babel/types';
import { contains, dottedName, functionAround, namesSnapshot, someNode } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import { importsIn } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import type { Refusal } from '../model/needs.js';
import { testingLibrary } from '../model/names.js';
import { isWrite } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { mayBeJestLike } from '../project/environment.js';
import type { Lifetimes } from '../transforms/rule-context.js';
import type { Analysis } from './analysis.js';
import type { Histories } from './histories.js';
import { hasAfterEach } from './dom.js';
import { repeated, type RepeatedHook } from './repeated-hooks.js';
import type { Step, Test } from '../model/steps.js';
import { groupBy } from '../collections/groups.js';
import { runsOf, runsServed, suitesAround } from '../trace/suites.js';
import type { Moment, Visit } from '../trace/trace.js';
import type { Suite, Tree } from '../trace/types.js';

/**
 * Testing Library unmounts every tree after each test. A tree that a suite renders once is therefore rendered for each
 * test instead, where no test can tell the difference; or else the file turns the clean-up off.
 */
export interface SharedTrees {
  /** Groups of declarations whose values move into one hook. */
  readonly moved: readonly (readonly VariableDeclaration[])[];
  /** The `beforeAll` hooks that become `beforeEach`, whole or from a statement on. */
  readonly hooks: readonly RepeatedHook[];
  /** The suites whose trees have to outlive a test. */
  readonly kept: readonly Suite[];
  /**
   * Those of them that the file goes on cleaning up around. Their declarations move into a `beforeAll`, since the
   * clean-up after an earlier test would take a tree that is there from the start.
   */
  readonly apart: readonly Block[];
  /** The suites whose tests get trees of their own although they could tell, which a run has to bear out. */
  readonly tried: readonly Suite[];
}

/** The declarations of a suite's body that need its trees; undefined where anything else there does. */
function declarationsOf({ source, trace }: Analysis, suite: Suite): VariableDeclaration[] | undefined {
  const owner = suite.block?.body;
  if (owner?.body.type !== 'BlockStatement') return undefined;
  const moved: VariableDeclaration[] = [];
  const isMoved = (name: Node): boolean =>
    moved.some(({ declarations }) => declarations[0] === source.scopes.bindingOf(name)?.declaration);
  const isEarly = (node: Node): boolean =>
    trace.callers.get(functionAround(node) ?? node)?.some(({ isRunning }) => !isRunning) === true;
  for (const statement of owner.body.body) {
    const isOwn = (node: Node): boolean =>
      (isMoved(node) && isEarly(node)) || (trace.visits.has(node) && functionAround(node) === owner);
    if (!trace.trees.some((tree) => tree.statement === statement) && !someNode(statement, isOwn)) continue;
    const [only, other] = statement.type === 'VariableDeclaration' ? statement.declarations : [];
    const binding = only && source.scopes.bindingOf(only.id);
    if (statement.type !== 'VariableDeclaration' || other || !binding || binding.references.some(isWrite))
      return undefined;
    moved.push(statement);
  }
  const isMoving = ({ statement }: Tree): boolean => !statement || moved.includes(statement as VariableDeclaration);
  return trace.trees.every((tree) => tree.suite !== suite || isMoving(tree)) ? moved : undefined;
}

/** The `beforeAll` and `afterAll` hooks of a suite and of those in it, which all run before or after any `beforeEach`. */
const onceHooksIn = ({ hooks, children }: Suite): Block[] => [
  ...hooks.map(({ block }) => block).filter(({ kind }) => kind === 'beforeAll' || kind === 'afterAll'),
  ...children.flatMap((child) => ('test' in child ? [] : onceHooksIn(child))),
];

const isSetIn = ({ scopes }: Source, name: Node, hooks: readonly Block[]): boolean =>
  scopes.bindingOf(name)?.references.some((use) => isWrite(use) && hooks.some(({ call }) => contains(call, use))) ===
  true;

/**
 * Whether unmounting one test's tree would add to the calls that another test counts: the tree tears down, it is given
 * a spy that outlives the test, and a later test unmounts and counts without anything resetting the spy.
 */
function cleanUpLeaks({ source, trace, model }: Analysis): boolean {
  const unmounts = ({ steps }: Test): boolean =>
    steps.map((id) => model.steps[id]).some((step) => step?.kind === 'act' && step.method === 'unmount');
  const last = model.tests.findLast((test) => test.activities.has('countsCalls') && unmounts(test));
  const isLongLivedSpy = (name: Node): boolean => {
    const binding = source.scopes.bindingOf(name);
    const isShared =
      binding &&
      !binding.references.some(isWrite) &&
      (blockAround(binding.id, source.blocks)?.kind ?? 'suite') === 'suite';
    return (
      isShared === true &&
      someNode(binding.declaration, (node) => ['jest.fn', 'vi.fn', 'sinon.spy'].includes(dottedName(node) ?? ''))
    );
  };
  const leaks = ({ run, site, renderer, renderings }: Tree): boolean =>
    renderer === 'mount' &&
    renderings.some(({ tearsDown }) => tearsDown) &&
    model.tests.some(
      (test) => test.block === run?.test && test.block.index < (last?.block.index ?? 0) && !unmounts(test),
    ) &&
    someNode(site, isLongLivedSpy);
  return last !== undefined && !model.activities.has('resetsSpies') && trace.trees.some(leaks);
}

/** Whether a `beforeAll` of tests that convert looks into the tree of an earlier test, which a clean-up would have taken. */
function borrowsInHook({ source, trace }: Analysis, left: ReadonlyMap<Block, unknown>): boolean {
  const borrows = ({ run, suite, wrapper }: Visit): boolean =>
    !run &&
    wrapper.held !== undefined &&
    wrapper.tree.run !== undefined &&
    runsOf(suite).some(({ test }) => !left.has(test));
  return [...trace.visits].some(
    ([site, visits]) => visits.some(borrows) && blockAround(site, source.blocks)?.kind === 'beforeAll',
  );
}

/** The trees that a suite renders once, and the uses of all such trees in the file. */
interface Sharing {
  readonly suite: Suite;
  readonly trees: readonly Tree[];
  readonly visits: readonly Visit[];
  readonly histories: Histories;
}

/** What it takes to render a suite's trees before each of its tests. */
interface Move {
  readonly moved: readonly VariableDeclaration[];
  readonly hooks: readonly RepeatedHook[];
  readonly isTried?: boolean;
}

/** Whether a test could see what an earlier one, or the hook of an earlier suite, did to a tree. */
function isChangedForOthers({ trace }: Analysis, tree: Tree, isRepeated: (hook: Block) => boolean): boolean {
  const last = runsOf(tree.suite).at(-1);
  const lasts = ({ run, suite, hook }: Moment): boolean =>
    runsServed(run, suite).at(-1) !== last || (!run && !(hook && isRepeated(hook)));
  const isInside = ({ suite }: Moment): boolean => suitesAround(suite).includes(tree.suite);
  return trace.changes.get(tree)?.some((moment) => (moment.run ?? isInside(moment)) && lasts(moment)) === true;
}

/** Whether a suite may expect a number that its trees count up as they render, as in `field-1`. */
function seesCount({ source }: Analysis, { block }: Suite, trees: readonly Tree[]): boolean {
  const hasNumber = (node: Node): boolean =>
    node.type === 'StringLiteral' ? /\d/.test(node.value) : namesSnapshot(node);
  const counts = trees.some(({ renderings }) => renderings.some((each) => each.counts));
  return counts && someNode(block?.call ?? source.ast.program, hasNumber);
}

/** Undefined where a test could tell that it has trees of its own. */
function moveOf(
  analysis: Analysis,
  { suite, trees, visits, histories }: Sharing,
  left: ReadonlyMap<Block, unknown>,
): Move | undefined {
  const { source, model } = analysis;
  const [runs, hooks, moved] = [runsOf(suite), onceHooksIn(suite), declarationsOf(analysis, suite)];
  const usesTree = (hook: Block): boolean => visits.some((visit) => visit.hook === hook);
  const isRepeated = (hook: Block): boolean =>
    hook.kind === 'beforeAll' &&
    hook.call.callee.type === 'Identifier' &&
    !source.scopes.bindingOf(hook.call.callee) &&
    usesTree(hook);
  const waits = ({ kind, call }: Block): boolean =>
    kind === 'beforeAll' && someNode(call, (name) => isSetIn(source, name, hooks.filter(usesTree)));
  const isUsedOutside = (visit: Visit): boolean =>
    trees.includes(visit.wrapper.tree) && !suitesAround(visit.suite).includes(suite);
  const watchesCalls = model.tests.some(
    ({ block, activities }) => activities.has('watchesCalls') && runs.some(({ test }) => test === block),
  );
  const isTried =
    ((watchesCalls || seesCount(analysis, suite, trees)) && runs.length > 1) ||
    trees.some((tree) => isChangedForOthers(analysis, tree, isRepeated));
  const canMove =
    moved !== undefined &&
    runs.every(({ test }) => !left.has(test)) &&
    hooks.every((hook) => (usesTree(hook) ? isRepeated(hook) : !waits(hook))) &&
    !visits.some(isUsedOutside) &&
    (!isTried || histories.mayRenderAnew(suite, trees));
  const isUndone = hooks.some(({ kind }) => kind === 'afterAll');
  const again = (canMove ? hooks.filter(usesTree) : []).map((block) =>
    runs.length === 1 ? { block } : repeated(analysis, block, isUndone),
  );
  return canMove && again.every((hook) => hook !== undefined) ? { moved, hooks: again, isTried } : undefined;
}

const movesOf = (moves: readonly Move[]): Pick<SharedTrees, 'moved' | 'hooks'> => ({
  // A `describe` in a loop is several suites with the same statements.
  moved: [...groupBy(moves, ({ moved }) => moved[0]).values()].flatMap(([move]) =>
    move?.moved.length ? [move.moved] : [],
  ),
  hooks: moves.flatMap(({ hooks }) => hooks),
});

export function planSharedTrees(
  analysis: Analysis,
  left: ReadonlyMap<Block, unknown>,
  histories: Histories,
): SharedTrees {
  const { trace } = analysis;
  const sharing = groupBy(
    trace.trees.filter(({ run }) => !run),
    ({ suite }) => suite,
  );
  const visits = sharing.size > 0 ? [...trace.visits.values()].flat().filter(({ wrapper }) => !wrapper.tree.run) : [];
  const moves = new Map<Suite, Move>();
  const kept = (cleanUpLeaks(analysis) || borrowsInHook(analysis, left)) && canKeepTrees(analysis) ? [trace.file] : [];
  for (const [suite, trees] of sharing) {
    const users = runsOf(suite).filter((run) => trees.some((tree) => run.trees.has(tree)));
    if ((users.length > 0 ? users : runsOf(suite)).every(({ test }) => left.has(test))) continue;
    const move = moveOf(analysis, { suite, trees, visits, histories }, left);
    if (move) moves.set(suite, move);
    else kept.push(suite);
  }
  const plan =
    kept.length > 0
      ? keeping(analysis, left, [...sharing.keys()], kept, moves)
      : { ...movesOf([...moves.values()]), kept, apart: [] };
  return { ...plan, tried: [...moves].flatMap(([suite, { isTried }]) => (isTried ? suite : [])) };
}

/** Trees that stay in the document hear the events of later tests, so each suite keeps its own no longer than it must. */
function keeping(
  analysis: Analysis,
  left: ReadonlyMap<Block, unknown>,
  sharing: readonly Suite[],
  kept: readonly Suite[],
  moves: ReadonlyMap<Suite, Move>,
): Omit<SharedTrees, 'tried'> {
  const { trace, environment, source } = analysis;
  const outermostOf = (suite: Suite): Suite => suitesAround(suite).find((outer) => sharing.includes(outer)) ?? suite;
  const outermost = new Set(kept.map(outermostOf));
  const apart = [...outermost].flatMap(({ block }) => (block?.body?.body.type === 'BlockStatement' ? block : []));
  const isApart = (suite: Suite): boolean => outermost.has(outermostOf(suite));
  const all = sharing.map((suite) =>
    isApart(suite) ? { moved: declarationsOf(analysis, suite), hooks: [] } : moves.get(suite),
  );
  const hasOthers =
    outermost.size > 1 || trace.trees.some(({ suite }) => !suitesAround(suite).some((outer) => outermost.has(outer)));
  // A render that comes later may number ids otherwise, which the snapshot of a test that we do not touch would notice.
  const isAllEnzyme =
    [...source.blocks.values()].filter(({ kind }) => kind === 'test').length === analysis.model.tests.length;
  // The hooks are written as globals, and once for a `describe` that a loop may declare several times.
  const canMove =
    left.size === 0 &&
    isAllEnzyme &&
    !kept.includes(trace.file) &&
    new Set(apart).size === outermost.size &&
    environment.cleansUp &&
    !source.scopes.lookUp('describe', source.ast.program);
  return hasOthers && canMove && all.every((move): move is Move => move?.moved !== undefined)
    ? { ...movesOf(all), kept, apart }
    : { moved: [], hooks: [], kept, apart: [] };
}

/** Whether the file can turn the clean-up off without changing anything for other tests. */
function canKeepTrees(analysis: Analysis): boolean {
  const { source, environment } = analysis;
  const modulesOf = (program: Node): string[] => importsIn(program).map(({ specifier }) => specifier);
  const loadsEarlier = environment.setupFiles.some((path) => {
    const text = environment.read(path);
    return text?.includes(testingLibrary) && modulesOf(parseSource(text, path).program).includes(testingLibrary);
  });
  const own = modulesOf(source.ast.program);
  const hasOwnTests = own.includes(testingLibrary) && !own.includes(`${testingLibrary}/dont-cleanup-after-each`);
  return !hasAfterEach(analysis) || (mayBeJestLike(environment.runner) && !loadsEarlier && !hasOwnTests);
}

/** Whether tests do nothing with a shallow tree but dive from it, which gives each a tree of its own to change. */
function isOnlyDivedInto({ model, trace }: Analysis, tree: Tree): boolean {
  const uses = (step: Step): boolean =>
    (step.kind === 'act' || step.kind === 'read') &&
    trace.visits.get(model.steps[step.from ?? -1]?.node ?? step.node)?.some(({ wrapper }) => wrapper.tree === tree) ===
      true;
  return tree.renderer === 'shallow' && !model.steps.some(uses);
}

/** Tests that share a tree which one of them changes convert together, or not at all. */
export function companionsOfLeftTests(
  analysis: Analysis,
  { kept }: SharedTrees,
  left: ReadonlyMap<Block, unknown>,
  histories: Histories,
): Refusal[] {
  return analysis.trace.trees.flatMap((tree) => {
    if (tree.run || !kept.includes(tree.suite)) return [];
    const runs = runsOf(tree.suite);
    const users = runs.filter(({ trees }) => trees.has(tree));
    const isDivided =
      tree.changed &&
      users.some(({ test }) => left.has(test)) &&
      !isOnlyDivedInto(analysis, tree) &&
      !histories.mayLeave(tree, left);
    if (canKeepTrees(analysis) && !isDivided) return [];
    const tests = (users.length > 0 ? users : runs).map(({ test }) => test).filter((test) => !left.has(test));
    return tests.length > 0 ? { pattern: 'shared-tree', node: tree.site, tests } : [];
  });
}

export function lifetimesOf({ trace }: Analysis, { kept, apart, tried }: SharedTrees): Lifetimes {
  const keeperOf = (suite: Suite): Suite | undefined =>
    kept.length > 0 && apart.length === 0
      ? trace.file
      : suitesAround(suite).find(({ block }) => block && apart.includes(block));
  const counts = groupBy(kept.length > 0 ? trace.trees : [], ({ suite }) => keeperOf(suite));
  return {
    outlivesTest: ({ run, suite }) => !run && keeperOf(suite) !== undefined,
    isRenderedAnew: ({ run, suite }) => !run && tried.includes(suite) && keeperOf(suite) === undefined,
    isCrowded(suite) {
      const [first, other] = (keeperOf(suite) && counts.get(keeperOf(suite))) ?? [];
      return other !== undefined || first?.run !== undefined;
    },
  };
}
