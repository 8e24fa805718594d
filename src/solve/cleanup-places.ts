import type { Node } from '@babel/types';
import { callOn, dottedName, isMember, keyName, memberName, parentOf, someNode, walk } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Analysis } from './analysis.js';
import { spyResets } from '../lower/activities.js';

/** The `afterEach` hooks that empty the document or reset spies. The trees have to be unmounted before that, not after. */
export function findCleanupPlaces({ source, trace, reach }: Analysis, converts: (test: Block) => boolean): Node[] {
  const isHost = (name: string | undefined): boolean =>
    someNode(
      source.ast.program,
      (node) => node.type === 'ObjectProperty' && keyName(node) === 'attachTo' && dottedName(node.value) === name,
    );
  return [...source.blocks.values()].flatMap(({ kind, body }) => {
    if (kind !== 'afterEach' || body?.body.type !== 'BlockStatement') return [];
    const moments = (trace.callers.get(body) ?? []).filter((moment) => reach.testsAt(moment).some(converts));
    const trees = moments.flatMap(({ run }) => [...(run?.trees ?? [])]);
    const does = { empties: false, resets: false, isInTheWay: false };
    walk(body, (node) => {
      const name = isMember(node) ? memberName(node) : node.type === 'Identifier' ? node.name : undefined;
      const call = callOn(node);
      const [removed] = name === 'removeChild' ? (call?.arguments ?? []) : [];
      does.empties ||=
        name === 'innerHTML'
          ? parentOf(node)?.type === 'AssignmentExpression'
          : call !== undefined && (name === 'remove' || name === 'removeChild');
      does.resets ||= call !== undefined && spyResets.has(name ?? '');
      // Cleaning up removes a container from the body, which the hook could then not do.
      does.isInTheWay ||=
        (call !== undefined && ['unmount', 'detach', 'cleanup'].includes(name ?? '')) ||
        (removed !== undefined && isHost(dottedName(removed) ?? ''));
    });
    const tearsDown = trees.some(
      ({ renderer, renderings }) => renderer === 'mount' && renderings.some((each) => each.tearsDown),
    );
    return ((does.empties && trees.length > 0) || (does.resets && tearsDown)) && !does.isInTheWay ? body.body : [];
  });
}
