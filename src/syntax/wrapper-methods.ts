import type { FunctionExpression, Node } from '@babel/types';
import { dottedName, withoutCasts } from './ast.js';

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
