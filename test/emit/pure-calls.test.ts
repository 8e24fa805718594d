import { expect, it } from 'vitest';
import { isPureCall } from '../../src/emit/pure-calls.js';
import { isCall, walk } from '../../src/syntax/ast.js';
import { Source } from '../../src/syntax/source.js';
import { conversionOf, mounted } from '../convert/converting.js';

function isPure(body: string): boolean {
  const source = new Source('a.js', `const look = (items) => ${body};\nlook(all);`);
  let last;
  walk(source.ast.program, (node) => {
    if (isCall(node)) last = node;
  });
  return isPureCall(source.scopes, last!);
}

it.each([
  ["items.findIndex((item) => item.textContent.trim() === 'Two')", true],
  ["Array.from(items[0].querySelectorAll('li'))", true],
  ['items.map((item) => item.click())', false],
  ['items.map(close)', false],
  ['items.some((item) => (seen = item))', false],
  ["within(items[0]).getByRole('link')", false],
])('takes %s for a mere value: %s', (body, expected) => {
  expect(isPure(body)).toBe(expected);
});

it('names a list of elements in the plural', () => {
  const test = mounted(`const itemWrapper = wrapper.find('li');
  expect(itemWrapper.map((item) => item.text())).toEqual(['One', 'Two']);`);
  expect(conversionOf(test).output).toContain('itemElements.map(');
});
