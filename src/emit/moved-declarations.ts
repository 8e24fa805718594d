// A tree that a suite renders once moves into another hook, with the declarations that rest on it.
import type { Node, VariableDeclarator } from '@babel/types';
import type { SharedTrees } from '../solve/shared-trees.js';
import { contains, startOf } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import type { Edit } from './edits.js';
import { startWithComments } from './layout.js';
import { indented } from './print.js';
import type { Style } from './style.js';

/** Gives the converted text of the parts of a declaration. */
export interface DeclarationWriter {
  name(id: Node): string;
  type(binding: Binding): string;
  /** The statements that go before it. */
  preludes(statement: Node): string[];
  assignment(declarator: VariableDeclarator): string;
}

/** One of a suite's declarations as `let`, and after the last of them the hook that gives them their values. */
export function movedDeclaration(
  source: Source,
  { newline, semicolon, indent }: Style,
  { moved, apart }: SharedTrees,
  statement: Node,
  write: DeclarationWriter,
): string {
  const group = moved.find((each) => each.includes(statement as never)) ?? [];
  const id = group.find((each) => each === statement)?.declarations[0]?.id ?? statement;
  const binding = source.scopes.bindingOf(id);
  const type = source.isTypeScript && binding && !binding.id.typeAnnotation ? `: ${write.type(binding)}` : '';
  const declaration = `let ${write.name(id)}${type}${semicolon}`;
  if (statement !== group.at(-1)) return declaration;
  const margin = source.indentOf(statement);
  const hook = apart.some(({ call }) => contains(call, statement)) ? 'beforeAll' : 'beforeEach';
  const body = group
    .flatMap((each) => [...write.preludes(each), ...each.declarations.map((one) => write.assignment(one) + semicolon)])
    .map((text) => margin + indent + indented(text, indent));
  return [declaration, '', `${margin}${hook}(() => {`, ...body, `${margin}})${semicolon}`].join(newline);
}

/** Ends a `beforeAll` before the statements of its body that are to be repeated, and opens a `beforeEach` for those. */
export function splittingHook(source: Source, style: Style, hooks: SharedTrees['hooks'], body: Node): Edit[] {
  const { block, from } = hooks.find((hook) => hook.block.body?.body === body) ?? {};
  if (!block?.body || !from) return [];
  const [margin, end] = [source.indentOf(block.call), startWithComments(source, from)];
  const opening = `beforeEach(${source.text.slice(startOf(block.body), startOf(body))}{`;
  const lines = ['', `${margin}})${style.semicolon}`, '', margin + opening, source.indentOf(from)];
  return [{ start: source.text.slice(0, end).trimEnd().length, end, text: lines.join(style.newline) }];
}
