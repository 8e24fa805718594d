import type { Node } from '@babel/types';
import { dottedName, isCall, isFunction, keyName, withoutCasts } from '../syntax/ast.js';
import type { Argument, Context } from '../solve/context.js';
import { is, type Value } from '../trace/values.js';
import { fieldsOf } from './events.js';

/** The made-up event of a `simulate`, as far as a real event can carry it. */
export interface MockEvent {
  /** Code for the fields of the real event. */
  readonly fields: Record<string, string>;
  /** Code for `preventDefault` and `stopPropagation`, where the test watches them. */
  readonly spies: Record<string, string>;
  /** What it claims about its target, with the values that this took. */
  readonly target: Map<string, { readonly text: string; readonly values: readonly Value[] }>;
}

const methods = new Set(['preventDefault', 'stopPropagation', 'persist']);

function isUnwatched(node: Node): boolean {
  if (isFunction(node))
    return node.body.type === 'BlockStatement'
      ? node.body.body.length === 0
      : /Literal$|^Identifier$/.test(node.body.type);
  return isCall(node)
    ? /\.(?:fn|spy|stub)$/.test(dottedName(node.callee) ?? '')
    : /^(?:_\.)?noop$/.test(dottedName(node) ?? '');
}

function entriesOf(node: Node): [string, Node][] | undefined {
  if (node.type !== 'ObjectExpression') return undefined;
  const entries = node.properties.map((property): [string, Node] => [
    keyName(property) ?? '',
    property.type === 'ObjectProperty' ? property.value : property,
  ]);
  return entries.some(([name]) => name === '') ? undefined : entries;
}

const fieldOf = (value: Value, name: string): Value =>
  is(value, 'object') ? value.fields.get(name) : { kind: 'unknown' };

/** Undefined where no real event can stand for it. */
export function readMockEvent(context: Context, event: string, argument: Argument | undefined): MockEvent | undefined {
  const mock: MockEvent = { fields: {}, spies: {}, target: new Map() };
  const entries = argument ? entriesOf(withoutCasts(argument.node)) : [];
  if (!entries) return undefined;
  for (const [name, node] of entries) {
    const claims = name === 'target' ? entriesOf(node) : undefined;
    if (claims) {
      const targets = argument?.values.map((value) => fieldOf(value, name)) ?? [];
      for (const [key, value] of claims)
        mock.target.set(key, {
          text: context.writer.text(value),
          values: targets.map((target) => fieldOf(target, key)),
        });
    } else if (methods.has(name) && isUnwatched(node)) continue;
    else if (methods.has(name) && name !== 'persist' && !isFunction(node)) mock.spies[name] = context.writer.text(node);
    else if (fieldsOf(event).includes(name)) mock.fields[name] = context.writer.text(node);
    else return undefined;
  }
  const { fields } = mock;
  // React works `which` out from the other codes, and drops a key press that has no character code.
  if (event === 'keyPress') {
    const key = /^['"](.*)['"]$/.exec(fields.key ?? '')?.[1];
    const code =
      fields.charCode ??
      fields.which ??
      (key === 'Enter' ? '13' : key?.length === 1 ? String(key.charCodeAt(0)) : undefined);
    if (code === undefined || fields.keyCode) return undefined;
    fields.charCode = code;
  } else if (fields.which) fields.keyCode ??= fields.which;
  return mock;
}
