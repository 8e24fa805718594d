import type { Node } from '@babel/types';
import type { SourceFile } from '../convert/index.js';
import type { Span } from '../evidence/evidence.js';
import { remembered } from '../collections/remembered.js';
import { boundNames, endOf, forEachChild, isCall, isMember, startOf, walk } from '../syntax/ast.js';
import { kindOfBlock } from '../syntax/blocks.js';
import { parseSource } from '../syntax/parse.js';

export function declaredNames(statement: Node): string[] {
  if (statement.type === 'ExportNamedDeclaration' && statement.declaration) return declaredNames(statement.declaration);
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name);
  if (statement.type === 'VariableDeclaration') {
    return statement.declarations.flatMap(({ id }) => boundNames(id).map(({ name }) => name));
  }
  return 'id' in statement && statement.id?.type === 'Identifier' ? [statement.id.name] : [];
}

/** Every name in a piece of code. Scopes are not told apart, so these are more than it refers to. */
export function namesIn(root: Node): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => (node.type === 'Identifier' || node.type === 'JSXIdentifier') && names.add(node.name));
  return names;
}

/** The name that a chain of calls and members starts from: `it` in `it.each(rows)(…)`. */
export function firstName(node: Node): string {
  if (node.type === 'ExpressionStatement') return firstName(node.expression);
  if (node.type === 'TaggedTemplateExpression') return firstName(node.tag);
  if (isCall(node)) return firstName(node.callee);
  return isMember(node) ? firstName(node.object) : node.type === 'Identifier' ? node.name : '';
}

/** Adds to some statements those among the others that declare a name which they use, directly or not. */
export function withDeclarations(used: readonly Node[], others: readonly Node[], namesOf = namesIn): Set<Node> {
  const found = new Set(used);
  const declarations = others.map((statement) => ({ statement, names: declaredNames(statement) }));
  for (const node of found) {
    const mentioned = node.type === 'ImportDeclaration' ? undefined : namesOf(node);
    for (const { statement, names } of declarations)
      if (names.some((name) => mentioned?.has(name))) found.add(statement);
  }
  return found;
}

/** Gives the code that runs for the test at a place: first its own, then hooks, and the helpers and imports of both. */
export function reachedCode({ path, text }: SourceFile): (test: Span) => Node[] {
  const { program } = parseSource(text, path);
  const namesOf = remembered(namesIn);
  const declaresTests = remembered(
    (statement: Node): boolean =>
      [...namesOf(statement)].some((name) => kindOfBlock(name) === 'test') && !isHook(statement),
  );
  const isHook = (statement: Node): boolean => !/^(test|suite)$/.test(kindOfBlock(firstName(statement)) ?? 'test');
  return ({ start, end }) => {
    const holds = (node: Node): boolean => startOf(node) <= start && end <= endOf(node);
    const around: Node[] = [];
    let own: Node = program;
    const descend = (node: Node): void => {
      own = node;
      const isBlock = node.type === 'Program' || node.type === 'BlockStatement';
      const isAround = startOf(node) < start || node === program;
      if (isBlock && isAround) around.push(...node.body.filter((statement) => !holds(statement)));
      forEachChild(node, (child) => holds(child) && descend(child));
    };
    descend(program);
    const setUp = around.filter((statement) => declaredNames(statement).length === 0 && !declaresTests(statement));
    return [...withDeclarations([own, ...setUp], around, namesOf)];
  };
}
