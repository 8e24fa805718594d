import { applyEdits, removingLast, type Edit } from '../emit/edits.js';
import { specifierFor } from '../emit/specifiers.js';
import { Style } from '../emit/style.js';
import { tidy } from '../emit/tidy.js';
import { FileWriter } from '../emit/writer.js';
import { defaultOptions, SourceError } from '../model/conversion.js';
import { standIns } from '../model/names.js';
import { levels, type HelperCopyKind } from '../model/needs.js';
import type { Step } from '../model/steps.js';
import type { Environment } from '../project/environment.js';
import type { Analysis } from '../solve/analysis.js';
import { solve, type Solution } from '../solve/index.js';
import { contains, dottedName, functionAround, isCall, isFunction, someNode, startOf } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import { Source } from '../syntax/source.js';
import { traceFile } from '../trace/index.js';
import type { Setting, HelperCopy } from '../transforms/rule-context.js';
import { lowered } from './analyse.js';
import { exercising } from './exercise.js';
import { helpersOf, type Helper } from './helper-exports.js';
import { functionOf, functionsIn, slotsOf } from './helper-slots.js';
import { withExportsLike, withNamedExports, withOnly } from './helper-source.js';
import { findingOf, outcomeOf } from './results.js';

const border = '\n/* made-up tests */\n';

const noHelperCopy = (path: string): HelperCopy => ({
  path,
  text: '',
  exports: new Set(),
  givingNodes: new Set(),
  obstacles: new Map(),
  slotsAt: () => new Map(),
  usesHelperFile: false,
  onHelperFile: new Set(),
  support: [],
});

/** A module with a made-up test for each of some helpers. */
function withTests(path: string, text: string, helpers: readonly Helper[], kind: HelperCopyKind): Source {
  const makers = ['$mount', '$shallow'].map(
    (renderer) => `() => ${renderer}(${standIns.value})${kind === 'nodes' ? '.children()' : ''}`,
  );
  const tests = helpers.map(
    ({ binding }) => `it('', () => { ${standIns.caller}(${binding.name}, ${makers.join(', ')}); });`,
  );
  return new Source(
    path,
    [text + border, "import { mount as $mount, shallow as $shallow } from 'enzyme';", ...tests].join('\n'),
  );
}

interface Solved {
  readonly analysis: Analysis;
  readonly solution: Solution;
  /** The helpers that convert, each with its made-up test. */
  readonly kept: readonly (readonly [Helper, Block])[];
  readonly obstacles: ReadonlyMap<string, string>;
}

/** Converts a helper module by making up a test for each export, and drops the exports that do not convert. */
function solveHelpers(
  environment: Environment,
  original: Source,
  kind: HelperCopyKind,
  others: Setting['helperCopyOf'],
): Solved {
  const all = helpersOf(original);
  let helpers = all.filter(({ needsNoWrapper }) => kind === 'tracked' || needsNoWrapper === (kind === 'rtl'));
  const obstacles = new Map<string, string>();
  for (;;) {
    const text = withOnly(original, all, helpers, new Style(original.text));
    const source = withTests(original.path, text, helpers, kind);
    const analysis = lowered(
      traceFile(source, environment, new Map([[standIns.caller, exercising(source)]])),
      environment,
    );
    const floor = kind === 'rtl' ? levels.plain : levels.nodes;
    const solution = solve({ analysis, options: defaultOptions, floor, helperCopyOf: others });
    const { steps, tests } = analysis.model;
    const madeUp = [...source.blocks.values()].filter(({ call }) => startOf(call) > text.length);
    // The tests that the module itself declares, as shared examples do.
    const declared = tests.map(({ block }) => block).filter((block) => !madeUp.includes(block));
    const kept = helpers.flatMap((helper, at) => {
      const home = source.scopes.lookUp(helper.binding.name, source.ast.program)?.declaration;
      const own = declared.filter(({ call }) => home && contains(home, call));
      const test = tests.find(({ block }) => block === madeUp[at]);
      // What the module does as it loads is a step of every test.
      const isOwn = ({ node }: Step): boolean =>
        startOf(node) < text.length &&
        (functionAround(node) !== undefined || (home !== undefined && contains(home, node)));
      const usesEnzyme = own.length > 0 || test?.steps.some((id) => isOwn(steps[id] as Step));
      const [refusal] = [...(test ? [test.block] : []), ...own].flatMap((each) => solution.left.get(each) ?? []);
      const finding = refusal && startOf(refusal.node) < text.length ? findingOf(analysis, refusal) : undefined;
      if (finding) obstacles.set(helper.exported, `It has \`${finding.code}\`. ${finding.why}`);
      return test && usesEnzyme && [test.block, ...own].every((each) => solution.tiers.has(each))
        ? [[helper, test.block] as const]
        : [];
    });
    const isWhole = kept.length === helpers.length;
    if (isWhole && (solution.left.size === 0 || kept.length === 0)) return { analysis, solution, kept, obstacles };
    helpers = isWhole ? [] : kept.map(([helper]) => helper);
  }
}

/** Takes out the wrapper of those helpers that only updated it. */
function withoutWrappers(source: Source, helpers: readonly Helper[]): string {
  const edits = helpersOf(source).flatMap(({ exported, binding }): Edit[] => {
    const [callee, at] = [functionOf(binding), helpers.find((helper) => helper.exported === exported)?.updated];
    if (!isFunction(callee) || at === undefined) return [];
    const [wrapper, next] = callee.params.slice(at);
    return wrapper && next
      ? [{ start: startOf(wrapper), end: startOf(next), text: '' }]
      : removingLast(source.text, callee, callee.params);
  });
  return applyEdits(source.text, edits);
}

const givesWrapper = ({ trace }: Analysis, { call }: Block): boolean =>
  someNode(call, (node) => isCall(node) && dottedName(node.callee) === standIns.caller && trace.visits.has(node));

function riskOf({ trace }: Analysis, { changes }: FileWriter, end: number): HelperCopy['risk'] {
  if (changes.needs.some(({ is }) => is === 'new-snapshot')) return 'snapshot';
  return trace.trees.some(({ renderer, site }) => renderer === 'shallow' && startOf(site) < end)
    ? 'shallow'
    : undefined;
}

function makeHelperCopy(environment: Environment, original: Source, path: string, kind: HelperCopyKind): HelperCopy {
  const style = new Style(original.text);
  const others: Setting['helperCopyOf'] = (module, wanted) => helperCopyOf(environment, module, wanted);
  const named = withNamedExports(original, style);
  const { analysis, solution, kept, obstacles } = solveHelpers(environment, named, kind, others);
  const writer = new FileWriter(analysis, solution, style, {
    helperCopyOf: others,
    isHelperModule: true,
    splitsFile: false,
  });
  const text = writer.file();
  const helperModule = specifierFor(original, environment.helperFile);
  const tidying = {
    style,
    helperModule,
    comments: new Map(),
    effects: [],
    addsCleanup: false,
    dropsEnzyme: true,
  };
  const tidied = tidy(new Source(path, text.slice(0, text.indexOf(border))), {
    ...tidying,
    original: original.text,
    idle: new Set(),
  });
  const updaters = kind === 'rtl' ? kept.flatMap(([helper]) => (helper.updated === undefined ? [] : helper)) : [];
  const written = updaters.length > 0 ? withoutWrappers(new Source(path, tidied.text), updaters) : tidied.text;
  // A converted copy that exists is never replaced, so it offers only what it has.
  const present = environment.read(path);
  const has =
    present === undefined
      ? undefined
      : helpersOf(withNamedExports(new Source(path, present), style)).map(({ exported }) => exported);
  const imported = [...writer.changes.projectImports.values()].flatMap((each) =>
    each.helperCopy ? others(each.path, each.helperCopy) : [],
  );
  const usesHelperFile =
    tidied.modules.includes(helperModule) || imported.some((helperCopy) => helperCopy.usesHelperFile);
  // An earlier version's converted copy may render through the helper file where a new one would not.
  const isEarlier = !usesHelperFile && present?.includes(style.string(helperModule)) === true;
  const literal = kept.filter(([, test]) => isEarlier || !outcomeOf(analysis, solution, test).isPlain);
  const functions = new Map(functionsIn(original.ast.program).map((each) => [startOf(each), each]));
  return {
    path,
    text: present ?? withExportsLike(original, path, written),
    exports: new Set(kept.map(([{ exported }]) => exported).filter((exported) => has?.includes(exported) ?? true)),
    givingNodes: new Set(kept.flatMap(([{ exported }, test]) => (givesWrapper(analysis, test) ? exported : []))),
    obstacles,
    slotsAt(start) {
      const called = functions.get(start);
      return called ? slotsOf(original, called) : new Map();
    },
    risk: riskOf(analysis, writer, analysis.source.text.indexOf(border)),
    usesHelperFile,
    onHelperFile: new Set(literal.map(([{ exported }]) => exported)),
    support: [
      ...writer.changes.newModules(),
      ...imported.flatMap((helperCopy) => [{ path: helperCopy.path, text: helperCopy.text }, ...helperCopy.support]),
    ],
  };
}

const createHelperCopies = (): Map<string, HelperCopy> => new Map();

/** A Testing Library converted copy of a helper module. It depends on no test, so it is the same whichever are converted. */
export function helperCopyOf(environment: Environment, helperPath: string, kind: HelperCopyKind): HelperCopy {
  const path = helperPath.replace(/\.\w+$/, (extension) => `.${kind}${extension}`);
  const helperCopies = environment.perRun(createHelperCopies);
  if (!helperCopies.has(path)) {
    // Helper modules may call each other in a circle.
    helperCopies.set(path, noHelperCopy(path));
    try {
      helperCopies.set(
        path,
        makeHelperCopy(environment, new Source(helperPath, environment.read(helperPath) ?? ''), path, kind),
      );
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
    }
  }
  return helperCopies.get(path) ?? noHelperCopy(path);
}
