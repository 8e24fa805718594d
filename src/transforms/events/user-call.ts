import { awaited, library, name, type Code } from '../../model/code.js';
import { sessions } from '../../model/names.js';
import type { Action } from '../../model/steps.js';
import { isAtLeast } from '../../project/environment.js';
import { anyTest, type RuleContext } from '../rule-context.js';

/** One step of a user: a method of user-event and its arguments. Without a method, the element takes the focus. */
export type Gesture = readonly [method: string | undefined, ...args: Code[]];

/** From version 14 on, user-event's actions are asynchronous. */
export const isAsync = ({ environment }: RuleContext): boolean =>
  isAtLeast(environment.libraries.userEvent ?? '14.0', '14.0');

const since: Readonly<Record<string, string>> = {
  hover: '12.0',
  unhover: '12.0',
  clear: '12.0',
  tab: '12.0',
  type: '12.0',
  keyboard: '13.0',
  tripleClick: '14.0',
  pointer: '14.0',
};

/** A call of user-event, where the project allows one. */
export function userCall(
  ctx: RuleContext,
  { node }: Action,
  fakeTimers: boolean,
  method: string,
  ...args: readonly Code[]
): Code | undefined {
  const { breaksUserEvent, stubsRange, runner, libraries } = ctx.environment;
  // Only a run shows that the file's other tests do without the stub.
  const undoesStub = stubsRange && ctx.allows('real-range', node);
  // Testing Library waits for a timer after each asynchronous action, and can advance only Jest's fake ones.
  const hangs = fakeTimers && (runner !== 'jest' || ctx.model.activities.has('usesSinonClock'));
  const isMissing = !isAtLeast(libraries.userEvent ?? '14.0', since[method] ?? '0.0');
  // The jsdom of Jest 24 puts the cursor at the start of a field, and user-event 13 leaves it there.
  const typesBackwards = method === 'type' && (libraries.jsdom ?? 16) < 16 && isAtLeast(libraries.userEvent, '13.0');
  // A session replaces `navigator.clipboard` for the rest of the file.
  const takesClipboard = isAsync(ctx) && ctx.model.activities.has('usesClipboard');
  if (
    ctx.options.events === 'fire-event' ||
    takesClipboard ||
    (breaksUserEvent && !undoesStub) ||
    typesBackwards ||
    hangs ||
    isMissing ||
    anyTest(ctx, node, 'watchesTimers') ||
    !ctx.allows('user-event', node)
  )
    return undefined;
  const session = fakeTimers || ctx.model.activities.has('mayLeaveFakeTimers') ? sessions.immediate : sessions.usual;
  const call = (isAsync(ctx) ? name(session) : library('userEvent')).method(method, ...args);
  const needs = undoesStub ? [{ is: 'real-range' } as const] : [];
  return (isAsync(ctx) ? awaited(call, node) : call).needing(...needs).shaped('user-action');
}
