import { createRequire } from 'node:module';
import type { Node } from '@babel/types';
import type * as Recast from 'recast';
import { bindsTightly, j, type Code, type Part, type Splice } from '../model/code.js';
import { mark } from '../model/names.js';
import type { Source } from '../syntax/source.js';
import type { Style } from './style.js';

const recast = createRequire(import.meta.url)('recast') as typeof Recast;

/** Gives the text of a piece of the user's code, with these ranges replaced. */
export type SourceWriter = (node: Node, edits: readonly (Splice & { readonly text: string })[]) => string;

const placeholders = new RegExp(`${mark}_\\w+`, 'g');

/** Indents all lines of some code but the first. A template literal has to keep its lines as they are. */
export const indented = (code: string, by: string): string =>
  code.includes('`') ? code : code.replace(/\n(?=[ \t]*\S)/g, `\n${by}`);

/** Code that was written for the indentation of one node, at that of another. */
export function moved(source: Source, text: string, from: Node, to: Node): string {
  const [old, wanted] = [source.indentOf(from), source.indentOf(to)];
  return old === wanted || text.includes('`') ? text : text.replaceAll(`\n${old}`, `\n${wanted}`);
}

/** Prints generated code in a file's own style. */
export class Printer {
  constructor(
    private readonly source: Source,
    private readonly style: Style,
  ) {}

  private printNode(node: Code['node'], quoteMark: string): string {
    if (node.type === 'Identifier') return node.name;
    const options = {
      quote: quoteMark === '"' ? 'double' : 'single',
      tabWidth: 0,
      wrapColumn: Infinity,
      arrowParensAlways: true,
    } as const;
    // recast gives each property of an object a line, and ours are short. The user's code is not in the text yet.
    const lines = recast.prettyPrint(node, options).code.split(/\s*\n\s*/);
    const gapBetween = (before: string, line: string): string => {
      if (before.endsWith('(') || line.startsWith(')')) return '';
      return before.endsWith('{') || line.startsWith('}') ? this.style.braceSpace : ' ';
    };
    return lines.reduce((all, line) => all + gapBetween(all, line) + line);
  }

  private printPart(part: Part, write: SourceWriter): string {
    const { quote, newline, indent, semicolon } = this.style;
    if (part.is === 'text') {
      const other = quote === '"' ? "'" : '"';
      return this.printNode(j.stringLiteral(part.value), part.value.includes(other) ? quote : other);
    }
    if (part.is === 'block') {
      const outer = this.source.indentOf(part.at);
      const lines = part.statements.map(
        (each) => outer + indent + indented(this.print(each, write), indent) + semicolon,
      );
      return ['{', ...lines, `${outer}}`].join(newline);
    }
    if (part.is === 'prelude') return '';
    const edits = part.splices.map((splice) => ({
      ...splice,
      text: splice.code ? (splice.separator ?? '') + this.place(splice, write) : '',
    }));
    const text = write(part.node, edits);
    return part.at ? moved(this.source, text, part.node, part.at) : text;
  }

  /** An element of several lines that has moved into a call gets those lines to itself. */
  private asArgument(text: string, node: Node, at: Node | undefined): string {
    if (!at || node.type !== 'JSXElement' || !text.includes('\n') || text.includes('`')) return text;
    const { newline, indent } = this.style;
    const outer = this.source.indentOf(at);
    return newline + outer + indent + indented(text, indent) + newline + outer;
  }

  private place({ code, isOperand }: Splice, write: SourceWriter): string {
    return code ? this.print(code, write, isOperand) : '';
  }

  /** An operand gets the parentheses that it needs. A statement is printed without its semicolon. */
  print(code: Code, write: SourceWriter, isOperand = false): string {
    const { node, parts } = code;
    const type: string = node.type;
    const printed = this.printNode(node, type === 'JSXAttribute' ? this.style.jsxQuote : this.style.quote);
    const own = /(?:Declaration|Statement)$/.test(type) ? printed.slice(0, -1) : printed;
    const text = own.replace(placeholders, (name, at: number) => {
      const part = parts.find((each) => each.is !== 'prelude' && each.name === name);
      const filling = part ? this.printPart(part, write) : name;
      const isOnlyArgument = own.startsWith(`(${name})`, at - 1);
      return isOnlyArgument && part?.is === 'source' ? this.asArgument(filling, part.node, part.at) : filling;
    });
    return isOperand && !bindsTightly(node) ? `(${text})` : text;
  }
}
