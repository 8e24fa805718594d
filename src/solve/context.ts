import type { Node } from '@babel/types';
import { functionAround } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Style } from '../emit/style.js';
import type { Rung, Verification } from '../evidence/evidence.js';
import { Facts } from '../evidence/facts.js';
import type { ConvertOptions, SupportFile } from '../model.js';
import type { Environment } from '../project/environment.js';
import type { Moment } from '../trace/trace.js';
import { type Trace } from '../trace/trace.js';
import { moduleText } from '../trace/modules.js';
import { isStandIn } from '../trace/packages.js';
import { runsOf, suitesAround, type Run, type Suite } from '../trace/suites.js';
import type { Value } from '../trace/values.js';
import type { Renderer, Tree } from '../trace/wrapper.js';
import { Needs } from './needs.js';
import { Objection } from './objection.js';
import { planSharedTrees, type SharedTrees } from './shared-trees.js';

/** The converted copy of a helper module. */
export interface Twin extends SupportFile {
  /** The exports that it has, each with the positions at which it takes what a render returned. */
  readonly exports: ReadonlyMap<string, ReadonlyMap<number, Renderer>>;
  readonly usesHelperFile: boolean;
}

/** A helper that the file will import from a twin. */
export interface TwinImport {
  /** The original module. */
  readonly path: string;
  readonly exported: string;
  readonly isTracked: boolean;
  /** The statement that imports the original, unless that is a global. */
  readonly after?: Node;
}

/** All that is fixed while one file is converted. */
export interface Inputs {
  readonly source: Source;
  readonly style: Style;
  readonly trace: Trace;
  readonly environment: Environment;
  readonly options: ConvertOptions;
  readonly verification?: Verification;
  /** The lowest level that any tree is rendered at. */
  readonly floor?: number;
  readonly twinOf: (path: string, isTracked: boolean) => Twin;
}

/** What a transform may ask of the text around it. */
export interface Writer {
  /** A node's text with everything in it converted. */
  text(node: Node): string;
  /** The same, but for the node itself: only what is inside it. */
  inner(node: Node, from?: number, to?: number): string;
  /** Puts a statement before the one that a node is in. False where that would change when it runs. */
  before(node: Node, statement: () => string): boolean;
}

/** An argument of a call, with each value that it took. */
export interface Argument {
  readonly node: Node;
  readonly text: string;
  readonly values: readonly Value[];
}

/** Its text is written only when it is asked for, since writing may raise needs and objections. */
class CallArgument implements Argument {
  constructor(
    private readonly writer: Writer,
    readonly node: Node,
    readonly values: readonly Value[],
  ) {}

  get text(): string {
    return this.writer.text(this.node);
  }
}

const none: readonly never[] = [];

/** The state of one attempt to convert all tests but those that are left. */
export class Context {
  readonly source: Source;
  readonly style: Style;
  readonly trace: Trace;
  readonly environment: Environment;
  readonly options: ConvertOptions;
  readonly facts: Facts;
  readonly needs: Needs;
  /** The file is a helper module, whose callers are not known. */
  readonly isHelperModule: boolean;
  readonly sharedTrees: SharedTrees;
  /** Trees outlive their tests, as they did under Enzyme. */
  readonly keepsTrees: boolean;
  /** The file puts things of its own in the document. */
  readonly sharesDocument: boolean;
  writer!: Writer;
  usesJestDom = false;
  /** Objects carry a render's result as `view`, where they had a `wrapper`. */
  renamesKey = false;
  /** The snapshot assertions whose stored values no longer fit. */
  readonly newSnapshots = new Set<Node>();
  /** By function, the element that the user's last action there left the focus on, or the pointer `over`. */
  readonly focus = new Map<Node | undefined, string | undefined>();
  /** The code for each gap in a selector, by the gap's index. */
  readonly fillings: string[] = [];
  /** By local name. */
  readonly twins = new Map<string, TwinImport>();
  readonly twinOf: Inputs['twinOf'];
  /** Tests that stay on Enzyme attach trees to the document, which nothing takes out again. */
  private readonly meetsAttachedTrees: boolean;
  private shared?: readonly Tree[];
  private readonly testsBySuite = new Map<Suite, Block[]>();

  constructor(
    private readonly inputs: Inputs,
    readonly left: ReadonlyMap<Block, unknown>,
  ) {
    ({
      source: this.source,
      style: this.style,
      trace: this.trace,
      environment: this.environment,
      options: this.options,
    } = inputs);
    this.facts = new Facts(this.trace, inputs.verification?.evidence, (moment) => this.counts(moment));
    this.needs = new Needs(this.trace, this.facts, inputs.floor ?? 0);
    this.twinOf = inputs.twinOf;
    this.isHelperModule = inputs.floor !== undefined;
    this.sharedTrees = planSharedTrees(inputs, left);
    this.keepsTrees = this.sharedTrees.kept.length > 0;
    const others = [...new Set(this.trace.sharedTests.values())].map((path) => moduleText(this.environment, path));
    this.meetsAttachedTrees = [left.size > 0 ? this.source.text : '', ...others].some((text) =>
      text?.includes('attachTo'),
    );
    this.sharesDocument = /\bbody\b.*\b(?:append\w*|innerHTML|insert\w+)\b|renderIntoDocument|ReactDOM\.render/.test(
      // Testing Library takes a container out of the document again, and emptying the document adds nothing.
      this.source.text.replace(/attachTo: .*|innerHTML = (?:''|"")/g, ''),
    );
  }

  /** The tests on whose behalf something happened. */
  testsAt({ run, suite, isRunning }: Moment): readonly Block[] {
    if (run) return [run.test];
    if (!this.testsBySuite.has(suite))
      this.testsBySuite.set(suite, [...new Set(runsOf(suite).map(({ test }) => test))]);
    if (isRunning) return this.testsBySuite.get(suite) ?? [];
    const users = runsOf(suite).filter(({ trees }) => [...trees].some((tree) => !tree.run && tree.suite === suite));
    return users.length > 0 ? users.map(({ test }) => test) : (this.testsBySuite.get(suite) ?? []);
  }

  counts(moment: Moment): boolean {
    return this.left.size === 0 || this.testsAt(moment).some((test) => !this.left.has(test));
  }

  counted<Item extends Moment>(items: readonly Item[] | undefined): readonly Item[] {
    return !items || this.left.size === 0 ? (items ?? none) : items.filter((item) => this.counts(item));
  }

  /** The tests that are being converted and run the code at a node. */
  testsReaching(node: Node): Block[] {
    const owner = functionAround(node);
    const moments = owner ? (this.trace.callers.get(owner) ?? []) : [{ suite: this.trace.file, isRunning: false }];
    return [...new Set(moments.flatMap((moment) => this.testsAt(moment)))].filter((test) => !this.left.has(test));
  }

  /** Code that several tests share stands on the lowest rung of any of them. */
  rungAt(node: Node): Rung {
    const standings = this.inputs.verification?.standings;
    if (!standings?.size) return 0;
    const rungs = this.testsReaching(node).map(({ index }) => standings.get(index));
    return Math.max(0, ...rungs.filter((rung) => typeof rung === 'number')) as Rung;
  }

  /** Whether the code at a node will be run, so that a form that is likely but unproven may be tried. */
  isChecked(node: Node): boolean {
    const isSkipped = (block: Block | undefined): boolean =>
      block !== undefined &&
      (/^x|\.(?:skip|todo)/.test(this.source.slice(block.call.callee)) ||
        isSkipped(blockAround(block.call, this.source.blocks)));
    return this.inputs.verification !== undefined && !this.testsReaching(node).every(isSkipped);
  }

  isWrapper(node: Node): boolean {
    return this.facts.visits(node).length > 0;
  }

  /** The arguments of a call into Enzyme or of a matcher. */
  argumentsOf(call: Node & { arguments: Node[] }): Argument[] {
    const calls = this.counted<Moment & { args?: readonly Value[] }>(
      this.trace.invocations.get(call) ?? this.trace.unknownCalls.get(call),
    );
    return call.arguments.map(
      (node, index) =>
        new CallArgument(
          this.writer,
          node,
          calls.map(({ args }) => args?.[index]),
        ),
    );
  }

  /** Asks that the trees behind an expression are rendered with the helper file. */
  demand(site: Node, level: number): void {
    if (this.options.idiomaticOnly) throw new Objection('not-idiomatic', site);
    for (const tree of this.facts.trees(site)) this.needs.raise(this.needs.ofTree(tree), { level });
  }

  /** Whether some test that comes here has another tree. */
  hasOtherTrees(site: Node): boolean {
    const shared = (this.shared ??= this.trace.trees.filter(({ run }) => !run));
    const hasMore = (run: Run): boolean =>
      run.trees.size > 1 || shared.some((tree) => !run.trees.has(tree) && suitesAround(run.suite).includes(tree.suite));
    const isShared = this.keepsTrees || this.isHelperModule || this.meetsAttachedTrees;
    return isShared || this.facts.visits(site).some(({ run }) => !run || hasMore(run));
  }

  /** Whether it has another tree, or anything else, in the document. */
  hasCompany(site: Node): boolean {
    return this.sharesDocument || this.hasOtherTrees(site);
  }

  rendererAt(site: Node): Renderer | 'mixed' {
    const visits = this.facts.visits(site);
    const first = visits[0]?.wrapper.tree.renderer ?? 'mount';
    return visits.every(({ wrapper }) => wrapper.tree.renderer === first) ? first : 'mixed';
  }
}

/** The one string that an argument always is, unless only the bundler knows it. */
export function constantOf(argument: Argument | undefined): string | undefined {
  const [first, ...others] = argument?.values ?? [];
  return typeof first === 'string' && !isStandIn(first) && others.every((value) => value === first) ? first : undefined;
}
