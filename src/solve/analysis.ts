import type { Markup } from '../evidence/markup.js';
import type { Reach } from '../evidence/reach.js';
import type { Model } from '../model/steps.js';
import type { Environment } from '../project/environment.js';
import type { Source } from '../syntax/source.js';
import type { Trace } from '../trace/trace.js';
import type { Tree } from '../trace/types.js';

/** How the text that is analysed differs from the user's file: it has the bodies of short helpers in the place of their calls. */
export interface Inlining {
  readonly original: Source;
  readonly edits: readonly { readonly start: number; readonly end: number; readonly text: string }[];
  /** Each call, by the text that stands for it. */
  readonly calls: ReadonlyMap<string, string>;
}

/** All that is known of a file before any choice is made. It serves every attempt to convert that file. */
export interface Analysis {
  readonly source: Source;
  readonly inlining?: Inlining;
  readonly environment: Environment;
  readonly trace: Trace;
  readonly reach: Reach;
  readonly model: Model;
  readonly markupOf: (tree: Tree) => Markup;
}
