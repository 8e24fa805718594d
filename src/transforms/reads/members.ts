import type { Node } from '@babel/types';
import type { Need } from '../../model/needs.js';
import { callOn, isMember, keyName, memberName, memberOn, parentOf, withoutCasts } from '../../syntax/ast.js';
import { valueOf } from '../../syntax/scopes.js';
import type { RuleContext } from '../rule-context.js';

/** Where a function that is called comes from. */
interface Member {
  readonly object: Node;
  readonly name: string;
  /** For the call to be replaced: the way to the function goes too. */
  readonly needs: readonly Need[];
}

/** A constant goes with its value, unless it has another use than this one, or than to be called or to have a member called. */
function leaving({ source: { scopes } }: RuleContext, use: Node): Need[] {
  const binding = scopes.bindingOf(withoutCasts(use));
  if (!binding) return [{ is: 'drops', node: use }];
  const statement = parentOf(binding.declaration);
  const isOnlyCalled =
    binding.references.length === 1 || binding.references.every((name) => callOn(memberOn(name) ?? name));
  return statement?.type === 'VariableDeclaration' && statement.declarations.length === 1 && isOnlyCalled
    ? [
        { is: 'removal', statement },
        { is: 'drops', node: binding.declaration },
      ]
    : [];
}

/** The object and the name behind `object.name()`, also where a constant holds the object or the function. */
export function memberBehind(ctx: RuleContext, callee: Node): Member | undefined {
  const { scopes } = ctx.source;
  const declarator = scopes.bindingOf(callee)?.declaration;
  const { id, init } = declarator?.type === 'VariableDeclarator' ? declarator : {};
  const [picked, other] = id?.type === 'ObjectPattern' ? id.properties : [];
  const value = valueOf(scopes, callee);
  const [object, name] = isMember(value)
    ? [value.object, memberName(value)]
    : [init, picked && !other && keyName(picked)];
  return object && name
    ? { object: valueOf(scopes, object), name, needs: [...leaving(ctx, callee), ...leaving(ctx, object)] }
    : undefined;
}
