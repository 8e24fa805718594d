import type { Node } from '@babel/types';
import { contains } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import { runsOf } from '../trace/suites.js';
import { Context, type Inputs } from './context.js';
import type { Division } from './division.js';
import { whyNoDom } from './dom.js';
import { Objection } from './objection.js';
import { borrowedTrees, canKeepTrees, planSharedTrees } from './shared-trees.js';
import { enzymeMoments } from './sites.js';
import { FileWriter } from './writer.js';

/** Which tests convert, and the file's text with marked names. */
export interface Plan {
  readonly context: Context;
  readonly text: string;
  /** The tests that use Enzyme, in source order. */
  readonly tests: readonly Block[];
  readonly left: ReadonlyMap<Block, readonly Objection[]>;
  readonly literal: ReadonlySet<Block>;
  readonly division: Division;
}

type Left = Map<Block, Objection[]>;

function leave(left: Left, tests: Iterable<Block>, objection: Objection): void {
  for (const test of tests) {
    const known = left.get(test) ?? [];
    if (!known.some(({ node }) => node === objection.node)) left.set(test, [...known, objection]);
  }
}

/** Tests that share a tree which one of them changes convert together, or not at all. */
function leaveCompanions(inputs: Inputs, left: Left): void {
  const { trace } = inputs;
  for (let count = -1; count !== left.size;) {
    count = left.size;
    for (const suite of planSharedTrees(inputs, left).kept) {
      for (const tree of trace.trees.filter((each) => !each.run && each.suite === suite)) {
        const users = runsOf(suite)
          .filter(({ trees }) => trees.has(tree))
          .map(({ test }) => test);
        if (canKeepTrees(inputs) && !(tree.changed && users.some((test) => left.has(test)))) continue;
        const tests = users.length > 0 ? users : runsOf(suite).map(({ test }) => test);
        leave(
          left,
          tests.filter((test) => !left.has(test)),
          new Objection('shared-tree', tree.site),
        );
      }
    }
  }
}

function leaveFromTheStart(inputs: Inputs, tests: readonly Block[]): Left {
  const left: Left = new Map();
  for (const { test, unfinished, callsForeignEnzyme } of runsOf(inputs.trace.file)) {
    if (unfinished && tests.includes(test)) leave(left, [test], new Objection('untraced', test.call));
    if (callsForeignEnzyme && tests.includes(test)) leave(left, [test], new Objection('shared-helper', test.call));
  }
  // What a test reads from a tree that is gone may still hold, which only a run can show.
  for (const [site, both] of inputs.verification ? [] : borrowedTrees(inputs)) {
    const unlisted = both.filter((test) => !left.has(test));
    leave(left, unlisted, new Objection('shared-tree', site, 'A test uses the tree that an earlier one rendered.'));
  }
  const why = whyNoDom(inputs);
  if (why) for (const test of tests) leave(left, [test], new Objection('no-dom', test.call, why));
  for (const test of tests) {
    const standing = inputs.verification?.standings.get(test.index);
    if (typeof standing === 'object') leave(left, [test], new Objection(standing.pattern, test.call, standing.cause));
  }
  return left;
}

function enzymeTests(context: Context): Block[] {
  const tests = new Set<Block>();
  for (const [, moments] of enzymeMoments(context.source, context.trace))
    for (const moment of moments) for (const test of context.testsAt(moment)) tests.add(test);
  return [...tests].sort((one, other) => one.index - other.index);
}

/** Converts all that it can. Each objection leaves the tests that reach it, and the others are planned again. */
export function planFile(inputs: Inputs): Plan {
  const whole = new Context(inputs, new Map());
  const tests = enzymeTests(whole);
  const uses = new Set(tests);
  const left = leaveFromTheStart(inputs, tests);
  for (;;) {
    const context = left.size > 0 ? new Context(inputs, new Map(left)) : whole;
    const writer = new FileWriter(context);
    let text: string;
    do {
      context.needs.grew = false;
      context.usesJestDom = false;
      context.newSnapshots.clear();
      context.focus.clear();
      text = writer.file();
    } while (context.needs.grew);
    const reaching = (node: Node): Block[] => context.testsReaching(node).filter((test) => uses.has(test));
    // Shared set-up is only in the way once the tests that cannot convert anyway are known.
    const own = writer.objections.filter(({ pattern }) => pattern !== 'shared-setup');
    const objections = own.length > 0 ? own : writer.objections;
    for (const objection of objections) leave(left, objection.tests ?? reaching(objection.node), objection);
    // No test was seen to run the place, so any test beside it might.
    for (const objection of left.size === context.left.size ? own : []) {
      const around = blockAround(objection.node, inputs.source.blocks);
      leave(left, around ? tests.filter(({ call }) => contains(around.call, call)) : tests, objection);
    }
    for (const objection of left.size === context.left.size ? own : []) leave(left, tests, objection);
    if (left.size === context.left.size) leaveCompanions(inputs, left);
    if (left.size === context.left.size)
      return {
        context,
        text,
        tests,
        left,
        literal: new Set(writer.literal.flatMap(reaching)),
        division: writer.division,
      };
  }
}
