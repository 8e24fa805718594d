// The fields of an object that a test gives to Enzyme, whether it is written in place or held by a variable.
import type { Node } from '@babel/types';
import { source, type Code } from '../../model/code.js';
import type { Argument } from '../../model/steps.js';
import { dottedName, isCall, keyName, memberOn, parentOf, withoutCasts } from '../../syntax/ast.js';
import { isWrite } from '../../syntax/scopes.js';
import type { Value } from '../../trace/types.js';
import { is } from '../../trace/values.js';
import type { RuleContext } from '../rule-context.js';

export interface Field {
  readonly code: Code;
  /** Each value that it took. */
  readonly values: readonly Value[];
  /** Its syntax, where it is written in place. */
  readonly node?: Node;
}

type Entries = [name: string, field: Field][];

const valuesAt = (objects: readonly Value[], key: string): Value[] =>
  objects.map((object) => (is(object, 'object') ? object.fields.get(key) : { kind: 'unknown' }));

/** Whether nothing could tell a variable's object from another with the same fields. */
function isOnlyRead({ source: { scopes }, facts }: RuleContext, variable: Node): boolean {
  const isHarmless = (use: Node): boolean => {
    const parent = parentOf(use);
    const isGivenToEnzyme = isCall(parent) && facts.trace.invocations.has(parent);
    return isGivenToEnzyme || isWrite(use) || memberOn(use) !== undefined || parent?.type === 'SpreadElement';
  };
  return scopes.bindingOf(variable)?.references.every(isHarmless) === true;
}

function ofVariable({ code, values }: Field): Entries | undefined {
  const keys = values.map((value) => (is(value, 'object') && !value.open ? [...value.fields.keys()] : undefined));
  const [first] = keys;
  return first && keys.every((each) => each?.join() === first.join())
    ? first.map((key) => [key, { code: code.dot(key), values: valuesAt(values, key) }])
    : undefined;
}

/** Undefined where the source does not show which there are. */
export function fieldsIn(ctx: RuleContext, object: Field): Entries | undefined {
  const node = object.node && withoutCasts(object.node);
  if (node?.type !== 'ObjectExpression')
    return !node || (dottedName(node) !== undefined && isOnlyRead(ctx, node)) ? ofVariable(object) : undefined;
  const [first] = node.properties;
  const spread = first?.type === 'SpreadElement' ? first.argument : undefined;
  const own = node.properties.slice(spread ? 1 : 0).map((property): Entries[number] => {
    const [key, value] = [keyName(property) ?? '', property.type === 'ObjectProperty' ? property.value : property];
    return [key, { code: source(value), values: valuesAt(object.values, key), node: value }];
  });
  const all = !spread ? [] : spread.type === 'Identifier' ? ofVariable({ ...object, code: source(spread) }) : undefined;
  return all && own.every(([key]) => key !== '') ? [...new Map([...all, ...own])] : undefined;
}

export const fieldsOf = (ctx: RuleContext, argument: Argument): Entries | undefined =>
  fieldsIn(ctx, { code: source(argument.node), values: ctx.facts.values(argument), node: argument.node });
