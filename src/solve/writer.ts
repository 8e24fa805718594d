import type { Node, VariableDeclaration } from '@babel/types';
import { endOf, forEachChild, isFunction, isInBlock, parentOf, startOf } from '../syntax/ast.js';
import { applyEdits, inserting, removingStatement, replacing, type Edit } from '../emit/edits.js';
import { library, mark, testTag, usesHelperFile, variable } from '../emit/marks.js';
import { specifierFor } from '../emit/specifiers.js';
import { groupBy } from '../groups.js';
import { assertion } from '../transforms/assertions.js';
import { movedDeclaration } from '../transforms/before-each.js';
import { convertType } from '../transforms/types.js';
import { Changes } from './changes.js';
import type { Context, Writer } from './context.js';
import { Division } from './division.js';
import { findSplits, originalText, removingWithComments, testsOf } from './layout.js';
import { Objection } from './objection.js';
import { applyRules } from './rules.js';
import { markedName } from './variables.js';

const mayNotRun =
  /^(?:Logical|Conditional|Optional\w+)Expression$|^(?:While|DoWhile|For)Statement$|^(?:SwitchCase|AssignmentPattern|ClassProperty)$/;
const isLiteral = new RegExp(
  `querySelector|\\.(?:firstChild|parentElement|children|hasChildNodes)\\b|\\.closest[(<]|${mark}fireEvent|${usesHelperFile.source}`,
);

/** Writes a file with all its tests converted but those that are left. Names are marked, for `finish` to settle. */
export class FileWriter implements Writer {
  objections: Objection[] = [];
  /** The places that took a lower rung. */
  literal: Node[] = [];
  readonly division: Division;
  private readonly changes: Changes;
  private readonly splits: Set<Node>;
  private readonly conflicts: readonly Node[];
  private readonly removed: Set<Node>;
  private readonly holdsRemoved = new Set<Node>();
  private texts = new Map<Node, string>();
  private hoisted = new Map<Node, Map<Node, string>>();

  constructor(private readonly context: Context) {
    const { source, left, options } = context;
    context.writer = this;
    this.changes = new Changes(context);
    const splitsFile = options.split && left.size > 0;
    const { suites, conflicts } = splitsFile ? { suites: [], conflicts: [] } : findSplits(context, this.changes.path);
    this.splits = new Set(suites);
    this.conflicts = conflicts;
    this.division = new Division(context);
    this.removed = new Set(
      (splitsFile ? [source.ast.program] : suites).flatMap((top) => this.division.statementsOf('left', top)),
    );
    for (const statement of this.removed) {
      for (let above = parentOf(statement); above; above = parentOf(above)) this.holdsRemoved.add(above);
    }
    for (const node of [...testsOf(source).map(({ call }) => call), ...this.changes.clearings, ...this.removed])
      this.changes.touch(node);
  }

  /** Writes the whole file. What that shows about the needs of its wrappers may call for writing it again. */
  file(): string {
    this.texts = new Map();
    this.hoisted = new Map();
    this.literal = [];
    this.objections = this.conflicts.map((node) => new Objection('shared-setup', node));
    return this.inner(this.context.source.ast.program, 0, this.context.source.text.length);
  }

  text(node: Node): string {
    if (!this.changes.path.has(node)) return this.context.source.slice(node);
    let text = this.texts.get(node);
    if (text !== undefined) return text;
    const { type } = node;
    text = type.endsWith('Statement') || type.endsWith('Declaration') ? this.statement(node) : this.expression(node);
    this.texts.set(node, text);
    return text;
  }

  inner(node: Node, from = startOf(node), to = endOf(node)): string {
    const { source } = this.context;
    const name = this.nameAt(node);
    const edits: Edit[] = name
      ? [{ start: startOf(node), end: startOf(node) + ('name' in node ? String(node.name).length : 0), text: name }]
      : [];
    const test = source.blocks.get(node);
    if (test?.kind === 'test') edits.push(inserting(endOf(test.call.callee), testTag(test.index)));
    if (this.changes.clearings.has(node) && node.type === 'BlockStatement' && node.body[0]) {
      const { semicolon, newline } = this.context.style;
      edits.push(
        inserting(
          startOf(node.body[0]),
          `${library('cleanup')}()${semicolon}${newline}${source.indentOf(node.body[0])}`,
        ),
      );
    }
    this.collect(node, from, to, edits);
    if (node.type === 'Program') edits.push(...this.twinImports());
    return applyEdits(source.text, edits, from, to);
  }

  before(node: Node, statement: () => string): boolean {
    let host = node;
    while (!isInBlock(host)) {
      const parent = parentOf(host);
      const isBranch = parent?.type === 'IfStatement' && parent.test !== host;
      if (
        !parent ||
        isFunction(parent) ||
        isBranch ||
        (mayNotRun.test(parent.type) && startOf(parent) !== startOf(node))
      )
        return false;
      host = parent;
    }
    if (
      this.changes.twins.has(host) ||
      this.groupOf(host) ||
      (host.type === 'VariableDeclaration' && host.declarations.length > 1)
    )
      return false;
    const statements = this.hoisted.get(host) ?? new Map<Node, string>();
    this.hoisted.set(host, statements);
    if (!statements.has(node)) statements.set(node, this.dedented(statement(), node, host));
    return true;
  }

  private twinImports(): Edit[] {
    const { source, style, twins, twinOf } = this.context;
    const byModule = groupBy(twins, ([, { path, isTracked }]) => twinOf(path, isTracked).path);
    return [...byModule].map(([path, imports]) => {
      const clauses = (isDefault: boolean): string[] =>
        imports
          .filter(([, { exported }]) => (exported === 'default') === isDefault)
          .map(([name, { exported }]) => (isDefault ? '' : `${exported} as `) + variable(name, 'twin'));
      const named = clauses(false);
      const bound = [...clauses(true), ...(named.length > 0 ? [style.braces(named)] : [])].join(', ');
      const line = `import ${bound} from ${style.string(specifierFor(source, path))}${style.semicolon}`;
      const after = imports[0]?.[1].after;
      const anchor = after ?? source.ast.program.body.findLast(({ type }) => type === 'ImportDeclaration');
      return anchor
        ? inserting(endOf(anchor), style.newline + line)
        : inserting(startOf(source.ast.program.body[0] ?? source.ast.program), line + style.newline);
    });
  }

  private dedented(text: string, from: Node, to: Node): string {
    const { source } = this.context;
    const extra = source.indentOf(from).slice(source.indentOf(to).length);
    return extra === '' || text.includes('`') ? text : text.replaceAll(`\n${extra}`, '\n');
  }

  private collect(node: Node, from: number, to: number, edits: Edit[]): void {
    const { source } = this.context;
    forEachChild(node, (child) => {
      if (!this.changes.path.has(child) || endOf(child) <= from || startOf(child) >= to) return;
      if (startOf(child) < from) return this.collect(child, from, to, edits);
      if (this.removed.has(child)) return void edits.push(removingWithComments(source, child));
      const text = this.text(child);
      const isShorthand =
        node.type === 'ObjectProperty' && node.shorthand && /^[^\s=]*/.exec(text)?.[0] !== source.slice(node.key);
      if (node.type === 'ObjectProperty' && node.shorthand && child === node.key) return;
      if (isShorthand) edits.push(replacing(node, `${this.text(node.key)}: ${text}`));
      else if (text === '' && isInBlock(child)) edits.push(removingStatement(source.text, child));
      else edits.push(replacing(child, text || '{}'));
    });
  }

  private nameAt(node: Node): string | undefined {
    if (this.context.sharedTrees.hooks.some(({ call }) => call.callee === node)) return 'beforeEach';
    if (this.changes.keys.has(node)) return 'view';
    if (this.changes.acts.has(node)) return library('act');
    const binding =
      node.type === 'Identifier' || node.type === 'JSXIdentifier'
        ? this.context.source.scopes.bindingOf(node)
        : undefined;
    const isTwin = binding && this.changes.renamed.get(binding);
    return binding && isTwin !== undefined ? markedName(this.context, binding, isTwin) : undefined;
  }

  private groupOf(statement: Node): readonly VariableDeclaration[] | undefined {
    return this.context.sharedTrees.moved.find((group) => group.some((moved) => moved === statement));
  }

  private statement(node: Node): string {
    const { source, style } = this.context;
    const group = this.groupOf(node);
    if (group) return movedDeclaration(this.context, group, node);
    const isEmpty =
      node.type === 'ExpressionStatement' &&
      /^(?:await undefined)?$/.test(this.text(node.expression)) &&
      node.expression.type !== 'AwaitExpression';
    const own = isEmpty ? '' : this.inner(node);
    const guarded = style.semicolon === '' && /^[([]/.test(own) ? `;${own}` : own;
    const isAlone = !this.hoisted.has(node) && !this.changes.twins.has(node) && !this.splits.has(node);
    return isAlone && source.commentsIn(node).length === 0 ? guarded : this.withNeighbours(node, guarded);
  }

  /** A statement's code, with what has to stand above or beside it. */
  private withNeighbours(node: Node, own: string): string {
    const { source, style } = this.context;
    const lineBreak = style.newline + source.indentOf(node);
    const above = [...(this.hoisted.get(node)?.values() ?? [])].map((statement) => statement + style.semicolon);
    const code = [...above, own].filter(Boolean).join(lineBreak);
    // A chain that is written anew has no place for the comments that were inside it, so they go above.
    const isWhole = isInBlock(node) && !this.splits.has(node) && !this.holdsRemoved.has(node);
    const lost = isWhole ? source.commentsIn(node).filter((comment) => !code.includes(comment)) : [];
    const text =
      [...lost, code].filter(Boolean).join(lineBreak) + (code === '' && lost.at(-1)?.startsWith('//') ? lineBreak : '');
    if (this.changes.twins.has(node))
      return source.slice(node) + (text.includes('\n') ? style.newline : '') + lineBreak + text;
    if (!this.splits.has(node)) return text;
    const original = originalText(source, node, this.division.statementsOf('converted', node));
    return text + style.newline + lineBreak + original;
  }

  /** Makes a test's or a hook's function asynchronous where it has come to hold an `await`. */
  private withAsync(node: Node, text: string): string {
    const block = isFunction(node) && !node.async ? this.context.source.blocks.get(parentOf(node) ?? node) : undefined;
    return block && block.kind !== 'suite' && text.includes(`await ${mark}`) ? `async ${text}` : text;
  }

  private expression(node: Node): string {
    const { context, changes } = this;
    const test = context.source.blocks.get(node);
    if (test && context.left.has(test)) return originalText(context.source, node);
    try {
      if (changes.untraced.has(node)) throw new Objection('untraced', node);
      if (changes.types.has(node)) return convertType(context, node);
      const expectation = changes.assertions.get(node);
      const text = (expectation && assertion(context, expectation)) ?? applyRules(context, node);
      if (text !== undefined && isLiteral.test(text)) this.literal.push(node);
      return text ?? this.withAsync(node, this.inner(node));
    } catch (error) {
      if (!(error instanceof Objection)) throw error;
      this.objections.push(error);
      return context.source.slice(node);
    }
  }
}
