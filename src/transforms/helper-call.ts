import type { Node } from '@babel/types';
import { Code, helper, literal, name, refusal, replacing, source, type Splice } from '../model/code.js';
import { standIns, variable } from '../model/names.js';
import { levels, type Need, type HelperCopyKind } from '../model/needs.js';
import type { Argument } from '../model/steps.js';
import { dottedName, endOf, isFunction, isInvoking, isMember, memberOn, parentOf, startOf } from '../syntax/ast.js';
import { isWrite } from '../syntax/scopes.js';
import type { Home, Value } from '../trace/types.js';
import { is, methodOf, wrappersIn } from '../trace/values.js';
import { asNodeList, finderSplices, receiverOf, tracked, wrappersGiven, type HelperCall } from './helper-arguments.js';
import type { RuleContext } from './rule-context.js';
import { renderNeeds } from './shallow-to-render.js';

/** Whether an argument, or an object in it, has one of these options. */
const hasOption = (value: Value, keys: readonly string[]): boolean =>
  is(value, 'object') &&
  [value, ...value.fields.values()].some((each) => is(each, 'object') && keys.some((key) => each.fields.has(key)));

/** These would reach the converted copy as they are. */
const isUntranslated = (value: Value): boolean => hasOption(value, ['attachTo', 'hydrateIn', 'wrappingComponent']);

/** Whether a call may hand its helper options that only the helper file's renders take. */
function givesOwnOptions({ calls }: HelperCall): boolean {
  const isUnseen = (options: Value): boolean =>
    is(options, 'unknown') || (is(options, 'object') && options.open === true);
  return calls.some(
    ({ args, trees }) =>
      args.some((value) => hasOption(value, ['context', 'disableLifecycleMethods'])) ||
      trees.some(({ options }) => isUnseen(options)),
  );
}

/** Undefined where the call does not always reach one function, or gives that what no converted copy takes. */
function helperCallAt(ctx: RuleContext, node: Node, args: readonly Argument[]): HelperCall | undefined {
  const [first, ...others] = ctx.facts.counted(ctx.facts.trace.foreignCallsAt(node));
  if (!first || !isInvoking(node) || !(first.home ?? first.maker)) return undefined;
  const { callee, home } = first;
  const calls = [first, ...others] as const;
  const isAlike = others.every(
    (each) => each.callee.node === callee.node && JSON.stringify(each.home) === JSON.stringify(home),
  );
  // What `bind` gave is called with more than the call shows.
  const isBound =
    node.arguments.every(({ type }) => type !== 'SpreadElement') && first.args.length > node.arguments.length;
  if (!isAlike || isBound || calls.some((each) => each.escapes === true || each.args.some(isUntranslated)))
    return undefined;
  const called = is(callee, 'class') ? methodOf(callee, 'constructor') : callee;
  const slots = called ? ctx.helperCopyOf(called.scope.path, 'tracked').slotsAt(startOf(called.node)) : new Map();
  return { node, args, calls, slots };
}

const firstNameOf = (callee: Node): Node => (isMember(callee) ? firstNameOf(callee.object) : callee);

/** Whether the file writes to an exported object or uses its state, as in `kit.store`. Its copy has a second one. */
function isUsedOtherwise({ source: { scopes }, facts }: RuleContext, callee: Node, home: Home): boolean {
  const way = dottedName(callee)?.split('.').slice(0, -home.members.length).join('.');
  const usesOtherwise = (use: Node): boolean => {
    const member = memberOn(use);
    if (member) return usesOtherwise(member);
    const parent = parentOf(use);
    const isHelper = isInvoking(parent) && parent.callee === use && facts.trace.foreignCallsAt(parent) !== undefined;
    return (home.hasState ? !isHelper : isWrite(use)) && `${dottedName(use)}.`.startsWith(`${way}.`);
  };
  return scopes.bindingOf(firstNameOf(callee))?.references.some(usesOtherwise) === true;
}

/** The same function or class in a converted copy, if that has it. The import follows the statement `after`. */
export function copiedExport(
  ctx: RuleContext,
  home: Home,
  helperCopy: HelperCopyKind,
  preferred = home.exported,
  after?: Node,
): Code | undefined {
  const { path, exported, members } = home;
  if (!ctx.helperCopyOf(path, helperCopy).exports.has(exported)) return undefined;
  const serial = helperCopy + Buffer.from(path + exported).toString('hex');
  const local = variable(
    preferred === 'default' ? 'helpers' : preferred,
    helperCopy === 'rtl' ? 'copy' : 'tracked',
    serial,
  );
  const imported = name(local).needing({ is: 'import', name: local, path, exported, helperCopy, after });
  return members.reduce((code, member) => code.dot(member), imported);
}

/** Undefined also where the call takes its callee from its own caller. */
function calleeIn(
  ctx: RuleContext,
  { node: { callee } }: HelperCall,
  home: Home,
  helperCopy: HelperCopyKind,
): Code | undefined {
  if (home.methodOf) return copiedExport(ctx, home, helperCopy);
  const written = dottedName(callee)?.split('.');
  const declaration = ctx.source.scopes.bindingOf(firstNameOf(callee))?.declaration;
  if (!written || isFunction(declaration) || isUsedOtherwise(ctx, callee, home)) return undefined;
  const after = declaration?.type.startsWith('Import') ? parentOf(declaration) : undefined;
  return copiedExport(ctx, home, helperCopy, written.at(-1 - home.members.length), after);
}

/** The call with another callee. A method's wrapper becomes the first argument. */
function calling(call: HelperCall, callee: Code, splices: readonly Splice[]): Code {
  const { node } = call;
  const receiver = receiverOf(call);
  if (!receiver) return source(node, [replacing(node.callee, callee), ...splices]);
  const args = node.arguments.map((argument) => {
    const own = splices.filter(({ start, end }) => start >= startOf(argument) && end <= endOf(argument));
    return own.find(({ start }) => start === startOf(argument))?.code ?? source(argument, own);
  });
  return callee.call(source(receiver), ...args);
}

/** The plain converted copy's form of a call. A helper that only updates its wrapper takes none there. */
function plainCall(
  ctx: RuleContext,
  call: HelperCall,
  home: Home,
  [wrapper, other]: readonly Node[],
): Code | undefined {
  const { node } = call;
  const isIdle = !wrapper || (!other && node.arguments.includes(wrapper as never) && dottedName(wrapper) !== undefined);
  const callee = isIdle && !home.methodOf ? calleeIn(ctx, call, home, 'rtl') : undefined;
  if (!callee || !wrapper) return callee && calling(call, callee, []);
  const at = node.arguments.indexOf(wrapper as never);
  const [previous, next] = [node.arguments[at - 1], node.arguments[at + 1]];
  const gap = next
    ? { start: startOf(wrapper), end: Number(next.extra?.parenStart ?? startOf(next)) }
    : { start: previous ? ctx.source.outerEnd(previous) : startOf(wrapper), end: endOf(node) - 1 };
  return calling(call, callee, [gap]).needing({ is: 'drops', node: wrapper });
}

/** A call of another module's helper becomes a call of its converted copy. */
export function importedHelperCall(ctx: RuleContext, node: Node, args: readonly Argument[]): Code {
  const { facts } = ctx;
  const isMadeUp = ctx.isHelperModule && isInvoking(node) && dottedName(node.callee) === standIns.caller;
  if (isMadeUp || facts.counted(facts.trace.foreignCalls.get(node)).length === 0) return source(node);
  const call = helperCallAt(ctx, node, args);
  const wrappers = call && wrappersGiven(ctx, call);
  if (!call)
    return refusal('shared-helper', node, 'The helper is given, or hands on, what its converted copy could not take.');
  if (!wrappers)
    return refusal('shared-helper', node, 'The helper is not written for the kind of wrapper that it is given here.');

  const { calls } = call;
  const { home } = calls[0];
  const label = `The helper \`${dottedName(call.node.callee)?.split('.').at(-1) ?? ''}\``;
  const why = `${label} looks into the tree.`;
  const taken = wrappers.flatMap((wrapper) => facts.visits(wrapper).map((visit) => visit.wrapper));
  const given = calls.flatMap((each) => [...wrappersIn(each.result), ...each.given]).filter(({ held }) => held);
  const takesFound = taken.some(({ held }) => held);
  const isMaker = calls.some((each) => each.isMaker);
  if (takesFound && (!home || isMaker || taken.some(({ held }) => !held))) return refusal('shared-helper', node);

  const { level, needs } = renderNeeds(ctx, node);
  const hasOptions = givesOwnOptions(call);
  // The helper may well make providers of such options, and a run shows whether the tree still gets all that it needs.
  const triesOptions = hasOptions && ctx.allows('idle-context', node);
  const isLiteral =
    (hasOptions && !triesOptions) ||
    (home !== undefined && ctx.helperCopyOf(home.path, 'rtl').onHelperFile.has(home.exported));
  const mayBePlain = home && level === levels.plain && given.length === 0 && !isMaker && !isLiteral && !takesFound;
  const plain = mayBePlain ? plainCall(ctx, call, home, wrappers) : undefined;
  if (plain) return plain.needing(...needs, ...(triesOptions ? [{ is: 'judge', isRender: true } as const] : []));

  const kind = takesFound ? 'nodes' : 'tracked';
  const splices = finderSplices(ctx, call, wrappers[0] ?? node);
  const callee = home && calleeIn(ctx, call, home, kind);
  const copy = home && ctx.helperCopyOf(home.path, kind);
  const obstacle = home && copy?.obstacles.get(home.exported);
  if (home && !callee) return refusal('shared-helper', node, obstacle && `${label} does not convert. ${obstacle}`);
  const isUsed = calls.some(({ steps }) => steps.length > 0) && (!copy || copy.usesHelperFile);
  const unlikeRender = isLiteral ? `${label} renders in a way that \`render\` lacks.` : undefined;
  const code = callee ? calling(call, callee, splices) : source(node, splices);
  const isRootAsList =
    home && copy?.givingNodes.has(home.exported) && facts.visits(node).every(({ wrapper }) => !wrapper.held);
  return (isRootAsList ? helper('viewOf', why).call(code.at(literal(0))) : code).needing(
    ...tracked(ctx, wrappers, why),
    ...needs,
    ...[...given, ...(takesFound ? taken : [])].flatMap((part) => asNodeList(part, why)),
    ...(isUsed ? [{ is: 'helper', why: unlikeRender } as const] : []),
  );
}

/**
 * A call that declares another module's tests becomes a call of its converted copy, where those all convert. They use the helper
 * file or not whatever the tests beside them do.
 */
export function sharedTestsCall(ctx: RuleContext, node: Node, args: readonly Argument[]): Code | undefined {
  const call = ctx.options.idiomaticOnly ? undefined : helperCallAt(ctx, node, args);
  const home = call?.calls[0].home;
  if (!call || !home || [...call.slots.values()].some((taken) => taken !== 'selector')) return undefined;
  const { risk } = ctx.helperCopyOf(home.path, 'tracked');
  const mayHold = ctx.isChecked(node) ? risk !== 'snapshot' && ctx.allows('shared-tests', node) : !risk;
  const callee = mayHold ? calleeIn(ctx, call, home, 'tracked') : undefined;
  const code = callee && calling(call, callee, finderSplices(ctx, call, node));
  const isOwn = (need: Need): boolean => need.is !== 'helper';
  return code && new Code(code.node, code.needs.filter(isOwn), undefined, code.parts);
}
