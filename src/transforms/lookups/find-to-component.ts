import type { Node } from '@babel/types';
import { arrow, helper, literal, name, object, picking, refusal, text, type Code } from '../../model/code.js';
import { levels, type Count } from '../../model/needs.js';
import { dottedName } from '../../syntax/ast.js';
import { parseSelector, type Attribute, type Compound } from '../../syntax/selector.js';
import { hasOtherTrees } from './document.js';
import { nonNull, pick, quote } from '../expressions.js';
import { tracking, type RuleContext } from '../rule-context.js';
import { placeOf, type Selection } from './selection.js';
import type { Matcher } from './selectors.js';
import type { Tree } from '../../trace/types.js';

type Place = Partial<Record<'within' | 'inside' | 'childOf' | 'among', Code>>;

const stringTests = { '^=': 'startsWith', '$=': 'endsWith', '*=': 'includes' } as const;

function conditionOf(ctx: RuleContext, { name: key, operator, value }: Attribute, props: Code, node: Node): Code {
  const prop = props.dot(key);
  if (!operator) return prop.binary('!==', name('undefined'));
  if (operator === '=' || operator === '|=' || typeof value !== 'string') return refusal('complex-selector', node);
  const written = name('String').call(prop);
  return operator === '~='
    ? written.method('split', quote(ctx, ' ')).method('includes', quote(ctx, value))
    : written.method(stringTests[operator], quote(ctx, value));
}

/** A pseudo-class as Enzyme reads it, on the variable `node`. */
function pseudoCondition(ctx: RuleContext, matcher: Matcher, pseudo: string): Code {
  const node = name('node');
  const siblings = nonNull(ctx, node.dot('parent')).dot('children');
  if (pseudo === ':first-child') return siblings.at(literal(0)).binary('===', node);
  if (pseudo === ':last-child') return siblings.method('slice', literal(-1)).at(literal(0)).binary('===', node);
  const [denied, next] = (pseudo.startsWith(':not(') && parseSelector(pseudo.slice(':not('.length, -1))) || [];
  const unwanted =
    denied && !next
      ? helper('queryAllByComponent').call(...argumentsFor(ctx, matcher, denied, { within: node }))
      : pseudo === ':empty' && node.dot('children');
  return unwanted ? unwanted.dot('length').binary('===', literal(0)) : refusal('complex-selector', matcher.node);
}

/** The arguments of a `…ByComponent` query for one compound. */
function argumentsFor(
  ctx: RuleContext,
  matcher: Matcher,
  compound: Compound | undefined,
  place: Place,
): (Code | undefined)[] {
  const { type, classes = [], attributes = [], pseudos = [] } = compound ?? {};
  const valueOf = ({ value = null }: Attribute): Code =>
    typeof value === 'string' ? quote(ctx, value) : literal(value);
  const equal = attributes.filter(({ operator }) => operator === '=');
  const [parameter, props] =
    pseudos.length > 0 ? [name('node'), name('node').dot('props')] : [picking('props'), name('props')];
  const [first, ...others] = [
    ...attributes.filter(({ operator }) => operator !== '=').map((each) => conditionOf(ctx, each, props, matcher.node)),
    ...pseudos.map((pseudo) => pseudoCondition(ctx, matcher, pseudo)),
  ];
  const options = object({
    className: classes.length > 0 ? quote(ctx, classes.join(' ')) : matcher.className,
    props: matcher.props ?? object(Object.fromEntries(equal.map((each) => [each.name, valueOf(each)]))),
    where:
      first &&
      arrow(
        [parameter],
        others.reduce((all, next) => all.logical('&&', next), first),
      ),
    ...place,
  });
  // The helper file calls a function without a name `Component`, where Enzyme wrote `Memo()`.
  if (type?.includes('()')) return [quote(ctx, type.replace('()', '(Component)')), options];
  return [matcher.type ?? quote(ctx, type ?? '*'), options];
}

function whyNodes({ facts }: RuleContext, matcher: Matcher, site: Node): string {
  const component = facts
    .seen(site)
    .flatMap(({ nodes }) => nodes)
    .find(({ kind }) => kind === 'component')?.name;
  const named = dottedName(matcher.node) ?? component;
  if (matcher.isComponent)
    return `It looks for the component${named ? ` \`${named}\`` : ''}, which no query tells from another.`;
  return component
    ? `The selector matches the component \`${component}\`, not only elements.`
    : 'The selector may match what the DOM does not show.';
}

/** A lookup by a selector that is only known as the test runs. */
function atRunTime(
  ctx: RuleContext,
  { finder, computed, node }: Matcher,
  place: Place,
  site: Node,
  count: Count,
): Code {
  const found = finder
    ? place.within && finder.call(place.within)
    : computed && helper('queryAllBySelector').call(computed, object(place));
  if (!found) return refusal('dynamic-selector', node);
  const all = tracking(ctx, site, levels.nodes, found, finder ? undefined : 'Its selector is computed.');
  if (count === 'one') return helper('getByComponent').call(text('*'), object({ among: all }));
  return count === 'all' ? all : pick(all, 0, count);
}

/** Writes a lookup among the helper file's nodes. */
export function queryNodes(ctx: RuleContext, matcher: Matcher, place: Place, site: Node, count: Count): Code {
  const compounds = (matcher.props ?? matcher.type ?? matcher.className) ? [undefined] : matcher.compounds;
  if (!compounds) return atRunTime(ctx, matcher, place, site, count);
  if (compounds.length > 1 && 'among' in place) return refusal('complex-selector', matcher.node);
  const isInsideLazy = (tree: Tree): boolean =>
    tree.renderer === 'mount' && tree.renderings.some(({ hasLazy }) => hasLazy);
  const isUnseen = !ctx.isChecked(site) && ctx.facts.seen(site).some(({ nodes }) => nodes.length === 0);
  if (isUnseen && ctx.facts.trees(site).some(isInsideLazy)) return refusal('lazy-component', site);
  let args: (Code | undefined)[] = [];
  for (const compound of compounds) {
    const joint = compound?.combinator;
    if (joint === '+' || joint === '~') return refusal('complex-selector', matcher.node);
    const outer = joint && { [joint === '>' ? 'childOf' : 'inside']: helper('queryAllByComponent').call(...args) };
    args = argumentsFor(ctx, matcher, compound, outer ?? place);
  }
  const isSingle = count === 'one' || (count === 'optional' && ctx.facts.atMostOne(site));
  const query = helper(count === 'one' ? 'getByComponent' : isSingle ? 'queryByComponent' : 'queryAllByComponent').call(
    ...args,
  );
  const found = tracking(ctx, site, levels.nodes, query, whyNodes(ctx, matcher, site));
  return isSingle || count === 'all' ? found : pick(found, 0, count);
}

export function findNodes(ctx: RuleContext, base: Selection, matcher: Matcher, site: Node, count: Count): Code {
  // Only a shallow tree's `output` can be a fragment.
  const isFragment = (matcher.compounds?.[0]?.type ?? dottedName(matcher.node))?.endsWith('Fragment');
  const isOnlyTree = base.view && !base.view.mustAppear && !isFragment && !hasOtherTrees(ctx, site);
  return queryNodes(ctx, matcher, isOnlyTree ? {} : { within: placeOf(ctx, base) }, site, count);
}
