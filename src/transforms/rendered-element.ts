import type { JSXElement, Node } from '@babel/types';
import { callOn, contains, functionAround, isCall, parentOf, someNode } from '../syntax/ast.js';
import { valueOf } from '../syntax/scopes.js';
import type { Value } from '../trace/types.js';
import { is } from '../trace/values.js';
import type { Scene } from './scene.js';

/** The JSX that a tree was rendered from, as it can be written at another place. */
export interface RenderedElement {
  readonly element: JSXElement;
  /** Of a helper's JSX: its last attribute, which spreads the helper's parameter, and what the test gave for that. */
  readonly parameter?: Node;
  readonly argument?: Node;
}

/** Whether each name in some code, apart from those in `except`, means the same at another place. */
const meansTheSame = ({ source: { scopes } }: Scene, code: Node, place: Node, except?: Node): boolean =>
  !someNode(code, (node) => {
    if (except && contains(except, node)) return false;
    const binding = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? scopes.bindingOf(node) : undefined;
    return (
      node.type === 'ThisExpression' ||
      (binding !== undefined && !contains(code, binding.id) && scopes.lookUp(binding.name, place) !== binding)
    );
  });

/** The JSX that an expression is, or that a constant holds. */
function jsxAt({ source: { scopes } }: Scene, written: Node): JSXElement | undefined {
  const node = valueOf(scopes, written);
  return node.type === 'JSXElement' ? node : undefined;
}

/** For `(props) => mount(<A {...props} />)`: the one call of it that the tests at a place make. */
function throughHelper(scene: Scene, element: JSXElement, place: Node): RenderedElement | undefined {
  const { scopes } = scene.source;
  const helper = functionAround(element);
  const holder = helper && parentOf(helper);
  const [first, second] = helper?.params ?? [];
  const hasOwnDefault =
    first?.type === 'AssignmentPattern' &&
    !(first.right.type === 'ObjectExpression' && first.right.properties.length === 0);
  const parameter = element.openingElement.attributes.at(-1);
  const spread = parameter?.type === 'JSXSpreadAttribute' ? scopes.bindingOf(parameter.argument) : undefined;
  if (!first || second || hasOwnDefault || spread?.id !== (first.type === 'AssignmentPattern' ? first.left : first))
    return undefined;
  const id =
    helper?.type === 'FunctionDeclaration' ? helper.id : holder?.type === 'VariableDeclarator' ? holder.id : undefined;
  const tests = scene.testsAt(place);
  const [use, other] = ((id && scopes.bindingOf(id)?.references) ?? []).filter((name) =>
    scene.testsAt(name).some((test) => tests.includes(test)),
  );
  const call = use && !other && spread.references.length === 1 ? callOn(use) : undefined;
  const [argument] = call?.arguments ?? [];
  const fits =
    call && meansTheSame(scene, element, place, parameter) && (!argument || meansTheSame(scene, argument, place));
  return fits && argument?.type !== 'SpreadElement' ? { element, parameter, argument } : undefined;
}

/** Undefined where a helper put the test's element inside another, or the element needs names that the place lacks. */
export function renderedElement(scene: Scene, place: Node): RenderedElement | undefined {
  const { facts } = scene;
  const [site, ...others] = new Set(facts.trees(place).map((tree) => tree.site));
  const typeOf = (value: Value): Value => is(value, 'element') && value.type;
  const [given] = (site && (facts.trace.foreignCalls.get(site) ?? facts.trace.invocations.get(site))?.[0]?.args) ?? [];
  const isOwn =
    isCall(site) && others.length === 0 && facts.trees(place).every((tree) => typeOf(tree.element) === typeOf(given));
  const element = isOwn && site.arguments[0] ? jsxAt(scene, site.arguments[0]) : undefined;
  if (!element) return undefined;
  return meansTheSame(scene, element, place) ? { element } : throughHelper(scene, element, place);
}
