import type { JSXElement, Node } from '@babel/types';
import { text, type Code, type Splice } from '../../model/code.js';
import type { Count, Purpose } from '../../model/needs.js';
import type { Step } from '../../model/steps.js';
import { allNodes } from '../../model/tree.js';
import { dottedName } from '../../syntax/ast.js';
import { scopeOfOne } from './document.js';
import { asCount } from '../expressions.js';
import { judged } from './locate.js';
import { allowsQueries, provenQuery } from './queries.js';
import { elementAt, refSplices, withAttributes } from '../rendering/own-jsx.js';
import { stepsAround, type RuleContext } from '../rule-context.js';
import { isSubject, type Selection } from './selection.js';

const testIdOf = ({ openingElement: { name } }: JSXElement): string =>
  (name.type === 'JSXMemberExpression'
    ? name.property.name
    : (dottedName({ ...name, type: 'Identifier' } as Node) ?? 'root')
  )
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, '-')
    .toLowerCase();

/** Steps that would see a test id, or that render the element again without it. */
export const mindsTestId = (step: Step): boolean =>
  (step.kind === 'read' && ['html', 'outerHtml', 'snapshot', 'props', 'toString', 'debug'].includes(step.what)) ||
  (step.kind === 'act' && step.method === 'setProps');

/** The attributes that a render call's JSX gets: a test id for its root element, and a ref for an instance. */
export function rootSplices(ctx: RuleContext, call: Node): Splice[] {
  const element = ctx.formOf({ site: call, part: 'root' }).hasTestId ? elementAt(ctx, call) : undefined;
  const testId = element && new Map([[ctx.environment.testIdAttribute, testIdOf(element)]]);
  return [...(element && testId ? withAttributes(ctx, element, testId) : []), ...refSplices(ctx, call)];
}

/** A test id in the test's own JSX, which a component that spreads its props hands on to its root. */
export function byTestId(ctx: RuleContext, { site, view }: Selection): Code | undefined {
  const [tree, ...others] = ctx.facts.trees(site);
  const element = tree && others.every((other) => other.site === tree.site) ? elementAt(ctx, tree.site) : undefined;
  if (!tree || !element || !view || !allowsQueries(ctx, site)) return undefined;
  const has = element.openingElement.attributes.some(
    (each) => each.type === 'JSXAttribute' && each.name.name === ctx.environment.testIdAttribute,
  );
  const spreads = ctx.markupOf(tree).elements[0]?.hasSpread === true;
  if (has || !spreads || stepsAround(ctx, tree.site).some(mindsTestId) || !ctx.allows('test-id', tree.site))
    return undefined;
  const query = scopeOfOne(ctx, view, site)?.method('getByTestId', text(testIdOf(element)));
  return judged(
    query
      ?.shaped('query')
      .needing({ is: 'form', origin: { site: tree.site, part: 'root' }, form: { hasTestId: true } }),
  );
}

/** Whether the source has more elements than were rendered. One could come around the root, where a query would still find it. */
const couldBeWrapped = (ctx: RuleContext, site: Node): boolean =>
  ctx.facts
    .trees(site)
    .some((tree) =>
      ctx.facts
        .seen(site)
        .some(
          ({ roots }) =>
            ctx.markupOf(tree).elements.length >
            allNodes(roots).filter(({ kind }) => kind !== 'text').length - Number(tree.renderer === 'mount'),
        ),
    );

/** A query for the element at the top of a tree, in place of `container.firstChild`. */
export function rootQuery(ctx: RuleContext, root: Selection, count: Count, purpose: Purpose): Code | undefined {
  if (purpose === 'absence' || count === 'all' || ctx.facts.renderer(root.site) === 'render') return undefined;
  // Where the root's own tag is the check, a role would be that check over again.
  const query =
    !ctx.allows('shown-element', root.site) &&
    purpose !== 'act' &&
    (isSubject(purpose) || couldBeWrapped(ctx, root.site))
      ? undefined
      : provenQuery(ctx, {
          site: root.site,
          base: root,
          count: 'one',
          purpose: isSubject(purpose) ? 'read' : purpose,
        });
  const found = query ?? byTestId(ctx, root);
  return found && asCount(ctx, found, 'one', count);
}
