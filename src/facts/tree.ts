/** A prop that is no primitive. `unknown` comes from reading source only. */
export interface Opaque {
  readonly is: 'function' | 'object' | 'element' | 'unknown';
  /** Of an unknown string: every word that it may hold, where those are known. */
  readonly words?: readonly string[];
  /** Of an unknown string: the words that it holds for sure. */
  readonly sure?: readonly string[];
}

/** A prop whose value is `undefined` is left out. */
export type PropValue = string | number | boolean | null | Opaque;

/** A node of a React tree as Enzyme sees it: fragments are flattened, and a shallow tree's components are not rendered. */
export interface TreeNode {
  /** A `hole` is whatever the source does not show: any number of nodes of any kind. */
  readonly kind: 'host' | 'component' | 'portal' | 'text' | 'hole';
  /** The tag, the display name, or the text. */
  readonly name: string;
  /** Without `children`, unless that is a primitive or a function. */
  readonly props: Readonly<Record<string, PropValue>>;
  readonly children: readonly TreeNode[];
  /** Set where the component is a class. */
  readonly isClass?: boolean;
  /** It may have more props than those listed. */
  readonly open?: boolean;
  /** It may be absent (`maybe`), or there any number of times (`many`). */
  readonly doubt?: 'maybe' | 'many';
}

/** What a wrapper held at one moment. */
export interface Observation {
  /** The top of the wrapper's tree: under `mount` the root component, under `shallow` and `render` what it returned. */
  readonly roots: readonly TreeNode[];
  /** The wrapper's nodes, which are nodes of that tree. */
  readonly nodes: readonly TreeNode[];
  /** Set where `nodes` lists only candidates: the wrapper may hold some of them, or others inside a hole. */
  readonly unsure?: boolean;
}
