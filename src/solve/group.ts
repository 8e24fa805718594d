import type { Node } from '@babel/types';
import { Facts, type Knowledge } from '../evidence/facts.js';
import type { Code } from '../model/code.js';
import { ruleOf, type Ban, type RuleId } from '../model/rules.js';
import type { Need, Refusal } from '../model/needs.js';
import type { Site, Step, StepId, Test } from '../model/steps.js';
import { remembered } from '../collections/remembered.js';
import type { Block } from '../syntax/blocks.js';
import { candidatesFor } from '../transforms/index.js';
import { originOf, type RuleContext, type Setting } from '../transforms/rule-context.js';
import type { Analysis } from './analysis.js';
import { Forms } from './forms.js';
import { canAwait, statementAround } from './places.js';
import { contains, endOf } from '../syntax/ast.js';
import type { Moment } from '../trace/trace.js';
import { runsServed } from '../trace/suites.js';

/** Why some tests cannot stay in their group: a step has no form at all, or none without the helper file. */
export interface Setback {
  readonly tests: readonly Block[];
  readonly node: Node;
  readonly refusal?: Refusal;
  readonly why?: string;
  /** What a plain form that only `--prefer-plain` takes would no longer check. */
  readonly loss?: string;
}

/** Tests that share steps, and the form that each of those steps takes for them. */
export interface Group {
  readonly tests: readonly Test[];
  readonly ctx: RuleContext;
  readonly choices: ReadonlyMap<Site, Code>;
  /** For each step, the rules that it was allowed while it chose, each by the ban that would switch it off. */
  readonly asked: ReadonlyMap<Site, ReadonlyMap<Ban, RuleId>>;
  readonly setbacks: readonly Setback[];
}

/** What a group is solved under. */
export interface Terms {
  readonly analysis: Analysis;
  readonly setting: Setting;
  readonly knowledge: Knowledge;
  readonly allowsHelper: boolean;
  /** The lowest level that any tree is rendered at. */
  readonly floor: number;
  bansOf(test: Block): ReadonlySet<Ban>;
  isChecked(test: Block): boolean;
}

const banAt = (rule: RuleId, node: Node): Ban => `${rule} ${endOf(node)}`;

const hasPrelude = ({ parts }: Code): boolean => parts.some(({ is }) => is === 'prelude');

function formsFor(facts: Facts, steps: readonly Step[], floor: number): Forms {
  const forms = new Forms(floor);
  for (const { node } of steps)
    if (facts.visits(node).length > 1) forms.unite(facts.visits(node).map(({ wrapper }) => originOf(wrapper)));
  // A typed variable has one type, whichever test assigns it.
  for (const [id, held] of facts.trace.holders)
    if ('typeAnnotation' in id && id.typeAnnotation) forms.unite(held.filter((wrapper) => !wrapper.held).map(originOf));
  return forms;
}

/** Whether a step does anything in the tests that the facts are about. A helper may get a wrapper from only some. */
function isActive({ facts, model }: RuleContext, site: Site): boolean {
  let step: Step | undefined = site;
  while (step && 'from' in step && step.kind !== 'opaque' && step.kind !== 'lookup' && step.kind !== 'render')
    step = model.steps[step.from ?? -1];
  return !step || step.kind === 'opaque' || step.kind === 'act' || facts.visits(step.node).length > 0;
}

/** Picks, for each step of some tests, the first candidate whose needs can be met, until those of all steps agree. */
export function solveGroup(terms: Terms, tests: readonly Test[]): Group {
  const { analysis, setting, knowledge } = terms;
  const { model, reach, source } = analysis;
  const byBlock = new Map(tests.map((test) => [test.block, test]));
  const counts = (moment: Moment): boolean =>
    moment.run ? byBlock.has(moment.run.test) : reach.testsAt(moment).some((test) => byBlock.has(test));
  const isBanned = (test: Block, rule: RuleId, node: Node): boolean =>
    byBlock.has(test) && (terms.bansOf(test).has(rule) || terms.bansOf(test).has(banAt(rule, node)));
  const facts = new Facts(
    knowledge,
    counts,
    (tree) =>
      !terms.allowsHelper &&
      !reach.testsAt({ ...tree, isRunning: false }).some((test) => isBanned(test, 'real-render', tree.site)),
  );
  const ids = new Set(tests.flatMap(({ steps }) => steps));
  const steps = [...ids].sort((one, other) => one - other).map((id) => model.steps[id] as Step);
  const forms = formsFor(facts, steps, terms.floor);
  const choices = new Map<Site, Code>();
  let choosing: Site | undefined;

  const own = remembered((blocks: readonly Block[]) => blocks.flatMap((block) => byBlock.get(block) ?? []));
  const testsAt = (node: Node): readonly Test[] => own(reach.testsNear(node));
  const isChecked = (node: Node): boolean => testsAt(node).some(({ block }) => terms.isChecked(block));
  const shallowTests = new Set(
    facts.trace.trees.flatMap(({ renderer, run, suite }) =>
      renderer === 'mount' ? [] : runsServed(run, suite).map(({ test }) => test),
    ),
  );
  const isMounted = (node: Node): boolean => testsAt(node).every(({ block }) => !shallowTests.has(block));
  const asked = new Map<Site, Map<Ban, RuleId>>();

  function allows(rule: RuleId, node: Node): boolean {
    const { needs } = ruleOf(rule);
    if (terms.allowsHelper && (needs === 'plain' || (needs === 'page' && !isMounted(node)))) return false;
    if (testsAt(node).some(({ block }) => isBanned(block, rule, node))) return false;
    if (choosing) asked.get(choosing)?.set(banAt(rule, node), rule);
    return true;
  }

  function meets(need: Need, at: Node): boolean {
    if (need.is === 'helper') return terms.allowsHelper;
    if (need.is === 'impossible') return need.tests?.every((test) => !byBlock.has(test)) === true;
    if (need.is === 'await') return canAwait(analysis, need.at);
    if (need.is === 'room-before') return statementAround(source, need.at) !== undefined;
    if (need.is === 'feature') return setting.supports(need.name);
    if (need.is === 'lets-go') return allows('detail', at);
    if (need.is === 'loss') return setting.options.preferPlain === true && !terms.allowsHelper && allows('loss', at);
    return need.is !== 'judge' || allows('likely', at);
  }

  const ctx: RuleContext = {
    ...setting,
    ...{ facts, testsAt, isChecked, allows, meets, allowsHelper: terms.allowsHelper },
    formOf: (origin) => forms.read(origin, choosing),
    choiceOf: (id: StepId) => choices.get(model.steps[id] as Site),
  };

  /** The last candidate is the most literal, so what it lacks is what the step lacks. */
  function setbacksOf(site: Site, last: Code | undefined): Setback[] {
    const everyone = testsAt(site.node).map(({ block }) => block);
    const unmet = last?.needs.filter((need) => !meets(need, site.node)) ?? [];
    const refusals = unmet.filter((need) => need.is === 'impossible');
    const helpers = unmet.filter((need) => need.is === 'helper');
    if (refusals.length > 0)
      return refusals.map((refusal) => ({ tests: refusal.tests ?? everyone, node: site.node, refusal }));
    if (helpers.length === 0)
      return [{ tests: everyone, node: site.node, refusal: { pattern: 'chained-action', node: site.node } }];
    // A render may need stubs in only some of the tests that share it, and then so does its function.
    const own = helpers.filter(({ tests: some }) => some);
    const isOnlyRender = own.length > 0 && helpers.every((need) => need.tests ?? need.isRender);
    const causes = isOnlyRender ? own : [{ ...helpers.find(({ why }) => why), tests: everyone }];
    return causes.map(({ tests: some = everyone, why }) => ({ tests: some, node: site.node, why }));
  }

  function onlyLossOf({ needs }: Code, { node }: Site): string | undefined {
    const loss = setting.options.preferPlain ? undefined : needs.find((need) => need.is === 'loss');
    return loss && needs.every((need) => need.is === 'loss' || meets(need, node)) ? loss.what : undefined;
  }

  const sites = steps.filter((step): step is Site => model.siteIds.has(step.id) && isActive(ctx, step as Site));
  const setbacks = new Map<Site, Setback[]>();
  // The other steps of a test that needs the helper file get their forms in the next tier. A judged form may still
  // remove the step that needs it, as a click does the lookup of the handler that it replaces.
  const leaving = new Set<Block>();
  const movesAtOnce = ({ node }: Site): boolean =>
    !terms.allowsHelper &&
    !setting.options.idiomaticOnly &&
    testsAt(node).some(({ block }) => terms.bansOf(block).has('likely'));
  // A wrapper that travels takes the form that its uses ask for, so those go first, and an `act` follows its content and what comes after it.
  const turnOf = (site: Site): number =>
    site.kind === 'pass' ? 1 : site.kind !== 'opaque' ? 0 : site.role === 'act' ? 3 : 2;
  const pending = new Set(
    sites.toSorted((one, other) => turnOf(one) - turnOf(other) || (one.kind === 'pass' ? other.id - one.id : 0)),
  );
  for (const site of pending) {
    pending.delete(site);
    if (leaving.size > 0 && testsAt(site.node).every(({ block }) => leaving.has(block))) continue;
    choosing = site;
    asked.set(site, new Map());
    let last: Code | undefined;
    let isMet = false;
    let loss: string | undefined;
    for (last of candidatesFor(ctx, site)) {
      if ((isMet = last.needs.every((need) => meets(need, site.node)))) break;
      loss ??= onlyLossOf(last, site);
    }
    if (!last || !isMet) {
      setbacks.set(
        site,
        setbacksOf(site, last).map((setback) => ({ ...setback, loss })),
      );
      if (movesAtOnce(site))
        for (const { tests: some } of setbacks.get(site) ?? []) for (const test of some) leaving.add(test);
      continue;
    }
    setbacks.delete(site);
    const before = choices.get(site);
    choices.set(site, last);
    for (const need of last.needs)
      if (need.is === 'form') for (const reader of forms.raise(need.origin, need.form)) pending.add(reader);
    // An `act` around a step, and the action after it, rest on what kind of code it became.
    const isOther = before !== undefined && before.shape !== last.shape;
    // An `act` that goes also takes over what has to stand before that code.
    const movesPrelude = before !== undefined && (hasPrelude(before) || hasPrelude(last));
    for (const later of isOther || movesPrelude ? sites : [])
      if (later.id > site.id && (isOther || later.kind === 'opaque')) pending.add(later);
  }
  choosing = undefined;
  const dropped = [...choices.values()].flatMap(({ needs }) =>
    needs.flatMap((need) => (need.is === 'drops' ? need.node : [])),
  );
  for (const site of dropped.length > 0
    ? sites.filter(({ node }) => dropped.some((each) => contains(each, node)))
    : []) {
    choices.delete(site);
    setbacks.delete(site);
  }
  return {
    tests,
    ctx,
    choices,
    asked,
    setbacks: [...setbacks].sort(([one], [other]) => one.id - other.id).flatMap(([, own]) => own),
  };
}
