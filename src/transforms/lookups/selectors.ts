import type { Node } from '@babel/types';
import { literal, type Code } from '../../model/code.js';
import { standIns } from '../../model/names.js';
import type { Argument } from '../../model/steps.js';
import { dottedName, isCall, isFunction, isMember, keyName, memberName, withoutCasts } from '../../syntax/ast.js';
import { hasGap, isTag, parseSelector, type Attribute, type Compound, type Selector } from '../../syntax/selector.js';
import type { Value } from '../../trace/types.js';
import { is } from '../../trace/values.js';
import { attributeFor } from '../reads/attributes.js';
import { codeOf } from '../expressions.js';
import type { RuleContext } from '../rule-context.js';

/** One of Enzyme's selectors, in the forms that it can be written in. It has none where it cannot be read. */
export interface Matcher {
  readonly node: Node;
  /** Absent where the selector is not the same each time. */
  readonly compounds?: Selector;
  /** A component, a display name or a tag. */
  readonly type?: Code;
  /** An object of props. */
  readonly props?: Code;
  /** The name in a selector that is always one class. */
  readonly className?: Code;
  /** The same selector for the DOM, with gaps for what is interpolated. */
  readonly css?: string;
  /** It matches DOM elements only. */
  readonly tagged: boolean;
  /** A stub shows all that it asks for. */
  readonly seesStubs: boolean;
  /** In a converted copy: the function that its caller gives in place of a selector. It takes a place, and gives the nodes there. */
  readonly finder?: Code;
  /** Of one that differs from call to call, or that the source does not show: the expression, for the helper file to read. */
  readonly computed?: Code;
  /** It names a component. */
  readonly isComponent?: boolean;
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

const traits = (selectors: readonly Selector[]): Pick<Matcher, 'tagged' | 'seesStubs' | 'isComponent'> => ({
  tagged: selectors.every((selector) => isTag(selector.at(-1)?.type)),
  seesStubs: selectors.flat().every(showsOnStubs),
  isComponent: selectors.flat().some(({ type }) => type !== undefined && !isTag(type)),
});

const unread = { tagged: false, seesStubs: false };

function fromObject(ctx: RuleContext, argument: Argument): Matcher {
  const node = withoutCasts(argument.node);
  const attributes = (node.type === 'ObjectExpression' ? node.properties : [undefined]).map(
    (property): Attribute | undefined => {
      const name = property && keyName(property);
      const spelled = property?.type === 'ObjectProperty' ? argument.fields?.get(name ?? '') : undefined;
      return name && spelled !== undefined ? { name, operator: '=', value: spelled } : undefined;
    },
  );
  const known = attributes.filter((attribute) => attribute !== undefined);
  const compounds = known.length === attributes.length ? [{ classes: [], attributes: known, pseudos: [] }] : undefined;
  const shape = compounds ? { compounds, css: cssOf(compounds), ...traits([compounds]) } : unread;
  return { node, props: codeOf(ctx, argument), ...shape };
}

const cssPseudoClass =
  /^:(?:(?:nth-(?:last-)?|first-|last-|only-)(?:child|of-type)|not|empty|checked|disabled|enabled|focus)$/;

/** Whether the DOM reads a selector that we cannot as Enzyme or Cheerio did: it has no component, prop or extension. */
const isPlainCss = (value: unknown): boolean =>
  typeof value === 'string' &&
  !/(?:^|[\s,>])[A-Z]|\[\w*[A-Z]/.test(value) &&
  (value.replace(/\[[^\]]*\]/g, '').match(/:[\w-]+/g) ?? []).every((pseudo) => cssPseudoClass.test(pseudo));

/** The helper file knows no pseudo-classes and no siblings. */
const isReadAtRunTime = (selector: Selector | undefined): boolean =>
  selector?.every(
    ({ combinator, attributes, pseudos }) =>
      combinator !== '+' &&
      combinator !== '~' &&
      pseudos.length === 0 &&
      attributes.every(({ operator }) => operator !== '|='),
  ) === true;

function fromString(ctx: RuleContext, argument: Argument): Matcher {
  const { node, spelled } = argument;
  const written = parseSelector(spelled);
  if (written?.every(({ type }) => !hasGap(type)))
    return { node, compounds: written, css: cssOf(written), ...traits([written]) };
  const values = [...new Set(ctx.facts.options(argument))];
  const parsed = values
    .map((value) => (typeof value === 'string' ? parseSelector(value) : undefined))
    .filter((each) => each !== undefined);
  // Cheerio's `:selected` is the DOM's `:checked`.
  const css = spelled.replaceAll(':selected', ':checked');
  const known = hasGap(spelled) ? values.filter((value) => typeof value === 'string').map(parseSelector) : [written];
  const computed = known.every(isReadAtRunTime) ? codeOf(ctx, argument) : undefined;
  if (parsed.length < values.length)
    return { node, computed, css: (hasGap(css) ? values : [css]).every(isPlainCss) ? css : undefined, ...unread };
  const plainly = (text: unknown): string => String(text).replace(/['"\s]|\[id=|#|\]/g, '');
  const isSameInDom = parsed.every((selector, index) => plainly(cssOf(selector)) === plainly(values[index]));
  const compounds = ctx.facts.constant(argument) === undefined ? undefined : parsed[0];
  const areClasses = !compounds && values.every((value) => /^\.[\w-]+$/.test(String(value)));
  return {
    node,
    compounds,
    computed,
    className: areClasses ? codeOf(ctx, argument).method('slice', literal(1)) : undefined,
    type: values.every((value) => /^[\w()]+$/.test(String(value))) ? codeOf(ctx, argument) : undefined,
    css: isSameInDom ? spelled : compounds && cssOf(compounds),
    ...traits(parsed),
  };
}

/** React's convention, which JSX enforces: a component's name starts with a capital. One in capitals is a constant. */
export const isComponentName = (name = ''): boolean =>
  /(?:^|\.)[A-Z](?:[^.]*[a-z\d][^.]*|[A-Z]{0,2})$|(?:^c|C)omponent$/.test(name);

/** Reads the selector that a call was given. */
export function matcherOf(ctx: RuleContext, argument: Argument): Matcher {
  const node = withoutCasts(argument.node);
  const values = ctx.facts.options(argument);
  if (values.some((value) => is(value, 'unknown') && value.path === standIns.selector))
    return { node, finder: codeOf(ctx, argument), ...unread };
  if (node.type === 'ObjectExpression' || (values.length > 0 && values.every((value) => is(value, 'object'))))
    return fromObject(ctx, argument);
  const isType = (value: Value): boolean =>
    typeof value === 'string'
      ? /^\w+$/.test(value)
      : is(value, 'closure') || is(value, 'class') || is(value, 'special');
  if (values.some((value) => typeof value !== 'string') && values.every(isType))
    return { node, type: codeOf(ctx, argument), isComponent: true, ...unread };
  if (
    node.type.endsWith('Literal') ||
    node.type === 'BinaryExpression' ||
    values.some((value) => typeof value === 'string')
  )
    return fromString(ctx, argument);
  // Enzyme takes one of the DOM's classes for all the tags that it has.
  const isDomClass = values.some((value) => is(value, 'unknown') && /\bHTML\w*Element$/.test(value.path ?? ''));
  const isUnknown =
    !isComponentName(dottedName(node)) &&
    values.some((value) => is(value, 'unknown') && value.path !== 'spy' && !value.path?.includes(':'));
  return isDomClass || isUnknown
    ? { node, computed: isDomClass ? undefined : codeOf(ctx, argument), ...unread }
    : { node, type: codeOf(ctx, argument), isComponent: true, ...unread };
}

/** The key of `node.prop('name')` or of `node.props().name`. */
function propReadFrom(parameter: string, read: Node): string | undefined {
  if (isMember(read))
    return isCall(read.object) && dottedName(read.object.callee) === `${parameter}.props`
      ? memberName(read)
      : undefined;
  const [key] = isCall(read) && dottedName(read.callee) === `${parameter}.prop` ? read.arguments : [];
  return key?.type === 'StringLiteral' ? key.value : undefined;
}

/** The selector `[name="city"]` for a callback such as `(node) => node.prop('name') === 'city'`. */
export function matcherOfCallback(node: Node | undefined): Matcher | undefined {
  if (!node || !isFunction(node) || node.body.type !== 'BinaryExpression') return undefined;
  const { params, body } = node;
  const name = params[0]?.type === 'Identifier' ? propReadFrom(params[0].name, body.left) : undefined;
  if (!name || body.operator !== '===' || body.right.type !== 'StringLiteral') return undefined;
  const attributes = [{ name, operator: '=', value: body.right.value } as const];
  return { node, compounds: [{ classes: [], attributes, pseudos: [] }], ...unread };
}
