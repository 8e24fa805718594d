import type { JSXElement, Node } from '@babel/types';
import {
  callOn,
  contains,
  functionAround,
  isCall,
  parentOf,
  someNode,
  type Call,
  type FunctionNode,
} from '../../syntax/ast.js';
import { isWrite, valueOf } from '../../syntax/scopes.js';
import type { Tree, Value } from '../../trace/types.js';
import { is } from '../../trace/values.js';
import type { RuleContext } from '../rule-context.js';

/** The JSX that a tree was rendered from, as it can be written at another place. */
export interface RenderedElement {
  readonly element: JSXElement;
  /** Its last attribute, where that spreads a name which the other place lacks, and what stands for that name. */
  readonly parameter?: Node;
  readonly argument?: Node;
}

/** Whether each name in some code, apart from those in `except`, means the same at another place. */
export const meansTheSame = ({ source: { scopes } }: RuleContext, code: Node, place: Node, except?: Node): boolean =>
  !someNode(code, (node) => {
    if (except && contains(except, node)) return false;
    const binding = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? scopes.bindingOf(node) : undefined;
    return (
      node.type === 'ThisExpression' ||
      (binding !== undefined && !contains(code, binding.id) && scopes.lookUp(binding.name, place) !== binding)
    );
  });

/** The JSX that an expression is, or that a constant holds. */
function jsxAt({ source: { scopes } }: RuleContext, written: Node): JSXElement | undefined {
  const node = valueOf(scopes, written);
  return node.type === 'JSXElement' ? node : undefined;
}

/** The one call of a helper that the tests at a place make. */
export function onlyCallOf(ctx: RuleContext, helper: FunctionNode | undefined, place: Node): Call | undefined {
  const holder = helper && parentOf(helper);
  const id =
    helper?.type === 'FunctionDeclaration' ? helper.id : holder?.type === 'VariableDeclarator' ? holder.id : undefined;
  const tests = ctx.testsAt(place);
  const [use, other] = ((id && ctx.source.scopes.bindingOf(id)?.references) ?? []).filter((name) =>
    ctx.testsAt(name).some((test) => tests.includes(test)),
  );
  return use && !other ? callOn(use) : undefined;
}

/** For `(props) => mount(<A {...props} />)`, and for a hook that spreads a constant of its own. */
function throughSpread(ctx: RuleContext, element: JSXElement, place: Node): RenderedElement | undefined {
  const { scopes } = ctx.source;
  const parameter = element.openingElement.attributes.at(-1);
  if (parameter?.type !== 'JSXSpreadAttribute' || !meansTheSame(ctx, element, place, parameter)) return undefined;
  const spread = scopes.bindingOf(parameter.argument);
  if (spread?.references.length !== 1) return undefined;
  const giving = (argument: Node | undefined): RenderedElement | undefined =>
    !argument || (argument.type !== 'SpreadElement' && meansTheSame(ctx, argument, place))
      ? { element, parameter, argument }
      : undefined;
  const value = valueOf(scopes, parameter.argument);
  if (value.type === 'ObjectExpression') return giving(value);

  const helper = functionAround(element);
  const [first, second] = helper?.params ?? [];
  const [name, fallback] = first?.type === 'AssignmentPattern' ? [first.left, first.right] : [first];
  const call = !second && spread.id === name ? onlyCallOf(ctx, helper, place) : undefined;
  return call && giving(call.arguments[0] ?? fallback);
}

/** For `(element) => mount(element)`: what the tests at a place give it. Any other expression stays as it is. */
function throughParameter(ctx: RuleContext, written: Node, place: Node): Node {
  const helper = functionAround(written);
  if (!helper || contains(helper, place)) return written;
  const binding = ctx.source.scopes.bindingOf(written);
  const at = helper.params.findIndex((parameter) => parameter === binding?.id);
  return (at >= 0 && !binding?.references.some(isWrite) && onlyCallOf(ctx, helper, place)?.arguments[at]) || written;
}

/** Undefined where a helper put the test's element inside another, or the element needs names that the place lacks. */
export function renderedElement(ctx: RuleContext, place: Node): RenderedElement | undefined {
  const { facts } = ctx;
  const [site, ...others] = new Set(facts.trees(place).map((tree) => tree.site));
  const typeOf = (value: Value): Value => is(value, 'element') && value.type;
  const calls = (site && (facts.trace.foreignCalls.get(site) ?? facts.trace.invocations.get(site))) ?? [];
  // A helper that adds props to the element may add only what nothing reads, which a judge can tell.
  const isGiven = ({ firstElement }: Tree): boolean =>
    calls.some(({ args: [given] }) =>
      ctx.allows('rerender', place) ? typeOf(given) === typeOf(firstElement) : given === firstElement,
    );
  const isOwn = isCall(site) && others.length === 0 && facts.trees(place).every(isGiven);
  const [written] = isOwn ? site.arguments : [];
  const element = written && jsxAt(ctx, throughParameter(ctx, written, place));
  if (!element) return undefined;
  return meansTheSame(ctx, element, place) ? { element } : throughSpread(ctx, element, place);
}
