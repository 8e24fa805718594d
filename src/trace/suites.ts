import type { Node } from '@babel/types';
import type { Block } from '../syntax/blocks.js';
import { evaluate, evaluateList } from './expressions.js';
import { callClosure } from './functions.js';
import { OutOfSteps, type Machine } from './machine.js';
import { spreadItems } from './members.js';
import type { Trace } from './trace.js';
import type { Scope } from './scope.js';
import { is, isPrimitive, optionsOf, unknown, type Value } from './values.js';
import type { Tree } from './wrapper.js';

/** One call of a `describe`'s function, or the file itself. */
export interface Suite {
  readonly block?: Block;
  readonly parent?: Suite;
  /** Absent where the source does not show it. */
  readonly title?: string;
  readonly hooks: { readonly block: Block; readonly callback: Value }[];
  readonly children: (Suite | Run)[];
}

/** One run of a test: a table or a loop gives several. */
export interface Run {
  readonly test: Block;
  readonly suite: Suite;
  readonly title?: string;
  readonly callback: Value;
  readonly args: readonly Value[];
  /** The trees that it makes or uses. */
  readonly trees: Set<Tree>;
  /** It took too long to follow. */
  unfinished?: boolean;
  /** A function that another module made, such as a hook, calls Enzyme where the file has no call to rewrite. */
  callsForeignEnzyme?: boolean;
}

const mostRows = 40;
const stepsPerTest = 150_000;

export const runsOf = (suite: Suite): Run[] =>
  suite.children.flatMap((child) => ('test' in child ? child : runsOf(child)));

/** A suite and those around it, outermost first. */
export const suitesAround = (suite: Suite): Suite[] =>
  suite.parent ? [...suitesAround(suite.parent), suite] : [suite];

function rowsOf(machine: Machine, table: Node | undefined, scope: Scope): Value[][] {
  if (!table) return [[]];
  if (table.type === 'TaggedTemplateExpression') {
    const names = (table.quasi.quasis[0]?.value.raw ?? '').split('|').map((name) => name.trim());
    const { items: cells } = evaluateList(machine, table.quasi.expressions, scope);
    const row = (index: number): Value =>
      machine.object(names.map((name, at) => [name, cells[index * names.length + at]]));
    return Array.from({ length: Math.ceil(cells.length / names.length) }, (_, index) => [row(index)]);
  }
  const rows =
    table.type === 'CallExpression' && table.arguments[0] ? evaluate(machine, table.arguments[0], scope) : unknown;
  const { items } = spreadItems(machine, rows, table);
  const anyRow = Array<Value>(6).fill(unknown);
  if (items.length > mostRows) return [anyRow];
  return items.map((row) => (is(row, 'array') ? row.items : is(row, 'unknown') ? anyRow : [row]));
}

/** Follows a call of `describe`, `it` or a hook. */
export function declareBlock(machine: Machine, trace: Trace, block: Block, scope: Scope): void {
  const { suite } = trace;
  const { items: args } = evaluateList(machine, block.call.arguments, scope);
  const callback = args.findLast((value) => is(value, 'closure') || is(value, 'choice'));
  for (const option of optionsOf(callback)) if (is(option, 'closure')) trace.keptForLater(option);
  if (block.kind !== 'suite' && block.kind !== 'test') {
    suite.hooks.push({ block, callback });
    return;
  }
  const title = isPrimitive(args[0]) ? String(args[0]) : undefined;
  for (const row of rowsOf(machine, block.table, scope)) {
    if (block.kind === 'test') {
      suite.children.push({ test: block, suite, title, callback, args: row, trees: new Set() });
      continue;
    }
    trace.suite = { block, parent: suite, title, hooks: [], children: [] };
    suite.children.push(trace.suite);
    invoke(machine, trace, callback, row);
    trace.suite = suite;
  }
}

function invoke(machine: Machine, trace: Trace, callback: Value, args: readonly Value[] = []): void {
  for (const option of optionsOf(callback)) {
    if (is(option, 'closure')) callClosure(machine, option, [...args, unknown], trace.mochaContext);
  }
}

/** Follows a suite's hooks and tests in the order of a real run. */
export function runSuite(machine: Machine, trace: Trace, suite: Suite): void {
  const callHooks = (suites: readonly Suite[], kind: Block['kind']): void => {
    for (const { hooks } of suites)
      for (const { block, callback } of hooks) if (block.kind === kind) invoke(machine, trace, callback);
  };
  const follow = (run: Run | undefined, work: () => void): void => {
    trace.enter(suite, run);
    machine.steps = stepsPerTest;
    try {
      work();
    } catch (error) {
      if (!(error instanceof OutOfSteps)) throw error;
      for (const unfinished of run ? [run] : runsOf(suite)) unfinished.unfinished = true;
    }
  };
  follow(undefined, () => callHooks([suite], 'beforeAll'));
  for (const child of suite.children) {
    if (!('test' in child)) runSuite(machine, trace, child);
    else {
      follow(child, () => {
        callHooks(suitesAround(suite), 'beforeEach');
        invoke(machine, trace, child.callback, child.args);
        trace.callTheRest(machine);
        callHooks(suitesAround(suite).reverse(), 'afterEach');
      });
    }
  }
  follow(undefined, () => callHooks([suite], 'afterAll'));
}
