// Small pieces of code that many strategies write.
import { array, arrow, bindsTightly, Code, j, literal, name, source, template, text } from '../model/code.js';
import type { Count } from '../model/needs.js';
import type { Argument } from '../model/steps.js';
import { gaps, hasGap } from '../syntax/selector.js';
import type { RuleContext } from './rule-context.js';

/** A text that may have gaps. */
export function quote({ model }: RuleContext, spelled: string): Code {
  if (!hasGap(spelled)) return text(spelled);
  const pieces = spelled.split(gaps);
  const texts = pieces.filter((_, index) => index % 2 === 0);
  const fillings = pieces.flatMap((piece, index) => {
    const { node, member } = (index % 2 === 1 && model.gaps.get(Number(piece))) || {};
    return !node ? [] : member ? source(node).dot(member) : source(node);
  });
  const [only, other] = fillings;
  return only && !other && texts.join('') === '' ? only : template(texts, fillings);
}

export function codeOf(ctx: RuleContext, argument: Argument): Code;
export function codeOf(ctx: RuleContext, argument: Argument | undefined): Code | undefined;
export function codeOf(ctx: RuleContext, argument: Argument | undefined): Code | undefined {
  if (!argument || argument.call) return argument && source(argument.node);
  return typeof argument.value === 'number' ? literal(argument.value) : quote(ctx, argument.spelled);
}

export const codesOf = (ctx: RuleContext, args: readonly Argument[]): Code[] =>
  args.map((argument) => codeOf(ctx, argument));

/** The text of an argument that is a literal string. */
export const literalText = (argument: Argument | undefined): string | undefined =>
  argument && typeof argument.value !== 'number' && !hasGap(argument.spelled) ? argument.spelled : undefined;

export const literalNumber = (argument: Argument | undefined): number | undefined =>
  typeof argument?.value === 'number'
    ? argument.value
    : argument?.node.type === 'NumericLiteral'
      ? argument.node.value
      : undefined;

/** A member of an object by an argument, or without one the object. */
export function keyed(ctx: RuleContext, object: Code, key: Argument | undefined): Code {
  const known = literalText(key);
  return !key ? object : known === undefined ? object.at(codeOf(ctx, key)) : object.dot(known);
}

/** `(parameter) => body`. */
export const lambda = (parameter: string, body: (value: Code) => Code): Code =>
  arrow([name(parameter)], body(name(parameter)));

export const truthOf = (code: Code): Code => name('Boolean').call(code.bare);

export const hasItems = (list: Code): Code => list.dot('length').binary('>', literal(0));

export const nonNull = ({ source: file }: RuleContext, code: Code): Code =>
  file.isTypeScript
    ? Code.of(j.tsNonNullExpression(bindsTightly(code.node) ? code.node : j.parenthesizedExpression(code.node)), [code])
    : code;

export function cast({ source: file }: RuleContext, code: Code, type: string, isList = false): Code {
  if (!file.isTypeScript) return code;
  const named = j.tsTypeReference(j.identifier(type));
  return Code.of(j.tsAsExpression(code.bare.node, isList ? j.tsArrayType(named) : named), [code]);
}

/** A method of the DOM that takes a selector. In TypeScript it says what it gives, unless only its presence counts. */
export function selecting(ctx: RuleContext, start: Code, method: string, selector: string, isTyped: boolean): Code {
  const code = start.walk(method).call(quote(ctx, selector));
  if (!isTyped || !ctx.source.isTypeScript) return code;
  const typeParameters = j.tsTypeParameterInstantiation([j.tsTypeReference(j.identifier('HTMLElement'))]);
  return Code.of({ ...code.node, typeParameters } as never, [code]);
}

export const asArray = (list: Code): Code => (list.shape === 'node-list' ? name('Array').method('from', list) : list);

/** An item of a list, as one, as one or null, or as a list again. */
export function pick(list: Code, index: Code | number, count: Count): Code {
  const at = typeof index === 'number' ? literal(index) : index;
  const [only, other] = list.node.type === 'ArrayExpression' && index === 0 ? list.node.elements : [];
  if (count === 'one') return only && !other && only.type !== 'SpreadElement' ? Code.of(only, [list]) : list.at(at);
  if (count === 'optional') return list.at(at).logical('||', literal(null)).shaped('picked');
  return typeof index === 'number'
    ? asArray(list).method('slice', at, literal(index + 1))
    : array(list.at(at)).method('filter', name('Boolean'));
}

/** Turns one element or node, or a list of them, into the count that is asked for. */
export function asCount(ctx: RuleContext, code: Code, from: Count, to: Count): Code {
  if (from === to || (from === 'one' && to === 'optional')) return code;
  if (from === 'all') return pick(code, 0, to);
  if (to === 'one') return nonNull(ctx, code);
  return from === 'one' ? array(code) : array(code).method('filter', name('Boolean'));
}
