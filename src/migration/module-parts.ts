// The top-level statements of a module, what each needs of the others, and what the project takes from it.
import type { Node } from '@babel/types';
import { applyEdits, removingItems, removingStatements, type Edit } from '../emit/edits.js';
import { startWithComments } from '../emit/layout.js';
import { parentOf, startOf, walk } from '../syntax/ast.js';
import { importedName, importsIn } from '../syntax/imports.js';
import { Source } from '../syntax/source.js';
import { declaredNames } from '../verify/reached-code.js';

const namesType = /^(TSTypeReference|TSExpressionWithTypeArguments|GenericTypeAnnotation)$/;

/** The names of the module's top level that a statement uses, types included. */
export function namesUsedBy({ scopes, ast }: Source, statement: Node): Set<string> {
  const names = new Set<string>();
  if (statement.type === 'ImportDeclaration') return names;
  walk(statement, (node) => {
    if (node.type === 'JSXElement' || node.type === 'JSXFragment') names.add('React');
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return;
    if (scopes.bindingOf(node)?.scope === ast.program || namesType.test(parentOf(node)?.type ?? ''))
      names.add(node.name);
  });
  return names;
}

/** These statements, and all that they need. One that declares nothing goes with the first name that it uses. */
export function withNeeds(source: Source, wanted: readonly Node[]): Set<Node> {
  const { body } = source.ast.program;
  const found = new Set(wanted);
  const ownerOf = (statement: Node): string | undefined =>
    statement.type === 'ExpressionStatement' ? [...namesUsedBy(source, statement)][0] : undefined;
  for (const statement of found) {
    const [used, declared] = [namesUsedBy(source, statement), declaredNames(statement)];
    for (const other of body) {
      const isOwned = statement.type !== 'ImportDeclaration' && declared.includes(ownerOf(other) ?? '');
      if (isOwned || declaredNames(other).some((name) => used.has(name))) found.add(other);
    }
  }
  return found;
}

/** A module's text with only these statements, and without the imports that lose their last use by that. */
export function keeping(source: Source, kept: ReadonlySet<Node>): string {
  const { body } = source.ast.program;
  const usedBy = (statements: readonly Node[]): Set<string> =>
    new Set(statements.flatMap((statement) => [...namesUsedBy(source, statement)]));
  const [before, after] = [usedBy(body), usedBy([...kept])];
  const isSpent = (specifier: Node): boolean =>
    'local' in specifier && before.has(specifier.local.name) && !after.has(specifier.local.name);
  const edits: Edit[] = [];
  const gone = body.filter((statement) => {
    if (!kept.has(statement) || statement.type !== 'ImportDeclaration') return !kept.has(statement);
    const { specifiers } = statement;
    const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
    if (specifiers.length > 0 && specifiers.every(isSpent)) return true;
    if (!named.every(isSpent)) edits.push(...removingItems(named, isSpent));
    return false;
  });
  // The comments at the top of a file are the file's.
  const start = (statement: Node): number =>
    statement === body[0] ? startOf(statement) : startWithComments(source, statement);
  const removals = removingStatements(
    source.text,
    gone.map((statement) => [statement, start(statement)]),
  );
  return applyEdits(source.text, [...edits, ...removals]);
}

/** The exports that some files take from a module. Undefined where one takes the module as a whole, or does not parse. */
export function namesTakenBy(
  importers: ReadonlyMap<string, string>,
  isModule: (specifier: string, importer: string) => boolean,
): Set<string> | undefined {
  try {
    const names = [...importers].flatMap(([path, text]) => {
      const own = importsIn(new Source(path, text).ast.program).filter(({ specifier }) => isModule(specifier, path));
      // A file that only names it, such as a config, may use any of it.
      if (own.length === 0) return '*';
      return own.flatMap(({ node }) =>
        node.type === 'ImportDeclaration' ? node.specifiers.map(importedName) : requiredNames(node),
      );
    });
    return names.includes('*') ? undefined : new Set(names);
  } catch {
    return undefined;
  }
}

function requiredNames(call: Node): string[] {
  const declarator = parentOf(call);
  if (declarator?.type !== 'VariableDeclarator' || declarator.id.type !== 'ObjectPattern') return ['*'];
  return declarator.id.properties.map((each) =>
    each.type === 'ObjectProperty' && each.key.type === 'Identifier' ? each.key.name : '*',
  );
}
