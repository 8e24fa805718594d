import type { Node } from '@babel/types';
import { standIns } from '../../model/names.js';
import { contains, isCall, isFunction, parentOf, someNode, type Call } from '../../syntax/ast.js';
import { kindOfBlock, type Block } from '../../syntax/blocks.js';
import { callClosure } from '../functions.js';
import { evaluateList } from '../members.js';
import { runsServed, suitesAround } from '../suites.js';
import { anyRow, casesOf, rowsOf } from '../tables.js';
import type { Moment, Trace } from '../trace.js';
import type { Closure, Machine, Run, Scope, Suite, Tree, Value } from '../types.js';
import { is, isHolder, isPrimitive, optionsOf, unknown } from '../values.js';

const stepsPerTest = 150_000;

/** The argument of a function that nobody was seen to call. To hand it a wrapper is no escape. */
const any: Value = { kind: 'unknown', path: standIns.value };

const callbackIn = (args: readonly Value[]): Value =>
  args.findLast((value) => is(value, 'closure') || (is(value, 'choice') && value.options.some(isHolder)));

const titleOf = (...parts: Value[]): string | undefined => (parts.every(isPrimitive) ? parts.join(' ') : undefined);

/** Does what a test runner does: collects suites, tests and hooks, and then follows them in the order of a real run. */
export class Runner {
  moment: Moment;
  /** The file's functions that were made, and that nobody was seen to call. */
  readonly uncalled = new Set<Closure>();
  /** The trees of outer suites that a suite's body reads, on behalf of all its tests. */
  readonly treesBySuite = new Map<Suite, Tree[]>();
  /** The `this` of hooks and tests. */
  private self?: Value;
  /** The block whose tests another module's function is declaring. */
  private custom?: { readonly block: Block; isDeclared: boolean };

  constructor(private readonly trace: Trace) {
    this.moment = { suite: trace.file, isRunning: false };
  }

  /** Follows the call of a block. Gives false where it is an ordinary call after all. */
  declare(machine: Machine, block: Block, scope: Scope): boolean {
    if (block.isCustom && this.moment.isRunning) return false;
    const callee = block.isCustom ? machine.evaluate(block.call.callee, scope) : undefined;
    const { items: args } = evaluateList(machine, block.call.arguments, scope);
    const callback = callbackIn(args);
    for (const option of optionsOf(callback)) if (is(option, 'closure')) this.uncalled.delete(option);
    const title = titleOf(args[0]);
    if (is(callee, 'unknown') && callee.path === 'jest-in-case:default') {
      for (const [name, row] of casesOf(args[2])) this.add(machine, block, titleOf(args[0], name), callback, row);
    } else if (!block.isCustom || optionsOf(callee).every((one) => is(one, 'unknown') && kindOfBlock(one.path ?? ''))) {
      for (const row of rowsOf(machine, block.table, scope)) this.add(machine, block, title, callback, row);
    } else {
      const custom = (this.custom = { block, isDeclared: false });
      if (is(callee, 'closure')) machine.call(callee, args, block.call);
      this.custom = undefined;
      if (!custom.isDeclared) this.add(machine, block, undefined, callback, anyRow, true);
    }
    return true;
  }

  /** Another module declares something in a call from this file. Gives false for what is not this file's. */
  declareFor(machine: Machine, call: Call, kind: Block['kind'], args: readonly Value[]): boolean {
    const { custom } = this;
    const callback = callbackIn(args);
    if (callback === undefined || (kind === 'test' && !custom)) return false;
    if (kind === 'suite' && !call.arguments.some(isFunction)) return false;
    const block = kind === 'test' && custom ? custom.block : { kind, call, index: -1 };
    if (block === custom?.block) custom.isDeclared = true;
    const isOwn = is(callback, 'closure') && callback.scope.path === this.trace.path;
    this.add(machine, block, titleOf(args[0]), callback, anyRow, !isOwn);
    return true;
  }

  private add(
    machine: Machine,
    block: Block,
    title: string | undefined,
    callback: Value,
    args: readonly Value[],
    mayNotWait?: boolean,
  ): void {
    const { moment } = this;
    const { suite } = moment;
    if (block.kind === 'test') {
      suite.children.push({ test: block, suite, title, callback, args, trees: new Set(), mayNotWait });
    } else if (block.kind === 'suite') {
      const inner: Suite = { block, parent: suite, title, hooks: [], children: [] };
      suite.children.push(inner);
      this.moment = { ...moment, suite: inner };
      this.invoke(machine, callback, args);
      this.declareTheRest(machine, block.call);
      this.moment = moment;
    } else suite.hooks.push({ block, callback });
  }

  /** Follows the functions in a place that hold tests, and were handed to something that was not seen to call them. */
  declareTheRest(machine: Machine, place: Node): void {
    const { blocks } = this.trace.source;
    for (const closure of this.uncalled) {
      const { node } = closure;
      const isHandedOn = isCall(parentOf(node)) && !blocks.has(parentOf(node) ?? node) && contains(place, node);
      if (isHandedOn && someNode(node, (below) => blocks.has(below))) this.invoke(machine, closure, anyRow);
    }
  }

  private invoke(machine: Machine, callback: Value, args: readonly Value[] = []): void {
    this.self ??= machine.object([], true);
    for (const option of optionsOf(callback))
      if (is(option, 'closure')) callClosure(machine, option, [...args, unknown], this.self);
  }

  private callHooks(machine: Machine, suites: readonly Suite[], kind: Block['kind']): void {
    for (const { hooks } of suites)
      for (const { block, callback } of hooks) {
        if (block.kind !== kind) continue;
        if (!this.moment.run) this.moment = { ...this.moment, hook: block };
        this.invoke(machine, callback);
      }
  }

  private follow(machine: Machine, suite: Suite, run: Run | undefined, work: () => void): void {
    this.moment = { suite, run, isRunning: true };
    this.uncalled.clear();
    for (const around of this.treesBySuite.size > 0 ? suitesAround(suite) : [])
      for (const tree of this.treesBySuite.get(around) ?? []) run?.trees.add(tree);
    const lasting = new Set(machine.stubbed);
    if (!machine.within(stepsPerTest, work)) for (const each of runsServed(run, suite)) each.unfinished = true;
    for (const stub of run ? machine.stubbed : []) if (!lasting.has(stub)) machine.stubbed.delete(stub);
  }

  private runTest(machine: Machine, { suite, callback, args }: Run): void {
    this.callHooks(machine, suitesAround(suite), 'beforeEach');
    this.invoke(machine, callback, args);
    // The rest are handlers and the like.
    for (const closure of this.uncalled) {
      machine.tracer?.timePasses();
      machine.doubt(() => callClosure(machine, closure, [any, any, any]));
    }
    this.callHooks(machine, suitesAround(suite).reverse(), 'afterEach');
  }

  runSuite(machine: Machine, suite: Suite): void {
    this.follow(machine, suite, undefined, () => this.callHooks(machine, [suite], 'beforeAll'));
    for (const child of suite.children) {
      if ('test' in child) this.follow(machine, suite, child, () => this.runTest(machine, child));
      else this.runSuite(machine, child);
    }
    this.follow(machine, suite, undefined, () => this.callHooks(machine, [suite], 'afterAll'));
  }
}
