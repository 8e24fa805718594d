import type { Node } from '@babel/types';
import type { PatternId } from '../patterns.js';
import type { Block } from '../syntax/blocks.js';

/** How many elements or nodes a value holds: exactly one, one or null, or a list. */
export type Count = 'one' | 'optional' | 'all';

/** Why a test looks something up. For `presence` and `absence` the selector itself is what is checked. */
export type Purpose = 'act' | 'read' | 'text' | 'presence' | 'absence';

/** How a tree is rendered: by Testing Library alone, with a hold on its root, or with a node for everything. */
export const levels = { plain: 0, root: 1, nodes: 2 } as const;

/** The form of the value that replaces a wrapper. Wrappers that meet in one variable or parameter share one. */
export interface Form {
  readonly level: number;
  /** It holds nodes of the helper file, not DOM elements. */
  readonly asNodes: boolean;
  /** The nodes are read after their tree has changed, and have to show it as it was. */
  readonly isFrozen: boolean;
  /** A step reads its props from a spy. */
  readonly isSpied?: boolean;
  /** The root's JSX gets a test id. */
  readonly hasTestId?: boolean;
  /** The root's JSX goes into a variable. */
  readonly isNamed?: boolean;
  /** Each `setProps` gives that variable the element with its props. */
  readonly isUpdated?: boolean;
  /** The element that gets a ref: one in the root's JSX, or the expression that a render is given instead. */
  readonly refOn?: Node;
  readonly count?: Count;
  readonly purpose: Purpose;
}

const counts: readonly (Count | undefined)[] = [undefined, 'one', 'optional', 'all'];
const purposes: readonly Purpose[] = ['act', 'read', 'text', 'presence', 'absence'];

export const higherCount = <Own extends Count | undefined>(one: Count | undefined, other: Own): Count | Own =>
  one && counts.indexOf(one) > counts.indexOf(other) ? one : other;

/** The least form that serves the uses of both. */
export const joinForms = (one: Form, other: Partial<Form>): Form => ({
  level: Math.max(one.level, other.level ?? 0),
  asNodes: one.asNodes || other.asNodes === true,
  isFrozen: one.isFrozen || other.isFrozen === true,
  isSpied: one.isSpied ?? other.isSpied,
  hasTestId: one.hasTestId ?? other.hasTestId,
  isNamed: one.isNamed ?? other.isNamed,
  isUpdated: one.isUpdated ?? other.isUpdated,
  refOn: one.refOn ?? other.refOn,
  count: higherCount(one.count, other.count),
  purpose:
    other.purpose && purposes.indexOf(other.purpose) > purposes.indexOf(one.purpose) ? other.purpose : one.purpose,
});

/** The wrappers that one call makes: a root, what a lookup found, or the items that `map` gives its callback. */
export interface Origin {
  readonly site: Node;
  readonly part: 'root' | 'found' | 'item';
}

/** Why some code stays on Enzyme. */
export interface Refusal {
  readonly pattern: PatternId;
  readonly node: Node;
  /** Replaces the pattern's own words, with the user's names in it. */
  readonly why?: string;
  /** Where it holds for only some of the tests that reach the place. */
  readonly tests?: readonly Block[];
}

/** A helper module's converted copies: the plain one, the one on the helper file, and one whose helpers take found nodes. */
export type HelperCopyKind = 'rtl' | 'tracked' | 'nodes';

/** What the file imports from another module of the project, or from a package. With `*` it is the module itself. */
export interface ProjectImport {
  /** Its marked name in the file. */
  readonly name: string;
  readonly path: string;
  readonly exported: string;
  /** Set where it comes from a converted copy of that module. */
  readonly helperCopy?: HelperCopyKind;
  /** Set where its module has to be written: the text of that. */
  readonly text?: string;
  /** The whole module is imported to be spied on, which takes a mock with a copy of its exports. */
  readonly isCopied?: boolean;
  /** The statement that imports the original, unless that is a global. */
  readonly after?: Node;
}

/** What a test checks in passing: that a field is controlled, or a handler, a key or a `false` prop in a snapshot. */
export interface Detail {
  /** The same for the same attribute of a component's JSX. */
  readonly key: string;
  readonly prop: string;
  /** The tag or the component that has the prop. */
  readonly owner: string;
}

/** What the installed libraries may lack. */
export type Feature = 'jest-dom' | 'role-level' | 'role-name' | 'empty-element';

/** What has to hold, or be done elsewhere, for a piece of code to be right. */
export type Need =
  /** The wrappers of an origin take at least this form. */
  | { readonly is: 'form'; readonly origin: Origin; readonly form: Partial<Form> }
  /** The helper file is used, for this reason. A render function only follows from what else needs it. */
  | { readonly is: 'helper'; readonly why?: string; readonly tests?: readonly Block[]; readonly isRender?: boolean }
  /** The function around the node is, or can become, asynchronous. */
  | { readonly is: 'await'; readonly at: Node }
  /** A statement can be put before the one that the node is in. */
  | { readonly is: 'room-before'; readonly at: Node }
  | { readonly is: 'feature'; readonly name: Feature }
  | ({ readonly is: 'import' } & ProjectImport)
  /** A spy on a child component is put in place by these statements, before the one that a node is in. */
  | { readonly is: 'spy'; readonly component: string; readonly at: Node; readonly statements: readonly Needing[] }
  /** The stored snapshot of an assertion no longer fits. */
  | { readonly is: 'new-snapshot'; readonly at: Node }
  /** The file has to undo the set-up's stub of `document.createRange`. */
  | { readonly is: 'real-range' }
  /** Another statement of the test has no more use. */
  | { readonly is: 'removal'; readonly statement: Node }
  /** It starts by waiting for the page, and so lets pending work finish. */
  | { readonly is: 'waits' }
  /** An `await` goes, and its argument stays. */
  | { readonly is: 'no-await'; readonly node: Node }
  /** A piece of the user's code goes, and so its steps need no form. */
  | { readonly is: 'drops'; readonly node: Node }
  /** It checks less than Enzyme did, in a way that no user could observe. Only `--prefer-plain` takes it. */
  | { readonly is: 'loss'; readonly what: string }
  /** It no longer checks these details, which another test of the file then has to. */
  | { readonly is: 'lets-go'; readonly details: readonly Detail[] }
  /** It checks these details as Enzyme did, and so other tests need not. */
  | { readonly is: 'keeps'; readonly details: readonly Detail[] }
  /** It is likely but not certain to check as much, so the judges have to confirm it. */
  | { readonly is: 'judge'; readonly isRender?: boolean }
  /** The effects of a component run, which `shallow` skipped. They could hide a breakage. */
  | { readonly is: 'effects' }
  /** Nothing meets this. */
  | ({ readonly is: 'impossible' } & Refusal);

export const usesJestDom = (needs: readonly Need[]): boolean =>
  needs.some((need) => need.is === 'feature' && need.name === 'jest-dom');

/** How far a piece of code reaches below what a user sees: not at all, into the DOM, or inside a component as Enzyme did. */
export const depths = { query: 0, dom: 1, inside: 2 } as const;

/** A piece of `Code`, as far as this module can name it. */
interface Needing {
  readonly needs: readonly Need[];
}
