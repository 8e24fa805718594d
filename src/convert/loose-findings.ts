import { contains, functionAround } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Finding } from '../model.js';
import { Objection } from '../solve/objection.js';
import { isSimulate, untracedUses } from '../solve/sites.js';
import { type Trace } from '../trace/trace.js';
import { findingOf } from './results.js';

/** What needs Enzyme or `Simulate` outside the tests that use Enzyme. */
export function looseFindings(source: Source, trace: Trace, tests: readonly Block[]): Finding[] {
  const simulated = [...trace.unknownCalls].filter(([, uses]) =>
    uses.every(({ path, run }) => isSimulate(path) && !run?.trees.size),
  );
  const uncalled = untracedUses(source, trace).filter(
    (use) => !trace.callers.has(functionAround(use) ?? use) && !tests.some(({ call }) => contains(call, use)),
  );
  return [
    ...simulated.map(([call]) => new Objection('react-simulate', call)),
    ...uncalled.map((use) => new Objection('helper-module', use)),
  ].map((objection) => findingOf(source, objection));
}
