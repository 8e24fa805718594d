import type { Node, ObjectExpression, Statement } from '@babel/types';
import { boundNames, forEachChild, isCall, isFunction, isMember, withoutCasts } from '../syntax/ast.js';
import { specifierOf } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import type { SourceFile } from '../convert/index.js';
import { applyEdits, type Edit } from '../emit/edits.js';
import { globalsAssignedBy } from '../project/setup-globals.js';
import { removingLines, removingListed } from './text-edits.js';

export interface Stripped {
  readonly text: string;
  /** Nothing is left that does anything. */
  readonly isEmpty: boolean;
  /** The lines of statements that mix Enzyme with other work, and so were left. */
  readonly stuck: readonly number[];
  /** The globals that are gone. */
  readonly globals: readonly string[];
}

const declarationOf = (statement: Statement): Node =>
  (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;

const isExport = ({ type }: Statement): boolean => type.startsWith('Export');

function namesDeclaredBy(node: Node): string[] {
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  if (node.type === 'VariableDeclarator') return boundNames(node.id).map(({ name }) => name);
  return 'id' in node && node.id?.type === 'Identifier' ? [node.id.name] : [];
}

/** The parts of a set-up file that go with Enzyme: its imports, and whatever is made from them. */
class Taint {
  private readonly names = new Set<string>();

  constructor(
    statements: readonly Statement[],
    private readonly isGone: (specifier: string) => boolean,
  ) {
    const declared = statements
      .map(declarationOf)
      .flatMap((node): Node[] => (node.type === 'VariableDeclaration' ? node.declarations : [node]));
    for (let size = -1; size < this.names.size;) {
      size = this.names.size;
      for (const node of declared.filter((one) => this.isIn(one)))
        for (const name of namesDeclaredBy(node)) this.names.add(name);
    }
  }

  isIn(node: Node): boolean {
    const specifier = specifierOf(node);
    if (specifier !== undefined && this.isGone(specifier)) return true;
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') return this.names.has(node.name);
    const label =
      'computed' in node && !node.computed && ('key' in node ? node.key : 'property' in node && node.property);
    let found = false;
    forEachChild(node, (child) => (found ||= child !== label && this.isIn(child)));
    return found;
  }

  /** Whether an expression is Enzyme's through and through: `configure(…)` or `new Adapter()`. */
  startsWith(expression: Node): boolean {
    const node = withoutCasts(expression);
    if (isMember(node)) return this.startsWith(node.object);
    if (node.type === 'Identifier' || specifierOf(node) !== undefined) return this.isIn(node);
    return (isCall(node) || node.type === 'NewExpression') && this.startsWith(node.callee);
  }
}

/** Whether an expression does nothing but set Enzyme up: `configure(…)`, `chai.use(chaiEnzyme())`, `global.mount = mount`. */
function isAllEnzyme(expression: Node, taint: Taint): boolean {
  if (taint.startsWith(expression)) return true;
  const globals = globalsAssignedBy(expression);
  if (globals.length > 0) return globals.every(({ value }) => taint.isIn(value));
  if (expression.type === 'AssignmentExpression')
    return taint.startsWith(expression.left) || taint.startsWith(expression.right);
  if (!isCall(expression) || (isMember(expression.callee) && isCall(expression.callee.object))) return false;
  const isEnzymes = (argument: Node): boolean => !isFunction(argument) && taint.startsWith(argument);
  return (
    expression.arguments.some(isEnzymes) &&
    expression.arguments.every((one) => isEnzymes(one) || one.type === 'StringLiteral')
  );
}

/** Takes Enzyme out of a set-up file. `isGone` says which imports go. Throws a `SourceError` where it does not parse. */
export function stripSetup({ path, text }: SourceFile, isGone: (specifier: string) => boolean): Stripped {
  const { body } = parseSource(text, path).program;
  const taint = new Taint(body, isGone);
  const edits: Edit[] = [];
  const gone = new Set<Node>();
  const stuck: Node[] = [];
  const globals: string[] = [];
  const removeSome = (statement: Node, items: readonly Node[]): void => {
    const tainted = new Set(items.filter((item) => taint.isIn(item)));
    if (tainted.size === items.length) gone.add(statement);
    else edits.push(...removingListed(text, items, (item) => tainted.has(item)));
  };
  for (const statement of body.filter((one) => taint.isIn(one))) {
    const node = statement.type === 'ExpressionStatement' ? statement.expression : declarationOf(statement);
    const assigned = globalsAssignedBy(node).filter(({ value }) => taint.isIn(value));
    const list =
      node.type === 'AssignmentExpression' ? node.right : isCall(node) && assigned.length > 0 && node.arguments[1];
    globals.push(...assigned.map(({ name }) => name));
    if (node.type === 'VariableDeclaration') removeSome(statement, node.declarations);
    else if (node.type === 'ExportNamedDeclaration' && !node.source) removeSome(statement, node.specifiers);
    else if (node.type.endsWith('Declaration') || isAllEnzyme(node, taint)) gone.add(statement);
    else if (list && list.type === 'ObjectExpression' && isPlainList(list, taint))
      removeSome(statement, list.properties);
    else stuck.push(statement);
  }
  edits.push(
    ...removingLines(
      text,
      body.filter((statement) => gone.has(statement)),
    ),
  );
  const isIdle = (statement: Statement): boolean =>
    gone.has(statement) || (statement.type === 'ImportDeclaration' && statement.specifiers.length > 0);
  const isEmpty = gone.size > 0 && body.every(isIdle);
  // A module that stays is still imported, maybe for the very name that would go.
  const exporting = isEmpty ? [] : body.filter((one) => isExport(one) && taint.isIn(one));
  const lines = [...new Set([...stuck, ...exporting])].map(({ loc }) => loc?.start.line ?? 1);
  return { text: isEmpty ? '' : applyEdits(text, edits), isEmpty, stuck: lines, globals };
}

/** Whether Enzyme is in an object only as whole values, and not inside a hook that does other work too. */
function isPlainList({ properties }: ObjectExpression, taint: Taint): boolean {
  return properties.every((one) => !taint.isIn(one) || (one.type === 'ObjectProperty' && taint.startsWith(one.value)));
}
