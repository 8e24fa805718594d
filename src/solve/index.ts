import type { Node } from '@babel/types';
import type { Verification } from '../evidence/evidence.js';
import { Knowledge } from '../evidence/facts.js';
import { groupBy } from '../collections/groups.js';
import type { ConvertOptions } from '../model/conversion.js';
import { judgedRules, type Ban } from '../model/rules.js';
import type { Feature, Refusal } from '../model/needs.js';
import type { Test } from '../model/steps.js';
import { allNodes, mayHidePortal } from '../model/tree.js';
import { isAtLeast, mayBeJestLike } from '../project/environment.js';
import { remembered } from '../collections/remembered.js';
import { closest } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import { runsOf, runsServed } from '../trace/suites.js';
import type { Tree } from '../trace/types.js';
import type { Setting } from '../transforms/rule-context.js';
import type { Analysis } from './analysis.js';
import { connected, linksOf } from './connections.js';
import { hasAfterEach, throwingInBrowser, whyNoDom } from './dom.js';
import { solveGroup, type Group, type Setback } from './group.js';
import { isSkipped } from './places.js';
import { companionsOfLeftTests, lifetimesOf, planSharedTrees, type SharedTrees } from './shared-trees.js';
import { borrowedTrees, lateUses, untestedTrees } from './stray-trees.js';
import { Histories } from './histories.js';
import { findSharedSetups, isExport, isWorthSplitting, sharedDeclarations, type SharedSetup } from './sharing.js';
import { sunkStatementOf, type SunkStatement } from './sinking.js';
import { missingKeepers } from './keepers.js';

export interface Problem {
  readonly analysis: Analysis;
  readonly options: ConvertOptions;
  readonly verification?: Verification;
  /** Tests that an earlier run rolled back, each with its error. */
  readonly held?: ReadonlyMap<Block, string>;
  readonly helperCopyOf: Setting['helperCopyOf'];
  /** Of a helper module: the lowest level that any tree is rendered at. */
  readonly floor?: number;
}

/** Tests of tier 0 do without the helper file. Those of a tier above 1 need shared code in a form of their own. */
export const plainTier = 0;

/** Tests that cannot be written together, and cannot be parted either, would rise from tier to tier for ever. */
const lastJoinedTier = 4;

export interface Solution {
  /** The tests that stay on Enzyme. */
  readonly left: ReadonlyMap<Block, readonly Refusal[]>;
  /** Some code stays on Enzyme, and so needs the file's declarations as they are. */
  readonly keepsEnzyme: boolean;
  readonly tiers: ReadonlyMap<Block, number>;
  readonly groups: readonly (Group & { readonly tier: number })[];
  /** For each test above the plain tier, what took it there. */
  readonly setbacks: ReadonlyMap<Block, Setback>;
  readonly sharedTrees: SharedTrees;
  /** The `describe` statements that are written more than once, since their tests need their hooks in different forms. */
  readonly splitSuites: readonly Node[];
  readonly sunk: readonly SunkStatement[];
}

function refusalsFromTheStart({ analysis, verification, held }: Problem): Refusal[] {
  const { trace, model } = analysis;
  const ofTest = (test: Block, pattern: Refusal['pattern'], why?: string): Refusal => ({
    pattern,
    node: test.call,
    why,
    tests: [test],
  });
  const whyNot = whyNoDom(analysis);
  // What a test reads from a tree that is gone may still hold, which only a run can show.
  const gone = (placesIn: typeof borrowedTrees, why: string): Refusal[] =>
    (verification ? [] : placesIn(analysis)).map(([node, tests]) => ({ pattern: 'shared-tree', node, why, tests }));
  return [
    ...runsOf(trace.file).flatMap(({ test, unfinished, callsForeignEnzyme }) =>
      unfinished || callsForeignEnzyme ? ofTest(test, unfinished ? 'untraced' : 'shared-helper') : [],
    ),
    ...throwingInBrowser(analysis).map((test) => ofTest(test, 'browser-error')),
    ...gone(borrowedTrees, 'A test uses the tree that an earlier one rendered.'),
    ...gone(lateUses, 'A timer uses the tree after the test has ended, since the test does not wait for it.'),
    ...model.tests.flatMap(({ block }) => {
      const rollback = verification?.rollbacks?.get(block.index);
      if (rollback) return ofTest(block, rollback.pattern, rollback.cause);
      if (held?.has(block)) return ofTest(block, 'rolled-back', held.get(block));
      return whyNot ? ofTest(block, 'no-dom', whyNot) : trace.lost.has(block.call) ? ofTest(block, 'untraced') : [];
    }),
  ];
}

/** Moves each test down, from the plain tier to the helper file and on to Enzyme, until every step has a form. */
class Solver {
  private readonly tiers = new Map<Block, number>();
  private readonly left = new Map<Block, Refusal[]>();
  private readonly setbacks = new Map<Block, Setback>();
  private readonly solved = new Map<string, Group>();
  private readonly knowledge: Knowledge;
  private readonly histories: Histories;
  private readonly links: readonly (readonly Block[])[];
  private readonly isChecked: (test: Block) => boolean;
  private setups?: readonly SharedSetup[];

  constructor(private readonly problem: Problem) {
    const { analysis, verification, floor } = problem;
    this.knowledge = new Knowledge(analysis.trace, analysis.model, verification?.evidence);
    this.histories = new Histories(analysis, this.knowledge, (test, rule) =>
      [...this.bansOf(test)].some((ban) => ban.split(' ')[0] === rule),
    );
    this.links = linksOf(analysis);
    this.isChecked = remembered(
      (test: Block) =>
        verification !== undefined && !verification.isUnjudged?.(test.index) && !isSkipped(analysis.source, test),
    );
    for (const { block } of analysis.model.tests) this.tiers.set(block, floor === undefined ? plainTier : 1);
    for (const refusal of refusalsFromTheStart(problem)) this.leave(refusal.tests ?? [], refusal);
  }

  private leave(tests: readonly Block[], refusal: Refusal): void {
    for (const test of tests) {
      const known = this.left.get(test) ?? (this.tiers.delete(test) ? [] : undefined);
      if (known?.every(({ node }) => node !== refusal.node)) this.left.set(test, [...known, refusal]);
    }
  }

  private settingWith(sharedTrees: SharedTrees): Setting & { readonly key: string } {
    const { analysis, options, helperCopyOf, floor, verification } = this.problem;
    const { source, model, environment, trace, markupOf } = analysis;
    const { libraries, loadsJestDom, jestDomEntry } = environment;
    const isHelperModule = floor !== undefined;
    // Tests that stay on Enzyme attach trees to the document, which nothing takes out again.
    const othersAttach = [...trace.sharedTests.values()].some((path) => environment.read(path)?.includes('attachTo'));
    const leavesPortal = ({ renderer, renderings, run, suite }: Tree): boolean =>
      renderer === 'mount' &&
      runsServed(run, suite).some(({ test }) => this.left.has(test)) &&
      renderings.some(({ roots }) => allNodes(roots).some((node) => node.kind === 'portal' || mayHidePortal(node)));
    const meetsOtherTrees =
      (!environment.cleansUp && !hasAfterEach(analysis)) ||
      othersAttach ||
      (!verification && trace.trees.some(leavesPortal)) ||
      (this.left.size > 0 && model.activities.has('attachesTrees'));
    // Loading jest-dom would replace some matchers of jest-enzyme, for the tests that are left or that import a converted copy.
    const clashes =
      isHelperModule ||
      (this.left.size + analysis.model.examples.length > 0 &&
        (environment.loadsJestEnzyme || model.activities.has('loadsJestEnzyme')));
    const features: Record<Feature, boolean> = {
      'jest-dom': mayBeJestLike(environment.runner) && (loadsJestDom || (jestDomEntry !== undefined && !clashes)),
      'empty-element': isAtLeast(libraries.jestDom ?? '6.0', '5.9'),
      'role-name': isAtLeast(libraries.dom ?? '10.0', '6.11'),
      'role-level': isAtLeast(libraries.dom ?? '10.0', '7.25'),
    };
    const supports = (feature: Feature): boolean => features[feature];
    return {
      source,
      model,
      environment,
      options,
      isHelperModule,
      meetsOtherTrees,
      ...lifetimesOf(analysis, sharedTrees),
      markupOf,
      helperCopyOf,
      supports,
      key: `${meetsOtherTrees} ${clashes} ${sharedTrees.kept.length} ${sharedTrees.apart.length} ${sharedTrees.tried.length}`,
    };
  }

  private readonly bansOf = remembered((test: Block): Set<Ban> => {
    const { evidence, bans } = this.problem.verification ?? {};
    return new Set([...(bans?.get(test.index) ?? []), ...(evidence && this.isChecked(test) ? [] : judgedRules)]);
  });

  /** Tests that go on from one another take one tier, so that no copy of their suite parts them. Gives whether any moved. */
  private joinChains(): boolean {
    const why = 'It goes on from what a test that needs the helper file does to their tree, or that test from it.';
    let hasMoved = false;
    for (const tree of new Set(this.tiers.values()).size > 1 ? this.knowledge.sharedTrees : [])
      for (const tests of this.histories.chainsOn(tree)) {
        const highest = Math.max(...tests.map((test) => this.tiers.get(test) ?? plainTier));
        for (const test of tests.filter((each) => (this.tiers.get(each) ?? highest) < highest)) {
          if (this.tiers.get(test) === plainTier) this.setbacks.set(test, { tests, node: tree.site, why });
          if (highest > lastJoinedTier) this.leave([test], { pattern: 'shared-tree', node: tree.site });
          else this.tiers.set(test, highest);
          hasMoved = true;
        }
      }
    return hasMoved;
  }

  private groupsWith(sharedTrees: SharedTrees): (Group & { tier: number })[] {
    const { analysis, floor = 0 } = this.problem;
    const setting = this.settingWith(sharedTrees);
    const converting = analysis.model.tests.filter(({ block }) => this.tiers.has(block));
    return [...groupBy(converting, ({ block }) => this.tiers.get(block) ?? plainTier)].flatMap(([tier, all]) =>
      connected(all, this.links).map((tests: readonly Test[]) => {
        const allowsHelper = tier > plainTier;
        const key = `${setting.key} ${allowsHelper} ${tests.map(({ block }) => `${block.index} ${this.bansOf(block).size}`).join()}`;
        const terms = {
          analysis,
          setting,
          knowledge: this.knowledge,
          allowsHelper,
          floor,
          bansOf: this.bansOf,
          isChecked: this.isChecked,
        };
        const group = this.solved.get(key) ?? solveGroup(terms, tests);
        this.solved.set(key, group);
        return { ...group, tier };
      }),
    );
  }

  /** Tests that fail in company get a tier to themselves, where the code that they share may take another form. */
  private moveDown({ tests, setbacks, tier }: Group & { tier: number }): void {
    const { options, floor } = this.problem;
    const own = new Set(tests.map(({ block }) => block));
    const failing = new Set(setbacks.flatMap((setback) => setback.tests).filter((test) => own.has(test)));
    const goesOn = tier === plainTier ? !options.idiomaticOnly : failing.size < own.size && floor === undefined;
    // A ban in shared code holds for all its tests, so those that have bans go first, lest they take the rest along.
    const lowered = [...failing].filter((test) => this.bansOf(test).size > 0);
    const first = tier === plainTier && goesOn && lowered.length > 0 ? new Set(lowered) : own;
    for (const setback of setbacks) {
      const moving = failing.size > 0 ? setback.tests.filter((test) => first.has(test)) : [...own];
      if (!goesOn) this.leave(moving, setback.refusal ?? { pattern: 'not-idiomatic', node: setback.node });
      for (const test of goesOn ? moving : []) {
        this.tiers.set(test, tier + 1);
        const isTraded = setbacks.every((other) => other.loss !== undefined || !other.tests.includes(test));
        if (!this.setbacks.get(test)?.why)
          this.setbacks.set(test, isTraded ? setback : { ...setback, loss: undefined });
      }
    }
  }

  /** Settles the set-up that tests of several tiers share. Undefined where some tests had to move for it. */
  private layOut(): Pick<Solution, 'splitSuites' | 'sunk'> | undefined {
    const { analysis, options, floor } = this.problem;
    const [splitSuites, sunk]: [Node[], SunkStatement[]] = [[], []];
    // A helper module is solved again without the exports that are left.
    const isUniform = floor !== undefined || (this.left.size === 0 && new Set(this.tiers.values()).size <= 1);
    for (const setup of isUniform ? [] : (this.setups ??= findSharedSetups(analysis))) {
      const { statement, tests, suite } = setup;
      const tiers = [...new Set(tests.flatMap((test) => this.tiers.get(test) ?? []))].sort((one, other) => one - other);
      const [lowest, next] = tiers;
      const sinks = lowest === plainTier && next !== undefined && !setup.isNeutral;
      const statementToSink = sinks ? sunkStatementOf(analysis, setup) : undefined;
      const plain = tests.filter((test) => this.tiers.get(test) === plainTier);
      const splits = sinks && !statementToSink && plain.every(this.isChecked) && isWorthSplitting(setup, plain.length);
      if (statementToSink) sunk.push(statementToSink);
      else if (splits && next === 1) {
        // Tests above the first tier get a copy of their suite.
        for (const test of tests) if (this.tiers.get(test) === next) this.tiers.set(test, next + 1);
        return undefined;
      } else if (sinks && !splits) {
        const why = 'It shares this set-up with tests that need the helper file.';
        for (const test of plain) {
          this.tiers.set(test, next);
          this.setbacks.set(test, { tests, node: statement, why });
        }
        return undefined;
      }
      const hasLeft = !options.split && tests.some((test) => this.left.has(test));
      const hasSides =
        tiers.length > 0 &&
        (hasLeft || tiers.filter((tier) => tier > plainTier).length > 1 || (lowest === plainTier && (next ?? 0) > 1));
      if (!hasSides || (setup.isDeclaration && !splits)) continue;
      if (!suite)
        return void this.leave(tests, {
          pattern: 'shared-setup',
          node: statement.type === 'ExpressionStatement' ? statement.expression : statement,
        });
      splitSuites.push(suite);
    }
    return { splitSuites, sunk };
  }

  /** Other test files may import what a test file exports, and find it as it was. */
  private exportsEnzyme(): boolean {
    const { analysis, floor } = this.problem;
    const exported = new Set(sharedDeclarations(analysis.source).values());
    return (
      floor === undefined && analysis.model.sites.some(({ node }) => exported.has(closest(node, isExport) ?? node))
    );
  }

  solve(): Solution {
    const { analysis } = this.problem;
    for (;;) {
      const sharedTrees = planSharedTrees(analysis, this.left, this.histories);
      const groups = this.groupsWith(sharedTrees);
      const failing = groups.filter(({ setbacks }) => setbacks.length > 0);
      for (const group of failing) this.moveDown(group);
      const companions =
        failing.length > 0 ? [] : companionsOfLeftTests(analysis, sharedTrees, this.left, this.histories);
      for (const refusal of companions) this.leave(refusal.tests ?? [], refusal);
      const layout = failing.length + companions.length > 0 || this.joinChains() ? undefined : this.layOut();
      const keepers = layout ? missingKeepers(groups, this.isChecked) : [];
      for (const test of keepers) this.bansOf(test).add('detail');
      if (!layout || keepers.length > 0) continue;
      const { left, tiers, setbacks } = this;
      const keepsEnzyme =
        left.size + analysis.model.examples.length + untestedTrees(analysis).length > 0 || this.exportsEnzyme();
      return { left, keepsEnzyme, tiers, setbacks, groups, sharedTrees, ...layout };
    }
  }
}

/** Chooses a form for each step of a file, or the reasons why a test has to stay on Enzyme. */
export const solve = (problem: Problem): Solution => new Solver(problem).solve();
