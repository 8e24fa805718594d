import type { Node } from '@babel/types';
import type { Facts } from '../evidence/facts.js';
import type { Markup } from '../evidence/markup.js';
import type { ConvertOptions, SupportFile } from '../model/conversion.js';
import type { Code } from '../model/code.js';
import type { RuleId } from '../model/rules.js';
import type { Feature, Form, Need, Origin, HelperCopyKind } from '../model/needs.js';
import type { Activity, Model, Step, StepId, Test } from '../model/steps.js';
import type { Environment } from '../project/environment.js';
import type { Source } from '../syntax/source.js';
import type { Suite, Tree, Wrapper } from '../trace/types.js';
import type { Slots } from './rendering/slots.js';

/** The converted copy of a helper module. */
export interface HelperCopy extends SupportFile {
  readonly exports: ReadonlySet<string>;
  /** The exports that give a list of nodes even for a root, since they give found nodes at other times. */
  readonly givingNodes: ReadonlySet<string>;
  /** For an export that does not convert, what stands in the way. */
  readonly obstacles: ReadonlyMap<string, string>;
  /** What the original's function that starts at an offset takes, where that changes. */
  slotsAt(start: number): Slots;
  /** Only a run could show that its own tests hold, or nothing could: they render shallow trees, or hold snapshots. */
  readonly risk?: 'shallow' | 'snapshot';
  readonly usesHelperFile: boolean;
  /** Those of its exports that need the helper file whatever they render. */
  readonly onHelperFile: ReadonlySet<string>;
  /** The other new modules that it imports. */
  readonly support: readonly SupportFile[];
}

/** A form, with the kinds of wrapper that have it. */
export interface SharedForm extends Form {
  readonly hasParts: boolean;
  readonly hasRoots: boolean;
}

/** How long the trees of a converted file stay in the document. */
export interface Lifetimes {
  /** Whether a tree is still there for the next test. */
  outlivesTest(tree: Tree): boolean;
  /** Whether each test gets a tree of its own where they shared one, and only a run shows that none minds. */
  isRenderedAnew(tree: Tree): boolean;
  /** Whether a suite's tests may meet the trees of other tests. */
  isCrowded(suite: Suite): boolean;
}

/** What holds for a whole file. */
export interface Setting extends Lifetimes {
  readonly source: Source;
  readonly model: Model;
  readonly environment: Environment;
  readonly options: ConvertOptions;
  /** The file is a helper module, whose callers are not known. */
  readonly isHelperModule: boolean;
  /** Trees that nothing cleans up may be in the document. */
  readonly meetsOtherTrees: boolean;
  supports(feature: Feature): boolean;
  markupOf(tree: Tree): Markup;
  helperCopyOf(path: string, kind: HelperCopyKind): HelperCopy;
}

/** All that a strategy may read about the tests that it writes code for. It changes none of it. */
export interface RuleContext extends Setting {
  readonly facts: Facts;
  readonly allowsHelper: boolean;
  /** Those of the tests that run the code at a node. */
  testsAt(node: Node): readonly Test[];
  /**
   * Whether a rule may write the step at a node: none of the tests that run it has a ban there. Ask last, where all else
   * fits, since a rule that was asked for is a suspect if the test fails.
   */
  allows(rule: RuleId, node: Node): boolean;
  /** Whether the code at a node will be run, so that a form that is likely but unproven may be tried. */
  isChecked(node: Node): boolean;
  /** Whether the solver would meet a need of the code at a node. */
  meets(need: Need, at: Node): boolean;
  /** The form that the solver has given some wrappers so far. */
  formOf(origin: Origin): SharedForm;
  /** What the solver chose for an earlier step. */
  choiceOf(id: StepId): Code | undefined;
}

/** Gives the forms that a step can take, the best first. The solver asks for no more once it has one that fits. */
export type Strategy<Kind extends Step> = (ctx: RuleContext, step: Kind) => Iterable<Code | undefined>;

export const stepOf = ({ model }: Pick<RuleContext, 'model'>, id: StepId): Step => model.steps[id] as Step;

export const originOf = ({ site, held, isItem }: Wrapper): Origin => ({
  site,
  part: isItem ? 'item' : held ? 'found' : 'root',
});

export const anyTest = (ctx: RuleContext, node: Node, activity: Activity): boolean =>
  ctx.testsAt(node).some(({ activities }) => activities.has(activity));

/** The steps of the tests that run the code at a node. */
export const stepsAround = (ctx: RuleContext, node: Node): Step[] =>
  [...new Set(ctx.testsAt(node).flatMap(({ steps }) => steps))].map((id) => stepOf(ctx, id));

/** Code that needs the trees behind an expression rendered with the helper file. */
export const tracking = (ctx: RuleContext, site: Node, level: number, code: Code, why?: string): Code =>
  code.needing(
    { is: 'helper', why },
    ...ctx.facts
      .trees(site)
      .map((tree): Need => ({ is: 'form', origin: { site: tree.site, part: 'root' }, form: { level } })),
  );
