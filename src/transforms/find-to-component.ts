import type { Node } from '@babel/types';
import type { Attribute, Compound } from '../syntax/selector.js';
import { library } from '../emit/marks.js';
import type { Context } from '../solve/context.js';
import { levels, type Card } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { pick } from './code.js';
import { quote, type Matcher } from './matcher.js';
import { nodesOf, type Selection } from './selection.js';

type Place = Partial<Record<'within' | 'inside' | 'childOf' | 'among', string>>;

const stringTests = { '^=': 'startsWith', '$=': 'endsWith', '*=': 'includes' } as const;

function conditionOf(context: Context, { name, operator, value }: Attribute, node: Node): string {
  const prop = `props${context.style.member(name)}`;
  if (!operator) return `${prop} !== undefined`;
  if (operator === '=' || operator === '|=' || typeof value !== 'string') throw new Objection('complex-selector', node);
  return operator === '~='
    ? `String(${prop}).split(' ').includes(${quote(context, value)})`
    : `String(${prop}).${stringTests[operator]}(${quote(context, value)})`;
}

/** The arguments of a `…ByComponent` query for one compound. */
function argumentsFor(context: Context, matcher: Matcher, compound: Compound | undefined, place: Place): string {
  const { style } = context;
  const { type, classes = [], attributes = [], pseudos = [] } = (matcher.props ?? matcher.type) ? {} : (compound ?? {});
  if (pseudos.length > 0) throw new Objection('complex-selector', matcher.node);
  const literal = (value: Attribute['value']): string =>
    typeof value === 'string' ? quote(context, value) : String(value);
  const equal = attributes.filter(({ operator }) => operator === '=');
  const conditions = attributes
    .filter(({ operator }) => operator !== '=')
    .map((attribute) => conditionOf(context, attribute, matcher.node));
  const options = style.object({
    className: classes.length > 0 ? quote(context, classes.join(' ')) : undefined,
    props:
      matcher.props ??
      (equal.length > 0
        ? style.object(Object.fromEntries(equal.map(({ name, value }) => [name, literal(value)])))
        : undefined),
    where: conditions.length > 0 ? `(${style.braces(['props'])}) => ${conditions.join(' && ')}` : undefined,
    ...place,
  });
  return (matcher.type ?? quote(context, type ?? '*')) + (options === '{}' ? '' : `, ${options}`);
}

/** Writes a lookup among the helper file's nodes. */
export function queryNodes(context: Context, matcher: Matcher, place: Place, site: Node, card: Card): string {
  const compounds = (matcher.props ?? matcher.type) ? [undefined] : matcher.compounds;
  if (!compounds) throw new Objection('dynamic-selector', matcher.node);
  if (compounds.length > 1 && 'among' in place) throw new Objection('complex-selector', matcher.node);
  context.demand(site, levels.nodes);
  let args = '';
  for (const compound of compounds) {
    const outer = `${library('queryAllByComponent')}(${args})`;
    const joint = compound?.combinator;
    if (joint === '+' || joint === '~') throw new Objection('complex-selector', matcher.node);
    args = argumentsFor(context, matcher, compound, joint ? { [joint === '>' ? 'childOf' : 'inside']: outer } : place);
  }
  if (card === 'one') return `${library('getByComponent')}(${args})`;
  if (card === 'maybe' && context.facts.atMostOne(site)) return `${library('queryByComponent')}(${args})`;
  const list = `${library('queryAllByComponent')}(${args})`;
  return card === 'all' ? list : pick(list, '0', card);
}

/** A selection's nodes as a place to look in, which may be one node or a list. */
export function placeOf(context: Context, base: Selection): string {
  return nodesOf(context, base, base.single ? 'one' : 'all');
}

export function findNodes(context: Context, base: Selection, matcher: Matcher, site: Node, card: Card): string {
  // Only a shallow tree's `output` can be a fragment.
  const isFragment = /Fragment$/.test(matcher.type ?? matcher.compounds?.[0]?.type ?? '');
  const isOnlyTree = base.view && !base.view.mustAppear && !isFragment && !context.hasOtherTrees(site);
  return queryNodes(context, matcher, isOnlyTree ? {} : { within: placeOf(context, base) }, site, card);
}
