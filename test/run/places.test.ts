import { expect, it } from 'vitest';
import { placesIn } from '../../src/run/places.js';

const before = ['import a;', 'it(1, () => {', '  use();', '});', 'it(2, () => {', '  use();', '  use();', '});'].join(
  '\n',
);
const after = [
  'import a;',
  'import b;',
  'it(1, async () => {',
  '  other();',
  '});',
  '// left',
  'it(2, () => {',
  '    use();',
  '    use();',
  '});',
].join('\r\n');

it.each([
  ['the first line of a test that became async', { line: 2, column: 1 }, { line: 3, column: 1 }],
  ['a line that other tests have too', { line: 6, column: 3 }, { line: 8, column: 5 }],
  ['a line that its test repeats', { line: 7, column: 3 }, { line: 9, column: 5 }],
])('follows %s', (_, place, moved) => {
  expect(placesIn(before, after)(place)).toEqual(moved);
});
