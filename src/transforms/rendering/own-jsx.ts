// Adds attributes to the JSX that a test renders.
import type { JSXElement, Node } from '@babel/types';
import { Code, j, library, name as identifier, object, replacing, source, type Splice } from '../../model/code.js';
import { namedElement, variable } from '../../model/names.js';
import { contains, endOf, isCall, startOf } from '../../syntax/ast.js';
import type { RuleContext } from '../rule-context.js';

/** The test's own JSX of a component, in the call that renders it. */
export function elementAt({ facts }: RuleContext, call: Node): JSXElement | undefined {
  const element = isCall(call) && facts.trace.invocations.has(call) ? call.arguments[0] : undefined;
  return element?.type === 'JSXElement' ? element : undefined;
}

function attribute(name: string, value: Node | Code | string): Code {
  const key = j.jsxIdentifier(name);
  if (value instanceof Code) return Code.of(j.jsxAttribute(key, j.jsxExpressionContainer(value.node)), [value]);
  const plain =
    typeof value === 'string'
      ? value
      : value.type === 'StringLiteral' && !/["'&\\\n]/.test(value.value)
        ? value.value
        : undefined;
  if (plain !== undefined || typeof value === 'string')
    return Code.of(j.jsxAttribute(key, j.stringLiteral(plain ?? '')), []);
  if (value.type === 'BooleanLiteral' && value.value) return Code.of(j.jsxAttribute(key, null), []);
  return attribute(name, source(value));
}

/** Whether a name is spread again later, which leaves nothing of this spread. */
const isSpreadAgain = (node: Node, later: readonly Node[]): boolean =>
  node.type === 'Identifier' && later.some((other) => other.type === 'Identifier' && other.name === node.name);

/** An element without its last attribute `dropped`, with some spreads added, and then these attributes set. */
export function withAttributes(
  { source: file }: RuleContext,
  element: JSXElement,
  given: ReadonlyMap<string, Node | Code | string>,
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
  const removing = (old: Node, index: number): Splice => ({
    start: endOf(attributes[index - 1] ?? typeParameters ?? tag),
    end: endOf(old),
  });
  const splices = [
    ...attributes.flatMap((each, index) =>
      each.type === 'JSXSpreadAttribute' && isSpreadAgain(each.argument, spreads) ? removing(each, index) : [],
    ),
    ...(dropped ? [{ start: kept, end }] : []),
    ...spreads
      .flatMap((node, at) => (isSpreadAgain(node, spreads.slice(at + 1)) ? [] : source(node)))
      .map((code) => appending(Code.of(j.jsxSpreadAttribute(code.node), [code]))),
  ];
  for (const [name, value] of given) {
    const index = attributes.findIndex((each) => each.type === 'JSXAttribute' && each.name.name === name);
    const old = attributes[index];
    // A later spread could undo it where it stands.
    if (old && index < lastSpread) splices.push(removing(old, index));
    splices.push(
      old && index > lastSpread ? replacing(old, attribute(name, value)) : appending(attribute(name, value)),
    );
  }
  return splices;
}

/** The variable for the JSX of a render call, where that is rendered again with other props. */
export const nameOfElement = (call: Node): Code => identifier(variable(namedElement, 'element', String(startOf(call))));

export const refFor = (element: Node): Code => identifier(variable('ref', 'ref', String(startOf(element))));

/** A copy of an element with other props. */
export function cloned({ source: { scopes } }: RuleContext, place: Node, element: Code, props: Code | undefined): Code {
  const clone = scopes.lookUp('React', place) ? identifier('React').dot('cloneElement') : library('cloneElement');
  return clone.call(element, props);
}

/** Whether the element of a render call gets a ref by being copied, so that its own name or JSX would lack that. */
export function isClonedForRef(ctx: RuleContext, call: Node): boolean {
  const { refOn } = ctx.formOf({ site: call, part: 'root' });
  return refOn !== undefined && refOn.type !== 'JSXElement';
}

/** The element of a render call, with the ref that it gets by being copied. */
export const withRef = (ctx: RuleContext, element: Node): Code =>
  cloned(ctx, element, source(element), object({ ref: refFor(element) }));

/** The ref that a render call's JSX gets wherever it is written, if a step reads an instance. */
export function refSplices(ctx: RuleContext, call: Node): Splice[] {
  const { refOn } = ctx.formOf({ site: call, part: 'root' });
  const element = refOn && elementAt(ctx, call);
  return element && refOn.type === 'JSXElement' && contains(element, refOn)
    ? withAttributes(ctx, refOn, new Map([['ref', refFor(refOn)]]))
    : [];
}
