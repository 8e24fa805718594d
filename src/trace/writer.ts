import type { Identifier, Node } from '@babel/types';
import { addTo } from '../collections/groups.js';
import type { Maybe } from '../model/tree.js';
import { isCall, isMember, parentOf } from '../syntax/ast.js';
import { kindOfBlock, type Block } from '../syntax/blocks.js';
import { addedMethodsFor, matchersIn } from './libraries/added-methods.js';
import { adopted, ForeignCalls, isLocal } from './foreign-calls.js';
import { callClosure } from './functions.js';
import type { Guide } from './guide.js';
import { observe } from './libraries/lookups.js';
import { handsOnWrapper } from './lost.js';
import { Runner } from './libraries/runner.js';
import { runsServed } from './suites.js';
import type { Moment, Trace } from './trace.js';
import type { Closure, Klass, Machine, Run, Scope, Suite, Tracer, Tree, Value, Wrapper } from './types.js';
import { is, isFromEnzyme, optionsOf, partsOf, unknown } from './values.js';

/** Whether a property is one of the pattern in `const { length } = …`. */
const isDeclared = (property: Node): boolean => parentOf(parentOf(property) ?? property)?.type === 'VariableDeclarator';

const passesTime =
  /^(?:instance|prop|simulate|callback)\b|\.calls\.\d|Timer|\.tick$|dispatchEvent$|\.(?:click|focus|blur|dispatch)$|Simulate/;

/** A method of a string or an array that a prop or a field of an instance holds. */
const onlyReads =
  /^(?:instance\.\w+|prop)\b.*\.(?:split|trim|includes|indexOf|startsWith|endsWith|join|slice|toString|to\w+erCase)$/;

/** Writes a `Trace` from what the interpreter tells. */
export class TraceWriter implements Tracer {
  readonly path: string;
  readonly blocks: ReadonlyMap<Node, Block>;
  readonly runner: Runner;
  /** Each condition of the file, with the answers that it had. */
  readonly answers = new Map<Node, Set<Maybe>>();
  private fakeTimers = false;
  /** The statement of a suite's body that ran last. */
  private statement?: Node;
  private readonly foreign: ForeignCalls;
  private addedMethods?: ReadonlyMap<string, Closure>;
  private readonly stores: [Node, Moment, Wrapper][] = [];
  private readonly sharedTrees: Tree[] = [];

  constructor(
    private readonly trace: Trace,
    /** Conditions that are put in doubt the first time, so that a branch which no test takes is followed too. */
    private readonly doubted: ReadonlySet<Node>,
    private readonly guide?: Guide,
  ) {
    this.path = trace.path;
    this.blocks = trace.source.blocks;
    this.runner = new Runner(trace);
    this.foreign = new ForeignCalls(trace);
  }

  get suite(): Suite {
    return this.runner.moment.suite;
  }

  get run(): Run | undefined {
    return this.runner.moment.run;
  }

  /** A statement or a branch runs. */
  reached(node: Node): void {
    const { moment } = this.runner;
    if (!moment.isRunning && parentOf(node) === moment.suite.block?.body?.body) this.statement = node;
    if (this.trace.reached.get(node)?.at(-1) !== moment) addTo(this.trace.reached, node, moment);
  }

  /** A condition has an answer. Gives the answer to go by. */
  decided(node: Node, answer: Maybe): Maybe {
    const answers = this.answers.get(node);
    const taken =
      !answers && this.doubted.has(node) ? undefined : (answer ?? this.guide?.answer(node, this.runner.moment));
    this.answers.set(node, (answers ?? new Set<Maybe>()).add(taken));
    return taken;
  }

  /** The call of a block is met. Says whether that has been dealt with. */
  declared(machine: Machine, block: Block, scope: Scope): boolean {
    return this.runner.declare(machine, block, scope);
  }

  /** A tree is rendered. */
  rendered(tree: Tree): void {
    this.trace.trees.push(tree);
    if (!this.runner.moment.isRunning) tree.statement = this.statement;
    const [site, call] = this.foreign.current ?? [];
    if (call && !isLocal(tree.site)) call.trees.push(Object.assign(tree, { site }));
    if (this.run) this.run.trees.add(tree);
    else this.sharedTrees.push(tree);
    // The component may call any of the test's functions among its props.
    const props = is(tree.element, 'element') ? [...tree.element.props.fields.values()] : [];
    for (const part of props.flatMap((prop) => [prop, ...partsOf(prop)])) {
      if (is(part, 'closure') && part.scope.path === this.path) this.runner.uncalled.add(part);
      this.stored(part, tree.site);
    }
  }

  /** An expression of the test file gave a value. Gives the value to go by. */
  saw(machine: Machine, node: Node, given: Value): Value {
    const value = this.guide ? this.guide.valueOf(node, given, this.runner.moment) : given;
    if (!is(value, 'wrapper') && !is(value, 'choice') && !is(value, 'native')) return value;
    const { suite, run, isRunning, hook } = this.runner.moment;
    for (const option of optionsOf(value)) {
      if (is(option, 'native') && option.name.startsWith('enzyme'))
        addTo(this.trace.mentions, node, { suite, run, isRunning, path: option.name });
      if (!is(option, 'wrapper')) continue;
      const tree = option.tree.original ?? option.tree;
      if (run) run.trees.add(tree);
      else if (!isRunning && suite !== tree.suite) addTo(this.runner.treesBySuite, suite, tree);
      const fakeTimers = this.fakeTimers || machine.environment.fakeTimers;
      const isStale = option.version !== undefined && option.version < option.tree.version;
      const seen = observe(machine, option);
      const isSettling = !tree.hasWaited && tree.renderings.some(({ goesOnSoon }) => goesOnSoon);
      addTo(this.trace.visits, node, {
        suite,
        run,
        isRunning,
        hook,
        wrapper: option,
        seen,
        fakeTimers,
        isStale,
        isSettling,
        treeCount: this.trace.trees.length,
      });
    }
    return value;
  }

  /** A name is given a value. */
  bound(id: Identifier, value: Value, scope: Scope): void {
    const declared = scope.path === this.path ? this.trace.source.scopes.bindingOf(id)?.id : undefined;
    if (!declared) return;
    for (const option of optionsOf(value)) if (is(option, 'wrapper')) addTo(this.trace.holders, declared, option);
  }

  /** Enzyme is called. */
  invoked(name: string, args: readonly Value[], site: Node, result: Value): void {
    const { suite, run, isRunning } = this.runner.moment;
    const call = this.foreign.current;
    if (isLocal(site)) addTo(this.trace.invocations, site, { suite, run, isRunning, name, args });
    else if (call) call[1].steps.push({ name, args, result: adopted(result, call[0]) });
    else for (const each of runsServed(run, suite)) each.callsForeignEnzyme = true;
  }

  made(machine: Machine, closure: Closure): void {
    if (closure.scope.path === this.path && !machine.pass) this.runner.uncalled.add(closure);
  }

  /** A function is about to be followed. Gives false where a recording shows that this test does not run it. */
  called(closure: Closure): boolean {
    if (closure.scope.path !== this.path) return true;
    this.runner.uncalled.delete(closure);
    if (this.guide?.skips(closure.node.body, this.runner.moment)) return false;
    addTo(this.trace.callers, closure.node, this.runner.moment);
    return true;
  }

  /** Follows a call of a function, which may lead into another module. */
  call(machine: Machine, callee: Closure, args: readonly Value[], site: Node, self: Value): Value {
    const work = (): Value => callClosure(machine, callee, args, self);
    if (!isLocal(site)) this.foreign.calledBack(callee, args);
    if (callee.scope.path === this.path || !isLocal(site)) return work();
    return this.foreign.follow(machine, site, { ...this.runner.moment, callee, args, self }, work);
  }

  /** Follows the making of an instance, whose class may be another module's. */
  construct(machine: Machine, callee: Klass, args: readonly Value[], site: Node, work: () => Value): Value {
    if (callee.scope.path === this.path || !isLocal(site)) return work();
    return this.foreign.follow(machine, site, { ...this.runner.moment, callee, args }, work);
  }

  /** The method of this name that the project adds to Enzyme's wrappers or to `expect`, if it adds one. */
  addedMethod(machine: Machine, name: string): Closure | undefined {
    return (
      this.trace.ownMatchers.get(name) ?? (this.addedMethods ??= addedMethodsFor(machine, this.trace.source)).get(name)
    );
  }

  /** Something that the source does not show is called. Says whether that has been dealt with. */
  calledUnknown(machine: Machine, path: string, args: readonly Value[], site: Node): boolean {
    if (/use(?:Fake|Real)Timers$|clock.*install$/.test(path)) this.fakeTimers = !/Real|uninstall/.test(path);
    if (passesTime.test(path) && !onlyReads.test(path)) this.timePasses(true);
    const { suite, run, isRunning } = this.runner.moment;
    const renders = is(args[0], 'element') && isFromEnzyme({ kind: 'unknown', path });
    if (isLocal(site)) {
      addTo(this.trace.unknownCalls, site, { suite, run, isRunning, path, args, fakeTimers: this.fakeTimers });
      for (const [name, matcher] of path === 'expect.extend' ? matchersIn(args[0]) : [])
        if (matcher.scope.path === this.path) this.trace.ownMatchers.set(`expect.${name}`, matcher);
      if (renders) addTo(this.trace.lost, site, this.runner.moment);
      // A wrapper that is an argument itself is found where the call is rewritten.
      for (const value of args) for (const part of partsOf(value)) this.stored(part, site);
      return false;
    }
    const [call, foreignCall] = this.foreign.current ?? [];
    if (path === 'callback' && call) this.calledUnknown(machine, path, [], call);
    if (foreignCall && handsOnWrapper({ path, args })) foreignCall.escapes = true;
    if (renders || args.some((value) => is(value, 'wrapper'))) this.invoked('', args, site, unknown);
    else if (foreignCall?.steps.at(-1)?.name === '' && path.startsWith('expect().'))
      this.invoked(path, [], site, unknown);
    const kind = isRunning ? undefined : kindOfBlock(path);
    if (!kind || !foreignCall || !isCall(call)) return false;
    foreignCall.declared.push(kind);
    return this.runner.declareFor(machine, call, kind, args);
  }

  /** A property of a wrapper is read, which matters here only in another module. */
  read(name: string, site: Node): void {
    if (!isLocal(site)) this.invoked(name, [], site, unknown);
    else if (!isMember(site) && !(name === 'length' && isDeclared(site)))
      addTo(this.trace.escapes, site, this.runner.moment);
  }

  /** A member that the test gives a wrapper is written or read. */
  usedOwn(member: Node): void {
    this.trace.ownMembers.add(member);
  }

  /** A value is put where it cannot be followed. */
  stored(value: Value, site: Node): void {
    if (isLocal(site))
      for (const one of optionsOf(value)) if (is(one, 'wrapper')) this.stores.push([site, this.runner.moment, one]);
  }

  /** Notes the escapes. A wrapper that was seen to come back has not escaped. */
  finish(): void {
    const { escapes, unknownCalls, lost } = this.trace;
    const cameBack = (value: Value): boolean => optionsOf(value).some((one) => this.guide?.recovered.has(one));
    for (const [site, moment, wrapper] of this.stores) if (!cameBack(wrapper)) addTo(escapes, site, moment);
    for (const [site, uses] of this.guide ? unknownCalls : []) {
      const kept = uses.filter((use) => !handsOnWrapper(use) || !use.args?.some(cameBack));
      if (kept.length > 0) unknownCalls.set(site, kept);
      else unknownCalls.delete(site);
    }
    for (const [site, moments] of this.guide?.strays ?? []) lost.set(site, moments);
  }

  /** The state of any tree may have changed. */
  timePasses(byTheTest = false): void {
    for (const tree of this.run?.trees ?? this.sharedTrees) {
      if (!tree.isStateUnknown) tree.current = undefined;
      tree.isStateUnknown = true;
      tree.hasWaited ||= !byTheTest;
      tree.changed ||= byTheTest;
      tree.version += Number(byTheTest);
      if (byTheTest && !tree.run) addTo(this.trace.changes, tree, this.runner.moment);
    }
  }
}
