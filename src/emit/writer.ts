import type { Identifier, Node } from '@babel/types';
import { isOperand, type Code } from '../model/code.js';
import { mark, testTag } from '../model/names.js';
import type { Analysis } from '../solve/analysis.js';
import { findCleanupPlaces } from '../solve/cleanup-places.js';
import type { Solution } from '../solve/index.js';
import { isInsideAct } from '../syntax/act.js';
import {
  closest,
  contains,
  endOf,
  forEachChild,
  isFunction,
  isInBlock,
  parentOf,
  someNode,
  startOf,
  type FunctionNode,
} from '../syntax/ast.js';
import type { Setting } from '../transforms/rule-context.js';
import { typeFor } from '../transforms/types.js';
import { Changes } from './changes.js';
import { sharesTrees } from './clean-up.js';
import { Division, leftSide, sideOf } from './division.js';
import { applyEdits, inserting, removingStatements, replacing, type Edit } from './edits.js';
import { originalText, startWithComments, testsOf } from './layout.js';
import { movedDeclaration, splittingHook, type DeclarationWriter } from './moved-declarations.js';
import { indented, moved, Printer, type SourceWriter } from './print.js';
import { importingFromProject } from './project-imports.js';
import type { Style } from './style.js';
import { Variables } from './variables.js';
import { isAmongTests } from '../solve/places.js';
import { isExport } from '../solve/sharing.js';
import { asFactory, type Generalisation } from './factory.js';

/** Whose copy of some code is being written. */
interface Copy {
  readonly tier: number;
  /** The statements that belong to other copies. */
  readonly omitted: ReadonlySet<Node>;
  /** It is one of the copies of a suite, so only the tiers of that side count. */
  readonly side?: number;
  /** It is written as the body of a factory. */
  readonly general?: Generalisation;
}

const isStatement = ({ type }: Node): boolean => type.endsWith('Statement') || type.endsWith('Declaration');

/** Splices the chosen code into a file's text. Names are marked, for `tidy` to settle. */
export class FileWriter {
  readonly changes: Changes;
  readonly division: Division;
  /** The new code of each statement that changes, with its names still marked. */
  readonly written = new Map<Node, string>();
  private readonly variables: Variables;
  private readonly printer: Printer;
  private readonly splitSuites: ReadonlySet<Node>;
  private readonly cleanupPlaces: ReadonlySet<Node>;
  /** The expressions whose replacement is being printed, and may hold their own source. */
  private readonly printing = new Set<Node>();

  constructor(
    private readonly analysis: Analysis,
    private readonly solution: Solution,
    private readonly style: Style,
    private readonly setting: Pick<Setting, 'helperCopyOf' | 'isHelperModule'> & { readonly splitsFile: boolean },
  ) {
    const { source } = analysis;
    const { splitSuites, sharedTrees, sunk, tiers } = solution;
    this.changes = new Changes(analysis, solution);
    this.division = new Division(analysis, solution, setting.splitsFile);
    this.variables = new Variables(analysis, solution, this.changes, setting.isHelperModule);
    this.printer = new Printer(source, style);
    this.splitSuites = new Set(
      splitSuites.filter((suite) => !splitSuites.some((outer) => outer !== suite && contains(outer, suite))),
    );
    this.cleanupPlaces = new Set(
      sharedTrees.kept.length > 0 ? [] : findCleanupPlaces(analysis, (test) => tiers.has(test)),
    );
    const bodies = sunk.flatMap(({ tests }) => tests.flatMap(({ body }) => body?.body ?? []));
    const hooks = sharedTrees.hooks.map(({ block, from }) => from ?? block.call.callee);
    for (const node of [
      ...testsOf(source).map(({ call }) => call),
      ...this.cleanupPlaces,
      ...sharedTrees.moved.flat(),
      ...sharedTrees.apart.flatMap(({ body }) => body?.body ?? []),
      ...hooks,
      ...bodies,
    ])
      this.changes.touch(node);
  }

  file(): string {
    const { ast, text } = this.analysis.source;
    const converted = this.division.sidesIn(ast.program).filter((side) => side !== leftSide);
    const omitted = this.omitting(
      this.setting.splitsFile
        ? [...this.division.statementsBesides(converted, ast.program), ...this.setUpOfLeftTests()]
        : [],
    );
    return this.inner(
      ast.program,
      { tier: Math.min(...this.changes.tiers.keys()), omitted },
      importingFromProject(this.analysis.source, this.style, this.setting, this.changes.projectImports.values()),
      0,
      text.length,
    );
  }

  /** The statements outside tests and functions that use a tree which only left tests need. */
  private setUpOfLeftTests(): Node[] {
    const { source, model, reach } = this.analysis;
    return model.sites.flatMap(({ node }) => {
      const statement = closest(node, isInBlock);
      const isBare =
        statement && isAmongTests(source, statement) && !someNode(statement, (below) => source.blocks.has(below));
      return isBare && reach.testsNear(node).every((test) => this.solution.left.has(test)) ? statement : [];
    });
  }

  private omitting(statements: readonly Node[]): Set<Node> {
    for (const statement of statements) this.changes.touch(statement);
    return new Set(statements);
  }

  /** A test is written for its own tier, and other code for the tier that changes it. */
  private copyFor(node: Node, outer: Copy): Copy {
    const test = this.analysis.source.blocks.get(node);
    const touching =
      this.changes.touched.get(node)?.filter((tier) => outer.side === undefined || sideOf(tier) === outer.side) ?? [];
    const tier =
      (test && this.solution.tiers.get(test)) ??
      (touching.length === 0 || touching.includes(outer.tier) ? outer.tier : Math.min(...touching));
    return tier === outer.tier ? outer : { ...outer, tier };
  }

  private text(node: Node, outer: Copy): string {
    if (!this.changes.touched.has(node)) return this.analysis.source.slice(node);
    return isStatement(node) ? this.statement(node, outer) : this.expression(node, outer);
  }

  private print(code: Code, copy: Copy, asOperand = false): string {
    const write: SourceWriter = (node, edits) =>
      edits.length > 0 ? this.inner(node, copy, copy.general?.splicesOf(node, edits) ?? edits) : this.text(node, copy);
    return copy.general?.typeFor(code) ?? this.printer.print(code, write, asOperand);
  }

  /** A node's own text with some edits, and with all else in it converted. */
  private inner(node: Node, copy: Copy, given: readonly Edit[] = [], from = startOf(node), to = endOf(node)): string {
    const { source } = this.analysis;
    const edits = [...given];
    const { hooks } = this.solution.sharedTrees;
    edits.push(...splittingHook(source, this.style, hooks, node));
    const name = hooks.some((hook) => !hook.from && hook.block.call.callee === node)
      ? 'beforeEach'
      : this.variables.nameAt(node, copy.tier);
    if (name && 'name' in node) edits.push({ start: from, end: from + String(node.name).length, text: name });
    const test = source.blocks.get(node);
    if (test?.kind === 'test') edits.push(inserting(endOf(test.call.callee), testTag(test.index)));
    if (node.type === 'BlockStatement' && node.body[0]) edits.push(...this.openings(node, node.body[0], copy));
    const body = isFunction(node) && given.length === 0 ? this.asBlock(node, copy) : undefined;
    if (body) edits.push(body);
    this.collect(node, copy, body ? [body] : given, edits);
    return applyEdits(source.text, edits, from, to);
  }

  /** A function's expression as a block, where statements have to go before it. */
  private asBlock(owner: FunctionNode, copy: Copy): Edit | undefined {
    const { source } = this.analysis;
    const { newline, indent, semicolon } = this.style;
    const { body } = owner;
    if (!this.changes.tiers.get(copy.tier)?.preludes.has(body)) return undefined;
    const [outer, own] = [source.indentOf(owner), source.indentOf(body)];
    const start = source.text.lastIndexOf('=>', startOf(body)) + '=>'.length;
    const comments = source.commentsIn(owner).filter((each) => source.text.slice(start, startOf(body)).includes(each));
    const lines = [...comments, this.withPreludes(body, copy) + semicolon].join(newline + own);
    const inside = own === outer ? outer + indent + indented(lines, indent) : own + lines;
    return { start, end: endOf(owner), text: ` {${newline}${inside}${newline}${outer}}` };
  }

  /** What a hook or a test does first: clean up, or run what was the last statement of a `beforeEach`. */
  private openings(block: Node, first: Node, copy: Copy): Edit[] {
    const { source } = this.analysis;
    const sunk = this.solution.sunk.filter(({ tests }) => tests.some(({ body }) => body?.body === block));
    const isApart = this.solution.sharedTrees.apart.some(({ body }) => body?.body === block);
    const statements = [
      ...(isApart ? [`${sharesTrees}()${this.style.semicolon}${this.style.newline}`] : []),
      ...(this.cleanupPlaces.has(block) ? [`${mark}cleanup()${this.style.semicolon}`] : []),
      ...sunk.map(({ statement, isLocal }) =>
        moved(source, this.withPreludes(statement, copy, isLocal ? 'const ' : ''), statement, first),
      ),
    ];
    const isOneLine = first.loc?.start.line === block.loc?.start.line;
    const at = isOneLine ? startOf(block) + 1 : source.text.slice(startOf(block)).search(/\r?\n/) + startOf(block);
    return statements.map((text) =>
      inserting(at, isOneLine ? ` ${text.replace(/;?$/, ';')}` : this.style.newline + source.indentOf(first) + text),
    );
  }

  private collect(node: Node, copy: Copy, given: readonly Edit[], edits: Edit[]): void {
    const { source } = this.analysis;
    const spent: [Node, start: number][] = [];
    forEachChild(node, (child) => {
      if (!this.changes.touched.has(child) || (node.type === 'ObjectProperty' && node.shorthand && child === node.key))
        return;
      const overlapping = given.filter(({ start, end }) => start < endOf(child) && end > startOf(child));
      if (overlapping.some(({ start, end }) => start <= startOf(child) && end >= endOf(child))) return;
      if (overlapping.length > 0) return this.collect(child, copy, given, edits);
      const isSunk = this.solution.sunk.some(({ statement, emptied }) => child === (emptied ?? statement));
      if (copy.omitted.has(child) || isSunk) return void spent.push([child, startWithComments(source, child)]);
      const text = this.text(child, copy);
      const key = node.type === 'ObjectProperty' && node.shorthand ? this.text(node.key, copy) : undefined;
      if (key !== undefined && child.type !== 'AssignmentPattern' && text !== key)
        edits.push(replacing(node, `${key}: ${text}`));
      else if (text === '' && isInBlock(child)) spent.push([child, startOf(child)]);
      else edits.push(replacing(child, text || (isStatement(child) || isFunction(node) ? '{}' : 'undefined')));
    });
    edits.push(...removingStatements(source.text, spent));
  }

  private declarationWriter(copy: Copy): DeclarationWriter {
    return {
      name: (id) => this.text(id, copy),
      type: (binding) => this.print(typeFor(this.variables.formsOf(binding)), copy),
      preludes: (statement) => this.preludesOf(statement, copy),
      assignment: (declarator) => {
        const [own, { id }] = [this.copyFor(declarator, copy), declarator];
        const name = this.variables.nameAt(id, own.tier) ?? ('name' in id ? id.name : '');
        return this.inner(declarator, own, [replacing(id, name)]);
      },
    };
  }

  /** A statement in each of the forms that its users need. */
  private statement(node: Node, outer: Copy): string {
    const { source } = this.analysis;
    const { newline } = this.style;
    const lineBreak = newline + source.indentOf(node);
    const copy = this.printing.size > 0 ? outer : this.copyFor(node, outer);
    const { sharedTrees } = this.solution;
    if (sharedTrees.moved.some((group) => group.includes(node as never)))
      return movedDeclaration(source, this.style, sharedTrees, node, this.declarationWriter(copy));
    if (this.splitSuites.has(node)) {
      const write = (side: number): string => {
        const others = this.division.statementsBesides([side], node);
        return side === leftSide
          ? originalText(source, node, others)
          : this.inner(node, { tier: side, side, omitted: this.omitting(others) });
      };
      return this.division
        .sidesIn(node)
        .map(write)
        .join(newline + lineBreak);
    }
    const tiers = this.variables.tiersOn(outer.side, node);
    if (!tiers) return this.withPreludes(node, copy);
    const once = this.variables.uncopiedIn(node);
    const write = (tier: number, index: number): string => {
      if (isExport(node) && node.declaration) return this.withPreludes(node.declaration, { ...copy, tier });
      if (once.length === 0 || node.type !== 'VariableDeclaration') return this.withPreludes(node, { ...copy, tier });
      const isFirst = index === 0 && !this.solution.keepsEnzyme;
      const own = node.declarations.filter((each) => isFirst || !once.includes(each));
      return `${node.kind} ${own.map((each) => this.text(each, { ...copy, tier })).join(', ')}${this.style.semicolon}`;
    };
    const texts = [
      ...(this.solution.keepsEnzyme ? [source.slice(node)] : []),
      ...(this.factory(node, copy, tiers) ?? tiers.map(write)),
    ];
    return texts.join((texts.some((text) => text.includes('\n')) ? newline : '') + lineBreak);
  }

  private factory(node: Node, copy: Copy, tiers: readonly number[]): string[] | undefined {
    const { source } = this.analysis;
    const writers = tiers.map((tier) => (id: Identifier, value: Node, general: Generalisation) => ({
      name: this.variables.nameAt(id, tier) ?? id.name,
      text: this.text(value, { ...copy, tier, general }),
    }));
    const [factory, ...calls] = asFactory(source, this.style, node, writers) ?? [];
    return factory === undefined ? undefined : [factory, calls.join(this.style.newline + source.indentOf(node))];
  }

  private preludesOf(node: Node, copy: Copy): string[] {
    const preludes = this.changes.tiers.get(copy.tier)?.preludes.get(node)?.values() ?? [];
    return [...preludes].flatMap(({ at, statements }) =>
      statements.flatMap((code) =>
        code.shape === 'nothing'
          ? []
          : moved(this.analysis.source, this.print(code, copy), at, node) + this.style.semicolon,
      ),
    );
  }

  private withPreludes(node: Node, copy: Copy, keyword = ''): string {
    const { source } = this.analysis;
    const { semicolon, newline } = this.style;
    const changes = this.changes.tiers.get(copy.tier);
    const write = (): string => (isStatement(node) ? this.inner(node, copy) : this.expression(node, copy));
    const own = changes?.isSpent(node) ? '' : keyword + write();
    const lines = [...this.preludesOf(node, copy), own]
      .filter(Boolean)
      .map((text) =>
        semicolon === '' && /^[([`]/.test(text) && !(text === own && source.text[startOf(node) - 1] === ';')
          ? `;${text}`
          : text,
      );
    // A chain that is written anew has no place for the comments that were inside it, so they go above.
    const isMissing = (comment: string): boolean => !lines.some((line) => line.includes(comment));
    const inside = isInBlock(node) ? source.commentsIn(node).filter(isMissing) : [];
    const lost =
      inside.length > 0 &&
      own !== '' &&
      someNode(node, (below) => below !== node && isInBlock(below) && !isInsideAct(below))
        ? []
        : inside;
    const lineBreak = newline + source.indentOf(node);
    this.written.set(node, [this.written.get(node), ...lines].join(lineBreak));
    return [...lost, ...lines].join(lineBreak) + (lines.length === 0 && lost.at(-1)?.startsWith('//') ? lineBreak : '');
  }

  private expression(node: Node, outer: Copy): string {
    const { source } = this.analysis;
    const test = source.blocks.get(node);
    if (test && this.solution.left.has(test)) return originalText(source, node);
    const copy = test ? this.copyFor(node, outer) : outer;
    const changes = this.changes.tiers.get(copy.tier);
    if (node.type === 'AwaitExpression' && changes?.unawaited.has(node)) return this.text(node.argument, copy);
    const code = this.printing.has(node) ? undefined : changes?.replacements.get(node);
    if (!code)
      return (
        (isFunction(node) && !node.async && changes?.asynchronous.has(node) ? 'async ' : '') + this.inner(node, copy)
      );
    if (code.shape === 'nothing') return parentOf(node)?.type === 'ArrowFunctionExpression' ? '{}' : 'undefined';
    this.printing.add(node);
    const text = this.print(code, copy, isOperand(node));
    this.printing.delete(node);
    return text;
  }
}
