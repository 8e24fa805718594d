import type { Node } from '@babel/types';
import { endOf, isCall, isMember, parentOf, startOf } from '../syntax/ast.js';
import { Source } from '../syntax/source.js';
import { finish, type Finishing } from '../emit/finish.js';
import type { Import } from '../emit/imports.js';
import { testingLibrary } from '../emit/marks.js';
import { specifierFor } from '../emit/specifiers.js';
import { Style } from '../emit/style.js';
import type { RecordingPlan, Span, Verification } from '../evidence/evidence.js';
import type { ConvertOptions, EnzymeUse, FileConversion, SplitFile, TestConversion } from '../model.js';
import type { Inputs } from '../solve/context.js';
import { originalText, testsOf } from '../solve/layout.js';
import { planFile, type Plan } from '../solve/plan.js';
import { untracedUses } from '../solve/sites.js';
import type { Environment } from '../project/environment.js';
import { traceFile } from '../trace/index.js';
import { withDom } from './dom-pragma.js';
import { helperFileAt } from './helper-file.js';
import { looseFindings } from './loose-findings.js';
import { commentFor, findingOf, nameOf, placeOf } from './results.js';
import { snapshotsOf } from './snapshot-names.js';
import { twinOf } from './twin.js';

/** A file to convert: its absolute path, and its decoded text without a byte-order mark. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

function effectsOf({ context }: Plan): Import[] {
  const { environment, usesJestDom, keepsTrees, source } = context;
  const isVitest = environment.runner === 'vitest' && (environment.versions.jestDom ?? 6) >= 6;
  const needsJestDom = usesJestDom && !environment.loadsJestDom && !source.text.includes('@testing-library/jest-dom');
  return [
    ...(needsJestDom ? [{ module: `@testing-library/jest-dom${isVitest ? '/vitest' : ''}`, names: [] }] : []),
    ...(keepsTrees && environment.cleansUp
      ? [{ module: `${testingLibrary}/dont-cleanup-after-each`, names: [], isFirst: true }]
      : []),
  ];
}

const isSplitOff = (path: string): boolean => /\.enzyme\.[^/\\]*$/.test(path);

function splitFile({ context, left, division }: Plan, finishing: Finishing): [SplitFile, ReadonlyMap<number, string>] {
  const { source, trace } = context;
  const { program } = source.ast;
  const text = originalText(source, program, division.statementsOf('converted', program));
  const finished = finish(text, { ...finishing, effects: [], addsCleanup: false, dropsEnzyme: false });
  const path = source.path.replace(/(?:[.-](?:test|spec))?\.\w+$/, (ending) => `.enzyme${ending.replace(/^-/, '.')}`);
  return [{ path, text: finished.text, snapshots: snapshotsOf(trace, new Set(left.keys())) }, finished.tests];
}

/** Converts one file. Writes nothing; throws a `SourceError` where the file is at fault. */
export function convertFile(
  file: SourceFile,
  environment: Environment,
  given: ConvertOptions,
  verification?: Verification,
): FileConversion {
  const source = new Source(file.path, file.text);
  const trace = traceFile(source, environment);
  const style = new Style(file.text);
  const options = { ...given, split: given.split && !isSplitOff(file.path) };
  const inputs: Inputs = {
    source,
    style,
    trace,
    environment,
    options,
    verification,
    twinOf: (path, isTracked) => twinOf(environment, path, isTracked),
  };
  const plan = planFile(inputs);
  const { context, tests, left } = plan;
  const unchanged = {
    output: file.text,
    findings: looseFindings(source, trace, tests),
    support: [],
    staleSnapshots: [],
    snapshotsToRecord: 0,
    packages: [],
  };
  if (tests.length === 0) return { ...unchanged, tests: [] };

  const findings = new Map(
    [...left].map(([test, objections]) => [test, objections.map((objection) => findingOf(source, objection))]),
  );
  const converts = left.size < tests.length;
  const helperModule = specifierFor(file, environment.helperFile);
  const finishing: Finishing = {
    path: file.path,
    idle: new Set(source.scopes.bindings.filter(({ references }) => references.length === 0).map(({ name }) => name)),
    style,
    comments: new Map([...findings].map(([{ index }, own]) => [index, commentFor(own, file.text)])),
    helperModule,
    effects: converts ? effectsOf(plan) : [],
    addsCleanup: converts && !environment.cleansUp && !context.keepsTrees,
    dropsEnzyme: left.size === 0 || (options.split && converts),
  };
  const finished = finish(converts ? plan.text : originalText(source, source.ast.program), finishing);
  const [split, splitTests] = options.split && converts && left.size > 0 ? splitFile(plan, finishing) : [];
  const results = tests.map((test): TestConversion => ({
    index: test.index,
    name: nameOf(source, test),
    line: placeOf(test.call).line,
    outcome: left.has(test) ? 'left' : plan.literal.has(test) ? 'literal' : 'idiomatic',
    findings: findings.get(test) ?? [],
    before: source.slice(test.call),
    after: finished.tests.get(test.index) ?? splitTests?.get(test.index) ?? '',
  }));
  const packages = finished.modules
    .filter((module) => module.startsWith('@'))
    .map((module) => module.split('/', 2).join('/'));
  const twins = [...new Set([...context.twins.values()].map(({ path, isTracked }) => context.twinOf(path, isTracked)))];
  const usesHelpers = finished.modules.includes(helperModule) || twins.some(({ usesHelperFile }) => usesHelperFile);
  const dom = converts ? withDom(finished.text, inputs) : { text: finished.text, packages: [] };
  return {
    ...unchanged,
    output: dom.text,
    tests: results,
    split,
    support: [
      ...(usesHelpers ? [helperFileAt(environment.helperFile)] : []),
      ...twins.map(({ path, text }) => ({ path, text })),
    ],
    staleSnapshots: snapshotsOf(
      trace,
      new Set([...context.newSnapshots].flatMap((node) => context.testsReaching(node))),
    ),
    snapshotsToRecord: context.newSnapshots.size,
    packages: [
      ...new Set([...(usesHelpers || twins.length > 0 ? [testingLibrary] : []), ...packages, ...dom.packages]),
    ].filter((name) => !file.text.includes(name)),
  };
}

const spanOf = (node: Node): Span => ({ start: startOf(node), end: endOf(node) });

function canBeWrapped(node: Node): boolean {
  const parent = parentOf(node);
  const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand;
  const isInOptionalChain = node.type.startsWith('Optional') && parent?.type.startsWith('Optional');
  return (node.type === 'Identifier' || isCall(node) || isMember(node)) && !isShorthand && !isInOptionalChain;
}

/** Lists what a recording run has to watch. */
export function planRecording(file: SourceFile, environment: Environment): RecordingPlan {
  const source = new Source(file.path, file.text);
  const sites = [...traceFile(source, environment).visits.keys()].filter(canBeWrapped).map(spanOf);
  const tests = testsOf(source).flatMap(({ body, index }) => (body ? { ...spanOf(body.body), index } : []));
  return { sites: sites.sort((one, other) => one.start - other.start || other.end - one.end), tests };
}

/** Lists the file's calls into Enzyme, in source order. */
export function findEnzymeUses(file: SourceFile, environment: Environment): EnzymeUse[] {
  const source = new Source(file.path, file.text);
  const trace = traceFile(source, environment);
  const uses = new Map<Node, string>(
    untracedUses(source, trace).map((node) => [
      node,
      /(\w+)\W*(?:\(.*)?$/s.exec(source.slice(isCall(node) ? node.callee : node))?.[1] ?? '',
    ]),
  );
  for (const [call, [first]] of trace.invocations) uses.set(call, first?.name.replace('()', '') ?? '');
  for (const [call, [first]] of trace.excursions) uses.set(call, first?.steps[0]?.name ?? '');
  const sorted = [...uses].sort(([one], [other]) => startOf(one) - startOf(other) || endOf(one) - endOf(other));
  return sorted.map(([node, api]) => ({ ...placeOf(node), api }));
}
