import type { Node } from '@babel/types';
import { chooseQuery, type Goal, type Query, type QuerySettings } from '../../evidence/queries.js';
import { awaited, literal, object, text, type Code } from '../../model/code.js';
import type { Count, Purpose } from '../../model/needs.js';
import { type EarlierWait } from '../../model/steps.js';
import { allNodes, domNodes, lineOf, type Observation, type TreeNode } from '../../model/tree.js';
import { keyName } from '../../syntax/ast.js';
import { hasOtherTrees, rootScope, scopeOfOne, within } from './document.js';
import { pick, quote } from '../expressions.js';
import { mindsOrder } from './position.js';
import type { RuleContext } from '../rule-context.js';
import { holdsHosts, isSubject, onTheWay, type Selection, type View } from './selection.js';

/** A lookup that is to become a query. */
export interface Request {
  readonly site: Node;
  readonly base: Selection;
  readonly count: Count;
  readonly purpose: Purpose;
  readonly hostsOnly?: boolean;
  /** The test has just waited for what it looks for. */
  readonly wait?: EarlierWait;
}

export const settingsAt = (ctx: RuleContext, site: Node, purpose: Purpose): QuerySettings => ({
  style: ctx.options.queryStyle,
  testIdAttribute: ctx.environment.testIdAttribute,
  isShallow: ctx.facts.renderer(site) === 'shallow',
  readsText: purpose === 'text',
  sharesIds: !ctx.isHelperModule && hasOtherTrees(ctx, site),
});

export const allowsQueries = (ctx: RuleContext, site: Node): boolean =>
  ctx.options.queryStyle !== 'selector' && ctx.allows('query', site) && ctx.facts.renderer(site) !== 'mixed';

/** Whether the installed Testing Library has a query's options. */
export const canWrite = (ctx: RuleContext, { level, name }: Query): boolean =>
  (level === undefined || ctx.supports('role-level')) && (name === undefined || ctx.supports('role-name'));

export const scopeFor = (
  ctx: RuleContext,
  view: View,
  { site, count, purpose }: Pick<Request, 'site' | 'count' | 'purpose'>,
): Code | undefined =>
  count === 'one' && purpose !== 'absence'
    ? scopeOfOne(ctx, view, site)
    : rootScope(ctx, view, site, purpose === 'absence');

/** With `hidden`, a query by role also finds what is hidden, as Enzyme did. */
export function writeQuery(
  ctx: RuleContext,
  scope: Code,
  query: Query,
  request: Omit<Request, 'base'>,
  { hidden = false, isSingle = ctx.facts.atMostOne(request.site) } = {},
): Code {
  const { facts, environment } = ctx;
  const { site, count, wait } = request;
  const options = object({
    level: query.level === undefined ? undefined : literal(query.level),
    name: query.name === undefined ? undefined : text(query.name),
    selector: query.selector === undefined ? undefined : text(query.selector),
    hidden: hidden ? literal(true) : undefined,
  });
  const call = (verb: string): Code =>
    scope.method(`${verb}By${query.by}`, quote(ctx, query.value), options).shaped('query');
  if (count === 'optional') return isSingle ? call('query') : pick(call('queryAll'), 0, count);
  if (count === 'one') {
    const isWanted = wait && (wait.does !== 'render' || ctx.allows('drop-act', wait.statement));
    const canWait = isWanted && environment.canWait && ctx.allows('wait', site);
    if (!canWait || facts.visits(site).some(({ fakeTimers }) => fakeTimers)) return call('get');
    const found = awaited(call('find'), site).needing({ is: 'waits' }).shaped('query');
    // A query by role alone may be content with the element as it was before the wait.
    const replacesWait =
      wait.does === 'flush' && (query.by === 'Text' || query.name !== undefined) && ctx.allows('drop-flush', site);
    const inside = wait.statement.type === 'ExpressionStatement' ? wait.statement.expression : wait.statement;
    return replacesWait
      ? found.needing({ is: 'judge' }, { is: 'removal', statement: wait.statement }, { is: 'drops', node: inside })
      : found;
  }
  const isSure = ({ nodes, roots, unsure }: Observation): boolean =>
    !unsure && nodes.some((node) => lineOf(node, roots).every(({ doubt }) => !doubt));
  return call(facts.seen(site).every(isSure) ? 'getAll' : 'queryAll');
}

/** Whether a query was written with `hidden`. */
export const hasOptionHidden = ({ node }: Code): boolean =>
  node.type === 'CallExpression' &&
  node.arguments.some(
    (options) =>
      options.type === 'ObjectExpression' && options.properties.some((each) => keyName(each as Node) === 'hidden'),
  );

/** The elements that a query has to find in place of these nodes. */
function targetsOf(seen: Observation, count: Count, isShallow: boolean, hostsOnly: boolean): TreeNode[] | undefined {
  const nodes = seen.nodes.filter(({ kind }) => !hostsOnly || kind === 'host');
  const elements = nodes.map((node) => (isShallow ? [node] : domNodes([node])));
  if (seen.unsure || elements.some((list) => list.length !== 1 || list[0]?.kind === 'unseen')) return undefined;
  const targets = [...new Set(elements.flat())];
  if (count === 'one') return targets.length === 1 ? targets : undefined;
  return seen.partial || targets.length < nodes.length ? undefined : targets;
}

/** For each observation of a site, the nodes below the one element that `base` held then. */
function scopesFrom(ctx: RuleContext, base: Selection, site: Node): (readonly TreeNode[])[] | undefined {
  const [bases, seen] = [ctx.facts.seen(base.site), ctx.facts.seen(site)];
  if (!ctx.facts.atMostOne(base.site) || !holdsHosts(ctx, base)) return undefined;
  const scopes = seen.map(({ roots }, index) => {
    const from =
      bases.find((each) => each.roots === roots && bases.length !== seen.length) ??
      bases[bases.length === 1 ? 0 : index];
    const [node] = from?.nodes ?? [];
    return (
      from && node && (from.roots === roots ? node : allNodes(roots)[allNodes(from.roots).indexOf(node)])?.children
    );
  });
  return scopes.every((scope) => scope !== undefined) ? scopes : undefined;
}

/** Writes the query that `choose` gives, from the root or else from the base's element. */
export function queryBy(
  ctx: RuleContext,
  request: Request,
  choose: (goals: Goal[], isFromRoot: boolean) => Query | undefined,
  hidden = false,
): Code | undefined {
  const { site, base, count, purpose, hostsOnly = false } = request;
  if (!allowsQueries(ctx, site)) return undefined;
  const seen = ctx.facts.seen(site);
  const targets = seen.map((each) => targetsOf(each, count, ctx.facts.renderer(site) === 'shallow', hostsOnly));
  if (targets.includes(undefined)) return undefined;
  const goals = (scopes?: (readonly TreeNode[])[]): Goal[] =>
    seen.map(({ roots }, index) => ({ roots, scope: scopes?.[index] ?? roots, targets: targets[index] ?? [] }));
  const view = base.view ?? base.top?.view;
  const fromRoot = view && !mindsOrder(ctx, site, purpose) ? choose(goals(), true) : undefined;
  const scope = view && fromRoot && scopeFor(ctx, view, request);
  if (fromRoot && scope) return writeQuery(ctx, scope, fromRoot, request, { hidden });
  const scopes =
    base.view || (isSubject(purpose) && ctx.facts.mayBeEmpty(base.site)) ? undefined : scopesFrom(ctx, base, site);
  const query = scopes && choose(goals(scopes), false);
  const element = query && base.dom('one', onTheWay(purpose));
  return query && element && writeQuery(ctx, within(element), query, request, { hidden });
}

/** A query that finds what a selector served to find, where the facts prove one. */
export function provenQuery(ctx: RuleContext, request: Request): Code | undefined {
  const settings = settingsAt(ctx, request.site, request.purpose);
  const choose = (goals: Goal[]): Query | undefined => chooseQuery(goals, settings, (query) => canWrite(ctx, query));
  return isSubject(request.purpose) ? undefined : queryBy(ctx, request, choose);
}
