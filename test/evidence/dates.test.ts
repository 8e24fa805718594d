import { expect, it } from 'vitest';
import { chooseQuery } from '../../src/evidence/queries.js';
import { withoutDates } from '../../src/evidence/dates.js';
import type { TreeNode } from '../../src/model/tree.js';

const element = (name: string, text: string, props = {}): TreeNode => ({
  ...{ kind: 'host', name, props },
  children: [{ kind: 'text', name: text, props: {}, children: [] }],
});

const settings = { style: 'role', testIdAttribute: 'data-testid', isShallow: false, readsText: false } as const;

function textsOfQueries(tree: TreeNode[]): (string | undefined)[] {
  const roots = withoutDates(tree);
  return roots.map((node) => chooseQuery([{ roots, scope: roots, targets: [node] }], settings, () => true)?.value);
}

it("makes no query of a date, nor of a calendar's numbers", () => {
  const calendar = [
    element('b', 'March 2031'),
    element('i', '9'),
    element('u', '', { title: '9.3.2031' }),
    element('s', 'Next'),
  ];
  expect(textsOfQueries(calendar)).toEqual([undefined, undefined, undefined, 'Next']);
});

it('takes a month by itself and other numbers as fixed', () => {
  expect(textsOfQueries([element('b', 'May we call you?'), element('i', '9')])).toEqual(['May we call you?', '9']);
});
