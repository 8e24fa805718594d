// Enzyme's renderers where they are not called at once: passed on as values, or made and cleaned up by Material-UI.
import type { Node } from '@babel/types';
import type { Site } from '../model/steps.js';
import { callOn, dottedName, isCall, isFunction, isMember, memberName, memberOn, parentOf } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { rendererMaker } from '../trace/libraries/material-ui.js';
import { Unsupported, type Builder } from './builder.js';

const pathAt = ({ trace }: Builder, node: Node): string | undefined => trace.mentions.get(node)?.[0]?.path;

const isMade = (builder: Builder, node: Node): boolean =>
  isCall(node) && pathAt(builder, node.callee) === rendererMaker && pathAt(builder, node) !== undefined;

/** Whether a statement ends a hook that runs after tests, as Testing Library's own clean-up does. */
function endsTests({ source }: Builder, node: Node): boolean {
  const { kind, body } = blockAround(node, source.blocks) ?? {};
  const last = body?.body.type === 'BlockStatement' ? body.body.body.at(-1) : undefined;
  return kind?.startsWith('after') === true && (last === parentOf(node) || body?.body === node);
}

/** `mount = createMount()` and `mount.cleanUp()` have nothing left to do, since each use of `mount` is written anew. */
function isIdle(builder: Builder, node: Node): boolean {
  const method = isCall(node) && isMember(node.callee) ? node.callee : undefined;
  if (method) return memberName(method) === 'cleanUp' && !!pathAt(builder, method.object) && endsTests(builder, node);
  const isStatement = node.type === 'AssignmentExpression' && parentOf(node)?.type === 'ExpressionStatement';
  return isStatement && node.left.type === 'Identifier' && isMade(builder, node.right);
}

export function lowerRenderer(builder: Builder, node: Node): Site | undefined {
  if (isIdle(builder, node)) return builder.add({ kind: 'opaque', node, role: 'refresh' });
  const [path, member] = [pathAt(builder, node), memberOn(node)];
  const usesContainer = path && member && /^(?:attachTo|cleanUp)$/.test(memberName(member) ?? '');
  if (path === rendererMaker || usesContainer) throw new Unsupported('untraced', node);
  const renderer = (['mount', 'shallow', 'render'] as const).find((name) => path === `enzyme:${name}`);
  if (!renderer || (!isMade(builder, node) && (callOn(node) || dottedName(node) === undefined))) return undefined;
  const isParameter = isFunction(builder.source.scopes.bindingOf(node)?.declaration);
  return isParameter ? undefined : builder.add({ kind: 'opaque', node, role: 'renderer', renderer });
}
