import type { Node } from '@babel/types';
import { literal, objectOf, property, type Code } from '../../model/code.js';
import type { Action, Argument } from '../../model/steps.js';
import { dottedName, isCall, isFunction, isMember, memberName, parentOf } from '../../syntax/ast.js';
import type { Value } from '../../trace/types.js';
import { eventFields } from '../../model/events.js';
import { codeOf } from '../expressions.js';
import { fieldsIn, fieldsOf, type Field } from './fields.js';
import { stepOf, type RuleContext } from '../rule-context.js';

/** The made-up event of a `simulate`, as far as a real event can carry it. */
export interface MockEvent {
  /** The fields of the real event. */
  readonly fields: Record<string, Code>;
  /** `preventDefault` and `stopPropagation`, where the test watches them. */
  readonly spies: Record<string, Code>;
  /** What it claims about its target, with the values that this took. */
  readonly target: Map<string, Field>;
  /** The names of the fields that the test gave it. */
  readonly given: Set<string>;
  /** Those of its fields that are always the same primitive. */
  readonly constants: Map<string, Value>;
}

const methods = new Set(['preventDefault', 'stopPropagation', 'persist']);

/** What a real event has by itself. */
const brought = new Set(['nativeEvent', 'bubbles', 'cancelable', 'timeStamp']);

export function isUnwatched(node: Node): boolean {
  if (isFunction(node))
    return node.body.type === 'BlockStatement'
      ? node.body.body.length === 0
      : node.body.type.endsWith('Literal') || node.body.type === 'Identifier';
  if (isCall(node)) return isMember(node.callee) && ['fn', 'spy', 'stub'].includes(memberName(node.callee) ?? '');
  return ['noop', '_.noop'].includes(dottedName(node) ?? '');
}

export const emptyEvent = (): MockEvent => ({
  fields: {},
  spies: {},
  target: new Map(),
  given: new Set(),
  constants: new Map(),
});

export const changeTo = (value: Field): MockEvent => ({ ...emptyEvent(), target: new Map([['value', value]]) });

/** The names of keys that React replaces with others, as `Esc` with `Escape`. */
const renamedKeys = new Set<Value>(
  'Apps Del Down Esc Left Menu MozPrintableKey Right Scroll Spacebar Unidentified Up Win'.split(' '),
);

/** Whether React hands a field on as it was given. It drops clicks of other buttons, and version 16 has no `code`. */
export function arrives({ environment }: RuleContext, event: string, name: string, { values }: Field): boolean {
  if (name === 'button' && event === 'click') return values.every((value) => value === 0);
  if (name === 'key' && values.some((value) => renamedKeys.has(value))) return false;
  if (name === 'code') return (environment.versions.react ?? 16) >= 17;
  return eventFields(event).includes(name) && (name !== 'charCode' || event === 'keyPress');
}

/** Whether an event goes through React's `Simulate`, which puts the handler's element in place of a made-up `currentTarget`. */
function isDispatched({ model, facts }: RuleContext, argument: Argument): boolean {
  const action = model.steps.find((step): step is Action => step.kind === 'act' && step.args.includes(argument));
  if (action?.method !== 'simulate') return action?.method === 'reactSimulate';
  return facts.trees(stepOf({ model }, action.from ?? action.id).node).every(({ renderer }) => renderer === 'mount');
}

/** A made-up event as its handlers got it. */
export function eventCode(ctx: RuleContext, argument: Argument): Code | undefined {
  const entries = isDispatched(ctx, argument) ? fieldsOf(ctx, argument) : undefined;
  if (!entries?.some(([name]) => name === 'currentTarget')) return codeOf(ctx, argument);
  const kept = entries.filter(([name]) => name !== 'currentTarget');
  return objectOf(kept.map(([name, { code, node }]) => (node?.type === 'ObjectMethod' ? code : property(name, code))));
}

/** A string or a flag in the place of an event, which a handler that the test passes with has no use for. */
const isNoEvent = (ctx: RuleContext, { node }: Argument): boolean =>
  /^(?:String|Boolean|Numeric)Literal$/.test(node.type) && ctx.allows('loose-event', parentOf(node) ?? node);

/** Undefined where no real event can stand for it. */
export function readMockEvent(ctx: RuleContext, event: string, argument: Argument | undefined): MockEvent | undefined {
  const mock = emptyEvent();
  const entries = argument ? fieldsOf(ctx, argument) : [];
  if (!entries) return argument && isNoEvent(ctx, argument) ? mock : undefined;
  for (const [name, field] of entries) {
    if (name === 'currentTarget' && argument && isDispatched(ctx, argument)) continue;
    if (brought.has(name) && argument && ctx.allows('loose-event', parentOf(argument.node) ?? argument.node)) continue;
    mock.given.add(name);
    const { code, node, values } = field;
    const isTarget = name === 'target' || (name === 'currentTarget' && event === 'change' && entries.length === 1);
    const claims = isTarget ? fieldsIn(ctx, field) : undefined;
    const isOwnType = name === 'type' && values.every((value) => value === event.toLowerCase());
    if (claims) for (const [key, claim] of claims) mock.target.set(key, claim);
    else if (isOwnType || (methods.has(name) && node && isUnwatched(node))) continue;
    else if (methods.has(name) && name !== 'persist' && !isFunction(node)) mock.spies[name] = code;
    else if (!arrives(ctx, event, name, field)) return undefined;
    else if (name !== 'button' || event !== 'click') mock.fields[name] = code;
    const [value] = values;
    if (Object(value) !== value && values.every((other) => other === value)) mock.constants.set(name, value);
  }
  const { fields, constants } = mock;
  // React works `which` out from the other codes, and drops a key press that has no character code.
  if (event === 'keyPress') {
    const key = constants.get('key');
    const ofKey = key === 'Enter' ? 13 : typeof key === 'string' && key.length === 1 ? key.charCodeAt(0) : undefined;
    const code = fields.charCode ?? fields.which ?? (ofKey === undefined ? undefined : literal(ofKey));
    if (!code || fields.keyCode) return undefined;
    fields.charCode = code;
  } else if (fields.which) fields.keyCode ??= fields.which;
  return mock;
}
