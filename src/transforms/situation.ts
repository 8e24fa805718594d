import type { Node } from '@babel/types';
import { domNodes, lineOf, type TreeNode } from '../model/tree.js';
import type { Context } from '../solve/context.js';
import type { MockEvent } from './mock-event.js';

/** An element that an event may go to. */
export interface Target {
  readonly node: TreeNode;
  /** The element and those above it. */
  readonly line: readonly TreeNode[];
}

/** What is known about one simulated event. */
export interface Situation {
  readonly context: Context;
  readonly call: Node;
  readonly event: string;
  readonly mock: MockEvent;
  readonly targets: readonly Target[];
  /** The targets are all that there can be. */
  readonly isKnown: boolean;
  readonly fakeTimers: boolean;
}

export function situationOf(context: Context, site: Node, call: Node, event: string, mock: MockEvent): Situation {
  const seen = context.facts.seen(site);
  const isShallow = context.rendererAt(site) === 'shallow';
  const targets = seen.flatMap(({ nodes, roots }) =>
    nodes
      .flatMap((each) => (isShallow ? each : domNodes([each]).slice(0, 1)))
      .map((node) => ({ node, line: lineOf(node, roots).filter(({ kind }) => kind === 'host') })),
  );
  const isKnown = seen.every(({ nodes }) => nodes.length > 0) && targets.every(({ node }) => node.kind === 'host');
  const fakeTimers = context.facts.visits(site).some((visit) => visit.fakeTimers);
  return {
    context,
    call,
    event,
    mock,
    targets: targets.filter(({ node }) => node.kind === 'host'),
    isKnown,
    fakeTimers,
  };
}

export const testsMatch = (context: Context, call: Node, pattern: RegExp): boolean =>
  context.testsReaching(call).some((test) => pattern.test(context.source.slice(test.call)));

export const handles = (nodes: readonly TreeNode[], pattern: RegExp): boolean =>
  nodes.some(({ props }) => Object.keys(props).some((name) => pattern.test(name) && props[name] !== null));
