import type { FunctionExpression, Node, ObjectExpression } from '@babel/types';
import { dottedName, isCall, withoutCasts } from './ast.js';

/** A statement such as `ReactWrapper.prototype.only = function (selector) {…}`. */
export interface AddedMethod {
  readonly statement: Node;
  readonly name: string;
  readonly value: FunctionExpression;
  readonly isShallow: boolean;
}

/** The methods that a module adds to Enzyme's wrappers. Of two with one name, the first counts. */
export function addedMethodsIn(body: readonly Node[]): AddedMethod[] {
  const all = body.flatMap((statement) => {
    const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (assignment?.type !== 'AssignmentExpression') return [];
    const value = withoutCasts(assignment.right);
    const [, kind, name] = /(React|Shallow)Wrapper\.prototype\.(\w+)$/.exec(dottedName(assignment.left) ?? '') ?? [];
    return name && value.type === 'FunctionExpression' ? { statement, name, value, isShallow: kind === 'Shallow' } : [];
  });
  return all.filter((method) => all.find(({ name }) => name === method.name) === method);
}

/** A statement such as `expect.extend({ toShow(wrapper, text) {…} })`, with the name that a twin exports its object by. */
export interface AddedMatchers {
  readonly statement: Node;
  readonly object: ObjectExpression;
  readonly exported: string;
}

export const addedMatchersIn = (body: readonly Node[]): AddedMatchers[] =>
  body
    .flatMap((statement) => {
      const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
      const [object] = isCall(call) && dottedName(call.callee) === 'expect.extend' ? call.arguments : [];
      return object?.type === 'ObjectExpression' ? { statement, object } : [];
    })
    .map((found, at) => ({ ...found, exported: `treeMatchers${at > 0 ? at + 1 : ''}` }));
