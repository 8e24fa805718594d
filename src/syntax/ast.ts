import type * as t from '@babel/types';
import type { Node } from '@babel/types';

export type FunctionNode = t.Function;
export type Call = t.CallExpression | t.OptionalCallExpression;
/** A call, with `new` or without. */
export type Invoking = Call | t.NewExpression;
export type Member = t.MemberExpression | t.OptionalMemberExpression;

type Linked = Node & { parent?: Node };

export const startOf = (node: Node): number => node.start ?? 0;
export const endOf = (node: Node): number => node.end ?? 0;
export const contains = (outer: Node, inner: Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

/** Known for the nodes of a file that `analyseScopes` has been through. */
export const parentOf = (node: Node): Node | undefined => (node as Linked).parent;

export function setParent(node: Node, parent: Node): void {
  (node as Linked).parent = parent;
}

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && typeof (value as Node).type === 'string';

type Visitor = (child: Node, parent: Node) => void;

function forEachField(node: Node, visit: Visitor): void {
  for (const key in node) {
    if (key === 'type' || key === 'start' || key === 'end' || key === 'loc' || key === 'parent') continue;
    const value = (node as unknown as Record<string, unknown>)[key];
    if (typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) visit(item, node);
    } else if (isNode(value)) visit(value, node);
  }
}

function visitEach(children: readonly (Node | null)[], parent: Node, visit: Visitor): void {
  for (const child of children) if (child) visit(child, parent);
}

/**
 * Visits the nodes right below one. Going through a node's fields is slow, so the commonest kinds are spelled out, in
 * their forms without types and decorators.
 */
export function forEachChild(node: Node, visit: Visitor): void {
  switch (node.type) {
    case 'Identifier':
      if (node.typeAnnotation || node.decorators) break;
      return;
    case 'MemberExpression':
      visit(node.object, node);
      return visit(node.property, node);
    case 'CallExpression':
      if (node.typeParameters || node.typeArguments) break;
      visit(node.callee, node);
      return visitEach(node.arguments, node, visit);
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'JSXIdentifier':
    case 'JSXText':
      return;
    case 'ExpressionStatement':
    case 'JSXExpressionContainer':
      return visit(node.expression, node);
    case 'BlockStatement':
      return visitEach(node.body, node, visit);
    case 'ArrowFunctionExpression':
      if (node.typeParameters || node.returnType || node.predicate) break;
      visitEach(node.params, node, visit);
      return visit(node.body, node);
    case 'VariableDeclaration':
      return visitEach(node.declarations, node, visit);
    case 'VariableDeclarator':
      visit(node.id, node);
      return node.init ? visit(node.init, node) : undefined;
    case 'JSXElement':
      visit(node.openingElement, node);
      if (node.closingElement) visit(node.closingElement, node);
      return visitEach(node.children, node, visit);
    case 'JSXOpeningElement':
      if (node.typeParameters || node.typeArguments) break;
      visit(node.name, node);
      return visitEach(node.attributes, node, visit);
    case 'JSXClosingElement':
      return visit(node.name, node);
    case 'JSXAttribute':
      visit(node.name, node);
      return node.value ? visit(node.value, node) : undefined;
    case 'ObjectExpression':
      return visitEach(node.properties, node, visit);
    case 'ObjectProperty':
      if (node.decorators) break;
      visit(node.key, node);
      return visit(node.value, node);
    default:
  }
  forEachField(node, visit);
}

/** Visits a node and all below it, outermost first. */
export function walk(node: Node, visit: (node: Node) => void): void {
  const enter = (below: Node): void => {
    visit(below);
    forEachChild(below, enter);
  };
  enter(node);
}

export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  const enter = (below: Node): void => {
    found ||= test(below);
    if (!found) forEachChild(below, enter);
  };
  enter(node);
  return found;
}

export const isCall = (node: Node | undefined): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';

export const isInvoking = (node: Node | undefined): node is Invoking => isCall(node) || node?.type === 'NewExpression';

export const isMember = (node: Node | undefined): node is Member =>
  node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';

const functionTypes = new Set(
  'ArrowFunctionExpression FunctionExpression FunctionDeclaration ObjectMethod ClassMethod ClassPrivateMethod'.split(
    ' ',
  ),
);

export const isFunction = (node: Node | null | undefined): node is FunctionNode => functionTypes.has(node?.type ?? '');

type Cast =
  t.TSAsExpression | t.TSNonNullExpression | t.TSTypeAssertion | t.TSSatisfiesExpression | t.TypeCastExpression;

const castTypes = new Set(
  'TSAsExpression TSNonNullExpression TSTypeAssertion TSSatisfiesExpression TypeCastExpression'.split(' '),
);

export const isCast = (node: Node | undefined): node is Cast => node !== undefined && castTypes.has(node.type);

export const withoutCasts = (node: Node): Node => (isCast(node) ? withoutCasts(node.expression) : node);

/** The node together with the casts around it. */
export function withCasts(node: Node): Node {
  const parent = parentOf(node);
  return isCast(parent) ? withCasts(parent) : node;
}

/** The name after the dot, or in the brackets where that is a literal. */
export function memberName(node: Member): string | undefined {
  if (!node.computed) return node.property.type === 'Identifier' ? node.property.name : undefined;
  return node.property.type === 'StringLiteral' ? node.property.value : undefined;
}

export function keyName(node: Node): string | undefined {
  const { key, computed } = node as Partial<t.ObjectProperty>;
  if (key?.type === 'Identifier') return computed ? undefined : key.name;
  return key?.type === 'StringLiteral' || key?.type === 'NumericLiteral' ? String(key.value) : undefined;
}

/** `a.b.c` or `this.a` as text, for a chain of plain names. */
export function dottedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ThisExpression') return 'this';
  if (isCast(node)) return dottedName(node.expression);
  if (!isMember(node)) return undefined;
  const [object, name] = [dottedName(node.object), memberName(node)];
  return object && name ? `${object}.${name}` : undefined;
}

/** The member expression that reads from this node, if there is one. */
export function memberOn(node: Node): Member | undefined {
  const outer = withCasts(node);
  const parent = parentOf(outer);
  return isMember(parent) && parent.object === outer ? parent : undefined;
}

/** The call that has this node as its callee, if there is one. */
export function callOn(node: Node): Call | undefined {
  const outer = withCasts(node);
  const parent = parentOf(outer);
  return isCall(parent) && parent.callee === outer ? parent : undefined;
}

/** The nearest node above this one that passes a test. */
export function closest<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined {
  let current = parentOf(node);
  while (current && !test(current)) current = parentOf(current);
  return current;
}

export const functionAround = (node: Node): FunctionNode | undefined => closest(node, isFunction);

/** The names that a pattern binds. */
export function boundNames(pattern: Node): t.Identifier[] {
  switch (pattern.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        boundNames(property.type === 'RestElement' ? property : property.value),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap((element) => (element ? boundNames(element) : []));
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    default:
      return [];
  }
}

/** Whether a node is a statement of a block or of the file, rather than a part of one. */
export function isInBlock(node: Node): boolean {
  const type = parentOf(node)?.type;
  return type === 'BlockStatement' || type === 'Program';
}

export const isStatement = (node: Node): boolean => node.type.endsWith('Statement') || isInBlock(node);

/** Whether the text of a comment tells a tool how to treat the next line. */
export const isDirective = (comment: string): boolean =>
  /^\s*(?:eslint-disable-next-line|@ts-(?:ignore|expect-error)|\$Flow|prettier-ignore)/.test(comment);

/** Whether a name is that of a snapshot matcher. */
export const namesSnapshot = (node: Node): boolean => node.type === 'Identifier' && node.name.endsWith('Snapshot');

export const isNullish = (node: Node): boolean => node.type === 'NullLiteral' || dottedName(node) === 'undefined';

/** The names that a statement declares, types included. */
export function declaredBy(statement: Node): string[] {
  const declaration = ('declaration' in statement && statement.declaration) || statement;
  if (declaration.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => boundNames(id).map(({ name }) => name));
  return 'id' in declaration && declaration.id?.type === 'Identifier' ? [declaration.id.name] : [];
}
