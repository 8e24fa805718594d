import type { Node } from '@babel/types';
import type { Reach } from '../evidence/reach.js';
import { addTo } from '../collections/groups.js';
import type { Activity, Model, Site, Step, StepId, Test } from '../model/steps.js';
import type { Environment } from '../project/environment.js';
import { forEachChild, functionAround, parentOf } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import type { Source } from '../syntax/source.js';
import { isInType } from '../trace/lost.js';
import type { Trace } from '../trace/trace.js';
import { lowerAssertion } from './assertions.js';
import { Builder, Unsupported } from './builder.js';
import { callOfHeldHandler, maySetState } from './calls.js';
import { expectationsFrom, type Expectation } from './expectation.js';
import { findActivities, type Activities } from './activities.js';
import { examplesOnEnzyme } from './shared-examples.js';
import { lowerAct, lowerSite } from './sites.js';
import { enzymeMoments, isDeadCode, isSimulate, typeAround } from './usage.js';
import { isTick } from './waiting.js';

/** Walks the places that have to do with Enzyme, and adds the steps for each. */
class Lowering {
  readonly sites: Site[] = [];
  readonly builder: Builder;
  readonly examples: readonly Node[];
  /** Those places, and all that is around them. */
  private readonly path = new Set<Node>();
  private readonly expectations = new Map<Node, Expectation>();
  private readonly types = new Set<Node>();
  private readonly untraced = new Set<Node>();
  private readonly byNode = new Map<Node, Step>();
  private readonly visited = new Set<Node>();

  constructor(
    source: Source,
    trace: Trace,
    private readonly reach: Reach,
    environment: Environment,
    activities: Activities,
  ) {
    const keep = (step: Step): void => void this.sites.push(step as Site);
    this.builder = new Builder(source, trace, environment, activities.file, (node) => this.visit(node), keep);
    this.examples = examplesOnEnzyme(trace);
    for (const call of this.examples) this.visited.add(call);
    for (const site of trace.visits.keys()) {
      this.touch(site);
      for (const expectation of expectationsFrom(site))
        if (!this.expectations.has(expectation.node)) this.expectations.set(expectation.node, expectation);
    }
    for (const table of [trace.foreignCalls, trace.sharedCalls, trace.escapes, trace.mentions])
      for (const node of table.keys()) this.touch(node);
    for (const [call, uses] of trace.unknownCalls) {
      const matters = uses.some(
        (use) =>
          use.run?.trees.size &&
          (isSimulate(use.path) || use.path === 'instance.render' || maySetState(this.builder, call, use)),
      );
      if (matters) this.touch(call);
    }
    const imports = source.scopes.bindings.filter((binding) => isEnzymeModule(moduleOfBinding(binding)));
    for (const name of imports.flatMap(({ references }) => references).filter(isInType))
      this.touch(typeAround(name), this.types);
    // The project's own name for a wrapper's type, from another module.
    for (const id of trace.holders.keys()) {
      const type =
        id.type === 'Identifier' && id.typeAnnotation?.type === 'TSTypeAnnotation'
          ? id.typeAnnotation.typeAnnotation
          : undefined;
      const binding = type?.type === 'TSTypeReference' ? source.scopes.bindingOf(type.typeName) : undefined;
      if (type && moduleOfBinding(binding) !== undefined) this.touch(type, this.types);
    }
    for (const use of trace.lost.keys()) {
      // Code that no test here runs can go on using Enzyme, as long as it needs none of their wrappers.
      const isImport = isEnzymeModule(moduleOfBinding(source.scopes.bindingOf(use)));
      const staysApart =
        source.blocks.has(use) ||
        isDeadCode(source, use) ||
        (isImport && !trace.callers.has(functionAround(use) ?? use));
      if (!staysApart) this.touch(use, this.untraced);
    }
    this.visit(source.ast.program);
  }

  private touch(node: Node, kind?: Set<Node>): void {
    kind?.add(node);
    for (let above: Node | undefined = node; above && !this.path.has(above); above = parentOf(above))
      this.path.add(above);
  }

  private lower(node: Node): Site | undefined {
    const { builder } = this;
    const lost = this.untraced.has(node) ? builder.trace.lost.get(node) : undefined;
    const tests = lost?.length ? lost.flatMap((moment) => this.reach.testsAt(moment)) : undefined;
    if (lost)
      return builder.add({ kind: 'opaque', node, role: 'refused', refusal: { pattern: 'untraced', node, tests } });
    if (this.types.has(node)) return builder.add({ kind: 'opaque', node, role: 'type' });
    const expectation = this.expectations.get(node);
    return (
      (expectation && lowerAssertion(builder, expectation)) ??
      lowerAct(builder, node, (inner) => this.byNode.get(inner)) ??
      lowerSite(builder, node)
    );
  }

  private lowerWait(node: Node): void {
    if (isTick(node)) this.sites.push(this.builder.add({ kind: 'opaque', node, role: 'tick' }));
    else this.builder.add({ kind: 'wait', node });
  }

  private visit(node: Node): void {
    if (!this.path.has(node) || this.visited.has(node)) return;
    this.visited.add(node);
    const heldCall = callOfHeldHandler(this.builder, node);
    if (heldCall) return this.touch(heldCall);
    let site: Site | undefined;
    try {
      site = node.type.endsWith('Statement') || node.type.endsWith('Declaration') ? undefined : this.lower(node);
    } catch (refusal) {
      if (!(refusal instanceof Unsupported)) throw refusal;
      const { pattern, node: at, why } = refusal;
      site = this.builder.add({ kind: 'opaque', node, role: 'refused', refusal: { pattern, node: at, why } });
    }
    if (site) {
      this.sites.push(site);
      this.byNode.set(node, site);
      return;
    }
    forEachChild(node, (child) => {
      const waits = child.type === 'ExpressionStatement' && child.expression.type === 'AwaitExpression';
      if (waits && !this.path.has(child)) this.lowerWait(child.expression);
      this.visit(child);
    });
  }
}

/** Says of each carried wrapper which steps made it. */
function linkOrigins(steps: readonly Step[], trace: Trace): void {
  const makers = new Map<Node, StepId>();
  for (const { kind, node, id } of steps) if (!makers.has(node) && kind !== 'pass') makers.set(node, id);
  for (const step of steps) {
    if (step.kind !== 'carried') continue;
    const origins = new Set(trace.visits.get(step.node)?.map(({ wrapper }) => makers.get(wrapper.site)));
    for (const id of origins) if (id !== undefined && id !== step.id) step.origins.push(id);
  }
}

function testsOf(trace: Trace, reach: Reach, steps: readonly Step[], activities: Activities): Test[] {
  const blocks = new Set(enzymeMoments(trace).flatMap((moment) => reach.testsAt(moment)));
  const stepsByTest = new Map<Block, StepId[]>();
  for (const { node, id } of steps) for (const block of reach.testsNear(node)) addTo(stepsByTest, block, id);
  const activitiesByTest = new Map<Block, Activity[]>();
  for (const [owner, own] of activities.byFunction) {
    const reaching = owner && 'body' in owner ? reach.testsReaching(owner.body as Node) : [];
    for (const block of reaching) for (const activity of own) addTo(activitiesByTest, block, activity);
  }
  return [...blocks]
    .sort((one, other) => one.index - other.index)
    .map((block) => ({ block, steps: stepsByTest.get(block) ?? [], activities: new Set(activitiesByTest.get(block)) }));
}

/** Lowers all that a file does with Enzyme, in any of its dialects, to steps. */
export function lowerFile(source: Source, trace: Trace, reach: Reach, environment: Environment): Model {
  const activities = findActivities(source);
  const { builder, sites, examples } = new Lowering(source, trace, reach, environment, activities);
  const { steps, gaps, implied } = builder;
  linkOrigins(steps, trace);
  return {
    steps,
    sites,
    examples,
    siteIds: new Set(sites.map(({ id }) => id)),
    gaps,
    implied,
    activities: activities.file,
    tests: testsOf(trace, reach, steps, activities),
  };
}
