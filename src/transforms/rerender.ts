import type { JSXElement, Node } from '@babel/types';
import { Code, j, replacing, source, type Splice } from '../model/code.js';
import type { Action } from '../model/steps.js';
import {
  contains,
  endOf,
  functionAround,
  isCall,
  isFunction,
  keyName,
  parentOf,
  someNode,
  startOf,
  withoutCasts,
} from '../syntax/ast.js';
import { isWrite } from '../syntax/scopes.js';
import { isBold } from './locate.js';
import { stepsAround, type Scene } from './scene.js';
import { meansTheSame, renderedElement } from './rendered-element.js';

const longestElement = 160;
const makesValue = new Set([
  'ObjectExpression',
  'ArrayExpression',
  'NewExpression',
  'AwaitExpression',
  'UpdateExpression',
]);

/** Whether writing an expression again gives the same value. */
const isStable = (scene: Scene, node: Node): boolean =>
  !someNode(node, (part) =>
    part.type === 'Identifier'
      ? scene.source.scopes.bindingOf(part)?.references.some(isWrite) === true
      : isCall(part) || isFunction(part) || makesValue.has(part.type),
  );

export function attribute(name: string, value: Node | string): Code {
  const plain =
    typeof value === 'string'
      ? value
      : value.type === 'StringLiteral' && !/["'&\\\n]/.test(value.value)
        ? value.value
        : undefined;
  const key = j.jsxIdentifier(name);
  if (plain !== undefined || typeof value === 'string')
    return Code.of(j.jsxAttribute(key, j.stringLiteral(plain ?? '')), []);
  if (value.type === 'BooleanLiteral' && value.value) return Code.of(j.jsxAttribute(key, null), []);
  const code = source(value);
  return Code.of(j.jsxAttribute(key, j.jsxExpressionContainer(code.node)), [code]);
}

/** An element without its last attribute `dropped`, with some spreads added, and then these attributes set. */
export function withAttributes(
  { source: file }: Scene,
  element: JSXElement,
  given: ReadonlyMap<string, Node | string>,
  spreads: readonly Node[] = [],
  dropped?: Node,
): Splice[] {
  const { name: tag, typeParameters } = element.openingElement;
  const attributes = element.openingElement.attributes.filter((each) => each !== dropped);
  const lastSpread =
    spreads.length > 0 ? attributes.length : attributes.findLastIndex(({ type }) => type === 'JSXSpreadAttribute');
  const kept = endOf(attributes.at(-1) ?? typeParameters ?? tag);
  const end = dropped ? endOf(dropped) : kept;
  const last = element.openingElement.attributes.at(-1);
  const gap = last && /\r?\n[ \t]*$/.exec(file.text.slice(startOf(element), startOf(last)))?.[0];
  const appending = (code: Code): Splice => ({ start: end, end, code, separator: gap ?? ' ' });
  const splices = [
    ...(dropped ? [{ start: kept, end }] : []),
    ...spreads.map((node) => source(node)).map((code) => appending(Code.of(j.jsxSpreadAttribute(code.node), [code]))),
  ];
  for (const [name, value] of given) {
    const index = attributes.findIndex((each) => each.type === 'JSXAttribute' && each.name.name === name);
    const old = attributes[index];
    // A later spread could undo it where it stands.
    if (old && index < lastSpread)
      splices.push({ start: endOf(attributes[index - 1] ?? typeParameters ?? tag), end: endOf(old) });
    splices.push(
      old && index > lastSpread ? replacing(old, attribute(name, value)) : appending(attribute(name, value)),
    );
  }
  return splices;
}

/** Whether a `setProps` gives the same names each time, so that it replaces all that it gave before. */
function hasFixedKeys(call: Node): boolean {
  const given = isCall(call) && call.arguments[0] ? withoutCasts(call.arguments[0]) : undefined;
  return given?.type === 'ObjectExpression' && given.properties.every((each) => keyName(each) !== undefined);
}

/** The objects of the `setProps` calls that came before one on the same tree, where they are the same in every run. */
export function earlierProps(scene: Scene, call: Node): Node[] | undefined {
  const isJudged = isBold(scene, call);
  const ownSteps = new Set(stepsAround(scene, call).map(({ node }) => node));
  const [first, ...others] = scene.facts.trees(call).map(({ propChanges, run }) => {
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
export function rerenderedElement(scene: Scene, { node: call, args }: Action): Code | undefined {
  const rendered = renderedElement(scene, call);
  if (!rendered || functionAround(call)?.body.type !== 'BlockStatement') return undefined;
  const { element, parameter, argument } = rendered;
  const isJudged = isBold(scene, call);
  const length = scene.source.slice(element).replace(/\s+/g, ' ').length;
  if (length > longestElement * (isJudged ? 2 : 1) || (!isJudged && element.loc?.start.line !== element.loc?.end.line))
    return undefined;

  const earlier = earlierProps(scene, call);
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
  if (!repeated.every((value) => meansTheSame(scene, value, call))) return undefined;
  const isSame = [element, ...repeated].every((node) => isStable(scene, node));
  return isSame || isJudged
    ? source(element, withAttributes(scene, element, props, spreads, parameter), call).needing(
        ...(isSame ? [] : [{ is: 'judge' } as const]),
      )
    : undefined;
}
