// What the arguments of a helper become when its converted copy is called instead.
import type { Node } from '@babel/types';
import { arrow, name, nothing, replacing, type Splice } from '../model/code.js';
import { levels, type Need } from '../model/needs.js';
import type { Argument } from '../model/steps.js';
import { dottedName, isMember, someNode, withoutCasts, type Invoking } from '../syntax/ast.js';
import type { ForeignCall } from '../trace/trace.js';
import type { Renderer, Value, Wrapper } from '../trace/types.js';
import { is, wrappersIn } from '../trace/values.js';
import { queryNodes } from './lookups/find-to-component.js';
import { originOf, tracking, type RuleContext } from './rule-context.js';
import { matcherOf } from './lookups/selectors.js';
import { slotsIn, type Slot, type Slots } from './rendering/slots.js';

/** A call of a helper, with each time that the tests made it. */
export interface HelperCall {
  readonly node: Invoking;
  readonly args: readonly Argument[];
  readonly calls: readonly [ForeignCall, ...ForeignCall[]];
  readonly slots: Slots;
}

const lookingMethods = new Set(['update', 'find', 'hostNodes', 'first', 'last', 'at', 'length', 'exists']);

/** What found nodes of a shallow tree and of a mounted one need other code for. A matcher has no name. */
const dependsOnRenderer = new Set([
  '',
  'simulate',
  'text',
  'html',
  'render',
  'renderProp',
  'hasClass',
  'isEmptyRender',
]);

/** The wrapper whose method is called, where the project added that method. */
export const receiverOf = ({ node: { callee }, calls }: HelperCall): Node | undefined =>
  calls[0].home?.methodOf && isMember(callee) ? withoutCasts(callee.object) : undefined;

/** The expressions that give a helper its wrappers. Undefined where those are not what its converted copy takes. */
export function wrappersGiven(ctx: RuleContext, call: HelperCall): Node[] | undefined {
  const { facts } = ctx;
  const { node, calls, slots } = call;
  const places = slotsIn(node.arguments).map(([slot, argument]) => [slots.get(slot), argument] as const);
  const given = places.filter(([, argument]) => facts.visits(argument).length > 0);
  // A wrapper deeper inside an argument would reach the converted copy unnoticed.
  if (calls.some(({ args }) => args.filter((value) => wrappersIn(value).length > 0).length > given.length))
    return undefined;
  if (places.some((place) => (place[0] ?? 'selector') !== 'selector' && !given.includes(place))) return undefined;
  const receiver = receiverOf(call);
  const all = receiver ? [[calls[0].home?.methodOf, receiver] as const, ...given] : given;
  const onlyLooks = calls.every(({ steps }) => steps.every((step) => lookingMethods.has(step.name)));
  const isAlikeForNodes = calls.every(({ steps }) => steps.every((step) => !dependsOnRenderer.has(step.name)));
  const suits = ({ tree, held }: Wrapper, taken: Renderer): boolean =>
    tree.renderer === taken || onlyLooks || (held !== undefined && tree.renderer !== 'render' && isAlikeForNodes);
  const fits = ([taken, argument]: (typeof all)[number]): boolean =>
    taken !== undefined &&
    taken !== 'selector' &&
    facts.visits(argument).every(({ wrapper }) => !wrapper.isItem && suits(wrapper, taken));
  return all.every(fits) ? all.map(([, argument]) => argument) : undefined;
}

/** A converted copy takes and gives what was found as a list of the helper file's nodes, and an item of such a list as a node. */
export const asNodeList = (part: Wrapper, why: string): Need[] => [
  { is: 'helper', why },
  { is: 'form', origin: originOf(part), form: { asNodes: true, count: part.isItem ? 'one' : 'all' } },
  { is: 'form', origin: { site: part.tree.site, part: 'root' }, form: { level: levels.nodes } },
];

export const tracked = (ctx: RuleContext, wrappers: readonly Node[], why: string): readonly Need[] =>
  wrappers.reduce((code, wrapper) => tracking(ctx, wrapper, levels.nodes, code, why), nothing).needs;

function valueAt({ args }: ForeignCall, slot: Slot): Value {
  const [position, key] = slot.split('.');
  const value = args[Number(position)];
  return key === undefined ? value : is(value, 'object') ? value.fields.get(key) : undefined;
}

/** A converted copy cannot know its callers' selectors, so each gives it a function that finds the same: `(root) => queryAll…`. */
export function finderSplices(ctx: RuleContext, { node, args, calls, slots }: HelperCall, site: Node): Splice[] {
  // An array has a `find` too. What shared tests do with their arguments is not followed.
  const isSelector = (slot: Slot): boolean =>
    slots.get(slot) === 'selector' &&
    calls.some((call) => call.declared.length > 0 || call.steps.some((step) => step.args[0] === valueAt(call, slot)));
  return slotsIn(node.arguments)
    .filter(([slot]) => isSelector(slot))
    .map(([slot, written]) => {
      const spelled = written.type === 'StringLiteral' ? written.value : '';
      const argument = args[Number(slot)] ?? { node: written, index: 0, spelled };
      const root = name(someNode(written, (part) => dottedName(part) === 'root') ? 'place' : 'root');
      const finder = arrow([root], queryNodes(ctx, matcherOf(ctx, argument), { within: root }, site, 'all'));
      return replacing(written, finder);
    });
}
