import { isAbsolute } from 'node:path';
import type { Node } from '@babel/types';
import { addTo, groupBy } from '../collections/groups.js';
import type { Argument, Model } from '../model/steps.js';
import { allNodes, mayHidePortal, type Observation, type SpyTarget, type TreeNode } from '../model/tree.js';
import { dottedName, endOf, memberName, memberOn, startOf } from '../syntax/ast.js';
import { lookUp } from '../trace/libraries/lookups.js';
import { isStandIn } from '../trace/libraries/packages.js';
import type { Moment, Trace, Visit } from '../trace/trace.js';
import type { Renderer, Run, Tree, Value } from '../trace/types.js';
import { is, optionsOf, unknown } from '../trace/values.js';
import type { Evidence } from './evidence.js';
import { Merger } from './merge.js';
import { isRepeated } from './queries.js';
import { hasComponents, inRealTree } from './real-tree.js';

const needsOneNode = new Set(
  'text html hasClass prop props simulate instance getDOMNode type name is childAt invoke'.split(' '),
);

/** Where Enzyme insists on one node and one is sure to match, no unseen node hides another. */
const asOnlyNode = (seen: Observation): Observation =>
  seen.partial && !seen.unsure && seen.nodes.length === 1 && !seen.nodes[0]?.doubt ? { ...seen, partial: false } : seen;

/** What a recording found out about one of a wrapper's nodes. */
const variationsAt = ({ variations = {} }: Observation, position: string): Observation['variations'] =>
  Object.fromEntries(
    Object.entries(variations).flatMap(([inquiry, variation]) =>
      inquiry.startsWith(`${position}@`) ? [[inquiry.slice(position.length + 1), variation]] : [],
    ),
  );

const none: readonly never[] = [];

const isPortal = ({ kind, name }: TreeNode): boolean =>
  kind === 'portal' || (kind === 'component' && name === 'Portal');

/** What the source and a recording show of one file together. */
export class Knowledge {
  /** The trees that are made outside any test. */
  readonly sharedTrees: readonly Tree[];
  private readonly merger = new Merger();
  private visitsByTree?: Map<Tree, [Node, Visit][]>;
  private readonly realTrees = new Map<Tree, boolean>();
  private components?: Map<string, TreeNode[]>;
  /** The sightings that were in a portal, or that do not show where they were. */
  private readonly elsewhere = new Set<TreeNode>();
  private instanceCalls?: Map<Run | undefined, [Node, string][]>;
  private readonly portals = new Map<readonly TreeNode[], boolean>();

  constructor(
    readonly trace: Trace,
    readonly model: Pick<Model, 'steps' | 'implied'>,
    private readonly evidence?: Evidence,
  ) {
    this.sharedTrees = trace.trees.filter(({ run }) => !run);
  }

  /** What a run showed of a visit. */
  recorded(site: Node, visit: Visit): Observation[] {
    const recorded = this.evidence?.observations({ start: startOf(site), end: endOf(site) }, visit.run?.test.index);
    return recorded?.map((seen) => this.merger.merge(seen, visit.seen)) ?? [];
  }

  /** All that a run showed of a tree, or that some of its visits did. */
  recordingOf(tree: Tree, counts?: (visit: Visit) => boolean): Observation[] {
    if (this.evidence && !this.visitsByTree) {
      const byTree = (this.visitsByTree = new Map<Tree, [Node, Visit][]>());
      for (const [site, visits] of this.trace.visits)
        for (const visit of visits) addTo(byTree, visit.wrapper.tree, [site, visit]);
    }
    return (
      this.visitsByTree
        ?.get(tree)
        ?.flatMap(([site, visit]) => (counts?.(visit) === false ? [] : this.recorded(site, visit))) ?? []
    );
  }

  /** Each way that a tree looked, first to last. */
  looksOf(tree: Tree): (readonly TreeNode[])[] {
    const recorded = this.recordingOf(tree);
    return [...new Set((recorded.length > 0 ? recorded : tree.renderings).map(({ roots }) => roots))];
  }

  /** Whether a shallow tree has child components, and the run also showed what they render. */
  wasRenderedForReal(tree: Tree): boolean {
    if (!this.evidence) return false;
    let was = this.realTrees.get(tree);
    if (was === undefined) {
      const deep =
        tree.renderer === 'shallow' ? this.recordingOf(tree).filter(({ roots }) => hasComponents(roots)) : [];
      this.realTrees.set(tree, (was = deep.length > 0 && deep.every(({ real }) => real)));
    }
    return was;
  }

  /** The child components that were stubs when a shallow tree was rendered for real. */
  stubsOf(tree: Tree): string[] {
    return [...new Set(this.recordingOf(tree).flatMap(({ stubs = [] }) => stubs))];
  }

  spyTarget(component: string, namesake?: number): SpyTarget | undefined {
    return this.evidence?.spyTarget?.(component, namesake);
  }

  /** Whether a run showed that a package exports the component of this name. */
  isOfPackage(component: string): boolean {
    const module = this.spyTarget(component)?.module;
    return module !== undefined && !isAbsolute(module);
  }

  /** Whether a run showed a shallow tree, and never a child component in it. */
  isFlat(tree: Tree): boolean {
    const recording = tree.renderer === 'shallow' ? this.recordingOf(tree) : none;
    return recording.length > 0 && !recording.some(({ roots }) => hasComponents(roots));
  }

  /** Wherever a run of the file's tests rendered a component for real, or one of this name. */
  sightingsOf(name?: string): readonly TreeNode[] {
    if (!this.components) {
      const mounted = (tree: Tree): (readonly TreeNode[] | undefined)[] =>
        this.recordingOf(tree).map(({ roots, real }) => (tree.renderer === 'mount' ? roots : real));
      const nodes = [...new Set(this.trace.trees.flatMap(mounted)), this.evidence?.glimpses].flatMap((roots) =>
        allNodes(roots ?? []),
      );
      for (const portal of nodes.filter(({ kind }) => kind === 'portal'))
        for (const node of allNodes(portal.children)) this.elsewhere.add(node);
      for (const node of allNodes(this.evidence?.glimpses ?? [])) this.elsewhere.add(node);
      this.components = groupBy(
        nodes.filter(({ kind }) => kind === 'component'),
        (node) => node.name,
      );
    }
    return name === undefined ? [...this.components.values()].flat() : (this.components.get(name) ?? none);
  }

  /** Whether all that a sighting showed was in the container of its tree. */
  wasInContainer(sighting: TreeNode): boolean {
    return allNodes([sighting]).every((node) => !this.elsewhere.has(node));
  }

  /** The calls that a run makes of the methods of an instance, each with the method's name. */
  instanceCallsIn(run: Run): readonly (readonly [call: Node, name: string])[] {
    if (!this.instanceCalls) {
      const byRun = (this.instanceCalls = new Map<Run | undefined, [Node, string][]>());
      for (const [call, uses] of this.trace.unknownCalls) {
        for (const use of uses) {
          const [object, name, more] = use.path.split('.');
          if (object === 'instance' && name && !more) addTo(byRun, use.run, [call, name]);
        }
      }
    }
    return this.instanceCalls.get(run) ?? none;
  }

  hasPortal(roots: readonly TreeNode[]): boolean {
    let has = this.portals.get(roots);
    if (has === undefined) this.portals.set(roots, (has = allNodes(roots).some(isPortal)));
    return has;
  }
}

/** Answers what an expression's wrapper held in some of a file's tests. */
export class Facts {
  readonly trace: Trace;
  private readonly visitsBySite = new Map<Node, readonly Visit[]>();
  private readonly seenBySite = new Map<Node, readonly Observation[]>();

  constructor(
    readonly knowledge: Knowledge,
    /** Whether something happened on behalf of those tests. */
    private readonly counts: (moment: Moment) => boolean = () => true,
    /** Whether a shallow tree may be taken as it really renders. */
    private readonly mayBeReal: (tree: Tree) => boolean = () => false,
  ) {
    this.trace = knowledge.trace;
  }

  counted<Item extends Moment>(items: readonly Item[] | undefined): readonly Item[] {
    return !items || items.every(this.counts) ? (items ?? none) : items.filter(this.counts);
  }

  /** Of an implied lookup: the expression that it starts from. */
  private startOf(site: Node): Node | undefined {
    const { implied, steps } = this.knowledge.model;
    const lookup = implied.get(site);
    return lookup && steps[lookup.from]?.node;
  }

  visits(site: Node): readonly Visit[] {
    let visits = this.visitsBySite.get(site);
    if (!visits) {
      const start = this.startOf(site);
      this.visitsBySite.set(site, (visits = start ? this.visits(start) : this.counted(this.trace.visits.get(site))));
    }
    return visits;
  }

  /** The value that an argument had in each call. */
  values({ node, call, index, key, value, spelled }: Argument): readonly Value[] {
    if (!call) return [value ?? spelled];
    const calls: readonly (Moment & { args?: readonly Value[] })[] | undefined =
      this.trace.invocations.get(call) ?? this.trace.foreignCallsAt(call) ?? this.trace.unknownCalls.get(call);
    if (!calls && node.type === 'StringLiteral') return [node.value];
    const all = this.counted(calls).map(({ args }) => args?.[index]);
    return key === undefined ? all : all.map((object) => (is(object, 'object') ? object.fields.get(key) : unknown));
  }

  /** Every value that an argument may have had. */
  options(argument: Argument | undefined): readonly Value[] {
    return argument ? this.values(argument).flatMap(optionsOf) : none;
  }

  /** The one string that an argument always is, unless only the bundler knows it. */
  constant(argument: Argument | undefined): string | undefined {
    const [first, ...others] = argument ? this.values(argument) : none;
    return typeof first === 'string' && !isStandIn(first) && others.every((value) => value === first)
      ? first
      : undefined;
  }

  /** Whether a shallow tree is taken as it really renders. It then counts as mounted. */
  isReal(tree: Tree): boolean {
    return this.knowledge.wasRenderedForReal(tree) && this.mayBeReal(tree);
  }

  /** The name under which a run shows the component that an argument is. */
  componentName(argument: Argument): string | undefined {
    const [value] = this.values(argument);
    const shown =
      is(value, 'closure') || is(value, 'class')
        ? (value.fields.get('displayName') ?? value.name)
        : this.constant(argument);
    return typeof shown === 'string' ? shown : dottedName(argument.node)?.split('.').at(-1);
  }

  private gather(site: Node): Observation[] {
    const lookup = this.knowledge.model.implied.get(site);
    const start = this.startOf(site);
    if (lookup && start) {
      const [selector] = lookup.args;
      const [value, ...others] = selector ? this.values(selector) : none;
      const isConstant = !selector || (value !== undefined && others.every((other) => other === value));
      const isStatic = this.renderer(start) === 'render';
      const byName =
        selector && typeof value !== 'string' && !is(value, 'object') ? this.componentName(selector) : undefined;
      const isRecorded = this.visits(start).some((visit) => this.knowledge.recorded(start, visit).length > 0);
      const wanted = !isConstant ? unknown : isRecorded ? (byName ?? value) : value;
      const found = this.seen(start).map((seen) => {
        const own = lookUp(isStatic, seen, lookup.method, wanted) ?? seen;
        return lookup.method === 'at' ? { ...own, variations: variationsAt(seen, String(value)) } : own;
      });
      // A recording knows components by name alone, which may not be the one that the test uses.
      return isRecorded && byName
        ? found.map((seen) =>
            seen.nodes.length > 0 || this.knowledge.sightingsOf(byName).length > 0 ? seen : { ...seen, partial: true },
          )
        : found;
    }
    const all = new Set<Observation>();
    for (const visit of this.visits(site)) {
      const recorded = this.knowledge.recorded(site, visit);
      for (const seen of recorded.length > 0 ? recorded : [visit.seen])
        all.add(this.isReal(visit.wrapper.tree) ? inRealTree(seen) : seen);
    }
    const method = memberOn(site);
    return method && needsOneNode.has(memberName(method) ?? '') ? [...all].map(asOnlyNode) : [...all];
  }

  /** Everything that the wrapper at a site held. */
  seen(site: Node): readonly Observation[] {
    let seen = this.seenBySite.get(site);
    if (!seen) this.seenBySite.set(site, (seen = this.gather(site)));
    return seen;
  }

  trees(site: Node): Tree[] {
    const trees = this.visits(site).map(({ wrapper }) => wrapper.tree);
    return trees.length > 1 ? [...new Set(trees)] : trees;
  }

  renderer(site: Node): Renderer | 'mixed' {
    const visits = this.visits(site);
    const rendererOf = ({ wrapper: { tree } }: Visit): Renderer => (this.isReal(tree) ? 'mount' : tree.renderer);
    const first = visits[0] ? rendererOf(visits[0]) : 'mount';
    if (visits.every((visit) => rendererOf(visit) === first)) return first;
    // One function may render trees with child components and trees without, and for real those are the same.
    const isAsIfReal = (tree: Tree): boolean =>
      this.isReal(tree) || (this.knowledge.isFlat(tree) && this.mayBeReal(tree));
    return this.trees(site).every(isAsIfReal) ? 'mount' : 'mixed';
  }

  /** Whether all that the wrapper may hold passes a test. */
  all(site: Node, test: (node: TreeNode, seen: Observation) => boolean): boolean {
    return this.seen(site).every((seen) => !seen.partial && seen.nodes.every((node) => test(node, seen)));
  }

  /** Whether anything that it is known to hold, or may hold, passes a test. */
  some(site: Node, test: (node: TreeNode, seen: Observation) => boolean): boolean {
    return this.seen(site).some((seen) => seen.nodes.some((node) => test(node, seen)));
  }

  atMostOne(site: Node): boolean {
    return this.all(site, (node, { nodes, roots }) => nodes.length === 1 && !isRepeated(node, roots));
  }

  /** Whether the source shows that the wrapper may hold nothing. */
  mayBeEmpty(site: Node): boolean {
    return this.seen(site).some(({ nodes, partial, unsure }) =>
      nodes.length === 0 ? !partial : unsure === true || nodes.every(({ doubt }) => doubt),
    );
  }

  /** Whether a lookup that found nothing in the source may end in a portal. */
  mayBeInPortal(site: Node): boolean {
    const isHidden = ({ partial, unsure, nodes, roots }: Observation): boolean =>
      partial === true &&
      (unsure === true || nodes.every(({ kind }) => kind !== 'host')) &&
      allNodes(roots).some(mayHidePortal);
    const isMounted = this.trees(site).some(({ renderer }) => renderer === 'mount');
    return this.hasPortal(site) || (isMounted && this.seen(site).some(isHidden));
  }

  hasPortal(site: Node): boolean {
    return this.seen(site).some(({ roots }) => this.knowledge.hasPortal(roots));
  }
}
