import type { FunctionExpression, Node, ObjectExpression, ObjectMethod } from '@babel/types';
import { declaredBy, dottedName, isCall, isFunction, keyName, withoutCasts } from './ast.js';

/** A statement such as `ReactWrapper.prototype.only = function (selector) {…}`. */
export interface AddedMethod {
  readonly statement: Node;
  readonly name: string;
  /** What is assigned: the function, or a call of a factory that returns it. */
  readonly assigned: Node;
  readonly value: FunctionExpression | ObjectMethod;
  /** The literals that a factory is given, by its parameters. */
  readonly given: ReadonlyMap<Node, Node>;
  readonly isShallow: boolean;
}

/** The function that an expression is, or that a factory of this module returns for some literals. */
function functionBehind(assigned: Node, body: readonly Node[]): Pick<AddedMethod, 'value' | 'given'> | undefined {
  if (assigned.type === 'FunctionExpression' || assigned.type === 'ObjectMethod')
    return { value: assigned, given: new Map() };
  if (!isCall(assigned) || !assigned.arguments.every(({ type }) => /^(?:Numeric|String|Boolean)Literal$/.test(type)))
    return undefined;
  const home = body.find((each) => declaredBy(each).includes(dottedName(assigned.callee) ?? ''));
  const factory = home?.type === 'VariableDeclaration' ? home.declarations[0]?.init : home;
  if (!isFunction(factory) || factory.params.length !== assigned.arguments.length) return undefined;
  const [only, more] = factory.body.type === 'BlockStatement' ? factory.body.body : [factory.body];
  const value = only?.type === 'ReturnStatement' ? only.argument : only;
  const given = new Map(factory.params.map((parameter, at) => [parameter, assigned.arguments[at] as Node]));
  return !more && value?.type === 'FunctionExpression' ? { value, given } : undefined;
}

/** What `a.b = c` or `Object.assign(a, { b: c })` assigns, each with the name of its target. */
function assignmentsIn(statement: Node): [target: string, value: Node][] {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type === 'AssignmentExpression') return [[dottedName(node.left) ?? '', withoutCasts(node.right)]];
  const [owner, object] = isCall(node) && dottedName(node.callee) === 'Object.assign' ? node.arguments : [];
  return (owner && object?.type === 'ObjectExpression' ? object.properties : []).map((each) => [
    `${owner && dottedName(owner)}.${keyName(each)}`,
    each.type === 'ObjectProperty' ? each.value : each,
  ]);
}

/** The methods that a module adds to Enzyme's wrappers. Of two with one name, the first counts. */
export function addedMethodsIn(body: readonly Node[]): AddedMethod[] {
  const all = body.flatMap((statement) =>
    assignmentsIn(statement).flatMap(([target, assigned]) => {
      const [, kind, name] = /(React|Shallow)Wrapper\.prototype\.(\w+)$/.exec(target) ?? [];
      const made = name && functionBehind(assigned, body);
      return made ? { statement, name, assigned, ...made, isShallow: kind === 'Shallow' } : [];
    }),
  );
  return all.filter((method) => all.find(({ name }) => name === method.name) === method);
}

/** A statement such as `expect.extend({ toShow(wrapper, text) {…} })`, with the name that a converted copy exports its object by. */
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
