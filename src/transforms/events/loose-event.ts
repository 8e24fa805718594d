// A real event that carries what it can of a made-up one, such as files or coordinates. The judges have to confirm it.
import type { Node } from '@babel/types';
import { constant, library, name, object, type Code } from '../../model/code.js';
import { canCreate, canFire, eventFields } from '../../model/events.js';
import { variable } from '../../model/names.js';
import { depths } from '../../model/needs.js';
import type { Action, Argument } from '../../model/steps.js';
import { startOf } from '../../syntax/ast.js';
import { anyTest, type RuleContext } from '../rule-context.js';
import { fieldsIn, fieldsOf } from './fields.js';
import { arrives, isUnwatched } from './mock-event.js';

/** What Testing Library itself puts on an event. */
const transfers = ['dataTransfer', 'clipboardData'];

/** What a real event has by itself, or what React gives it. */
const brought = /^(?:type|nativeEvent|currentTarget|persist|bubbles|cancelable|timeStamp|is[A-Z]\w*|defaultPrevented)$/;

/** What a test can set on an element. Its name, its type and its data are the element's own. */
const settable =
  /^(?:files|value|checked|scroll(?:Top|Left)|selection(?:Start|End)|currentTime|volume|textContent|innerHTML)$/;

interface LooseEvent {
  readonly init: Record<string, Code | undefined>;
  /** What jsdom's constructors would drop, and so is assigned afterwards. */
  readonly extras: Record<string, Code>;
}

function looseEventOf(ctx: RuleContext, type: string, argument: Argument): LooseEvent | undefined {
  const event: LooseEvent = { init: {}, extras: {} };
  const entries = fieldsOf(ctx, argument);
  for (const [key, field] of entries ?? []) {
    const claims = key === 'target' ? fieldsIn(ctx, field) : [];
    if (brought.test(key) || (field.node && isUnwatched(field.node))) continue;
    if (!claims || field.node?.type === 'ObjectMethod') return undefined;
    if (eventFields(type).includes(key) && !arrives(ctx, type, key, field)) return undefined;
    const own = claims.filter(([claim]) => settable.test(claim)).map(([claim, { code }]) => [claim, code] as const);
    if (key === 'target') event.init.target = object(Object.fromEntries(own));
    else if (transfers.includes(key) || eventFields(type).includes(key)) event.init[key] = field.code;
    else event.extras[key] = field.code;
  }
  return entries && event;
}

/** `fireEvent`, with `createEvent` where the event gets fields that its constructor would drop. */
export function* firing(node: Node, type: string, element: Code, init?: Code, extras?: Code): Iterable<Code> {
  const fire = library('fireEvent').reaching(depths.dom);
  if (!extras) return yield fire.method(type, element, init).shaped('acts');
  const created = (at: Code): Code =>
    fire
      .call(at, name('Object').method('assign', library('createEvent').method(type, at, init), extras))
      .shaped('acts');
  const target = variable('target', 'element', String(startOf(node)));
  if (element.node.type !== 'Identifier') yield created(name(target)).after(node, [constant(target, element)]);
  yield created(element);
}

export function* looseForms(
  ctx: RuleContext,
  { node }: Action,
  type: string,
  argument: Argument,
  element: Code,
): Iterable<Code> {
  const mayHold = canFire(type) && !anyTest(ctx, node, 'deniesCalls') && !ctx.allowsHelper;
  const event = mayHold ? looseEventOf(ctx, type, argument) : undefined;
  if (!event || (Object.keys(event.extras).length > 0 && !canCreate(type))) return;
  if ((type === 'change' && !event.init.target) || !ctx.allows('loose-event', node)) return;
  for (const form of firing(node, type, element, object(event.init), object(event.extras)))
    yield form.needing({ is: 'judge' });
}
