import type { Node } from '@babel/types';
import { dottedName, isCall, isMember, parentOf, walk, withoutCasts } from './ast.js';
import type { Binding } from './scopes.js';

/** Whether a specifier names Enzyme or a package around it, such as an adapter. */
export const isEnzymeModule = (specifier: string | undefined): boolean => /^[^.].*enzyme|^enzyme/.test(specifier ?? '');

const loaders = /^(require|(jest|vi)\.(mock|doMock|unmock|requireActual|importActual))$/;

/** The module that a node loads: an `import`, an `export … from`, a `require` or the like. */
export function specifierOf(node: Node): string | undefined {
  if (node.type === 'ImportDeclaration' || node.type === 'ExportAllDeclaration') return node.source.value;
  if (node.type === 'ExportNamedDeclaration') return node.source?.value;
  if (node.type === 'TSExternalModuleReference') return node.expression.value;
  if (node.type === 'TSImportType') return node.argument.value;
  if (node.type !== 'CallExpression' || node.arguments[0]?.type !== 'StringLiteral') return undefined;
  const loads = node.callee.type === 'Import' || loaders.test(dottedName(node.callee) ?? '');
  return loads ? node.arguments[0].value : undefined;
}

export function importsIn(root: Node): { specifier: string; node: Node }[] {
  const found: { specifier: string; node: Node }[] = [];
  walk(root, (node) => {
    const specifier = specifierOf(node);
    if (specifier !== undefined) found.push({ specifier, node });
  });
  return found;
}

/** The module that an expression starts from: `require('enzyme')`, also with `.mount` or `.configure(…)` after it. */
function requiredBy(written: Node | null | undefined): string | undefined {
  const node = written ? withoutCasts(written) : undefined;
  if (isMember(node)) return requiredBy(node.object);
  if (!isCall(node)) return undefined;
  return dottedName(node.callee) === 'require' ? specifierOf(node) : requiredBy(node.callee);
}

/** The module that a top-level statement imports or requires. */
export function moduleOfStatement(statement: Node): string | undefined {
  if (statement.type === 'ImportDeclaration') return statement.source.value;
  if (statement.type === 'ExpressionStatement') return requiredBy(statement.expression);
  return statement.type === 'VariableDeclaration' ? requiredBy(statement.declarations[0]?.init) : undefined;
}

/** The module that a binding is imported or required from. */
export function moduleOfBinding(binding: Binding | undefined): string | undefined {
  const declaration = binding?.declaration;
  if (declaration?.type === 'VariableDeclarator') return requiredBy(declaration.init);
  const statement = declaration && parentOf(declaration);
  return statement?.type === 'ImportDeclaration' ? statement.source.value : undefined;
}
