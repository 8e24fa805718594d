import type { Node } from '@babel/types';
import { isCast, parentOf, someNode, withoutCasts } from '../syntax/ast.js';
import { library } from '../emit/marks.js';
import type { Context } from '../solve/context.js';
import { levels, type Need } from '../solve/needs.js';
import { needsOf } from '../solve/variables.js';

/** The whole type that names one of Enzyme's: `ReactWrapper<Props>`, `ReturnType<typeof mount>`. */
export function typeAround(name: Node): Node {
  const parent = parentOf(name);
  const isPart =
    parent?.type === 'TSQualifiedName' ||
    parent?.type === 'TSTypeQuery' ||
    (parent?.type === 'TSTypeReference' && parent.typeName === name);
  if (isPart) return typeAround(parent);
  return name.type === 'TSTypeQuery' && parent?.type === 'TSTypeParameterInstantiation'
    ? (parentOf(parent) ?? name)
    : name;
}

function needsBehind(context: Context, type: Node): Need[] {
  let owner = type.type === 'Identifier' && context.source.scopes.bindingOf(type)?.id === type ? type : parentOf(type);
  while (owner?.type === 'TSUnionType' || owner?.type === 'TSTypeAnnotation') owner = parentOf(owner);
  const binding = owner && context.source.scopes.bindingOf(owner);
  if (binding) return needsOf(context, binding);
  const results: Node[] = owner && isCast(owner) ? [withoutCasts(owner)] : [];
  if (owner && 'body' in owner && owner.body && !Array.isArray(owner.body)) {
    results.push(owner.body);
    someNode(
      owner.body,
      (node) => node.type === 'ReturnStatement' && node.argument != null && results.push(node.argument) < 0,
    );
  }
  return results.flatMap((result) => context.facts.visits(result).map(({ wrapper }) => context.needs.of(wrapper)));
}

function typeFor({ hasParts, asNodes, level, card }: Need): string {
  if (!hasParts) return library(level === levels.plain ? 'RenderResult' : 'TreeResult');
  const one = asNodes ? library('TreeNode') : 'HTMLElement';
  return card === 'one' ? one : card === 'maybe' ? `${one} | null` : `${one}[]`;
}

/** The type of what replaces the wrappers that an annotation describes, or that a variable is given. */
export function convertType(context: Context, type: Node): string {
  const types = [...new Set(needsBehind(context, type).map(typeFor))];
  const [only, other] = types;
  // Every result of the helper file is also one of Testing Library.
  return only === undefined || (other !== undefined && types.some((each) => !each.endsWith('Result')))
    ? 'any'
    : other
      ? library('RenderResult')
      : only;
}
