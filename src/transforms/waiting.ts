import type { Node } from '@babel/types';
import { closest, functionAround, parentOf, someNode } from '../syntax/ast.js';
import type { Context } from '../solve/context.js';

/**
 * Whether a lookup is the first thing that a test does after it waited and updated its wrapper: there it waits for
 * something to appear. The test's own wait stays, since more may depend on it.
 */
export function followsWait(context: Context, site: Node): boolean {
  const { source } = context;
  const statement = closest(site, (node): node is Node => parentOf(node)?.type === 'BlockStatement');
  const body = statement && parentOf(statement);
  const owner = functionAround(site);
  if (!statement || body?.type !== 'BlockStatement' || !owner?.async || owner.body !== body) return false;
  if (context.rungAt(site) > 0 || context.facts.visits(site).some(({ fakeTimers }) => fakeTimers)) return false;
  const isUpdate = (node: Node): boolean => /^[\w.]+\.update\(\);?$/.test(source.slice(node));
  const earlier: readonly Node[] = body.body.slice(0, body.body.indexOf(statement as never));
  const last = earlier.findLast((node) => !isUpdate(node));
  const updates = last !== earlier.at(-1) || source.slice(site).includes('.update()');
  return updates && last?.type === 'ExpressionStatement' && someNode(last, (node) => node.type === 'AwaitExpression');
}
