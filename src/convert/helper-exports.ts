import type { Node } from '@babel/types';
import { callOn, isFunction, memberName, memberOn, parentOf } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { functionOf, functionsIn, slotsOf } from './helper-slots.js';
import { exportsIn } from '../syntax/exports.js';

/** An export of a helper module. */
export interface Helper {
  readonly exported: string;
  readonly binding: Binding;
  /** The position of a parameter that is a wrapper, which it only updates. */
  readonly updated?: number;
  /** It takes no other wrapper, and no selector. */
  readonly needsNoWrapper: boolean;
}

/** Whether a use of a name is the statement `name.update()`. */
function isRefresh(name: Node): boolean {
  const member = memberOn(name);
  const call = member && memberName(member) === 'update' ? callOn(member) : undefined;
  return call !== undefined && parentOf(call)?.type === 'ExpressionStatement';
}

export function helpersOf(source: Source): Helper[] {
  return source.ast.program.body.flatMap(exportsIn).flatMap(({ exported, node, from }) => {
    const binding = from ? undefined : source.scopes.bindingOf(node);
    if (!binding) return [];
    const value = functionOf(binding);
    const called = isFunction(value) ? [value] : functionsIn(value);
    const slots = called.flatMap((each) => [...slotsOf(source, each).keys()]);
    const position = (isFunction(value) ? value.params : []).findIndex(
      (parameter, at) => slots.includes(`${at}`) && source.scopes.bindingOf(parameter)?.references.every(isRefresh),
    );
    const updated = position < 0 ? undefined : position;
    return { exported, binding, updated, needsNoWrapper: slots.length === Number(position >= 0) };
  });
}
