// Variables that hold what a lookup found.
import type { Node } from '@babel/types';
import { name, nothing, type Code } from '../../model/code.js';
import type { Need } from '../../model/needs.js';
import { isCall, parentOf } from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import type { RuleContext } from '../rule-context.js';

const isRewritten = ({ model }: RuleContext, use: Node): boolean =>
  model.steps.some((step) => 'from' in step && step.kind !== 'pass' && model.steps[step.from ?? -1]?.node === use);

/** The declaration of a constant that holds what a lookup found, where each of its uses is a step that is written anew. */
export function declarationOf(ctx: RuleContext, lookup: Node): Node | undefined {
  const declarator = parentOf(lookup);
  const statement = declarator && parentOf(declarator);
  if (declarator?.type !== 'VariableDeclarator' || statement?.type !== 'VariableDeclaration') return undefined;
  const isPlain = statement.kind === 'const' && statement.declarations.length === 1;
  const uses = ctx.source.scopes.bindingOf(declarator.id)?.references;
  return isPlain && uses?.every((use) => isRewritten(ctx, use)) ? statement : undefined;
}

/** What takes the place of a lookup that goes into a variable, where no use of that variable needs it any more. */
export function withoutLookup(ctx: RuleContext, lookup: Node): Code | undefined {
  const inside = isCall(lookup) ? [lookup.callee, ...lookup.arguments] : [];
  const dropped = inside.map((node): Need => ({ is: 'drops', node }));
  const declaration = declarationOf(ctx, lookup);
  if (declaration) return nothing.needing({ is: 'removal', statement: declaration }, ...dropped);

  const holder = parentOf(lookup);
  const statement = holder && parentOf(holder);
  const block = statement && parentOf(statement);
  const id = holder?.type === 'AssignmentExpression' ? holder.left : holder?.type === 'VariableDeclarator' && holder.id;
  const binding = id ? ctx.source.scopes.bindingOf(id) : undefined;
  const isIdle = binding?.references.every((use) => isWrite(use) || isRewritten(ctx, use));
  if (!statement || !isIdle || binding?.id.typeAnnotation || block?.type !== 'BlockStatement') return undefined;
  // The declaration goes once nothing assigns the variable either.
  if (statement.type === 'VariableDeclaration') return name('undefined').needing(...dropped);
  return statement.type === 'ExpressionStatement' && block.body.length > 1
    ? nothing.needing({ is: 'removal', statement }, ...dropped)
    : undefined;
}
