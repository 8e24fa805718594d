import type { Node, Program } from '@babel/types';
import { walk, withoutCasts } from '../syntax/ast.js';
import type { GlobalSource } from './environment.js';

/** A global that a set-up file assigns. `source.module` is the specifier as written; a value made in the file has no source. */
export interface AssignedGlobal {
  readonly name: string;
  readonly source?: GlobalSource;
  readonly value: Node;
}

export function nameOf(node: Node | undefined): string | undefined {
  return node?.type === 'Identifier' ? node.name : node?.type === 'StringLiteral' ? node.value : undefined;
}

const isGlobalObject = (node: Node | undefined): boolean =>
  node !== undefined && /^(global|globalThis|window)$/.test(nameOf(withoutCasts(node)) ?? '');

/** The export that an expression stands for, given the module's imported names. */
export function sourceOf(expression: Node, names: ReadonlyMap<string, GlobalSource>): GlobalSource | undefined {
  const node = withoutCasts(expression);
  if (node.type === 'Identifier') return names.get(node.name);
  if (node.type === 'AssignmentExpression') return sourceOf(node.right, names);
  if (
    node.type === 'CallExpression' &&
    nameOf(node.callee) === 'require' &&
    node.arguments[0]?.type === 'StringLiteral'
  ) {
    return { module: node.arguments[0].value, name: '*' };
  }
  if (node.type !== 'MemberExpression') return undefined;
  const owner = sourceOf(node.object, names);
  const name = nameOf(node.property);
  return owner && name && (owner.name === '*' || owner.name === 'default') ? { module: owner.module, name } : undefined;
}

/** The top-level names that `import` and `require` bind. */
export function importedNames(program: Program): Map<string, GlobalSource> {
  const names = new Map<string, GlobalSource>();
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') {
      for (const specifier of statement.specifiers) {
        const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        const name = specifier.type === 'ImportSpecifier' ? (nameOf(specifier.imported) ?? whole) : whole;
        names.set(specifier.local.name, { module: statement.source.value, name });
      }
    }
    for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
      const source = init && sourceOf(init, names);
      if (!source) continue;
      if (id.type === 'Identifier') names.set(id.name, source);
      for (const property of id.type === 'ObjectPattern' ? id.properties : []) {
        if (property.type !== 'ObjectProperty' || property.value.type !== 'Identifier') continue;
        names.set(property.value.name, { module: source.module, name: nameOf(property.key) ?? '*' });
      }
    }
  }
  return names;
}

/** The globals that one expression assigns: `global.a = b`, `Object.assign(global, { a })` or `vi.stubGlobal('a', b)`. */
export function globalsAssignedBy(node: Node): { name: string; value: Node }[] {
  const entry = (key: Node | undefined, value: Node | undefined): { name: string; value: Node }[] => {
    const name = nameOf(key);
    return name && value ? [{ name, value }] : [];
  };
  if (
    node.type === 'AssignmentExpression' &&
    node.left.type === 'MemberExpression' &&
    isGlobalObject(node.left.object)
  ) {
    return entry(node.left.property, node.right);
  }
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [];
  const [first, second] = node.arguments;
  const method = nameOf(node.callee.property);
  if (method === 'stubGlobal') return entry(first, second);
  if (method !== 'assign' || !isGlobalObject(first) || second?.type !== 'ObjectExpression') return [];
  return second.properties.flatMap((property) =>
    property.type === 'ObjectProperty' ? entry(property.key, property.value) : [],
  );
}

export function assignedGlobals(program: Program): AssignedGlobal[] {
  const names = importedNames(program);
  const found: AssignedGlobal[] = [];
  walk(program, (node) => {
    for (const { name, value } of globalsAssignedBy(node)) found.push({ name, value, source: sourceOf(value, names) });
  });
  return found;
}
