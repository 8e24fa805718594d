import type { Node } from '@babel/types';
import {
  callOn,
  functionAround,
  isCall,
  isMember,
  memberName,
  memberOn,
  parentOf,
  withCasts,
  withoutCasts,
} from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import { isWrite, type Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { remembered } from '../remembered.js';
import type { Moment, Trace } from '../trace/trace.js';

export const isSimulate = (path: string): boolean => /test-utils:(?:default\.)?Simulate\.\w+$/.test(path);

export const isInType = (node: Node): boolean =>
  /^TS(?:Type(?:Reference|Query)|QualifiedName)$|TypeAnnotation$/.test(parentOf(node)?.type ?? '');

const onlyEnzyme = /^(?:simulate|setProps|dive|getDOMNode|hostNodes|childAt|isEmptyRender|findWhere|renderProp)$/;
const alsoOthers =
  /^(?:find|text|html|props?|state|instance|update|exists|hasClass|at|first|children|setState|unmount|contains)$/;

/** Uses of Enzyme that following the file did not reach, or could not make sense of. */
export const untracedUses = (source: Source, trace: Trace): readonly Node[] =>
  (trace.untraced ??= findUntracedUses(source, trace));

function findUntracedUses(source: Source, trace: Trace): Node[] {
  const uses: Node[] = [];
  const imported = new Set(source.scopes.bindings.filter((binding) => isEnzymeModule(moduleOfBinding(binding))));
  const givesWrappers = remembered(({ references }: Binding) =>
    references.some((name) => trace.visits.has(callOn(name) ?? name)),
  );
  for (const name of source.scopes.references) {
    if (trace.visits.has(name) || trace.mentions.has(name) || isWrite(name) || isInType(name)) continue;
    const binding = source.scopes.bindingOf(name);
    const member = memberOn(name);
    const isImported = binding && imported.has(binding);
    if (isImported && functionAround(name) && !(member && trace.mentions.has(member))) uses.push(name);
    if (binding && trace.holders.has(binding.id)) {
      const owner = functionAround(name);
      if ((member && alsoOthers.test(memberName(member) ?? '')) || (owner && !trace.callers.has(owner)))
        uses.push(name);
    }
    const result = callOn(name);
    const reader = result && !trace.visits.has(result) ? memberOn(result) : undefined;
    if (binding && reader && callOn(reader) && alsoOthers.test(memberName(reader) ?? '') && givesWrappers(binding))
      uses.push(name);
    for (let link = member; link && !trace.visits.has(withoutCasts(link.object));) {
      const call = callOn(link);
      if (call && onlyEnzyme.test(memberName(link) ?? '')) uses.push(call);
      link = memberOn(call ?? link);
    }
  }
  return uses;
}

/** Each moment at which the file uses Enzyme, with the place. */
export function enzymeMoments(source: Source, trace: Trace): [Node, readonly Moment[]][] {
  const simulated = [...trace.unknownCalls].filter(([, uses]) => uses.some(({ path }) => isSimulate(path)));
  const untraced = untracedUses(source, trace).map((node): [Node, Moment[]] => [
    node,
    trace.callers.get(functionAround(node) ?? node) ?? [],
  ]);
  const withTrees = simulated.map(([node, uses]): [Node, Moment[]] => [
    node,
    uses.filter(({ run }) => run?.trees.size),
  ]);
  return [...trace.visits, ...trace.invocations, ...trace.excursions, ...untraced, ...withTrees];
}

/** The expressions that are a wrapper, or what one method or property of it gives: any may be an assertion's subject. */
export function subjectsFrom(site: Node): Node[] {
  const member = memberOn(site);
  const call = member && callOn(member);
  const around = parentOf(withCasts(site));
  // In `expect(document.activeElement).toBe(wrapper.getDOMNode())` it is the expected value.
  const matcher = call && parentOf(call);
  let opening: Node | undefined = isCall(matcher) && matcher.callee !== call ? matcher.callee : undefined;
  while (isMember(opening)) opening = opening.object;
  const other = isCall(opening) ? opening.arguments[0] : undefined;
  return [site, member, call, call && memberOn(call), isCall(around) ? around : undefined, other].filter(
    (node) => node !== undefined,
  );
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
