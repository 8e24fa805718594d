import type { Identifier, Node, StringLiteral } from '@babel/types';
import { dottedName, isCall, isMember, parentOf, walk, withoutCasts, type Call } from './ast.js';
import type { Binding } from './scopes.js';

/** Whether a specifier names Enzyme or a package around it, such as an adapter. */
export const isEnzymeModule = (specifier: string | undefined): boolean =>
  /^[^.].*enzyme|^enzyme|^(?:@material-ui\/core|material-ui)\/test-utils/.test(specifier ?? '');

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

/** Whether a call's result is the module that it names. */
export const givesModule = ({ callee }: Call): boolean =>
  callee.type === 'Import' || /^(?:require|jest\.requireActual|vi\.importActual)$/.test(dottedName(callee) ?? '');

/** The module that an expression starts from: `require('enzyme')`, also with `.mount` or `.configure(…)` after it. */
function requiredBy(written: Node | null | undefined): string | undefined {
  const node = written ? withoutCasts(written) : undefined;
  if (isMember(node)) return requiredBy(node.object);
  if (node?.type === 'AwaitExpression') return requiredBy(node.argument);
  if (!isCall(node)) return undefined;
  return givesModule(node) ? specifierOf(node) : requiredBy(node.callee);
}

/** The module that a top-level statement imports or requires. */
export function moduleOfStatement(statement: Node): string | undefined {
  if (statement.type === 'ImportDeclaration') return statement.source.value;
  if (statement.type === 'TSImportEqualsDeclaration') return specifierOf(statement.moduleReference);
  if (statement.type === 'ExpressionStatement') return requiredBy(statement.expression);
  return statement.type === 'VariableDeclaration' ? requiredBy(statement.declarations[0]?.init) : undefined;
}

/** The module that a binding is imported or required from. */
export function moduleOfBinding(binding: Binding | undefined): string | undefined {
  const declaration = binding?.declaration;
  if (declaration?.type === 'VariableDeclarator') return requiredBy(declaration.init);
  if (declaration?.type === 'TSImportEqualsDeclaration') return moduleOfStatement(declaration);
  const statement = declaration && parentOf(declaration);
  return statement?.type === 'ImportDeclaration' ? statement.source.value : undefined;
}

export const writtenName = (node: Identifier | StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value;

/** The export that a specifier takes: a name, `default`, or `*` for the module itself. */
export const importedName = (specifier: Node): string =>
  specifier.type === 'ImportSpecifier'
    ? writtenName(specifier.imported)
    : specifier.type.includes('Namespace')
      ? '*'
      : 'default';
