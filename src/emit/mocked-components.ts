// A component that the test file declares is spied on by declaring it as a mock function.
import type { Node } from '@babel/types';
import { spyFunctions } from '../model/names.js';
import { callOn, endOf, namesSnapshot, parentOf, someNode, startOf } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { applyEdits, inserting, replacing, type Edit } from './edits.js';
import type { Style } from './style.js';

/** A mock function has a name of its own, which a selector or a snapshot of components would meet. */
function needsName(source: Source, { name, scope }: Binding): boolean {
  const isTitle = (node: Node): boolean => source.blocks.has(parentOf(node) ?? node);
  return someNode(scope, (node) =>
    node.type === 'StringLiteral'
      ? node.value.includes(name) && !isTitle(node) && !parentOf(node)?.type.startsWith('Import')
      : namesSnapshot(node),
  );
}

function mocking(source: Source, style: Style, runner: string, binding: Binding): Edit[] {
  const { declaration, name } = binding;
  const [value, statement] = [declaration.type === 'VariableDeclarator' && declaration.init, parentOf(declaration)];
  if (!value || !statement) return [];
  const naming = `${style.newline}${source.indentOf(statement)}${name}.displayName = ${style.string(name)}${style.semicolon}`;
  return [
    inserting(startOf(value), `${runner}.fn(`),
    inserting(endOf(value), ')'),
    ...(needsName(source, binding) ? [inserting(endOf(statement), naming)] : []),
  ];
}

export function withMockedComponents(source: Source, style: Style, runner: string): Source {
  const marks = source.scopes.references.flatMap((name) => (name.name === spyFunctions.mocked && callOn(name)) || []);
  if (marks.length === 0) return source;
  const bindings = new Set(marks.flatMap((call) => source.scopes.bindingOf(call.arguments[0] ?? call) ?? []));
  const edits = [
    ...marks.map((call) => replacing(call, source.slice(call.arguments[0] ?? call))),
    ...[...bindings].flatMap((binding) => mocking(source, style, runner, binding)),
  ];
  return new Source(source.path, applyEdits(source.text, edits));
}
