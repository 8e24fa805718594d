import type { Node } from '@babel/types';
import { dottedName, walk } from '../analysis/ast.js';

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
