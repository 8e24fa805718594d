// A component that returns a fragment puts several nodes in the DOM. Enzyme read all of them, and `firstChild` is one.
import { name, refusal, type Code } from '../../model/code.js';
import { levels } from '../../model/needs.js';
import { domNodes } from '../../model/tree.js';
import { mayHaveSeveralRoots } from '../../trace/render.js';
import { cast, lambda } from '../expressions.js';
import { tracking, type RuleContext } from '../rule-context.js';
import { nodesOf, type Selection } from './selection.js';

/** Whether a selection's component is sure to have several. */
export const hasSeveralRoots = ({ facts }: RuleContext, { site }: Selection): boolean =>
  facts.renderer(site) !== 'shallow' &&
  facts.some(
    site,
    (node, { unsure }) =>
      !unsure && domNodes([node]).filter(({ kind, doubt }) => kind === 'host' && doubt !== 'maybe').length > 1,
  );

/** Whether it has several, or would if a condition went the other way. */
export const couldHaveSeveralRoots = (ctx: RuleContext, selection: Selection): boolean =>
  hasSeveralRoots(ctx, selection) ||
  ctx.facts.visits(selection.site).some(({ seen }) => seen.nodes.some(mayHaveSeveralRoots));

/** The list of the topmost elements of a selection's component. */
export function rootsOf(ctx: RuleContext, selection: Selection): Code {
  const { view, site } = selection;
  const why = 'The component has several roots.';
  if (view && !ctx.facts.hasPortal(site))
    return cast(ctx, name('Array').method('from', view.member('container').walk('children')), 'HTMLElement', true);
  if (ctx.facts.some(site, ({ children }) => children.some((child) => domNodes([child]).length > 1)))
    return refusal('unknown-method', site, 'The component has several roots, and so has one of its children.');
  const elements = nodesOf(ctx, selection, 'one')
    .dot('children')
    .method(
      'map',
      lambda('node', (node) => node.dot('element')),
    )
    .method('filter', name('Boolean'));
  return tracking(ctx, site, levels.nodes, elements, why);
}
