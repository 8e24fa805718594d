import { expect, it } from 'vitest';
import { dottedName } from '../../src/syntax/ast.js';
import { parseSource } from '../../src/syntax/parse.js';

it.each([
  ['a.ts', 'class A { @watched accessor size = 1; }'],
  ['a.tsx', 'export @watched class A {}'],
  ['a.ts', '@watched export class A { constructor(@given size: number) {} }'],
  ['a.js', "import data from './a.json' assert { type: 'json' };"],
  ['a.js', "import data from './a.json' with { type: 'json' };"],
  ['a.ts', "import defer * as late from './late';"],
  ['a.ts', '{ using file = open(); }'],
])('reads %s: %s', (path, text) => expect(parseSource(text, path).program.body).toHaveLength(1));

it('reads a name that starts with `this`', () => {
  const [statement] = parseSource('this.view.root', 'a.js').program.body;
  expect(statement?.type === 'ExpressionStatement' && dottedName(statement.expression)).toBe('this.view.root');
});
