// What a selector checks besides finding an element: that a class which comes and goes is there, and that it matches once.
import type { Node } from '@babel/types';
import type { Written } from '../../evidence/markup.js';
import { literal, name, type Code } from '../../model/code.js';
import type { Assertion } from '../../model/steps.js';
import type { Attribute } from '../../syntax/selector.js';
import { stepOf, type RuleContext } from '../rule-context.js';
import type { Matcher } from './selectors.js';

/** Whether a selector asks for a class that the component gives only at times, such as `.active`. */
export function asksForState({ facts, markupOf }: RuleContext, site: Node, { compounds = [] }: Matcher): boolean {
  const classes = compounds.flatMap((compound) => compound.classes);
  const isAsked = (word: string): boolean =>
    word.endsWith('*') ? classes.some((each) => each.startsWith(word.slice(0, -1))) : classes.includes(word);
  return classes.length > 0 && facts.trees(site).some((tree) => markupOf(tree).conditionalWords.some(isAsked));
}

/** Whether the source could give a second match, if a condition went the other way. */
function couldMatchSeveral(ctx: RuleContext, site: Node, matcher: Matcher): boolean {
  const compound = matcher.compounds?.at(-1);
  const isState = asksForState(ctx, site, matcher);
  if (!compound) return false;
  const { type, classes, combinator } = compound;
  const has = (written: Written['attributes'], { name: key, value }: Attribute): boolean =>
    written.has(key) && (value === undefined || written.get(key)?.includes(String(value)) === true);
  const matches = ({ name: tag, isTag, attributes }: Written): boolean =>
    isTag &&
    (type === undefined || tag === type) &&
    classes.every((each) => attributes.get('className')?.includes(each)) &&
    compound.attributes.every((each) => has(attributes, each));
  // A bare tag after an ancestor is most often told from its like by that ancestor.
  if (combinator && !isState && classes.length + compound.attributes.length === 0) return false;
  return ctx.facts.trees(site).some((tree) => {
    const written = ctx.markupOf(tree).elements.filter(matches);
    return (
      written.length > 1 ||
      (isState && (written[0]?.isRepeated ?? ctx.markupOf(tree).elements.some((each) => each.isRepeated)))
    );
  });
}

/** The assertion that a list has one item, in the words that the file uses. */
function hasOne({ model, environment }: RuleContext, list: Code): Code | undefined {
  const own = model.steps.find((step): step is Assertion => step.kind === 'assert')?.style;
  const style = own ?? (environment.runner === 'jest' ? 'jest' : undefined);
  if (style === 'should') return list.dot('length').dot('should').method('equal', literal(1));
  const start = name('expect').call(list);
  if (style === 'chai') return start.dot('to').dot('have').method('lengthOf', literal(1));
  return style && start.method('toHaveLength', literal(1));
}

/**
 * Enzyme threw where it had to read from several nodes, and `querySelector` takes the first. Where the source could
 * give several, they are counted first. Undefined where that cannot be written.
 */
export function asOnlyMatch(
  ctx: RuleContext,
  site: Node,
  matcher: Matcher,
  first: Code,
  all: () => Code | undefined,
): Code | undefined {
  const isOnTheWay = ctx.model.steps.some((step) => step.kind === 'lookup' && stepOf(ctx, step.from).node === site);
  if (isOnTheWay || ctx.facts.renderer(site) === 'render' || !couldMatchSeveral(ctx, site, matcher)) return first;
  const list = ctx.meets({ is: 'room-before', at: site }, site) ? all() : undefined;
  const check = list && hasOne(ctx, list.bare);
  return check && first.after(site, [check]);
}
