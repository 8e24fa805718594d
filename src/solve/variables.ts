import type { Node } from '@babel/types';
import { functionAround, isFunction, isInBlock, parentOf, someNode } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import { variable } from '../emit/marks.js';
import type { Context } from './context.js';
import type { Need } from './needs.js';

/** What the wrappers that a variable is given are replaced by. */
export function needsOf(context: Context, binding: Binding): Need[] {
  const wrappers = context.trace.holders.get(binding.id) ?? [];
  return [
    ...new Set(
      wrappers
        .filter(
          ({ site }) => context.isWrapper(site) || context.counted(context.trace.invocations.get(site)).length > 0,
        )
        .map((wrapper) => context.needs.of(wrapper)),
    ),
  ];
}

/** Whether code runs for a test that is being converted. */
export function isLive(context: Context, node: Node): boolean {
  const owner = functionAround(node);
  if (!owner || context.left.size === 0) return true;
  const callers = context.trace.callers.get(owner);
  return callers
    ? callers.some((moment) => context.counts(moment))
    : !context.source.blocks.has(parentOf(owner) ?? owner) && isLive(context, owner);
}

/** The bindings that tests share, each with its statement: one in the file's body, or in a function with tests. */
export function sharedDeclarations({ source }: Context): (readonly [Binding, Node])[] {
  const owners = new Set<Node | undefined>([undefined]);
  for (const { call } of source.blocks.values())
    for (let owner = functionAround(call); !owners.has(owner); owner = owner && functionAround(owner))
      owners.add(owner);
  return source.scopes.bindings.flatMap((binding) => {
    const { declaration, id } = binding;
    const statement = declaration.type === 'VariableDeclarator' ? parentOf(declaration) : declaration;
    if (!statement || !owners.has(functionAround(statement)) || !isInBlock(statement)) return [];
    const isNamed = statement.type === 'VariableDeclaration' || ('id' in statement && statement.id === id);
    return isNamed && !someNode(statement, (node) => source.blocks.has(node)) ? [[binding, statement] as const] : [];
  });
}

/** The marked name of a variable that no longer holds a wrapper, or that left tests need as it was. */
export function markedName(context: Context, binding: Binding, isTwin: boolean): string | undefined {
  const { declaration, id, name } = binding;
  const needs = needsOf(context, binding);
  const isPlain =
    declaration.type === 'VariableDeclarator'
      ? declaration.id === id || context.renamesKey
      : isFunction(declaration) && declaration.params.includes(id);
  if (isPlain && needs.length > 0 && needs.every(({ hasParts }) => !hasParts)) return variable(name, 'view');
  if (isPlain && needs.length > 0 && needs.every(({ hasParts }) => hasParts) && /wrapper/i.test(name))
    return variable(name, needs.some(({ asNodes }) => asNodes) ? 'node' : 'element');
  return isTwin ? variable(name, 'twin') : undefined;
}
