// The names that suit a variable or a function after the conversion, the best first.
import type { Node } from '@babel/types';
import { mark, parseVariable, type Role } from '../model/names.js';
import { dottedName, memberName, memberOn, someNode } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';

function functionName(name: string): string {
  const renamed = name.replace(/^(?:mount|shallow)(?:Render)?(?:ed)?/, 'render').replace(/Wrapper/, 'View');
  return renamed === 'render' ? 'renderSubject' : renamed;
}

const calls = ({ declaration }: Binding, ...names: string[]): boolean =>
  someNode(declaration, (node) => names.some((name) => dottedName(node) === mark + name));

const isRef = (node: Node): boolean => node.type === 'JSXAttribute' && node.name.name === 'ref';

function forFunction(bindings: readonly Binding[], binding: Binding, name: string, role: Role): string[] {
  const own = functionName(name);
  const mounts = calls(binding, 'renderTracked', 'renderComponent') && !calls(binding, 'renderShallow');
  const hasRival = bindings.some(
    (other) =>
      other !== binding &&
      other.scope === binding.scope &&
      functionName(parseVariable(other.name)?.name ?? other.name) === own,
  );
  if (role !== 'copy')
    return [...(hasRival ? [] : [own]), `${own}${role === 'shallow' && !mounts ? 'Shallow' : 'Tracked'}`];
  const wantsTheSame = (other: Binding): boolean => {
    const marked = other !== binding && other.scope === binding.scope ? parseVariable(other.name) : undefined;
    return marked?.role === 'copy' && functionName(marked.name) === own && !someNode(other.declaration, isRef);
  };
  return someNode(binding.declaration, isRef) && bindings.some(wantsTheSame) ? [`${own}WithRef`] : [own, `${own}InDom`];
}

const listMembers = new Set(['every', 'filter', 'flatMap', 'forEach', 'length', 'map', 'reduce', 'slice', 'some']);

const isUsedAsList = ({ references }: Binding): boolean =>
  references.map(memberOn).some((member) => member && (member.computed || listMembers.has(memberName(member) ?? '')));

function forRole(bindings: readonly Binding[], binding: Binding, name: string, role: Role): string[] {
  if (role === 'copy' || role === 'shallow' || role === 'tracked') return forFunction(bindings, binding, name, role);
  if (role === 'spy') return [name];
  const stem = name.replace(/_?wrapper/i, '');
  const capital = role.charAt(0).toUpperCase() + role.slice(1);
  if (stem === name) return name === role ? [name] : [name, `${name}${capital}`];
  const preferred =
    stem === '' || /^(?:shallow|mount(?:ed)?|enzyme)$/.test(stem)
      ? role
      : name.replace(/Wrapper/, capital).replace(/wrapper/, role);
  const isPlural = (role === 'element' || role === 'node') && /wrapper$/i.test(name) && isUsedAsList(binding);
  return [isPlural ? `${preferred}s` : preferred];
}

/** `bindings` are those that stay in the file. An import keeps the name that its module gives it, where that is free. */
export function preferredNamesFor(bindings: readonly Binding[], binding: Binding, name: string, role: Role): string[] {
  const exported = role === 'tracked' ? [name, `${name}Tracked`] : [name];
  return [
    ...(binding.declaration.type.startsWith('Import') ? exported : []),
    ...forRole(bindings, binding, name, role),
  ];
}
