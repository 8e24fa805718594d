// A `simulate` whose event differs from call to call, as in a table of cases.
import { helper, library, literal, source, spread, type Code } from '../../model/code.js';
import { depths, levels } from '../../model/needs.js';
import type { Action } from '../../model/steps.js';
import type { Value } from '../../trace/types.js';
import { is, isPrimitive } from '../../trace/values.js';
import { canFire, eventFields } from '../../model/events.js';
import { codesOf } from '../expressions.js';
import { judged } from '../lookups/locate.js';
import { anyTest, tracking, type RuleContext, type Strategy } from '../rule-context.js';
import { elementOf, nodesOf, targetOf } from '../lookups/selection.js';
import { eventOf } from './simulated-event.js';
import { select } from '../lookups/wrappers.js';

/** Whether `fireEvent` has a method of this very name, and its event can carry all of the made-up one. */
function isFirable([type, mock, other]: readonly Value[]): boolean {
  if (typeof type !== 'string' || !canFire(type) || type === 'change' || type === 'keyPress' || other) return false;
  const arrives = ([field, value]: [string, Value]): boolean => isPrimitive(value) && eventFields(type).includes(field);
  return mock === undefined || (is(mock, 'object') && !mock.open && [...mock.fields].every(arrives));
}

function canBeReal(ctx: RuleContext, { node }: Action, site: Action['node']): boolean {
  const calls = ctx.facts.counted(ctx.facts.trace.invocations.get(node));
  return (
    ctx.allows('child-action', node) &&
    // TypeScript takes no string as the key of `fireEvent`.
    !ctx.source.isTypeScript &&
    !anyTest(ctx, node, 'expectsThrow') &&
    ctx.facts.trees(site).every(({ renderer }) => renderer === 'mount') &&
    calls.every(({ args }) => isFirable(args))
  );
}

export const simulateChanging: Strategy<Action> = function* (ctx, action) {
  const { method, from, args } = action;
  const [given] = args;
  if (method !== 'simulate' || from === undefined || !given || eventOf(ctx, action) !== undefined) return;
  const selection = select(ctx, from);
  const renderer = ctx.facts.renderer(selection.site);
  const list = given.node.type === 'SpreadElement' ? given.node.argument : undefined;
  // A spread is read twice.
  if (renderer === 'mixed' || (list && (args.length > 1 || list.type !== 'Identifier'))) return;
  const item = (at: number): Code => source(list ?? given.node).at(literal(at));
  const type = list ? item(0) : source(given.node);
  const rest = !list
    ? codesOf(ctx, args.slice(1))
    : [renderer === 'shallow' ? spread(source(list).method('slice', literal(1))) : item(1)];
  if (canBeReal(ctx, action, selection.site)) {
    const fire = library('fireEvent').reaching(depths.dom).at(type);
    yield judged(fire.call(elementOf(ctx, selection, 'act'), ...rest).shaped('acts'));
  }
  const target =
    renderer === 'shallow'
      ? targetOf(ctx, selection, 'act')
      : (selection.dom('one', 'act')?.bare ?? nodesOf(ctx, selection, 'one'));
  const call = helper(renderer === 'shallow' ? 'callProp' : 'callHandlers').call(
    target,
    helper('handlerOf').call(type),
    ...rest,
  );
  yield tracking(ctx, selection.site, levels.nodes, call, 'The event differs from call to call.').shaped('acts');
};
