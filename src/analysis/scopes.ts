import type { Identifier, JSXIdentifier, Node, Program } from '@babel/types';
import { boundNames, forEachChild, isFunction, parentOf, setParent } from './ast.js';

export type Name = Identifier | JSXIdentifier;

export interface Binding {
  readonly name: string;
  readonly id: Identifier;
  /** The declarator, import specifier, function or class; for a parameter, its function. */
  readonly declaration: Node;
  readonly scope: Node;
  /** Reads and writes, without the declaration. */
  readonly references: Name[];
}

export interface Scopes {
  readonly bindings: readonly Binding[];
  /** Every name that is used, declared or not, in source order. */
  readonly references: readonly Name[];
  /** The binding that a name refers to or declares. */
  bindingOf(name: Node): Binding | undefined;
  lookUp(name: string, from: Node): Binding | undefined;
}

const blocks = new Set(
  'BlockStatement ForStatement ForOfStatement ForInStatement CatchClause SwitchStatement'.split(' '),
);

function isReference(node: Name, parent: Node): boolean {
  if (node.type === 'JSXIdentifier') {
    if (parent.type === 'JSXMemberExpression') return parent.object === node;
    return parent.type !== 'JSXAttribute' && /^[^a-z]/.test(node.name);
  }
  switch (parent.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return parent.object === node || parent.computed;
    case 'TSQualifiedName':
      return parent.left === node;
    case 'ImportSpecifier':
      return false;
    case 'ExportSpecifier':
      return parent.local === node;
    default:
      return !('key' in parent && parent.key === node && !('computed' in parent && parent.computed));
  }
}

/** Links each node to its parent, and each name to its binding. */
export function analyseScopes(program: Program): Scopes {
  const tables = new Map<Node, Map<string, Binding>>();
  const known = new Map<Node, Binding>();
  const bindings: Binding[] = [];
  const references: Name[] = [];

  function declare(pattern: Node, declaration: Node, scope: Node): void {
    const table = tables.get(scope) ?? new Map<string, Binding>();
    tables.set(scope, table);
    for (const id of boundNames(pattern)) {
      if (table.has(id.name)) continue;
      const binding = { name: id.name, id, declaration, scope, references: [] };
      table.set(id.name, binding);
      known.set(id, binding);
      bindings.push(binding);
    }
  }

  function visit(node: Node, parent: Node, block: Node, owner: Node): void {
    setParent(node, parent);
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      if (!known.has(node) && isReference(node, parent)) references.push(node);
    } else if (node.type === 'VariableDeclaration') {
      for (const declarator of node.declarations)
        declare(declarator.id, declarator, node.kind === 'var' ? owner : block);
    } else if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) declare(specifier.local, specifier, block);
    } else if ((node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') && node.id) {
      declare(node.id, node, block);
    } else if (node.type === 'CatchClause' && node.param) declare(node.param, node, node);
    if (isFunction(node)) {
      for (const parameter of node.params) declare(parameter, node, node);
      block = owner = node;
    } else if (blocks.has(node.type) && !isFunction(parent)) block = node;
    forEachChild(node, (child) => visit(child, node, block, owner));
  }

  function lookUp(name: string, from: Node): Binding | undefined {
    for (let node: Node | undefined = from; node; node = parentOf(node)) {
      const binding = tables.get(node)?.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  for (const statement of program.body) visit(statement, program, program, program);
  for (const reference of references) {
    const binding = lookUp(reference.name, reference);
    binding?.references.push(reference);
    if (binding) known.set(reference, binding);
  }
  return { bindings, references, bindingOf: (name) => known.get(name), lookUp };
}

/** Whether this use of a name gives it a new value. */
export function isWrite(name: Node): boolean {
  const parent = parentOf(name);
  if (parent?.type === 'AssignmentExpression') return parent.left === name;
  if (parent?.type === 'ObjectProperty') return parentOf(parent)?.type === 'ObjectPattern' && parent.value === name;
  return parent?.type === 'UpdateExpression' || parent?.type === 'ArrayPattern';
}
