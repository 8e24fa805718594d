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

export function helpersOf(source: Source): Helper[] {
  return source.ast.program.body.flatMap(exportsIn).flatMap(({ exported, node, from }) => {
    const binding = from ? undefined : source.scopes.bindingOf(node);
    if (!binding) return [];
    const value = functionOf(binding);
    const called = isFunction(value) ? [value] : functionsIn(value);
    const slots = called.flatMap((each) => [...slotsOf(source, each).keys()]);
    const last = isFunction(value) && slots.includes(`${value.params.length - 1}`) ? value.params.at(-1) : undefined;
    const onlyUpdates = last !== undefined && source.scopes.bindingOf(last)?.references.every(isRefresh) === true;
    return { exported, binding, onlyUpdates, needsNoWrapper: slots.length === Number(onlyUpdates) };
  });
}
