import type { Node } from '@babel/types';
import { dottedName, keyName, withoutCasts } from '../syntax/ast.js';
import {
  gap,
  gaps,
  hasGap,
  isTag,
  parseSelector,
  type Attribute,
  type Compound,
  type Selector,
} from '../syntax/selector.js';
import { constantOf, type Argument, type Context } from '../solve/context.js';
import { Objection } from '../solve/objection.js';
import { is, optionsOf } from '../trace/values.js';
import { attributeFor } from './attributes.js';

/** One of Enzyme's selectors, in the forms that it can be written in. */
export interface Matcher {
  readonly node: Node;
  /** Absent where the selector is not the same each time. */
  readonly compounds?: Selector;
  /** Code for a component, a display name or a tag. */
  readonly type?: string;
  /** Code for an object of props. */
  readonly props?: string;
  /** The same selector for the DOM, with gaps for what is interpolated. */
  readonly css?: string;
  /** It matches DOM elements only. */
  readonly tagged: boolean;
  /** A stub shows all that it asks for. */
  readonly seesStubs: boolean;
}

const gapFor = ({ fillings }: Context, code: string): string => gap(fillings.push(code) - 1);

/** Code for a text that may have gaps. */
export function quote(context: Context, text: string): string {
  if (!hasGap(text)) return context.style.string(text);
  const filled = (index: string): string => context.fillings[Number(index)] ?? '';
  if (text.replace(gaps, '') === '' && text.match(gaps)?.length === 1)
    return text.replace(gaps, (_, index: string) => filled(index));
  return `\`${text.replace(/[`\\]|\$\{/g, '\\$&').replace(gaps, (_, index: string) => `\${${filled(index)}}`)}\``;
}

/** A string expression as text, with a gap for each part that is no literal. */
export function spell(context: Context, written: Node): string {
  const node = withoutCasts(written);
  if (node.type === 'StringLiteral') return node.value;
  if (node.type === 'BinaryExpression' && node.operator === '+' && node.left.type === 'StringLiteral') {
    return node.left.value + gapFor(context, context.writer.text(node.right));
  }
  if (node.type !== 'TemplateLiteral') return gapFor(context, context.writer.text(node));
  const part = (index: number): string =>
    node.expressions[index] ? gapFor(context, context.writer.text(node.expressions[index])) : '';
  return node.quasis.map((quasi, index) => (quasi.value.cooked ?? '') + part(index)).join('');
}

function cssAttribute({ name, operator, value }: Attribute): string | undefined {
  const attribute = attributeFor(name);
  if (!attribute) return undefined;
  if (attribute.isFlag) return value === true && name !== 'checked' ? `[${attribute.name}]` : undefined;
  if (!operator) return `[${attribute.name}]`;
  if (value === null || (typeof value !== 'string' && !/^(?:aria-|data-|tabIndex)/.test(name))) return undefined;
  if (name === 'id' && operator === '=' && /^[a-zA-Z\ue000][\w\-\ue000\ue001]*$/.test(String(value)))
    return `#${value}`;
  return `[${attribute.name}${operator}${String(value).includes('"') ? `'${value}'` : `"${value}"`}]`;
}

function cssOf(selector: Selector): string | undefined {
  const parts = selector.map(({ combinator, type, classes, attributes, pseudos }) => {
    const written = attributes.map(cssAttribute);
    if (
      (type !== undefined && !isTag(type)) ||
      written.includes(undefined) ||
      pseudos.some((pseudo) => /\([^.]/.test(pseudo))
    )
      return undefined;
    const joint = combinator === undefined ? '' : combinator === ' ' ? ' ' : ` ${combinator} `;
    return joint + ([type, ...classes.map((name) => `.${name}`), ...written, ...pseudos].join('') || '*');
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}

const showsOnStubs = ({ type, attributes, pseudos }: Compound): boolean =>
  isTag(type) || (pseudos.length === 0 && attributes.every(({ name }) => /^(?:id|className|data-.*)$/.test(name)));

function traits(selectors: readonly Selector[]): Pick<Matcher, 'tagged' | 'seesStubs'> {
  return {
    tagged: selectors.every((selector) => isTag(selector.at(-1)?.type)),
    seesStubs: selectors.flat().every(showsOnStubs),
  };
}

function fromObject(context: Context, argument: Argument): Matcher {
  const node = withoutCasts(argument.node);
  const attributes = (node.type === 'ObjectExpression' ? node.properties : [undefined]).map(
    (property): Attribute | undefined => {
      const name = property && keyName(property);
      if (!name || property.type !== 'ObjectProperty' || !/^(?:String|Template)Literal$/.test(property.value.type))
        return undefined;
      return { name, operator: '=', value: spell(context, property.value) };
    },
  );
  const known = attributes.filter((attribute) => attribute !== undefined);
  const compounds = known.length === attributes.length ? [{ classes: [], attributes: known, pseudos: [] }] : undefined;
  const shape = compounds
    ? { compounds, css: cssOf(compounds), ...traits([compounds]) }
    : { tagged: false, seesStubs: false };
  return { node, props: argument.text, ...shape };
}

function fromString(context: Context, argument: Argument): Matcher {
  const { node } = argument;
  const spelled = spell(context, node);
  const literal = parseSelector(spelled);
  if (literal && literal.every(({ type }) => !hasGap(type)))
    return { node, compounds: literal, css: cssOf(literal), ...traits([literal]) };
  const values = [...new Set(argument.values.flatMap(optionsOf))];
  const parsed = values.flatMap((value) =>
    typeof value === 'string' && parseSelector(value) ? [parseSelector(value) ?? []] : [],
  );
  if (parsed.length < values.length) {
    const isPlainCss = values.every(
      (value) => typeof value === 'string' && !/(?:^|[\s,>])[A-Z]|\[\w*[A-Z]/.test(value),
    );
    if (isPlainCss) return { node, css: spelled, tagged: false, seesStubs: false };
    throw new Objection('dynamic-selector', node);
  }
  const plainly = (text: unknown): string => String(text).replace(/['"\s]|\[id=|#|\]/g, '');
  const isSameInDom = parsed.every((selector, index) => plainly(cssOf(selector)) === plainly(values[index]));
  const constant = constantOf(argument);
  const compounds = constant === undefined ? undefined : parsed[0];
  const areNames = values.every((value) => /^[\w()]+$/.test(String(value)));
  const areClasses = !compounds && values.every((value) => /^\.[\w-]+$/.test(String(value)));
  return {
    node,
    compounds: areClasses
      ? [{ classes: [gapFor(context, `${argument.text}.slice(1)`)], attributes: [], pseudos: [] }]
      : compounds,
    type: areNames ? argument.text : undefined,
    css: isSameInDom ? spelled : compounds && cssOf(compounds),
    ...traits(parsed),
  };
}

/** Reads the selector that a call was given. */
export function matcherOf(context: Context, argument: Argument): Matcher {
  const node = withoutCasts(argument.node);
  const values = argument.values.flatMap(optionsOf);
  if (node.type === 'ObjectExpression' || (values.length > 0 && values.every((value) => is(value, 'object'))))
    return fromObject(context, argument);
  if (/Literal$|^Binary/.test(node.type) || values.some((value) => typeof value === 'string'))
    return fromString(context, argument);
  const isNamedLikeType = /(?:^|\.)[A-Z][^.]*[a-z\d][^.]*$|(?:^|\.)[A-Z]{1,3}$|(?:^c|C)omponent$/.test(
    dottedName(node) ?? '',
  );
  // Enzyme takes one of the DOM's classes for all the tags that it has.
  const isDomClass = values.some((value) => is(value, 'unknown') && /\bHTML\w*Element$/.test(value.path ?? ''));
  if (isDomClass || (!isNamedLikeType && values.some((value) => is(value, 'unknown') && !value.path?.includes(':'))))
    throw new Objection('dynamic-selector', node);
  return { node, type: argument.text, tagged: false, seesStubs: false };
}
