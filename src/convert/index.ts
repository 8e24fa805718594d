import { leftSide } from '../emit/division.js';
import type { Import } from '../emit/imports.js';
import { originalText } from '../emit/layout.js';
import { specifierFor } from '../emit/specifiers.js';
import { Style } from '../emit/style.js';
import { tidy, type Tidying } from '../emit/tidy.js';
import { FileWriter } from '../emit/writer.js';
import type { Verification } from '../evidence/evidence.js';
import type { ConvertOptions, FileConversion, Finding, SplitFile, TestConversion } from '../model/conversion.js';
import { testingLibrary } from '../model/names.js';
import { type Need, type HelperCopyKind, usesJestDom } from '../model/needs.js';
import type { Analysis } from '../solve/analysis.js';
import { routerPackageOf } from '../project/providers.js';
import { hasAfterEach } from '../solve/dom.js';
import { type Solution } from '../solve/index.js';
import { importsIn } from '../syntax/imports.js';
import { isWrite } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import type { HelperCopy } from '../transforms/rule-context.js';
import { commentFor, rollbacksIn } from './comments.js';
import { withDom } from './dom-pragma.js';
import { helperFileAt } from './helper-file.js';
import { withCalls } from './inlined-helpers.js';
import { looseFindings } from './loose-findings.js';
import { findingOf, outcomeOf, nameOf, placeOf } from './results.js';
import { ruleUsesOf } from './rule-uses.js';
import { snapshotsOf } from './snapshot-names.js';
import { helperCopyOf } from './helper-copy.js';
import type { Block } from '../syntax/blocks.js';
import { runPasses } from './passes.js';
import { mindsTestId } from '../transforms/lookups/root-element.js';

export { analyseFile, findEnzymeUses, withEvidence, type SourceFile } from './analyse.js';

/** The modules that a file imports for their effect. */
function effectsOf(
  { environment, source, model }: Analysis,
  { sharedTrees }: Solution,
  needs: readonly Need[],
): Import[] {
  const { loadsJestDom, seesJestDomTypes, jestDomEntry, cleansUp } = environment;
  const hasJestDom =
    model.activities.has('loadsJestDom') || (loadsJestDom && (seesJestDomTypes || !source.isTypeScript));
  return [
    ...(usesJestDom(needs) && !hasJestDom && jestDomEntry ? [{ module: jestDomEntry, names: [] }] : []),
    ...(sharedTrees.kept.length > 0 && cleansUp
      ? [{ module: `${testingLibrary}/dont-cleanup-after-each`, names: [], isFirst: true }]
      : []),
  ];
}

const isSplitOff = (path: string): boolean => /\.enzyme\.[^/\\]*$/.test(path);

function splitFile(
  { source, trace, inlining }: Analysis,
  { left }: Solution,
  writer: FileWriter,
  tidying: Tidying,
): [SplitFile, ReadonlyMap<number, string>] {
  const { program } = source.ast;
  const text = originalText(source, program, writer.division.statementsBesides([leftSide], program));
  const tidied = tidy(new Source(source.path, withCalls(text, inlining)), {
    ...tidying,
    effects: [],
    addsCleanup: false,
    restoresRange: false,
    dropsEnzyme: false,
  });
  const path = source.path.replace(/(?:[.-](?:test|spec))?\.\w+$/, (ending) => `.enzyme${ending.replace(/^-/, '.')}`);
  return [{ path, text: tidied.text, snapshots: snapshotsOf(trace, new Set(left.keys())) }, tidied.tests];
}

const packageOf = (module: string): string => module.split('/', 2).join('/');

/** Converts a file that has been analysed, as often as is needed. Writes nothing. */
export function convertFile(analysis: Analysis, options: ConvertOptions, verification?: Verification): FileConversion {
  const { source, trace, environment, model, reach, inlining } = analysis;
  const original = inlining?.original ?? source;
  const findings = looseFindings(analysis);
  const unchanged = {
    output: original.text,
    findings,
    support: [],
    staleSnapshots: [],
    snapshotsToRecord: 0,
    packages: [],
  };
  if (model.tests.length === 0) return { ...unchanged, tests: [] };

  const helperCopyFor = (path: string, kind: HelperCopyKind): HelperCopy => helperCopyOf(environment, path, kind);
  const split = options.split && !isSplitOff(source.path);
  const rollbacks = rollbacksIn(source);
  const style = new Style(source.text);
  const helperModule = specifierFor(source, environment.helperFile);
  const findingsOf = ({ left }: Solution, test: Block): Finding[] =>
    left.get(test)?.map((refusal) => findingOf(analysis, refusal)) ?? [];

  function tidyingFor(solution: Solution, needs: readonly Need[]): Tidying {
    const { left, tiers, sharedTrees } = solution;
    const converts = tiers.size > 0;
    const hasTestIds = needs.some((need) => need.is === 'form' && need.form.hasTestId);
    const commentOn = (test: Block): string => commentFor(findingsOf(solution, test), source.text, rollbacks.get(test));
    return {
      original: original.text,
      idle: new Set(
        original.scopes.bindings.filter(({ references }) => references.every(isWrite)).map(({ name }) => name),
      ),
      style,
      comments: new Map([...left.keys()].map((test) => [test.index, commentOn(test)])),
      helperModule,
      runner: environment.runner,
      sharedTestId: hasTestIds && !model.steps.some(mindsTestId) ? environment.testIdAttribute : undefined,
      routerModule: routerPackageOf(environment),
      effects: converts ? effectsOf(analysis, solution, needs) : [],
      addsCleanup: converts && !environment.cleansUp && hasAfterEach(analysis) && sharedTrees.kept.length === 0,
      restoresRange: needs.some(({ is }) => is === 'real-range'),
      dropsEnzyme:
        (left.size + model.examples.length === 0 || (split === true && converts)) &&
        !findings.some(({ pattern }) => pattern === 'shared-tree'),
    };
  }

  // A test that `--verify` rolled back stays so until another `--verify` finds that it holds.
  const held = verification ? undefined : rollbacks;
  const problem = { analysis, options: { ...options, split }, verification, helperCopyOf: helperCopyFor, held };
  const { solution, writer, tidying, tidied, splitsFile } = runPasses(problem, style, tidyingFor);
  const { tiers } = solution;
  const { needs, projectImports } = writer.changes;
  const converts = tiers.size > 0;
  const [moved, movedTests] = splitsFile ? splitFile(analysis, solution, writer, tidying) : [];
  const tests = model.tests.map(({ block }): TestConversion => ({
    index: block.index,
    name: nameOf(source, block),
    line: placeOf(block.call, inlining).line,
    findings: findingsOf(solution, block),
    before: withCalls(source.slice(block.call), inlining),
    after: tidied.tests.get(block.index) ?? movedTests?.get(block.index) ?? '',
    ...outcomeOf(analysis, solution, block),
  }));

  const helperCopies = [
    ...new Set(
      [...projectImports.values()].flatMap(({ path, helperCopy }) =>
        helperCopy ? helperCopyFor(path, helperCopy) : [],
      ),
    ),
  ];
  const modules = [...writer.changes.newModules(), ...helperCopies.flatMap(({ support }) => support)];
  const usesHelpers =
    tidied.modules.includes(helperModule) || helperCopies.some(({ usesHelperFile }) => usesHelperFile);
  const dom = converts ? withDom(tidied.text, analysis) : { text: tidied.text, packages: [] };
  const imported = [
    ...(usesHelpers || projectImports.size > 0 ? [testingLibrary] : []),
    ...tidied.modules.filter((module) => module.startsWith('@')),
  ];
  const had = new Set(importsIn(original.ast.program).map(({ specifier }) => packageOf(specifier)));
  const newSnapshots = new Set(needs.flatMap((need) => (need.is === 'new-snapshot' ? need.at : [])));
  return {
    output: dom.text,
    tests,
    findings,
    split: moved,
    ...(verification && { ruleUses: ruleUsesOf(analysis, solution, writer) }),
    support: [
      ...(usesHelpers ? [helperFileAt(environment)] : []),
      ...new Map([...helperCopies, ...modules].map(({ path, text }) => [path, { path, text }])).values(),
    ],
    staleSnapshots: snapshotsOf(
      trace,
      new Set([...newSnapshots].flatMap((node) => reach.testsNear(node)).filter((test) => tiers.has(test))),
    ),
    snapshotsToRecord: newSnapshots.size,
    packages: [...new Set([...imported.map(packageOf), ...dom.packages])].filter((name) => !had.has(name)),
  };
}
