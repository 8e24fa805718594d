import type { Node } from '@babel/types';
import { constant, helper, name, refusal, source, type Code } from '../../model/code.js';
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
import { originOf, stepOf, tracking, type Scene, type SharedForm, type Strategy } from '../scene.js';
import { countingPurpose, holdsHosts, isSubject, nodesOf, type Selection, type View } from './selection.js';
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

function formAt(scene: Scene, site: Node): SharedForm {
  const [visit] = scene.facts.visits(site);
  return visit ? scene.formOf(originOf(visit.wrapper)) : untouched;
}

const inForm = ({ facts }: Scene, site: Node, form: Partial<Form>): Need[] =>
  facts
    .visits(site)
    .slice(0, 1)
    .map(({ wrapper }) => ({ is: 'form', origin: originOf(wrapper), form }));

const isRoot = (scene: Scene, step: Step): boolean =>
  step.kind === 'render' ||
  (step.kind === 'carried' &&
    (!formAt(scene, step.node).hasParts ||
      scene.facts.visits(step.node).every(({ wrapper }) => !wrapper.held && wrapper.site === step.node)));

const carriedCode = (scene: Scene, { node, helperArgs }: Carried): Code =>
  helperArgs ? importedHelperCall(scene, node, helperArgs) : source(node);

/** A tree that is only dived into needs no variable. */
const isDivedInto = (scene: Scene, step: Step, outer: Step): boolean =>
  step.kind === 'render' &&
  (step.method === 'dive' || step.method === 'until') &&
  isCall(outer.node) &&
  isRoot(scene, outer);

/** The root that a step dives from, where the tree is rendered for real, and so has what the dive would show already. */
function realRootOf(scene: Scene, step: Step): Step | undefined {
  if (step.kind !== 'render' || step.method !== 'dive' || step.from === undefined || step.args.length > 0)
    return undefined;
  const outer = stepOf(scene, step.from);
  const isPlain =
    scene.allows('real-render', step.node) &&
    isRoot(scene, outer) &&
    renderNeeds(scene, step.node).level === levels.plain;
  return isPlain ? (realRootOf(scene, outer) ?? outer) : undefined;
}

/** The wrapper of `wrapper.render().text()` or of a child's `dive().text()`, where a real tree has that text already. */
function realPartOf(scene: Scene, step: Step): StepId | undefined {
  if (step.kind !== 'render' || step.from === undefined) return undefined;
  const divesIntoChild = step.method === 'dive' && step.args.length === 0 && !isRoot(scene, stepOf(scene, step.from));
  if (step.method !== 'render' && !divesIntoChild) return undefined;
  const read = memberOn(step.node);
  const isReal =
    scene.allows('real-render', step.node) && scene.facts.renderer(stepOf(scene, step.from).node) === 'mount';
  return isReal && read && memberName(read) === 'text' ? step.from : undefined;
}

/** The code of an expression that gives a root. */
function rootCode(scene: Scene, step: Step): Code {
  if (step.kind !== 'render') return carriedCode(scene, step as Carried);
  if (step.from === undefined) return renderCall(scene, step);
  const real = realRootOf(scene, step);
  if (real) return rootCode(scene, real).needing({ is: 'judge' });
  const outer = stepOf(scene, step.from);
  return renderAgain(
    scene,
    step,
    isDivedInto(scene, step, outer) ? root(scene, outer.node, inPlace(scene, outer)) : select(scene, outer.id),
  );
}

const inPlace = (scene: Scene, step: Step): View => ({
  member: (member) => rootCode(scene, step).dot(member),
  mustAppear: true,
});

const isNamed = ({ node }: Step): boolean =>
  dottedName(node) !== undefined || (isMember(node) && node.object.type === 'ThisExpression');

/** The variable for a root that is made in the middle of a statement, where one can go before that. */
function variableFor(scene: Scene, step: Step): string | undefined {
  const { node } = step;
  const fits =
    !isNamed(realRootOf(scene, step) ?? step) &&
    isRoot(scene, step) &&
    realPartOf(scene, step) === undefined &&
    scene.meets({ is: 'room-before', at: node }, node);
  return fits ? variable('view', 'view', `${startOf(node)}_${endOf(node)}`) : undefined;
}

function viewOf(scene: Scene, step: Step): View {
  const real = realRootOf(scene, step);
  if (real && isNamed(real)) return viewOf(scene, real);
  const held = variableFor(scene, step);
  if (held) return { member: (member) => name(held).dot(member), mustAppear: false };
  const isParameter = isFunction(scene.source.scopes.bindingOf(step.node)?.declaration);
  return { ...inPlace(scene, step), mustAppear: isParameter || !isNamed(step) };
}

/** Some code, after the statements that render the trees which the chain of a step starts from. */
export function afterRenders(scene: Scene, step: Step, code: Code): Code {
  if (!('from' in step) || step.from === undefined || step.kind === 'opaque') return code;
  const outer = stepOf(scene, step.from);
  const isInPlace = (step.kind === 'pass' && outer.node === step.node) || isDivedInto(scene, step, outer);
  const held = isInPlace ? undefined : variableFor(scene, outer);
  return afterRenders(scene, outer, held ? code.after(outer.node, [constant(held, rootCode(scene, outer))]) : code);
}

function root(scene: Scene, site: Node, view: View): Selection {
  const { facts } = scene;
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
        renderer === 'mount' && (purpose === 'read' || isSubject(purpose)) && !holdsHosts(scene, { site });
      if (renderer !== 'render' && (!showsFirst || readsComponent || !scene.allows('dom', site))) return undefined;
      return (
        rootQuery(scene, selection, count, purpose) ??
        asCount(scene, cast(scene, view.member('container').walk('firstChild'), 'HTMLElement'), 'one', count)
      );
    },
    nodes(count) {
      if (renderer === 'mixed') return refusal('mixed-renderers', site);
      const node = view.member(renderer === 'shallow' ? 'output' : 'root');
      return asCount(
        scene,
        tracking(scene, site, renderer === 'shallow' ? levels.nodes : levels.root, node),
        'one',
        count,
      );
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
const keepsList = (scene: Scene, step: Step): boolean =>
  step.kind === 'lookup' &&
  step.method !== 'children' &&
  !scene.source.isTypeScript &&
  declarationOf(scene, step.node) !== undefined;

/** Found nodes that come here through a variable, a property or a function's result. */
function carried(scene: Scene, step: Carried): Selection {
  const { node: site } = step;
  const visits = scene.facts.visits(site);
  const form = formAt(scene, site);
  const single = visits.every(({ wrapper }) => isSingle(wrapper));
  const isFrozen = step.readsProps && visits.some(({ isStale }) => isStale);
  const write = (count: Count, wanted: Partial<Form>): Code => {
    const needed = single && count === 'all' ? 'optional' : count;
    const held = higherCount(form.count, needed);
    const areItems = visits.map(({ wrapper }) => wrapper.isItem === true);
    if (held === 'all' && areItems.includes(true)) return refusal('mixed-wrappers', site);
    const code = carriedCode(scene, step).needing(...inForm(scene, site, { ...wanted, count: needed }));
    const [origin = step.id] = step.origins;
    const { purpose } = joinForms(form, wanted);
    const isNodeList =
      held === 'all' &&
      !wanted.asNodes &&
      keepsList(scene, stepOf(scene, origin)) &&
      select(scene, origin).dom('all', purpose)?.shape === 'node-list';
    return asCount(scene, isNodeList ? code.shaped('node-list') : code, areItems.includes(false) ? held : 'one', count);
  };
  const why = isFrozen ? 'It reads what a wrapper held before the tree changed.' : undefined;
  return {
    site,
    single,
    dom(count, purpose) {
      if (form.asNodes || isFrozen) return undefined;
      // Where there are other ways to find the same, this one is only as good as what the variable would be given.
      const made = step.origins.flatMap((id) =>
        id < step.id && scene.allows('shown-element', site) && !holdsHosts(scene, { site })
          ? [select(scene, id).dom(count, purpose)]
          : [],
      );
      return made.every((code) => code !== undefined)
        ? write(count, { purpose }).reaching(Math.max(0, ...made.map(({ depth }) => depth)))
        : undefined;
    },
    nodes: (count) => tracking(scene, site, levels.nodes, write(count, { asNodes: true, isFrozen }), why),
  };
}

/** The selector behind a constant that holds several elements. A search in each of them can go on from that. */
function listBehind(scene: Scene, step: Step): Selection | undefined {
  const { facts } = scene;
  const origin = step.kind === 'carried' ? stepOf(scene, step.origins[0] ?? step.id) : step;
  const isSame =
    functionAround(origin.node) === functionAround(step.node) &&
    facts.visits(step.node).every(({ isStale }) => !isStale);
  if (
    origin === step ||
    !isSame ||
    !scene.allows('shown-element', step.node) ||
    !declarationOf(scene, origin.node) ||
    facts.atMostOne(step.node)
  )
    return undefined;
  const list = select(scene, origin.id);
  return list.css?.()?.from.view?.mustAppear === false && holdsHosts(scene, list) ? list : undefined;
}

/** The ways to write the wrapper that a step gives. */
export function select(scene: Scene, id: StepId): Selection {
  const step = stepOf(scene, id);
  const part = realPartOf(scene, step);
  if (part !== undefined) return select(scene, part);
  if (step.kind === 'lookup') {
    const base = (step.method === 'find' && listBehind(scene, stepOf(scene, step.from))) || select(scene, step.from);
    const own = traversals[step.method](scene, base, step);
    return scene.allows('shown-element', step.node) && scene.facts.renderer(step.node) !== 'render'
      ? withRecordedElements(scene, base, step, own)
      : own;
  }
  if (isRoot(scene, step)) return root(scene, step.node, viewOf(scene, step));
  return lookedUpAgain(
    scene,
    step as Carried,
    carried(scene, step as Carried),
    (origin) => select(scene, origin.id).top,
  );
}

/** A wrapper that travels on takes the form that its uses need. */
export const pass: Strategy<Pass> = function* (scene, { node, from }) {
  const step = stepOf(scene, from);
  const form = formAt(scene, step.node);
  if (step.kind === 'carried' || (step.kind === 'render' && !form.hasParts)) {
    const held = step.node === node ? undefined : variableFor(scene, step);
    return yield held ? name(held) : rootCode(scene, step);
  }
  const selection =
    step.kind === 'render' && step.node === node ? root(scene, node, inPlace(scene, step)) : select(scene, from);
  // Enzyme's lookups never throw, so one that has no use left checks nothing.
  if (!form.count && !form.asNodes && step.kind === 'lookup' && scene.allows('shown-element', node))
    yield withoutLookup(scene, node);
  // A variable that is assigned again and again may get nothing at times when no test looks, and `getBy…` would throw.
  const runs = scene.facts.visits(node).map(({ run }) => run);
  const isRefreshed = parentOf(node)?.type === 'AssignmentExpression' && new Set(runs).size < runs.length;
  const mayLack = isRefreshed && (!scene.isChecked(node) || scene.facts.mayBeEmpty(step.node));
  const count = form.count === 'one' && mayLack ? 'optional' : (form.count ?? 'all');
  const counted = count === 'optional' ? inForm(scene, step.node, { count }) : [];
  const elements = form.asNodes
    ? undefined
    : selection.dom(count, form.count ? form.purpose : countingPurpose(scene, selection));
  yield elements && (keepsList(scene, step) && form.count ? elements : asArray(elements)).needing(...counted);
  const nodes = tracking(scene, step.node, levels.nodes, nodesOf(scene, selection, count));
  yield (form.isFrozen ? helper('frozen').call(nodes) : nodes).needing(
    ...counted,
    ...inForm(scene, step.node, { asNodes: true }),
  );
};
