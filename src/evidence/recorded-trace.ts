import type { Node } from '@babel/types';
import { addTo } from '../collections/groups.js';
import { inquiryOf, type Opaque, type Lookup, type Model, type Poll, type Step } from '../model/steps.js';
import type { Inquiry } from '../model/tree.js';
import type { Environment } from '../project/environment.js';
import {
  closest,
  dottedName,
  endOf,
  isCall,
  isFunction,
  isMember,
  memberName,
  parentOf,
  startOf,
  walk,
  withoutCasts,
} from '../syntax/ast.js';
import { moduleOfBinding, specifierOf } from '../syntax/imports.js';
import { isWrite } from '../syntax/scopes.js';
import { hasGap } from '../syntax/selector.js';
import type { Source } from '../syntax/source.js';
import { branchesOf, type Recording } from '../trace/guide.js';
import { traceWithRecording } from '../trace/index.js';
import { handsOnWrapper, mayBeEnzymeMethod } from '../trace/lost.js';
import type { Trace } from '../trace/trace.js';
import { is } from '../trace/values.js';
import type { Evidence, RecordingPlan, Span } from './evidence.js';
import { givesResult } from '../trace/calls.js';

const spanOf = (node: Node): Span => ({ start: startOf(node), end: endOf(node) });
const keyOf = ({ start, end }: Span): string => `${start}:${end}`;

const takesName = new Set('find exists filter is not closest children hasClass simulate'.split(' '));

/** Jest lets the factory of a mock use no other variable. */
const isInMock = (node: Node): boolean =>
  closest(node, (above) => isCall(above) && specifierOf(above) !== undefined) !== undefined;

function canBeWrapped(node: Node): boolean {
  const parent = parentOf(node);
  const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand;
  const isInOptionalChain = node.type.startsWith('Optional') && parent?.type.startsWith('Optional');
  return (node.type === 'Identifier' || isCall(node) || isMember(node)) && !isShorthand && !isInOptionalChain;
}

/** The expressions that are used as a wrapper would be, although the source shows none there, and where they come from. */
function suspectsIn({ source: { ast, scopes }, visits, escapes, unknownCalls, lost }: Trace): Node[] {
  const suspects = new Set<Node>();
  const suspect = (written: Node | null | undefined): void => {
    const node = written && withoutCasts(written.type === 'AwaitExpression' ? written.argument : written);
    if (!node || visits.has(node) || suspects.has(node)) return;
    const binding = scopes.bindingOf(node);
    if (node.type === 'Identifier' && (!binding || moduleOfBinding(binding))) return;
    suspects.add(node);
    const writes = binding?.references.filter(isWrite).map(parentOf) ?? [];
    for (const write of [binding?.declaration, ...writes]) {
      if (write?.type === 'VariableDeclarator' && write.id === binding?.id) suspect(write.init);
      if (write?.type === 'AssignmentExpression') suspect(write.right);
    }
  };
  const mayBeAnywhere = escapes.size + lost.size > 0 || [...unknownCalls.values()].flat().some(handsOnWrapper);
  walk(ast.program, (node) => {
    if (!isCall(node)) return;
    if (mayBeAnywhere && dottedName(node.callee) === 'expect') suspect(node.arguments[0]);
    if (!isMember(node.callee) || !mayBeEnzymeMethod(memberName(node.callee) ?? '')) return;
    if (!visits.has(withoutCasts(node.callee.object))) [node.callee.object, node].forEach(suspect);
  });
  return [...suspects];
}

/** The selectors and the names of events that the source does not show. */
function unknownNamesIn({ invocations }: Trace): Node[] {
  return [...invocations].flatMap(([call, uses]) => {
    const isUnknown = uses.some(({ name, args }) => takesName.has(name) && is(args[0], 'unknown'));
    return (isUnknown && isCall(call) && call.arguments[0]) || [];
  });
}

/** The branches and the bodies of functions around these nodes. */
function codeAround({ blocks }: Source, nodes: Iterable<Node>): Node[] {
  const [code, done] = [new Set<Node>(), new Set<Node>()];
  for (const start of nodes) {
    for (let node = parentOf(start); node && !done.has(node); node = parentOf(node)) {
      done.add(node);
      for (const branch of branchesOf(node)) if (branch) code.add(branch);
      if (isFunction(node) && !node.type.startsWith('Class') && !blocks.has(parentOf(node) ?? node))
        code.add(node.body);
    }
  }
  return [...code];
}

function sitesOf(trace: Trace): Node[] {
  const suspects = [...suspectsIn(trace), ...unknownNamesIn(trace)].filter((node) => !isInMock(node));
  return [...new Set([...trace.visits.keys(), ...suspects])].filter(canBeWrapped);
}

const isPoll = (step: Step): step is Opaque & Poll => step.kind === 'opaque' && step.role === 'poll';

const lookupOf = (steps: readonly Step[], poll: Poll): Lookup => steps[poll.lookup] as Lookup;

function componentsIn(lookups: readonly Lookup[]): string[] | undefined {
  const names = lookups.flatMap(({ method, args: [selector] }) => {
    const written = selector && (dottedName(selector.node) ?? selector.spelled);
    return (method === 'find' && /^[A-Z]\w*(?=$|\[[^\]]*\]$)/.exec(written ?? '')) || [];
  });
  return names.length > 0 ? [...new Set(names)] : undefined;
}

function soughtIn(steps: readonly Step[]): Pick<RecordingPlan, 'sought' | 'fleeting'> {
  const ends = steps.filter(isPoll).filter(({ until }) => 'count' in until && until.isEqual && until.count === 0);
  return {
    sought: componentsIn(steps.filter((step) => step.kind === 'lookup')),
    fleeting: componentsIn(ends.map((poll) => lookupOf(steps, poll))),
  };
}

/** What the tests do with the component at each expression. */
function inquiriesIn({ steps, implied }: Pick<Model, 'steps' | 'implied'>): Map<Node | undefined, Inquiry[]> {
  const inquiries = new Map<Node | undefined, Inquiry[]>();
  for (const step of steps) {
    if (isPoll(step)) {
      addTo(inquiries, step.node, 'polls');
      if (implied.has(lookupOf(steps, step).node)) addTo(inquiries, steps[lookupOf(steps, step).from]?.node, 'polled');
    }
    const site = (step.kind === 'read' || step.kind === 'act') && steps[step.from ?? -1]?.node;
    if (!site) continue;
    const inquiry = inquiryOf(step, step.args[0]?.spelled);
    const picking = implied.get(site);
    const list = picking?.method === 'at' ? steps[picking.from]?.node : undefined;
    if (inquiry && !hasGap(inquiry))
      addTo(inquiries, list ?? site, list ? `${Number(picking?.args[0]?.value)}@${inquiry}` : inquiry);
    if (step.kind !== 'act' || step.method !== 'setState') continue;
    addTo(inquiries, site, 'setState');
    addTo(inquiries, step.node, 'stateSet');
  }
  return inquiries;
}

const setsMocks = ({ unknownCalls }: Trace): boolean =>
  [...unknownCalls].some(
    ([call, uses]) =>
      isCall(call) &&
      isMember(call.callee) &&
      givesResult(memberName(call.callee)) &&
      uses.some((use) => use.isRunning),
  );

/** Lists what a recording run has to watch. */
export function recordingPlanOf(trace: Trace, model: Pick<Model, 'steps' | 'implied'>): RecordingPlan {
  const inquiries = inquiriesIn(model);
  const { source, visits, mentions, lost } = trace;
  const tests = [...source.blocks.values()].filter(({ kind }) => kind === 'test');
  const code = codeAround(source, [...visits.keys(), ...mentions.keys(), ...lost.keys()]).filter(
    (node) => !isInMock(node),
  );
  return {
    sites: [...new Set([...sitesOf(trace), ...model.steps.filter(isPoll).map(({ node }) => node)])]
      .map((node) => ({ ...spanOf(node), ...(inquiries.has(node) && { inquiries: inquiries.get(node) }) }))
      .sort((one, other) => one.start - other.start || other.end - one.end),
    tests: tests.flatMap(({ body, index }) => (body ? { ...spanOf(body.body), index } : [])),
    branches: code.map(spanOf),
    ...soughtIn(model.steps),
    ...(setsMocks(trace) && { setsMocks: true }),
  };
}

/**
 * Follows a file again, with a recording at hand: it supplies the wrappers and selectors that the source lost sight of,
 * and says which branches a test does not take. Gives the same trace where the recording adds nothing.
 */
export function withRecording(trace: Trace, environment: Environment, evidence: Evidence): Trace {
  const sites = new Map(sitesOf(trace).map((node) => [keyOf(spanOf(node)), node]));
  const [watched, names] = [new Set(sites.values()), new Set(unknownNamesIn(trace))];
  const recording: Recording = {
    origins: (node, test) =>
      (watched.has(node) && evidence.origins?.(spanOf(node), test).flatMap((span) => sites.get(keyOf(span)) ?? [])) ||
      [],
    strings: (node, test) => (names.has(node) && evidence.strings?.(spanOf(node), test)) || [],
    skips: (node, test) => evidence.skips?.(spanOf(node), test) ?? false,
  };
  return traceWithRecording(trace.source, environment, recording) ?? trace;
}
