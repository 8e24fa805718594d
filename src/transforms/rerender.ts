import { createRequire } from 'node:module';
import type { JSXElement, Node } from '@babel/types';
import type * as Recast from 'recast';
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
  type Call,
} from '../syntax/ast.js';
import { isWrite } from '../syntax/scopes.js';
import { applyEdits, inserting, replacing, type Edit } from '../emit/edits.js';
import type { Context } from '../solve/context.js';

const longestElement = 160;

/** Whether writing an expression again gives the same value. */
function isStable(context: Context, node: Node): boolean {
  return !someNode(node, (part) => {
    if (part.type === 'Identifier') return context.source.scopes.bindingOf(part)?.references.some(isWrite) === true;
    return isCall(part) || isFunction(part) || /^(?:Object|Array|New|Await)Expression$/.test(part.type);
  });
}

let recast: typeof Recast | undefined;

/** Loaded on first use: few files need it, and it would slow the start of every run. */
const loadRecast = (): typeof Recast => (recast ??= createRequire(import.meta.url)('recast') as typeof Recast);

function attributeText(context: Context, name: string, value: Node): string {
  const isPlainText = value.type === 'StringLiteral' && !/["'&\\\n]/.test(value.value);
  const isFlag = value.type === 'BooleanLiteral' && value.value;
  if (!isPlainText && !isFlag) return `${name}={${context.writer.text(value)}}`;
  const { print, types } = loadRecast();
  const { jsxAttribute, jsxIdentifier, stringLiteral } = types.builders;
  const attribute = jsxAttribute(jsxIdentifier(name), isPlainText ? stringLiteral(value.value) : null);
  return print(attribute, { quote: /<\w[^>]* \w+='/.test(context.source.text) ? 'single' : 'double' }).code;
}

function withProps(context: Context, element: JSXElement, props: ReadonlyMap<string, Node>): string | undefined {
  const { attributes, name: tag } = element.openingElement;
  const lastSpread = attributes.findLastIndex(({ type }) => type === 'JSXSpreadAttribute');
  const edits: Edit[] = [];
  for (const [name, value] of props) {
    const index = attributes.findIndex(
      (attribute) => attribute.type === 'JSXAttribute' && attribute.name.name === name,
    );
    const old = attributes[index];
    if (old && index < lastSpread) return undefined;
    const text = attributeText(context, name, value);
    edits.push(
      old
        ? replacing(old, text)
        : inserting(endOf(attributes.at(-1) ?? element.openingElement.typeParameters ?? tag), ` ${text}`),
    );
  }
  return applyEdits(context.source.text, edits, startOf(element), endOf(element));
}

/** The root element written again with the props of a `setProps` and of those before it, where that is short and safe. */
export function rerenderWithJsx(context: Context, call: Call): string | undefined {
  const { facts, source } = context;
  const [site, ...others] = new Set(facts.trees(call).map((tree) => tree.site));
  const element = isCall(site) && !isMember(site.callee) ? site.arguments[0] : undefined;
  const body = functionAround(call)?.body;
  if (
    !site ||
    others.length > 0 ||
    element?.type !== 'JSXElement' ||
    body?.type !== 'BlockStatement' ||
    functionAround(site) !== functionAround(call)
  )
    return undefined;
  if (
    source.slice(element).length > longestElement ||
    source.slice(element).includes('\n') ||
    !isStable(context, element)
  )
    return undefined;
  const changes = [...context.trace.invocations].filter(
    ([other, [first]]) => first?.name === 'setProps' && facts.trees(other).some((tree) => tree.site === site),
  );
  const props = new Map<string, Node>();
  for (const [change] of changes) {
    const given = isCall(change) && change.arguments[0] ? withoutCasts(change.arguments[0]) : undefined;
    const statement = parentOf(change);
    if (given?.type !== 'ObjectExpression' || !statement || parentOf(statement) !== body) return undefined;
    for (const property of given.properties) {
      const name = keyName(property);
      if (
        !name ||
        name === 'children' ||
        property.type !== 'ObjectProperty' ||
        (changes.length > 1 && !isStable(context, property.value))
      )
        return undefined;
      if (startOf(change) <= startOf(call)) props.set(name, property.value);
    }
  }
  return withProps(context, element, props);
}
