import type * as t from '@babel/types';
import { keyName } from '../syntax/ast.js';
import { importedName, specifierOf } from '../syntax/imports.js';
import { assign, assignPattern } from './assignment.js';
import { spreadItems } from './members.js';
import { decide, reach } from './scope.js';
import type { Machine, Scope, Value } from './types.js';
import { areSame, is, truthOf, unknown } from './values.js';

/** How a statement ends: `maybe` where only some ways through it leave the block. */
export type Ending = 'next' | 'maybe' | 'return' | 'break' | 'continue';

const longestLoop = 50;
const longestHurriedLoop = 3;

function declareImport(node: t.ImportDeclaration, scope: Scope): void {
  for (const specifier of node.specifiers) {
    const load = (machine: Machine): Value => machine.import(node.source.value, scope.path, importedName(specifier));
    scope.cells.set(specifier.local.name, { value: undefined, load });
  }
}

/** Follows statements, and adds what they return to `results`. */
export function runBlock(machine: Machine, body: readonly t.Node[], scope: Scope, results: Value[]): Ending {
  for (const statement of body) {
    const isExport = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
    const node = isExport ? statement.declaration : statement;
    if (node?.type === 'ImportDeclaration') declareImport(node, scope);
    if (node?.type === 'FunctionDeclaration' && node.id)
      scope.cells.set(node.id.name, { value: machine.evaluate(node, scope) });
  }
  return runFrom(machine, body, 0, scope, results);
}

function runFrom(machine: Machine, body: readonly t.Node[], first: number, scope: Scope, results: Value[]): Ending {
  for (let index = first; index < body.length; index++) {
    const ending = run(machine, body[index], scope, results);
    if (ending === 'maybe') return runRestInDoubt(machine, body, index + 1, scope, results);
    if (ending !== 'next') return ending;
  }
  return 'next';
}

function runRestInDoubt(
  machine: Machine,
  body: readonly t.Node[],
  first: number,
  scope: Scope,
  results: Value[],
): Ending {
  return machine.doubt(() => runFrom(machine, body, first, scope, results)) === 'return' ? 'return' : 'maybe';
}

function runInDoubt(machine: Machine, node: t.Node | null | undefined, scope: Scope, results: Value[]): Ending {
  return machine.doubt(() => run(machine, node, scope, results));
}

function merged(endings: readonly Ending[]): Ending {
  return endings.every((ending) => ending === endings[0]) ? (endings[0] ?? 'next') : 'maybe';
}

function runLoop(machine: Machine, body: () => Ending, goesOn: () => boolean | undefined): Ending {
  for (let round = 0; ; round++) {
    const answer = round < (machine.isHurried ? longestHurriedLoop : longestLoop) ? goesOn() : undefined;
    if (answer === false) return 'next';
    const ending = answer ? body() : 'maybe';
    if (ending === 'return') return ending;
    if (ending === 'break') return 'next';
    // Two rounds in doubt let the second see what the first may have changed.
    if (ending === 'maybe') return machine.doubt(() => merged(['next', body(), body()]), true);
  }
}

function runEach(machine: Machine, node: t.ForOfStatement | t.ForInStatement, scope: Scope, results: Value[]): Ending {
  const subject = machine.evaluate(node.right, scope);
  const keys = is(subject, 'object') && !subject.open ? machine.array([...subject.fields.keys()]) : unknown;
  const { items, loose } = spreadItems(machine, node.type === 'ForOfStatement' ? subject : keys, node.right);
  let index = 0;
  const body = (): Ending => {
    const inner = machine.scope(scope);
    const item = items[index++ % items.length];
    const declared = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]?.id : undefined;
    if (declared) assignPattern(machine, declared, item, inner, true);
    else assign(machine, node.left, item, inner);
    return run(machine, node.body, inner, results);
  };
  return runLoop(machine, body, () => (loose ? undefined : index < items.length));
}

function runSwitch(machine: Machine, node: t.SwitchStatement, scope: Scope, results: Value[]): Ending {
  const given = machine.evaluate(node.discriminant, scope);
  const subject = decide(machine, node, true, scope) ? given : unknown;
  const answers = node.cases.map(({ test }) => (test ? areSame(subject, machine.evaluate(test, scope)) : false));
  const from = (index: number): Ending => {
    const body = index < 0 ? [] : node.cases.slice(index).flatMap(({ consequent }) => consequent);
    const ending = runBlock(machine, body, machine.scope(scope), results);
    return ending === 'break' ? 'next' : ending;
  };
  const fallback = answers.includes(true) ? answers.indexOf(true) : node.cases.findIndex(({ test }) => !test);
  if (!answers.includes(undefined)) return from(fallback);
  const possible = answers.flatMap((answer, index) => (answer === undefined ? index : []));
  return merged([...possible, fallback].map((index) => machine.doubt(() => from(index))));
}

function runWhile(machine: Machine, node: t.ForStatement | t.While, scope: Scope, results: Value[]): Ending {
  const inner = machine.scope(scope);
  if (node.type === 'ForStatement' && node.init) {
    if (node.init.type === 'VariableDeclaration') run(machine, node.init, inner, results);
    else machine.evaluate(node.init, inner);
  }
  if (node.type === 'DoWhileStatement') run(machine, node.body, scope, results);
  const body = (): Ending => {
    const ending = run(machine, node.body, inner, results);
    if (node.type === 'ForStatement' && node.update) machine.evaluate(node.update, inner);
    return ending;
  };
  return runLoop(machine, body, () => (node.test ? truthOf(machine.evaluate(node.test, inner)) : true));
}

function enumOf(machine: Machine, node: t.TSEnumDeclaration, scope: Scope): Value {
  const members = node.members.map(({ id, initializer }, index): [string, Value] => [
    keyName({ key: id } as t.ObjectProperty) ?? '',
    initializer ? machine.evaluate(initializer, scope) : index,
  ]);
  return machine.object(members);
}

function run(machine: Machine, node: t.Node | null | undefined, scope: Scope, results: Value[]): Ending {
  if (node) reach(machine, node, scope);
  switch (node?.type) {
    case 'ExpressionStatement':
      machine.evaluate(node.expression, scope);
      return 'next';
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) {
        assignPattern(machine, id, init ? machine.evaluate(init, scope) : undefined, scope, true);
      }
      return 'next';
    case 'ReturnStatement':
      results.push(node.argument ? machine.evaluate(node.argument, scope) : undefined);
      return 'return';
    case 'ThrowStatement':
      machine.evaluate(node.argument, scope);
      return 'return';
    case 'BlockStatement':
      return runBlock(machine, node.body, machine.scope(scope), results);
    case 'IfStatement': {
      const answer = decide(machine, node, truthOf(machine.evaluate(node.test, scope)), scope);
      if (answer !== undefined) return run(machine, answer ? node.consequent : node.alternate, scope, results);
      return merged([
        runInDoubt(machine, node.consequent, scope, results),
        runInDoubt(machine, node.alternate, scope, results),
      ]);
    }
    case 'ClassDeclaration':
      if (node.id) scope.cells.set(node.id.name, { value: machine.evaluate(node, scope) });
      return 'next';
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return runWhile(machine, node, scope, results);
    case 'ForOfStatement':
    case 'ForInStatement':
      return runEach(machine, node, scope, results);
    case 'SwitchStatement':
      return runSwitch(machine, node, scope, results);
    case 'TryStatement': {
      const ending = merged([
        run(machine, node.block, scope, results),
        ...(node.handler ? [runInDoubt(machine, node.handler.body, scope, results)] : []),
      ]);
      run(machine, node.finalizer, scope, results);
      return ending;
    }
    case 'BreakStatement':
      return 'break';
    case 'ContinueStatement':
      return 'continue';
    case 'LabeledStatement':
      return run(machine, node.body, scope, results);
    case 'ExportNamedDeclaration':
      return run(machine, node.declaration, scope, results);
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const name = 'id' in declaration && declaration.type.endsWith('Declaration') ? declaration.id?.name : undefined;
      if (name) run(machine, declaration, scope, results);
      scope.cells.set('default', {
        value: name ? scope.cells.get(name)?.value : machine.evaluate(declaration, scope),
      });
      return 'next';
    }
    case 'TSImportEqualsDeclaration': {
      const specifier = specifierOf(node.moduleReference);
      scope.cells.set(node.id.name, { value: specifier ? machine.import(specifier, scope.path, '*') : unknown });
      return 'next';
    }
    case 'TSEnumDeclaration':
      scope.cells.set(node.id.name, { value: enumOf(machine, node, scope) });
      return 'next';
    default:
      return 'next';
  }
}
