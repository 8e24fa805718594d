// What a wrapper's text and HTML become.
import { helper, library, literal, name, text, type Code } from '../../model/code.js';
import { levels } from '../../model/needs.js';
import type { Assertion } from '../../model/steps.js';
import { allNodes, domNodes, type Observation, type TreeNode } from '../../model/tree.js';
import { couldHavePortal } from '../lookups/document.js';
import { judged } from '../lookups/locate.js';
import { asArray, cast, lambda, nonNull, selecting } from '../expressions.js';
import { couldHaveSeveralRoots, rootsOf } from '../lookups/roots.js';
import { tracking, type RuleContext } from '../rule-context.js';
import { elementOf, holdsHosts, nodesOf, targetOf, type Selection } from '../lookups/selection.js';
import { spiedProps } from '../spies/spied-props.js';

const subtreePasses = ({ facts }: RuleContext, { site }: Selection, test: (node: TreeNode) => boolean): boolean =>
  facts.all(site, (node) => allNodes([node]).every(test));

const isMarkup = ({ kind, name }: TreeNode): boolean => kind === 'host' || kind === 'text' || name === 'Fragment';

/** Cheerio reads the texts of all that it holds, where Enzyme insists on one node. */
const joinsTexts = ({ facts }: RuleContext, { site, single }: Selection): boolean =>
  facts.renderer(site) === 'render' &&
  !single &&
  facts.seen(site).some(({ nodes }) => nodes.length > 1 || nodes[0]?.doubt === 'many');

const joined = (elements: Code, property: string): Code =>
  asArray(elements)
    .method(
      'map',
      lambda('element', (element) => element.dot(property)),
    )
    .method('join', text(''));

/** The element whose `textContent` is a selection's text. */
export function textElement(ctx: RuleContext, selection: Selection): Code | undefined {
  const { site, view, holder } = selection;
  if (holder) return textElement(ctx, holder);
  // The text of a shallow tree also has the name of any child component that comes, which the DOM has not.
  if (ctx.facts.renderer(site) === 'shallow' && !(subtreePasses(ctx, selection, isMarkup) && ctx.allows('dom', site)))
    return undefined;
  if (view && !ctx.facts.hasPortal(site)) return view.member('container');
  return couldHaveSeveralRoots(ctx, selection) || joinsTexts(ctx, selection) ? undefined : selection.dom('one', 'text');
}

export function textOf(ctx: RuleContext, selection: Selection, assertion?: Assertion): Code {
  const content = textElement(ctx, selection)?.dot('textContent');
  if (content) return assertion ? content : nonNull(ctx, content);
  const { holder } = selection;
  const isGiven = holder && ctx.facts.all(holder.site, ({ props }) => typeof props.children === 'string');
  const given = isGiven ? spiedProps(ctx, holder, 'children') : undefined;
  if (given) return given.dot('children');
  const all = ctx.facts.renderer(selection.site) === 'render' ? selection.dom('all', 'text') : undefined;
  if (all) return joined(all, 'textContent');
  return tracking(ctx, selection.site, levels.nodes, helper('textOf').call(targetOf(ctx, selection, 'text')));
}

const voidTags = new Set('area br col embed hr img input link meta source track wbr select textarea'.split(' '));

/** Whether React's server renderer and the DOM print a node alike. */
const printsAlike = (node: TreeNode): boolean =>
  isMarkup(node) &&
  !voidTags.has(node.name) &&
  !node.open &&
  !node.props.style &&
  !/['"<>]/.test([node.name, ...Object.values(node.props)].join());

/** The HTML of a shallow root was `''` where a child rendered nothing, and null where the component itself did. */
function emptyShallowHtml(ctx: RuleContext, selection: Selection, container: Code): Code {
  const what = 'It no longer checks that a child, and not the component itself, renders nothing.';
  const loss = { is: 'loss', what } as const;
  if (ctx.facts.renderer(selection.site) === 'mount' && ctx.meets(loss, selection.site))
    return container.dot('innerHTML').needing(loss);
  const jsx = nodesOf(ctx, selection, 'one').dot('jsx');
  return jsx
    .logical('&&', library('renderToStaticMarkup').call(jsx))
    .needing({ is: 'helper', why: 'It tells a child that renders nothing from no child at all.' });
}

export function htmlOf(ctx: RuleContext, selection: Selection, assertion?: Assertion): Code {
  const { facts } = ctx;
  const { site, view } = selection;
  const renderer = facts.renderer(site);
  if (renderer === 'render') return elementOf(ctx, selection, 'text').dot('innerHTML');
  const expectsEmpty = assertion?.expected?.spelled === '' && !assertion.isNegated;
  if (view && expectsEmpty && facts.trees(site).some((tree) => tree.renderer === 'shallow'))
    return emptyShallowHtml(ctx, selection, view.member('container'));
  const showsSomething = ({ kind, doubt }: TreeNode): boolean =>
    !doubt && (kind === 'host' || (renderer === 'shallow' && kind === 'component'));
  const mayBeEmpty =
    view &&
    facts.seen(site).some(({ roots, partial }: Observation) => partial || !allNodes(roots).some(showsSomething));
  // Adapters differ over whether nothing is null or the empty string.
  const orNull = (code: Code): Code =>
    mayBeEmpty && assertion?.expected?.spelled !== '' ? code.logical('||', literal(null)) : code;
  // Where the test passes with the DOM's own HTML, that is the same.
  const isSame =
    ctx.allows('like-markup', site) && assertion?.isNegated === false && subtreePasses(ctx, selection, isMarkup);
  if (renderer === 'shallow' && !isSame && !subtreePasses(ctx, selection, printsAlike)) {
    const markup = library('renderToStaticMarkup')
      .call(nodesOf(ctx, selection, 'one').dot('jsx'))
      .needing({ is: 'helper', why: "It compares the HTML that React's server renderer prints." });
    return facts.seen(site).every(({ partial }) => !partial) ? orNull(markup) : markup;
  }
  if (view && !facts.hasPortal(site) && !(mayBeEmpty && couldHavePortal(ctx, site)))
    return orNull(view.member('container').dot('innerHTML'));
  if (!view && facts.some(site, ({ kind }) => kind === 'text') && facts.all(site, ({ kind }) => kind === 'text'))
    return name('String').call(nodesOf(ctx, selection, 'one').dot('jsx'));
  if (!view && couldHaveSeveralRoots(ctx, selection)) return joined(rootsOf(ctx, selection), 'outerHTML');
  if (!view || !mayBeEmpty) return elementOf(ctx, selection, 'text').dot('outerHTML');
  const element = tracking(
    ctx,
    site,
    levels.nodes,
    nodesOf(ctx, selection, 'one').dot('element'),
    'What it renders could be in a portal.',
  );
  return assertion?.expected?.spelled === ''
    ? element.logical('&&', element.dot('outerHTML')).logical('||', text(''))
    : element.logical('&&', element.dot('outerHTML'));
}

export function domNodeOf(ctx: RuleContext, selection: Selection): Code {
  const { view, site } = selection;
  if (!view) return elementOf(ctx, selection, 'act');
  // Enzyme gave the first element too, where a portal only comes after it or inside it.
  const isOne = ctx.facts.all(site, (node) => domNodes([node]).length === 1);
  const shown = isOne && ctx.allows('shown-element', site) ? judged(selection.dom('one', 'act')) : undefined;
  if (shown) return shown;
  // A change may move the root into a portal that the source has.
  const mayMove = ctx.facts.trees(site).some((tree) => tree.changed && ctx.markupOf(tree).hasPortal);
  if (mayMove)
    return tracking(
      ctx,
      site,
      levels.nodes,
      nodesOf(ctx, selection, 'one').dot('element'),
      'What it renders could be in a portal.',
    );
  return ctx.facts.hasPortal(site)
    ? tracking(ctx, site, levels.nodes, elementOf(ctx, selection, 'act'), 'What it renders is in a portal.')
    : cast(ctx, view.member('container').walk('firstChild'), 'HTMLElement');
}

/** jest-styled-components reads the first element of a wrapper that has a class, and a root may have bare ones around that. */
export function styledElement(ctx: RuleContext, selection: Selection): Code {
  const { view, site } = selection;
  const isStyled = (node: TreeNode): boolean => typeof domNodes([node])[0]?.props.className === 'string';
  return view && !ctx.facts.hasPortal(site) && !ctx.facts.all(site, isStyled)
    ? selecting(ctx, view.member('container'), 'querySelector', '[class]', false)
    : domNodeOf(ctx, selection);
}

/** The top element of a selection's full markup. Under `shallow`, only a DOM element there is the same in ours. */
export function markupElement(ctx: RuleContext, selection: Selection): Code {
  if (ctx.facts.renderer(selection.site) !== 'shallow') return domNodeOf(ctx, selection);
  if (holdsHosts(ctx, selection)) return elementOf(ctx, selection, 'read');
  const again = library('render').call(nodesOf(ctx, selection, 'one').dot('jsx'));
  return tracking(ctx, selection.site, levels.nodes, again.dot('container').walk('firstChild'));
}
