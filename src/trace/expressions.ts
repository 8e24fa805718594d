import type * as t from '@babel/types';
import type { Maybe } from '../model/tree.js';
import { isCast, isMember, keyName } from '../syntax/ast.js';
import { assign } from './assignment.js';
import { evaluateCall } from './calls.js';
import { construct, makeClass, makeClosure } from './functions.js';
import { readName } from './libraries/globals.js';
import { evaluateJsx } from './jsx.js';
import { copyFields, evaluateList, getMember, keyOf } from './members.js';
import { binary, unary } from './operators.js';
import { decide, reach } from './scope.js';
import type { Machine, Scope, Value } from './types.js';
import {
  concatenate,
  either,
  is,
  isNullish,
  isPrimitive,
  optionsOf,
  unknownTruthy,
  truthOf,
  unknown,
} from './values.js';

export function evaluate(machine: Machine, node: t.Node, scope: Scope): Value {
  machine.step();
  const value = valueOf(machine, node, scope);
  return machine.tracer?.path === scope.path ? machine.tracer.saw(machine, node, value) : value;
}

function evaluateObject(machine: Machine, node: t.ObjectExpression, scope: Scope): Value {
  const object = machine.object();
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      copyFields(object, evaluate(machine, property.argument, scope));
      continue;
    }
    const key = keyName(property) ?? evaluate(machine, property.key, scope);
    let value: Value;
    if (property.type === 'ObjectProperty') value = evaluate(machine, property.value, scope);
    else if (property.kind === 'set') continue;
    else value = makeClosure(machine, property, scope);
    if (isPrimitive(key)) object.fields.set(String(key), value);
    else if (truthOf(value) !== false) object.open = true;
  }
  return object;
}

/** Whether the right side runs after this left one. */
function goesOn({ operator }: t.LogicalExpression, left: Value): Maybe {
  const answer = operator === '??' ? isNullish(left) : truthOf(left);
  return operator === '||' && answer !== undefined ? !answer : answer;
}

function evaluateBranch(machine: Machine, node: t.Node, scope: Scope): Value {
  reach(machine, node, scope);
  return evaluate(machine, node, scope);
}

function evaluateEitherSide(machine: Machine, node: t.LogicalExpression, left: Value, scope: Scope): Value {
  const kept = optionsOf(left).filter((option) => goesOn(node, option) !== true);
  const falsy = (option: Value): Value => (is(option, 'unknown') ? either(false, undefined) : option);
  const right = machine.doubt(() => evaluateBranch(machine, node.right, scope));
  return either(...(node.operator === '&&' ? kept.map(falsy) : kept), right);
}

function evaluateLogical(machine: Machine, node: t.LogicalExpression, scope: Scope): Value {
  const left = evaluate(machine, node.left, scope);
  const answer = decide(machine, node, goesOn(node, left), scope);
  if (answer === undefined) return evaluateEitherSide(machine, node, left, scope);
  return answer ? evaluateBranch(machine, node.right, scope) : left;
}

function evaluateAssignment(machine: Machine, node: t.AssignmentExpression, scope: Scope): Value {
  const { left, operator } = node;
  // Prop types are long, and nothing that is rendered depends on them.
  if (isMember(left) && left.property.type === 'Identifier' && left.property.name === 'propTypes') return unknown;
  const right = evaluate(machine, node.right, scope);
  const value = operator === '=' ? right : binary(operator.slice(0, -1), evaluate(machine, left, scope), right);
  assign(machine, left, value, scope);
  return value;
}

function evaluateTemplate(machine: Machine, node: t.TemplateLiteral, scope: Scope): Value {
  return node.quasis.reduce<Value>((text, quasi, index) => {
    const expression = node.expressions[index];
    const start = concatenate(text, quasi.value.cooked ?? '');
    return expression ? concatenate(start, evaluate(machine, expression, scope)) : start;
  }, '');
}

function evaluateBoth(machine: Machine, { consequent, alternate }: t.ConditionalExpression, scope: Scope): Value {
  return machine.doubt(() =>
    either(evaluateBranch(machine, consequent, scope), evaluateBranch(machine, alternate, scope)),
  );
}

function valueOf(machine: Machine, node: t.Node, scope: Scope): Value {
  switch (node.type) {
    case 'Identifier':
      return readName(machine, node.name, scope);
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'NullLiteral':
      return null;
    case 'RegExpLiteral':
      return { ...unknownTruthy, path: 'RegExp' };
    case 'ThisExpression':
      return scope.receiver ? scope.receiver.self : unknown;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return getMember(machine, evaluate(machine, node.object, scope), keyOf(machine, node, scope), node);
    case 'CallExpression':
    case 'OptionalCallExpression':
      return evaluateCall(machine, node, scope);
    case 'NewExpression':
      return construct(
        machine,
        evaluate(machine, node.callee, scope),
        evaluateList(machine, node.arguments, scope).items,
        node,
      );
    case 'JSXElement':
    case 'JSXFragment':
      return evaluateJsx(machine, node, scope);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
    case 'ObjectMethod':
      return makeClosure(machine, node, scope);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return makeClass(machine, node, scope);
    case 'ObjectExpression':
      return evaluateObject(machine, node, scope);
    case 'ArrayExpression': {
      const { items, loose } = evaluateList(machine, node.elements, scope);
      return machine.array(items, loose);
    }
    case 'TemplateLiteral':
      return evaluateTemplate(machine, node, scope);
    case 'TaggedTemplateExpression':
      evaluate(machine, node.quasi, scope);
      return unknownTruthy;
    case 'LogicalExpression':
      return evaluateLogical(machine, node, scope);
    case 'ConditionalExpression': {
      const answer = decide(machine, node, truthOf(evaluate(machine, node.test, scope)), scope);
      if (answer === undefined) return evaluateBoth(machine, node, scope);
      return evaluateBranch(machine, answer ? node.consequent : node.alternate, scope);
    }
    case 'BinaryExpression':
      return binary(node.operator, evaluate(machine, node.left, scope), evaluate(machine, node.right, scope));
    case 'UnaryExpression':
      if (node.operator === 'delete') assign(machine, node.argument, undefined, scope);
      return node.operator === 'delete' || unary(node.operator, evaluate(machine, node.argument, scope));
    case 'UpdateExpression': {
      const old = evaluate(machine, node.argument, scope);
      const value = binary(node.operator === '++' ? '+' : '-', old, 1);
      assign(machine, node.argument, value, scope);
      return node.prefix ? value : old;
    }
    case 'AssignmentExpression':
      return evaluateAssignment(machine, node, scope);
    case 'SequenceExpression':
      return evaluateList(machine, node.expressions, scope).items.at(-1);
    case 'AwaitExpression':
    case 'YieldExpression': {
      const value = node.argument ? evaluate(machine, node.argument, scope) : undefined;
      if (node.type === 'YieldExpression' && node.argument) machine.tracer?.stored(value, node.argument);
      // What an effect waits for is a part of the rendering, not time that the test lets pass.
      if (!machine.pass) machine.tracer?.timePasses();
      return value;
    }
    default:
      return isCast(node) ? evaluate(machine, node.expression, scope) : unknown;
  }
}
