import type { Node } from '@babel/types';
import type { Observation } from '../model/tree.js';
import { isFunction, isStatement, parentOf } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Closure, Home, Klass, Run, Suite, Tree, Value, Wrapper } from './types.js';

/** When something happened. Without a run, it was on behalf of the whole suite. */
export interface Moment {
  readonly suite: Suite;
  readonly run?: Run;
  /** It was in a hook or a test, not in the body of a `describe`. */
  readonly isRunning: boolean;
  /** The `beforeAll` or `afterAll` that it was in. */
  readonly hook?: Block;
}

/** An expression gave a wrapper. */
export interface Visit extends Moment {
  readonly wrapper: Wrapper;
  readonly seen: Observation;
  readonly fakeTimers: boolean;
  /** It was found before the test changed its tree, and still shows that tree as it was. */
  readonly isStale: boolean;
  /** How many trees the file had rendered by then. */
  readonly treeCount: number;
  /** Work that its tree put off as it mounted may not be done, since the test has not waited yet. */
  readonly isSettling: boolean;
}

/** A call into Enzyme. */
export interface Invocation extends Moment {
  readonly name: string;
  readonly args: readonly Value[];
}

/** A call of another module's function or class that went on to use Enzyme. */
export interface ForeignCall extends Moment {
  readonly callee: Closure | Klass;
  readonly home?: Home;
  /** Of a callee without a home: the earlier call that made it, as `new Page(wrapper)` makes `page.open`. */
  readonly maker?: readonly [site: Node, call: ForeignCall];
  /** A function that it made was called later, and used Enzyme. */
  isMaker?: boolean;
  readonly trees: Tree[];
  /** The wrappers that it gave to the test's callbacks. */
  readonly given: Wrapper[];
  /** It gave a wrapper to code that is neither its own nor the test's. */
  escapes?: boolean;
  readonly args: readonly Value[];
  readonly steps: { readonly name: string; readonly args: readonly Value[]; readonly result: Value }[];
  /** The kinds of the suites, tests and hooks that it declared. */
  readonly declared: Block['kind'][];
  result?: Value;
}

/** A use of a value, by where the value comes from: `enzyme:mount`, `instance.open`, `jest.runAllTimers`. */
export interface Use extends Moment {
  readonly path: string;
  readonly args?: readonly Value[];
  readonly fakeTimers?: boolean;
}

/** What following one test file shows. */
export class Trace {
  readonly path: string;
  readonly file: Suite = { hooks: [], children: [] };
  readonly visits = new Map<Node, Visit[]>();
  readonly invocations = new Map<Node, Invocation[]>();
  readonly foreignCalls = new Map<Node, ForeignCall[]>();
  /** Expressions that give one of Enzyme's functions. */
  readonly mentions = new Map<Node, Use[]>();
  /** Calls of what the source does not show. */
  readonly unknownCalls = new Map<Node, Use[]>();
  /** Places that put a wrapper where it cannot be followed. */
  readonly escapes = new Map<Node, Moment[]>();
  /** The moments at which each of the file's functions ran. */
  readonly callers = new Map<Node, Moment[]>();
  /** Members of a wrapper that are the test's own. */
  readonly ownMembers = new Set<Node>();
  /** The wrappers that each name was given. */
  readonly holders = new Map<Node, Wrapper[]>();
  /** Calls of other modules' functions that declare tests, and add no hook to the calling suite; with those modules. */
  readonly sharedTests = new Map<Node, string>();
  /** Calls of other modules' functions that only check the styles of a wrapper, and take its element as well. */
  readonly elementCalls = new Set<Node>();
  /** Those of the calls that declare tests which are given no wrapper. */
  readonly sharedCalls = new Map<Node, ForeignCall[]>();
  /** The matchers that the file itself defines, by names such as `expect.toShow`. */
  readonly ownMatchers = new Map<string, Closure>();
  readonly trees: Tree[] = [];
  /** The moments at which a tree that tests share may have been changed. */
  readonly changes = new Map<Tree, Moment[]>();
  /** Uses of Enzyme that could not be followed, each with the moments that reach it. */
  readonly lost = new Map<Node, Moment[]>();
  /** The moments at which each statement, and each branch of an expression, ran. */
  readonly reached = new Map<Node, Moment[]>();

  constructor(readonly source: Source) {
    this.path = source.path;
  }

  foreignCallsAt(site: Node): readonly ForeignCall[] | undefined {
    return this.foreignCalls.get(site) ?? this.sharedCalls.get(site);
  }

  /** The moments at which the statement or the branch around a node ran. */
  momentsAt(node: Node): readonly Moment[] {
    const parent = parentOf(node);
    if (!parent) return [];
    if (isFunction(parent)) return this.callers.get(parent) ?? [];
    const isBranch =
      (parent.type === 'ConditionalExpression' && parent.test !== node) ||
      (parent.type === 'LogicalExpression' && parent.right === node);
    return this.reached.get(node) ?? (isBranch || isStatement(node) ? [] : this.momentsAt(parent));
  }
}
