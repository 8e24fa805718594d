import { source } from '../../model/code.js';
import type { Need } from '../../model/needs.js';
import type { Action } from '../../model/steps.js';
import { isMember, memberName, parentOf, withoutCasts } from '../../syntax/ast.js';
import { valueOf } from '../../syntax/scopes.js';
import { changeTo, type MockEvent } from './mock-event.js';
import type { RuleContext } from '../rule-context.js';
import { haveSameTarget } from './simulated-event.js';

/** `input.getDOMNode().value = 'Ada'` and then a bare `input.simulate('change')` are one change to that value. */
export function valueBeforeChange(ctx: RuleContext, action: Action): { mock: MockEvent; needs: Need[] } | undefined {
  const own = parentOf(action.node);
  const block = own && parentOf(own);
  const statement = block?.type === 'BlockStatement' ? block.body[block.body.indexOf(own as never) - 1] : undefined;
  const assignment = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (!statement || assignment?.type !== 'AssignmentExpression' || assignment.operator !== '=') return undefined;
  const { left, right } = assignment;
  const field = isMember(left) && memberName(left) === 'value' ? withoutCasts(left.object) : undefined;
  const isSameField = ctx.model.steps.some(
    (step) =>
      ((step.kind === 'act' && step.node === assignment) ||
        (step.kind === 'read' && step.node === field && (step.what === 'getDOMNode' || step.what === 'instance'))) &&
      haveSameTarget(ctx, action, step),
  );
  const value = valueOf(ctx.source.scopes, right);
  if (!isSameField || value.type !== 'StringLiteral') return undefined;
  return {
    mock: changeTo({ code: source(right), values: [value.value] }),
    needs: [
      { is: 'removal', statement },
      { is: 'drops', node: assignment },
    ],
  };
}
