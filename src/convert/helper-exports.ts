import type { Node } from '@babel/types';
import { callOn, isFunction, memberName, memberOn, parentOf } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { functionOf, functionsIn, slotsOf } from './helper-slots.js';

/** An export of a helper module. */
export interface Helper {
  readonly exported: string;
  readonly binding: Binding;
  /** Its last parameter is a wrapper, which it only updates. */
  readonly onlyUpdates: boolean;
  /** It takes no other wrapper, and no selector. */
  readonly needsNoWrapper: boolean;
}

/** Whether a use of a name is the statement `name.update()`. */
function isRefresh(name: Node): boolean {
  const member = memberOn(name);
  const call = member && memberName(member) === 'update' ? callOn(member) : undefined;
  return call !== undefined && parentOf(call)?.type === 'ExpressionStatement';
}

export function exportsOf(source: Source): Helper[] {
  const { program } = source.ast;
  const names = program.body.flatMap((statement): [string, Node][] => {
    const declaration = 'declaration' in statement ? statement.declaration : undefined;
    const id = declaration && 'id' in declaration ? declaration.id : undefined;
    if (statement.type === 'ExportDefaultDeclaration') return [['default', id ?? statement.declaration]];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    const ids =
      declaration?.type === 'VariableDeclaration'
        ? declaration.declarations.map((declarator) => declarator.id)
        : id
          ? [id]
          : [];
    const listed = statement.specifiers.flatMap((specifier): [string, Node][] =>
      'local' in specifier ? [[source.slice(specifier.exported), specifier.local]] : [],
    );
    return [...ids.map((each): [string, Node] => ['name' in each ? String(each.name) : '', each]), ...listed];
  });
  return names.flatMap(([exported, node]) => {
    const binding = source.scopes.bindingOf(node);
    if (!binding) return [];
    const value = functionOf(binding);
    const called = isFunction(value) ? [value] : functionsIn(value);
    const slots = called.flatMap((each) => [...slotsOf(source, each).keys()]);
    const last = isFunction(value) && slots.includes(`${value.params.length - 1}`) ? value.params.at(-1) : undefined;
    const onlyUpdates = last !== undefined && source.scopes.bindingOf(last)?.references.every(isRefresh) === true;
    return { exported, binding, onlyUpdates, needsNoWrapper: slots.length === Number(onlyUpdates) };
  });
}
