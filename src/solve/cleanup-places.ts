import type { Node } from '@babel/types';
import {
  callOn,
  contains,
  dottedName,
  functionAround,
  isMember,
  keyName,
  memberName,
  parentOf,
  someNode,
  walk,
} from '../syntax/ast.js';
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
  // Cleaning up removes a container from the body, which no hook could then do.
  const removesHost = (node: Node): boolean => {
    const [removed] = isMember(node) && memberName(node) === 'removeChild' ? (callOn(node)?.arguments ?? []) : [];
    return removed !== undefined && isHost(dottedName(removed) ?? '');
  };
  const hooks = [...source.blocks.values()].filter(({ kind }) => kind === 'afterEach');
  const removing = hooks.filter(({ call }) => someNode(call, removesHost));
  return hooks.flatMap(({ call: hook, body }) => {
    const isBeforeRemoval = removing.some(({ call }) => contains(functionAround(call) ?? source.ast.program, hook));
    if (isBeforeRemoval || body?.body.type !== 'BlockStatement') return [];
    const moments = (trace.callers.get(body) ?? []).filter((moment) => reach.testsAt(moment).some(converts));
    const trees = moments.flatMap(({ run }) => [...(run?.trees ?? [])]);
    const does = { empties: false, resets: false, isInTheWay: false };
    walk(body, (node) => {
      const name = isMember(node) ? memberName(node) : node.type === 'Identifier' ? node.name : undefined;
      const call = callOn(node);
      does.empties ||=
        name === 'innerHTML'
          ? parentOf(node)?.type === 'AssignmentExpression'
          : call !== undefined && (name === 'remove' || name === 'removeChild');
      does.resets ||= call !== undefined && spyResets.has(name ?? '');
      does.isInTheWay ||= call !== undefined && ['unmount', 'detach', 'cleanup'].includes(name ?? '');
    });
    const tearsDown = trees.some(
      ({ renderer, renderings }) => renderer === 'mount' && renderings.some((each) => each.tearsDown),
    );
    return ((does.empties && trees.length > 0) || (does.resets && tearsDown)) && !does.isInTheWay ? body.body : [];
  });
}
