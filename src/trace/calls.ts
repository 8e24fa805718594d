import type { Node } from '@babel/types';
import { isMember, withoutCasts, type Call } from '../analysis/ast.js';
import { callWrapper } from './enzyme.js';
import { evaluate, evaluateList, keyOf } from './expressions.js';
import { callClosure, initialiseAbove, methodOf } from './functions.js';
import type { Machine } from './machine.js';
import { getMember } from './members.js';
import { callBuiltIn } from './methods.js';
import type { Scope } from './scope.js';
import { declareBlock } from './suites.js';
import { across, either, is, isNullish, optionsOf, something, unknown, type Value } from './values.js';

export function evaluateCall(machine: Machine, node: Call, scope: Scope): Value {
  const block = machine.recorder?.source.blocks.get(node);
  if (block && machine.recorder) return void declareBlock(machine, machine.recorder, block, scope);
  const callee = withoutCasts(node.callee);
  const evaluateArguments = (): Value[] => {
    const [items, loose] = evaluateList(machine, node.arguments, scope);
    return loose ? [...items, unknown, unknown] : items;
  };
  const { self, home } = scope.receiver ?? {};
  if (callee.type === 'Super') {
    if (home && is(self, 'object')) initialiseAbove(machine, home, self, evaluateArguments());
    return undefined;
  }
  if (!isMember(callee)) return call(machine, evaluate(machine, callee, scope), evaluateArguments(), node);
  const name = keyOf(machine, callee, scope);
  if (callee.object.type === 'Super') {
    return call(machine, methodOf(home?.parent, String(name)) ?? unknown, evaluateArguments(), node, self);
  }
  const object = evaluate(machine, callee.object, scope);
  const args = evaluateArguments();
  const callOn = (target: Value): Value => callMethod(machine, target, name, args, node);
  const options = optionsOf(object).filter((option) => !isNullish(option));
  if (options.length === 0) return callee.optional ? undefined : callUnknown(machine, unknown, args, node);
  return options.length === 1 ? callOn(options[0]) : machine.doubt(() => either(...options.map(callOn)));
}

function callMethod(machine: Machine, target: Value, name: Value, args: readonly Value[], site: Call): Value {
  if (is(target, 'wrapper')) return callWrapper(machine, target, typeof name === 'string' ? name : '', args, site);
  const builtIn = typeof name === 'string' ? callBuiltIn(machine, target, name, args, site) : undefined;
  if (builtIn) return builtIn.value;
  return call(machine, getMember(machine, target, name, site.callee), args, site, target);
}

export function call(
  machine: Machine,
  callee: Value,
  args: readonly Value[],
  site: Node,
  self: Value = unknown,
): Value {
  if (is(callee, 'choice'))
    return machine.doubt(() => across(callee, (option) => call(machine, option, args, site, self)));
  if (is(callee, 'native')) return callee.call(machine, args, site);
  if (!is(callee, 'closure')) return isNullish(callee) ? undefined : callUnknown(machine, callee, args, site);
  const { recorder } = machine;
  const work = (): Value => callClosure(machine, callee, args, self);
  return recorder ? recorder.call(callee, args, site, work) : work();
}

const makesSpy =
  /^(?:jest|vi|jasmine|sinon|sinon:default|sandbox)\W(?:fn|spy|stub|spyOn|createSpy)$|^sinon:(?:spy|stub)$/;
/** Functions that keep a callback for later, where others are taken to call it at once. */
const keepsCallback = /^(?:spy|jest|vi|sinon|sandbox)\b|addEventListener$/;

const callsAtOnce = /\bact$|^expect$/;

/** A call of something that the source does not show. It may call any function that it is given. */
export function callUnknown(machine: Machine, callee: Value, args: readonly Value[], site: Node): Value {
  const path = is(callee, 'unknown') ? (callee.path ?? '') : '';
  machine.pass?.calledUnknown(path);
  machine.recorder?.calledUnknown(machine, path, args, site);
  const results: Value[] = [];
  for (const argument of args) {
    if (!is(argument, 'closure') || keepsCallback.test(path)) continue;
    // While a module loads, such an argument is a component on its way into a higher-order one.
    if (!machine.pass?.inEffect && argument.scope.path !== machine.recorder?.path) continue;
    const work = (): Value => callClosure(machine, argument, [unknown, unknown, unknown]);
    if (!machine.pass && !callsAtOnce.test(path)) machine.recorder?.timePasses();
    results.push(callsAtOnce.test(path) ? work() : machine.doubt(work));
  }
  if (makesSpy.test(path) || path.startsWith('spy.')) return { ...something, path: 'spy' };
  // What a callback gives may come back, as from `then`.
  const wrappers = callsAtOnce.test(path) ? [] : results.filter((result) => is(result, 'wrapper'));
  return either(
    /^(?:expect|document|window|prop|instance)\b/.test(path) ? { kind: 'unknown', path: `${path}()` } : unknown,
    ...wrappers,
  );
}
