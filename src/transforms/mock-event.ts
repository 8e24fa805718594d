import type { Node } from '@babel/types';
import { literal, source, type Code } from '../model/code.js';
import type { Argument } from '../model/steps.js';
import { dottedName, isCall, isFunction, isMember, keyName, memberName, withoutCasts } from '../syntax/ast.js';
import type { Value } from '../trace/types.js';
import { is } from '../trace/values.js';
import { fieldsOf } from './events.js';
import type { Scene } from './scene.js';

/** The made-up event of a `simulate`, as far as a real event can carry it. */
export interface MockEvent {
  /** The fields of the real event. */
  readonly fields: Record<string, Code>;
  /** `preventDefault` and `stopPropagation`, where the test watches them. */
  readonly spies: Record<string, Code>;
  /** What it claims about its target, with the values that this took. */
  readonly target: Map<string, { readonly node: Node; readonly values: readonly Value[] }>;
  /** Its `key`, where that is a literal. */
  key?: string;
}

const methods = new Set(['preventDefault', 'stopPropagation', 'persist']);

function isUnwatched(node: Node): boolean {
  if (isFunction(node))
    return node.body.type === 'BlockStatement'
      ? node.body.body.length === 0
      : node.body.type.endsWith('Literal') || node.body.type === 'Identifier';
  if (isCall(node)) return isMember(node.callee) && ['fn', 'spy', 'stub'].includes(memberName(node.callee) ?? '');
  return ['noop', '_.noop'].includes(dottedName(node) ?? '');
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

/** Whether React hands a field on as it was given. It drops clicks of other buttons, and version 16 has no `code`. */
function arrives({ environment }: Scene, event: string, name: string, value: Node): boolean {
  if (name === 'button' && event === 'click') return value.type === 'NumericLiteral' && value.value === 0;
  if (name === 'code') return (environment.versions.react ?? 16) >= 17;
  return fieldsOf(event).includes(name) && (name !== 'charCode' || event === 'keyPress');
}

/** Undefined where no real event can stand for it. */
export function readMockEvent(scene: Scene, event: string, argument: Argument | undefined): MockEvent | undefined {
  const mock: MockEvent = { fields: {}, spies: {}, target: new Map() };
  const entries = argument ? entriesOf(withoutCasts(argument.node)) : [];
  if (!entries) return undefined;
  for (const [name, node] of entries) {
    const claims =
      name === 'target' || (name === 'currentTarget' && event === 'change' && entries.length === 1)
        ? entriesOf(node)
        : undefined;
    if (claims) {
      const targets = argument ? scene.facts.values(argument).map((value) => fieldOf(value, name)) : [];
      for (const [key, value] of claims)
        mock.target.set(key, { node: value, values: targets.map((target) => fieldOf(target, key)) });
    } else if (methods.has(name) && isUnwatched(node)) continue;
    else if (methods.has(name) && name !== 'persist' && !isFunction(node)) mock.spies[name] = source(node);
    else if (!arrives(scene, event, name, node)) return undefined;
    else if (name !== 'button' || event !== 'click') mock.fields[name] = source(node);
    if (name === 'key' && node.type === 'StringLiteral') mock.key = node.value;
  }
  const { fields, key } = mock;
  // React works `which` out from the other codes, and drops a key press that has no character code.
  if (event === 'keyPress') {
    const ofKey = key === 'Enter' ? 13 : key?.length === 1 ? key.charCodeAt(0) : undefined;
    const code = fields.charCode ?? fields.which ?? (ofKey === undefined ? undefined : literal(ofKey));
    if (!code || fields.keyCode) return undefined;
    fields.charCode = code;
  } else if (fields.which) fields.keyCode ??= fields.which;
  return mock;
}
