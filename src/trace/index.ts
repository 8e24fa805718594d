import { callOn, dottedName, memberOn } from '../analysis/ast.js';
import type { Source } from '../analysis/source.js';
import { SourceError } from '../model.js';
import type { Environment } from '../project/environment.js';
import { Machine, OutOfSteps } from './machine.js';
import { moduleScope } from './modules.js';
import { Recorder } from './recorder.js';
import { runBlock } from './statements.js';
import { runSuite } from './suites.js';

export type Trace = Recorder;

function mockedModules({ scopes, path }: Source, environment: Environment): string[] {
  return scopes.references.flatMap((name) => {
    const member = name.name === 'jest' || name.name === 'vi' ? memberOn(name) : undefined;
    const specifier =
      member && /\.(?:mock|doMock)$/.test(dottedName(member) ?? '') ? callOn(member)?.arguments[0] : undefined;
    return (specifier?.type === 'StringLiteral' && environment.resolve(specifier.value, path)) || [];
  });
}

/** Follows a test file as its runner would run it, and records where wrappers go and what they hold. */
export function traceFile(source: Source, environment: Environment): Trace {
  const recorder = new Recorder(source);
  const machine = new Machine(environment, 1_000_000 + source.text.length * 10, recorder);
  machine.usesEnzymeExtensions = environment.loadsEnzymeExtensions || source.text.includes('enzyme-extensions');
  for (const path of mockedModules(source, environment)) machine.mocked.add(path);
  recorder.mochaContext = machine.object([], true);
  try {
    runBlock(machine, source.ast.program.body, moduleScope(machine, source.path), []);
  } catch (error) {
    if (error instanceof OutOfSteps) throw new SourceError('its suites are built by more code than can be followed');
    throw error;
  }
  runSuite(machine, recorder, recorder.file);
  return recorder;
}
