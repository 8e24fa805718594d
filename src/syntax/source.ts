import type { File, Node } from '@babel/types';
import { endOf, startOf } from './ast.js';
import { findBlocks, type Block } from './blocks.js';
import { parseSource } from './parse.js';
import { analyseScopes, type Scopes } from './scopes.js';

const comment = String.raw`//.*\r?\n|/\*[^]*?\*/`;

/** A parsed file, with its names resolved. */
export class Source {
  readonly ast: File;
  readonly scopes: Scopes;
  readonly blocks: ReadonlyMap<Node, Block>;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.ast = parseSource(text, path);
    this.scopes = analyseScopes(this.ast.program);
    this.blocks = findBlocks(this.scopes);
  }

  get isTypeScript(): boolean {
    return /\.[cm]?tsx?$/.test(this.path);
  }

  slice(node: Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** Where a node ends, with the parentheses around it. */
  outerEnd(node: Node): number {
    const opening = this.text.slice(Number(node.extra?.parenStart ?? startOf(node)), startOf(node));
    const count = opening.replace(new RegExp(comment, 'g'), '').split('(').length - 1;
    const closing = new RegExp(String.raw`(?:(?:\s|${comment})*\)){${count}}`, 'y');
    closing.lastIndex = endOf(node);
    return endOf(node) + (closing.exec(this.text)?.[0].length ?? 0);
  }

  /** The text of each comment inside a node. */
  commentsIn(node: Node): string[] {
    const comments = this.ast.comments ?? [];
    let low = 0;
    let high = comments.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((comments[middle]?.start ?? 0) < startOf(node)) low = middle + 1;
      else high = middle;
    }
    while ((comments[high]?.start ?? Infinity) < endOf(node)) high++;
    if (low === high) return [];
    return comments.slice(low, high).map(({ start, end }) => this.text.slice(start, end));
  }

  /** The white space at the start of the line that a node starts on. */
  indentOf(node: Node): string {
    const lineStart = this.text.lastIndexOf('\n', startOf(node) - 1) + 1;
    return /^[ \t]*/.exec(this.text.slice(lineStart, startOf(node)))?.[0] ?? '';
  }
}
