import type { Node } from '@babel/types';
import type { Environment } from '../project/environment.js';
import { specifiersIn } from '../project/may-use-enzyme.js';
import { callOn, dottedName, memberOn } from '../syntax/ast.js';
import { moduleOfStatement } from '../syntax/imports.js';
import { SourceError } from '../syntax/source-error.js';
import type { Source } from '../syntax/source.js';
import { Guide, type Recording } from './guide.js';
import { Interpreter } from './interpreter.js';
import { conditionsBeforeLost, findLostUses } from './lost.js';
import { moduleScope, moduleText } from './modules.js';
import { runBlock } from './statements.js';
import { Trace } from './trace.js';
import type { Value } from './types.js';
import { TraceWriter } from './writer.js';

function mockedModules({ scopes, path }: Source, environment: Environment): string[] {
  const runners = scopes.references.filter(({ name }) => name === 'jest' || name === 'vi');
  return runners.flatMap((name) => {
    const member = memberOn(name);
    const specifier =
      member && /\.(?:mock|doMock)$/.test(dottedName(member) ?? '') ? callOn(member)?.arguments[0] : undefined;
    return (specifier?.type === 'StringLiteral' && environment.resolve(specifier.value, path)) || [];
  });
}

const mocking = /^\s*(?:jest|vi)\.(?:mock|doMock)\(\s*['"]([^'"]+)/gm;

const mockedBySetup = (environment: Environment): string[] =>
  environment.setupFiles.flatMap((path) =>
    specifiersIn(moduleText(environment, path) ?? '', mocking).flatMap(
      (specifier) => environment.resolve(specifier, path) ?? [],
    ),
  );

/** How deep a use of Enzyme may lie in branches that no test takes. */
const mostRounds = 4;

function follow(
  source: Source,
  environment: Environment,
  doubted: Set<Node>,
  given: { readonly recording?: Recording; readonly globals?: ReadonlyMap<string, Value> },
  round = 1,
): [Trace, Guide | undefined] {
  const trace = new Trace(source);
  const { recording, globals = [] } = given;
  const guide = recording && new Guide(trace, recording);
  const writer = new TraceWriter(trace, doubted, guide);
  const extendsEnzyme =
    environment.loadsEnzymeExtensions ||
    source.ast.program.body.some((statement) => moduleOfStatement(statement)?.includes('enzyme-extensions'));
  const machine = new Interpreter(
    environment,
    writer,
    new Set([...mockedModules(source, environment), ...mockedBySetup(environment)]),
    extendsEnzyme,
  );
  const { program } = source.ast;
  const isDeclared = machine.within(1_000_000 + source.text.length * 10, () => {
    const scope = moduleScope(machine, source.path);
    for (const [name, value] of globals) scope.cells.set(name, { value });
    runBlock(machine, program.body, scope, []);
    writer.runner.declareTheRest(machine, program);
  });
  if (!isDeclared) throw new SourceError('its suites are built by more code than can be followed');
  writer.runner.runSuite(machine, trace.file);
  writer.finish();
  findLostUses(trace);
  const conditions = round < mostRounds ? conditionsBeforeLost(trace, writer.answers) : [];
  if (conditions.length === 0) return [trace, guide];
  return follow(source, environment, new Set([...doubted, ...conditions]), given, round + 1);
}

/** Follows a test file as its runner would run it, and records where wrappers go and what they hold. */
export const traceFile = (source: Source, environment: Environment, globals?: ReadonlyMap<string, Value>): Trace =>
  follow(source, environment, new Set(), { globals })[0];

/** The same with the help of a recording; undefined where that tells nothing new. */
export function traceWithRecording(source: Source, environment: Environment, recording: Recording): Trace | undefined {
  const [trace, guide] = follow(source, environment, new Set(), { recording });
  return guide?.hasHelped ? trace : undefined;
}
