import type { Node } from '@babel/types';
import { endOf, memberName, memberOn, startOf } from '../syntax/ast.js';
import type { Moment, Visit } from '../trace/trace.js';
import { type Trace } from '../trace/trace.js';
import type { Tree } from '../trace/wrapper.js';
import type { Evidence } from './evidence.js';
import { isRepeated } from './queries.js';
import { floats, indexOf, type Observation, type TreeNode } from '../model/tree.js';

const needsOneNode = /^(?:text|html|hasClass|props?|simulate|instance|getDOMNode|type|name|is|childAt|invoke)$/;

/** Where Enzyme insists on one node and one is sure to match, no hole hides another. */
const asOnlyNode = (seen: Observation): Observation =>
  seen.partial && !seen.unsure && seen.nodes.length === 1 && !seen.nodes[0]?.doubt ? { ...seen, partial: false } : seen;

const none: readonly never[] = [];

/** Answers what an expression's wrapper holds, from a recorded run where there is one and else from the source. */
export class Facts {
  private readonly visitsBySite = new Map<Node, readonly Visit[]>();
  private readonly seenBySite = new Map<Node, readonly Observation[]>();
  private sitesByTree?: Map<Tree, [Node, Visit][]>;

  constructor(
    private readonly trace: Trace,
    private readonly evidence: Evidence | undefined,
    /** Only the tests that are being converted count. */
    counts: (moment: Moment) => boolean,
  ) {
    trace.visits.forEach((all, site) => this.visitsBySite.set(site, all.every(counts) ? all : all.filter(counts)));
  }

  visits(site: Node): readonly Visit[] {
    return this.visitsBySite.get(site) ?? none;
  }

  /** A site for a lookup that the source does not spell out, such as the one inside `exists('li')`. */
  derive(from: Node, lookUp: (seen: Observation) => Observation): Node {
    const site = { ...from };
    this.visitsBySite.set(site, this.visits(from));
    this.seenBySite.set(site, this.seen(from).map(lookUp));
    return site;
  }

  private recorded(site: Node, visit: Visit): readonly Observation[] {
    return this.evidence?.observations({ start: startOf(site), end: endOf(site) }, visit.run?.test.index) ?? [];
  }

  private gather(site: Node): Observation[] {
    const all = new Set<Observation>();
    for (const visit of this.visits(site)) {
      const recorded = this.recorded(site, visit);
      for (const seen of recorded.length > 0 ? recorded : [visit.seen]) all.add(seen);
    }
    const method = memberOn(site);
    return method && needsOneNode.test(memberName(method) ?? '') ? [...all].map(asOnlyNode) : [...all];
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

  /** Each way that a tree looked, first to last. */
  looksOf(tree: Tree): (readonly TreeNode[])[] {
    if (this.evidence && !this.sitesByTree) {
      const sites = (this.sitesByTree = new Map<Tree, [Node, Visit][]>(this.trace.trees.map((each) => [each, []])));
      for (const [site, visits] of this.trace.visits)
        for (const visit of visits) sites.get(visit.wrapper.tree)?.push([site, visit]);
    }
    const recorded = this.sitesByTree?.get(tree)?.flatMap(([site, visit]) => this.recorded(site, visit)) ?? [];
    return (recorded.length > 0 ? recorded : tree.renderings).map(({ roots }) => roots);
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

  /** Whether a lookup that found nothing in the source may end in a portal, to judge by the components' names. */
  mayBeInPortal(site: Node): boolean {
    const isHidden = ({ partial, nodes, roots }: Observation): boolean =>
      partial === true && nodes.length === 0 && indexOf(roots).nodes.some(floats);
    const isMounted = this.trees(site).some(({ renderer }) => renderer === 'mount');
    return this.hasPortal(site) || (isMounted && this.seen(site).some(isHidden));
  }

  hasPortal(site: Node): boolean {
    return this.seen(site).some(({ roots }) => indexOf(roots).hasPortal);
  }
}
