// A call of another module's helper that only looks something up, as `findByTestAttr(wrapper, 'save')` does, is that lookup.
import type { Node } from '@babel/types';
import type { Argument, Assertion, Lookup, StepId } from '../model/steps.js';
import { dottedName, isCall, isMember, memberName, type Call } from '../syntax/ast.js';
import type { Closure } from '../trace/types.js';
import { is } from '../trace/values.js';
import { madeUp, type Builder } from './builder.js';
import { waitBefore } from './waiting.js';

/** An argument of a lookup: one of the call's own, by its position, or a constant. */
type Given = { readonly position: number } | { readonly value: string | number };

interface Link {
  readonly method: Lookup['method'];
  readonly given?: Given;
}

export interface Finder {
  readonly call: Call;
  readonly wrapper: Node;
  readonly links: readonly Link[];
  /** Where the helper also asserts how many it finds. */
  readonly count?: { readonly value: number; readonly style: Assertion['style'] };
}

const methods: readonly Lookup['method'][] = ['find', 'filter', 'hostNodes', 'first', 'last', 'at'];

const positionIn = ({ node }: Closure, name: Node): number =>
  name.type === 'Identifier' ? node.params.findIndex((parameter) => dottedName(parameter) === name.name) : -1;

/** A literal, or what a name stands for in this call. */
function constantOf(helper: Closure, call: Call, node: Node | undefined): string | number | undefined {
  if (node?.type === 'StringLiteral' || node?.type === 'NumericLiteral') return node.value;
  if (node?.type === 'Identifier') {
    const position = positionIn(helper, node);
    const given = call.arguments[position];
    if (position >= 0) return given?.type.endsWith('Literal') ? constantOf(helper, call, given) : undefined;
    const value = helper.scope.cells.get(node.name)?.value;
    return typeof value === 'string' || typeof value === 'number' ? value : undefined;
  }
  const isOwn = node?.type === 'TemplateLiteral' && !call.arguments.includes(node);
  const parts = isOwn ? node.expressions.map((each) => constantOf(helper, call, each)) : [undefined];
  return isOwn && !parts.includes(undefined)
    ? node.quasis.map(({ value }, at) => `${value.cooked}${parts[at] ?? ''}`).join('')
    : undefined;
}

function chainOf(helper: Closure, call: Call, node: Node): Pick<Finder, 'wrapper' | 'links'> | undefined {
  if (!isCall(node)) {
    const isReceiver = node.type === 'ThisExpression' && helper.node.type === 'FunctionExpression';
    const wrapper = isReceiver && isMember(call.callee) ? call.callee.object : call.arguments[positionIn(helper, node)];
    return wrapper && { wrapper, links: [] };
  }
  const { callee, arguments: args } = node;
  const method = isMember(callee) ? methods.find((each) => each === memberName(callee)) : undefined;
  const start = method && isMember(callee) && args.length < 2 ? chainOf(helper, call, callee.object) : undefined;
  if (!method || !start) return undefined;
  const [position, value] = [args[0] ? positionIn(helper, args[0]) : -1, constantOf(helper, call, args[0])];
  const given = call.arguments[position] ? { position } : value === undefined ? undefined : { value };
  return args[0] && !given ? undefined : { ...start, links: [...start.links, { method, given }] };
}

/** `expect(found).toHaveLength(1)`, or the same with Chai. */
function countIn(helper: Closure, call: Call, statement: Node, found: string): Finder['count'] {
  const matcher = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const words: string[] = [];
  let opening: Node | undefined = isCall(matcher) ? matcher.callee : undefined;
  for (; isMember(opening); opening = opening.object) words.unshift(memberName(opening) ?? '');
  const isOfFound =
    isCall(opening) && [opening.callee, opening.arguments[0] ?? opening].map(dottedName).join() === `expect,${found}`;
  const value = isCall(matcher) ? constantOf(helper, call, matcher.arguments[0]) : undefined;
  const said = words.join('.');
  return isOfFound && /^(?:toHaveLength|to\.have\.length(?:Of)?)$/.test(said) && typeof value === 'number'
    ? { value, style: said === 'toHaveLength' ? 'jest' : 'chai' }
    : undefined;
}

/** Undefined for any other expression. */
export function finderAt({ trace }: Pick<Builder, 'trace'>, call: Node): Finder | undefined {
  const calls = trace.foreignCalls.get(call);
  const helper = calls?.[0]?.callee;
  if (!isCall(call) || !is(helper, 'closure') || helper.node.async || calls?.some((each) => each.callee !== helper))
    return undefined;
  const { body } = helper.node;
  const [first, check, last, more] = body.type === 'BlockStatement' ? body.body : [body];
  const [declarator, other] = first?.type === 'VariableDeclaration' && check ? first.declarations : [];
  const found = declarator && !other ? dottedName(declarator.id) : undefined;
  const gives = (statement: Node | undefined): boolean =>
    statement?.type === 'ReturnStatement' && dottedName(statement.argument ?? statement) === found;
  const count = found && check && gives(last) && !more ? countIn(helper, call, check, found) : undefined;
  const isPlain = found !== undefined && (count !== undefined || (gives(check) && !last));
  const lookup = isPlain
    ? declarator?.init
    : check
      ? undefined
      : first?.type === 'ReturnStatement'
        ? first.argument
        : first;
  const chain = lookup ? chainOf(helper, call, lookup) : undefined;
  const isUsed = (argument: Node, at: number): boolean =>
    argument === chain?.wrapper ||
    argument.type.endsWith('Literal') ||
    chain?.links.some(({ given }) => given && 'position' in given && given.position === at) === true;
  const fits = chain && chain.links.length > 0 && trace.visits.has(chain.wrapper) && call.arguments.every(isUsed);
  return fits ? { ...chain, call, count } : undefined;
}

/** The lookups of a finder, from the step that gives its wrapper. */
export function lowerFinder(builder: Builder, { call, links }: Finder, start: StepId): StepId {
  const argumentOf = (given: Given): Argument =>
    'value' in given ? madeUp(call, given.value) : builder.argumentAt(call, given.position);
  return links.reduce((from, { method, given }, at) => {
    const args = given ? [argumentOf(given)] : [];
    return at < links.length - 1
      ? builder.imply(from, method, ...args)
      : builder.add({ kind: 'lookup', node: call, method, from, args, wait: waitBefore(builder, call) }).id;
  }, start);
}

/** The assertion of a finder that counts. Where a chain goes on from the call, it becomes a statement before that. */
export function lowerCount(builder: Builder, { call, count }: Finder, found: StepId, isChained: boolean): Assertion {
  const [from, expected] = [builder.read(call, found, 'list').id, madeUp(call, count?.value ?? 0)];
  const written = { style: count?.style ?? 'jest', opening: call, subject: call, isMadeUp: true };
  return builder.add({
    kind: 'assert',
    node: call,
    from,
    claim: 'length',
    expected,
    isNegated: false,
    isChained,
    ...written,
  });
}
