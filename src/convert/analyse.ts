import type { Node } from '@babel/types';
import type { RecordingPlan, Span } from '../evidence/evidence.js';
import { markupReader } from '../evidence/markup.js';
import { Reach } from '../evidence/reach.js';
import { lowerFile } from '../lower/index.js';
import type { EnzymeUse } from '../model.js';
import type { Environment } from '../project/environment.js';
import type { Analysis } from '../solve/analysis.js';
import { endOf, isCall, isMember, memberName, parentOf, startOf } from '../syntax/ast.js';
import { Source } from '../syntax/source.js';
import { traceFile } from '../trace/index.js';
import { testsOf } from '../emit/layout.js';
import { placeOf } from './results.js';

/** A file to convert: its absolute path, and its decoded text without a byte-order mark. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** Parses, traces and lowers a file. Throws a `SourceError` where the file is at fault. */
export function analyseFile({ path, text }: SourceFile, environment: Environment): Analysis {
  const source = new Source(path, text);
  const trace = traceFile(source, environment);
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

const spanOf = (node: Node): Span => ({ start: startOf(node), end: endOf(node) });

function canBeWrapped(node: Node): boolean {
  const parent = parentOf(node);
  const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand;
  const isInOptionalChain = node.type.startsWith('Optional') && parent?.type.startsWith('Optional');
  return (node.type === 'Identifier' || isCall(node) || isMember(node)) && !isShorthand && !isInOptionalChain;
}

/** Lists what a recording run has to watch. */
export function planRecording({ source, trace }: Analysis): RecordingPlan {
  const sites = [...trace.visits.keys()].filter(canBeWrapped).map(spanOf);
  const tests = testsOf(source).flatMap(({ body, index }) => (body ? { ...spanOf(body.body), index } : []));
  return { sites: sites.sort((one, other) => one.start - other.start || other.end - one.end), tests };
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
