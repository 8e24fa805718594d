import type { Node } from '@babel/types';
import { applyEdits } from '../emit/edits.js';
import type { Evidence } from '../evidence/evidence.js';
import { markupReader } from '../evidence/markup.js';
import { Reach } from '../evidence/reach.js';
import { lowerFile } from '../lower/index.js';
import type { EnzymeUse } from '../model/conversion.js';
import type { Environment } from '../project/environment.js';
import type { Analysis } from '../solve/analysis.js';
import { endOf, isCall, isMember, memberName, startOf } from '../syntax/ast.js';
import { Source } from '../syntax/source.js';
import { traceFile } from '../trace/index.js';
import { withRecording } from '../evidence/recorded-trace.js';
import type { Trace } from '../trace/trace.js';
import { inlineHelpers } from './inlined-helpers.js';
import { placeOf } from './results.js';

/** A file to convert: its absolute path, and its decoded text without a byte-order mark. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

export function lowered(trace: Trace, environment: Environment): Analysis {
  const { source } = trace;
  const reach = new Reach(trace);
  return {
    source,
    environment,
    trace,
    reach,
    model: lowerFile(source, trace, reach, environment),
    markupOf: markupReader(),
  };
}

/** Parses, traces and lowers a file. Throws a `SourceError` where the file is at fault. */
export function analyseFile({ path, text }: SourceFile, environment: Environment): Analysis {
  const first = traceFile(new Source(path, text), environment);
  const inlining = inlineHelpers(first, environment);
  const trace = inlining ? traceFile(new Source(path, applyEdits(text, inlining.edits)), environment) : first;
  return { ...lowered(trace, environment), inlining };
}

/** The analysis with what a recording adds: the wrappers that the source lost sight of, and the branches not taken. */
export function withEvidence(analysis: Analysis, evidence: Evidence): Analysis {
  const trace = withRecording(analysis.trace, analysis.environment, evidence);
  return trace === analysis.trace ? analysis : { ...analysis, ...lowered(trace, analysis.environment) };
}

const nameAt = (node: Node): string =>
  isCall(node)
    ? nameAt(node.callee)
    : isMember(node)
      ? (memberName(node) ?? '')
      : 'name' in node
        ? String(node.name)
        : '';

/** Lists the file's calls into Enzyme, in source order. */
export function findEnzymeUses({ path, text }: SourceFile, environment: Environment): EnzymeUse[] {
  const trace = traceFile(new Source(path, text), environment);
  const uses = new Map([...trace.lost.keys()].map((node) => [node, nameAt(node)]));
  for (const [call, [first]] of trace.invocations) uses.set(call, first?.name.replace('()', '') ?? '');
  for (const [call, [first]] of trace.foreignCalls) uses.set(call, first?.steps[0]?.name ?? '');
  const sorted = [...uses].sort(([one], [other]) => startOf(one) - startOf(other) || endOf(one) - endOf(other));
  return sorted.map(([node, api]) => ({ ...placeOf(node), api }));
}
