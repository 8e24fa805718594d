// What the interpreter works on. These types refer to each other, so they stand in one file.
import type { Class, Identifier, Node } from '@babel/types';
import type { Maybe, Observation, TreeNode } from '../model/tree.js';
import type { Environment } from '../project/environment.js';
import type { FunctionNode } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';

export type Primitive = undefined | null | boolean | number | string;

/** A value that the source does not show. */
export interface Unknown {
  readonly kind: 'unknown';
  /** Where it comes from: `jest.fn`, `lodash:get`, or `instance` and `prop` for what a wrapper gave. */
  readonly path?: string;
  /** Of a string: every word that it may hold, and those that it holds for sure. */
  readonly words?: readonly string[];
  readonly sure?: readonly string[];
  readonly truthy?: boolean;
  /** Of a spy: the function that it was put on. */
  readonly spied?: Value;
  /** Of an assertion: the wrapper that `expect` was given. */
  readonly subject?: Value;
}

/** One of a few values. */
export interface Choice {
  readonly kind: 'choice';
  readonly options: readonly Value[];
}

/** What anything with properties has. */
export interface Holder {
  readonly fields: Map<string, Value>;
  /** It may have more properties than those listed. */
  open?: boolean;
  /** The machine's count when it was made, which tells whether a write to it is certain. */
  readonly born: number;
}

export interface Obj extends Holder {
  readonly kind: 'object';
  readonly instanceOf?: Klass;
}

export interface Arr {
  readonly kind: 'array';
  items: Value[];
  /** Each item may be there any number of times. */
  loose?: boolean;
  readonly born: number;
}

export type Items = Pick<Arr, 'items' | 'loose'>;

export interface Closure extends Holder {
  readonly kind: 'closure';
  readonly node: FunctionNode;
  readonly scope: Scope;
  name?: string;
  /** Of a method: its class. */
  readonly home?: Klass;
}

export interface Klass extends Holder {
  readonly kind: 'class';
  readonly node: Class;
  readonly scope: Scope;
  readonly parent: Value;
  readonly methods: Map<string, Closure>;
  name?: string;
}

export interface Native {
  readonly kind: 'native';
  readonly name: string;
  readonly call: (machine: Machine, args: readonly Value[], site: Node) => Value;
  /** Of what `bind` gave: the function and its `this`. */
  readonly binds?: readonly [callee: Value, self: Value];
}

/** One of React's own element types. */
export interface Special extends Holder {
  readonly kind: 'special';
  readonly is: 'fragment' | 'portal' | 'memo' | 'forwardRef' | 'provider' | 'consumer' | 'suspense' | 'lazy';
  /** The wrapped component, or the context. */
  readonly inner?: Value;
}

export interface Element {
  readonly kind: 'element';
  readonly type: Value;
  readonly props: Obj;
  readonly hasRef?: boolean;
  readonly hasKey?: boolean;
}

/** A module, whose exports are evaluated when they are first read. */
export interface Namespace {
  readonly kind: 'namespace';
  /** The exports that a copy of it is known to have. */
  readonly known?: ReadonlyMap<string, Value>;
  readonly get: (machine: Machine, name: string) => Value;
}

export type Value =
  Primitive | Unknown | Choice | Obj | Arr | Closure | Klass | Native | Special | Element | Namespace | Wrapper;

export interface Cell {
  value: Value;
  /** Of an import: gives the value, each time that it is read. */
  readonly load?: (machine: Machine) => Value;
}

/** What a function's body knows about the call that it runs in. */
export interface Receiver {
  readonly self: Value;
  readonly home?: Klass;
  readonly args: readonly Value[];
}

export interface Scope {
  /** The module that the code is in. */
  readonly path: string;
  readonly born: number;
  readonly cells: Map<string, Cell>;
  readonly parent?: Scope;
  readonly receiver?: Receiver;
}

/** What the source shows of a tree at one moment. */
export interface Rendering {
  readonly roots: readonly TreeNode[];
  /** An element has a `ref`, which `shallow` would leave unset. */
  readonly hasRefs: boolean;
  /** An effect of a function component sets state or calls out. */
  readonly effectsMatter: boolean;
  /** A component adds an event listener of its own, which real events reach and simulated ones do not. */
  readonly listens: boolean;
  /** A component does something when it is unmounted. */
  readonly tearsDown: boolean;
  /** An effect or `componentDidMount` leaves work to a promise or a short timer. */
  readonly goesOnSoon?: boolean;
  /** An effect or a lifecycle method runs after an update, and so sees each value on the way to the last. */
  readonly watchesUpdates?: boolean;
  /** Rendering counts a number up that lies outside the tree, as for ids, so a second one gives others. */
  readonly counts?: boolean;
  /** It has a lazy component, which the helper file cannot look into. */
  readonly hasLazy?: boolean;
  /** A component calls a hook that the source does not show, which may have effects. */
  readonly hasUnknownHooks?: boolean;
  /** A function component takes a second parameter, for which `shallow` and React DOM give different values. */
  readonly takesSecondParameter?: boolean;
}

/** The state of one abstract rendering. */
export interface RenderPass {
  readonly facts: { -readonly [Fact in keyof Omit<Rendering, 'roots'>]: Rendering[Fact] };
  inEffect: boolean;
  readonly effects: (() => void)[];
  readonly lifecycles: (() => void)[];
  readonly contexts: Map<Value, Value>;
  /** The `useState` calls and the classes whose state was set. */
  readonly touched: Set<Node>;
  knowsState(owner: Node): boolean;
}

/** Where a module exports a function or a class: `kit.draw` is the member `draw` of the export `kit`. */
export interface Home {
  readonly path: string;
  readonly exported: string;
  readonly members: readonly string[];
  /** The object that it is a member of holds more than functions and constants. */
  readonly hasState?: boolean;
  /** Of a method that the module adds to Enzyme's wrappers instead: the kind of those. */
  readonly methodOf?: Renderer;
}

export type Renderer = 'mount' | 'shallow' | 'render';

/** One rendered tree. */
export interface Tree {
  readonly renderer: Renderer;
  /** The call that rendered it. */
  readonly site: Node;
  /** Absent for a tree that is made outside any test, in `describe` or `beforeAll`. */
  readonly run?: Run;
  readonly suite: Suite;
  /** Of a tree that the body of a `describe` makes: the statement there that leads to it. */
  statement?: Node;
  /** The element is not rendered further, as with what a render prop returned. */
  readonly isOutput?: boolean;
  /** Of a mounted tree's markup: that tree. */
  readonly original?: Tree;
  readonly options: Value;
  readonly firstElement: Value;
  /** With the props that the test has set since. */
  element: Value;
  /** Something has happened since it was rendered, so its state is no longer known. */
  isStateUnknown: boolean;
  /** The test has waited since it was rendered. */
  hasWaited?: boolean;
  /** The test itself has changed it. */
  changed: boolean;
  /** The calls of `setProps` on it, in the order in which they were followed. */
  readonly propChanges: { readonly call: Node; readonly isSure: boolean }[];
  /** Counts the test's changes. */
  version: number;
  /** How it looks now; absent until someone looks. */
  current?: Rendering;
  /** Each way that it has looked. */
  readonly renderings: Rendering[];
}

/** One of Enzyme's wrappers, or Cheerio's. */
export interface Wrapper {
  readonly kind: 'wrapper';
  readonly tree: Tree;
  /** The call that made it. */
  readonly site: Node;
  /** What it holds. Absent for a root, which follows its tree. */
  readonly held?: Observation;
  /** The version of the tree that it was found in. */
  readonly version?: number;
  /** It is what `map`, `forEach` and their siblings give to their callback. */
  readonly isItem?: boolean;
  /** Of a root: what the test has put on it under names of its own, as in `wrapper.findRow = …`. */
  own?: Map<string, Value>;
}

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
  /** The function that declared it is not known to wait for a promise that it returns. */
  readonly mayNotWait?: boolean;
  /** It took too long to follow. */
  unfinished?: boolean;
  /** A function that another module made, such as a hook, calls Enzyme where the file has no call to rewrite. */
  callsForeignEnzyme?: boolean;
}

/** What the interpreter tells about the test file. `TraceWriter` has the meaning of each event. */
export interface Tracer {
  readonly path: string;
  readonly blocks: ReadonlyMap<Node, Block>;
  readonly suite: Suite;
  readonly run?: Run;
  reached(node: Node): void;
  decided(node: Node, answer: Maybe): Maybe;
  declared(machine: Machine, block: Block, scope: Scope): boolean;
  rendered(tree: Tree): void;
  saw(machine: Machine, node: Node, value: Value): Value;
  bound(id: Identifier, value: Value, scope: Scope): void;
  invoked(name: string, args: readonly Value[], site: Node, result: Value): void;
  made(machine: Machine, closure: Closure): void;
  called(closure: Closure): boolean;
  call(machine: Machine, callee: Closure, args: readonly Value[], site: Node, self: Value): Value;
  construct(machine: Machine, klass: Klass, args: readonly Value[], site: Node, work: () => Value): Value;
  addedMethod(machine: Machine, name: string): Closure | undefined;
  calledUnknown(machine: Machine, path: string, args: readonly Value[], site: Node): boolean;
  read(name: string, site: Node): void;
  usedOwn(member: Node): void;
  stored(value: Value, site: Node): void;
  timePasses(byTheTest?: boolean): void;
}

/** The state of an abstract run, and the ways back into it. `Interpreter` has the meaning of each member. */
export interface Machine {
  readonly environment: Environment;
  readonly tracer?: Tracer;
  readonly mocked: ReadonlySet<string>;
  readonly stubbed: Set<Value>;
  readonly stack: Node[];
  readonly usesEnzymeExtensions: boolean;
  readonly inDoubt: boolean;
  readonly isHurried: boolean;
  depth: number;
  pass?: RenderPass;
  evaluate(node: Node, scope: Scope): Value;
  call(callee: Value, args: readonly Value[], site: Node, self?: Value): Value;
  import(specifier: string, importer: string, name: string): Value;
  global(name: string): Value;
  loading<Result>(work: (loader: Machine) => Result): Result;
  within(steps: number, work: () => void): boolean;
  doubt<Result>(work: () => Result, repeats?: boolean): Result;
  now(): number;
  step(): void;
  isWritable(born: number): boolean;
  isCertain(born: number): boolean;
  written(born: number, old: Value, value: Value): Value;
  object(entries?: Iterable<readonly [string, Value]>, open?: boolean, instanceOf?: Klass): Obj;
  array(items: Value[], loose?: boolean): Arr;
  scope(parent: Scope, receiver?: Receiver): Scope;
}
