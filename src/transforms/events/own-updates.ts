// Finds the updates of a class's state that a converted test would leave outside `act`, where React 18 holds them back.
import type { Node } from '@babel/types';
import { isAct, isInsideAct } from '../../syntax/act.js';
import { dottedName, isCall, isMember, keyName, memberName, parentOf, someNode } from '../../syntax/ast.js';
import type { Block } from '../../syntax/blocks.js';
import { suitesAround } from '../../trace/suites.js';
import type { Run, Value } from '../../trace/types.js';
import { is, methodOf } from '../../trace/values.js';
import { stepsAround, type RuleContext } from '../rule-context.js';

/** Whether a call is of a method that reads `this.state` after it set it. Inside `act`, React would hold the update back. */
export function readsOwnUpdate({ facts }: RuleContext, call: Node): boolean {
  return facts.counted(facts.trace.unknownCalls.get(call)).some(({ path, run }) =>
    [...(run?.trees ?? [])].some(({ element }) => {
      const body = is(element, 'element')
        ? methodOf(element.type, path.slice(path.lastIndexOf('.') + 1))?.node.body
        : undefined;
      const statements = body?.type === 'BlockStatement' ? body.body : [];
      const uses =
        (member: string) =>
        (statement: Node): boolean =>
          someNode(statement, (node) => dottedName(node) === `this.${member}`);
      return (
        statements.some(uses('setState')) &&
        statements.slice(statements.findIndex(uses('setState')) + 1).some(uses('state'))
      );
    }),
  );
}

const updaters = ['setState', 'forceUpdate'];

const membersOf = (type: Value): Node[] =>
  is(type, 'class') ? [...type.node.body.body, ...membersOf(type.parent)] : [];

/** Whether a member of a class may update it. Without a name, whether any does. */
function mayUpdate(type: Value, name?: string, seen = new Set<string | undefined>()): boolean {
  if (!is(type, 'class') || updaters.includes(name ?? '')) return true;
  if (seen.has(name)) return false;
  seen.add(name);
  const all = membersOf(type);
  const own = all.filter((member) => keyName(member) === name);
  const leadsToUpdate = (node: Node): boolean => {
    const used = isMember(node) && node.object.type === 'ThisExpression' ? (memberName(node) ?? '') : undefined;
    const isKnown = updaters.includes(used ?? '') || (own.length > 0 && all.some((each) => keyName(each) === used));
    return used !== undefined && isKnown && mayUpdate(type, used, seen);
  };
  return (own.length > 0 ? own : all).some((member) => someNode(member, leadsToUpdate));
}

/** Whether a test or one of its hooks lets time pass other than inside `act`. */
function waitsOutsideAct({ test, suite }: Run, acts: ReadonlySet<Node>): boolean {
  const blocks = [test, ...suitesAround(suite).flatMap(({ hooks }) => hooks.map(({ block }) => block))];
  const waits = (node: Node): boolean =>
    node.type === 'AwaitExpression'
      ? !acts.has(node) && !isAct(node.argument) && !isInsideAct(node)
      : isCall(node) && isMember(node.callee) && memberName(node.callee) === 'then';
  const takesDone = ({ table, body }: Block): boolean => !table && (body?.params.length ?? 0) > 0;
  return blocks.some((block) => takesDone(block) || (block.body !== undefined && someNode(block.body, waits)));
}

/** Whether the state of a class may lag behind in a run of the test at a node. */
export function mayUpdateOutsideAct(ctx: RuleContext, at: Node, run: Run, type: Value): boolean {
  const acts = new Set(
    stepsAround(ctx, at).flatMap((step) =>
      (step.kind === 'act' && !readsOwnUpdate(ctx, step.node)) || (step.kind === 'opaque' && step.role === 'tick')
        ? step.node
        : [],
    ),
  );
  const isBare = (call: Node): boolean => !acts.has(call) && !acts.has(parentOf(call) ?? call) && !isInsideAct(call);
  const callsBare = ctx.facts.knowledge
    .instanceCallsIn(run)
    .some(([call, name]) => isBare(call) && mayUpdate(type, name));
  return callsBare || (waitsOutsideAct(run, acts) && mayUpdate(type));
}
