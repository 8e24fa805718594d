import type { TreeNode } from '../../../model/tree.js';
import type { RealRendering } from '../../runner/events.js';
import log = require('../log.cjs');
import contained = require('./contained.cjs');
import mounting = require('./mounting.cjs');
import observer = require('./observe.cjs');
import spyTargetOf = require('./spy-targets.cjs');

type Tree = typeof observer.unknown.tree;
type Origin = Tree['origins'][number];

type Surroundings = ReturnType<typeof mounting.surroundingsOf>;
type Home = Parameters<typeof mounting.fallbacksFor>[0];

type Result = Omit<RealRendering, 'real'> & { readonly milliseconds: number };

/** A real render of a larger shallow tree can take minutes, and would do so in the converted test too. */
const mostNodes = 2000;

const mostStubs = 8;

const bare: Surroundings = { around: [] };

const { originals, withoutMemo } = observer;

const below = (nodes: readonly TreeNode[]): TreeNode[] => nodes.flatMap((node) => [node, ...below(node.children)]);

/** How many props two nodes share; negative where they cannot be one element. A parent may have changed some props. */
function likeness(shallow: Origin, mounted: Origin): number {
  if (!shallow?.type || withoutMemo(shallow.type) !== withoutMemo(mounted?.type)) return -1;
  const props = Object.entries(shallow.props ?? {});
  const same = props.filter(([name, value]) => Object.is(mounted?.props?.[name], value));
  // Children that are the same objects settle it.
  const weight = same.some(([name, value]) => name === 'children' && typeof value === 'object') ? props.length : 0;
  // Those around a stub were made anew.
  const hasOthers = props.some(([name, value]) => name !== 'children' || typeof value !== 'object');
  return same.length > 0 || !hasOthers ? same.length + weight : -1;
}

/** Gives each mounted node that was made from a node of the shallow tree the position of that one as its `id`. */
function link(shallow: Tree, real: Tree): void {
  const origins = new Map(real.nodes.map((node, at) => [node, real.origins[at]]));
  let next = 0;
  const visit = (nodes: readonly TreeNode[], scope: readonly TreeNode[], isDirect: boolean): void => {
    const candidates = isDirect ? scope : below(scope);
    for (const node of nodes) {
      const id = next++;
      const origin = shallow.origins[id];
      let [found, best]: [TreeNode | undefined, number] = [undefined, -1];
      for (const candidate of candidates) {
        const isSameText = node.kind === 'text' && candidate.kind === 'text' && node.name === candidate.name;
        const score = candidate.id !== undefined ? -1 : isSameText ? 0 : likeness(origin, origins.get(candidate));
        if (score > best) [found, best] = [candidate, score];
      }
      if (found) Object.assign(found, { id });
      // A context's provider has no node under `mount`, and its children stand in its place.
      const isProvider = node.name === 'ContextProvider';
      visit(node.children, found?.children ?? (isProvider ? scope : []), found ? node.kind === 'host' : isDirect);
    }
  };
  visit(shallow.roots, real.roots, true);
}

/** Elements in which some components, given with their names, render nothing but their children. */
function withStubs(elements: unknown[], names: ReadonlyMap<unknown, string>): unknown[] {
  const stubs = new Map<unknown, unknown>();
  for (const [type, displayName] of names) {
    const stub = ({ children }: { children?: unknown }): unknown =>
      typeof children === 'function' ? null : (children ?? null);
    stubs.set(type, Object.assign(stub, { displayName }));
    originals.set(stub, type);
  }
  const replaced = (element: unknown): unknown => {
    if (Array.isArray(element)) return element.map(replaced);
    const { type, props } = Object(element) as { type?: unknown; props?: { children?: unknown } };
    if (!props) return element;
    const inside = 'children' in props ? { ...props, children: replaced(props.children) } : props;
    return { ...(element as object), _store: { validated: true }, type: stubs.get(type) ?? type, props: inside };
  };
  return names.size > 0 ? elements.map(replaced) : elements;
}

/** A way to mount a tree: what is around it, and the components that are stubs, with their names. */
interface Setting {
  readonly surroundings: Surroundings;
  readonly stubs: ReadonlyMap<unknown, string>;
}

type Mounted = Setting & Pick<Result, 'mounted' | 'whyNotReal'>;

/** Looks for the setting in which a shallow tree renders for real. */
class Search {
  milliseconds = 0;

  constructor(
    private readonly tree: Tree,
    private readonly home: Home,
  ) {}

  /** Mounts what the shallow root returned, with the options of that root. */
  private async mount({ surroundings, stubs }: Setting): Promise<Mounted> {
    const { tree } = this;
    const real = observer.newTree(tree.functions);
    const { trouble, milliseconds } = await contained(() => {
      const { wrapper, output } = tree.shallow as NonNullable<Tree['shallow']>;
      const { rendered, unmount } = mounting.mount({
        wrapper,
        elementsOf: (adapter) =>
          withStubs(
            output.map((node) => (typeof node === 'object' ? adapter.nodeToElement(node) : node)),
            stubs,
          ),
        ...surroundings,
      });
      observer.addRendered(real, real.roots, rendered(), wrapper);
      link(tree, real);
      return unmount;
    });
    this.milliseconds += milliseconds;
    return { surroundings, stubs, ...(trouble ? { whyNotReal: trouble } : { mounted: real.roots }) };
  }

  /** Those of some nodes, given by their positions, that a spy can replace. */
  private async replaceable(positions: Iterable<number>): Promise<Map<unknown, string>> {
    const stubs = new Map<unknown, string>();
    for (const at of log.settings.sharesProcess ? [] : positions) {
      const [{ kind, name = '' } = {}, { type } = {}] = [this.tree.nodes[at], this.tree.origins[at]];
      const target = kind === 'component' ? await spyTargetOf(type, name, this.home) : undefined;
      if (target?.module && (target.isReplaceable || target.members.length > 0)) stubs.set(type, name);
    }
    return stubs;
  }

  /** With stubs for as few of its children as have to be. */
  private async withFewestStubs(): Promise<Mounted | undefined> {
    const all = await this.replaceable(this.tree.nodes.keys());
    if (all.size === 0 || all.size > mostStubs) return undefined;
    let best = await this.mount({ surroundings: bare, stubs: all });
    for (const type of best.mounted ? all.keys() : []) {
      const stubs = new Map([...best.stubs].filter(([other]) => other !== type));
      const fewer = stubs.size > 0 ? await this.mount({ surroundings: bare, stubs }) : undefined;
      if (fewer?.mounted) best = fewer;
    }
    return best.mounted && best;
  }

  /** As it is, else inside the project's providers, and else with stubs. */
  async mountSomehow(): Promise<Mounted> {
    const { shallow } = this.tree;
    let result = await this.mount({ surroundings: bare, stubs: new Map() });
    if (!shallow || result.mounted) return result;
    const throws = result.whyNotReal?.startsWith('throws');
    for await (const surroundings of throws ? mounting.fallbacksFor(this.home, shallow.wrapper) : []) {
      result = await this.mount({ surroundings, stubs: new Map() });
      if (result.mounted) return result;
    }
    return (await this.withFewestStubs()) ?? result;
  }

  /** With stubs also for the children that keep from the page what a test looks at, as a closed menu does its items. */
  async reveal(held: ReadonlySet<number>, first: Mounted): Promise<Mounted> {
    const { nodes } = this.tree;
    const shownIn = ({ mounted = [] }: Mounted): Set<number | undefined> => new Set(below(mounted).map(({ id }) => id));
    const shown = shownIn(first);
    const hidden = [...held].filter((at) => !shown.has(at)).slice(0, mostStubs);
    const hiders = hidden.map((at) =>
      nodes.findLastIndex((node, above) => shown.has(above) && below(node.children).includes(nodes[at] as TreeNode)),
    );
    const stubs = new Map([...first.stubs, ...(await this.replaceable(new Set(hiders)))]);
    if (stubs.size === first.stubs.size || stubs.size > mostStubs) return first;
    const again = await this.mount({ ...first, stubs });
    return again.mounted && shownIn(again).size > shown.size ? this.reveal(held, again) : first;
  }
}

/** Mounts a shallow tree of a test file. `held` has the positions of the nodes that wrappers held. */
async function renderForReal(tree: Tree, home: Home, held: ReadonlySet<number>): Promise<Result> {
  if (tree.nodes.length > mostNodes)
    return { whyNotReal: `of more than ${mostNodes} nodes would be slow.`, milliseconds: 0 };
  const search = new Search(tree, home);
  const first = await search.mountSomehow();
  if (!first.mounted) return { whyNotReal: first.whyNotReal, milliseconds: search.milliseconds };
  const { mounted, surroundings, stubs } = await search.reveal(held, first);
  const names = stubs.size > 0 ? [...stubs.values()] : undefined;
  return { mounted, realWrapper: surroundings.kind, stubs: names, milliseconds: search.milliseconds };
}

export = renderForReal;
