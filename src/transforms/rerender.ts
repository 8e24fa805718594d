import type { JSXElement, Node } from '@babel/types';
import { Code, j, replacing, source, type Splice } from '../model/code.js';
import type { Action } from '../model/steps.js';
import {
  closest,
  isInBlock,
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
import { stepsAround, type Scene } from './scene.js';
import { isAct, isInsideAct } from '../syntax/act.js';
import { renderedElement } from './rendered-element.js';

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
  const appending = (code: Code): Splice => ({ start: end, end, code, separator: ' ' });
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

/** The statement that a node is in, past any `act`. A function's body that is an expression is in none. */
const statementOf = (node: Node): Node | undefined =>
  closest(node, (above) => (isInBlock(above) && !isInsideAct(above)) || (isFunction(above) && !isAct(parentOf(above))));

/**
 * The root element written again with the props of a `setProps` and of those before it, where that is short and safe.
 * An object or a function in it is made anew, which only a judge can allow.
 */
export function rerenderedElement(scene: Scene, { node: call }: Action): Code | undefined {
  const { facts } = scene;
  const rendered = renderedElement(scene, call);
  if (!rendered || functionAround(call)?.body.type !== 'BlockStatement') return undefined;
  const { element, parameter, argument } = rendered;
  const isBold = scene.meets({ is: 'judge' }, call) && !scene.allowsHelper;
  const length = scene.source.slice(element).replace(/\s+/g, ' ').length;
  if (length > longestElement * (isBold ? 2 : 1) || (!isBold && element.loc?.start.line !== element.loc?.end.line))
    return undefined;

  const trees = facts.trees(call);
  const changes = stepsAround(scene, call).filter(
    (step): step is Action =>
      step.kind === 'act' && step.method === 'setProps' && facts.trees(step.node).some((tree) => trees.includes(tree)),
  );
  const objects = argument ? [argument] : [];
  for (const { node, args } of changes) {
    const statement = statementOf(node);
    const isBeside =
      statement?.type === 'ExpressionStatement' && parentOf(statement) === parentOf(statementOf(call) ?? call);
    if (!args[0] || !isBeside) return undefined;
    if (startOf(node) <= startOf(call)) objects.push(args[0].node);
  }
  const props = new Map<string, Node>();
  const repeated: Node[] = [element];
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
      if (given !== objects.at(-1)) repeated.push(value);
    }
  }
  const calls = facts.counted(facts.trace.invocations.get(call));
  const isOnce = new Set(calls.map(({ run }) => run)).size === calls.length;
  const code = isOnce ? withAttributes(element, props, spreads, parameter) : undefined;
  const isSame = repeated.every((node) => isStable(scene, node));
  return code && (isSame || isBold)
    ? source(element, code, call).needing(...(isSame ? [] : [{ is: 'judge' } as const]))
    : undefined;
}
