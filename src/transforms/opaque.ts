import { library, nothing, refusal, source, type Code } from '../model/code.js';
import { levels } from '../model/needs.js';
import type { Opaque } from '../model/steps.js';
import { contentOf, isAct } from '../syntax/act.js';
import { parentOf, startOf } from '../syntax/ast.js';
import { importedHelperCall } from './helper-call.js';
import { stepOf, type Scene, type Strategy } from './scene.js';
import { rendererValue } from './shallow-to-render.js';
import { convertType } from './types.js';

/** `act` around something that Testing Library wraps by itself, or around nothing, goes. */
function withoutAct(scene: Scene, { node, from }: Opaque & { role: 'act' }): Code | undefined {
  const inner = from === undefined ? undefined : stepOf(scene, from);
  const shape = inner && scene.choiceOf(inner.id)?.shape;
  // An `await act` also lets pending work finish, as only an awaited user's action does too.
  const isAwaited = node.type === 'AwaitExpression';
  const goes = isAwaited
    ? scene.choiceOf(inner?.id ?? -1)?.node.type === 'AwaitExpression' && shape === 'user-action'
    : shape === 'acts' || shape === 'user-action' || shape === 'nothing';
  if (!inner || !goes) return undefined;
  const parent = parentOf(inner.node);
  return shape === 'nothing' ? nothing : source(parent?.type === 'AssignmentExpression' ? parent : inner.node);
}

/** An `act` that ends by awaiting a render, which gives no promise. */
function withoutAwait(scene: Scene, { node }: Opaque): Code | undefined {
  const last = node.type === 'AwaitExpression' && isAct(node.argument) ? contentOf(node.argument).at(-1) : undefined;
  const whole = last?.type === 'ExpressionStatement' ? last.expression : last;
  const awaiting = whole?.type === 'AssignmentExpression' ? whole.right : whole;
  if (awaiting?.type !== 'AwaitExpression' || !scene.isChecked(node) || !scene.libertiesAt(node).userEvent)
    return undefined;
  const isRender = scene.model.steps.some((step) => step.kind === 'render' && step.node === awaiting.argument);
  return isRender ? source(node, [{ start: startOf(awaiting), end: startOf(awaiting.argument) }]) : undefined;
}

/** Whether a call of `render` is in a test whose classes the helper file extends. */
function isTracked({ facts, formOf }: Scene, { node }: Opaque): boolean {
  const trees = facts.counted(facts.trace.unknownCalls.get(node)).flatMap(({ run }) => [...(run?.trees ?? [])]);
  return trees.some(({ site }) => formOf({ site, part: 'root' }).level === levels.nodes);
}

/** What becomes of the user's own code, where it has to change. */
export const userCode: Strategy<Opaque> = (scene, step) => {
  const { node } = step;
  switch (step.role) {
    case 'refused':
      return [nothing.needing({ is: 'impossible', ...step.refusal })];
    case 'act':
      return [withoutAct(scene, step), withoutAwait(scene, step), source(node)];
    case 'renderer':
      return [rendererValue(scene, step)];
    case 'type':
      return [convertType(scene, node)];
    case 'imported-helper':
      return [importedHelperCall(scene, node)];
    case 'debug-output':
      return [library('screen').method('debug')];
    case 'direct-render':
      return [isTracked(scene, step) ? refusal('direct-render', node) : source(node)];
    case 'refresh':
      return [nothing];
  }
};
