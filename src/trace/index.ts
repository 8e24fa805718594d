import { callOn, dottedName, memberOn } from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import { SourceError } from '../syntax/source-error.js';
import type { Environment } from '../project/environment.js';
import { Machine, OutOfSteps } from './machine.js';
import { moduleScope } from './modules.js';
import { Trace } from './trace.js';
import { runBlock } from './statements.js';
import { runSuite } from './suites.js';

function mockedModules({ scopes, path }: Source, environment: Environment): string[] {
  const runners = scopes.references.filter(({ name }) => name === 'jest' || name === 'vi');
  return runners.flatMap((name) => {
    const member = memberOn(name);
    const specifier =
      member && /\.(?:mock|doMock)$/.test(dottedName(member) ?? '') ? callOn(member)?.arguments[0] : undefined;
    return (specifier?.type === 'StringLiteral' && environment.resolve(specifier.value, path)) || [];
  });
}

/** Follows a test file as its runner would run it, and records where wrappers go and what they hold. */
export function traceFile(source: Source, environment: Environment): Trace {
  const trace = new Trace(source);
  const machine = new Machine(environment, 1_000_000 + source.text.length * 10, trace);
  machine.usesEnzymeExtensions = environment.loadsEnzymeExtensions || source.text.includes('enzyme-extensions');
  for (const path of mockedModules(source, environment)) machine.mocked.add(path);
  trace.mochaContext = machine.object([], true);
  try {
    runBlock(machine, source.ast.program.body, moduleScope(machine, source.path), []);
  } catch (error) {
    if (error instanceof OutOfSteps) throw new SourceError('its suites are built by more code than can be followed');
    throw error;
  }
  runSuite(machine, trace, trace.file);
  return trace;
}
