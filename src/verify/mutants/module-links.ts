import type { Node, Program, Statement } from '@babel/types';
import { dottedName, isCall, isMember, keyName, memberName, someNode, walk } from '../../syntax/ast.js';
import { givesModule, importedName, specifierOf } from '../../syntax/imports.js';
import { declaredNames, namesIn, withDeclarations } from '../reached-code.js';

/** An export of another module. `*` stands for all of them. */
export interface Import {
  readonly specifier: string;
  readonly name: string;
}

/** What a module takes from others. */
export interface Links {
  readonly imports: readonly Import[];
  /** For each of its exports, the imports that it is made of. A component's children are not among them. */
  readonly exports: ReadonlyMap<string, readonly Import[]>;
  /** The modules behind `export *`, or behind an export that has no name here, such as `module.exports = require(…)`. */
  readonly passesOn: readonly string[];
}

/** The module that `require(…)`, `await import(…)` or the like gives. */
function moduleOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'AwaitExpression') return moduleOf(node.argument);
  if (node?.type === 'TSExternalModuleReference') return specifierOf(node);
  return node && isCall(node) && givesModule(node) ? specifierOf(node) : undefined;
}

/** What a piece of code loads, at any depth. `namesOf` gives the names that are taken through an imported name. */
function importsWithin(root: Node, namesOf: (specifier: Node, local: string) => string[]): Import[] {
  const found: Import[] = [];
  const named = new Set<Node>();
  const take = (source: Node | null | undefined, names: readonly (string | undefined)[]): void => {
    const specifier = moduleOf(source);
    if (!source || specifier === undefined || named.has(source)) return;
    named.add(source).add(source.type === 'AwaitExpression' ? source.argument : source);
    found.push(...names.map((name = '*') => ({ specifier, name })));
  };
  walk(root, (node) => {
    if (node.type === 'ImportDeclaration') {
      const names = node.specifiers.flatMap((one) => namesOf(one, one.local.name));
      found.push(...names.map((name) => ({ specifier: node.source.value, name })));
    } else if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern') {
      take(node.init, node.id.properties.map(keyName));
    } else if (isMember(node) && memberName(node) !== 'then') take(node.object, [memberName(node)]);
    else take(node, ['*']);
  });
  return found;
}

const makesElements = (root: Node): boolean =>
  someNode(root, (node) => node.type.startsWith('JSX') || dottedName(node)?.endsWith('createElement') === true);

/** The imports that a piece of code is made of. None where it renders something itself. */
function madeOf(node: Node, body: readonly Statement[]): Import[] {
  const parts = [...withDeclarations([node], body)];
  if (parts.some(makesElements)) return [];
  const names = new Set(parts.flatMap((part) => (part.type === 'ImportDeclaration' ? [] : [...namesIn(part)])));
  return parts.flatMap((part) => importsWithin(part, (one, local) => (names.has(local) ? [importedName(one)] : [])));
}

/** The values that a statement of CommonJS exports, each with its name. The module's own value has none. */
function assignedBy(statement: Statement): [string | undefined, Node][] {
  if (statement.type === 'TSExportAssignment') return [[undefined, statement.expression]];
  if (statement.type !== 'ExpressionStatement') return [];
  const { expression } = statement;
  if (expression.type !== 'AssignmentExpression')
    return namesIn(expression).has('exports') ? [[undefined, expression]] : [];
  const [target, name] = /^(?:module\.)?exports(?:\.([^.]+))?$/.exec(dottedName(expression.left) ?? '') ?? [];
  const { right } = expression;
  if (target === undefined) return namesIn(expression.left).has('exports') ? [[undefined, right]] : [];
  if (name !== undefined || right.type !== 'ObjectExpression') return [[name, right]];
  return right.properties.map((field) => [keyName(field), field.type === 'ObjectProperty' ? field.value : field]);
}

/** Reads ES modules and CommonJS alike. */
export function linksOf(program: Program): Links {
  const { body } = program;
  const exports = new Map<string, Import[]>();
  const passesOn: string[] = [];
  const add = (name: string, imports: readonly Import[]): void =>
    void exports.set(name, [...(exports.get(name) ?? []), ...imports]);
  for (const statement of body) {
    for (const [name, value] of assignedBy(statement)) {
      const imports = madeOf(value, body);
      if (name === undefined) passesOn.push(...imports.map(({ specifier }) => specifier));
      else add(name, imports);
    }
    if (statement.type === 'ExportAllDeclaration') passesOn.push(statement.source.value);
    if (statement.type === 'ExportDefaultDeclaration') add('default', madeOf(statement, body));
    if (statement.type !== 'ExportNamedDeclaration') continue;
    for (const name of declaredNames(statement)) add(name, madeOf(statement, body));
    for (const one of statement.specifiers) {
      const name = one.type === 'ExportSpecifier' ? one.local.name : importedName(one);
      const from = statement.source ? [{ specifier: statement.source.value, name }] : madeOf(one, body);
      add(dottedName(one.exported) ?? '', from);
    }
  }
  /** Of a namespace only the members that are used, unless it is also used as a whole. */
  const namesOf = (specifier: Node, local: string): string[] => {
    if (specifier.type !== 'ImportNamespaceSpecifier') return [importedName(specifier)];
    const names: string[] = [];
    let mentions = 0;
    const isLocal = (node: Node): boolean => 'name' in node && node.name === local;
    walk(program, (node) => {
      if (isLocal(node)) mentions++;
      else if (node.type === 'JSXMemberExpression' && isLocal(node.object)) names.push(node.property.name);
      else if (isMember(node) && isLocal(node.object)) names.push(memberName(node) ?? '*');
    });
    return mentions > names.length + 1 ? ['*'] : names;
  };
  return { imports: importsWithin(program, namesOf), exports, passesOn };
}
