import type { Node } from '@babel/types';
import { isMember, withoutCasts, type Call } from '../syntax/ast.js';
import { callWrapper } from './enzyme.js';
import { evaluate, evaluateList, keyOf } from './expressions.js';
import { callClosure, initialiseAbove, methodOf } from './functions.js';
import type { Machine } from './machine.js';
import { getMember } from './members.js';
import { callBuiltIn } from './methods.js';
import type { Scope } from './scope.js';
import { declareBlock } from './suites.js';
import { across, either, is, isNullish, optionsOf, unknown, type Closure, type Value } from './values.js';

function evaluateArguments(machine: Machine, node: Call, scope: Scope): Value[] {
  const { items, loose } = evaluateList(machine, node.arguments, scope);
  return loose ? [...items, unknown, unknown] : items;
}

export function evaluateCall(machine: Machine, node: Call, scope: Scope): Value {
  const { trace } = machine;
  const block = trace?.path === scope.path ? trace.source.blocks.get(node) : undefined;
  if (block && trace) return void declareBlock(machine, trace, block, scope);
  const callee = withoutCasts(node.callee);
  const { receiver } = scope;
  if (callee.type === 'Super') {
    if (receiver?.home && is(receiver.self, 'object'))
      initialiseAbove(machine, receiver.home, receiver.self, evaluateArguments(machine, node, scope));
    return undefined;
  }
  if (!isMember(callee))
    return call(machine, evaluate(machine, callee, scope), evaluateArguments(machine, node, scope), node);
  const name = keyOf(machine, callee, scope);
  if (callee.object.type === 'Super') {
    const method = methodOf(receiver?.home?.parent, String(name)) ?? unknown;
    return call(machine, method, evaluateArguments(machine, node, scope), node, receiver?.self);
  }
  const object = evaluate(machine, callee.object, scope);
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

function callMethod(machine: Machine, target: Value, name: Value, args: readonly Value[], site: Call): Value {
  if (is(target, 'wrapper')) return callWrapper(machine, target, typeof name === 'string' ? name : '', args, site);
  const builtIn = typeof name === 'string' ? callBuiltIn(machine, target, name, args, site) : undefined;
  if (builtIn) return builtIn.value;
  return call(machine, getMember(machine, target, name, site.callee), args, site, target);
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
  if (is(callee, 'native')) return callee.call(machine, args, site);
  if (!is(callee, 'closure')) return isNullish(callee) ? undefined : callUnknown(machine, callee, args, site);
  return machine.trace
    ? machine.trace.call(machine, callee, args, site, self)
    : callClosure(machine, callee, args, self);
}

const makesSpy =
  /^(?:jest|vi|jasmine|sinon|sinon:default|sandbox)\W(?:fn|spy|stub|spyOn|createSpy)$|^sinon:(?:spy|stub)$/;
/** Functions that keep a callback for later, where others are taken to call it at once. */
const keepsCallback = /^(?:spy|jest|vi|sinon|sandbox)\b|addEventListener$/;

const callsAtOnce = /\bact$|^expect$/;

/** Follows a function that was given to unknown code, and gives its result where that may come back, as from `then`. */
function callBack(machine: Machine, callback: Closure, path: string): Value {
  // While a module loads, such an argument is a component on its way into a higher-order one.
  if (!machine.pass?.inEffect && callback.scope.path !== machine.trace?.path) return undefined;
  if (keepsCallback.test(path)) return undefined;
  const work = (): Value => callClosure(machine, callback, [unknown, unknown, unknown]);
  if (callsAtOnce.test(path)) return void work();
  if (!machine.pass) machine.trace?.timePasses();
  return machine.doubt(work);
}

/** A call of something that the source does not show. It may call any function that it is given. */
export function callUnknown(machine: Machine, callee: Value, args: readonly Value[], site: Node): Value {
  const path = is(callee, 'unknown') ? (callee.path ?? '') : '';
  machine.pass?.calledUnknown(path);
  machine.trace?.calledUnknown(machine, path, args, site);
  const keepsPath = /^(?:expect|document|window|prop|instance)\b/.test(path);
  let result: Value = keepsPath ? { kind: 'unknown', path: `${path}()` } : unknown;
  for (const argument of args) {
    const given = is(argument, 'closure') ? callBack(machine, argument, path) : undefined;
    if (is(given, 'wrapper')) result = either(result, given);
  }
  return makesSpy.test(path) || path.startsWith('spy.') ? { kind: 'unknown', truthy: true, path: 'spy' } : result;
}
