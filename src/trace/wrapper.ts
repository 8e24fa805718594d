import type { Node } from '@babel/types';
import type { Observation } from '../model/tree.js';
import type { Rendering } from './render.js';
import type { Run, Suite } from './suites.js';
import type { Value } from './values.js';

export type Renderer = 'mount' | 'shallow' | 'render';

/** One rendered tree. */
export interface Tree {
  readonly renderer: Renderer;
  /** The call that rendered it. */
  readonly site: Node;
  /** Absent for a tree that is made outside any test, in `describe` or `beforeAll`. */
  readonly run?: Run;
  readonly suite: Suite;
  /** The element is not rendered further, as with what a render prop returned. */
  readonly isOutput?: boolean;
  /** Of a mounted tree's markup: that tree. */
  readonly original?: Tree;
  readonly options: Value;
  element: Value;
  /** Something has happened since it was rendered, so its state is no longer known. */
  disturbed: boolean;
  /** The test itself has changed it. */
  changed: boolean;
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
}
