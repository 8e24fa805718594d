/** A prop that is no primitive. `unknown` comes from reading source only. */
export interface Opaque {
  readonly is: 'function' | 'object' | 'element' | 'unknown';
  /** Of a function: it is a spy, which the test may ask for its arguments. */
  readonly isSpy?: boolean;
  /** Of a recorded function: the same for the same function, within one tree and its real rendering. */
  readonly id?: number;
  /** Of a function, from source: it passes `event.target.value` on as it is, and does nothing else with it. */
  readonly keepsValue?: boolean;
  /** Of a function, from source: it puts that value in state, under no condition, and calls nothing else. */
  readonly onlyStores?: boolean;
  /** Of a function, from source: the members that it, or one that it calls, reads of its arguments. */
  readonly reads?: readonly string[];
  /** Of a function: how many parameters it declares. */
  readonly arity?: number;
  /** Of a function: it calls nothing but setters of state. */
  readonly onlySetsState?: boolean;
  /** Of a function: it, or one that it calls, leaves work to a promise or a short timer. */
  readonly goesOnSoon?: boolean;
  /** Of an object: its keys, with `*` for any other. */
  readonly keys?: readonly string[];
  /** Of a recorded object: the handlers in it. */
  readonly handlers?: Readonly<Record<string, PropValue>>;
  /** Of an unknown string: every word that it may hold, where those are known. */
  readonly words?: readonly string[];
  /** Of an unknown string: the words that it holds for sure. */
  readonly sure?: readonly string[];
}

/** A prop whose value is `undefined` is left out. */
export type PropValue = string | number | boolean | null | Opaque;

/** A node of a React tree as Enzyme sees it: fragments are flattened, and a shallow tree's components are not rendered. */
export interface TreeNode {
  /** An `unseen` node is whatever the source does not show: any number of nodes of any kind. */
  readonly kind: 'host' | 'component' | 'portal' | 'text' | 'unseen';
  /** The tag, the display name, or the text. */
  readonly name: string;
  /** Of a component from a package: its import, such as `some-package:Modal`. */
  readonly origin?: string;
  /** Without `children`, unless that is a primitive or a function. */
  readonly props: Readonly<Record<string, PropValue>>;
  readonly children: readonly TreeNode[];
  /** In a recorded shallow tree that was rendered for real: the same for a node and for its counterpart in `real`. */
  readonly id?: number;
  /** Set where its element has a key, which Enzyme's snapshots show and the DOM does not. */
  readonly hasKey?: boolean;
  /** Of a recorded element: those of its classes that a style sheet in the document defines. */
  readonly styled?: readonly string[];
  /** Set where the component is a class. */
  readonly isClass?: boolean;
  /** Of a recorded component: `forwardRef` made it. */
  readonly takesRef?: boolean;
  /** Of a recorded component: the props that are as its `defaultProps` have them. */
  readonly defaults?: readonly string[];
  /** Of a recorded component: it is given no props, and no children either. */
  readonly isBare?: boolean;
  /** Of a recorded component: it is given elements as its children. */
  readonly hasContent?: boolean;
  /** Tells a component from others of its name. */
  readonly namesake?: number;
  /** Of a recorded component: the keys of the legacy context that it reads. */
  readonly contextKeys?: readonly string[];
  /** Set on the fragment that stands for an array which a shallow root returned. Enzyme's wrapper holds its items. */
  readonly isList?: boolean;
  /** It may have more props than those listed. Of a text: the source does not show it. */
  readonly open?: boolean;
  /** It may be absent (`maybe`), or there any number of times (`many`). */
  readonly doubt?: 'maybe' | 'many';
}

/** What a component renders by itself: as it is, and with one prop or one key of its state changed. */
export interface Variation {
  readonly value?: PropValue;
  readonly same: readonly TreeNode[];
  readonly changed: readonly TreeNode[];
  /** The DOM with each of the values that a mistake would most likely give instead. */
  readonly neighbours?: readonly (readonly TreeNode[])[];
  /** Of a `setState`, the event that leads to the same state. Of a handler among the props, each event that calls it once. */
  readonly triggers?: readonly Trigger[];
}

/** An element, by its position among those of a rendering, and its handler that an event was tried on. */
export interface Trigger {
  readonly at: number;
  readonly handler: string;
  /** What the component's own handler was then given. */
  readonly args?: readonly (PropValue | undefined)[];
}

/** How a test can spy on a component. */
export interface SpyTarget {
  /** What React calls to render it. A `spy` is a mock function already. */
  readonly is: 'function' | 'class' | 'spy';
  /** The way from a `memo` or a `forwardRef` to that function. */
  readonly members: readonly string[];
  /** That function has properties which a spy would lack, such as `defaultProps`. */
  readonly hasStatics: boolean;
  /** The path or the package of a module that exports the component. */
  readonly module?: string;
  readonly exported?: string;
  /** The module lets a spy take the place of that export. */
  readonly isReplaceable?: boolean;
  /** Its exports are getters, so it does only once a mock has put a copy of them in its place. */
  readonly needsCopy?: boolean;
}

/**
 * Something that a test does with a wrapper's component, and that a recording looks into. A `part` is the path to a value
 * inside a prop, joined by slashes. `setState` is asked before that call, and `stateSet` after it. With a position in front,
 * it is about that one of the wrapper's nodes. A wrapper that is `polled` is recorded once the call that `polls` it has settled.
 */
export type Inquiry =
  | `${'prop' | 'part' | 'state' | 'handler'}:${string}`
  | ('instance' | 'snapshot' | 'setState' | 'stateSet' | 'polled' | 'polls')
  | `${number}@${string}`;

/** What a wrapper held at one moment. */
export interface Observation {
  /** The top of the wrapper's tree: under `mount` the root component, under `shallow` and `render` what it returned. */
  readonly roots: readonly TreeNode[];
  /** The wrapper's nodes, which are nodes of that tree. */
  readonly nodes: readonly TreeNode[];
  /** Set where `nodes` lists only candidates, of which the wrapper may hold some. */
  readonly unsure?: boolean;
  /** Set where the wrapper may hold more nodes, inside an unseen node. */
  readonly partial?: boolean;
  /** Of a recorded shallow tree with components: `roots` as `mount` renders them. */
  readonly real?: readonly TreeNode[];
  /** Set where that took the project's render helper or a `MemoryRouter` around it, which `real` leaves out. */
  readonly realWrapper?: 'router' | 'helper';
  /** Of what a helper polled: the condition did not hold at once. */
  readonly isLate?: true;
  /** The child components that had to be stubs for that, by name. */
  readonly stubs?: readonly string[];
  /** Why that could not be had, such as "calls fetch" or "throws: …". */
  readonly whyNotReal?: string;
  /** Of a recorded wrapper with one component: how the props and the state that the test reads there show. */
  readonly variations?: Readonly<Partial<Record<Inquiry, Variation>>>;
  /** Of a recorded root whose instance the test takes: the `id` of each method that is a prop somewhere in the tree. */
  readonly methods?: Readonly<Record<string, number>>;
}

/** An answer that the facts may leave open. */
export type Maybe = boolean | undefined;

export const isOpaque = (value: PropValue | undefined): value is Opaque => typeof value === 'object' && value !== null;

export const isUnknown = (value: PropValue | undefined): boolean => isOpaque(value) && value.is === 'unknown';

const floating = /(?:Portal|Modal|Dialog|Drawer|Overlay|Pop(?:over|per|up)|Tooltip)\d?\)*(?::default)?$/;

/** Whether a component is named like one that renders into a portal, or nothing while it is closed. */
export const floats = ({ kind, name, origin }: TreeNode): boolean =>
  kind === 'component' && floating.test(origin ?? name);

/** Whether the source does not show what a component renders, which so may be a portal. */
export const mayHidePortal = (node: TreeNode): boolean =>
  floats(node) || (node.kind === 'component' && node.children.some(({ kind }) => kind === 'unseen'));

/** A node's prop, which is unknown where the node may have props that are not listed. */
export function propOf(node: TreeNode, name: string): PropValue | undefined {
  const value = node.props[name];
  return value === undefined && node.open ? { is: 'unknown' } : value;
}

/** The nodes and all below them, in document order. */
export function allNodes(nodes: readonly TreeNode[], found: TreeNode[] = []): TreeNode[] {
  for (const node of nodes) {
    found.push(node);
    allNodes(node.children, found);
  }
  return found;
}

export const wholeText = (node: TreeNode): string =>
  allNodes([node]).reduce((all, { kind, name }) => all + (kind === 'text' ? name : ''), '');

/** The topmost elements, texts and unseen nodes of these nodes: what they put in the DOM. */
export function domNodes(nodes: readonly TreeNode[], found: TreeNode[] = []): TreeNode[] {
  for (const node of nodes) {
    if (node.kind === 'component' || node.kind === 'portal') domNodes(node.children, found);
    else found.push(node);
  }
  return found;
}

function pathTo(node: TreeNode, from: readonly TreeNode[]): TreeNode[] | undefined {
  for (const above of from) {
    const path = above === node ? [] : pathTo(node, above.children);
    if (path?.push(above)) return path;
  }
  return undefined;
}

/** A node and those above it, nearest first. */
export const lineOf = (node: TreeNode, roots: readonly TreeNode[]): TreeNode[] => pathTo(node, roots) ?? [node];

/** The nodes that are in doubt, and all below them. */
function inDoubt(nodes: readonly TreeNode[], found: TreeNode[] = []): TreeNode[] {
  for (const node of nodes) {
    if (node.doubt) allNodes([node], found);
    else inDoubt(node.children, found);
  }
  return found;
}

/** Whether the wrapper held exactly the listed nodes, each once. */
export function isExact({ roots, nodes, unsure, partial }: Observation): boolean {
  if (unsure || partial) return false;
  const doubted = new Set(nodes.length > 0 ? inDoubt(roots) : []);
  return nodes.every((node) => !node.doubt && !doubted.has(node));
}
