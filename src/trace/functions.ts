import type { Class, Node } from '@babel/types';
import { dottedName, keyName, type FunctionNode } from '../syntax/ast.js';
import { assignPattern } from './assignment.js';
import { newPromise } from './libraries/promises.js';
import { runBlock } from './statements.js';
import type { Closure, Klass, Machine, Obj, Scope, Value } from './types.js';
import { either, is, isFromEnzyme, unknownTruthy, unknown } from './values.js';

const deepestCall = 60;

export function makeClosure(machine: Machine, node: FunctionNode, scope: Scope, home?: Klass): Closure {
  const name = 'id' in node ? node.id?.name : undefined;
  const closure: Closure = { kind: 'closure', node, scope, name, home, fields: new Map(), born: machine.now() };
  machine.tracer?.made(machine, closure);
  return closure;
}

export function callClosure(machine: Machine, closure: Closure, args: readonly Value[], self: Value = unknown): Value {
  const { node } = closure;
  if (machine.depth > deepestCall || (machine.mocked.size > 0 && machine.mocked.has(closure.scope.path)))
    return unknown;
  if (machine.isHurried && machine.stack.includes(node)) return unknown;
  if (machine.tracer?.called(closure) === false) return unknown;
  const receiver = node.type === 'ArrowFunctionExpression' ? undefined : { self, args, home: closure.home };
  const scope = machine.scope(closure.scope, receiver);
  machine.depth++;
  machine.stack.push(node);
  try {
    let index = 0;
    for (const parameter of node.params) {
      if (parameter.type !== 'RestElement') assignPattern(machine, parameter, args[index++], scope, true);
      else assignPattern(machine, parameter.argument, machine.array(args.slice(index)), scope, true);
    }
    if (node.body.type !== 'BlockStatement') return machine.evaluate(node.body, scope);
    const results: Value[] = [];
    if (runBlock(machine, node.body.body, scope, results) !== 'return') results.push(undefined);
    return results.length === 1 ? results[0] : results.length > 0 ? either(...results) : unknown;
  } finally {
    machine.depth--;
    machine.stack.pop();
  }
}

export function makeClass(machine: Machine, node: Class, outer: Scope): Klass {
  const scope = machine.scope(outer);
  const parent = node.superClass ? machine.evaluate(node.superClass, outer) : undefined;
  const fields = new Map(is(parent, 'class') ? parent.fields : []);
  const klass: Klass = {
    kind: 'class',
    node,
    scope,
    parent,
    fields,
    methods: new Map(),
    name: node.id?.name,
    born: machine.now(),
  };
  if (node.id) scope.cells.set(node.id.name, { value: klass });
  for (const member of node.body.body) {
    const name = keyName(member);
    if (name === undefined || name === 'propTypes') continue;
    if (member.type === 'ClassMethod' && member.kind !== 'set') {
      (member.static ? fields : klass.methods).set(name, makeClosure(machine, member, scope, klass));
    } else if (member.type === 'ClassProperty' && member.static && member.value) {
      fields.set(name, machine.evaluate(member.value, machine.scope(scope, { self: klass, args: [] })));
    }
  }
  return klass;
}

/** Runs the constructors and sets the fields of a class and its parents. */
export function initialise(machine: Machine, klass: Value, self: Obj, args: readonly Value[]): void {
  if (!is(klass, 'class')) return;
  const constructor = klass.methods.get('constructor');
  if (!constructor || klass.parent === undefined) initialiseAbove(machine, klass, self, args);
  if (constructor) callClosure(machine, constructor, args, self);
}

/** What `super(...)` does: the parent's part, then the class's own fields. */
export function initialiseAbove(machine: Machine, klass: Klass, self: Obj, args: readonly Value[]): void {
  initialise(machine, klass.parent, self, args);
  const scope = machine.scope(klass.scope, { self, home: klass, args });
  for (const member of klass.node.body.body) {
    const name = keyName(member);
    if (name && member.type === 'ClassProperty' && !member.static && member.value) {
      self.fields.set(name, machine.evaluate(member.value, scope));
    }
  }
}

export function construct(machine: Machine, klass: Value, args: readonly Value[], site: Node): Value {
  const [executor] = args;
  const isOwnPromise =
    site.type === 'NewExpression' && dottedName(site.callee) === 'Promise' && is(executor, 'closure');
  if (isOwnPromise && !machine.pass && machine.tracer) return newPromise(machine, executor, site);
  if (!is(klass, 'class')) {
    machine.call(isFromEnzyme(klass) ? klass : unknown, args, site);
    return unknownTruthy;
  }
  const work = (): Value => {
    const self = machine.object(undefined, klass.parent !== undefined, klass);
    initialise(machine, klass, self, args);
    return self;
  };
  return machine.tracer ? machine.tracer.construct(machine, klass, args, site, work) : work();
}
