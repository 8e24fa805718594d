import type { Identifier, JSXIdentifier, Node, Program } from '@babel/types';
import { boundNames, forEachChild, isFunction, parentOf, setParent, withoutCasts } from './ast.js';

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
  'BlockStatement ForStatement ForOfStatement ForInStatement CatchClause SwitchStatement StaticBlock'.split(' '),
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
    case 'CallExpression':
      return true;
    case 'TSQualifiedName':
      return parent.left === node;
    case 'ImportSpecifier':
    case 'LabeledStatement':
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'MetaProperty':
    case 'PrivateName':
      return false;
    case 'ExportSpecifier':
      return parent.local === node;
    default:
      return !('key' in parent && parent.key === node && !('computed' in parent && parent.computed));
  }
}

const namingTypes = new Set(
  'FunctionDeclaration ClassDeclaration TSEnumDeclaration TSImportEqualsDeclaration'.split(' '),
);

const declaresName = (node: Node): node is Node & { id: Identifier } =>
  namingTypes.has(node.type) && 'id' in node && Boolean(node.id);

/** A function, a block or the file, with the names that it declares. */
interface Region {
  readonly node: Node;
  readonly outer?: Region;
  readonly names: Map<string, Binding>;
}

function lookUpIn(innermost: Region | undefined, name: string): Binding | undefined {
  for (let region = innermost; region; region = region.outer) {
    const binding = region.names.get(name);
    if (binding) return binding;
  }
  return undefined;
}

/** Links each node to its parent, and each name to its binding. */
export function analyseScopes(program: Program): Scopes {
  const regions = new Map<Node, Region>();
  const known = new Map<Node, Binding>();
  const bindings: Binding[] = [];
  const references: Name[] = [];
  const referringRegions: Region[] = [];
  let block: Region = { node: program, names: new Map() };
  let owner = block;
  regions.set(program, block);

  function declare(pattern: Node, declaration: Node, { node: scope, names }: Region): void {
    for (const id of boundNames(pattern)) {
      if (names.has(id.name)) continue;
      const binding = { name: id.name, id, declaration, scope, references: [] };
      names.set(id.name, binding);
      known.set(id, binding);
      bindings.push(binding);
    }
  }

  function visitRegion(node: Node): void {
    const [outer, outerOwner] = [block, owner];
    const open = (): void => void regions.set(node, (block = { node, outer: block, names: new Map() }));
    if ((node.type === 'FunctionExpression' || node.type === 'ClassExpression') && node.id) {
      open();
      declare(node.id, node, block);
    }
    open();
    const inner = block;
    if (node.type === 'CatchClause' && node.param) declare(node.param, node, block);
    if (isFunction(node)) for (const parameter of node.params) declare(parameter, node, block);
    if (isFunction(node) || node.type === 'StaticBlock') owner = block;
    // Parameters do not see what the body declares, nor does the subject of a `switch`.
    const head = isFunction(node) && node.params.length > 0 ? { ...inner, names: new Map(inner.names) } : inner;
    forEachChild(node, (child) => {
      const isSubject = node.type === 'SwitchStatement' && child === node.discriminant;
      block = isSubject ? outer : 'body' in node && child === node.body ? inner : head;
      visit(child, node);
    });
    [block, owner] = [outer, outerOwner];
  }

  function visit(node: Node, parent: Node): void {
    setParent(node, parent);
    const { type } = node;
    // Most nodes are of these kinds, which neither declare nor enclose a name.
    if (type === 'MemberExpression' || type === 'CallExpression') return forEachChild(node, visit);
    if (type === 'Identifier' || type === 'JSXIdentifier') {
      if (isReference(node, parent) && !known.has(node)) {
        references.push(node);
        referringRegions.push(block);
      }
      return forEachChild(node, visit);
    }
    if (type === 'VariableDeclaration') {
      for (const declarator of node.declarations)
        declare(declarator.id, declarator, node.kind === 'var' ? owner : block);
    } else if (type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) declare(specifier.local, specifier, block);
    } else if (declaresName(node)) {
      declare(node.id, node, block);
    }
    if (isFunction(node) || type === 'ClassExpression' || (blocks.has(type) && !isFunction(parent))) visitRegion(node);
    else forEachChild(node, visit);
  }

  function lookUp(name: string, from: Node): Binding | undefined {
    let node: Node | undefined = from;
    while (node && !regions.has(node)) node = parentOf(node);
    return node && lookUpIn(regions.get(node), name);
  }

  for (const statement of program.body) visit(statement, program);
  references.forEach((reference, index) => {
    const binding = lookUpIn(referringRegions[index], reference.name);
    binding?.references.push(reference);
    if (binding) known.set(reference, binding);
  });
  return { bindings, references, bindingOf: (name) => known.get(name), lookUp };
}

/** Whether this use of a name gives it a new value. */
export function isWrite(name: Node): boolean {
  const parent = parentOf(name);
  if (parent?.type === 'AssignmentExpression') return parent.left === name;
  if (parent?.type === 'ObjectProperty') return parentOf(parent)?.type === 'ObjectPattern' && parent.value === name;
  return parent?.type === 'UpdateExpression' || parent?.type === 'ArrayPattern';
}

/** The expression that a constant was given, or else the expression itself; either without its casts. */
export function valueOf(scopes: Scopes, written: Node): Node {
  const node = withoutCasts(written);
  const { declaration, id } = scopes.bindingOf(node) ?? {};
  const statement = declaration && parentOf(declaration);
  const isConstant = statement?.type === 'VariableDeclaration' && statement.kind === 'const';
  const value = isConstant && declaration?.type === 'VariableDeclarator' && declaration.id === id && declaration.init;
  return value ? withoutCasts(value) : node;
}
