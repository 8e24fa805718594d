import type { JSXElement, Node } from '@babel/types';
import { Code, j, replacing, source, type Splice } from '../model/code.js';
import type { Action } from '../model/steps.js';
import {
  endOf,
  functionAround,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  someNode,
  startOf,
  withoutCasts,
} from '../syntax/ast.js';
import { isWrite } from '../syntax/scopes.js';
import { stepsAround, type Scene } from './scene.js';
import type { Value } from '../trace/types.js';
import { is } from '../trace/values.js';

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

/** An element with these attributes set; undefined where a later spread could undo one. */
export function withAttributes(element: JSXElement, given: ReadonlyMap<string, Node | string>): Splice[] | undefined {
  const { attributes, name: tag, typeParameters } = element.openingElement;
  const lastSpread = attributes.findLastIndex(({ type }) => type === 'JSXSpreadAttribute');
  const end = endOf(attributes.at(-1) ?? typeParameters ?? tag);
  const splices: Splice[] = [];
  for (const [name, value] of given) {
    const index = attributes.findIndex((each) => each.type === 'JSXAttribute' && each.name.name === name);
    const old = attributes[index];
    if (old && index < lastSpread) return undefined;
    splices.push(
      old ? replacing(old, attribute(name, value)) : { start: end, end, code: attribute(name, value), separator: ' ' },
    );
  }
  return splices;
}

/** The root element written again with the props of a `setProps` and of those before it, where that is short and safe. */
export function rerenderedElement(scene: Scene, { node: call }: Action): Code | undefined {
  const { facts } = scene;
  const [site, ...others] = new Set(facts.trees(call).map((tree) => tree.site));
  const typeOf = (value: Value): Value => is(value, 'element') && value.type;
  // Another module's helper may put the element inside a provider, and then `setProps` went to that.
  const [given] = (site && (facts.trace.foreignCalls.get(site) ?? facts.trace.invocations.get(site))?.[0]?.args) ?? [];
  const isOwnCall =
    isCall(site) && !isMember(site.callee) && facts.trees(call).every((tree) => typeOf(tree.element) === typeOf(given));
  const element = isOwnCall && others.length === 0 ? site.arguments[0] : undefined;
  const owner = functionAround(call);
  if (
    !site ||
    element?.type !== 'JSXElement' ||
    owner?.body.type !== 'BlockStatement' ||
    functionAround(site) !== owner
  )
    return undefined;
  const isShort =
    endOf(element) - startOf(element) <= longestElement && element.loc?.start.line === element.loc?.end.line;
  if (!isShort || !isStable(scene, element)) return undefined;

  const changes = stepsAround(scene, call).filter(
    (step): step is Action =>
      step.kind === 'act' && step.method === 'setProps' && facts.trees(step.node).some((tree) => tree.site === site),
  );
  const props = new Map<string, Node>();
  for (const { node, args } of changes) {
    const object = args[0] && withoutCasts(args[0].node);
    if (object?.type !== 'ObjectExpression' || parentOf(parentOf(node) ?? node) !== owner.body) return undefined;
    for (const property of object.properties) {
      const name = keyName(property);
      if (
        !name ||
        name === 'children' ||
        property.type !== 'ObjectProperty' ||
        (changes.length > 1 && !isStable(scene, property.value))
      )
        return undefined;
      if (startOf(node) <= startOf(call)) props.set(name, property.value);
    }
  }
  const splices = withAttributes(element, props);
  return splices && source(element, splices);
}
