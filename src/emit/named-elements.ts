// Declares the variables that hold the JSX of a render, for a test to render it again with other props.
import type { Node } from '@babel/types';
import { namedElement, parseVariable } from '../model/names.js';
import { closest, contains, dottedName, parentOf, someNode, startOf } from '../syntax/ast.js';
import { isWrite, type Name } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { applyEdits, inserting, type Edit } from './edits.js';
import { startWithComments } from './layout.js';
import { assignmentOf } from './local-variables.js';
import type { Style } from './style.js';

/** It is declared where a test or a suite itself assigns it. A hook or a function assigns a variable of the suite. */
function declaring(source: Source, { newline, semicolon }: Style, write: Name, updates: readonly Name[]): Edit {
  const { name } = write;
  const isHome = (node: Node | undefined): boolean => {
    const kind = source.blocks.get(parentOf(parentOf(node ?? write) ?? write) ?? write)?.kind;
    return node?.type === 'Program' || (node?.type === 'BlockStatement' && (kind === 'test' || kind === 'suite'));
  };
  const statement = closest(write, (above) => isHome(parentOf(above))) ?? write;
  const isUpdated = updates.some((update) => update.name === name && contains(parentOf(statement) ?? write, update));
  if (startOf(statement) === startOf(write)) return inserting(startOf(write), isUpdated ? 'let ' : 'const ');
  const type = source.scopes.lookUp('React', write) ? 'React.ReactElement' : 'JSX.Element';
  const declaration = `let ${name}${source.isTypeScript ? `: ${type}` : ''}${semicolon}`;
  const siblings: readonly Node[] = (parentOf(statement) as { body?: Node[] }).body ?? [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  const isList = previous?.type === 'VariableDeclaration' && previous.kind === 'let';
  const lineBreak = newline + source.indentOf(statement);
  return isList
    ? inserting(startWithComments(source, previous), declaration + lineBreak)
    : inserting(startWithComments(source, statement), declaration + newline + lineBreak);
}

export function withNamedElements(source: Source, style: Style): Source {
  const writes = source.scopes.references.filter(
    (use) => isWrite(use) && parseVariable(use.name)?.name === namedElement && !source.scopes.bindingOf(use),
  );
  const updates = writes.filter((write) =>
    someNode(assignmentOf(write)?.right ?? write, (node) => dottedName(node) === write.name),
  );
  const edits = writes.flatMap((write) => (updates.includes(write) ? [] : declaring(source, style, write, updates)));
  return edits.length > 0 ? new Source(source.path, applyEdits(source.text, edits)) : source;
}
