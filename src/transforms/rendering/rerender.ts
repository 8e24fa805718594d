import type { Node } from '@babel/types';
import { source, type Code } from '../../model/code.js';
import type { Action } from '../../model/steps.js';
import {
  contains,
  functionAround,
  isCall,
  isFunction,
  keyName,
  parentOf,
  someNode,
  withoutCasts,
} from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import type { Tree } from '../../trace/types.js';
import { isClonedForRef, refSplices, withAttributes } from './own-jsx.js';
import { stepsAround, type RuleContext } from '../rule-context.js';
import { meansTheSame, renderedElement } from './rendered-element.js';

const longestElement = 160;
const mostLines = 6;
const makesValue = new Set([
  'ObjectExpression',
  'ArrayExpression',
  'NewExpression',
  'AwaitExpression',
  'UpdateExpression',
]);

/** Whether writing an expression again gives the same value. */
const isStable = (ctx: RuleContext, node: Node): boolean =>
  !someNode(node, (part) =>
    part.type === 'Identifier'
      ? ctx.source.scopes.bindingOf(part)?.references.some(isWrite) === true
      : isCall(part) || isFunction(part) || makesValue.has(part.type),
  );

const lengthOf = (ctx: RuleContext, element: Node): number => ctx.source.slice(element).replace(/\s+/g, ' ').length;

/** Whether an element is better not written a second time. */
export const isLong = (ctx: RuleContext, element: Node): boolean =>
  lengthOf(ctx, element) > longestElement || ctx.source.slice(element).split('\n').length > mostLines;

/** Whether a `setProps` gives the same names each time, so that it replaces all that it gave before. */
function hasFixedKeys(call: Node): boolean {
  const given = isCall(call) && call.arguments[0] ? withoutCasts(call.arguments[0]) : undefined;
  return given?.type === 'ObjectExpression' && given.properties.every((each) => keyName(each) !== undefined);
}

/** The objects of the `setProps` calls that came before one on the same tree, where they are the same in every run. */
export function earlierProps(ctx: RuleContext, call: Node): Node[] | undefined {
  const isJudged = ctx.allows('rerender', call);
  const ownSteps = new Set(stepsAround(ctx, call).map(({ node }) => node));
  const [first, ...others] = ctx.facts.trees(call).map(({ propChanges, run }) => {
    // What other tests did to a shared tree may not matter to this one, which only a judge can tell.
    const all = run || !isJudged ? propChanges : propChanges.filter((change) => ownSteps.has(change.call));
    const calls = all.map((change) => change.call);
    const repeats = calls.slice(calls.indexOf(call), calls.lastIndexOf(call) + 1);
    const isInOrder = all.every((change) => change.isSure || (change.call === call && isJudged && hasFixedKeys(call)));
    const isAlone =
      repeats.length === 1 || (repeats.length > 1 && hasFixedKeys(call) && repeats.every((each) => each === call));
    return isInOrder && isAlone ? calls.slice(0, calls.indexOf(call)) : undefined;
  });
  const isLikeFirst = (other: typeof first): boolean =>
    other?.length === first?.length && other?.every((each, at) => each === first?.[at]) === true;
  const objects = first?.map((each) => (isCall(each) && parentOf(each) ? each.arguments[0] : undefined));
  return others.every(isLikeFirst) && objects?.every((each) => each !== undefined) ? objects : undefined;
}

/**
 * The root element written again with the props of a `setProps` and of those before it, where that is short and safe.
 * An object or a function in it is made anew, which only a judge can allow.
 */
export function rerenderedElement(ctx: RuleContext, { node: call, args }: Action): Code | undefined {
  const rendered = renderedElement(ctx, call);
  if (!rendered || functionAround(call)?.body.type !== 'BlockStatement') return undefined;
  const isInVariable = ({ site }: Tree): boolean =>
    ctx.formOf({ site, part: 'root' }).isUpdated ?? isClonedForRef(ctx, site);
  if (ctx.facts.trees(call).some(isInVariable)) return undefined;
  const { element, parameter, argument } = rendered;
  const isJudged = ctx.allows('rerender', call);
  // A long element is worth its lines only where they keep the test off the helper file.
  const longest = longestElement * (isJudged && !ctx.allowsHelper ? 2 : 1);
  if (lengthOf(ctx, element) > longest || (!isJudged && element.loc?.start.line !== element.loc?.end.line))
    return undefined;

  const earlier = earlierProps(ctx, call);
  if (!earlier || !args[0]) return undefined;
  const own = args[0].node;
  const objects = [...(argument ? [argument] : []), ...earlier, own];
  const props = new Map<string, Node>();
  const spreads: Node[] = [];
  for (const given of objects) {
    const object = withoutCasts(given);
    for (const property of object.type === 'ObjectExpression' ? object.properties : [object]) {
      const name = property.type === 'ObjectProperty' ? keyName(property) : undefined;
      const value =
        property.type === 'ObjectProperty'
          ? property.value
          : property.type === 'SpreadElement'
            ? property.argument
            : property;
      if (
        name === 'children' ||
        property.type === 'ObjectMethod' ||
        (!name && (props.size > 0 || property.type === 'ObjectProperty'))
      )
        return undefined;
      if (name) props.set(name, value);
      else spreads.push(value);
    }
  }
  const repeated = [...spreads, ...props.values()].filter((value) => !contains(own, value));
  if (!repeated.every((value) => meansTheSame(ctx, value, call))) return undefined;
  const isSame = [element, ...repeated].every((node) => isStable(ctx, node));
  const refs = refSplices(ctx, ctx.facts.trees(call)[0]?.site ?? call);
  const splices = [...refs, ...withAttributes(ctx, element, props, spreads, parameter)];
  return isSame || isJudged
    ? source(element, splices, call).needing(...(isSame ? [] : [{ is: 'judge' } as const]))
    : undefined;
}
