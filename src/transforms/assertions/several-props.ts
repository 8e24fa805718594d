// `expect(input.props()).toMatchObject({ type: 'text', name: 'city' })` says one thing for each key.
import type { Node } from '@babel/types';
import type { Assertion, Claim, Read } from '../../model/steps.js';
import { keyName, withoutCasts } from '../../syntax/ast.js';
import { holdsHosts } from '../lookups/selection.js';
import { prop } from './prop-assertions.js';
import type { Rule } from './rules.js';

function claimOn(value: Node, whole: Claim): Claim {
  if (value.type === 'BooleanLiteral') return value.value ? 'true' : 'false';
  return value.type === 'ObjectExpression' && whole === 'subset' ? whole : 'deepEqual';
}

export const severalProps: Rule = function* (ctx, selection, assertion, read) {
  const { claim, expected, isNegated, node } = assertion;
  const isPart = (claim === 'subset' || claim === 'entries') && !isNegated && holdsHosts(ctx, selection);
  const object = isPart && expected ? withoutCasts(expected.node) : undefined;
  if (!expected || object?.type !== 'ObjectExpression' || ctx.source.commentsIn(node).length > 0) return;
  const checks = object.properties.map((property) => {
    const key = keyName(property);
    if (property.type !== 'ObjectProperty' || key === undefined) return undefined;
    const own: Read = { ...read, what: 'prop', args: [{ node: property.key, index: 0, spelled: key, value: key }] };
    const check: Assertion = {
      ...assertion,
      claim: claimOn(property.value, claim),
      expected: { ...expected, node: property.value, key },
      keepsFrom: undefined,
    };
    return [...prop(ctx, selection, check, own)].find((code) => code?.needs.every((need) => ctx.meets(need, node)));
  });
  if (!checks.every((check) => check !== undefined)) return;
  const last = checks.pop();
  yield checks.length > 0 ? last?.after(node, checks) : last;
};
