import type { Node } from '@babel/types';
import { isMember, withoutCasts, type Call } from '../syntax/ast.js';
import { givesModule, isEnzymeModule } from '../syntax/imports.js';
import { callWrapper } from './libraries/enzyme.js';
import { callClosure, initialiseAbove } from './functions.js';
import { mayBeEnzymeMethod } from './lost.js';
import { evaluateList, getMember, keyOf } from './members.js';
import { callBuiltIn } from './methods.js';
import { requireFrom } from './modules.js';
import { callLodash } from './libraries/lodash.js';
import { callPromiseMethod } from './libraries/promises.js';
import type { Closure, Machine, Scope, Value } from './types.js';
import { across, either, is, isFromEnzyme, isNullish, methodOf, optionsOf, unknown, wrappersIn } from './values.js';

function evaluateArguments(machine: Machine, node: Call, scope: Scope): Value[] {
  const { items, loose } = evaluateList(machine, node.arguments, scope);
  return loose ? [...items, unknown, unknown] : items;
}

export function evaluateCall(machine: Machine, node: Call, scope: Scope): Value {
  const { tracer } = machine;
  const block = tracer?.path === scope.path ? tracer.blocks.get(node) : undefined;
  if (block && tracer?.declared(machine, block, scope)) return undefined;
  const [first] = node.arguments;
  if (
    first?.type === 'StringLiteral' &&
    (isEnzymeModule(first.value) || node.callee.type === 'Import') &&
    givesModule(node)
  )
    return requireFrom(machine, first.value, scope.path);
  const callee = withoutCasts(node.callee);
  const { receiver } = scope;
  if (callee.type === 'Super') {
    if (receiver?.home && is(receiver.self, 'object'))
      initialiseAbove(machine, receiver.home, receiver.self, evaluateArguments(machine, node, scope));
    return undefined;
  }
  if (!isMember(callee))
    return call(machine, machine.evaluate(callee, scope), evaluateArguments(machine, node, scope), node);
  const name = keyOf(machine, callee, scope);
  if (callee.object.type === 'Super') {
    const method = methodOf(receiver?.home?.parent, String(name)) ?? unknown;
    return call(machine, method, evaluateArguments(machine, node, scope), node, receiver?.self);
  }
  const object = machine.evaluate(callee.object, scope);
  const args = evaluateArguments(machine, node, scope);
  if (!is(object, 'choice') && !isNullish(object)) return callMethod(machine, object, name, args, node);
  return callMethodOfAny(machine, object, name, args, node);
}

/** Calls a method on each value that the object may be. */
function callMethodOfAny(machine: Machine, object: Value, name: Value, args: readonly Value[], site: Call): Value {
  const callOn = (target: Value): Value => callMethod(machine, target, name, args, site);
  const options = optionsOf(object).filter((option) => !isNullish(option));
  const callee = withoutCasts(site.callee);
  if (options.length === 0)
    return isMember(callee) && callee.optional ? undefined : callUnknown(machine, unknown, args, site);
  return options.length === 1 ? callOn(options[0]) : machine.doubt(() => either(...options.map(callOn)));
}

/** Whether a method tells a mock what to give. */
export const givesResult = (method: Value): boolean =>
  /^(?:mock(?:Return|Implementation|Resolved|Rejected)|returns$|callsFake$)/.test(String(method));

function callMethod(machine: Machine, target: Value, name: Value, args: readonly Value[], site: Call): Value {
  const promised = callPromiseMethod(machine, target, name, args[0], site);
  if (promised) return promised.value;
  const isOwn = !is(target, 'wrapper') || typeof name !== 'string' || mayBeEnzymeMethod(name);
  const added = isOwn ? undefined : machine.tracer?.addedMethod(machine, name);
  if (added) return call(machine, added, args, site, target);
  const isEnzymes = is(target, 'wrapper') && !target.own?.has(String(name));
  if (isEnzymes) return callWrapper(machine, target, typeof name === 'string' ? name : '', args, site);
  const subject = is(target, 'unknown') ? target.subject : undefined;
  const matcher = subject && machine.tracer?.addedMethod(machine, `expect.${String(name)}`);
  if (matcher) return void call(machine, matcher, [subject, ...args], site);
  if (is(target, 'unknown') && target.spied && givesResult(name)) machine.stubbed.add(target.spied);
  const builtIn = typeof name === 'string' ? callBuiltIn(machine, target, name, args, site) : undefined;
  if (builtIn) return builtIn.value;
  const method = getMember(machine, target, name, withoutCasts(site.callee));
  // A function that has become a spy has methods that the source does not show.
  return method === undefined && !is(target, 'object') ? undefined : call(machine, method, args, site, target);
}

/** A test that passes calls no `undefined`. So this is a callback that a spy kept, as in `jest.fn((f) => (listener = f))`. */
function calledLostCallback(machine: Machine, site: Node): void {
  if (!machine.pass && !machine.inDoubt && site.type === 'CallExpression')
    machine.tracer?.calledUnknown(machine, 'callback', [], site);
}

function callAny(machine: Machine, callee: Value, args: readonly Value[], site: Node, self: Value): Value {
  return machine.doubt(() => across(callee, (option) => call(machine, option, args, site, self)));
}

export function call(
  machine: Machine,
  callee: Value,
  args: readonly Value[],
  site: Node,
  self: Value = unknown,
): Value {
  if (is(callee, 'choice')) return callAny(machine, callee, args, site, self);
  if (machine.pass && machine.stubbed.has(callee)) return unknown;
  if (is(callee, 'native')) return callee.call(machine, args, site);
  if (isNullish(callee)) return void calledLostCallback(machine, site);
  if (!is(callee, 'closure')) return callUnknown(machine, callee, args, site);
  return machine.tracer
    ? machine.tracer.call(machine, callee, args, site, self)
    : callClosure(machine, callee, args, self);
}

const makesSpy =
  /^(?:jest|vi|jasmine|sinon|sinon:default|sandbox)\W(?:fn|spy|stub|spyOn|createSpy)$|^sinon:(?:spy|stub)$/;
/** Functions that keep a callback for later, where others are taken to call it at once. */
const keepsCallback = /^(?:spy|jest|vi|sinon|sandbox)\b|addEventListener$/;

const harmless = /^console\b|EventListener$|^(?:clear|cancel)\w+$/;
/** The hooks of these packages start nothing outside the tree. Any other package's may fetch, or set state. */
const onlyReadContext =
  /^(?:react(?:-redux|-router(?:-dom)?|-intl|-i18next|-jss|-hook-form)?|formik|styled-components|next\/router|@(?:material-ui|mui|emotion)\/[^:]*):/;
const callsAtOnce = /\bact$|^expect$/;

const seesWrapper = ({ scope }: Closure): boolean =>
  [...scope.cells.values()].some(({ value }) => wrappersIn(value).length > 0);

/** Follows a function that was given to unknown code, and gives its result where that may come back, as from `then`. */
function callBack(machine: Machine, callback: Closure, path: string): Value {
  // In another module, such an argument is a component on its way into a higher-order one, unless a helper gives it to `act`
  // or it can see a wrapper.
  const isTestCode =
    callback.scope.path === machine.tracer?.path ||
    (!machine.pass && (callsAtOnce.test(path) || seesWrapper(callback)));
  if (!machine.pass?.inEffect && !isTestCode) return undefined;
  if (keepsCallback.test(path)) return undefined;
  const work = (): Value => callClosure(machine, callback, [unknown, unknown, unknown]);
  if (callsAtOnce.test(path)) return void work();
  if (!machine.pass) machine.tracer?.timePasses();
  return machine.doubt(work);
}

/** A call of something that the source does not show. It may call any function that it is given. */
function callUnknown(machine: Machine, callee: Value, args: readonly Value[], site: Node): Value {
  const path = is(callee, 'unknown') ? (callee.path ?? '') : '';
  // Cheerio's callbacks get bare nodes, which are followed as the wrappers that `$(node)` makes of them.
  if (path === 'cheerio:default' && args.length === 1 && is(args[0], 'wrapper')) return args[0];
  const looped = path.startsWith('lodash') ? callLodash(machine, path, args, site) : undefined;
  if (looped) return looped;
  if (machine.pass) {
    const { facts, inEffect } = machine.pass;
    facts.listens ||= path.endsWith('addEventListener');
    facts.counts ||= /^lodash.*uniqueid/i.test(path);
    facts.effectsMatter ||= inEffect && !harmless.test(path);
    facts.hasUnknownHooks ||= /:(?:default\.)?use[A-Z]\w*$/.test(path) && !onlyReadContext.test(path);
  } else if (machine.tracer?.calledUnknown(machine, path, args, site)) return undefined;
  const keepsPath = isFromEnzyme(callee) || /^(?:expect|document|window|prop|instance)\b/.test(path);
  const subject = path === 'expect' && is(args[0], 'wrapper') ? args[0] : undefined;
  let result: Value = keepsPath ? { kind: 'unknown', path: `${path}()`, subject } : unknown;
  for (const argument of args) {
    const given = is(argument, 'closure') ? callBack(machine, argument, path) : undefined;
    if (is(given, 'wrapper')) result = either(result, given);
  }
  if (!makesSpy.test(path) && !path.startsWith('spy.')) return result;
  const [owner, key] = args;
  const member = is(owner, 'namespace') || is(owner, 'object') ? getMember(machine, owner, key, site) : undefined;
  return { kind: 'unknown', truthy: true, path: 'spy', spied: is(member, 'unknown') ? undefined : member };
}
