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

const { originals } = observer;

function withoutMemo(type: unknown): unknown {
  if (originals.has(Object(type))) return withoutMemo(originals.get(Object(type)));
  const { $$typeof, type: inner } = Object(type) as { $$typeof?: symbol; type?: unknown };
  return $$typeof === Symbol.for('react.memo') ? withoutMemo(inner) : type;
}

/** How many props two nodes share; negative where they cannot be one element. A parent may have changed some props. */
function likeness(shallow: Origin, mounted: Origin): number {
  if (!shallow?.type || withoutMemo(shallow.type) !== withoutMemo(mounted?.type)) return -1;
  const props = Object.entries(shallow.props ?? {});
  const same = props.filter(([name, value]) => Object.is(mounted?.props?.[name], value));
  // Children that are the same objects settle it.
  const weight = same.some(([name, value]) => name === 'children' && typeof value === 'object') ? props.length : 0;
  return same.length > 0 || props.length === 0 ? same.length + weight : -1;
}

/** Gives each mounted node that was made from a node of the shallow tree the position of that one as its `id`. */
function link(shallow: Tree, real: Tree): void {
  const origins = new Map(real.nodes.map((node, at) => [node, real.origins[at]]));
  const below = (nodes: readonly TreeNode[]): TreeNode[] => nodes.flatMap((node) => [node, ...below(node.children)]);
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

/** Mounts what a shallow root returned, with the options of that root. */
async function mount(
  tree: Tree,
  surroundings: Surroundings,
  stubs: ReadonlyMap<unknown, string> = new Map(),
): Promise<Result> {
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
  return trouble ? { whyNotReal: trouble, milliseconds } : { mounted: real.roots, milliseconds };
}

/** Mounts a tree with stubs for as few of its children as have to be, among those that a spy can replace. */
async function mountWithStubs(tree: Tree, home: Home): Promise<Result> {
  const stubs = new Map<unknown, string>();
  for (const [at, { kind, name }] of log.settings.sharesProcess ? [] : tree.nodes.entries()) {
    const { type } = tree.origins[at] ?? {};
    const target = kind === 'component' ? await spyTargetOf(type, name, home) : undefined;
    if (target?.module && (target.isReplaceable || target.members.length > 0)) stubs.set(type, name);
  }
  if (stubs.size === 0 || stubs.size > mostStubs) return { milliseconds: 0 };
  let best = await mount(tree, { around: [] }, stubs);
  let { milliseconds } = best;
  for (const [type, name] of best.mounted ? [...stubs] : []) {
    stubs.delete(type);
    const fewer = stubs.size > 0 ? await mount(tree, { around: [] }, stubs) : undefined;
    milliseconds += fewer?.milliseconds ?? 0;
    if (fewer?.mounted) best = fewer;
    else stubs.set(type, name);
  }
  return { mounted: best.mounted, stubs: [...stubs.values()], milliseconds };
}

/** Mounts a shallow tree of a test file: as it is, else inside the project's providers, and else with stubs. */
async function renderForReal(tree: Tree, home: Home): Promise<Result> {
  if (tree.nodes.length > mostNodes)
    return { whyNotReal: `of more than ${mostNodes} nodes would be slow.`, milliseconds: 0 };
  let result = await mount(tree, { around: [] });
  if (!tree.shallow || result.mounted) return result;
  const throws = result.whyNotReal?.startsWith('throws');
  for await (const surroundings of throws ? mounting.fallbacksFor(home, tree.shallow.wrapper) : []) {
    const again = await mount(tree, surroundings);
    result = { ...again, milliseconds: result.milliseconds + again.milliseconds };
    if (again.mounted) return { ...result, realWrapper: surroundings.kind };
  }
  const stubbed = await mountWithStubs(tree, home);
  return { ...(stubbed.mounted ? stubbed : result), milliseconds: result.milliseconds + stubbed.milliseconds };
}

export = renderForReal;
