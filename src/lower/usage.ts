import type { Node } from '@babel/types';
import {
  callOn,
  dottedName,
  functionAround,
  isCall,
  isMember,
  memberName,
  parentOf,
  withCasts,
} from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import type { Moment, Trace } from '../trace/trace.js';

export const isSimulate = (path: string): boolean => /test-utils:(?:default\.)?Simulate\.\w+$/.test(path);

/** Each moment at which the file uses Enzyme. */
export function enzymeMoments({ visits, invocations, foreignCalls, lost, unknownCalls }: Trace): Moment[] {
  const simulated = [...unknownCalls.values()].flat().filter(({ path, run }) => run?.trees.size && isSimulate(path));
  const tables: ReadonlyMap<Node, readonly Moment[]>[] = [visits, invocations, foreignCalls, lost];
  return [...tables.flatMap((table) => [...table.values()].flat()), ...simulated];
}

/** Whether nothing uses an expression's value. */
export function isUnused(source: Source, written: Node): boolean {
  const node = withCasts(written);
  const parent = parentOf(node);
  if (!parent || parent.type === 'ExpressionStatement') return true;
  if (parent.type === 'AwaitExpression' || (parent.type === 'LogicalExpression' && parent.right === node))
    return isUnused(source, parent);
  const owner =
    parent.type === 'ReturnStatement' || (parent.type === 'ArrowFunctionExpression' && parent.body === node)
      ? functionAround(node)
      : undefined;
  const holder = owner && parentOf(owner);
  if (!owner || !holder) return false;
  const id =
    owner.type === 'FunctionDeclaration' ? owner.id : holder.type === 'VariableDeclarator' ? holder.id : undefined;
  const binding = id ? source.scopes.bindingOf(id) : undefined;
  if (binding)
    return binding.references.every((reference) =>
      callOn(reference) ? isUnused(source, callOn(reference) ?? reference) : true,
    );
  if (!isCall(holder) || !isMember(holder.callee)) return true;
  return !/^(?:then|map)$/.test(memberName(holder.callee) ?? '') || isUnused(source, holder);
}

/** Whether code is in a function that nothing refers to. */
export function isDeadCode(source: Source, node: Node): boolean {
  const owner = functionAround(node);
  const holder = owner && parentOf(owner);
  const id =
    owner?.type === 'FunctionDeclaration' ? owner.id : holder?.type === 'VariableDeclarator' ? holder.id : undefined;
  return (
    owner !== undefined && ((id && source.scopes.bindingOf(id)?.references.length === 0) || isDeadCode(source, owner))
  );
}

/** The whole type that names one of Enzyme's: `ReactWrapper<Props>`, `ReturnType<typeof mount>`. */
export function typeAround(name: Node): Node {
  const parent = parentOf(name);
  const isPart =
    parent?.type === 'TSQualifiedName' ||
    parent?.type === 'TSTypeQuery' ||
    parent?.type === 'GenericTypeAnnotation' ||
    parent?.type === 'QualifiedTypeIdentifier' ||
    parent?.type === 'TSExpressionWithTypeArguments' ||
    (parent?.type === 'TSTypeReference' && parent.typeName === name);
  // `ShallowWrapper | ReactWrapper` becomes one type.
  const isWrapperType = (type: Node): boolean =>
    type.type === 'TSTypeReference' && /(?:Shallow|React)Wrapper$/.test(dottedName(type.typeName) ?? '');
  if (isPart || (parent?.type === 'TSUnionType' && parent.types.every(isWrapperType))) return typeAround(parent);
  return name.type === 'TSTypeQuery' && parent?.type === 'TSTypeParameterInstantiation'
    ? (parentOf(parent) ?? name)
    : name;
}
