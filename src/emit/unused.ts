import type { Node } from '@babel/types';
import {
  contains,
  endOf,
  functionAround,
  isCall,
  isFunction,
  isMember,
  parentOf,
  someNode,
  startOf,
  dottedName,
} from '../syntax/ast.js';
import { isWrite, type Binding, type Name } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { applyEdits, inserting, removingItems, removingStatement, type Edit } from './edits.js';
import { parseVariable } from '../model/names.js';
import { assignmentOf } from './local-variables.js';
import { isPureCall } from './pure-calls.js';
import { lineEndOf } from './style.js';

/** The call that an expression is, or takes a member of, as in `setup().view`. */
function callBefore(value: Node): Node | undefined {
  const call = isMember(value) && !value.computed ? value.object : value;
  return isCall(call) && call.extra?.parenthesized !== true ? call : isCall(value) ? value : undefined;
}

/** Removes the declarations and imports that a conversion has left without a use. */
export class Removals {
  private readonly gone = new Set<Node>();
  private readonly direct: Edit[] = [];
  private readonly lists = new Map<Node, readonly Node[]>();
  private readonly statements = new Set<Node>();

  constructor(private readonly source: Source) {}

  has(node: Node): boolean {
    for (let above: Node | undefined = node; above; above = parentOf(above)) if (this.gone.has(above)) return true;
    return false;
  }

  /** The uses of a binding that remain. Those in its own declaration go with that, unless a call there has to stay. */
  usesOf({ references, declaration, scope }: Binding): Name[] {
    const value = declaration.type === 'VariableDeclarator' ? declaration.init : undefined;
    const stays = declaration === scope || isCall(value ?? undefined) || value?.type === 'AwaitExpression';
    return references.filter((name) => !this.has(name) && (stays || !contains(declaration, name)));
  }

  statement(node: Node): void {
    this.gone.add(node);
    this.statements.add(node);
  }

  /** Removes an item of a list, and what holds the list once that is empty. */
  item(node: Node, owner: Node, items: readonly Node[], whenEmpty: () => void): void {
    this.gone.add(node);
    this.lists.set(owner, items);
    if (items.some((item) => !this.gone.has(item))) return;
    this.lists.delete(owner);
    whenEmpty();
  }

  declarator(node: Node): void {
    const statement = parentOf(node);
    if (statement?.type === 'VariableDeclaration')
      this.item(node, statement, statement.declarations, () => this.statement(statement));
  }

  /** Leaves the value of a declaration or an assignment as a statement of its own. */
  private keepValue(whole: Node, target: Node, value: Node): void {
    const after = /^[^=]*=\s*/.exec(this.source.text.slice(endOf(target), startOf(value)))?.[0] ?? '';
    this.gone.add(target);
    this.direct.push({ start: startOf(whole), end: endOf(target) + after.length, text: '' });
    const call = callBefore(value);
    if (
      call &&
      call !== value &&
      (whole.type === 'VariableDeclaration' || parentOf(whole)?.type === 'ExpressionStatement')
    )
      this.direct.push({ start: endOf(call), end: endOf(value), text: '' });
  }

  private variable(declarator: Node, hasCopy: boolean): void {
    const statement = parentOf(declarator);
    if (declarator.type !== 'VariableDeclarator' || statement?.type !== 'VariableDeclaration') return;
    const { init, id } = declarator;
    const isHarmless = (node: Node): boolean =>
      !isCall(node) ||
      functionAround(node) !== functionAround(declarator) ||
      isPureCall(this.source.scopes, node) ||
      ['require', 'jest.fn', 'vi.fn'].includes(dottedName(node.callee) ?? '');
    if (!init || hasCopy || !someNode(init, (node) => !isHarmless(node))) this.declarator(declarator);
    else if (statement.declarations.length === 1 && (callBefore(init) || init.type === 'AwaitExpression'))
      this.keepValue(statement, id, init);
  }

  private specifier(node: Node): void {
    const statement = parentOf(node);
    if (statement?.type !== 'ImportDeclaration') return;
    const named = statement.specifiers.filter(({ type }) => type === 'ImportSpecifier');
    this.item(node, statement, statement.specifiers, () => this.statement(statement));
    if (named.length === statement.specifiers.length || this.gone.has(statement)) return;
    // A default import stands outside the braces.
    this.lists.delete(statement);
    const [first] = statement.specifiers;
    const braces = [
      this.source.text.indexOf('{', startOf(statement)),
      this.source.text.indexOf('}', startOf(statement)) + 1,
    ] as const;
    if (!first || named.length === 0) return;
    if (node === first) this.direct.push({ start: startOf(first), end: braces[0], text: '' });
    else if (named.every((item) => this.gone.has(item)))
      this.direct.push({ start: endOf(first), end: braces[1], text: '' });
    if (named.some((item) => !this.gone.has(item))) this.lists.set(statement, named);
  }

  binding(binding: Binding, hasCopy: boolean): void {
    const { declaration, id } = binding;
    const property = parentOf(id);
    const pattern = property && parentOf(property);
    for (const name of this.usesOf(binding)) {
      const assignment = parentOf(name);
      const statement = assignment && parentOf(assignment);
      if (assignment?.type !== 'AssignmentExpression' || !statement) continue;
      const isIdle =
        /^(?:NullLiteral|Identifier)$/.test(assignment.right.type) && statement.type === 'ExpressionStatement';
      if (isIdle) this.statement(statement);
      else this.keepValue(assignment, name, assignment.right);
    }
    if (declaration.type.startsWith('Import')) this.specifier(declaration);
    else if (declaration.type !== 'VariableDeclarator') this.statement(declaration);
    else if (declaration.id === id) this.variable(declaration, hasCopy);
    else if (
      property &&
      pattern?.type === 'ObjectPattern' &&
      pattern === declaration.id &&
      pattern.properties.every(({ type }) => type !== 'RestElement')
    ) {
      this.item(property, pattern, pattern.properties, () => this.variable(declaration, hasCopy));
    }
  }

  /** With `replace`, text can be put where a statement was. */
  edits(replace: ReadonlyMap<Node, string>): Edit[] {
    const { text } = this.source;
    const ofStatement = (node: Node): Edit => {
      const body = parentOf(node);
      const siblings: readonly Node[] = body?.type === 'Program' || body?.type === 'BlockStatement' ? body.body : [];
      const next = siblings[siblings.indexOf(node) + 1];
      const hasCopy = next && !this.gone.has(next) && this.copied.has(node);
      if (replace.has(node) || siblings.length === 0)
        return { start: startOf(node), end: endOf(node), text: replace.get(node) ?? '{}' };
      if (hasCopy) return { start: startOf(node), end: startOf(next), text: '' };
      // Neighbours go as one, so that the blank lines around them are judged once.
      let index = siblings.indexOf(node);
      const joins = (before: Node | undefined, after: Node | undefined): boolean =>
        before !== undefined &&
        after !== undefined &&
        this.statements.has(before) &&
        !replace.has(before) &&
        text.slice(endOf(before), startOf(after)).trim() === '';
      if (next && this.statements.has(next) && !replace.has(next) && joins(node, next))
        return { start: startOf(node), end: endOf(node), text: '' };
      while (joins(siblings[index - 1], siblings[index])) index--;
      return removingStatement(text, node, startOf(siblings[index] ?? node));
    };
    const items = [...this.lists.values()].flatMap((list) => removingItems(list, (item) => this.gone.has(item)));
    const imports = [...this.statements, ...this.lists.keys()].filter(({ type }) => type === 'ImportDeclaration');
    // What goes from inside a statement that goes as a whole needs no edit of its own.
    const isApart = ({ start, end }: Edit): boolean =>
      ![...this.statements].some((whole) => startOf(whole) <= start && end <= endOf(whole));
    const outermost = [...this.statements].filter((node) => !this.has(parentOf(node) ?? this.source.ast));
    const edits = [...outermost.map(ofStatement), ...[...items, ...this.direct].filter(isApart)];
    const rescued = imports.flatMap((node) => {
      const rest = this.statements.has(node)
        ? ''
        : applyEdits(
            text,
            items.filter(({ start }) => start >= startOf(node) && start < endOf(node)),
            startOf(node),
            endOf(node),
          );
      const lost = this.source.commentsIn(node).filter((comment) => !rest.includes(comment));
      return lost.map((comment) => inserting(text.lastIndexOf('\n', startOf(node) - 1) + 1, comment + lineEndOf(text)));
    });
    return [...rescued, ...edits];
  }

  /** Declarations that are followed by their converted copies. */
  readonly copied = new Set<Node>();
}

export const isExported = (node: Node): boolean =>
  [parentOf(node), parentOf(parentOf(node) ?? node)].some((above) => above?.type.startsWith('Export'));

const isAssigned = (use: Name): boolean => isWrite(use) && parentOf(use)?.type === 'AssignmentExpression';

/** Whether a name is given the result of a call, in a statement that could be that call alone. */
const takesResult = (use: Name): boolean => isCall(assignmentOf(use)?.right);

/** `wasUsed` says whether a name had a use before the conversion: what was idle then is not ours to remove. */
export function removeUnused(source: Source, removals: Removals, wasUsed: (name: string) => boolean): void {
  const pending = new Set(source.scopes.bindings);
  for (let count = 0; count !== pending.size;) {
    count = pending.size;
    for (const binding of pending) {
      const { name, declaration, scope, id } = binding;
      const marked = parseVariable(name);
      const isParameter =
        declaration === scope && (!isFunction(declaration) || !('id' in declaration) || declaration.id !== id);
      if (isParameter || isExported(declaration) || /^(?:React|h|jsx)$/.test(name) || (!marked && !wasUsed(name)))
        continue;
      const uses = removals.usesOf(binding);
      if (!uses.every(marked?.role === 'view' ? isAssigned : takesResult)) continue;
      pending.delete(binding);
      const hasCopy =
        !marked &&
        source.scopes.bindings.some((other) => other.scope === scope && parseVariable(other.name)?.name === name);
      if (hasCopy)
        removals.copied.add(
          declaration.type === 'VariableDeclarator' ? (parentOf(declaration) ?? declaration) : declaration,
        );
      if (!removals.has(id)) removals.binding(binding, hasCopy);
    }
  }
}
