import { describe, expect, it } from 'vitest';
import { applyEdits, inserting, removingStatement, type Edit } from '../../src/emit/edits.js';
import { parseSource } from '../../src/syntax/parse.js';

const edit = (start: number, end: number, text = ''): Edit => ({ start, end, text });

describe('edits', () => {
  it('apply by place, in whichever order they are given', () => {
    expect(applyEdits('abcdef', [edit(4, 5, 'E'), edit(0, 2, 'X'), edit(2, 3)])).toBe('XdEf');
  });

  it('insert before a replacement that starts at the same place, in the order given', () => {
    expect(applyEdits('abc', [edit(1, 2, 'B'), inserting(1, '1'), inserting(1, '2'), inserting(2, '3')])).toBe(
      'a12B3c',
    );
  });

  it('apply to a part of a text', () => {
    expect(applyEdits('abcdef', [edit(2, 3, 'C')], 1, 5)).toBe('bCde');
  });

  it('may overlap where both remove', () => {
    expect(applyEdits('abcdef', [edit(1, 4), edit(2, 3), edit(3, 5)])).toBe('af');
  });

  it.each([
    ['two replacements cross', edit(0, 3, 'X'), edit(2, 5, 'Y')],
    ['two replace the same range', edit(1, 3, 'X'), edit(1, 3, 'Y')],
    ['a replacement is inside a removal', edit(0, 5), edit(1, 2, 'Y')],
    ['a removal is inside a replacement', edit(0, 5, 'X'), edit(1, 2)],
    ['an insertion is inside a removal', edit(0, 5), inserting(2, 'Y')],
  ])('throw where %s', (_, one, other) => {
    expect(() => applyEdits('abcdef', [one, other])).toThrow('two edits overlap');
    expect(() => applyEdits('abcdef', [other, one])).toThrow('two edits overlap');
  });
});

it.each([
  ['its line', 'a();\ngone();\nb();\n', 'a();\nb();\n'],
  ['its Windows line end', 'a();\r\ngone();\r\nb();\r\n', 'a();\r\nb();\r\n'],
  ['one of the blank lines around it', 'a();\n\ngone();\n\nb();\n', 'a();\n\nb();\n'],
  ['the blank line before the end', 'a();\n\ngone();\n', 'a();\n'],
  ['nothing of a line that it shares', 'a(); gone(); b();\n', 'a(); b();\n'],
  ['no semicolon that guards the next line', 'a()\ngone()\n;[b] = c\n', 'a()\n;[b] = c\n'],
])('a statement that is removed takes %s', (_, text, expected) => {
  const statement = parseSource(text, 'a.js').program.body[1]!;
  expect(applyEdits(text, [removingStatement(text, statement)])).toBe(expected);
});
