import type { Identifier, Node } from '@babel/types';
import { parentOf } from '../syntax/ast.js';
import { kindOfBlock } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Observation } from '../model/tree.js';
import { addTo } from '../groups.js';
import { callClosure } from './functions.js';
import { observe } from './lookups.js';
import type { Machine } from './machine.js';
import type { Scope } from './scope.js';
import { runsOf, suitesAround, type Run, type Suite } from './suites.js';
import { is, optionsOf, partsOf, unknown, type Closure, type Value } from './values.js';
import type { Tree, Wrapper } from './wrapper.js';

/** When something happened. Without a run, it was on behalf of the whole suite. */
export interface Moment {
  readonly suite: Suite;
  readonly run?: Run;
  /** It was in a hook or a test, not in the body of a `describe`. */
  readonly isRunning: boolean;
}

/** An expression gave a wrapper. */
export interface Visit extends Moment {
  readonly wrapper: Wrapper;
  readonly seen: Observation;
  readonly fakeTimers: boolean;
  /** It was found before the test changed its tree, and still shows that tree as it was. */
  readonly isStale: boolean;
}

/** A call into Enzyme. */
export interface Invocation extends Moment {
  readonly name: string;
  readonly args: readonly Value[];
}

/** A call of another module's function that went on to use Enzyme. */
export interface Excursion extends Moment {
  readonly callee: Closure;
  readonly args: readonly Value[];
  readonly steps: { readonly name: string; readonly args: readonly Value[]; readonly result: Value }[];
  /** The paths of what it called while suites were being declared, and the source does not show. */
  readonly unknownCalls: string[];
  result?: Value;
}

/** A use of a value, by where the value comes from: `enzyme:mount`, `instance.open`, `jest.runAllTimers`. */
export interface Use extends Moment {
  readonly path: string;
  readonly args?: readonly Value[];
}

/** Only the test file's nodes know their parents. */
const isLocal = (node: Node): boolean => parentOf(node) !== undefined;

/** The wrappers that a value is, or has as fields. */
export function wrappersIn(value: Value): Wrapper[] {
  const fields = optionsOf(value).flatMap((option) =>
    is(option, 'object') ? [...option.fields.values()].flatMap(optionsOf) : [option],
  );
  return fields.filter((field) => is(field, 'wrapper'));
}

/** To the test file, a wrapper that another module made comes from the call into that module. */
function adopted(result: Value, site: Node): Value {
  for (const value of wrappersIn(result)) {
    if (isLocal(value.site)) continue;
    if (!isLocal(value.tree.site)) Object.assign(value.tree, { site });
    Object.assign(value, { site });
  }
  return result;
}

const passesTime =
  /^(?:instance|prop|simulate)\b|Timer|\.tick$|dispatchEvent$|\.(?:click|focus|blur|dispatch)$|Simulate/;

function declaresTests({ unknownCalls }: Excursion): boolean {
  const kinds = unknownCalls.flatMap((path) => kindOfBlock(path) ?? []);
  return kinds.length > 0 && kinds.every((kind) => kind === 'suite' || kind === 'test');
}

/** Keeps what following one test file shows. */
export class Trace {
  readonly path: string;
  readonly file: Suite = { hooks: [], children: [] };
  readonly visits = new Map<Node, Visit[]>();
  readonly invocations = new Map<Node, Invocation[]>();
  readonly excursions = new Map<Node, Excursion[]>();
  /** Expressions that give one of Enzyme's functions. */
  readonly mentions = new Map<Node, Use[]>();
  /** Calls of what the source does not show. */
  readonly unknownCalls = new Map<Node, Use[]>();
  /** Places that put a wrapper where it cannot be followed. */
  readonly escapes = new Map<Node, Moment[]>();
  /** The moments at which each of the file's functions ran. */
  readonly callers = new Map<Node, Moment[]>();
  /** The wrappers that each name was given. */
  readonly holders = new Map<Node, Wrapper[]>();
  /** Calls of other modules' functions that declare tests, and add no hook to the calling suite; with those modules. */
  readonly sharedTests = new Map<Node, string>();
  readonly trees: Tree[] = [];
  /** Kept here by `untracedUses`. */
  untraced?: readonly Node[];
  suite: Suite = this.file;
  run?: Run;
  /** The `this` of hooks and tests. */
  mochaContext: Value = unknown;
  private isRunning = false;
  private fakeTimers = false;
  private excursion?: Excursion;
  private readonly uncalled = new Set<Closure>();
  private readonly sharedTrees: Tree[] = [];
  /** The trees of outer suites that a suite's body reads, on behalf of all its tests. */
  private readonly treesBySuite = new Map<Suite, Tree[]>();

  constructor(readonly source: Source) {
    this.path = source.path;
  }

  get moment(): Moment {
    return { suite: this.suite, run: this.run, isRunning: this.isRunning };
  }

  enter(suite: Suite, run: Run | undefined): void {
    this.suite = suite;
    this.run = run;
    this.isRunning = true;
    this.uncalled.clear();
    for (const around of this.treesBySuite.size > 0 ? suitesAround(suite) : [])
      for (const tree of this.treesBySuite.get(around) ?? []) run?.trees.add(tree);
  }

  planted(tree: Tree): void {
    this.trees.push(tree);
    if (this.run) this.run.trees.add(tree);
    else this.sharedTrees.push(tree);
    // The component may call any of the test's functions among its props.
    const props = is(tree.element, 'element') ? [...tree.element.props.fields.values()] : [];
    for (const prop of props) if (is(prop, 'closure') && prop.scope.path === this.path) this.uncalled.add(prop);
    for (const prop of props) for (const part of [prop, ...partsOf(prop)]) this.stored(part, tree.site);
  }

  /** An expression of the test file gave a value. */
  saw(machine: Machine, node: Node, value: Value): void {
    const { suite, run, isRunning } = this;
    for (const option of optionsOf(value)) {
      if (is(option, 'native') && option.name.startsWith('enzyme'))
        addTo(this.mentions, node, { suite, run, isRunning, path: option.name });
      if (!is(option, 'wrapper')) continue;
      const tree = option.tree.original ?? option.tree;
      if (run) run.trees.add(tree);
      else if (!isRunning && suite !== tree.suite) addTo(this.treesBySuite, suite, tree);
      const fakeTimers = this.fakeTimers || machine.environment.fakeTimers;
      const isStale = option.version !== undefined && option.version < option.tree.version;
      addTo(this.visits, node, {
        suite,
        run,
        isRunning,
        wrapper: option,
        seen: observe(machine, option),
        fakeTimers,
        isStale,
      });
    }
  }

  bound(id: Identifier, value: Value, scope: Scope): void {
    const declared = scope.path === this.path ? this.source.scopes.bindingOf(id)?.id : undefined;
    if (!declared) return;
    for (const option of optionsOf(value)) if (is(option, 'wrapper')) addTo(this.holders, declared, option);
  }

  invoked(name: string, args: readonly Value[], site: Node, result: Value): void {
    const { suite, run, isRunning } = this;
    if (isLocal(site)) addTo(this.invocations, site, { suite, run, isRunning, name, args });
    else if (this.excursion) this.excursion.steps.push({ name, args, result });
    else for (const each of run ? [run] : runsOf(suite)) each.callsForeignEnzyme = true;
  }

  made(machine: Machine, closure: Closure): void {
    if (closure.scope.path === this.path && !machine.pass) this.uncalled.add(closure);
  }

  keptForLater(closure: Closure): void {
    this.uncalled.delete(closure);
  }

  called(closure: Closure): void {
    if (closure.scope.path !== this.path) return;
    this.uncalled.delete(closure);
    addTo(this.callers, closure.node, this.moment);
  }

  /** Follows the functions that a test made and nobody was seen to call, such as handlers. */
  callTheRest(machine: Machine): void {
    for (const closure of this.uncalled) {
      this.timePasses();
      machine.doubt(() => callClosure(machine, closure, [unknown, unknown, unknown]));
    }
  }

  call(machine: Machine, callee: Closure, args: readonly Value[], site: Node, self: Value): Value {
    if (callee.scope.path === this.path || !isLocal(site)) return callClosure(machine, callee, args, self);
    const outer = this.excursion;
    const excursion: Excursion = (this.excursion = { ...this.moment, callee, args, steps: [], unknownCalls: [] });
    try {
      return (excursion.result = adopted(callClosure(machine, callee, args, self), site));
    } finally {
      this.excursion = outer;
      if (declaresTests(excursion)) this.sharedTests.set(site, callee.scope.path);
      if (excursion.steps.length > 0 || args.some((value) => wrappersIn(value).length > 0))
        addTo(this.excursions, site, excursion);
    }
  }

  calledUnknown(machine: Machine, path: string, args: readonly Value[], site: Node): void {
    if (machine.pass) return;
    if (/use(?:Fake|Real)Timers$|clock.*install$/.test(path)) this.fakeTimers = !/Real|uninstall/.test(path);
    if (passesTime.test(path)) this.timePasses(true);
    if (!isLocal(site)) {
      if (!this.isRunning) this.excursion?.unknownCalls.push(path);
      if (args.some((value) => is(value, 'wrapper'))) this.invoked('', args, site, unknown);
      return;
    }
    const { suite, run, isRunning } = this;
    addTo(this.unknownCalls, site, { suite, run, isRunning, path, args });
    // A wrapper that is an argument itself is found where the call is rewritten.
    for (const value of args) for (const part of partsOf(value)) this.stored(part, site);
  }

  /** A property of a wrapper is read, which matters here only in another module. */
  read(name: string, site: Node): void {
    if (!isLocal(site)) this.invoked(name, [], site, unknown);
    else if (site.type !== 'MemberExpression' && site.type !== 'OptionalMemberExpression')
      addTo(this.escapes, site, this.moment);
  }

  stored(value: Value, site: Node): void {
    if (isLocal(site) && optionsOf(value).some((option) => is(option, 'wrapper')))
      addTo(this.escapes, site, this.moment);
  }

  /** The state of any tree may have changed. */
  timePasses(byTheTest = false): void {
    for (const tree of this.run?.trees ?? this.sharedTrees) {
      if (!tree.disturbed) tree.current = undefined;
      tree.disturbed = true;
      tree.changed ||= byTheTest;
      tree.version += Number(byTheTest);
    }
  }
}
