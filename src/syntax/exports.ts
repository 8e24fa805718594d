import type { Node } from '@babel/types';
import { boundNames } from './ast.js';
import { importedName, writtenName } from './imports.js';

/** One name that an ES module exports. */
export interface Export {
  readonly exported: string;
  /** The identifier that it has here or in the module that it is `from`; of a default export, any expression. */
  readonly node: Node;
  readonly local?: string;
  readonly from?: string;
  /** It stands in braces, apart from its declaration. */
  readonly isListed?: boolean;
}

export function exportsIn(statement: Node): Export[] {
  if (statement.type !== 'ExportDefaultDeclaration' && statement.type !== 'ExportNamedDeclaration') return [];
  const { declaration } = statement;
  const own = declaration && 'id' in declaration ? declaration.id : undefined;
  if (statement.type === 'ExportDefaultDeclaration') {
    const node = own ?? statement.declaration;
    return [{ exported: 'default', node, local: node.type === 'Identifier' ? node.name : undefined }];
  }
  const patterns = declaration?.type === 'VariableDeclaration' ? declaration.declarations.map(({ id }) => id) : [own];
  const declared = patterns.flatMap((pattern) => (pattern ? boundNames(pattern) : []));
  return [
    ...declared.map((node) => ({ exported: node.name, node, local: node.name })),
    ...statement.specifiers.map((specifier) => ({
      exported: writtenName(specifier.exported),
      node: specifier.type === 'ExportSpecifier' ? specifier.local : specifier,
      local: specifier.type === 'ExportSpecifier' ? specifier.local.name : importedName(specifier),
      from: statement.source?.value,
      isListed: true,
    })),
  ];
}

export const exportedNames = (statement: Node): string[] => exportsIn(statement).map(({ exported }) => exported);
