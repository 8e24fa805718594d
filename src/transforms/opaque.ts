import type { Node } from '@babel/types';
import { Code, helper, library, nothing, refusal, source } from '../model/code.js';
import { levels } from '../model/needs.js';
import type { Opaque } from '../model/steps.js';
import { withoutHook } from './emptied-hook.js';
import { awaitingAct, ownAct, tick } from './events/act-scopes.js';
import { importedHelperCall, sharedTestsCall } from './helper-call.js';
import { poll } from './events/polling.js';
import type { RuleContext, Strategy } from './rule-context.js';
import { rendererValue } from './shallow-to-render.js';
import { convertType } from './types.js';
import { isCall, isMember } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';

function directRender(call: Node): Code {
  const instance =
    isCall(call) && call.arguments.length === 0 && isMember(call.callee) ? call.callee.object : undefined;
  return instance ? helper('renderOutput').call(source(instance)) : refusal('direct-render', call);
}

/** Whether a call of `render` is in a test whose classes the helper file extends. */
function isTracked({ facts, formOf }: RuleContext, { node }: Opaque): boolean {
  const trees = facts.counted(facts.trace.unknownCalls.get(node)).flatMap(({ run }) => [...(run?.trees ?? [])]);
  return trees.some(({ site }) => formOf({ site, part: 'root' }).level === levels.nodes);
}

/** Nothing takes the place of a step, and a hook that holds only such steps goes with them. */
function withoutIdleHook({ source: { blocks }, model }: RuleContext, node: Node): Code {
  const block = blockAround(node, blocks);
  const isIdle = (code: Node): boolean =>
    code.type === 'BlockStatement'
      ? code.body.every((each) => each.type === 'ExpressionStatement' && isIdle(each.expression))
      : model.sites.some((site) => site.node === code && site.kind === 'opaque' && site.role === 'refresh');
  return (block && withoutHook(block, isIdle)) ?? nothing;
}

/** What becomes of the user's own code, where it has to change. */
export const userCode: Strategy<Opaque> = (ctx, step) => {
  const { node } = step;
  switch (step.role) {
    case 'refused':
      return [nothing.needing({ is: 'impossible', ...step.refusal })];
    case 'act':
      return ownAct(ctx, step);
    case 'tick':
      return tick(ctx, step);
    case 'renderer':
      return [rendererValue(ctx, step)];
    case 'type':
      return [convertType(ctx, node)];
    case 'imported-helper': {
      const call = importedHelperCall(ctx, node, step.args);
      return [awaitingAct(ctx, node, call), call];
    }
    case 'shared-tests':
      return [sharedTestsCall(ctx, node, step.args), source(node)];
    case 'poll':
      return poll(ctx, step);
    case 'debug-output':
      return [library('screen').method('debug')];
    case 'direct-render':
      return [isTracked(ctx, step) ? directRender(node) : source(node)];
    case 'refresh':
      return [withoutIdleHook(ctx, node)];
  }
};
