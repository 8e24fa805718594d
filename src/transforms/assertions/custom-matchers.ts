// What an assertion becomes whose matcher is neither Jest's nor that of a known library, and is given a wrapper.
import { name, object, refusal, replacing, source, type Code } from '../../model/code.js';
import { levels } from '../../model/needs.js';
import type { Assertion, Read } from '../../model/steps.js';
import { isCall, isMember, startOf } from '../../syntax/ast.js';
import { withSubject } from './expect.js';
import { copiedExport } from '../helper-call.js';
import { judged } from '../lookups/locate.js';
import { domNodeOf, styledElement } from '../reads/markup.js';
import { stepOf, tracking, type RuleContext } from '../rule-context.js';
import { holdsHosts, nodesOf, type Selection } from '../lookups/selection.js';
import { pass } from '../lookups/wrappers.js';

/** The converted copy of the project's own matcher goes by another name, since tests that are left still need the original. */
function byHelperCopy(ctx: RuleContext, selection: Selection, assertion: Assertion, read: Read): Code | undefined {
  const { facts } = ctx;
  const { node, subject } = assertion;
  const [call] = facts.counted(facts.trace.foreignCalls.get(node));
  if (!call?.home || call.escapes || !isCall(node) || !isMember(node.callee) || ctx.source.isTypeScript)
    return undefined;
  const slots = ctx.helperCopyOf(call.callee.scope.path, 'tracked').slotsAt(startOf(call.callee.node));
  const fits = slots.size === 1 && facts.trees(selection.site).every(({ renderer }) => renderer === slots.get('0'));
  const matcher = fits ? copiedExport(ctx, call.home, selection.view ? 'tracked' : 'nodes') : undefined;
  if (!matcher) return undefined;
  const [given] = selection.view
    ? pass(ctx, { kind: 'pass', id: assertion.id, node, from: read.from })
    : [nodesOf(ctx, selection, 'all')];
  const alias = `${read.args[0]?.spelled}InTree`;
  const code = source(node, [replacing(subject, given), replacing(node.callee.property, name(alias))]);
  const extending = name('expect').method('extend', object({ [alias]: matcher }));
  return tracking(ctx, selection.site, levels.nodes, code.after(node, [extending]), 'Its matcher looks into the tree.');
}

/** Many matchers take an element as they take a wrapper. A run shows that where one has to hold, and that for styles does. */
function byElement(ctx: RuleContext, selection: Selection, assertion: Assertion, matcher: string): Code | undefined {
  const holdsSomewhere = ctx.model.steps.some((step) => {
    const read = step.kind === 'assert' && !step.isNegated ? stepOf(ctx, step.from) : undefined;
    return read?.kind === 'read' && read.what === 'matched' && read.args[0]?.spelled === matcher;
  });
  if (!holdsSomewhere || ctx.facts.trees(selection.site).some(({ renderer }) => renderer !== 'mount')) return undefined;
  // Another component could render the same element, so a component is found as itself.
  const element =
    selection.view || holdsHosts(ctx, selection)
      ? (matcher === 'toHaveStyleRule' ? styledElement : domNodeOf)(ctx, selection)
      : nodesOf(ctx, selection, 'one').dot('element');
  const code = withSubject(ctx, assertion, element);
  if (matcher === 'toHaveStyleRule' && !assertion.isNegated) return code;
  return ctx.meets({ is: 'judge' }, assertion.node) ? judged(code) : undefined;
}

export function* customAssertions(
  ctx: RuleContext,
  selection: Selection,
  assertion: Assertion,
  read: Read,
): Iterable<Code | undefined> {
  const matcher = read.args[0]?.spelled ?? '';
  const code = byHelperCopy(ctx, selection, assertion, read) ?? byElement(ctx, selection, assertion, matcher);
  yield code;
  if (ctx.allowsHelper || !code)
    yield refusal('wrapper-matcher', read.node, `\`${matcher}\` is given the wrapper itself.`);
}
