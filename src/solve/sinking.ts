import type { Node } from '@babel/types';
import { contains, endOf, someNode, startOf, walk } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import { isWrite } from '../syntax/scopes.js';
import { runsOf, suitesAround } from '../trace/suites.js';
import type { Analysis } from './analysis.js';
import type { SharedSetup } from './sharing.js';

/** The last statement of a `beforeEach`, which each test can run itself, in its own form. */
export interface SunkStatement {
  readonly statement: Node;
  /** The hook's statement, where nothing else is in the hook. */
  readonly emptied?: Node;
  readonly tests: readonly Block[];
  /** It assigns a variable that each test can have for itself. */
  readonly isLocal: boolean;
}

const longestStatement = 200;

const needsItsFunction = ({ type }: Node): boolean => type === 'AwaitExpression' || type === 'ThisExpression';

/** Where a hook's only change is its last statement, and nothing runs between that and the tests. */
export function sunkStatementOf(
  { source, trace, model }: Analysis,
  { statement: whole, changing, tests }: SharedSetup,
): SunkStatement | undefined {
  const { scopes, blocks } = source;
  const hook = whole.type === 'ExpressionStatement' ? blocks.get(whole.expression) : undefined;
  const body = hook?.kind === 'beforeEach' && hook.body?.params.length === 0 ? hook.body.body : undefined;
  const statement = body?.type === 'BlockStatement' ? body.body.at(-1) : undefined;
  if (
    !hook ||
    body?.type !== 'BlockStatement' ||
    statement?.type !== 'ExpressionStatement' ||
    changing.size !== 1 ||
    !changing.has(statement)
  )
    return undefined;
  if (endOf(statement) - startOf(statement) > longestStatement || someNode(statement, needsItsFunction))
    return undefined;
  // A user's action would make the hook `async`, and not the tests that it moves into.
  if (model.steps.some(({ kind, node }) => kind === 'act' && contains(statement, node))) return undefined;

  const own = new Set(tests);
  const isLast = runsOf(trace.file).every(
    ({ test, suite }) =>
      !own.has(test) ||
      suitesAround(suite)
        .flatMap(({ hooks }) => hooks)
        .findLast(({ block }) => block.kind === 'beforeEach')?.block === hook,
  );
  const around = blockAround(whole, blocks)?.call ?? source.ast.program;
  const names: Node[] = [];
  walk(statement, (node) => void (scopes.references.includes(node as never) && names.push(node)));
  const seesTheSame = ({ call, body: callback, isCustom }: Block): boolean =>
    !isCustom &&
    contains(around, call) &&
    callback?.body.type === 'BlockStatement' &&
    callback.body.body.length > 0 &&
    names.every((name) => {
      const binding = scopes.bindingOf(name);
      return (
        (binding && contains(statement, binding.id)) ||
        scopes.lookUp((name as { name: string }).name, callback.body) === binding
      );
    });
  if (!isLast || !tests.every(seesTheSame)) return undefined;

  const { expression } = statement;
  const variable =
    expression.type === 'AssignmentExpression' && expression.operator === '='
      ? scopes.bindingOf(expression.left)
      : undefined;
  const isLocal = variable?.references.every(
    (name) =>
      contains(statement, name) ||
      (!isWrite(name) && blockAround(name, blocks)?.kind === 'test') ||
      !contains(around, name),
  );
  const isSeenOutside = variable?.references.some(
    (name) => !contains(around, name) && blockAround(name, blocks)?.kind !== 'test' && !isWrite(name),
  );
  return {
    statement,
    tests,
    emptied: body.body.length === 1 ? whole : undefined,
    isLocal: isLocal === true && !isSeenOutside,
  };
}
