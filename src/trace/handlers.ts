import type { Node } from '@babel/types';
import type { Opaque } from '../model/tree.js';
import {
  boundNames,
  dottedName,
  forEachChild,
  isCall,
  isMember,
  keyName,
  memberName,
  someNode,
  walk,
  withoutCasts,
  type Call,
  type FunctionNode,
} from '../syntax/ast.js';
import { cellOf } from './scope.js';
import type { Closure, Native, Value } from './types.js';
import { is, methodOf, optionsOf } from './values.js';

/** What a function's own text shows. */
interface Summary {
  readonly onlySetsState: boolean;
  readonly goesOnSoon: boolean;
  readonly callees: readonly Node[];
  readonly hasBranch: boolean;
}

/** What a function does with its arguments, and with the variables that it makes of them. */
interface Uses {
  /** The names of the members that it reads or takes apart. */
  readonly members: readonly string[];
  /** The functions that it hands any of them on to. */
  readonly callees: readonly Node[];
}

const schedules = /^(?:then|catch|finally|setImmediate|nextTick|queueMicrotask|requestAnimationFrame|defer)$/;
/** In milliseconds: a longer timer is taken to outlast a user's action. */
const longestAction = 50;

const calleeName = ({ callee }: Call): string => (isMember(callee) ? memberName(callee) : dottedName(callee)) ?? '';

function putsOff(node: Node): boolean {
  if (!isCall(node)) return node.type === 'AwaitExpression';
  const name = calleeName(node);
  if (name !== 'setTimeout') return schedules.test(name);
  const [, delay] = node.arguments;
  return !delay || (delay.type === 'NumericLiteral' && delay.value <= longestAction);
}

function usesOfArguments(handler: FunctionNode): Uses {
  const [names, members, callees] = [new Set(['arguments']), [] as string[], [] as Node[]];
  const isGiven = (node: Node): boolean => someNode(node, (part) => names.has(dottedName(part) ?? ''));
  const take = (pattern: Node): void => {
    for (const { name } of boundNames(pattern)) names.add(name);
    walk(pattern, (part) => void (part.type === 'ObjectProperty' && members.push(keyName(part) ?? '')));
  };
  handler.params.forEach(take);
  walk(handler.body, (node) => {
    if (node.type === 'VariableDeclarator' && node.init && isGiven(node.init)) take(node.id);
    if (node.type === 'AssignmentExpression' && isGiven(node.right)) take(node.left);
    if (isMember(node) && isGiven(node.object)) members.push(memberName(node) ?? '');
    if (isCall(node) && node.arguments.some(isGiven)) callees.push(node.callee);
  });
  return { members, callees };
}

function summaryOf(handler: FunctionNode): Summary {
  const callees: Node[] = [];
  let [putsWorkOff, hasBranch] = [false, false];
  walk(handler, (node) => {
    hasBranch ||= /^(?:If|Switch)Statement$|^(?:Conditional|Logical)Expression$/.test(node.type);
    if (isCall(node)) callees.push(node.callee);
    putsWorkOff ||= putsOff(node);
  });
  const onlySetsState = callees.every((callee) => /^set[A-Z]\w*$/.test(dottedName(callee) ?? ''));
  return { callees, hasBranch, onlySetsState, goesOnSoon: putsWorkOff };
}

/** The value of a name such as `this.props.onSave`. Unlike evaluating it, this changes nothing. */
function peek(node: Node, closure: Closure, self: Value): Value {
  const inner = withoutCasts(node);
  if (inner.type === 'ThisExpression') return self;
  if (inner.type === 'Identifier') return cellOf(closure.scope, inner.name)?.value;
  if (!isMember(inner)) return undefined;
  const [object, name = ''] = [peek(inner.object, closure, self), memberName(inner)];
  return is(object, 'object') ? (object.fields.get(name) ?? methodOf(object.instanceOf, name)) : undefined;
}

/** The summaries of a function and of those that it is seen to call. */
function summariesOf<Own extends Pick<Summary, 'callees'>>(
  value: Value,
  receiver: Value,
  summarise: (handler: FunctionNode) => Own,
  seen = new Set<Value>(),
): Own[] {
  return optionsOf(value).flatMap((callee) => {
    if (seen.has(callee)) return [];
    seen.add(callee);
    if (is(callee, 'native')) return callee.binds ? summariesOf(...callee.binds, summarise, seen) : [];
    if (!is(callee, 'closure')) return [];
    const summary = summarise(callee.node);
    const self = callee.node.type === 'ArrowFunctionExpression' ? callee.scope.receiver?.self : receiver;
    const below = (next: Node): Own[] =>
      summariesOf(
        peek(next, callee, self),
        isMember(next) ? peek(next.object, callee, self) : undefined,
        summarise,
        seen,
      );
    return [summary, ...summary.callees.flatMap(below)];
  });
}

/** Whether a function, or one that it calls, leaves work to a promise or a short timer. */
export const goesOnSoon = (value: Value, receiver?: Value): boolean =>
  summariesOf(value, receiver, summaryOf).some((summary) => summary.goesOnSoon);

const takesValue = /^(?:(?:set|on)[A-Z]\w*|dispatch)$/;

/** Whether a handler gives its event's `target.value` to a setter or a prop, and uses it in no other way. */
function keepsValue({ params: [event], body }: FunctionNode): boolean {
  const paths = new Map<string, string>();
  const uses: boolean[] = [];
  const below = (path: string, name = ''): string => `${path}.${name === 'currentTarget' ? 'target' : name}`;
  const pathOf = (written: Node): string | undefined => {
    const node = withoutCasts(written);
    if (!isMember(node)) return node.type === 'Identifier' ? paths.get(node.name) : undefined;
    const object = pathOf(node.object);
    return object && below(object, memberName(node));
  };
  const bind = (pattern: Node, path: string): void => {
    if (pattern.type === 'Identifier') paths.set(pattern.name, path);
    if (pattern.type !== 'ObjectPattern') return;
    for (const part of pattern.properties)
      if (part.type === 'ObjectProperty') bind(part.value, below(path, keyName(part)));
  };
  const visit = (node: Node, isPassed: boolean): void => {
    if (pathOf(node) === 'event.target.value') return void uses.push(isPassed);
    const held = node.type === 'VariableDeclarator' && node.init ? pathOf(node.init) : undefined;
    if (held && node.type === 'VariableDeclarator') return bind(node.id, held);
    if (node.type === 'ObjectProperty' && !node.computed) return visit(node.value, isPassed);
    if (isMember(node) && !node.computed) return visit(node.object, false);
    const carries = isCall(node)
      ? takesValue.test(calleeName(node))
      : isPassed && (node.type === 'ObjectExpression' || node.type === 'ArrowFunctionExpression');
    forEachChild(node, (child) => visit(child, carries));
  };
  if (event) bind(event, 'event');
  visit(body, false);
  return uses.length > 0 && !uses.includes(false);
}

/** What the source shows of a function among an element's props. Few are ever asked, so it is worked out on demand. */
export class FunctionProp implements Opaque {
  readonly is = 'function';

  constructor(private readonly value: Closure | Native) {}

  get arity(): number | undefined {
    return is(this.value, 'closure') ? this.value.node.params.length : undefined;
  }

  get onlySetsState(): boolean {
    return is(this.value, 'closure') && summaryOf(this.value.node).onlySetsState;
  }

  get keepsValue(): boolean {
    const handler = is(this.value, 'native') ? this.value.binds?.[0] : this.value;
    return is(handler, 'closure') && keepsValue(handler.node);
  }

  get goesOnSoon(): boolean {
    return goesOnSoon(this.value);
  }

  get onlyStores(): boolean {
    const isSetter = (callee: Node): boolean => /^(?:set[A-Z]\w*|this\.setState)$/.test(dottedName(callee) ?? '');
    const isPlain = ({ hasBranch, callees }: Summary): boolean => !hasBranch && callees.every(isSetter);
    return this.keepsValue && summariesOf(this.value, undefined, summaryOf).every(isPlain);
  }

  get reads(): readonly string[] {
    return summariesOf(this.value, undefined, usesOfArguments).flatMap(({ members }) => members);
  }
}
