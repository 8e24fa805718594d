import type { Node } from '@babel/types';
import { evaluateList, spreadItems } from './members.js';
import type { Machine, Scope, Value } from './types.js';
import { is, unknown } from './values.js';

const mostRows = 40;

/** The arguments of a function that is called in a way that the source does not show. */
export const anyRow: readonly Value[] = Array<Value>(6).fill(unknown);

/** The arguments that `each` gives to a block's function, for each row. */
export function rowsOf(machine: Machine, table: Node | undefined, scope: Scope): (readonly Value[])[] {
  if (!table) return [[]];
  if (table.type === 'TaggedTemplateExpression') {
    const names = (table.quasi.quasis[0]?.value.raw ?? '').split('|').map((name) => name.trim());
    const { items: cells } = evaluateList(machine, table.quasi.expressions, scope);
    const row = (index: number): Value =>
      machine.object(names.map((name, at) => [name, cells[index * names.length + at]]));
    return Array.from({ length: Math.ceil(cells.length / names.length) }, (_, index) => [row(index)]);
  }
  const rows =
    table.type === 'CallExpression' && table.arguments[0] ? machine.evaluate(table.arguments[0], scope) : unknown;
  const { items } = spreadItems(machine, rows, table);
  if (items.length > mostRows) return [anyRow];
  return items.map((row) => (is(row, 'array') ? row.items : is(row, 'unknown') ? anyRow : [row]));
}

/** The cases of jest-in-case, each with the name of its test. */
export function casesOf(table: Value): [name: Value, args: readonly Value[]][] {
  const entries = is(table, 'object') && !table.open ? [...table.fields] : [];
  const items = is(table, 'array') && !table.loose ? table.items : [];
  const cases = [...entries, ...items.map((item, index): [string, Value] => [`case: ${index + 1}`, item])];
  if (cases.length === 0 || cases.length > mostRows) return [[unknown, anyRow]];
  return cases.map(([key, row]) => {
    if (!is(row, 'object')) return [unknown, anyRow];
    const name = row.fields.get('name') ?? (row.open ? unknown : key);
    return [name, [is(table, 'object') ? { ...row, fields: new Map(row.fields).set('name', name) } : row]];
  });
}
