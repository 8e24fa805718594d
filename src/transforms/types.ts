import type { Node } from '@babel/types';
import { Code, helper, j, library } from '../model/code.js';
import { levels } from '../model/needs.js';
import { isCast, parentOf, walk, withoutCasts } from '../syntax/ast.js';
import type { Tree } from '../trace/types.js';
import { originOf, type RuleContext, type SharedForm } from './rule-context.js';

/** The forms of the wrappers that a variable is given, in the tests that are being solved. */
export function formsHeldBy(ctx: RuleContext, id: Node): SharedForm[] {
  const { facts } = ctx;
  const isMade = (site: Node): boolean =>
    facts.visits(site).length > 0 || facts.counted(facts.trace.invocations.get(site)).length > 0;
  const wrappers = (facts.trace.holders.get(id) ?? []).filter(({ site }) => isMade(site));
  return [...new Set(wrappers.map((wrapper) => ctx.formOf(originOf(wrapper))))];
}

function formsBehind(ctx: RuleContext, type: Node): SharedForm[] {
  let owner = parentOf(type);
  while (owner?.type === 'TSUnionType' || owner?.type === 'TSTypeAnnotation') owner = parentOf(owner);
  const binding = owner && ctx.source.scopes.bindingOf(owner);
  if (binding) return formsHeldBy(ctx, binding.id);
  const results: Node[] = owner && isCast(owner) ? [withoutCasts(owner)] : [];
  if (owner && 'body' in owner && owner.body && !Array.isArray(owner.body)) {
    results.push(owner.body);
    walk(owner.body, (node) => void (node.type === 'ReturnStatement' && node.argument && results.push(node.argument)));
  }
  return results.flatMap((result) => ctx.facts.visits(result).map(({ wrapper }) => ctx.formOf(originOf(wrapper))));
}

const reference = (named: Code): Code => Code.of(j.tsTypeReference(named.node as never), [named]);

/** The one type that fits values of these forms. */
export function typeFor(forms: readonly SharedForm[]): Code {
  const [first] = forms;
  if (first && forms.every(({ hasParts }) => !hasParts))
    // Every result of the helper file is also one of Testing Library.
    return reference(
      forms.some(({ level }) => level === levels.plain) ? library('RenderResult') : helper('TreeResult'),
    );
  if (
    !first ||
    forms.some(({ hasParts, asNodes, count }) => !hasParts || asNodes !== first.asNodes || count !== first.count)
  )
    return Code.of(j.tsAnyKeyword(), []);
  const one = reference(first.asNodes ? helper('TreeNode') : new Code(j.identifier('HTMLElement')));
  const type = one.node as never;
  return first.count === 'one'
    ? one
    : Code.of(first.count === 'optional' ? j.tsUnionType([type, j.tsNullKeyword()]) : j.tsArrayType(type), [one]);
}

/** The type of what replaces the wrappers that an annotation describes. */
export function convertType(ctx: RuleContext, type: Node): Code {
  // The helper file has no types for Flow.
  if (!ctx.source.isTypeScript) return new Code(j.identifier('any'));
  if (type.type !== 'TSExpressionWithTypeArguments') return typeFor(formsBehind(ctx, type));
  // An interface cannot extend `any`.
  const levelOf = ({ site }: Tree): number => ctx.formOf({ site, part: 'root' }).level;
  return ctx.facts.trace.trees.some((tree) => levelOf(tree) > levels.plain)
    ? helper('TreeResult')
    : library('RenderResult');
}
