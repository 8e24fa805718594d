import type { Node } from '@babel/types';
import { constant, helper, name, nothing, refusal, source, type Code } from '../../model/code.js';
import { variable } from '../../model/names.js';
import { higherCount, joinForms, levels, type Count, type Form, type Need } from '../../model/needs.js';
import type { Carried, Pass, Step, StepId } from '../../model/steps.js';
import { domNodes, lineOf } from '../../model/tree.js';
import {
  dottedName,
  endOf,
  functionAround,
  isCall,
  isFunction,
  isMember,
  memberName,
  memberOn,
  parentOf,
  startOf,
} from '../../syntax/ast.js';
import type { Wrapper } from '../../trace/types.js';
import { asArray, asCount, cast } from '../expressions.js';
import { importedHelperCall } from '../helper-call.js';
import { originOf, stepOf, tracking, type RuleContext, type SharedForm, type Strategy } from '../rule-context.js';
import {
  countingPurpose,
  holdsHosts,
  isSubject,
  mixedRenderers,
  nodesOf,
  type Selection,
  type View,
} from './selection.js';
import { renderAgain, renderCall, renderNeeds } from '../shallow-to-render.js';
import { traversals } from './traversal.js';
import { lookedUpAgain, withRecordedElements } from './child-lookups.js';
import { declarationOf, withoutLookup } from './held-lookups.js';
import { rootQuery } from './root-element.js';

const untouched: SharedForm = {
  level: 0,
  asNodes: false,
  isFrozen: false,
  purpose: 'act',
  hasParts: false,
  hasRoots: true,
};

function formAt(ctx: RuleContext, site: Node): SharedForm {
  const [visit] = ctx.facts.visits(site);
  return visit ? ctx.formOf(originOf(visit.wrapper)) : untouched;
}

const inForm = ({ facts }: RuleContext, site: Node, form: Partial<Form>): Need[] =>
  facts
    .visits(site)
    .slice(0, 1)
    .map(({ wrapper }) => ({ is: 'form', origin: originOf(wrapper), form }));

const isRoot = (ctx: RuleContext, step: Step): boolean =>
  step.kind === 'render' ||
  (step.kind === 'carried' &&
    (!formAt(ctx, step.node).hasParts ||
      ctx.facts.visits(step.node).every(({ wrapper }) => !wrapper.held && wrapper.site === step.node)));

const carriedCode = (ctx: RuleContext, { node, helperArgs }: Carried): Code =>
  helperArgs ? importedHelperCall(ctx, node, helperArgs) : source(node);

/** A tree that is only dived into needs no variable. */
const isDivedInto = (ctx: RuleContext, step: Step, outer: Step): boolean =>
  step.kind === 'render' &&
  (step.method === 'dive' || step.method === 'until') &&
  isCall(outer.node) &&
  isRoot(ctx, outer);

/** The root that a step dives from, where the tree is rendered for real, and so has what the dive would show already. */
function realRootOf(ctx: RuleContext, step: Step): Step | undefined {
  if (step.kind !== 'render' || step.method !== 'dive' || step.from === undefined || step.args.length > 0)
    return undefined;
  const outer = stepOf(ctx, step.from);
  const isPlain =
    ctx.allows('real-render', step.node) && isRoot(ctx, outer) && renderNeeds(ctx, step.node).level === levels.plain;
  return isPlain ? (realRootOf(ctx, outer) ?? outer) : undefined;
}

/** The wrapper of `wrapper.render().text()` or of a child's `dive().text()`, where a real tree has that text already. */
function realPartOf(ctx: RuleContext, step: Step): StepId | undefined {
  if (step.kind !== 'render' || step.from === undefined) return undefined;
  const divesIntoChild = step.method === 'dive' && step.args.length === 0 && !isRoot(ctx, stepOf(ctx, step.from));
  if (step.method !== 'render' && !divesIntoChild) return undefined;
  const read = memberOn(step.node);
  const isReal = ctx.allows('real-render', step.node) && ctx.facts.renderer(stepOf(ctx, step.from).node) === 'mount';
  return isReal && read && memberName(read) === 'text' ? step.from : undefined;
}

/** The code of an expression that gives a root. */
function rootCode(ctx: RuleContext, step: Step): Code {
  if (step.kind !== 'render') return carriedCode(ctx, step as Carried);
  if (step.from === undefined) return renderCall(ctx, step);
  const real = realRootOf(ctx, step);
  if (real) return rootCode(ctx, real).needing({ is: 'judge' });
  const outer = stepOf(ctx, step.from);
  return renderAgain(
    ctx,
    step,
    isDivedInto(ctx, step, outer) ? root(ctx, outer.node, inPlace(ctx, outer)) : select(ctx, outer.id),
  );
}

const inPlace = (ctx: RuleContext, step: Step): View => ({
  member: (member) => rootCode(ctx, step).dot(member),
  mustAppear: true,
});

const isNamed = ({ node }: Step): boolean =>
  dottedName(node) !== undefined || (isMember(node) && node.object.type === 'ThisExpression');

/** The variable for a root that is made in the middle of a statement, where one can go before that. */
function variableFor(ctx: RuleContext, step: Step): string | undefined {
  const { node } = step;
  const fits =
    !isNamed(realRootOf(ctx, step) ?? step) &&
    isRoot(ctx, step) &&
    realPartOf(ctx, step) === undefined &&
    ctx.meets({ is: 'room-before', at: node }, node);
  return fits ? variable('view', 'view', `${startOf(node)}_${endOf(node)}`) : undefined;
}

function viewOf(ctx: RuleContext, step: Step): View {
  const real = realRootOf(ctx, step);
  if (real && isNamed(real)) return viewOf(ctx, real);
  const held = variableFor(ctx, step);
  if (held) return { member: (member) => name(held).dot(member), mustAppear: false };
  const isParameter = isFunction(ctx.source.scopes.bindingOf(step.node)?.declaration);
  return { ...inPlace(ctx, step), mustAppear: isParameter || !isNamed(step) };
}

/** Some code, after the statements that render the trees which the chain of a step starts from. */
export function afterRenders(ctx: RuleContext, step: Step, code: Code): Code {
  if (!('from' in step) || step.from === undefined || step.kind === 'opaque') return code;
  const outer = stepOf(ctx, step.from);
  const isInPlace = (step.kind === 'pass' && outer.node === step.node) || isDivedInto(ctx, step, outer);
  const held = isInPlace ? undefined : variableFor(ctx, outer);
  return afterRenders(ctx, outer, held ? code.after(outer.node, [constant(held, rootCode(ctx, outer))]) : code);
}

function root(ctx: RuleContext, site: Node, view: View): Selection {
  const { facts } = ctx;
  const renderer = facts.renderer(site);
  const selection: Selection = {
    site,
    single: true,
    view,
    dom(count, purpose) {
      const showsFirst = facts.seen(site).every(({ nodes, roots, partial }) => {
        const [first] = renderer === 'shallow' ? nodes : domNodes(nodes);
        return first ? first.kind !== 'text' && lineOf(first, roots).every(({ kind }) => kind !== 'portal') : partial;
      });
      const readsComponent =
        renderer === 'mount' && (purpose === 'read' || isSubject(purpose)) && !holdsHosts(ctx, { site });
      if (renderer !== 'render' && (!showsFirst || readsComponent || !ctx.allows('dom', site))) return undefined;
      return (
        rootQuery(ctx, selection, count, purpose) ??
        asCount(ctx, cast(ctx, view.member('container').walk('firstChild'), 'HTMLElement'), 'one', count)
      );
    },
    nodes(count) {
      if (renderer === 'mixed') return mixedRenderers(ctx, site, site);
      const node = view.member(renderer === 'shallow' ? 'output' : 'root');
      return asCount(ctx, tracking(ctx, site, renderer === 'shallow' ? levels.nodes : levels.root, node), 'one', count);
    },
  };
  return selection;
}

const singleMethods = new Set(['at', 'eq', 'first', 'last', 'childAt', 'closest', 'parent']);

const isSingle = ({ site, held, isItem }: Wrapper): boolean =>
  isItem === true ||
  !held ||
  (isCall(site) && isMember(site.callee) && singleMethods.has(memberName(site.callee) ?? ''));

/**
 * Whether a constant may hold one of the DOM's lists as it is. TypeScript could lose the type of its items that way, and
 * a list of children would change with the tree.
 */
const keepsList = (ctx: RuleContext, step: Step): boolean =>
  step.kind === 'lookup' &&
  step.method !== 'children' &&
  !ctx.source.isTypeScript &&
  declarationOf(ctx, step.node) !== undefined;

/** Found nodes that come here through a variable, a property or a function's result. */
function carried(ctx: RuleContext, step: Carried): Selection {
  const { node: site } = step;
  const visits = ctx.facts.visits(site);
  const form = formAt(ctx, site);
  const single = visits.every(({ wrapper }) => isSingle(wrapper));
  const isFrozen = step.readsProps && visits.some(({ isStale }) => isStale);
  const write = (count: Count, wanted: Partial<Form>): Code => {
    const needed = single && count === 'all' ? 'optional' : count;
    const held = higherCount(form.count, needed);
    const areItems = visits.map(({ wrapper }) => wrapper.isItem === true);
    if (held === 'all' && areItems.includes(true)) return refusal('mixed-wrappers', site);
    const code = carriedCode(ctx, step).needing(...inForm(ctx, site, { ...wanted, count: needed }));
    const [origin = step.id] = step.origins;
    const { purpose } = joinForms(form, wanted);
    const isNodeList =
      held === 'all' &&
      !wanted.asNodes &&
      keepsList(ctx, stepOf(ctx, origin)) &&
      select(ctx, origin).dom('all', purpose)?.shape === 'node-list';
    return asCount(ctx, isNodeList ? code.shaped('node-list') : code, areItems.includes(false) ? held : 'one', count);
  };
  const why = isFrozen ? 'It reads what a wrapper held before the tree changed.' : undefined;
  return {
    site,
    single,
    dom(count, purpose) {
      if (form.asNodes || isFrozen) return undefined;
      // Where there are other ways to find the same, this one is only as good as what the variable would be given.
      const made = step.origins.flatMap((id) =>
        id < step.id && ctx.allows('shown-element', site) && !holdsHosts(ctx, { site })
          ? [select(ctx, id).dom(count, purpose)]
          : [],
      );
      return made.every((code) => code !== undefined)
        ? write(count, { purpose }).reaching(Math.max(0, ...made.map(({ depth }) => depth)))
        : undefined;
    },
    nodes: (count) => tracking(ctx, site, levels.nodes, write(count, { asNodes: true, isFrozen }), why),
  };
}

/** The selector behind a constant that holds several elements. A search in each of them can go on from that. */
function listBehind(ctx: RuleContext, step: Step): Selection | undefined {
  const { facts } = ctx;
  const origin = step.kind === 'carried' ? stepOf(ctx, step.origins[0] ?? step.id) : step;
  const isSame =
    functionAround(origin.node) === functionAround(step.node) &&
    facts.visits(step.node).every(({ isStale }) => !isStale);
  if (
    origin === step ||
    !isSame ||
    !ctx.allows('shown-element', step.node) ||
    !declarationOf(ctx, origin.node) ||
    facts.atMostOne(step.node)
  )
    return undefined;
  const list = select(ctx, origin.id);
  return list.css?.()?.from.view?.mustAppear === false && holdsHosts(ctx, list) ? list : undefined;
}

/** The ways to write the wrapper that a step gives. */
export function select(ctx: RuleContext, id: StepId): Selection {
  const step = stepOf(ctx, id);
  const part = realPartOf(ctx, step);
  if (part !== undefined) return select(ctx, part);
  if (step.kind === 'lookup') {
    const base = (step.method === 'find' && listBehind(ctx, stepOf(ctx, step.from))) || select(ctx, step.from);
    const own = traversals[step.method](ctx, base, step);
    return ctx.allows('shown-element', step.node) && ctx.facts.renderer(step.node) !== 'render'
      ? withRecordedElements(ctx, base, step, own)
      : own;
  }
  if (isRoot(ctx, step)) return root(ctx, step.node, viewOf(ctx, step));
  return lookedUpAgain(ctx, step as Carried, carried(ctx, step as Carried), (origin) => select(ctx, origin.id).top);
}

/** Whether a chain starts at a variable and only has literals as its arguments, so that to leave it out changes nothing. */
const onlyLooks = (ctx: RuleContext, step: Step): boolean =>
  step.kind === 'lookup'
    ? step.args.every(({ node }) => node.type.endsWith('Literal')) && onlyLooks(ctx, stepOf(ctx, step.from))
    : isNamed(step);

/** A wrapper that travels on takes the form that its uses need. */
export const pass: Strategy<Pass> = function* (ctx, { node, from }) {
  const step = stepOf(ctx, from);
  const form = formAt(ctx, step.node);
  const isView = (step.kind === 'carried' || step.kind === 'render') && isRoot(ctx, step);
  if (isView ? !form.hasParts : step.kind === 'carried') {
    const held = step.node === node ? undefined : variableFor(ctx, step);
    return yield held ? name(held) : rootCode(ctx, step);
  }
  if (step.kind === 'lookup' && parentOf(node)?.type === 'ExpressionStatement' && onlyLooks(ctx, step))
    return yield nothing;
  const selection = isView && step.node === node ? root(ctx, node, inPlace(ctx, step)) : select(ctx, from);
  // Enzyme's lookups never throw, so one that has no use left checks nothing.
  if (!form.count && !form.asNodes && step.kind === 'lookup' && ctx.allows('shown-element', node))
    yield withoutLookup(ctx, node);
  // A variable that is assigned again and again may get nothing at times when no test looks, and `getBy…` would throw.
  const runs = ctx.facts.visits(node).map(({ run }) => run);
  const isRefreshed = parentOf(node)?.type === 'AssignmentExpression' && new Set(runs).size < runs.length;
  // So may one that a set-up function looks up for all its tests.
  const isShared = new Set(runs.map((run) => run?.test)).size > 1;
  const isOpen = (): boolean => ctx.facts.seen(step.node).some(({ nodes }) => nodes.length === 0);
  const mayLack =
    (isRefreshed && !ctx.isChecked(node)) ||
    ((isRefreshed || isShared) && ctx.facts.mayBeEmpty(step.node)) ||
    (isShared && isOpen());
  const count = form.count === 'one' && mayLack ? 'optional' : (form.count ?? 'all');
  const counted = count === 'optional' ? inForm(ctx, step.node, { count }) : [];
  const elements = form.asNodes
    ? undefined
    : selection.dom(count, form.count ? form.purpose : countingPurpose(ctx, selection));
  yield elements && (keepsList(ctx, step) && form.count ? elements : asArray(elements)).needing(...counted);
  const nodes = tracking(ctx, step.node, levels.nodes, nodesOf(ctx, selection, count));
  yield (form.isFrozen ? helper('frozen').call(nodes) : nodes).needing(
    ...counted,
    ...inForm(ctx, step.node, { asNodes: true }),
  );
};
